//! `varyings`: what arrives in the fragment stage.

use std::sync::LazyLock;

use crate::kit::*;

const CORNERS: [Vec3; 3] = [
    vec3(-1.1, -0.9, 0.0),
    vec3(1.1, -0.9, 0.0),
    vec3(0.0, 1.0, 0.0),
];
const PAINTS: [Vec3; 3] = [
    vec3(1.0, 0.2, 0.2),
    vec3(0.2, 0.4, 1.0),
    vec3(0.3, 1.0, 0.3),
];
const TO_LIGHT: Vec3 = vec3(-0.6, 0.48, 0.64);

static PANES: LazyLock<Vec<Shot>> = LazyLock::new(|| {
    Shot::of("varyings", [720, 480], "Labels=off Distance=3.5 Shrink=0.5").grid(3, 2)
});

fn view() -> View {
    View::new([240, 240], 3.5, 0.0, 0.0)
}

#[test]
fn values_arrive_by_name_by_location_and_through_a_geometry_stage() {
    let to_weights = Mat3::from_cols(
        CORNERS[0] + Vec3::Z,
        CORNERS[1] + Vec3::Z,
        CORNERS[2] + Vec3::Z,
    )
    .inverse();
    let (mut in_corners, mut in_hole) = (0, 0);
    for (place, by_name) in PANES[0].pixels() {
        let weights = to_weights * (view().on_plane(place, Vec3::Z) + Vec3::Z);
        if weights.min_element() < 0.02 {
            continue;
        }
        let paint = PAINTS[0] * weights.x + PAINTS[1] * weights.y + PAINTS[2] * weights.z;
        assert_near(by_name, paint, STEP);
        assert_near(PANES[1].at(place), paint.zyx(), STEP);
        if weights.max_element() > 0.52 {
            assert_near(PANES[2].at(place), paint.zyx(), STEP);
            in_corners += 1;
        } else if weights.max_element() < 0.48 {
            assert_near(PANES[2].at(place), BACKGROUND, STEP);
            in_hole += 1;
        }
    }
    assert!(in_corners > 5000 && in_hole > 1000);
}

#[test]
fn a_varying_within_the_locations_of_a_matrix_is_refused() {
    let text = std::fs::read_to_string(path("glsl/varyings/by_location.vert")).unwrap();
    let shader = Source::from(text.replace("location = 3", "location = 1"))
        .expand()
        .unwrap();
    let checked = glowline::source::check_varyings(&[(Stage::Vertex, &shader)]);
    crate::support::fails(
        checked,
        ErrorKind::Varying,
        &["vertexFilter", "vertexPaint"],
    );
}

#[test]
fn each_instance_is_an_arm_of_round_points() {
    for arm in 0..8 {
        // The last bead of an arm is 0.09 of the pane across.
        let turn = arm as f32 / 8.0 * std::f32::consts::TAU;
        let outwards = Vec2::from_angle(turn + 1.6);
        let centre = view().project(outwards.extend(0.0));
        let tint = 0.65 + 0.35 * vec3(0.0, 2.1, 4.2).map(|phase| (turn - phase).cos());
        let shine = 1.2 - vec2(0.15, 0.2).length();
        assert_near(PANES[3].at(centre), tint * shine, 0.04);
        assert!(PANES[3].at(centre + 8.0 * outwards).max_element() > 0.3);
        assert_near(PANES[3].at(centre + 12.5 * outwards), BACKGROUND, STEP);
    }
}

#[test]
fn the_clip_plane_opens_the_sphere_and_shows_its_inside() {
    let view = view();
    let kept_by = |point: Vec3| 0.5 - point.dot(vec3(0.48, 0.6, 0.64));
    let (mut outside, mut inside) = (0, 0);
    for (place, color) in PANES[4].pixels() {
        let ray = view.ray(place);
        let Some(near) = view.on_sphere(place).filter(|near| near.dot(ray) < -0.4) else {
            continue;
        };
        let far = near - 2.0 * near.dot(ray) * ray;
        if kept_by(near) > 0.05 {
            assert_near(
                color,
                vec3(0.25, 0.8, 0.85) * (0.6 + 0.4 * near.dot(TO_LIGHT)),
                0.01,
            );
            outside += 1;
        } else if kept_by(near) < -0.05 && kept_by(far) > 0.05 {
            assert_near(
                color,
                vec3(1.0, 0.6, 0.25) * (0.6 - 0.4 * far.dot(TO_LIGHT)),
                0.01,
            );
            inside += 1;
        }
    }
    assert!(outside > 2000 && inside > 2000);
}

#[test]
fn written_depths_let_the_nearest_ball_win() {
    let paints = [
        vec3(1.0, 0.42, 0.42),
        vec3(1.0, 0.8, 0.3),
        vec3(0.4, 0.68, 1.0),
    ];
    let mut overlapping = 0;
    for (place, color) in PANES[5].pixels() {
        let point = view().on_plane(place, Vec3::Z).xy();
        let mut balls = [0, 1, 2].map(|ball| {
            let centre = 0.42 * Vec2::from_angle((90.0 - 120.0 * ball as f32).to_radians());
            ((point - centre) / 0.65, paints[ball])
        });
        balls.sort_by(|a, b| a.0.length().total_cmp(&b.0.length()));
        let [(offset, paint), (second, _), _] = balls;
        if offset.length() < 0.9 && second.length() - offset.length() > 0.05 {
            let normal = offset.extend((1.0 - offset.length_squared()).sqrt());
            let stripe = if place.y % 12.0 < 6.0 { 1.0 } else { 0.85 };
            assert_near(
                color,
                paint * stripe * (0.6 + 0.4 * normal.dot(TO_LIGHT)),
                0.01,
            );
            overlapping += i32::from(second.length() < 1.0);
        }
    }
    assert!(overlapping > 1000);
}
