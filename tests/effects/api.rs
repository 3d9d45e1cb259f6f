//! What a user's code relies on beside pixels: traits, conversions, and help with a first mistake.

use std::fmt::Debug;

use glowline::effect::{
    Builtin, Date, Destination, Loader, Moment, Output, Parameter, VideoFormat, VideoFrame,
};
use glowline::source::{Expanded, Interface, Location};
use glowline::*;

use crate::support::{self, fails};

/// Values that need no context can be prepared on other threads.
const _: () = {
    const fn plain<T: Clone + Debug + Send + Sync + 'static>() {}
    plain::<(Error, Diagnostic, Location)>();
    plain::<(Source, Expanded, Interface, Varyings)>();
    plain::<(Picture, Model)>();
    plain::<(Loader, Builtin, Parameter, Moment, Date)>();
    plain::<(DrawState, Sampling, Region, Limits, Variable, Block)>();
};

#[test]
fn an_io_error_converts() {
    let result = Err::<(), _>(std::io::Error::other("the disk is asleep"));
    fails(result.map_err(Error::from), ErrorKind::Io, &["asleep"]);
}

#[test]
fn a_buffer_is_debug_though_its_element_is_not() {
    layout! { struct Corner { position: [f32; 2] } }
    let gl = support::gl();
    let text = format!("{:?}", Buffer::<Corner>::zeroed(&gl, 3).unwrap());
    assert!(text.contains("Corner") && text.contains("len: 3"), "{text}");
}

#[cfg(feature = "glam")]
#[test]
fn parameters_take_glam_types() -> Result<()> {
    let gl = support::gl();
    let declarations = "uniform vec2 Shift; uniform mat2 Turn;";
    let mut effect = crate::image::shader(&gl, declarations, "vec4(Turn * Shift, 0, 1)");
    let (shift, second_column) = (glam::vec2(1.0, 2.0), glam::vec2(3.0, 4.0));
    effect.set("Shift", shift)?;
    effect.set("Turn", glam::Mat2::from_cols(shift, second_column))?;
    assert_eq!(effect.parameter("Shift")?.value(), [1.0, 2.0]);
    assert_eq!(effect.parameter("Turn")?.value(), [1.0, 2.0, 3.0, 4.0]);
    Ok(())
}

#[test]
fn a_name_given_as_glsl_is_told_the_call_to_use() {
    let gl = support::gl();
    for name in ["a.frag", "../my shaders/a.frag", "C:\\a.frag", "spiral"] {
        let shader = Shader::new(&gl, Stage::Fragment, name);
        fails(shader, ErrorKind::Compile, &["`Source::file`"]);
        let effect = Effect::new(&gl, name);
        fails(effect, ErrorKind::Compile, &["`Effect::builtin`"]);
    }
    let error = Shader::new(&gl, Stage::Fragment, "void main() { oops; }").unwrap_err();
    assert!(!error.to_string().contains("Source::file"), "{error}");
}

#[test]
fn a_destination_is_chosen_at_run_time() -> Result<()> {
    let gl = support::gl();
    let picture = Framebuffer::new(&gl, [1, 1], Format::Rgba8)?;
    let frame = VideoFrame::new(&gl, VideoFormat::named("bgra")?, [1, 1])?;
    let red = "#version 410\nout vec4 color; void main() { color = vec4(1, 0, 0, 1); }";
    let mut effect = Effect::new(&gl, red)?;
    for target in [picture.destination(), Destination::Frame(&frame)] {
        effect.render(None, &target, 0.0)?;
    }
    let mut bytes = [0; 4];
    frame.start_read()?;
    frame.finish_read(&mut bytes)?;
    assert_eq!(picture.read::<u8>()?, [255, 0, 0, 255]);
    assert_eq!(bytes, [0, 0, 255, 255]);
    Ok(())
}
