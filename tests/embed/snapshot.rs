//! All the state of a context. Besides the specification's tables it takes every enumerant that
//! Mesa answers to, so that extensions and the compatibility profile are covered too.

use glow::*;

use crate::raw::integer;
use crate::state_tables::*;

/// Units, bindings and other indices are read up to here.
const INDICES: u32 = 16;

/// The device's identifiers, which crash llvmpipe; the clock; free memory; the debug log's fill.
const VOLATILE: [std::ops::RangeInclusive<u32>; 6] = [
    0x9596..=0x959A,
    TIMESTAMP..=TIMESTAMP,
    0x87FB..=0x87FD,
    0x9047..=0x904B,
    DEBUG_LOGGED_MESSAGES..=DEBUG_LOGGED_MESSAGES,
    DEBUG_NEXT_LOGGED_MESSAGE_LENGTH..=DEBUG_NEXT_LOGGED_MESSAGE_LENGTH,
];

/// What is read, the enumerant, the index, and the bits of the first four values.
pub type Entry = (&'static str, u32, u32, [u64; 4]);

pub struct Snapshots {
    plain: Vec<u32>,
    indexed: Vec<(u32, u32)>,
}

pub fn clear_errors() {
    while gl!(GetError() -> u32) != NO_ERROR {}
}

fn read(get: impl FnOnce(*mut f64)) -> [u64; 4] {
    thread_local! {
        /// Some parameters are long lists.
        static ROOM: std::cell::RefCell<Vec<f64>> = vec![0.0; 1024].into();
    }
    ROOM.with_borrow_mut(|room| {
        room[..4].fill(0.0);
        get(room.as_mut_ptr());
        [
            room[0].to_bits(),
            room[1].to_bits(),
            room[2].to_bits(),
            room[3].to_bits(),
        ]
    })
}

fn plain(parameter: u32) -> [u64; 4] {
    read(|into| gl!(GetDoublev(parameter, into)))
}

fn indexed(parameter: u32, index: u32) -> [u64; 4] {
    read(|into| gl!(GetDoublei_v(parameter, index, into)))
}

impl Snapshots {
    /// Finds what the driver answers to, which raises GL errors.
    pub fn discover(version: (u32, u32)) -> Snapshots {
        let answered = |_| gl!(GetError() -> u32) == NO_ERROR;
        let tabled = |tables: &[((u32, u32), &[u32])]| -> Vec<u32> {
            tables
                .iter()
                .filter(|table| table.0 <= version)
                .flat_map(|table| table.1.to_vec())
                .collect()
        };
        let is_steady = |parameter: &u32| !VOLATILE.iter().any(|range| range.contains(parameter));
        let all = |tables: &[((u32, u32), &[u32])]| match crate::support::is_mesa() {
            true => (1..0xA000).filter(is_steady).collect(),
            false => tabled(tables),
        };
        clear_errors();
        let plain: Vec<u32> = (all(&PLAIN).into_iter().filter(|&p| answered(plain(p)))).collect();
        let pairs = (all(&INDEXED).into_iter())
            .filter(|&p| answered(indexed(p, 0)))
            .flat_map(|p| (0..INDICES).map(move |i| (p, i)));
        let indexed: Vec<(u32, u32)> = pairs.filter(|&(p, i)| answered(indexed(p, i))).collect();
        for parameter in tabled(&PLAIN) {
            assert!(
                plain.contains(&parameter),
                "{parameter:#06x} cannot be read"
            );
        }
        for parameter in tabled(&INDEXED) {
            assert!(
                indexed.contains(&(parameter, 0)),
                "{parameter:#06x} cannot be read by index"
            );
        }
        Snapshots { plain, indexed }
    }

    /// `textures` are the host's 2D textures, whose parameters are read too.
    pub fn take(&self, textures: &[u32]) -> Vec<Entry> {
        let mut all: Vec<Entry> = self
            .plain
            .iter()
            .map(|&p| ("state", p, 0, plain(p)))
            .collect();
        all.extend(
            self.indexed
                .iter()
                .map(|&(p, i)| ("indexed", p, i, indexed(p, i))),
        );
        let active = integer(ACTIVE_TEXTURE);
        for index in 0..INDICES {
            all.push((
                "enabled",
                SCISSOR_TEST,
                index,
                [gl!(IsEnabledi(SCISSOR_TEST, index) -> u8).into(); 4],
            ));
            all.extend(PER_ATTRIBUTE.map(|p| {
                (
                    "attribute",
                    p,
                    index,
                    read(|into| gl!(GetVertexAttribdv(index, p, into))),
                )
            }));
            gl!(ActiveTexture(TEXTURE0 + index));
            all.extend(PER_TEXTURE_UNIT.map(|p| ("unit", p, index, plain(p))));
        }
        let bound = integer(TEXTURE_BINDING_2D);
        for &texture in textures {
            gl!(BindTexture(TEXTURE_2D, texture));
            let parameter = |p: u32| read(|into| gl!(GetTexParameterfv(TEXTURE_2D, p, into)));
            all.extend(PER_TEXTURE.map(|p| ("texture", p, texture, parameter(p))));
        }
        gl!(BindTexture(TEXTURE_2D, bound));
        gl!(ActiveTexture(active));
        all.push((
            "subroutine",
            0,
            0,
            read(|into| gl!(GetUniformSubroutineuiv(FRAGMENT_SHADER, 0, into))),
        ));
        for pointer in [DEBUG_CALLBACK_FUNCTION, DEBUG_CALLBACK_USER_PARAM] {
            if !crate::raw::address("glGetPointerv").is_null() {
                all.push((
                    "pointer",
                    pointer,
                    0,
                    read(|into| gl!(GetPointerv(pointer, into))),
                ));
            }
        }
        // Some of it cannot be read in some states, such as attributes with no vertex array.
        clear_errors();
        all
    }
}

#[track_caller]
pub fn assert_same(before: &[Entry], after: &[Entry], case: &str) {
    let changes: Vec<String> = (before.iter().zip(after).filter(|(a, b)| a != b))
        .map(|((what, name, index, old), (.., new))| {
            format!(
                "{what} {name:#06x}[{index}]: {:?} became {:?}",
                old.map(f64::from_bits),
                new.map(f64::from_bits)
            )
        })
        .collect();
    assert!(changes.is_empty(), "{case}:\n{}", changes.join("\n"));
}
