//! glowline against hand-written GL, glium, Movit, libplacebo and ffmpeg, as ratios of interleaved runs.
//!
//! `cargo run --release --manifest-path benches/Cargo.toml [NAME…]`

mod blur;
mod broadcast;
mod build;
mod by_hand;
mod draws;
mod driver;
mod effects;
mod merged;
mod peer;
mod planes;
mod plans;
mod probe;
mod race;
mod scaling;
mod stack;
mod stream;
mod ticker;
mod typed;
mod video;
mod with_glium;

pub type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

type Benchmark = (&'static str, fn() -> Result);

const BENCHMARKS: [Benchmark; 19] = [
    ("draws", draws::small),
    ("wrapper", draws::wrapper),
    ("mixed", draws::mixed),
    ("typed", typed::draws),
    ("effect", effects::frame),
    ("scope", effects::scope),
    ("merged", merged::run),
    ("plans", plans::run),
    ("broadcast", broadcast::run),
    ("ticker", ticker::run),
    ("blur", blur::run),
    ("planes", planes::run),
    ("stack", stack::run),
    ("stream", stream::run),
    ("video", video::run),
    ("scaling", scaling::run),
    ("probe", probe::run),
    ("build", build::run),
    ("macro", typed::build),
];

fn main() -> Result {
    let names: Vec<String> = std::env::args().skip(1).collect();
    if names == [stream::BY_HAND] {
        return stream::by_hand();
    }
    let known = BENCHMARKS.map(|benchmark| benchmark.0);
    if let Some(name) = names.iter().find(|name| !known.contains(&name.as_str())) {
        return Err(format!(
            "there is no benchmark `{name}`; there are {}",
            known.join(", ")
        )
        .into());
    }
    println!("{:?}\n", glowline::Context::headless()?);
    if driver::draws_nothing()? {
        println!(
            "This device draws nothing, so times are the CPU's and pixels are not compared.\n"
        );
    }
    println!(
        "| Work | Against | Ratio (quartiles) | Medians | Target |\n| --- | --- | --- | --- | --- |"
    );
    for (name, run) in BENCHMARKS {
        if names.is_empty() || names.iter().any(|wanted| wanted == name) {
            run()?;
        }
    }
    Ok(())
}
