//! An output that replaces its own input.

use std::fs;

use glowline::Picture;

use crate::Folder;

/// It is refused for this loss, and the file stays as it was.
#[track_caller]
fn is_refused(folder: &Folder, line: &str, name: &str, loss: &str) {
    let before = fs::read(folder.path(name)).unwrap();
    folder.fails(&format!("render {line}"), 1, &[loss, "another file"]);
    assert!(fs::read(folder.path(name)).unwrap() == before, "{line}");
}

fn plain(extension: &str) -> Vec<u8> {
    Picture::test_card([8, 8]).encode(extension, None).unwrap()
}

fn with_segment(marker: u8, contents: &[u8]) -> Vec<u8> {
    let length = (contents.len() as u16 + 2).to_be_bytes();
    [
        &[0xFF, 0xD8, 0xFF, marker],
        &length[..],
        contents,
        &plain("jpg")[2..],
    ]
    .concat()
}

fn png(frames: u32, write: impl Fn(&mut png::Writer<&mut Vec<u8>>)) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, 1, 1);
    if frames > 1 {
        encoder.set_animated(frames, 0).unwrap();
    }
    let mut writer = encoder.write_header().unwrap();
    (0..frames).for_each(|frame| writer.write_image_data(&[frame as u8]).unwrap());
    write(&mut writer);
    writer.finish().unwrap();
    file
}

#[test]
fn a_picture_that_holds_more_than_its_output_is_left_alone() {
    let mut pages = std::io::Cursor::new(Vec::new());
    let mut tiff = tiff::encoder::TiffEncoder::new(&mut pages).unwrap();
    (0..2).for_each(|page| {
        tiff.write_image::<tiff::encoder::colortype::Gray8>(1, 1, &[page])
            .unwrap()
    });
    // One entry: the camera's make.
    let exif = b"Exif\0\0II*\0\x08\0\0\0\x01\0\x0f\x01\x02\0\x04\0\0\0Pin\0\0\0\0\0";
    let mut commented = plain("gif");
    commented.splice(commented.len() - 1.., *b"\x21\xfe\x02Hi\0;");
    let title = png::text_metadata::TEXtChunk::new("Title", "Dawn");

    let folder = Folder::new();
    for (name, bytes, loss) in [
        ("a.tif", pages.into_inner(), "further pages"),
        ("a.png", png(3, |_| ()), "further frames"),
        (
            "b.png",
            png(1, |png| png.write_text_chunk(&title).unwrap()),
            "text",
        ),
        (
            "c.png",
            png(1, |png| {
                png.write_chunk(png::chunk::ChunkType(*b"laYr"), b"1")
                    .unwrap()
            }),
            "chunks",
        ),
        ("a.jpg", with_segment(0xE1, exif), "EXIF"),
        (
            "b.jpg",
            with_segment(0xE1, b"http://ns.adobe.com/xap/1.0/\0<x/>"),
            "XMP",
        ),
        (
            "c.jpg",
            [plain("jpg"), b"a motion photo".into()].concat(),
            "after the picture",
        ),
        ("d.jpg", plain("png"), "its format"),
        ("a.gif", commented, "comments"),
        (
            "a.ppm",
            [plain("ppm"), plain("ppm")].concat(),
            "further pictures",
        ),
        (
            "a.hdr",
            [b"#?RADIANCE\nEXPOSURE=4", &plain("hdr")[10..]].concat(),
            "notes",
        ),
    ] {
        folder.write(name, bytes);
        is_refused(
            &folder,
            &format!("grayscale {name} -o ./{name}"),
            name,
            loss,
        );
        folder.succeeds(&format!("render grayscale {name} -o other_{name}"));
    }

    // However the file comes to be read, or to be written.
    folder.write("s.toml", "[[panel]]\npicture = 'a.tif'");
    folder.write("f7.jpg", with_segment(0xE1, exif));
    is_refused(&folder, "s.toml -o a.tif", "a.tif", "pages");
    is_refused(
        &folder,
        "copy --set Texture=a.tif -o a.tif",
        "a.tif",
        "pages",
    );
    is_refused(
        &folder,
        "copy f7.jpg --frames 5..9 -o f%d.jpg",
        "f7.jpg",
        "EXIF",
    );
    folder.succeeds("render copy f7.jpg --frames 5..7 -o f%d.jpg");
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("a.tif", folder.path("link.tif")).unwrap();
        is_refused(&folder, "copy a.tif -o link.tif", "a.tif", "pages");
    }
}

#[test]
fn a_picture_that_loses_nothing_is_replaced() {
    let folder = Folder::new();
    for extension in [
        "png", "jpg", "tiff", "webp", "gif", "bmp", "tga", "qoi", "ppm", "ico", "exr", "hdr",
    ] {
        let name = format!("a.{extension}");
        folder.write(&name, plain(extension));
        folder.succeeds(&format!("render grayscale {name} -o {name}"));
        assert!(
            folder
                .pixels(&name)
                .iter()
                .all(|[r, g, ..]| r.abs_diff(*g) < 3),
            "{name}"
        );
    }
    is_refused(
        &folder,
        "copy a.png --size 4x4 -o a.png",
        "a.png",
        "its size",
    );
    is_refused(&folder, "pulse a.png -o a.png", "a.png", "does not read");
    folder.succeeds("render pulse --size 2x2 --frames 0..3 -o loop.gif");
    for part in ["--frames 0..2", "--frames 1..", "--time 0.04", "--fps 5"] {
        is_refused(
            &folder,
            &format!("copy loop.gif {part} -o loop.gif"),
            "loop.gif",
            "frames",
        );
    }
    folder.succeeds("render grayscale loop.gif -o loop.gif");
    assert_eq!(
        glowline::assets::Animation::open(folder.path("loop.gif"))
            .unwrap()
            .unwrap()
            .count(),
        3
    );
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_video_is_replaced_only_if_nothing_is_lost() {
    let folder = Folder::new();
    folder.write("s.srt", "1\n00:00:00,000 --> 00:00:00,400\nHi\n");
    let make = |more: &str, name: &str| {
        let format = if more.contains("pix_fmt") {
            ""
        } else {
            "-pix_fmt yuv420p"
        };
        folder.ffmpeg(&format!(
            "-f lavfi -i testsrc=s=32x32:r=10:d=0.5 {more} {format} {name}"
        ))
    };
    for (more, name, loss) in [
        ("-i s.srt", "a.mkv", "subtitles"),
        ("-i s.srt -c:s mov_text", "a.mp4", "subtitles"),
        (
            "-attach s.srt -metadata:s:t mimetype=text/plain",
            "a.mkv",
            "attachments",
        ),
        ("-map 0 -map 0", "a.mkv", "further video"),
        ("-metadata location=+50+014/", "a.mp4", "tags"),
        ("-pix_fmt yuv444p", "a.mp4", "finer colour"),
        ("-c:v ffv1", "a.mkv", "lossless"),
        ("-qp 0", "a.mp4", "lossless"),
        ("-metadata:s:v language=deu", "a.mkv", "tags"),
        (
            "-vf setparams=color_trc=smpte2084 -color_trc smpte2084",
            "a.mp4",
            "HDR",
        ),
        ("-f lavfi -i sine=d=0.5 -c:a pcm_s16le", "a.avi", "sound"),
    ] {
        make(more, name);
        is_refused(&folder, &format!("grayscale {name} -o {name}"), name, loss);
    }
    make("", "whole.mp4");
    folder.ffmpeg("-ss 0.2 -i whole.mp4 -c copy cut.mp4");
    is_refused(
        &folder,
        "copy cut.mp4 -o cut.mp4",
        "cut.mp4",
        "hidden frames",
    );
    let xmp = b"\0\0\0\x1cuuid\xbe\x7a\xcf\xcb\x97\xa9\x42\xe8\x9c\x71\x99\x94\x91\xe3\xaf\xac<x/>";
    let whole = fs::read(folder.path("whole.mp4")).unwrap();
    folder.write("xmp.mp4", [&whole[..], xmp].concat());
    is_refused(&folder, "copy xmp.mp4 -o xmp.mp4", "xmp.mp4", "tags");
    for name in ["b.mp4", "b.mkv", "b.mov", "b.webm"] {
        make(
            "-f lavfi -i sine=d=0.5 -metadata title=Dawn -timecode 01:00:00:00",
            name,
        );
        is_refused(
            &folder,
            &format!("copy {name} --frames 0..2 -o {name}"),
            name,
            "frames",
        );
        folder.succeeds(&format!("render grayscale {name} -o {name}"));
        assert_eq!(folder.probe("format_tags=title", name), "Dawn");
    }
}
