//! Objects that cross the border, and what happens outside a scope.

use glow::*;
use glowline::{
    Buffer, Context, ErrorKind, Fence, Format, Framebuffer, Program, Rect, Result, Texture2D,
};

use crate::raw::{self, App};
use crate::snapshot::{Snapshots, assert_same};
use crate::support::{self, fails};

const VERTEX: &str = "#version 410\nvoid main() { gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4 - 1, 0, 1); }";
const FRAGMENT: &str = "#version 410\nuniform sampler2D T; uniform float Gain = 1; out vec4 c;
    void main() { c = texture(T, vec2(0.5)) * Gain; }";

fn is_texture(name: u32) -> bool {
    gl!(IsTexture(name) -> u8) != 0
}

fn copy(gl: &Context, from: &Texture2D, to: &Framebuffer) -> Result<()> {
    let program = Program::new(gl, VERTEX, FRAGMENT)?;
    program.set_texture("T", from)?;
    to.draw(
        &program,
        &glowline::Mesh::empty(gl, glowline::Primitive::Triangles, 3),
        &Default::default(),
    )
}

#[test]
fn the_host_keeps_its_objects_and_can_sample_ours() -> Result<()> {
    let app = App::new();
    let gl = &app.adopted;
    let theirs = raw::texture(RGBA8, [1, 1], &[1, 2, 3, 4]);
    let ours = gl.scope(|host| {
        let (borrowed, target) = (
            host.texture(theirs)?,
            Framebuffer::new(gl, [1, 1], Format::Rgba8)?,
        );
        assert_eq!(
            (borrowed.size(), borrowed.format()),
            ([1, 1], Format::Rgba8)
        );
        fails(borrowed.generate_mipmaps(), ErrorKind::Invalid, &["host's"]);
        copy(gl, &borrowed, &target)?;
        Ok(target.texture().unwrap())
    })?;
    assert!(is_texture(theirs));
    assert_eq!(raw::texels(ours.gl_name(), [1, 1]), [[1, 2, 3, 4]]);
    let mut filter = 0_u32;
    gl!(GetTexParameteriv(
        TEXTURE_2D,
        TEXTURE_MIN_FILTER,
        &raw mut filter
    ));
    assert_eq!(filter, LINEAR);

    // It is bound by the host when we delete it, so it must not be bound again afterwards.
    let name = ours.gl_name();
    gl.scope(|host| host.texture(theirs).map(|_| drop(ours)))?;
    assert_eq!(
        (is_texture(name), raw::integer(TEXTURE_BINDING_2D)),
        (false, 0)
    );
    Ok(())
}

#[test]
fn the_hosts_viewport_and_srgb_choice_are_explicit() -> Result<()> {
    let app = App::new();
    let texture = raw::texture(SRGB8_ALPHA8, [3, 1], &[0; 12]);
    raw::framebuffer(&[texture]);
    gl!(Viewport(-1, 0, 3, 1));
    app.adopted.scope(|host| {
        assert_eq!(host.viewport()?, Rect::signed(-1, 0, 3, 1));
        let target = host.framebuffer(host.viewport()?)?;
        assert_eq!(target.format(), Some(Format::Srgba8));
        target.clear([0.2; 4])?;
        target
            .region(Rect::new(2, 0, 1, 1))?
            .with_srgb(true)
            .clear([0.2; 4])?;
        fails(
            copy(&app.adopted, &host.texture(texture)?, &target),
            ErrorKind::FeedbackLoop,
            &["`T`"],
        );
        assert_eq!(
            app.adopted.scope(|inner| inner.viewport())?,
            host.viewport()?
        );
        Ok(())
    })?;
    // 1.055 × 0.2^(1/2.4) − 0.055 is 0.4845.
    let pixels = raw::texels(texture, [3, 1]);
    assert_eq!([pixels[0], pixels[2]], [[51; 4], [0; 4]]);
    assert!(pixels[1][0].abs_diff(124) <= 1, "{pixels:?}");
    Ok(())
}

#[test]
fn what_cannot_be_borrowed_is_named() -> Result<()> {
    let app = App::new();
    let (empty, cube) = (generate!(GenTextures), generate!(GenTextures));
    gl!(BindTexture(TEXTURE_2D, empty));
    gl!(BindTexture(TEXTURE_CUBE_MAP, cube));
    let resized = raw::texture(RGBA8, [1, 1], &[0; 4]);
    let stale = app.adopted.scope(|host| {
        fails(host.texture(0), ErrorKind::UnknownName, &["0"]);
        fails(host.texture(999), ErrorKind::UnknownName, &["999"]);
        fails(host.texture(empty), ErrorKind::Missing, &["no pixels"]);
        // On Windows even a headless context has a window, a hidden one.
        if !cfg!(windows) {
            let none = host.framebuffer([4, 4].into());
            fails(none, ErrorKind::Incomplete, &["no window"]);
        }
        if app.adopted.version() >= (4, 5) {
            fails(
                host.texture(cube),
                ErrorKind::TypeMismatch,
                &["GL_TEXTURE_2D"],
            );
        }
        host.texture(resized)
    })?;
    gl!(TexImage2D(
        TEXTURE_2D,
        0,
        RGBA8,
        64,
        64,
        0,
        RGBA,
        UNSIGNED_BYTE,
        0_usize
    ));
    fails(
        app.adopted.scope(|_| stale.read::<u8>()),
        ErrorKind::Invalid,
        &["borrow it again"],
    );

    let program = raw::program(&[(VERTEX_SHADER, VERTEX)], None);
    gl!(UseProgram(program));
    gl!(DeleteProgram(program));
    fails(
        app.adopted.scope(|_| Ok(())),
        ErrorKind::Invalid,
        &["glUseProgram(0)"],
    );
    assert_eq!(raw::integer(CURRENT_PROGRAM), program);
    Ok(())
}

#[test]
fn outside_a_scope_nothing_reaches_the_host() -> Result<()> {
    let app = App::new();
    let gl = &app.adopted;
    let (target, program, buffer) = gl.scope(|_| {
        let target = Framebuffer::new(gl, [1, 1], Format::Rgba8)?;
        Ok((
            target,
            Program::new(gl, VERTEX, FRAGMENT)?,
            Buffer::new(gl, &[0_u8])?,
        ))
    })?;
    if gl.version() >= (4, 3) {
        app.own.set_debug_output(false)?;
    }
    let snapshots = Snapshots::discover(gl.version());
    let (before, texture) = (snapshots.take(&[]), target.texture().unwrap());
    let mesh = glowline::Mesh::empty(gl, glowline::Primitive::Points, 1);
    program.set("Gain", 2.0)?;
    program.set_texture("T", &texture)?;
    for result in [
        target.clear([1.0; 4]),
        target.draw(&program, &mesh, &Default::default()),
        target.read::<u8>().map(drop),
        texture.write(&[0_u8; 4]),
        buffer.write(0, &[1]),
        program.use_program(),
        Fence::new(gl).map(drop),
    ] {
        fails(result, ErrorKind::OutsideScope, &["Context::scope"]);
    }
    let name = texture.gl_name();
    drop((target, program, buffer, texture));
    assert_same(&before, &snapshots.take(&[]), "outside a scope");
    assert!(is_texture(name));
    gl.scope(|_| Ok(()))?;
    assert!(!is_texture(name));
    Ok(())
}

#[test]
fn no_other_context_becomes_current_inside_a_scope() -> Result<()> {
    let other = support::gl();
    let buffer = Buffer::new(&other, &[1_u8])?;
    let app = App::new();
    app.adopted.scope(|_| {
        fails(buffer.read(), ErrorKind::OutsideScope, &["inside a scope"]);
        fails(Context::headless(), ErrorKind::OutsideScope, &[]);
        drop(buffer.clone());
        assert_eq!(Buffer::new(&app.adopted, &[2_u8])?.read()?, [2]);
        Ok(())
    })?;
    assert_eq!(buffer.read()?, [1]);
    app.make_current();
    app.adopted.scope(|_| app.adopted.check())
}

#[test]
fn objects_can_be_dropped_after_the_host_has_gone() -> Result<()> {
    let App { adopted, own } = App::new();
    let objects = adopted.scope(|_| {
        Ok((
            Framebuffer::new(&adopted, [1, 1], Format::R8)?,
            Fence::new(&adopted)?,
        ))
    })?;
    drop(own);
    // The next context hands out the same names, and must keep them.
    let next = support::gl();
    let texture = Texture2D::with_data(&next, [1, 1], Format::R8, &[9_u8])?;
    assert_eq!(texture.gl_name(), objects.0.texture().unwrap().gl_name());
    drop((objects, adopted));
    assert_eq!(texture.read::<u8>()?, [9]);
    Ok(())
}

#[test]
fn adopting_needs_a_current_context_and_a_whole_loader() {
    // SAFETY: null is allowed, and so is a real address with no context current.
    unsafe {
        fails(
            Context::adopt(|_| std::ptr::null()),
            ErrorKind::Platform,
            &["glGetString"],
        );
        drop(App::new());
        fails(
            Context::adopt(|name| raw::address(name.to_str().unwrap())),
            ErrorKind::Platform,
            &["current"],
        );
    }
}

#[test]
fn a_3_3_context_serves_if_its_extensions_make_up_4_1() -> Result<()> {
    use std::ffi::{c_char, c_void};
    extern "system" fn version(name: u32) -> *const c_char {
        match name {
            VERSION => c"3.3.0 NVIDIA 550.1".as_ptr(),
            _ => gl!(GetString(name) -> *const c_char),
        }
    }
    extern "system" fn one_extension(_: u32, _: u32) -> *const c_char {
        c"GL_ARB_viewport_array".as_ptr()
    }
    let _app = App::new();
    // SAFETY: the two stand-ins have the signatures of the functions that they replace.
    let adopt = |extensions: *const c_void| unsafe {
        Context::adopt(|name| match name.to_str().unwrap() {
            "glGetString" => version as *const c_void,
            "glGetStringi" => extensions,
            name => raw::address(name),
        })
    };
    fails(
        adopt(one_extension as *const c_void),
        ErrorKind::Unsupported,
        &["4.1", "3.3.0"],
    );
    let gl = adopt(raw::address("glGetStringi"))?;
    assert_eq!(gl.version(), (4, 1));
    gl.scope(|_| {
        let target = Framebuffer::new(&gl, [1, 1], Format::Rgba8)?;
        copy(
            &gl,
            &Texture2D::with_data(&gl, [1, 1], Format::Rgba8, &[1_u8, 2, 3, 4])?,
            &target,
        )?;
        assert_eq!(target.read::<u8>()?, [1, 2, 3, 4]);
        Ok(())
    })
}

#[test]
fn a_kept_texture_follows_its_base_level_and_fails_once_it_is_another() -> Result<()> {
    let app = App::new();
    let gl = &app.adopted;
    let name = raw::texture(RGBA8, [2, 2], &[1; 16]);
    let (kept, target) = gl.scope(|host| {
        Ok((
            host.texture(name)?,
            Framebuffer::new(gl, [1, 1], Format::Rgba8)?,
        ))
    })?;
    gl!(TexImage2D(
        TEXTURE_2D,
        1,
        RGBA8,
        1,
        1,
        0,
        RGBA,
        UNSIGNED_BYTE,
        [2_u8; 4].as_ptr()
    ));
    gl!(TexParameteri(TEXTURE_2D, TEXTURE_BASE_LEVEL, 1));
    let attached = gl.scope(|_| {
        assert_eq!((kept.size(), kept.read::<u8>()?), ([1, 1], vec![2; 4]));
        copy(gl, &kept, &target)?;
        assert_eq!(target.read::<u8>()?, [2; 4]);
        Framebuffer::builder(gl).color(&kept).build()
    })?;

    let check = || {
        for result in [
            kept.write(&[5_u8; 4]),
            kept.read::<u8>().map(drop),
            copy(gl, &kept, &target),
            attached.clear([0.0; 4]),
            Framebuffer::builder(gl).color(&kept).build().map(drop),
        ] {
            fails(result, ErrorKind::Invalid, &["deleted", "borrow it again"]);
        }
        Ok(())
    };
    gl!(DeleteTextures(1, &raw const name));
    gl.scope(|_| check())?;
    assert!(!is_texture(name));
    // Mesa hands the name out again, here to a texture of the same size and format.
    gl.scope(|_| {
        let next = Texture2D::with_data(gl, [1, 1], Format::Rgba8, &[7_u8; 4])?;
        check()?;
        assert_eq!(next.read::<u8>()?, [7; 4]);
        Ok(())
    })
}

#[test]
fn the_host_finds_a_new_texture_zeroed_after_the_scope() -> Result<()> {
    let app = App::new();
    support::poison::start(&app.own);
    let new = app
        .adopted
        .scope(|_| Texture2D::new(&app.adopted, [2, 1], Format::Rgba8))?;
    assert_eq!(raw::texels(new.gl_name(), [2, 1]), [[0; 4]; 2]);
    Ok(())
}
