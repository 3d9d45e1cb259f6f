//! Fills new textures and buffers with bytes that are not zero, as a driver that uses its memory again
//! would. Mesa hands out zeroes. Storage that takes no upload is left to the strict driver's rule.

use std::cell::RefCell;
use std::ffi::{CStr, c_void};
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};

use glow::*;

type Upload1D = extern "system" fn(u32, i32, i32, i32, u32, u32, *const u8);

thread_local! {
    /// The driver itself, once poisoning is on. glow lacks the upload to a 1D texture.
    static DRIVER: RefCell<Option<(Context, Upload1D)>> = const { RefCell::new(None) };
}

const BYTE_OF_POISON: u8 = 0x3D;

/// Poisons all the storage that this thread makes from now on.
pub fn start(gl: &glowline::Context) {
    // SAFETY: the loader is that of the current context, and the signature is the specification's.
    DRIVER.set(Some(unsafe {
        let upload = gl.get_proc_address(c"glTexSubImage1D");
        (
            Context::from_loader_function_cstr(|name| gl.get_proc_address(name)),
            std::mem::transmute::<*const c_void, Upload1D>(upload),
        )
    }));
}

macro_rules! hooks {
    ($($name:ident($($($argument:ident)+: $type:ty),*) => $after:expr;)*) => {
        /// What to load for the function of this name and address.
        #[allow(clippy::too_many_arguments)]
        pub fn wrap(name: &CStr, address: *const c_void) -> *const c_void {
            $(if name.to_bytes() == concat!("gl", stringify!($name)).as_bytes() && !address.is_null() {
                static REAL: AtomicPtr<c_void> = AtomicPtr::new(std::ptr::null_mut());
                extern "system" fn hook($($($argument: $type,)+)*) {
                    type Real = extern "system" fn($($($argument: $type,)+)*);
                    // SAFETY: that is the function's signature.
                    let real = unsafe { std::mem::transmute::<*mut c_void, Real>(REAL.load(Relaxed)) };
                    real($($($argument,)+)*);
                    $after
                }
                REAL.store(address.cast_mut(), Relaxed);
                return hook as *const c_void;
            })*
            address
        }
    };
}

hooks! {
    BufferData(target: u32, size data: usize, usage: u32) => if data == 0 { buffer(target, size) };
    TexImage1D(target: u32, level code w border format kind: i32, data: usize) => if data == 0 { texture(target, level) };
    TexImage2D(target: u32, level code w h border format kind: i32, data: usize) => if data == 0 { texture(target, level) };
    TexImage3D(target: u32, level code w h d border format kind: i32, data: usize) => if data == 0 { texture(target, level) };
    TexStorage1D(target: u32, levels code w: i32) => chain(target, levels);
    TexStorage2D(target: u32, levels code w h: i32) => chain(target, levels);
    TexStorage3D(target: u32, levels code w h d: i32) => chain(target, levels);
}

fn buffer(target: u32, size: usize) {
    DRIVER.with_borrow(|driver| {
        if let Some((gl, _)) = driver {
            // SAFETY: the bound buffer has just been given that size.
            unsafe { gl.buffer_sub_data_u8_slice(target, 0, &vec![BYTE_OF_POISON; size]) };
        }
    });
}

fn chain(target: u32, levels: i32) {
    let targets = match target {
        TEXTURE_CUBE_MAP => TEXTURE_CUBE_MAP_POSITIVE_X..=TEXTURE_CUBE_MAP_NEGATIVE_Z,
        _ => target..=target,
    };
    targets.for_each(|target| (0..levels).for_each(|level| texture(target, level)));
}

#[rustfmt::skip]
fn texture(target: u32, level: i32) {
    // SAFETY: the data has 16 bytes for each texel of the bound level, with the pixel store at its defaults.
    DRIVER.with_borrow(|driver| unsafe {
        let Some((gl, upload_1d)) = driver else { return };
        let store = [UNPACK_ROW_LENGTH, UNPACK_IMAGE_HEIGHT, UNPACK_SKIP_PIXELS, UNPACK_SKIP_ROWS, UNPACK_SKIP_IMAGES];
        let (before, source) = (store.map(|p| gl.get_parameter_i32(p)), gl.get_parameter_buffer(PIXEL_UNPACK_BUFFER_BINDING));
        store.into_iter().for_each(|parameter| gl.pixel_store_i32(parameter, 0));
        gl.bind_buffer(PIXEL_UNPACK_BUFFER, None);

        let ask = |parameter: u32| gl.get_tex_level_parameter_i32(target, level, parameter);
        let [w, h, d] = [TEXTURE_WIDTH, TEXTURE_HEIGHT, TEXTURE_DEPTH].map(ask);
        let bytes = vec![BYTE_OF_POISON; 16 * (w * h * d) as usize];
        let (format, kind) = match ask(TEXTURE_RED_TYPE) as u32 {
            _ if ask(TEXTURE_STENCIL_SIZE) > 0 => (DEPTH_STENCIL, UNSIGNED_INT_24_8),
            _ if ask(TEXTURE_DEPTH_SIZE) > 0 => (DEPTH_COMPONENT, UNSIGNED_INT),
            INT | UNSIGNED_INT => (RGBA_INTEGER, UNSIGNED_BYTE),
            _ => (RGBA, UNSIGNED_BYTE),
        };
        let (data, is_deep) = (PixelUnpackData::Slice(Some(&bytes)), matches!(target, TEXTURE_3D | TEXTURE_2D_ARRAY | TEXTURE_CUBE_MAP_ARRAY));
        if ask(TEXTURE_COMPRESSED) != 0 {
            let code = ask(TEXTURE_INTERNAL_FORMAT) as u32;
            let blocks = CompressedPixelUnpackData::Slice(&bytes[..ask(TEXTURE_COMPRESSED_IMAGE_SIZE) as usize]);
            match is_deep {
                true => gl.compressed_tex_sub_image_3d(target, level, 0, 0, 0, w, h, d, code, blocks),
                false => gl.compressed_tex_sub_image_2d(target, level, 0, 0, w, h, code, blocks),
            }
        } else if target == TEXTURE_1D {
            upload_1d(target, level, 0, w, format, kind, bytes.as_ptr());
        } else if is_deep {
            gl.tex_sub_image_3d(target, level, 0, 0, 0, w, h, d, format, kind, data);
        } else {
            gl.tex_sub_image_2d(target, level, 0, 0, w, h, format, kind, data);
        }

        store.into_iter().zip(before).for_each(|(parameter, to)| gl.pixel_store_i32(parameter, to));
        gl.bind_buffer(PIXEL_UNPACK_BUFFER, source);
    });
}
