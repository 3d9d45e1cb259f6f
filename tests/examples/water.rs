//! `water`: what its surface mixes, where it looks that up, and the listing's slips.

use crate::fixtures::{plain, render, to_srgb, view_projection};
use crate::kit::*;
use crate::models::shot_with;

const SIZE: [u32; 2] = [48, 32];

/// The example's surface, flat, calm and with no sun in view, over black passes at depth 0.
struct Pond {
    gl: crate::support::Gl,
    program: Program,
    view: View,
}

impl Pond {
    fn new(pitch: f32) -> Result<Pond> {
        let (gl, view) = (gl(), View::new(SIZE, 3.0, 200.0, pitch));
        let program = stages(&gl, &["props/prop.vert", "water/surface.frag"]).link()?;
        program.set("Model", Mat4::from_scale(Vec3::splat(20.0)))?;
        program.set("ViewProjection", view_projection(SIZE, view.eye))?;
        program.set("Eye", view.eye)?;
        let pond = Pond { gl, program, view };
        for name in ["Reflection", "Refraction", "Depths"] {
            pond.fill(name, Vec3::ZERO)?;
        }
        pond.fill("NormalMap", vec3(0.5, 0.5, 1.0))?;
        pond.fill("DuDvMap", Vec3::splat(0.5))?;
        Ok(pond)
    }

    fn fill(&self, name: &str, color: Vec3) -> Result<()> {
        self.program.set_texture(name, &plain(&self.gl, color))
    }

    /// The place and colour of each pixel of water.
    fn draw(&self) -> Result<Vec<(Vec2, Vec3)>> {
        let pixels = render(
            &self.gl,
            &self.program,
            &Model::grid(8).to_mesh(&self.gl)?,
            SIZE,
        );
        let water = pixels.into_iter().filter(|(_, color)| color.w == 1.0);
        let water: Vec<_> = water.map(|(place, color)| (place, color.xyz())).collect();
        assert!(water.len() > 500);
        Ok(water)
    }
}

#[test]
fn the_mix_follows_schlick_and_the_depth() -> Result<()> {
    let (above, below, deep) = (
        vec3(0.9, 0.5, 0.1),
        vec3(0.1, 0.7, 0.3),
        vec3(0.0, 0.1, 0.6),
    );
    for pitch in [10.0, 50.0] {
        let pond = Pond::new(pitch)?;
        pond.fill("Reflection", to_srgb(above))?;
        pond.fill("Refraction", to_srgb(below))?;
        pond.fill("Depths", Vec3::splat(0.8))?;
        pond.program.set("WaterColor", deep)?;
        for (place, color) in pond.draw()? {
            let f = 0.02 + 0.98 * (1.0 + pond.view.ray(place).y).powi(5);
            let z = 0.8_f32.powi(4);
            assert_near(
                color,
                to_srgb(f * above + (1.0 - f) * ((1.0 - z) * below + z * deep)),
                STEP,
            );
        }
    }
    Ok(())
}

#[test]
fn it_reflects_most_at_a_grazing_angle_and_not_straight_down_as_printed() -> Result<()> {
    let mut shares = Vec::new();
    for pitch in [89.0, 40.0, 20.0, 6.0] {
        let pond = Pond::new(pitch)?;
        pond.fill("Reflection", Vec3::ONE)?;
        let middle = pond
            .draw()?
            .into_iter()
            .find(|(place, _)| *place == vec2(24.5, 15.5));
        shares.push(middle.unwrap().1.x);
    }
    assert_near([shares[0]], [to_srgb(Vec3::splat(0.02)).x], STEP);
    assert!(
        shares.is_sorted() && shares[3] > to_srgb(Vec3::splat(0.5)).x,
        "{shares:?}"
    );
    Ok(())
}

/// Checks that both passes are read at each pixel's own place plus `shift`, clamped.
fn check_lookup(stored_dudv: Vec2, distortion: Option<f32>, shift: Vec2) -> Result<()> {
    let pond = Pond::new(35.0)?;
    // Both passes hold their own coordinates, so any mix of the two does.
    let places = Picture::from_fn([512, 512], |u, v| [u, v, 0.0, 1.0])?.to_texture(&pond.gl)?;
    pond.program.set_texture("Reflection", &places)?;
    pond.program.set_texture("Refraction", &places)?;
    pond.fill("DuDvMap", stored_dudv.extend(0.5))?;
    if let Some(distortion) = distortion {
        pond.program.set("Distortion", distortion)?;
    }
    for (place, color) in pond.draw()? {
        let wanted = (place / vec2(48.0, 32.0) + shift).map(|x| x.clamp(0.001, 0.999));
        assert_near(color.xy(), wanted, 5e-4);
    }
    Ok(())
}

#[test]
fn the_screen_position_is_divided_by_w_and_mid_grey_is_no_offset() -> Result<()> {
    check_lookup(Vec2::splat(0.5), None, Vec2::ZERO)
}

#[test]
fn offsets_go_both_ways_though_the_listing_leaves_them_positive() -> Result<()> {
    check_lookup(vec2(0.0, 1.0), None, vec2(-0.005, 0.005))
}

#[test]
fn the_lookup_is_clamped_where_the_listing_says_clam() -> Result<()> {
    check_lookup(vec2(1.0, 0.0), Some(0.3), vec2(0.3, -0.3))
}

#[test]
fn a_point_is_mirrored_as_far_below_the_surface_as_it_is_above() {
    // Two slivers fix the model's bounds. A small square hangs on the left or the right of them.
    let model = |x: f32| {
        let slivers = "v 0 -1 0\nv 0 1 0\nv 0.0001 0 0\nv -1 0 0\nv 1 0 0\nf 1 2 3\nf 3 4 5\n";
        let corners = [(-0.2, -0.4), (0.2, -0.4), (0.2, 0.0), (-0.2, 0.0)];
        let square = corners
            .map(|(dx, y)| format!("v {} {y} 0\n", x + dx))
            .concat();
        format!("{slivers}{square}f 6 7 8 9\n")
    };
    let size = [320, 180];
    let settings = "Yaw=0 Pitch=8 Distance=6 Distortion=0";
    let [left, right] = [-0.6, 0.6].map(|x| shot_with("water", size, settings, &model(x)));

    // The model is scaled by 1.2, and its foot is at -0.3.
    let view = View::new(size, 6.0, 0.0, 8.0);
    let mirrored = |x: f32, y: f32| view.project(vec3(1.2 * x, -(1.2 * y + 0.9), 0.0));
    let waterline = view.project(Vec3::ZERO).y;
    let changed = right.pixels().filter(|&(place, color)| {
        place.x > 160.0 && place.y < waterline && !color.abs_diff_eq(left.at(place), 3.0 * STEP)
    });
    let (low, high) = changed.fold((Vec2::MAX, Vec2::MIN), |(low, high), (place, _)| {
        (low.min(place), high.max(place))
    });
    assert_near(low, mirrored(0.4, 0.0), 1.5);
    assert_near(high, mirrored(0.8, -0.4), 1.5);
}
