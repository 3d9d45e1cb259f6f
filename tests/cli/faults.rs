use std::fs;
use std::process::{Command, Output, Stdio};

use crate::screen::{Running, eventually};
use crate::{Folder, PROGRAM, ends};

/// Runs glowline after the shell's `limits`, with a shader cache that cannot run into them.
fn limited(folder: &Folder, limits: &str, line: &str) -> Output {
    let mut shell = folder.other("sh", "-c");
    shell
        .arg(format!("{limits}; exec \"$0\" {line}"))
        .arg(PROGRAM);
    shell
        .env("MESA_SHADER_CACHE_DISABLE", "true")
        .env("__GL_SHADER_DISK_CACHE", "0")
        .output()
        .unwrap()
}

#[track_caller]
fn assert_only_old(folder: &Folder, name: &str) {
    assert_eq!(folder.names(), [name]);
    assert_eq!(fs::read(folder.path(name)).unwrap(), b"old");
}

/// A limit on the size of files stands in for a disk that fills: the write fails part of the way.
fn runs_out_of_room(name: &str, options: &str) {
    let folder = Folder::new();
    let line = format!("render copy --size 320x180 {options}");
    ends(
        limited(folder.write(name, "old"), "ulimit -f 4", &line),
        1,
        &["cannot write", name],
    );
    assert_only_old(&folder, name);
}

fn is_interrupted(name: &str, out: &str, signal: &str) {
    let folder = Folder::new();
    let mut command = folder.write(name, "old").command(&format!(
        "render spiral --size 64x64 --frames 0..1000000 -o {out}"
    ));
    let mut program = Running(command.stderr(Stdio::null()).spawn().unwrap());
    let is_written =
        |name: &String| fs::metadata(folder.path(name)).is_ok_and(|file| file.len() > 3);
    eventually("a draft grows", || {
        folder.names().iter().any(is_written).then_some(())
    });
    interrupt(&mut program, signal);
    assert_only_old(&folder, name);
}

#[test]
fn running_out_of_room_leaves_what_was_there() {
    runs_out_of_room("a.png", "-o a.png");
    runs_out_of_room("0.png", "--frames 0..3 -o %d.png");
    runs_out_of_room("a.gif", "--frames 0..3 -o a.gif");
}

#[test]
fn a_full_disk_is_called_that() {
    let folder = Folder::new();
    std::os::unix::fs::symlink("/dev/full", folder.path("full.png")).unwrap();
    folder.fails(
        "render pulse --size 4x4 -o full.png",
        1,
        &["full.png", "the disk is full"],
    );
}

#[test]
fn ctrl_c_leaves_what_was_there() {
    is_interrupted("0.png", "%d.png", "INT");
    is_interrupted("a.gif", "a.gif", "TERM");
}

#[test]
#[ignore = "needs ffmpeg"]
fn a_video_too_is_whole_or_not_at_all() {
    runs_out_of_room("a.mp4", "--frames 0..3 -o a.mp4");
    runs_out_of_room("a.mkv", "--frames 0..3 -o a.mkv");
    is_interrupted("a.mp4", "a.mp4", "INT");
}

#[test]
#[ignore = "needs a driver that starts in little memory"]
fn what_is_too_large_is_refused_within_two_gigabytes_on_mesa() {
    let folder = Folder::new();
    folder.write("huge.ppm", "P6 30000 30000 255 ");
    fs::File::create(folder.path("huge.obj"))
        .unwrap()
        .set_len(1 << 32)
        .unwrap();
    for (line, words) in [
        ("huge.ppm", "512 MiB"),
        ("huge.obj", "256 MiB"),
        ("/dev/zero", "not a picture"),
    ] {
        ends(
            limited(
                &folder,
                "ulimit -d 2000000",
                &format!("render copy {line} -o a.png"),
            ),
            1,
            &[words],
        );
    }
    ends(
        limited(
            &folder,
            "ulimit -d 2000000",
            "render pulse --size 16384x8192 -o a.exr",
        ),
        1,
        &["512 MiB"],
    );
}

#[test]
#[ignore = "slow: fills gigabytes of memory"]
fn running_out_of_memory_is_an_error_and_no_crash() {
    let folder = Folder::new();
    for size in ["10000x10000", "16384x8192"] {
        let line = format!("render pulse --size {size} -o a.bmp");
        ends(limited(&folder, "ulimit -d 1500000", &line), 1, &["memory"]);
        assert_eq!(folder.names(), [""; 0]);
    }
}

#[test]
fn ctrl_c_is_clean_while_the_driver_is_at_work() {
    let folder = Folder::new();
    for delay in (0..400).step_by(50) {
        let mut command =
            folder.command("render blur --then edges --size 64x64 --frames 0..1000000 -o a.gif");
        command
            .env("MESA_SHADER_CACHE_DISABLE", "true")
            .stderr(Stdio::null());
        let mut program = Running(command.spawn().unwrap());
        eventually("signals are caught", || {
            let status = fs::read_to_string(format!("/proc/{}/status", program.0.id())).unwrap();
            let caught = status
                .lines()
                .find_map(|line| line.strip_prefix("SigCgt:"))?;
            (u64::from_str_radix(caught.trim(), 16).unwrap() & 2 != 0).then_some(())
        });
        std::thread::sleep(std::time::Duration::from_millis(delay));
        interrupt(&mut program, "INT");
        assert_eq!(folder.names(), [""; 0]);
    }
}

fn interrupt(program: &mut Running, signal: &str) {
    let kill = Command::new("sh")
        .arg("-c")
        .arg(format!("kill -{signal} {}", program.0.id()))
        .status();
    assert!(kill.unwrap().success());
    assert_eq!(program.wait_for_exit().code(), Some(130));
}
