use std::{fs, io};

use glowline::ErrorKind;
use glowline::assets::OutputFile;

use crate::support::fails;

#[test]
fn a_write_that_fails_half_way_leaves_the_old_file_and_no_draft() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.txt");
    fs::write(&path, "old").unwrap();
    let file = OutputFile::create(&path).unwrap();
    let written = file.write(|out| {
        out.write_all(&[0; 100_000])?;
        Err(io::ErrorKind::StorageFull.into())
    });
    fails(written, ErrorKind::Io, &["out.txt", "disk is full"]);
    drop(file);
    assert_eq!(fs::read(&path).unwrap(), b"old");
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn a_place_that_cannot_hold_a_file_is_refused_at_once() {
    let folder = tempfile::tempdir().unwrap();
    let create = |name| OutputFile::create(folder.path().join(name));
    fails(
        create("gone/a.png"),
        ErrorKind::Io,
        &["gone does not exist"],
    );
    fails(create("new/"), ErrorKind::Io, &["not a file's name"]);
    fails(
        OutputFile::create(""),
        ErrorKind::Io,
        &["not a file's name"],
    );
    fails(OutputFile::create(&folder), ErrorKind::Io, &["is a folder"]);
}

#[cfg(unix)]
#[test]
fn links_permissions_and_pipes_are_kept() {
    use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let [real, link, plain, pipe] =
        ["real", "link", "plain", "pipe"].map(|name| folder.path().join(name));
    let write = |path, text: &str| {
        let file = OutputFile::create(path).unwrap();
        file.write(|out| out.write_all(text.as_bytes())).unwrap();
        file.commit().unwrap();
    };
    let mode = |path| fs::metadata(path).unwrap().permissions().mode() & 0o777;

    symlink("real", &link).unwrap();
    write(&link, "first");
    fs::write(&plain, "").unwrap();
    assert_eq!(mode(&real), mode(&plain));
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    write(&link, "second");
    assert!(link.is_symlink());
    assert_eq!(
        (fs::read(&real).unwrap(), mode(&real)),
        (b"second".to_vec(), 0o640)
    );

    assert!(
        std::process::Command::new("mkfifo")
            .arg(&pipe)
            .status()
            .unwrap()
            .success()
    );
    std::thread::scope(|scope| {
        let reader = scope.spawn(|| fs::read(&pipe).unwrap());
        write(&pipe, "third");
        assert_eq!(reader.join().unwrap(), b"third");
    });
    assert!(fs::metadata(&pipe).unwrap().file_type().is_fifo());
}

#[test]
#[cfg(unix)]
fn only_its_owner_can_read_the_draft_of_a_file_that_is_there() {
    use std::os::unix::fs::PermissionsExt;

    let folder = tempfile::tempdir().unwrap();
    let mode = |path: &std::path::Path| path.metadata().unwrap().permissions().mode() & 0o777;
    let path = folder.path().join("a.png");
    for old in [0o600, 0o640, 0o664] {
        std::fs::write(&path, "old").unwrap();
        std::fs::set_permissions(&path, PermissionsExt::from_mode(old)).unwrap();
        let file = OutputFile::create(&path).unwrap();
        assert_eq!(mode(file.draft_path()), 0o600);
        file.commit().unwrap();
        assert_eq!(mode(&path), old);
    }
    // The draft for a device lies among everyone's temporary files.
    assert_eq!(
        mode(OutputFile::create("/dev/null").unwrap().draft_path()),
        0o600
    );
}
