//! Remembers which textures hold an opaque picture, which spares an effect the work that alpha takes.

use std::any::Any;
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Weak;

use super::picture::{Picture, Sample, Samples};
use crate::gl::{Revision, Texture2D};

/// A texture, and the revision at which it was filled with opaque pixels.
type OpaqueUpload = (Weak<dyn Any>, Revision);

thread_local! {
    /// The key is the texture's address, which the weak reference keeps from being used again.
    /// A texture never leaves its thread.
    static UPLOADS: RefCell<HashMap<usize, OpaqueUpload>> = RefCell::default();
}

/// Records that `texture` has just been filled with `picture`.
pub(super) fn record(picture: &Picture, texture: &Texture2D) {
    let Some(revision) = texture.revision().filter(|_| has_full_alpha(picture)) else {
        return;
    };
    let key = texture.downgrade();
    UPLOADS.with_borrow_mut(|uploads| {
        if uploads.len() == uploads.capacity() {
            uploads.retain(|_, (texture, _)| texture.strong_count() > 0);
        }
        uploads.insert(key.as_ptr().addr(), (key, revision));
    });
}

/// Whether every texel's alpha is known to be 1: the format has none, or the texture has not changed
/// since an opaque picture was uploaded to it.
pub(crate) fn is_opaque(texture: &Texture2D) -> bool {
    let address = texture.downgrade().as_ptr().addr();
    let uploaded = UPLOADS.with_borrow(|uploads| uploads.get(&address).map(|upload| upload.1));
    texture
        .revision()
        .is_some_and(|now| texture.format().channels() < 4 || uploaded == Some(now))
}

fn has_full_alpha(picture: &Picture) -> bool {
    fn check<T: Sample>(rgba: &[T]) -> bool {
        rgba.chunks_exact(4).all(|pixel| pixel[3] == T::FULL)
    }
    match &picture.samples {
        Samples::Bytes(rgba) => check(rgba),
        Samples::Words(rgba) => check(rgba),
        Samples::Floats(rgba) => check(rgba),
    }
}
