//! The uniforms that a program's sources declare, which tells a name that the driver optimised out
//! from a mistyped one.

use crate::gl::GlslType;
use crate::source::{Expanded, Stage, nearest};
use crate::{Error, ErrorKind};

#[derive(Default)]
pub(crate) struct Declarations {
    uniforms: Vec<Declaration>,
}

pub(crate) struct Declaration {
    name: String,
    /// `None` for structs and blocks, and where macros hide it.
    pub glsl_type: Option<GlslType>,
    has_binding: bool,
    /// The number of elements, 1 if it is no array.
    pub len: Option<u32>,
    /// Whether it is a block or lies in one.
    pub in_block: bool,
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_')
        .filter(|word| word.starts_with(|c: char| !c.is_ascii_digit()))
}

impl Declarations {
    pub fn of(sources: &[(Stage, Expanded)]) -> Declarations {
        let mut all = Declarations::default();
        for (_, glsl) in sources {
            all.uniforms.extend(glsl.uniforms().iter().map(|uniform| {
                Declaration {
                    name: uniform.name().to_owned(),
                    glsl_type: uniform.type_name().and_then(GlslType::from_name),
                    has_binding: uniform.binding().is_some(),
                    len: (uniform.array_lengths().iter())
                        .try_fold(1_u32, |n, len| n.checked_mul((*len)?)),
                    in_block: uniform.is_block() || uniform.block().is_some(),
                }
            }));
        }
        all
    }

    /// The declaration that `path`, such as `lights[2].color`, lies in.
    pub fn find(&self, path: &str) -> Option<&Declaration> {
        let mut parts = words(path);
        // GL knows an element only by its plain decimal number.
        let is_index = |rest: &str| {
            let (index, after) = rest.split_once(']').unwrap_or_default();
            index.parse::<u64>().is_ok()
                && (index == "0" || !index.starts_with('0'))
                && (after.is_empty() || after.starts_with('.'))
        };
        let well_formed = path.matches('[').count() == path.matches(']').count()
            && path.split('[').skip(1).all(is_index)
            && path
                .bytes()
                .all(|c| c.is_ascii_alphanumeric() || b"_.[]".contains(&c));
        let root = parts
            .next()
            .filter(|root| well_formed && path.starts_with(root))?;
        let found = self.uniforms.iter().find(|uniform| uniform.name == root)?;
        // The tree tells whether a struct has the members.
        let is_struct = found.glsl_type.is_none() && !found.in_block;
        (is_struct || parts.next().is_none()).then_some(found)
    }

    /// The unit or binding that the driver reports for `path`, if the shader asked for it. With no
    /// `layout(binding)` it starts at 0.
    pub fn explicit_binding(&self, path: &str, reported: u32) -> Option<u32> {
        let is_asked = reported != 0 || self.find(path).is_some_and(|found| found.has_binding);
        is_asked.then_some(reported)
    }

    /// The error for a name that nothing declares. `active` are the names that would work.
    pub fn unknown<'a>(
        &'a self,
        what: &str,
        name: &str,
        active: impl Iterator<Item = &'a str>,
    ) -> Error {
        let active: Vec<&str> = active.collect();
        let declared = self.uniforms.iter().map(|uniform| uniform.name.as_str());
        let way_out = match nearest(name, active.iter().copied().chain(declared)) {
            Some(near) => format!("did you mean `{near}`?"),
            None if active.is_empty() => "it uses none".to_owned(),
            None => format!("it uses {}", active[..active.len().min(12)].join(", ")),
        };
        let message = format!("the program declares no {what} `{name}`; {way_out}");
        Error::new(ErrorKind::UnknownName, message)
    }
}
