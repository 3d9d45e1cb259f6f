use glowline::Picture;

use crate::example;

/// Whether the top left `size` of the picture is red within the triangle and nowhere else.
pub fn has_triangle(picture: &Picture, [width, height]: [u32; 2]) -> bool {
    let mut pixels = (0..height).flat_map(|row| (0..width).map(move |column| (column, row)));
    pixels.all(|(column, row)| {
        let x = (column as f32 + 0.5) / width as f32 * 2.0 - 1.0;
        let y = 1.0 - (row as f32 + 0.5) / height as f32 * 2.0;
        let inside_by = (y + 0.8).min(0.8 - y - 2.0 * x.abs());
        let is_red = picture.pixel(column, row) == Some([1.0, 0.0, 0.0, 1.0]);
        inside_by.abs() < 0.002 || is_red == (inside_by > 0.0)
    })
}

#[test]
fn it_covers_the_pixels_within_its_corners() {
    let picture = example::draw("triangle", &["--size", "101X57", "--time=1,5"]);
    assert_eq!(picture.size(), [101, 57]);
    assert!(has_triangle(&picture, [101, 57]));
}

#[test]
fn wrong_usage_of_an_example_is_named() {
    let folder = tempfile::tempdir().unwrap();
    for (args, status, words) in [
        ("--out a.png --size 12", 2, "--size takes WxH"),
        ("--out a.png --time", 2, "--time needs a value"),
        ("--out a.png --set Tint=1", 2, "has no Tint"),
        ("--out a.png teapot.obj", 2, "no use for teapot.obj"),
        ("--frames", 2, "no option --frames"),
        ("--out a.png --size 0x5", 1, "0"),
        ("--out no/a.png", 1, "folder no does not exist"),
    ] {
        let run = example::command("triangle")
            .args(args.split(' '))
            .current_dir(&folder)
            .output()
            .unwrap();
        let said = String::from_utf8_lossy(&run.stderr);
        assert!(
            run.status.code() == Some(status) && said.contains(words),
            "{args}: {said}"
        );
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}
