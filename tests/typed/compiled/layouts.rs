//! The structs of random blocks, against the offsets that the driver gives the same blocks.

use std::fmt::Write;

use glowline::{BlockKind, Program};

use super::package::Package;
use crate::support::gl;

const PROGRAMS: usize = 60;
const VERTEX: &str = "#version 410\nvoid main() { gl_Position = vec4(0); }";

struct Random {
    state: u64,
    structs: String,
    count: usize,
    /// Whether the context has storage blocks, arrays of arrays and explicit offsets.
    is_new: bool,
}

/// A member: its declaration, and the way from it to its first number.
type Member = (String, String);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.state = self
            .state
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        (self.state >> 33) as usize % limit
    }

    fn pick(&mut self, words: &'static str) -> &'static str {
        let words = Vec::from_iter(words.split('|'));
        words[self.below(words.len())]
    }

    fn member(&mut self, index: usize, depth: usize, is_open: bool) -> Member {
        let (rows, columns) = (2 + self.below(3), 2 + self.below(3));
        let (ty, way) = match self.below(if depth < 2 { 8 } else { 6 }) {
            0 | 1 => (
                self.pick("float|float|int|uint|bool|double").to_owned(),
                String::new(),
            ),
            2..=4 => (
                format!("{}vec{rows}", self.pick("||i|u|b|d")),
                ".x".to_owned(),
            ),
            5 => (
                format!("{}mat{columns}x{rows}", self.pick("||d")),
                "[0][0]".to_owned(),
            ),
            _ => {
                let members = Vec::from_iter(
                    (0..1 + self.below(4)).map(|index| self.member(index, depth + 1, false)),
                );
                self.count += 1;
                let body = String::from_iter(members.iter().map(|member| &*member.0));
                writeln!(self.structs, "struct S{} {{ {body} }};", self.count).unwrap();
                (format!("S{}", self.count), format!(".{}", members[0].1))
            }
        };
        let lengths = match (is_open, self.is_new) {
            (true, _) => self.pick("[]|[]|[][2]"),
            (false, true) => self.pick("||||[1]|[2]|[3]|[2][3]"),
            (false, false) => self.pick("||||[1]|[2]|[3]"),
        };
        let first = "[0]".repeat(lengths.matches('[').count());
        (
            format!("{ty} m{index}{lengths}; "),
            format!("m{index}{first}{way}"),
        )
    }

    /// A block, and a sum that reads each of its members.
    fn block(&mut self, name: &str) -> (String, String) {
        let kind = self.pick(if self.is_new {
            "std140) uniform|std140) buffer|std430) buffer|std430) buffer"
        } else {
            "std140) uniform"
        });
        let (count, order) = (1 + self.below(7), self.pick("||row_major, "));
        let (mut body, mut sum) = (String::new(), String::new());
        for index in 0..count {
            let is_open = kind.ends_with("buffer") && index + 1 == count && self.below(3) == 0;
            let (declaration, way) = self.member(index, 0, is_open);
            let layout = match self.below(12) {
                0 => "layout(row_major) ".to_owned(),
                1 => "layout(column_major) ".to_owned(),
                // Mesa refuses these on an open array, and misplaces what follows an `align`.
                2 | 4..8 if self.is_new && !is_open && index < 2 && index + 1 == count => {
                    format!("layout(align = {}) ", 4 << self.below(5))
                }
                3 if self.is_new && !is_open && index == 0 => {
                    format!("layout(offset = {}) ", 32 * self.below(3))
                }
                _ => String::new(),
            };
            body += &(layout + &declaration);
            sum += &format!(" + float(own{name}.{way})");
        }
        (
            format!("layout({order}{kind} {name} {{ {body} }} own{name};\n"),
            sum,
        )
    }
}

const HELPERS: &str = "
use glowline::{typed::OpenBuffer, *};

trait Filled { fn filled(gl: &Context) -> Self; }
impl<T: Data> Filled for Buffer<T> {
    fn filled(gl: &Context) -> Self { Buffer::zeroed(gl, 4).unwrap() }
}
impl<H: Data + Default, E: Data, const N: usize> Filled for OpenBuffer<H, E, N> {
    fn filled(gl: &Context) -> Self { Self::new(gl, &H::default(), &Buffer::filled(gl).read().unwrap()).unwrap() }
}
fn filled<B: Filled>(gl: &Context) -> &'static B { Box::leak(Box::new(B::filled(gl))) }

/// The start and the stride of the open array, one of its elements, and the head.
trait Parts { type Head; type Element; fn parts(&self) -> (usize, usize, Self::Element, Self::Head); }
impl<T: Data> Parts for Buffer<T> {
    type Head = T; type Element = T;
    fn parts(&self) -> (usize, usize, T, T) { let one = self.read().unwrap()[0]; (0, size_of::<T>(), one, one) }
}
impl<H: Data, E: Data, const N: usize> Parts for OpenBuffer<H, E, N> {
    type Head = H; type Element = E;
    fn parts(&self) -> (usize, usize, E, H) { let (head, all) = self.read().unwrap(); (N, size_of::<E>(), all[0], head) }
}
fn offset<A, B>(whole: &A, part: &B) -> usize { (&raw const *part).addr() - (&raw const *whole).addr() }
";

#[test]
fn random_blocks_lie_as_the_driver_says() {
    let gl = gl();
    let seed = std::env::var("GLOWLINE_TEST_SEED").map_or(25, |seed| seed.parse().unwrap());
    let mut random = Random {
        state: seed,
        structs: String::new(),
        count: 0,
        is_new: gl.version() >= (4, 4),
    };
    let package = Package::new(&[("a.vert", VERTEX)]);
    let (mut modules, mut checks, mut checked) = (String::new(), String::new(), 0);
    for index in 0..PROGRAMS {
        let blocks = ["A", "B", "C"].map(|name| random.block(name));
        let text = format!(
            "#version {}\n{}{}out float pixel;\nvoid main() {{ pixel = 0.0{}; }}",
            if random.is_new { 440 } else { 410 },
            std::mem::take(&mut random.structs),
            String::from_iter(blocks.iter().map(|block| &*block.0)),
            String::from_iter(blocks.iter().map(|block| &*block.1)),
        );
        package.write(&format!("{index}.frag"), &text);
        let mut body = format!(
            "let all = p{index}::Uniforms {{ a: filled(gl), b: filled(gl), c: filled(gl) }};"
        );
        let program = Program::new(&gl, VERTEX, &*text).unwrap();
        for block in program
            .blocks()
            .iter()
            .filter(|block| block.kind() != BlockKind::AtomicCounters)
        {
            let declared = &blocks[usize::from(block.name().as_bytes()[0] - b'A')].0;
            let open = declared
                .split_once("[]")
                .map(|(before, _)| before.rsplit(' ').next().unwrap());
            write!(
                body,
                "let (start, _, element, head) = all.{}.parts();",
                block.name().to_lowercase()
            )
            .unwrap();
            for member in block.members() {
                let (name, offset) = (member.name(), member.offset());
                let place = match open.and_then(|open| name.strip_prefix(open)) {
                    Some(rest) => format!(
                        "start + offset(&element, &element{})",
                        rest.strip_prefix("[0]").unwrap_or(rest)
                    ),
                    None => format!("offset(&head, &head.{name})"),
                };
                writeln!(
                    body,
                    "assert_eq!({place}, {offset}, \"{{}}\", include_str!(\"{index}.frag\"));"
                )
                .unwrap();
                checked += 1;
            }
        }
        // Giving a buffer also holds each stride and each kind of number against the driver's.
        writeln!(
            modules,
            "glowline_macros::program!(mod p{index}, \"a.vert\", \"{index}.frag\", {});",
            ["", "glam"][index % 2]
        )
        .unwrap();
        writeln!(modules, "fn check{index}(gl: &Context) -> Result<()> {{ {body} p{index}::Program::new(gl)?.set_uniforms(&all) }}").unwrap();
        write!(
            checks,
            "check{index}(&gl).inspect_err(|_| eprint!(\"{{}}\", include_str!(\"{index}.frag\")))?;"
        )
        .unwrap();
    }
    let main = format!(
        "fn main() -> Result<()> {{ let gl = Context::headless()?; {checks} Ok(print!(\"done\")) }}"
    );
    package.write(
        "main.rs",
        format!("#![allow(unused)]{HELPERS}{modules}{main}"),
    );
    assert_eq!(package.run(&[]), "done");
    println!("{checked} members");
    assert!(checked > 10 * PROGRAMS);
}
