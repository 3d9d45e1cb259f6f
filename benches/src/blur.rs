//! `blur` at 1080p: its time, and how near it is to a true Gaussian.

use std::process::Command;

use glowline::{Context, Effect};

use crate::Result;
use crate::effects::{FULL_HD, Stage};
use crate::peer::Peer;
use crate::race::{race, report};

const WIDTH: usize = FULL_HD[0] as usize;
const HEIGHT: usize = FULL_HD[1] as usize;
const FRAMES: u32 = 8;

/// Blurs each row, edges clamped, and returns the columns as rows.
fn pass(values: &[f32], width: usize, sigma: f32) -> Vec<f32> {
    let (reach, height) = ((sigma * 5.0).ceil() as usize, values.len() / width);
    let weights: Vec<f32> = (0..=2 * reach)
        .map(|i| (-0.5 * ((i as f32 - reach as f32) / sigma).powi(2)).exp())
        .collect();
    let total: f32 = weights.iter().sum();
    let mut turned = vec![0.0; values.len()];
    for (y, row) in values.chunks(width).enumerate() {
        let padded = [&vec![row[0]; reach], row, &vec![row[width - 1]; reach]].concat();
        let mut sums = vec![0.0; width];
        for (shift, weight) in weights.iter().enumerate() {
            sums.iter_mut()
                .zip(&padded[shift..])
                .for_each(|(sum, value)| *sum += weight * value);
        }
        sums.iter()
            .enumerate()
            .for_each(|(x, sum)| turned[x * height + y] = sum / total);
    }
    turned
}

fn psnr(picture: &[[u8; 4]], blurred: &[[u8; 4]], sigma: f32) -> f64 {
    let squares = (0..3).map(|channel| {
        let plane: Vec<f32> = picture.iter().map(|pixel| pixel[channel].into()).collect();
        let exact = pass(&pass(&plane, WIDTH, sigma), HEIGHT, sigma);
        exact
            .iter()
            .zip(blurred)
            .map(|(exact, got)| f64::from(exact - f32::from(got[channel])).powi(2))
            .sum::<f64>()
    });
    10.0 * (255.0 * 255.0 * 3.0 * picture.len() as f64 / squares.sum::<f64>()).log10()
}

/// Sends planar RGB frames through a filter.
fn ffmpeg(filter: &str) -> Result {
    let source = format!("testsrc2=s={WIDTH}x{HEIGHT},format=gbrp,loop=-1:1");
    let mut command = Command::new("ffmpeg");
    command.args([
        "-v", "error", "-nostdin", "-f", "lavfi", "-i", &source, "-vf", filter,
    ]);
    match command
        .args(["-frames:v", &FRAMES.to_string(), "-f", "null", "-"])
        .status()
    {
        Ok(status) if status.success() => Ok(()),
        failure => Err(format!("this benchmark needs ffmpeg: {failure:?}").into()),
    }
}

pub fn run() -> Result {
    let gl = Context::headless()?;
    let stage = Stage::new(&gl, FULL_HD)?;
    let (mut blur, mut copy) = (Effect::builtin(&gl, "blur")?, Effect::builtin(&gl, "copy")?);
    for (sigma, most) in [
        (1.0_f32, 4.0),
        (3.0, 3.0),
        (8.0, 2.0),
        (32.0, 2.0),
        (128.0, 2.0),
    ] {
        blur.set("Sigma", sigma)?;
        let filter = format!("gblur=sigma={sigma}:steps=3");
        let mut movit = Peer::start(
            "movit",
            &["blur", &sigma.to_string()],
            &stage.picture.read()?,
        )?;
        let [ours, copied, theirs, filtered, idle] = race(
            7,
            [
                &mut || stage.play(&mut blur, FRAMES),
                &mut || stage.play(&mut copy, FRAMES),
                &mut || (0..FRAMES).try_for_each(|_| movit.draw()),
                &mut || ffmpeg(&filter),
                &mut || ffmpeg("null"),
            ],
        )?;
        // ffmpeg's start and its source are not the filter's time.
        let filtered: Vec<f64> = filtered
            .iter()
            .zip(idle)
            .map(|(all, idle)| all - idle)
            .collect();
        stage.play(&mut blur, 1)?;
        let quality = psnr(&stage.picture.read()?, &stage.target.read()?, sigma);
        let work = format!("{FRAMES} `blur` frames at 1080p, Sigma {sigma}");
        report(&work, "`copy`", &ours, &copied, Some(most));
        report(&work, "ffmpeg's gblur", &ours, &filtered, None);
        report(&work, "Movit's blur", &ours, &theirs, None);
        let verdict = if quality >= 44.0 { "met" } else { "MISSED" };
        println!(
            "| `blur`, Sigma {sigma} | An exact Gaussian | {quality:.1} dB | | 44 dB: {verdict} |"
        );
    }
    Ok(())
}
