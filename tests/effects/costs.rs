//! What a frame and a reload cost, as counts of allocations and of GL calls.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ffi::{CStr, c_void};

use glowline::effect::{Alpha, Loader, Moment, Rows, builtins};
use glowline::{Context, Effect, Format, Framebuffer, Model, Rect};

use crate::image::{Folder, Image, builtin, shader_text};
use crate::support;

/// All that this thread has done so far.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Counts {
    allocations: i64,
    live_bytes: i64,
    made: i64,
    deleted: i64,
    framebuffers: i64,
    draws: i64,
}

thread_local! {
    static COUNTS: Cell<Counts> =
        const { Cell::new(Counts { allocations: 0, live_bytes: 0, made: 0, deleted: 0, framebuffers: 0, draws: 0 }) };
}

fn count(change: impl FnOnce(&mut Counts)) {
    let mut counts = COUNTS.get();
    change(&mut counts);
    COUNTS.set(counts);
}

/// The counts of `work` alone.
fn cost(work: impl FnOnce()) -> Counts {
    COUNTS.take();
    work();
    COUNTS.take()
}

struct Counting;

// SAFETY: it passes everything on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(|c| {
            (c.allocations, c.live_bytes) = (c.allocations + 1, c.live_bytes + layout.size() as i64)
        });
        // SAFETY: as the caller promises.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        count(|c| c.live_bytes -= layout.size() as i64);
        // SAFETY: as the caller promises.
        unsafe { System.dealloc(memory, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// Wraps each entry point in a function that counts, and then calls it.
macro_rules! counted {
    ($name:ident, $address:ident; $($entry:literal ($($argument:ident: $type:ty),*) $(-> $result:ty)? => $($counter:ident),+;)*) => {
        $(if $name == $entry {
            thread_local!(static REAL: Cell<*const c_void> = const { Cell::new(std::ptr::null()) });
            unsafe extern "system" fn wrapper($($argument: $type),*) $(-> $result)? {
                count(|counts| { $(counts.$counter += 1;)+ });
                // SAFETY: this is the entry point's signature, and these are the caller's arguments.
                unsafe {
                    let real: unsafe extern "system" fn($($type),*) $(-> $result)? = std::mem::transmute(REAL.get());
                    real($($argument),*)
                }
            }
            REAL.set($address);
            return wrapper as *const c_void;
        })*
    };
}

fn counting_gl() -> support::Gl {
    #[allow(clippy::missing_transmute_annotations)]
    fn intercept(name: &CStr, address: *const c_void) -> *const c_void {
        counted! { name, address;
            c"glGenBuffers"(n: i32, names: *mut u32) => made;
            c"glGenFramebuffers"(n: i32, names: *mut u32) => made, framebuffers;
            c"glGenRenderbuffers"(n: i32, names: *mut u32) => made;
            c"glGenSamplers"(n: i32, names: *mut u32) => made;
            c"glGenTextures"(n: i32, names: *mut u32) => made;
            c"glGenVertexArrays"(n: i32, names: *mut u32) => made;
            c"glCreateProgram"() -> u32 => made;
            c"glCreateShader"(stage: u32) -> u32 => made;
            c"glDeleteBuffers"(n: i32, names: *const u32) => deleted;
            c"glDeleteFramebuffers"(n: i32, names: *const u32) => deleted;
            c"glDeleteRenderbuffers"(n: i32, names: *const u32) => deleted;
            c"glDeleteSamplers"(n: i32, names: *const u32) => deleted;
            c"glDeleteTextures"(n: i32, names: *const u32) => deleted;
            c"glDeleteVertexArrays"(n: i32, names: *const u32) => deleted;
            c"glDeleteProgram"(name: u32) => deleted;
            c"glDeleteShader"(name: u32) => deleted;
            c"glDrawArrays"(mode: u32, first: i32, n: i32) => draws;
            c"glDrawElements"(mode: u32, n: i32, kind: u32, at: *const c_void) => draws;
        }
        address
    }
    // SAFETY: each wrapper has the signature of its entry point.
    unsafe { support::gl_intercepted(intercept) }
}

/// The draws in each frame after the first, which must cost nothing else.
#[track_caller]
fn steady_draws(gl: &Context, effect: &mut Effect) -> i64 {
    let input = Image::flat([0.5; 4]).texture8(gl, Format::Rgba8);
    let target = Framebuffer::new(gl, [24, 16], Format::Rgba8)
        .unwrap()
        .region(Rect::new(3, 1, 20, 14))
        .unwrap();
    let parameter = effect.parameters()[0].clone();
    let mut frame = |number: u8| {
        effect.set(parameter.name(), parameter.value()).unwrap();
        let moment = Moment::at(number.into()).key(number, true);
        effect.render(&input, &target, moment).unwrap();
    };
    frame(0);
    let counts = cost(|| (1..=10).for_each(frame));
    assert_eq!(
        counts,
        Counts {
            draws: counts.draws,
            ..Counts::default()
        },
        "{}",
        effect.name()
    );
    counts.draws / 10
}

#[test]
fn a_steady_frame_is_only_its_draws() {
    let gl = counting_gl();
    for name in builtins().iter().map(|listed| listed.name()) {
        let draws = match name {
            "blur" => 4,
            "edge_fill" => 5,
            _ => 1,
        };
        assert_eq!(
            steady_draws(&gl, &mut builtin(&gl, name, &[])),
            draws,
            "{name}"
        );
    }

    let mut chain = builtin(&gl, "spiral", &[]).then(builtin(&gl, "grayscale", &[]));
    assert_eq!(steady_draws(&gl, &mut chain), 2);
    chain.set_input_form(Rows::TopFirst, Alpha::Premultiplied);
    chain.set_output_form(Rows::TopFirst, Alpha::Straight);
    assert_eq!(steady_draws(&gl, &mut chain), 4);

    assert_eq!(
        steady_draws(
            &gl,
            &mut Loader::new()
                .mesh(Model::cube())
                .builtin(&gl, "pulse")
                .unwrap()
        ),
        2
    );
    // Four panels of one pass and the insert, each then laid on. The band is too thin to show here.
    assert_eq!(
        steady_draws(&gl, &mut crate::broadcast::build(&gl).unwrap()),
        4 + 5 + 5
    );
}

#[test]
fn a_long_chain_has_two_intermediate_targets_and_keeps_no_input() {
    let gl = counting_gl();
    let mut chain = (0..8)
        .map(|_| builtin(&gl, "copy", &[]))
        .reduce(Effect::then)
        .unwrap();
    let input = Image::flat([0.5; 4]).texture8(&gl, Format::Rgba8);
    let target = Framebuffer::new(&gl, [8, 8], Format::Rgba8).unwrap();
    assert_eq!(
        cost(|| chain.render(&input, &target, 0.0).unwrap()).framebuffers,
        2
    );
    assert_eq!(cost(|| drop(input)).deleted, 1);
}

#[test]
fn targets_of_sizes_gone_by_are_freed() {
    let gl = counting_gl();
    let mut chain = builtin(&gl, "blur", &[]).then(builtin(&gl, "copy", &[]));
    let mut at_widths = |widths: std::ops::Range<u32>| {
        for width in widths {
            chain
                .render(
                    None,
                    &Framebuffer::new(&gl, [4 * width, 8], Format::Rgba8).unwrap(),
                    0.0,
                )
                .unwrap();
        }
    };
    at_widths(1..10);
    let counts = cost(|| at_widths(10..40));
    assert_eq!(counts.made, counts.deleted);
}

#[test]
fn a_thousand_reloads_leak_nothing() {
    let (gl, folder) = (counting_gl(), Folder::new());
    let save = |expression| folder.write("a.frag", shader_text("uniform float A;", expression));
    let mut effect = Effect::open(&gl, save("vec4(A)")).unwrap();
    let target = Framebuffer::new(&gl, [1, 1], Format::Rgba8).unwrap();
    effect.set("A", 0.2).unwrap();
    let mut reload = |times: u32| {
        for i in 0..times {
            save(if i % 10 == 3 { "a mistake" } else { "vec4(A)" });
            assert_eq!(effect.reload().is_err(), i % 10 == 3);
            if i % 50 == 49 {
                effect.render(None, &target, 0.0).unwrap();
            }
        }
    };
    reload(50);
    let counts = cost(|| reload(1000));
    assert!(counts.made > 1000);
    assert_eq!((counts.made, counts.live_bytes), (counts.deleted, 0));
    assert_eq!(target.read::<u8>().unwrap(), [51; 4]);
}
