//! [`program!`] reads a program's shaders while Rust compiles, and gives it Rust types. It needs no GL
//! and no driver. Depend on `glowline` beside it.

mod arguments;
mod blocks;
mod files;
mod module;
mod names;
mod uniforms;

use proc_macro::{Span, TokenStream};

/// The text of some Rust, or why there is none.
type Outcome<T = String> = Result<T, Box<dyn std::error::Error>>;

/// Declares a module with the types of one program, whose text is built in.
///
/// ```ignore
/// glowline_macros::program!(mod lit, "shaders/lit.vert", "shaders/lit.frag");
///
/// let program = lit::Program::new(&gl)?;
/// program.draw(&target, &mesh, &lit::Uniforms { tint: [1.0, 0.5, 0.0], albedo: &texture }, &state)?;
/// ```
///
/// The module's name may have attributes and a visibility. After it come the shaders, in the pipeline's
/// order and with paths that start at the folder of your `Cargo.toml`, and then any options:
///
/// ```ignore
/// glowline_macros::program!(
///     pub mod water,
///     "water.vert",               // The extension names the stage,
///     fragment("water.glsl"),     // or the call does.
///     define("WAVES", 4),         // All the stages get this macro.
///     search_path("shaders/lib"), // Includes are looked for here too.
///     per_instance(offset, tint), // These attributes go into `Instance`, and not into `Vertex`.
///     glam,                       // Uniforms and blocks have glam's types, and not arrays.
/// );
/// ```
///
/// The page `manual::typed` in glowline's own docs describes all that it makes.
/// The module has a `Program`, its `Uniforms`, `Vertex` and `Outputs`, and a struct for each block.
/// `cargo doc --document-private-items --open` shows them.
///
/// A syntax error, an undeclared name, and varyings that do not match stop the build. Other errors in
/// expressions, such as adding a `vec2` to a `vec3`, are the driver's to find, and `Program::new`
/// returns them.
#[proc_macro]
pub fn program(input: TokenStream) -> TokenStream {
    let made = syn::parse(input).and_then(|arguments: arguments::Arguments| {
        let code = module::code(&arguments).and_then(|code| Ok(code.parse::<TokenStream>()?));
        let code = code.map_err(|error| syn::Error::new(Span::call_site().into(), error))?;
        Ok(arguments.module(code))
    });
    made.unwrap_or_else(|error| error.into_compile_error().into())
}
