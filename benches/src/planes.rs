//! NV12 at 1080p, to RGBA and through a filter to NV12, against libplacebo and Movit.

use glowline::effect::{Alpha, Rows, VideoFormat, VideoFrame};
use glowline::{Context, Effect};

use crate::Result;
use crate::effects::{FULL_HD, Stage};
use crate::merged::{CHEAP, filter, plain};
use crate::peer::Peer;
use crate::race::{race, report};

const ROUNDS: usize = 41;

fn read(frame: &VideoFrame) -> Result<Vec<u8>> {
    let mut bytes = vec![0; frame.byte_len()];
    frame.start_read()?;
    frame.finish_read(&mut bytes)?;
    Ok(bytes)
}

/// Each side filters chroma in its own way, so they differ at hard edges. On the whole they must be within one step.
fn is_alike(ours: &[u8], theirs: &[u8]) -> bool {
    let apart = ours
        .iter()
        .zip(theirs)
        .map(|(a, b)| usize::from(a.abs_diff(*b)));
    apart.sum::<usize>() < ours.len()
}

/// libplacebo, with the fastest of its settings that draws what is `wanted`.
fn libplacebo(format: &str, frame: &[u8], wanted: &[u8]) -> Result<(Peer, String)> {
    let mut all = Vec::new();
    for between in ["float", "8-bit", "none"] {
        let mut peer = Peer::start("libplacebo", &[format, between], frame)?;
        if peer.draw().is_ok() && is_alike(wanted, &peer.read(wanted.len())?) {
            let [times] = race(15, [&mut || peer.draw()])?;
            all.push((times.into_iter().fold(f64::MAX, f64::min), peer, between));
        }
    }
    let fastest = all.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
    let (_, peer, between) = fastest.ok_or("libplacebo draws another picture")?;
    Ok((peer, format!("libplacebo (between its passes: {between})")))
}

pub fn run() -> Result {
    let gl = Context::headless()?;
    let (stage, mut copy) = (Stage::new(&gl, FULL_HD)?, Effect::builtin(&gl, "copy")?);
    let nv12 = || VideoFrame::new(&gl, VideoFormat::named("nv12")?, FULL_HD);
    // Two frames take turns, so that nothing can be kept.
    let (frames, output) = ([nv12()?, nv12()?], nv12()?);
    frames
        .iter()
        .try_for_each(|frame| copy.render(&stage.picture, frame, 0.0))?;
    let (bytes, mut turns) = (read(&frames[0])?, frames.iter().cycle());
    let mut next = || turns.next().ok_or("there are no frames");

    // The others give their rows back in the order in which they came.
    copy.set_output_form(Rows::TopFirst, Alpha::Straight);
    copy.render(next()?, &stage.target, 0.0)?;
    let rgba: Vec<u8> = stage.target.read()?;
    let (mut placebo, name) = libplacebo("rgba", &bytes, &rgba)?;
    let mut movit = Peer::start("movit", &["nv12"], &bytes)?;
    let mut ours = || {
        copy.render(next()?, &stage.target, 0.0)?;
        Ok(gl.finish()?)
    };
    let [ours, first, second] = race(
        ROUNDS,
        [&mut ours, &mut || placebo.draw(), &mut || movit.draw()],
    )?;
    if !is_alike(&rgba, &movit.read(rgba.len())?) {
        return Err("Movit draws another picture".into());
    }
    report("NV12 to RGBA", &name, &ours, &first, Some(0.8));
    report("NV12 to RGBA", "Movit", &ours, &second, Some(0.8));

    let mut saturation = filter(&gl, plain, CHEAP[1].0, CHEAP[1].1)?;
    saturation.set("Saturation", 1.0)?;
    saturation.render(next()?, &output, 0.0)?;
    let (mut placebo, name) = libplacebo("nv12", &bytes, &read(&output)?)?;
    saturation.set("Saturation", 0.7)?;
    let mut ours = || {
        saturation.render(next()?, &output, 0.0)?;
        Ok(gl.finish()?)
    };
    let [ours, theirs] = race(ROUNDS, [&mut ours, &mut || placebo.draw()])?;
    report(
        "NV12, a colour filter, NV12",
        &name,
        &ours,
        &theirs,
        Some(0.7),
    );
    Ok(())
}
