//! Timing several ways to do the same work, in turn.

use std::time::Instant;

use crate::Result;

/// Work that has finished, on the GPU too, when it returns.
pub type Runner<'a> = &'a mut dyn FnMut() -> Result;

/// The seconds of each round, for each runner. A first round goes untimed, and the order rotates.
pub fn race<const N: usize>(rounds: usize, runners: [Runner<'_>; N]) -> Result<[Vec<f64>; N]> {
    let mut times = [const { Vec::new() }; N];
    for round in 0..=rounds {
        for turn in (round..round + N).map(|turn| turn % N) {
            let start = Instant::now();
            runners[turn]()?;
            if round > 0 {
                times[turn].push(start.elapsed().as_secs_f64());
            }
        }
    }
    Ok(times)
}

fn quartiles(values: impl Iterator<Item = f64>) -> [f64; 3] {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    [1, 2, 3].map(|quarter| values[(values.len() - 1) * quarter / 4])
}

/// Prints the median of the rounds' ratios, and whether it is at most `target`.
pub fn report(work: &str, against: &str, ours: &[f64], theirs: &[f64], target: Option<f64>) {
    let [low, ratio, high] = quartiles(ours.iter().zip(theirs).map(|(ours, theirs)| ours / theirs));
    let [ours, theirs] = [ours, theirs].map(|times| duration(quartiles(times.iter().copied())[1]));
    let verdict = target.map_or(String::new(), |most| {
        format!("{most}: {}", if ratio <= most { "met" } else { "MISSED" })
    });
    println!(
        "| {work} | {against} | {ratio:.2} ({low:.2}–{high:.2}) | {ours}, {theirs} | {verdict} |"
    );
}

fn duration(seconds: f64) -> String {
    match seconds {
        1.0.. => format!("{seconds:.2} s"),
        1e-3.. => format!("{:.1} ms", seconds * 1e3),
        _ => format!("{:.1} µs", seconds * 1e6),
    }
}

/// Fails unless two pictures are within `tolerance`, and show something, on a device that draws.
pub fn same_pixels(ours: &[u8], theirs: &[u8], tolerance: u8) -> Result {
    if crate::driver::draws_nothing()? {
        return Ok(());
    }
    let worst = ours.iter().zip(theirs).map(|(a, b)| a.abs_diff(*b)).max();
    if ours.len() != theirs.len() || worst > Some(tolerance) {
        return Err(format!("the two sides draw different pixels, by up to {worst:?}").into());
    }
    if ours.chunks(4).all(|pixel| pixel == &ours[..4]) {
        return Err("the picture is blank".into());
    }
    Ok(())
}
