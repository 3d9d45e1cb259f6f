//! The struct `Uniforms`, and the code that hands each of its fields to the program.

use glowline::__private::{Member, Shape};

use crate::names::{self, Items};
use crate::{Outcome, blocks};

/// How many names a program may have, counting each member of each element of an array of structs.
const MAX_NAMES: usize = 20_000;

/// GLSL's endings for the kinds of texture.
const KINDS: [(&str, &str); 11] = [
    ("1D", "D1"),
    ("2D", "D2"),
    ("3D", "D3"),
    ("2DRect", "Rectangle"),
    ("Cube", "Cube"),
    ("Buffer", "Buffer"),
    ("1DArray", "D1Array"),
    ("2DArray", "D2Array"),
    ("CubeArray", "CubeArray"),
    ("2DMS", "Multisample"),
    ("2DMSArray", "MultisampleArray"),
];

pub struct Uniforms<'a> {
    items: &'a mut Items,
    is_glam: bool,
    /// The names of the values and of the samplers, in the order that `by_setter` gives them in.
    pub names: [Vec<String>; 2],
    /// The statements that go through a `setter`, and those that give a `program` its buffers and images.
    pub by_setter: String,
    pub by_name: String,
    walked: usize,
}

impl<'a> Uniforms<'a> {
    pub fn declare(items: &'a mut Items, members: &[Member], is_glam: bool) -> Outcome<Self> {
        let mut own = Self {
            items,
            is_glam,
            names: Default::default(),
            by_setter: String::new(),
            by_name: String::new(),
            walked: 0,
        };
        let body = own.body(members)?;
        let (mut constants, mut defaults) = (String::new(), Vec::new());
        for (member, field) in names::fields(members) {
            own.walk(&member.name, &format!("uniforms.{field}"), &member.shape)?;
            let mut numbers = member.initial.iter().flatten().copied();
            if let Some(value) = own
                .literal(&member.shape, &mut numbers)
                .filter(|_| numbers.next().is_none())
            {
                let is_plain = field == format!("r#{}", names::snake_case(&member.name));
                let constant = if is_plain {
                    field[2..].to_ascii_uppercase()
                } else {
                    format!("INITIAL_{}", member.name)
                };
                let (rust, name) = (own.rust_type(&member.name, &member.shape)?, &member.name);
                constants += &format!(
                    "#[doc = \"The initialiser of `{name}`.\"] pub const {constant}: {rust} = {value};"
                );
                defaults.push(format!("{field}: Self::{constant},"));
            }
        }
        let doc = "All that the program is given for a draw or a dispatch.";
        own.items.code += &declare("Uniforms", doc, &body);
        own.items.code += &format!("impl{0} Uniforms{0} {{ {constants} }}", lifetime(&body));
        if defaults.len() == members.len() {
            own.items.code += &format!(
                "/// The initialisers.
                impl ::core::default::Default for Uniforms {{ fn default() -> Self {{ Self {{ {} }} }} }}",
                defaults.concat()
            );
        }
        Ok(own)
    }

    /// Each field of a struct, as its doc and name and then its type. The type is kept apart so that
    /// it alone is searched for `'a`.
    fn body(&mut self, members: &[Member]) -> Outcome<Vec<[String; 2]>> {
        let field = |(member, field): (&Member, String)| {
            Ok([
                format!("{} pub {field}", names::doc(member)),
                self.rust_type(&member.name, &member.shape)?,
            ])
        };
        names::fields(members).into_iter().map(field).collect()
    }

    fn rust_type(&mut self, name: &str, shape: &Shape) -> Outcome {
        Ok(match shape {
            &Shape::Numbers {
                scalar,
                columns,
                rows,
            } => (self.glam_type(scalar, columns, rows))
                .unwrap_or_else(|| blocks::numbers(scalar, columns, rows)),
            _ if is_counter(shape) => "&'a ::glowline::Buffer<u32>".to_owned(),
            Shape::Opaque(glsl) if glsl.contains("image") => "&'a ::glowline::Image".to_owned(),
            Shape::Opaque(glsl) => sampler(glsl)
                .ok_or_else(|| format!("`{name}` is a {glsl}, which glowline cannot set"))?,
            Shape::Array { element, len, .. } => {
                format!("[{}; {}]", self.rust_type(name, element)?, len.unwrap_or(0))
            }
            Shape::Struct {
                name: glsl,
                members,
                ..
            } => {
                let (body, doc) = (self.body(members)?, format!("`{glsl}`, as a uniform."));
                let rust = self.items.add(glsl, &body.concat().concat(), |rust| {
                    declare(rust, &doc, &body)
                });
                rust + lifetime(&body)
            }
            Shape::Block { members, size } => {
                format!(
                    "&'a {}",
                    blocks::buffer(self.items, name, members, *size, self.is_glam).0
                )
            }
        })
    }

    fn glam_type(&self, scalar: char, columns: u32, rows: u32) -> Option<String> {
        blocks::glam_type(scalar, columns, rows).filter(|_| self.is_glam)
    }

    /// Writes the statements that set the uniform `glsl` from the Rust expression `rust`.
    fn walk(&mut self, glsl: &str, rust: &str, shape: &Shape) -> Outcome<()> {
        self.walked += 1;
        if self.walked > MAX_NAMES {
            return Err(format!(
                "`{glsl}` is past the limit of {MAX_NAMES} uniforms; put them in a block"
            )
            .into());
        }
        match shape {
            _ if is_counter(shape) => {
                self.by_name += &format!("program.set_block({glsl:?}, {rust})?;")
            }
            Shape::Opaque(name) if name.contains("image") => {
                self.by_name += &format!("program.set_image({glsl:?}, {rust}.clone())?;");
            }
            Shape::Opaque(_) => {
                self.names[1].push(glsl.to_owned());
                self.by_setter += &format!("setter.texture({rust}.to_sampled())?;");
            }
            Shape::Block { members, size } => {
                let name = glsl.split('[').next().unwrap_or(glsl);
                let (_, to_plain) = blocks::buffer(self.items, name, members, *size, self.is_glam);
                self.by_name += &format!("program.set_block({glsl:?}, &{rust}{to_plain})?;");
            }
            Shape::Struct { members, .. } => {
                for (member, field) in names::fields(members) {
                    let glsl = format!("{glsl}.{}", member.name);
                    self.walk(&glsl, &format!("{rust}.{field}"), &member.shape)?;
                }
            }
            Shape::Array { element, len, .. } if !matches!(**element, Shape::Numbers { .. }) => {
                for index in 0..len.unwrap_or(0) {
                    let glsl = format!("{glsl}[{index}]");
                    self.walk(&glsl, &format!("{rust}[{index}]"), element)?;
                }
            }
            Shape::Numbers { .. } | Shape::Array { .. } => {
                self.names[0].push(glsl.to_owned());
                self.by_setter += &format!("setter.value(&{rust});");
            }
        }
        Ok(())
    }

    /// A constant that is made of the next numbers.
    fn literal(&mut self, shape: &Shape, numbers: &mut dyn Iterator<Item = f64>) -> Option<String> {
        let list = |parts: Vec<String>| format!("[{}]", parts.join(", "));
        Some(match shape {
            &Shape::Numbers {
                scalar,
                columns,
                rows,
            } => {
                let mut next = || scalar_literal(scalar, numbers.next()?);
                let bare = |parts: Vec<String>| match &parts[..] {
                    [only] => only.clone(),
                    _ => list(parts),
                };
                let mut column = || (0..rows).map(|_| next()).collect::<Option<_>>().map(bare);
                let array = bare((0..columns).map(|_| column()).collect::<Option<_>>()?);
                match self.glam_type(scalar, columns, rows) {
                    Some(glam) if columns == 1 => format!("{glam}::from_array({array})"),
                    Some(glam) => format!("{glam}::from_cols_array_2d(&{array})"),
                    None => array,
                }
            }
            Shape::Array { element, len, .. } => list(
                (0..(*len)?)
                    .map(|_| self.literal(element, numbers))
                    .collect::<Option<_>>()?,
            ),
            Shape::Struct { members, .. } => {
                let mut fields = String::new();
                for (member, field) in names::fields(members) {
                    fields += &format!("{field}: {},", self.literal(&member.shape, numbers)?);
                }
                format!("{} {{ {fields} }}", self.rust_type("", shape).ok()?)
            }
            Shape::Opaque(_) | Shape::Block { .. } => return None,
        })
    }
}

fn scalar_literal(scalar: char, number: f64) -> Option<String> {
    Some(match scalar {
        'b' => (number != 0.0).to_string(),
        // GLSL keeps the bits between `int` and `uint`.
        'i' => (number as i64 as i32).to_string(),
        'u' => (number as i64 as u32).to_string(),
        'd' => format!("{number:?}"),
        _ => format!(
            "{:?}",
            Some(number as f32).filter(|single| single.is_finite())?
        ),
    })
}

fn lifetime(body: &[[String; 2]]) -> &'static str {
    if body.iter().any(|[_, rust]| rust.contains("'a")) {
        "<'a>"
    } else {
        ""
    }
}

fn declare(name: &str, doc: &str, body: &[[String; 2]]) -> String {
    let lifetime = lifetime(body);
    let fields = body.iter().map(|[field, rust]| format!("{field}: {rust},"));
    let plain = if lifetime.is_empty() {
        "Debug, PartialEq"
    } else {
        ""
    };
    format!(
        "#[doc = {doc:?}] #[derive(Clone, Copy, {plain})] pub struct {name}{lifetime} {{ {} }}",
        String::from_iter(fields)
    )
}

/// Whether it is an atomic counter or an array of them, which lies in one buffer too.
fn is_counter(shape: &Shape) -> bool {
    match shape {
        Shape::Array { element, .. } => is_counter(element),
        _ => matches!(shape, Shape::Opaque(name) if name == "atomic_uint"),
    }
}

fn sampler(glsl: &str) -> Option<String> {
    let (prefix, rest) = glsl.split_once("sampler")?;
    let (ending, gives) = match rest.strip_suffix("Shadow") {
        Some(ending) => (ending, "::glowline::typed::Shadow".to_owned()),
        None => (
            rest,
            blocks::numbers(prefix.chars().next().unwrap_or('f'), 1, 1),
        ),
    };
    let (_, kind) = KINDS.iter().find(|(own, _)| *own == ending)?;
    Some(format!(
        "&'a dyn ::glowline::typed::Sampler<::glowline::kind::{kind}, {gives}>"
    ))
}
