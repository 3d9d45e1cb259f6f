//! A television picture put together from panels, each with its own effect. Thesis chapter 7.
//!
//! A picture on the command line goes into the insert. `broadcast.toml` is the same scene as a file.

mod scene;
#[path = "../../support/mod.rs"]
mod support;

fn main() -> glowline::Result<()> {
    let app = support::App::new()?;
    let scene = scene::build(&app.gl())?;
    app.run_effect(scene)
}
