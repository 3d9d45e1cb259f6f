//! `glowline render grayscale in.mp4 -o out.mp4` against ffmpeg doing the same alone.

use std::path::Path;
use std::process::Command;

use crate::Result;
use crate::race::{race, report, same_pixels};

const FRAMES: usize = 90;

fn run_in(folder: &Path, program: impl AsRef<Path>, line: &str) -> Result<Vec<u8>> {
    let mut command = Command::new(program.as_ref());
    let run = command
        .args(line.split_whitespace())
        .current_dir(folder)
        .output()?;
    match run.status.success() {
        true => Ok(run.stdout),
        false => Err(String::from_utf8_lossy(&run.stderr).into()),
    }
}

pub fn run() -> Result {
    let program = crate::stream::built_program()?;
    let folder = program.with_file_name("video-benchmark");
    std::fs::create_dir_all(&folder)?;
    let ffmpeg = |line: &str| run_in(&folder, "ffmpeg", &format!("-v error -y {line}"));
    // Both sides spend most of their time encoding, and a camera's grain costs more than graphics.
    for (name, grain) in [("graphics", ""), ("grainy", ",noise=c0s=5:c0f=t")] {
        // `grayscale` weighs as BT.601 does, so with that matrix ffmpeg need only drop the colour.
        // At full saturation the source has colours that RGB cannot hold.
        ffmpeg(&format!(
            "-f lavfi -i testsrc2=s=1920x1080:r=30,hue=s=0.7{grain} -frames:v {FRAMES} -pix_fmt yuv420p \
             -vf setparams=colorspace=smpte170m -colorspace smpte170m -preset veryfast -crf 18 in.mp4"
        ))?;
        let [ours, theirs] = race(
            3,
            [
                &mut || run_in(&folder, &program, "render grayscale in.mp4 -o ours.mp4").map(drop),
                &mut || {
                    ffmpeg("-i in.mp4 -vf hue=s=0 -crf 18 -movflags +faststart theirs.mp4")
                        .map(drop)
                },
            ],
        )?;
        let small = |file: &str| {
            ffmpeg(&format!(
                "-i {file} -vf scale=16:9:flags=area -f rawvideo -"
            ))
        };
        same_pixels(&small("ours.mp4")?, &small("theirs.mp4")?, 3)?;
        let work = format!("`render grayscale`, {FRAMES} frames at 1080p, {name}");
        report(
            &work,
            "ffmpeg alone",
            &ours,
            &theirs,
            Some(if grain.is_empty() { 1.4 } else { 1.25 }),
        );
    }
    Ok(std::fs::remove_dir_all(folder)?)
}
