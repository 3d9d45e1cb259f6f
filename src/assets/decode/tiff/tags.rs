//! The tags of a TIFF that are not about its pixels.

use tiff::decoder::ifd::Value;
use tiff::tags::Tag;

use super::{TagReader, first};
use crate::assets::metadata::Metadata;

pub(super) fn read(tags: &mut TagReader, metadata: &mut Metadata) {
    let exif = tags
        .get_tag(Tag::ExifDirectory)
        .and_then(Value::into_ifd_pointer);
    let pointers = tags.ifd_pointer().into_iter().chain(exif.ok());
    for pointer in pointers {
        let Ok(directory) = tags.read_directory(pointer) else {
            metadata.leave_out("EXIF data", true);
            continue;
        };
        for (tag, _) in directory.iter() {
            metadata.add_tag(tag.to_u16(), || {
                let mut values = tags.read_directory_tags(&directory);
                values.get_tag_ascii_string(tag).ok().map(Vec::from)
            });
        }
    }
    let both = [Tag::XResolution, Tag::YResolution].map(|tag| match tags.get_tag(tag).ok()? {
        Value::Rational(above, below) => Some(f64::from(above) / f64::from(below)),
        _ => None,
    });
    metadata.add_tiff_resolution(both, first(tags, Tag::ResolutionUnit, 2).ok());
}
