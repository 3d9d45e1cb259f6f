//! Pictures with their profiles, metadata and frames, and an OBJ with its materials, which follow it after the byte 1.
//!
//! Give it a folder of small pictures to start from.

#![no_main]

use std::{env, fs, process};

use glowline::assets::Animation;
use glowline::{Model, Picture};
use libfuzzer_sys::fuzz_target;

fuzz_target!(|input: &[u8]| {
    let folder = env::temp_dir().join(format!("glowline-fuzz-{}", process::id()));
    fs::create_dir_all(&folder).unwrap();
    if let Ok(picture) = Picture::decode(input) {
        let noted = Picture::test_card([1, 1]).with_metadata_of(&picture);
        for format in ["png", "jpg", "tiff", "webp", "bmp"] {
            Picture::decode(&noted.encode(format, None).unwrap()).unwrap();
        }
        let _ = picture.into_linear();
        fs::write(folder.join("a"), input).unwrap();
        if let Ok(Some(frames)) = Animation::open(folder.join("a")) {
            frames.take(4).for_each(drop);
        }
        return fs::remove_dir_all(folder).unwrap();
    }
    let mut parts = input.splitn(2, |&byte| byte == 1);
    let [obj, mtl] = [(); 2].map(|()| parts.next().unwrap_or_default());
    fs::write(folder.join("a.obj"), [b"mtllib a.mtl\n", obj].concat()).unwrap();
    fs::write(folder.join("a.mtl"), mtl).unwrap();
    if let Ok(model) = Model::open(folder.join("a.obj")) {
        let count = model.vertices().len();
        assert!(model.indices().iter().all(|&at| (at as usize) < count));
    }
    fs::remove_dir_all(folder).unwrap();
});
