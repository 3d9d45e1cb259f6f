//! Rewrites a fragment shader to report what it assigns, in place of its colour.
//!
//! OpenGL 4.1 gives a shader no memory to write a list to. So the new shader keeps one assignment, which
//! a uniform picks, and is drawn once for each.

mod sites;

use std::fmt::Write;

use super::{Edits, Expanded, Location, Node, Storage};
use crate::Result;
use crate::error::bail;
use sites::Sites;

const FILE: &str = "<probe>";

/// What the new shader keeps. `glsl/probe/record.glsl` has the form of its two outputs.
#[derive(Clone, Copy)]
pub(crate) enum Keep<'a> {
    /// The assignment of a given number, or the colour for number 0.
    Step,
    /// The first sites that give a NaN and an infinity, and whether the colour has them.
    FirstFault,
    /// The last value of the variable of this name, perhaps of one line only.
    Variable(&'a str, Option<u32>),
}

/// A place where a value is noted. The shader numbers them from 1.
#[derive(Clone, Debug)]
pub(crate) struct Site {
    pub name: String,
    pub location: Location,
    /// What to add to the noted value: `i++` gives the one from before.
    pub change: f64,
}

/// The type of a noted value.
#[derive(Clone, Copy)]
pub(crate) struct Noted {
    /// An index into [`SCALARS`].
    scalar: usize,
    pub rows: usize,
    pub columns: usize,
}

/// Each kind of number, with the letter of its vectors. A double is noted as a float.
const SCALARS: [(&str, &str); 5] = [
    ("float", ""),
    ("int", "i"),
    ("uint", "u"),
    ("bool", "b"),
    ("double", "d"),
];

impl Noted {
    pub fn from_code(code: u32) -> Self {
        let field = |shift: u32, mask: u32| (code >> shift & mask) as usize;
        Self {
            scalar: field(0, 7).min(4),
            rows: field(3, 3) + 1,
            columns: field(5, 3) + 1,
        }
    }

    pub fn name(self) -> String {
        let (scalar, letter) = SCALARS[self.scalar];
        match (self.columns, self.rows) {
            (1, 1) => scalar.to_owned(),
            (1, rows) => format!("{letter}vec{rows}"),
            (columns, rows) if columns == rows => format!("{letter}mat{rows}"),
            (columns, rows) => format!("{letter}mat{columns}x{rows}"),
        }
    }

    pub fn number(self, bits: u32) -> f64 {
        match self.scalar {
            0 | 4 => f32::from_bits(bits).into(),
            1 => bits.cast_signed().into(),
            _ => bits.into(),
        }
    }
}

/// Gives the new shader and the sites that it numbers. `color` is the output that goes to the first attachment.
pub(crate) fn instrument(
    shader: &Expanded,
    color: Option<&str>,
    keep: Keep,
) -> Result<(Expanded, Vec<Site>)> {
    let mut edits = Edits::new(shader);
    let tree = edits.tree;
    match shader.declared_version().map(|one| (one.number, one.es)) {
        Some((330.., _) | (300.., true)) => {}
        Some((130.., _)) => edits.rewrite.version("330"),
        _ => bail!(
            Unsupported,
            "{} is older than GLSL 1.30, and can be probed only as an effect",
            shader.name()
        ),
    }
    let mut preamble = format!(
        "#define glowline_TRACES {}\n{}",
        u8::from(matches!(keep, Keep::FirstFault)),
        include_str!("../../../glsl/probe/record.glsl")
    );
    let is_double =
        |word: &str| word == "double" || word.starts_with("dvec") || word.starts_with("dmat");
    let has_doubles = shader.version() >= Some(400) && tree.words.spellings().any(is_double);
    overloads(&mut preamble, keep, has_doubles);

    // The shader's own outputs become plain variables.
    let mut color = color.map(str::to_owned);
    let outputs = tree
        .declarations()
        .filter(|one| one.storage() == Some(Storage::Out));
    for qualifier in outputs
        .filter(|one| one.variables().all(|v| v.text() != "gl_FragDepth"))
        .flat_map(Node::qualifiers)
    {
        edits.remove(qualifier.words());
    }
    for (old, length, first) in [("gl_FragColor", "", ""), ("gl_FragData", "[8]", "[0]")] {
        if tree.needs(old) {
            edits.rename(old, "glowline_oldColor", |_| false);
            let _ = writeln!(preamble, "vec4 glowline_oldColor{length};");
            color = Some(format!("glowline_oldColor{first}"));
        }
    }
    let color = color.unwrap_or("vec4(0.0)".into());
    let end = match keep {
        Keep::Variable(..) => String::new(),
        _ => format!("glowline_close(); glowline_note(1, {color});"),
    };
    edits.rewrite.preamble(FILE, &preamble);
    edits.wrap_main(
        FILE,
        "glowline_probed",
        &format!("{end} glowline_report(); "),
    );
    let sites = Sites::add(shader, &mut edits, keep);
    Ok((edits.finish()?, sites))
}

/// Writes the functions for every type. The driver picks among them, so no expression's type need be known.
fn overloads(text: &mut String, keep: Keep, has_doubles: bool) {
    for code in 0..128 {
        let noted = Noted::from_code(code);
        let (rows, columns, is_real) = (noted.rows, noted.columns, noted.scalar.is_multiple_of(4));
        if code & 7 > 3 + u32::from(has_doubles) || columns > 1 && (rows == 1 || !is_real) {
            continue;
        }
        let column = match keep {
            _ if columns == 1 => "x".to_owned(),
            Keep::FirstFault => format!("x * vec{columns}(1.0)"),
            _ => format!("x[min(glowline_Wanted.y, {})]", columns - 1),
        };
        let numbers = format!("{column}{}", ", 0".repeat(4 - rows));
        let bits = match is_real {
            true => format!("floatBitsToUint(vec4({numbers}))"),
            false => format!("uvec4({numbers})"),
        };
        let ty = noted.name();
        let _ = writeln!(
            text,
            "bool glowline_note(int site, {ty} x) {{ return glowline_keep(site, {code}, {bits}); }}
            {ty} glowline_noted(int site, {ty} x) {{ glowline_note(site, x); return x; }}
            {ty} glowline_first({ty} x, bool after) {{ return x; }}"
        );
    }
}
