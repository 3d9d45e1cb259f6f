//! A crawling text across a 1080p picture, which is painted anew in every frame.

use glowline::{Context, Effect};

use crate::Result;
use crate::effects::Stage;
use crate::race::{race, report};

const STRIP: [u32; 2] = [1920, 60];
const FRAMES: u32 = 50;
const ROUNDS: usize = 40;

pub fn run() -> Result {
    let gl = Context::headless()?;
    let [stage, beside] = [Stage::new(&gl, STRIP)?, Stage::new(&gl, STRIP)?];
    let (mut ticker, mut copy) = (Effect::builtin(&gl, "text")?, Effect::builtin(&gl, "copy")?);
    ticker.set_text("Text", &"Každý panel má svůj efekt  •  ".repeat(20))?;
    ticker.set_text("Fit", "crawl")?;
    ticker.set_text("Scroll", "2.53 * TIME")?;
    let [ours, copied] = race(
        ROUNDS,
        [&mut || stage.play(&mut ticker, FRAMES), &mut || {
            beside.play(&mut copy, FRAMES)
        }],
    )?;
    report(
        &format!("{FRAMES} frames of a ticker"),
        "`copy`",
        &ours,
        &copied,
        None,
    );
    Ok(())
}
