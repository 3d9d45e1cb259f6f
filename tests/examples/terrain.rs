//! `terrain`: what each stage puts out, and the noise that shapes it.

use crate::kit::*;

const HEIGHT: &str = "#include \"terrain/height.glsl\"";
/// Two triangles in each of 4 by 4 cells.
const PATCHES: usize = 32;

/// The corners of the triangles that leave the last of these stages.
fn triangles(gl: &Context, extensions: &[&str], settings: &[(&str, f32)]) -> Vec<[Vec4; 3]> {
    let files: Vec<_> = extensions
        .iter()
        .map(|end| format!("terrain/terrain.{end}"))
        .collect();
    let files: Vec<_> = files.iter().map(String::as_str).collect();
    let program = stages(gl, &files).capture(&["ground"]).link().unwrap();
    program.set("Relief", 1.0_f32).unwrap();
    for &(name, value) in settings {
        program.set(name, value).unwrap();
    }
    let mut mesh = Model::grid(4).to_mesh(gl).unwrap();
    if extensions.contains(&"tese") {
        mesh = mesh.with_primitive(Primitive::Patches(3));
    }
    let query = Query::new(gl, QueryKind::PrimitivesCaptured).unwrap();
    let corners = query
        .measure(|| Ok(capture::<Vec4>(gl, &program, &mesh, 20_000)))
        .unwrap();
    corners.as_chunks().0[..query.result().unwrap() as usize].to_vec()
}

/// The area of their shadows on the ground. It is negative for one that faces down.
fn area(triangles: &[[Vec4; 3]]) -> f32 {
    triangles
        .iter()
        .map(|&[a, b, c]| (b - a).xyz().cross((c - a).xyz()).y / 2.0)
        .sum()
}

#[test]
fn level_n_cuts_a_patch_into_three_halves_of_n_squared_triangles() {
    let gl = gl();
    assert_eq!(triangles(&gl, &["vert"], &[]).len(), PATCHES);
    for level in [1, 2, 3, 4, 7, 8] {
        let cut = triangles(&gl, &["vert", "tesc", "tese"], &[("Level", level as f32)]);
        assert_eq!(
            cut.len(),
            PATCHES * (3 * level * level / 2),
            "level {level}"
        );
        assert_near([area(&cut).abs()], [4.0], 1e-3);
    }
}

#[test]
fn new_vertices_lie_on_the_ground_and_not_on_the_flat_patch() {
    let gl = gl();
    let corners = triangles(&gl, &["vert", "tesc", "tese"], &[("Level", 5.0)]).concat();
    let heights = evaluate(&gl, HEIGHT, "heightAt(x.xz)", &corners);
    for (corner, height) in corners.iter().zip(&heights) {
        assert_near([corner.y, corner.w], [height.x.max(0.0), height.x], 1e-4);
    }
    assert!(
        heights.iter().any(|height| height.x > 0.1) && heights.iter().any(|height| height.x < -0.1)
    );
}

#[test]
fn the_geometry_stage_drops_just_the_triangles_below_the_cut() {
    let gl = gl();
    let all = triangles(&gl, &["vert", "tesc", "tese"], &[("Level", 4.0)]);
    for cut in [-0.2, 0.0, 0.1] {
        let kept = triangles(
            &gl,
            &["vert", "tesc", "tese", "geom"],
            &[("Level", 4.0), ("Cut", cut)],
        );
        let reaches = |triangle: &&[Vec4; 3]| triangle.iter().any(|corner| corner.w >= cut);
        let wanted: Vec<_> = all.iter().filter(reaches).copied().collect();
        assert!(!wanted.is_empty() && wanted.len() < all.len());
        assert_eq!(kept.len(), wanted.len());
        assert_near([area(&kept)], [area(&wanted)], 1e-4);
    }
}

#[test]
fn the_keys_choose_the_stages() {
    let shot = |settings: &str| Shot::of("terrain", [160, 90], settings);
    let covered = |shot: &Shot| {
        shot.pixels()
            .filter(|(_, color)| !color.abs_diff_eq(BACKGROUND, STEP))
            .count()
    };
    let coarse = shot("Tessellation=off Geometry=off");
    assert!(covered(&shot("Tessellation=off")) < covered(&coarse));
    assert!(covered(&shot("Tessellation=off Geometry=off Wireframe=on")) < covered(&coarse));
    assert!(shot("Geometry=off Level=1").difference(&coarse) < 0.05);
    assert!(shot("Geometry=off Level=4").difference(&coarse) > 0.2);
}

#[test]
fn noise_is_bounded_smooth_and_zero_on_the_lattice() {
    let gl = gl();
    let place = |i: i32| {
        vec4(
            (i % 200 - 100) as f32 / 8.0,
            (i / 200 - 100) as f32 / 8.0,
            0.0,
            0.0,
        )
    };
    let places: Vec<_> = (0..40_000).map(place).collect();
    let expression = "noise(x.xy), noise(x.xy - 0.001), fbm(x.xy, 6), random3(ivec2(8.0 * x.xy)).y";
    let values = evaluate(&gl, "#include <glowline/noise.glsl>", expression, &places);
    let mut tenths = [0.0; 10];
    for (place, value) in places.iter().zip(&values) {
        assert!(
            value.x.abs() <= 1.0 && value.z.abs() <= 1.0,
            "{place}: {value}"
        );
        assert!((value.x - value.y).abs() < 0.005, "{place}: {value}");
        assert!(
            place.fract() != Vec4::ZERO || value.x == 0.0,
            "{place}: {value}"
        );
        tenths[(value.w * 10.0) as usize] += 1.0;
    }
    assert!(values.iter().any(|value| value.x > 0.7) && values.iter().any(|value| value.x < -0.7));
    // Four standard deviations of a fair count.
    assert_near(tenths, [4000.0; 10], 240.0);
}
