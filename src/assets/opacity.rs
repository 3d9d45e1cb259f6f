//! Remembers which textures hold an opaque picture, which spares an effect the work that alpha takes.

use std::any::Any;
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Weak;

use super::picture::{Picture, Samples};
use crate::gl::{Revision, Texture2D};

/// A texture, and the revision at which it was filled with opaque pixels.
type Upload = (Weak<dyn Any>, Revision);

thread_local! {
    /// The key is the texture's address, which the weak reference keeps from being used again.
    /// A texture never leaves its thread.
    static UPLOADS: RefCell<HashMap<usize, Upload>> = RefCell::default();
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
    fn all_are<T: PartialEq>(rgba: &[T], full: T) -> bool {
        rgba.as_chunks::<4>().0.iter().all(|pixel| pixel[3] == full)
    }
    match &picture.samples {
        Samples::Bytes(rgba) => all_are(rgba, u8::MAX),
        Samples::Words(rgba) => all_are(rgba, u16::MAX),
        Samples::Floats(rgba) => all_are(rgba, 1.0),
    }
}
