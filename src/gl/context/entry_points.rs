//! The GL functions that glow lacks, or wraps in a way that we cannot use: its string getters trust
//! the driver to return UTF-8, and some of them swallow the host's pending error.

use std::ffi::{CStr, CString, c_char, c_void};

use super::features::{Feature, Features};
use crate::Result;
use crate::error::bail;

type GetAddress<'a> = &'a mut dyn FnMut(&CStr) -> *const c_void;
type GetString = unsafe extern "system" fn(u32) -> *const c_char;
pub(super) type DebugCallback =
    unsafe extern "system" fn(u32, u32, u32, u32, i32, *const c_char, *const c_void);

macro_rules! entry_points {
    ($($feature:ident { $($name:ident($($arg:ty),*) $(-> $out:ty)?;)* })*) => {
        /// The functions of a feature that the context lacks do nothing.
        #[allow(non_snake_case)]
        pub(crate) struct EntryPoints {
            get_string: GetString,
            $($(pub $name: unsafe extern "system" fn($($arg),*) $(-> $out)?,)*)*
        }

        impl EntryPoints {
            /// # Safety
            ///
            /// `loader` returns null or the GL function of that name.
            unsafe fn table(loader: GetAddress, get_string: GetString, features: &Features) -> Result<Self> {
                Ok(Self {
                    get_string,
                    $($($name: {
                        type Function = unsafe extern "system" fn($($arg),*) $(-> $out)?;
                        extern "system" fn absent($(_: $arg),*) $(-> $out)? {
                            Default::default()
                        }
                        if !features.has(Feature::$feature) {
                            absent
                        } else {
                            let suffix = features.suffix(Feature::$feature);
                            let address = find(loader, &format!("gl{}{suffix}", stringify!($name)))?;
                            // SAFETY: the signature is the one in the GL specification.
                            unsafe { std::mem::transmute::<*const c_void, Function>(address) }
                        }
                    },)*)*
                })
            }
        }
    };
}

entry_points! {
    Floor {
        GetShaderiv(u32, u32, *mut i32);
        GetShaderInfoLog(u32, i32, *mut i32, *mut u8);
        GetProgramInfoLog(u32, i32, *mut i32, *mut u8);
        GetActiveAttrib(u32, u32, i32, *mut i32, *mut i32, *mut u32, *mut u8);
        GetActiveUniformName(u32, u32, i32, *mut i32, *mut u8);
        GetActiveUniformBlockName(u32, u32, i32, *mut i32, *mut u8);
        GetProgramBinary(u32, i32, *mut i32, *mut u32, *mut u8);
        GetUniformdv(u32, i32, *mut f64);
        Uniform1dv(i32, i32, *const f64);
        Uniform2dv(i32, i32, *const f64);
        Uniform3dv(i32, i32, *const f64);
        Uniform4dv(i32, i32, *const f64);
        UniformMatrix2dv(i32, i32, u8, *const f64);
        UniformMatrix2x3dv(i32, i32, u8, *const f64);
        UniformMatrix2x4dv(i32, i32, u8, *const f64);
        UniformMatrix3x2dv(i32, i32, u8, *const f64);
        UniformMatrix3dv(i32, i32, u8, *const f64);
        UniformMatrix3x4dv(i32, i32, u8, *const f64);
        UniformMatrix4x2dv(i32, i32, u8, *const f64);
        UniformMatrix4x3dv(i32, i32, u8, *const f64);
        UniformMatrix4dv(i32, i32, u8, *const f64);
        ProgramParameteri(u32, u32, i32);
        GenProgramPipelines(i32, *mut u32);
        DeleteProgramPipelines(i32, *const u32);
        BindProgramPipeline(u32);
        UseProgramStages(u32, u32, u32);
        ValidateProgramPipeline(u32);
        GetProgramPipelineiv(u32, u32, *mut i32);
        GetProgramPipelineInfoLog(u32, i32, *mut i32, *mut u8);
        GetProgramStageiv(u32, u32, u32, *mut i32);
        GetUniformSubroutineuiv(u32, i32, *mut u32);
        UniformSubroutinesuiv(u32, i32, *const u32);
        TexSubImage1D(u32, i32, i32, i32, u32, u32, *const c_void);
        TexImage3DMultisample(u32, i32, u32, i32, i32, i32, u8);
        PatchParameterfv(u32, *const f32);
        BindBufferRange(u32, u32, u32, isize, isize);
        PointSize(f32);
        PointParameteri(u32, i32);
        PointParameterf(u32, f32);
        ProvokingVertex(u32);
        PrimitiveRestartIndex(u32);
        ClampColor(u32, u32);
        GetBooleani_v(u32, u32, *mut u8);
        GetIntegeri_v(u32, u32, *mut i32);
        GetFloati_v(u32, u32, *mut f32);
        GetDoublei_v(u32, u32, *mut f64);
        IsEnabledi(u32, u32) -> u8;
        GetCompressedTexImage(u32, i32, *mut u8);
        SamplerParameterIuiv(u32, u32, *const u32);
        GetQueryiv(u32, u32, *mut i32);
    }
    AtomicCounters {
        GetActiveAtomicCounterBufferiv(u32, u32, u32, *mut i32);
    }
    ProgramInterface {
        GetProgramInterfaceiv(u32, u32, u32, *mut i32);
        GetProgramResourceiv(u32, u32, u32, i32, *const u32, i32, *mut i32, *mut i32);
        GetProgramResourceName(u32, u32, u32, i32, *mut i32, *mut u8);
    }
    Debug {
        DebugMessageCallback(Option<DebugCallback>, *const c_void);
    }
    TextureBarrier {
        TextureBarrier();
    }
    ClipControl {
        ClipControl(u32, u32);
    }
    DirectAccess {
        GetTextureParameteriv(u32, u32, *mut i32);
    }
    ResetStatus {
        GetGraphicsResetStatus() -> u32;
    }
    OffsetClamp {
        PolygonOffsetClamp(f32, f32, f32);
    }
    Compatibility {
        EdgeFlag(u8);
        PixelTransferf(u32, f32);
        TexEnvf(u32, u32, f32);
        GetTexEnvfv(u32, u32, *mut f32);
    }
}

fn find(loader: GetAddress, name: &str) -> Result<*const c_void> {
    let address = loader(&CString::new(name).unwrap_or_default());
    // wglGetProcAddress fails with small numbers and -1 as well as with null.
    if (-1..=3).contains(&(address as isize)) {
        bail!(
            Platform,
            "the loader has no `{name}`; it must give every OpenGL function, the 1.1 ones too"
        );
    }
    Ok(address)
}

impl EntryPoints {
    /// The table, and the version and features of the current context.
    ///
    /// # Safety
    ///
    /// `loader` returns null or the GL function of that name.
    pub(super) unsafe fn load(loader: GetAddress) -> Result<(Self, (u32, u32), Features)> {
        // SAFETY: that is glGetString's signature, and it returns null with no current context.
        let (get_string, text) = unsafe {
            let address = find(loader, "glGetString")?;
            let get_string = std::mem::transmute::<*const c_void, GetString>(address);
            (get_string, text(get_string(glow::VERSION)))
        };
        let Some(text) = text else {
            bail!(
                Platform,
                "no OpenGL context is current on this thread; make yours current first"
            );
        };
        let mut numbers = text.split(['.', ' ']).map(|part| part.parse::<u32>().ok());
        let version = numbers.next().flatten().zip(numbers.next().flatten());
        let (profile, extensions) = match version >= Some((3, 3)) {
            // SAFETY: passed on to the caller, and a context of that version is current.
            true => unsafe { profile_and_extensions(loader) }?,
            false => Default::default(),
        };
        let listed = |name: &str| {
            extensions
                .iter()
                .any(|has| has.strip_prefix("GL_") == Some(name))
        };
        let extended = (MAKE_UP_4_1.split(' ')).all(|name| listed(&format!("ARB_{name}")));
        let version = version.max(extended.then_some((4, 1)));
        let Some(version) = version.filter(|&version| version >= (4, 1)) else {
            bail!(
                Unsupported,
                "glowline needs desktop OpenGL 4.1; this context has \"{text}\""
            );
        };
        let loads = |name: &str| find(loader, &format!("gl{name}")).is_ok();
        let features = Features::find(version, profile, listed, loads);
        // SAFETY: passed on to the caller.
        let table = unsafe { Self::table(loader, get_string, &features) }?;
        Ok((table, version, features))
    }

    /// # Safety
    ///
    /// The context is current.
    pub(super) unsafe fn string(&self, name: u32) -> Option<String> {
        // SAFETY: passed on to the caller.
        unsafe { text((self.get_string)(name)) }
    }
}

/// # Safety
///
/// `pointer` is null or a C string.
unsafe fn text(pointer: *const c_char) -> Option<String> {
    (!pointer.is_null()).then(|| {
        // SAFETY: passed on to the caller.
        unsafe { CStr::from_ptr(pointer) }
            .to_string_lossy()
            .into_owned()
    })
}

/// These extensions give 3.3 all that we use of 4.1. NVIDIA's driver gives exactly the version that is
/// asked for, and toolkits such as eframe ask for 3.3.
const MAKE_UP_4_1: &str = "draw_buffers_blend draw_indirect get_program_binary gpu_shader5 gpu_shader_fp64 \
    sample_shading separate_shader_objects shader_subroutine tessellation_shader \
    texture_cube_map_array transform_feedback2 vertex_attrib_64bit viewport_array";

/// # Safety
///
/// `loader` gives the entry points of a current context of OpenGL 3.2 or later.
unsafe fn profile_and_extensions(loader: GetAddress) -> Result<(u32, Vec<String>)> {
    type GetInteger = unsafe extern "system" fn(u32, *mut i32);
    type GetStringAt = unsafe extern "system" fn(u32, u32) -> *const c_char;
    let (mut profile, mut count): (i32, i32) = (0, 0);
    // SAFETY: these are the functions' signatures, and the indices are in range.
    unsafe {
        let get = std::mem::transmute::<*const c_void, GetInteger>(find(loader, "glGetIntegerv")?);
        let at = std::mem::transmute::<*const c_void, GetStringAt>(find(loader, "glGetStringi")?);
        get(glow::CONTEXT_PROFILE_MASK, &mut profile);
        get(glow::NUM_EXTENSIONS, &mut count);
        let names = (0..count as u32).filter_map(|index| text(at(glow::EXTENSIONS, index)));
        Ok((profile as u32, names.collect()))
    }
}

/// Runs a getter of the shape (capacity, length out, text out) on a buffer of that capacity.
pub(crate) fn read_string(length: i32, get: impl FnOnce(i32, *mut i32, *mut u8)) -> String {
    let capacity = length.max(0).saturating_add(1);
    let mut bytes = vec![0; capacity as usize];
    let mut written: i32 = 0;
    get(capacity, &mut written, bytes.as_mut_ptr());
    let end = bytes.iter().position(|&byte| byte == 0).unwrap_or(0);
    String::from_utf8_lossy(&bytes[..end]).into_owned()
}
