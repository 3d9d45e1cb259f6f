//! A loader that counts the calls of every GL function.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::ffi::c_void;

use crate::allocator::ALLOCATIONS;
use crate::support::{Gl, gl_intercepted};

const SLOTS: usize = 768;

thread_local! {
    static NAMES: RefCell<Vec<String>> = RefCell::default();
    static ADDRESSES: [Cell<usize>; SLOTS] = const { [const { Cell::new(0) }; SLOTS] };
    static CALLS: [Cell<usize>; SLOTS] = const { [const { Cell::new(0) }; SLOTS] };
}

type W = usize;
type Forward = extern "system" fn(W, W, W, W, W, W, W, W, W, W, W) -> W;

/// Stands in for any function of up to eleven integers and pointers. In the 64-bit calling
/// conventions each takes one register or stack slot, and the caller cleans up.
#[rustfmt::skip]
#[allow(clippy::too_many_arguments)]
extern "system" fn forward<const ROW: usize, const COLUMN: usize>(
    a: W, b: W, c: W, d: W, e: W, f: W, g: W, h: W, i: W, j: W, k: W,
) -> W {
    count(ROW * 32 + COLUMN)(a, b, c, d, e, f, g, h, i, j, k)
}

fn count(slot: usize) -> Forward {
    CALLS.with(|calls| calls[slot].set(calls[slot].get() + 1));
    // SAFETY: see `forward`.
    unsafe { std::mem::transmute::<usize, Forward>(ADDRESSES.with(|all| all[slot].get())) }
}

macro_rules! forwards {
    ($($row:literal)*) => {
        [$(forwards!($row: 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31)),*]
    };
    ($row:literal: $($column:literal)*) => { [$(forward::<$row, $column> as Forward),*] };
}

const FORWARDS: [[Forward; 32]; SLOTS / 32] =
    forwards!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23);

/// The functions that glowline calls with floats by value, which go uncounted.
const TAKE_FLOATS: [&str; 5] = [
    "glPointSize",
    "glLineWidth",
    "glPolygonOffset",
    "glBlendColor",
    "glClearBufferfi",
];

pub fn counted() -> Gl {
    let wrap = |name: &std::ffi::CStr, address: *const c_void| {
        let name = name.to_str().unwrap();
        let vendor = name
            .bytes()
            .rev()
            .take(2)
            .all(|letter| letter.is_ascii_uppercase());
        if address.is_null() || vendor || TAKE_FLOATS.iter().any(|start| name.starts_with(start)) {
            return address;
        }
        let slot = NAMES.with_borrow_mut(|names| {
            names
                .iter()
                .position(|known| known == name)
                .unwrap_or_else(|| {
                    names.push(name.to_owned());
                    names.len() - 1
                })
        });
        ADDRESSES.with(|all| all[slot].set(address as usize));
        FORWARDS[slot / 32][slot % 32] as *const c_void
    };
    // SAFETY: see `forward`.
    unsafe { gl_intercepted(wrap) }
}

pub type Calls = BTreeMap<String, usize>;

/// The GL calls that `work` makes, and its allocations.
pub fn cost(work: impl FnOnce() -> glowline::Result<()>) -> (Calls, usize) {
    CALLS.with(|calls| calls.iter().for_each(|count| count.set(0)));
    let before = ALLOCATIONS.get();
    work().unwrap();
    let allocations = ALLOCATIONS.get() - before;
    let counts = CALLS.with(|calls| calls.each_ref().map(Cell::get));
    let calls = NAMES.with_borrow(|names| {
        names
            .iter()
            .cloned()
            .zip(counts)
            .filter(|call| call.1 > 0)
            .collect()
    });
    (calls, allocations)
}
