//! `walk`: its light on a model whose shadow is known, and its keys and mouse.

use std::fs;

use crate::example;
use crate::fixtures::{to_linear, to_srgb};
use crate::kit::*;
use crate::screen::{Screen, eventually};

const SIZE: [u32; 2] = [480, 360];
const TO_SUN: Vec3 = vec3(-0.64, 0.48, -0.6);
const EYE: Vec3 = vec3(0.0, 1.7, 6.0);

/// A floor with a picture, a square 1 above it, and a lamp that faces the eye.
fn yard(settings: &[&str]) -> Shot {
    let folder = tempfile::tempdir().unwrap();
    let level = |half: f32, y: f32| {
        let corners = [(-half, half), (half, half), (half, -half), (-half, -half)];
        corners.map(|(x, z)| format!("v {x} {y} {z}\n")).concat() + "f -4 -3 -2 -1\n"
    };
    let lamp = "v -4 2 0\nv -2 2 0\nv -2 4 0\nv -4 4 0\nf -4 -3 -2 -1\n";
    let (floor, roof) = (level(10.0, 0.0), level(1.0, 1.0));
    let obj = format!("mtllib a.mtl\nusemtl floor\n{floor}usemtl roof\n{roof}usemtl lamp\n{lamp}");
    let mtl = "newmtl floor\nKd 0.5 0.5 0.5\nmap_Kd a.png\nnewmtl roof\nKd 0.1 0.2 0.1\n\
               newmtl lamp\nKd 0 0 0\nKe 3 2 0.5\n";
    let file = folder.path().join("a.obj");
    fs::write(&file, obj).unwrap();
    fs::write(folder.path().join("a.mtl"), mtl).unwrap();
    let picture = Picture::from_rgba8([1, 1], vec![204, 153, 102, 255]).unwrap();
    picture.save(folder.path().join("a.png")).unwrap();
    let fixed = [file.to_str().unwrap(), "--size=480x360", "--set=X=0"];
    Shot::from(&example::draw("walk", &[&fixed, settings].concat()))
}

/// What the screen has for an amount of light.
fn shown(light: Vec3) -> Vec3 {
    let color = to_srgb(1.0 - (-light).exp());
    // The formula of the colour table.
    color + color * (1.0 - color) * (color.element_sum() / 3.0 - 0.4) * vec3(0.4, 0.1, -0.4)
}

fn middle() -> Vec2 {
    vec2(SIZE[0] as f32, SIZE[1] as f32) / 2.0
}

/// In pixels, for 60° from bottom to top.
fn focal_length() -> f32 {
    middle().y * 3_f32.sqrt()
}

#[test]
fn each_material_is_lit_by_the_sun_unless_the_square_hides_it() {
    let shot = yard(&["--set=Z=6", "--set=Yaw=0", "--set=Pitch=0"]);
    let at =
        |point: Vec3| shot.at(middle() + (point - EYE).xy() * focal_length() / (EYE - point).z);
    let (sky, sun) = (vec3(0.3, 0.38, 0.55), vec3(4.5, 3.6, 2.5) * TO_SUN.y);
    let floor = 0.5 * to_linear(vec3(0.8, 0.6, 0.4));
    // The glow brings in up to 6% of the light nearby.
    assert_near(at(vec3(-1.5, 0.0, 2.2)), shown(floor * (sky + sun)), 0.01);
    assert_near(at(Vec3::Y - TO_SUN / TO_SUN.y), shown(floor * sky), 0.025);
    assert_near(at(Vec3::Y), shown(vec3(0.1, 0.2, 0.1) * (sky + sun)), 0.025);
    // Light beyond white reaches the last effect whole.
    assert_near(at(vec3(-3.0, 3.0, 0.0)), shown(vec3(3.0, 2.0, 0.5)), 0.01);

    // The lamp's upper edge crosses this pixel, so only some of its samples are on the lamp.
    let edge = at(vec3(-3.0, 4.0, 0.0)).x;
    assert!(at(vec3(-3.0, 4.03, 0.0)).x + 0.02 < edge && edge < at(vec3(-3.0, 3.97, 0.0)).x - 0.02);
}

#[test]
fn the_sky_box_has_no_seam_and_its_sun_is_where_the_light_comes_from() {
    // Over the shoulder, three faces meet.
    let (shot, pitch) = (
        yard(&["--set=Z=6", "--set=Yaw=225", "--set=Pitch=50"]),
        50_f32.to_radians(),
    );
    for (place, color) in shot.pixels().step_by(97) {
        let ray = (place - middle()).extend(focal_length()).normalize();
        let up = ray.y * pitch.cos() + ray.z * pitch.sin();
        // The clouds are lower. A tree stands on either side of the corner.
        let is_between_trees = (place.x - middle().x).abs() < 40.0;
        if up < if is_between_trees { 0.5 } else { 0.62 } {
            continue;
        }
        let sky = vec3(0.1, 0.3, 0.9).lerp(vec3(1.3, 1.15, 1.0), (-5.0 * up).exp());
        assert_near(color, shown(sky), 2.0 * STEP);
    }

    let yaw = format!("--set=Yaw={}", 0.64_f32.atan2(0.6).to_degrees());
    let shot = yard(&[
        "--set=Z=6",
        &yaw,
        &format!("--set=Pitch={}", TO_SUN.y.asin().to_degrees()),
    ]);
    let white = shot
        .pixels()
        .filter(|(_, color)| color.min_element() == 1.0);
    let white: Vec<Vec2> = white.map(|(place, _)| place).collect();
    assert_near(
        white.iter().sum::<Vec2>() / white.len() as f32,
        middle(),
        1.0,
    );
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn the_mouse_turns_the_keys_walk_and_the_window_shows_that_view() {
    let screen = Screen::start();
    let start = "--size=160x120 --set=X=0 --set=Z=5 --set=Yaw=0 --set=Pitch=0";
    let mut program = screen.spawn(example::command("walk").args(start.split(' ')));
    let window = screen.window("walk.X");
    // X, Z, Yaw and Pitch.
    let state = || {
        let title = screen.xdotool(&format!("getwindowname {window}"));
        let values = title.split(['=', ' ']).filter_map(|word| word.parse().ok());
        Vec4::from_slice(&values.collect::<Vec<f32>>())
    };
    let until = |what: &str, is_so: &dyn Fn(Vec4) -> bool| {
        eventually(what, || Some(state()).filter(|&now| is_so(now)))
    };
    // The mouse turns nothing until a click has captured it.
    screen.xdotool("mousemove 20 20 mousemove_relative 50 0 click 1");
    eventually("the cursor is captured", || {
        screen.xdotool("mousemove_relative 0 -1");
        (state().w > 0.0).then_some(())
    });
    // Events come in order, so once a turn shows, all that came before it has been seen.
    let turn = |pixels: i32, yaw: f32| {
        screen.xdotool(&format!("mousemove_relative -- {pixels} 0"));
        until("the view turns", &|now| (now.z - yaw).abs() < 0.01)
    };
    let mut before = turn(-250, 30.0);
    assert_eq!(before.xy(), vec2(0.0, 5.0));

    let (ahead, right) = (vec2(-0.5, -0.866), vec2(0.866, -0.5));
    for (key, way) in [("w", ahead), ("d", right), ("s", -ahead), ("a", -right)] {
        screen.xdotool(&format!("keydown {key}"));
        until("the walker moves", &|now| {
            now.xy().distance(before.xy()) > 0.5
        });
        screen.xdotool(&format!("keyup {key}"));
        turn(1, 29.88);
        let after = turn(-1, 30.0);
        assert_near((after - before).xy().normalize(), way, 0.01);
        before = after;
    }

    let names = ["X", "Z", "Yaw", "Pitch"]
        .into_iter()
        .zip(before.to_array());
    let settings: Vec<_> = names
        .map(|(name, value)| format!("{name}={value}"))
        .collect();
    let wanted = Shot::of("walk", [160, 120], &settings.join(" "));
    screen.shows("the view from there", |picture| {
        let shot = Shot::from(picture);
        let differs = |&(place, color): &(Vec2, Vec3)| {
            !shot.at(place + vec2(0.0, 480.0)).abs_diff_eq(color, 0.03)
        };
        wanted.pixels().filter(differs).count() < 200
    });

    screen.xdotool("key Escape key Escape");
    assert!(program.wait_for_exit().success());
}

#[test]
fn the_fog_goes_by_the_depth() {
    // The lamp is 40 m ahead between the trees, and the haze begins at 15.
    let shot = yard(&["--set=Yaw=0", "--set=Pitch=0", "--set=X=5", "--set=Z=40"]);
    let lamp = shot.at(middle() + vec2(-8.0, 3.0 - EYE.y) * focal_length() / 40.0);
    let light = vec3(1.3, 1.15, 1.0).lerp(vec3(3.0, 2.0, 0.5), (-25.0 / 250.0_f32).exp());
    assert_near(lamp, shown(light), 0.012);
    assert!(!lamp.abs_diff_eq(shown(vec3(3.0, 2.0, 0.5)), 0.02));
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn the_window_follows_its_scene_file() {
    let (screen, folder) = (Screen::start(), tempfile::tempdir().unwrap());
    let (stack, file) = (
        fs::read_to_string(path("glsl/walk/stack.toml")).unwrap(),
        folder.path().join("walk/stack.toml"),
    );
    fs::create_dir(folder.path().join("walk")).unwrap();
    fs::write(&file, &stack).unwrap();
    let mut command = example::command("walk");
    let _program = screen.spawn(
        command
            .arg("--size=160x120")
            .env("GLOWLINE_GLSL", folder.path()),
    );
    screen.window("walk.X");
    let color = |picture: &Picture| Shot::from(picture).at(vec2(100.0, 595.0));
    screen.shows("a blue sky", |picture| {
        color(picture).z > color(picture).x + 0.1
    });
    fs::write(&file, stack + "[[link]]\neffect = 'grayscale'").unwrap();
    screen.shows("a gray sky", |picture| {
        color(picture).z == color(picture).x && color(picture).x > 0.3
    });
}
