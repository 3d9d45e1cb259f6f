//! The `#iChannel0 "file://…"` lines of VS Code's Shader Toy extension, which say what a channel reads.

use std::path::{Path, PathBuf};

use crate::effect::load::messages::error_at;
use crate::effect::model::definition::Dimension;
use crate::files::{Allowed, BUILT_IN};
use crate::gl::{Filter, Sampling, Wrap};
use crate::source::{Diagnostic, Expanded, Location};
use crate::{Error, ErrorKind, Result};

/// What the lines say of one channel.
#[derive(Default)]
pub(super) struct Wiring {
    pub reads: Option<(Reads, Location)>,
    /// The file that holds the line, unless that is a text in memory.
    pub named_in: Option<PathBuf>,
    is_cube: bool,
    minify: Option<(Filter, Option<Filter>)>,
    magnify: Option<Filter>,
    wrap: Option<Wrap>,
}

pub(super) enum Reads {
    /// What the same pass drew in the frame before.
    Itself,
    Keyboard,
    /// The effect's input, which takes the place of the site's webcam.
    Input,
    Web(String),
    File(PathBuf),
}

impl Wiring {
    pub fn dimension(&self) -> Dimension {
        match self.is_cube {
            true => Dimension::Cube,
            false => Dimension::D2,
        }
    }

    /// The sampling, and whether it needs mipmaps. `wrap` holds unless a line gives another.
    pub fn sampling(&self, wrap: Wrap) -> (Sampling, bool) {
        let (minify, between) = self.minify.unwrap_or((Filter::Linear, None));
        let plain = (Sampling::LINEAR.filter(minify, self.magnify.unwrap_or(Filter::Linear)))
            .wrap(self.wrap.unwrap_or(wrap));
        (
            between.map_or(plain, |filter| plain.mipmaps(filter)),
            between.is_some(),
        )
    }

    /// Takes in the setting of a line such as `#iChannel0::WrapMode "Clamp"`. The error lists what is known.
    fn set(&mut self, setting: &str, value: &str) -> Result<(), &'static str> {
        let filter = |name: &str| match name {
            "nearest" => Ok(Filter::Nearest),
            "linear" => Ok(Filter::Linear),
            _ => Err(
                "a filter is `Nearest` or `Linear`, and a `MinFilter` may be one like `LinearMipMapNearest`",
            ),
        };
        match (&*setting.to_lowercase(), &*value.to_lowercase()) {
            ("magfilter", name) => self.magnify = Some(filter(name)?),
            ("minfilter", name) => {
                self.minify = Some(match name.split_once("mipmap") {
                    Some((within, between)) => (filter(within)?, Some(filter(between)?)),
                    None => (filter(name)?, None),
                })
            }
            ("wrapmode", "repeat") => self.wrap = Some(Wrap::Repeat),
            ("wrapmode", "clamp") => self.wrap = Some(Wrap::Clamp),
            ("wrapmode", "mirror") => self.wrap = Some(Wrap::Mirror),
            ("wrapmode", _) => return Err("a `WrapMode` is `Repeat`, `Clamp` or `Mirror`"),
            ("type", kind @ ("texture2d" | "cubemap")) => self.is_cube = kind == "cubemap",
            ("type", _) => return Err("a `Type` is `Texture2D` or `CubeMap`"),
            _ => return Err("the settings are `MinFilter`, `MagFilter`, `WrapMode` and `Type`"),
        }
        Ok(())
    }
}

pub(super) fn has_lines(shader: &Expanded) -> bool {
    (shader.directives()).any(|(line, _)| line.name.starts_with("iChannel"))
}

/// Reads the lines, and gives the text without them.
pub(super) fn take(shader: &Expanded) -> Result<(Expanded, [Wiring; 4])> {
    let (mut rewrite, mut wires) = (shader.rewrite(), <[Wiring; 4]>::default());
    for (line, _) in shader.directives() {
        let Some(number) = line.name.strip_prefix("iChannel") else {
            continue;
        };
        // The flat text has only ASCII, so a file's name is read where the user wrote it.
        let place = shader.locate(line.span.clone());
        let malformed = |message: &str, help: &str| {
            let error = Diagnostic::error(message).with_help(help).at(place.clone());
            error.into_error(ErrorKind::Parse, format!("cannot load {}", shader.name()))
        };
        let Some(wire) = number.parse().ok().and_then(|n: usize| wires.get_mut(n)) else {
            return Err(malformed(
                "there is no such channel",
                "a pass has `iChannel0` to `iChannel3`",
            ));
        };
        let Some((head, value)) = split(place.text()) else {
            let help = "write it as `#iChannel0 \"file://noise.png\"`, with straight quotes";
            return Err(malformed("this line has nothing in quotes", help));
        };
        match head.split_once("::") {
            Some((_, setting)) => (wire.set(setting.trim(), value))
                .map_err(|known| malformed("this setting of a channel is not known", known))?,
            None => {
                let paths = [place.file().into(), Path::new(BUILT_IN).join(place.file())];
                let mut files = shader.files().iter();
                wire.named_in = files.find(|file| paths.contains(file)).cloned();
                wire.reads = Some((reads(value, wire.named_in.as_deref()), place.clone()));
            }
        }
        rewrite.replace(line.span, "");
    }
    Ok((rewrite.finish()?, wires))
}

/// What stands before the quotes, and what stands in them.
fn split(line: &str) -> Option<(&str, &str)> {
    let (head, rest) = line.split_at(line.find(['"', '\''])?);
    let (quote, rest) = rest.split_at(1);
    Some((head, rest.split_once(quote)?.0.trim()))
}

fn reads(address: &str, file: Option<&Path>) -> Reads {
    match address.strip_prefix("file://").unwrap_or(address) {
        "self" => Reads::Itself,
        "keyboard" => Reads::Keyboard,
        "webcam" => Reads::Input,
        web if web.contains("://") => Reads::Web(web.into()),
        name => Reads::File(
            Allowed {
                file,
                search_paths: &[],
            }
            .beside(name),
        ),
    }
}

/// Shows an error at the line that led to it.
pub(super) fn at_line(line: &Location, error: Error) -> Error {
    error_at(line.clone(), format!("cannot load {}", line.file()), &error)
}
