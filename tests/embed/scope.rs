//! The promise of a scope, over 500 hostile host states.

use std::cell::RefCell;
use std::ffi::{CStr, c_char, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use glow::*;
use glowline::{Context, Effect, Error, ErrorKind, Format, Framebuffer, Rect, Result, Texture2D};

use crate::hostile::Hostile;
use crate::raw::{self, App};
use crate::snapshot::{Snapshots, assert_same};
use crate::support;
use crate::workout::Workout;

const SIZE: [u32; 2] = [13, 9];
const AREA: Rect = Rect::new(2, 1, 9, 7);
const BEFORE: [u8; 4] = [10, 20, 30, 40];
const TIME: f64 = 0.6;

fn input() -> Vec<u8> {
    (0..SIZE[0] * SIZE[1] * 4)
        .map(|i| (i * i * 7 + i * 13) as u8)
        .collect()
}

fn chain(gl: &Context) -> Result<Effect> {
    Ok(Effect::builtin(gl, "spiral")?.then(Effect::builtin(gl, "gauss")?))
}

/// The effect's pixels and the workout's numbers, from a context that no host has touched.
fn clean() -> Result<(Vec<[u8; 4]>, Vec<f32>)> {
    let gl = support::gl();
    let picture = Texture2D::with_data(&gl, SIZE, Format::Rgba8, &input())?;
    let target = Framebuffer::new(&gl, AREA.size(), Format::Rgba8)?;
    chain(&gl)?.render(&picture, &target, TIME)?;
    let (drawn, mut whole) = (
        target.read::<[u8; 4]>()?,
        vec![BEFORE; (SIZE[0] * SIZE[1]) as usize],
    );
    assert!(drawn.windows(2).filter(|pair| pair[0] != pair[1]).count() > drawn.len() / 2);
    for (row, y) in drawn.chunks(AREA.width as usize).zip(AREA.y..) {
        whole[(y * SIZE[0] + AREA.x) as usize..][..row.len()].copy_from_slice(row);
    }
    Ok((whole, Workout::new(&gl, gl.version() >= (4, 3))?.run(&gl)?))
}

/// One of the host's framebuffers, and the textures that show what was drawn to it.
struct Target {
    name: u32,
    textures: Vec<u32>,
    /// The framebuffer of `textures`, if `name` is multisampled.
    resolved: Option<u32>,
}

fn targets() -> Vec<Target> {
    let pixels = BEFORE.repeat((SIZE[0] * SIZE[1]) as usize);
    let plain = |formats: &[u32]| {
        let textures: Vec<u32> = formats
            .iter()
            .map(|&format| raw::texture(format, SIZE, &pixels))
            .collect();
        Target {
            name: raw::framebuffer(&textures),
            textures,
            resolved: None,
        }
    };
    let mut smooth = plain(&[RGBA8]);
    smooth.resolved = Some(std::mem::replace(
        &mut smooth.name,
        generate!(GenFramebuffers),
    ));
    gl!(BindFramebuffer(FRAMEBUFFER, smooth.name));
    for (point, format) in [
        (COLOR_ATTACHMENT0, RGBA8),
        (DEPTH_STENCIL_ATTACHMENT, DEPTH24_STENCIL8),
    ] {
        let name = generate!(GenRenderbuffers);
        gl!(BindRenderbuffer(RENDERBUFFER, name));
        gl!(RenderbufferStorageMultisample(
            RENDERBUFFER,
            4,
            format,
            SIZE[0],
            SIZE[1]
        ));
        gl!(FramebufferRenderbuffer(
            FRAMEBUFFER,
            point,
            RENDERBUFFER,
            name
        ));
    }
    vec![
        smooth,
        plain(&[RGBA8]),
        plain(&[SRGB8_ALPHA8]),
        plain(&[RGBA8, RGBA8]),
    ]
}

impl Target {
    fn unobstruct() {
        for capability in [SCISSOR_TEST, RASTERIZER_DISCARD, FRAMEBUFFER_SRGB, DITHER] {
            raw::switch(capability, false);
        }
        gl!(ColorMask(1_u8, 1_u8, 1_u8, 1_u8));
    }

    fn wipe(&self) {
        Self::unobstruct();
        gl!(BindFramebuffer(FRAMEBUFFER, self.name));
        for output in 0..self.textures.len() as i32 {
            gl!(ClearBufferfv(
                COLOR,
                output,
                BEFORE.map(|c| f32::from(c) / 255.0).as_ptr()
            ));
        }
    }

    fn pixels(&self) -> Vec<Vec<[u8; 4]>> {
        if let Some(resolved) = self.resolved {
            Self::unobstruct();
            gl!(BindFramebuffer(READ_FRAMEBUFFER, self.name));
            gl!(ReadBuffer(COLOR_ATTACHMENT0));
            gl!(BindFramebuffer(DRAW_FRAMEBUFFER, resolved));
            gl!(BlitFramebuffer(
                0,
                0,
                SIZE[0],
                SIZE[1],
                0,
                0,
                SIZE[0],
                SIZE[1],
                COLOR_BUFFER_BIT,
                NEAREST
            ));
        }
        self.textures
            .iter()
            .map(|&texture| raw::texels(texture, SIZE))
            .collect()
    }
}

thread_local! {
    static ERRORS_HEARD: RefCell<Vec<String>> = RefCell::default();
}

extern "system" fn hear(
    _: u32,
    kind: u32,
    _: u32,
    _: u32,
    _: i32,
    text: *const c_char,
    _: *const c_void,
) {
    if kind == DEBUG_TYPE_ERROR {
        // SAFETY: the driver passes a terminated string.
        let text = unsafe { CStr::from_ptr(text) }
            .to_string_lossy()
            .into_owned();
        ERRORS_HEARD.with_borrow_mut(|heard| heard.push(text));
    }
}

fn survives(app: fn() -> App) -> Result<()> {
    let (wanted_pixels, wanted_numbers) = clean()?;
    let app = app();
    let (gl, version) = (&app.adopted, app.adopted.version());
    if app.own.version() >= (4, 3) {
        gl!(DebugMessageCallback(hear as *const c_void, 77_usize));
    }
    let (picture, targets) = (raw::texture(RGBA8, SIZE, &input()), targets());
    let (snapshots, mut host) = (Snapshots::discover(version), Hostile::new());
    let mut kept = None;
    support::poison::start(&app.own);
    for case in 0..500_u32 {
        let target = &targets[host.below(4) as usize];
        target.wipe();
        gl!(BindTexture(TEXTURE_2D, picture));
        gl!(TexParameteri(
            TEXTURE_2D,
            TEXTURE_MIN_FILTER,
            host.pick(&[NEAREST, LINEAR_MIPMAP_LINEAR])
        ));
        gl!(TexParameteri(
            TEXTURE_2D,
            TEXTURE_WRAP_S,
            host.pick(&[REPEAT, CLAMP_TO_BORDER])
        ));
        gl!(ReadBuffer(host.pick(&[NONE, COLOR_ATTACHMENT0])));
        gl!(BindFramebuffer(
            READ_FRAMEBUFFER,
            targets[host.below(4) as usize].name
        ));
        host.scramble();
        assert_eq!(
            gl!(GetError() -> u32),
            NO_ERROR,
            "case {case}: the host's own calls"
        );
        let before = snapshots.take(&[picture, target.textures[0]]);
        let pending = host.pick(&[NO_ERROR, INVALID_ENUM]);
        if pending != NO_ERROR {
            gl!(DepthFunc(1));
        }
        ERRORS_HEARD.take();

        // Objects are made under hostile state too, and the scope ends in each of its three ways.
        let (afresh, ending, mut read_back) = (case % 25 == 0, host.below(4), BEFORE);
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            gl.scope(|scope| {
                if afresh {
                    kept = Some((chain(gl)?, Workout::new(gl, app.own.version() >= (4, 3))?));
                }
                let (effect, workout) = kept.as_mut().unwrap();
                if case % 2 == 0 {
                    assert_eq!(workout.run(gl)?, wanted_numbers, "case {case}");
                }
                let target = scope.framebuffer(AREA)?;
                effect.render(&scope.texture(picture)?, &target, TIME)?;
                read_back = target.read::<[u8; 4]>()?[0];
                match ending {
                    0 => Err(Error::new(ErrorKind::Invalid, "the host gives up")),
                    1 => resume_unwind(Box::new(case)),
                    _ => Ok(()),
                }
            })
        }));
        match outcome {
            Ok(result) => assert_eq!(
                result.err().map(|e| e.to_string()).as_deref(),
                (ending == 0).then_some("the host gives up")
            ),
            Err(panic) if panic.is::<u32>() => {}
            Err(panic) => resume_unwind(panic),
        }

        assert_eq!(ERRORS_HEARD.take(), [""; 0], "case {case}");
        let errors = [gl!(GetError() -> u32), gl!(GetError() -> u32)];
        assert_eq!(errors, [pending, NO_ERROR], "case {case}");
        assert_same(
            &before,
            &snapshots.take(&[picture, target.textures[0]]),
            &format!("case {case}"),
        );
        host.settle();
        raw::plain_transfers();
        let drawn = target.pixels();
        assert_eq!(drawn[0], wanted_pixels, "case {case}");
        assert_eq!(
            read_back,
            wanted_pixels[(AREA.y * SIZE[0] + AREA.x) as usize],
            "case {case}"
        );
        assert!(
            drawn[1..].iter().flatten().all(|pixel| *pixel == BEFORE),
            "case {case}"
        );
    }
    Ok(())
}

#[test]
fn five_hundred_hostile_hosts_get_their_state_back_and_the_right_pixels() -> Result<()> {
    survives(App::new)
}

#[test]
fn so_do_hosts_that_report_3_3_and_have_the_extensions() -> Result<()> {
    survives(App::old_style)
}

/// Mesa keeps its extensions when it is told to report this version, or its own if that is lower.
fn survives_as(most: (u32, u32), profile: &str, app: fn() -> App) -> Result<()> {
    let (major, minor) = support::gl().version().min(most);
    let version = format!("{major}.{minor}{profile}");
    match support::in_own_process(&[("MESA_GL_VERSION_OVERRIDE", &version)]) {
        true => survives(app),
        false => Ok(()),
    }
}

#[test]
fn so_do_hosts_that_report_4_3() -> Result<()> {
    survives_as((4, 3), "", App::new)
}

#[test]
fn so_do_hosts_with_a_compatibility_profile() -> Result<()> {
    survives_as((4, 6), "COMPAT", App::new)
}

#[test]
fn so_do_compatibility_hosts_that_name_no_profile() -> Result<()> {
    survives_as((4, 6), "COMPAT", App::old_style)
}
