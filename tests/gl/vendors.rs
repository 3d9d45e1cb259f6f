//! What other vendors' drivers do, acted through the loader. Each log is quoted from the GitHub issue
//! that is named above it.

use std::cell::Cell;
use std::ffi::c_void;

use crate::kit::*;
use crate::support::{Gl, gl_intercepted};

type Parameter = extern "system" fn(u32, u32, *mut i32);
type Resource = extern "system" fn(u32, u32, u32, i32, *const u32, i32, *mut i32, *mut i32);

thread_local! {
    /// The logs of every fragment shader and of every program, and the real functions for each.
    static LOGS: Cell<[&'static str; 2]> = const { Cell::new([""; 2]) };
    static PARAMETERS: [Cell<Option<Parameter>>; 2] = const { [const { Cell::new(None) }; 2] };
    /// The offsets of the buffer variables that stay listed.
    static LISTED: Cell<&'static [i32]> = const { Cell::new(&[]) };
    static RESOURCE: Cell<Option<Resource>> = const { Cell::new(None) };
}

fn log_of(class: usize, object: u32) -> &'static str {
    let mut stage = glow::FRAGMENT_SHADER as i32;
    if class == 0 {
        PARAMETERS.with(|real| real[0].get().unwrap())(object, glow::SHADER_TYPE, &mut stage);
    }
    ["", LOGS.get()[class]][usize::from(stage == glow::FRAGMENT_SHADER as i32)]
}

unsafe extern "system" fn parameter<const CLASS: usize>(object: u32, name: u32, value: *mut i32) {
    match name {
        // SAFETY: the caller has room for one number.
        glow::INFO_LOG_LENGTH => unsafe { *value = log_of(CLASS, object).len() as i32 + 1 },
        _ => PARAMETERS.with(|real| real[CLASS].get().unwrap())(object, name, value),
    }
}

unsafe extern "system" fn log<const CLASS: usize>(
    object: u32,
    room: i32,
    len: *mut i32,
    to: *mut u8,
) {
    let log = log_of(CLASS, object);
    assert!(log.len() < room as usize);
    // SAFETY: there is room for the text and its end.
    unsafe {
        to.copy_from(log.as_ptr(), log.len());
        (*to.add(log.len()), *len) = (0, log.len() as i32);
    }
}

fn saying(logs: [&'static str; 2]) -> Gl {
    LOGS.set(logs);
    // SAFETY: the stand-ins have the signatures of the functions that they replace.
    unsafe {
        gl_intercepted(|name, address| {
            let (class, own) = match name.to_bytes() {
                b"glGetShaderiv" => (0, parameter::<0> as *const c_void),
                b"glGetProgramiv" => (1, parameter::<1> as *const c_void),
                b"glGetShaderInfoLog" => return log::<0> as *const c_void,
                b"glGetProgramInfoLog" => return log::<1> as *const c_void,
                _ => return address,
            };
            let real = std::mem::transmute::<*const c_void, Option<Parameter>>(address);
            PARAMETERS.with(|all| all[class].set(real));
            own
        })
    }
}

#[test]
fn remarks_on_success_are_no_warnings() {
    for logs in [
        // Apple, in HttpRafa/modflared#79
        [
            "",
            "WARNING: Output of vertex shader 'overlayColor' not read by fragment shader\n",
        ],
        // AMD, in jpcsp/jpcsp#312
        [
            "Fragment shader was successfully compiled to run on hardware.\n",
            "Vertex shader(s) linked, fragment shader(s) linked.\n",
        ],
        // Intel's driver for Windows
        ["No errors.", "No errors."],
    ] {
        let gl = saying(logs);
        let program = painter(&gl, "", "uv, 0, 1");
        assert!(program.warnings().is_empty(), "{:?}", program.warnings());
    }
}

#[test]
fn a_warning_that_nvidias_linker_repeats_is_given_once() {
    // patriciogonzalezvivo/glslViewer#51
    let linked = "Fragment info\n-------------\n0(72) : warning C7011: implicit cast from \"int\" to \"float\"\n";
    for compiled in ["", linked.split("-\n").nth(1).unwrap()] {
        let gl = saying([compiled, linked]);
        let program = painter(&gl, &("\n".repeat(70) + "float one = 1;"), "one");
        let [warning] = program.warnings() else {
            panic!("{:?}", program.warnings())
        };
        assert!(warning.message().starts_with("C7011"));
        assert!(
            warning.to_string().contains("72 | float one = 1;"),
            "{warning}"
        );
    }
}

/// Takes the buffer variables that are not `LISTED` out of their block.
unsafe extern "system" fn resource(
    program: u32,
    interface: u32,
    index: u32,
    count: i32,
    asked: *const u32,
    room: i32,
    len: *mut i32,
    answers: *mut i32,
) {
    let (real, mut offset) = (RESOURCE.get().unwrap(), 0);
    real(program, interface, index, count, asked, room, len, answers);
    if interface == glow::BUFFER_VARIABLE {
        real(
            program,
            interface,
            index,
            1,
            &glow::OFFSET,
            1,
            &mut 0,
            &mut offset,
        );
        for at in (0..count as usize).filter(|_| !LISTED.get().contains(&offset)) {
            // SAFETY: there are `count` questions and as many answers.
            unsafe {
                if *asked.add(at) == glow::BLOCK_INDEX {
                    *answers.add(at) = -1;
                }
            }
        }
    }
}

/// A program with a block `B`, of which the driver lists only the members at these offsets.
fn listing(offsets: &'static [i32], declared: &str, used: &str) -> Option<(Program, Gl)> {
    LISTED.set(offsets);
    // SAFETY: the stand-in has the signature of the function that it replaces.
    let gl = unsafe {
        gl_intercepted(|name, address| match name == c"glGetProgramResourceiv" {
            true => {
                RESOURCE.set(std::mem::transmute::<*const c_void, Option<Resource>>(
                    address,
                ));
                resource as *const c_void
            }
            false => address,
        })
    };
    let program = try_painter(&gl, &format!("#version 430\n{declared}"), used);
    Some((since(&gl, (4, 3), program)?, gl))
}

#[test]
fn a_buffer_fits_a_block_whose_unused_members_are_not_listed() -> Result<()> {
    let declared = "layout(std430) buffer B { uint count; uint items[]; };";
    let Some((program, gl)) = listing(&[4], declared, "items[0], items[2], items.length(), 0")
    else {
        return Ok(());
    };
    program.set_block("B", &Buffer::new(&gl, &[3_u32, 7, 8, 9])?)?;
    assert_eq!(value(&gl, &program), [7.0, 9.0, 3.0, 0.0]);
    drop((program, gl));

    let declared = "layout(std430) buffer; buffer B { float a, b, c; };";
    let (program, gl) = listing(&[4], declared, "b").unwrap();
    let short = program.set_block("B", &Buffer::new(&gl, &[1.0_f32, 2.0])?);
    fails(short, ErrorKind::OutOfBounds, &["`B`"]);
    program.set_block("B", &Buffer::new(&gl, &[1.0_f32, 2.0, 3.0])?)?;
    assert_eq!(value(&gl, &program), [2.0; 4]);
    Ok(())
}

#[test]
fn unlisted_members_lie_where_the_specification_puts_them() {
    let declared = "struct Part { vec2 at; float weights[3]; };
        struct Thing { Part parts[2]; mat3 turn; };
        layout(std430) buffer B {
            float first; vec3 tint; layout(row_major) mat2x3 skews[2]; int grid[2][3]; Thing things[];
        };";
    let Some((program, _gl)) = listing(&[0], declared, "first") else {
        return;
    };
    let members = program.blocks()[0].members().iter();
    let members = members.map(|m| {
        format!(
            "{} {} {} {:?}",
            m.offset(),
            m.glsl_type(),
            m.name(),
            m.array_len()
        )
    });
    let expected = [
        "0 float first None",
        "16 vec3 tint None",
        "32 mat2x3 skews Some(2)",
        "80 int grid[0] Some(3)",
        "112 vec2 things[0].parts[0].at None",
        "120 float things[0].parts[0].weights Some(3)",
        "136 vec2 things[0].parts[1].at None",
        "144 float things[0].parts[1].weights Some(3)",
        "160 mat3 things[0].turn None",
    ];
    assert_eq!(Vec::from_iter(members), expected);
}
