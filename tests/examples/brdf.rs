//! The reflectance functions: their formulas, reciprocity and energy.

use std::f32::consts::{FRAC_PI_2, PI, TAU};

use crate::fixtures::{DIRECTION, direction, scattered};
use crate::kit::*;

const MODELS: [&str; 3] = ["phongBrdf", "blinnPhongBrdf", "cookTorranceBrdf"];
const GOLD: Vec3 = vec3(1.0, 0.71, 0.29);

/// The specular lobe of one of [`MODELS`]. `p` is its shininess or its roughness.
pub fn lobe(model: usize, [n, l, v]: [Vec3; 3], r0: Vec3, p: f32) -> Vec3 {
    let h = (l + v).normalize();
    let fresnel = r0 + (1.0 - r0) * (1.0 - l.dot(h)).powi(5);
    let tan2 = |a: Vec3| n.cross(a).length_squared() / n.dot(a).powi(2);
    fresnel
        * match model {
            0 => (p + 2.0) / TAU * v.dot(2.0 * n.dot(l) * n - l).max(0.0).powf(p),
            1 => (p + 2.0) * (p + 4.0) / (8.0 * PI * ((-p / 2.0).exp2() + p)) * n.dot(h).powf(p),
            // GGX and Smith's term in their other form, with tangents.
            _ => {
                let a2 = p.powi(4);
                let d = a2 / (PI * n.dot(h).powi(4) * (a2 + tan2(h)).powi(2));
                let g = |a| 2.0 / (1.0 + (1.0 + a2 * tan2(a)).sqrt());
                d * g(l) * g(v) / (4.0 * n.dot(l) * n.dot(v))
            }
        }
}

fn run(gl: &Context, expression: &str, inputs: &[Vec4]) -> Vec<Vec4> {
    let header =
        format!("#include <glowline/brdf.glsl>\n{DIRECTION}\nconst vec3 n = vec3(0, 0, 1);");
    evaluate(gl, &header, expression, inputs)
}

#[test]
fn each_model_follows_its_formula_and_is_reciprocal() {
    let gl = gl();
    for (model, name) in MODELS.into_iter().enumerate() {
        let (least, span) = if model == 2 {
            (0.15, 0.85)
        } else {
            (1.0, 60.0)
        };
        let spread = |x: Vec4| x * vec4(1.5, 1.5, TAU, span) + Vec4::W * least;
        let inputs: Vec<Vec4> = scattered(500).into_iter().map(spread).collect();
        let (l, v) = ("direction(x.x, 0.0)", "direction(x.y, x.z)");
        let call = |l, v| {
            run(
                &gl,
                &format!("{name}(n, {l}, {v}, vec3(1, 0.71, 0.29), x.w), 0"),
                &inputs,
            )
        };
        for ((x, there), back) in inputs.iter().zip(call(l, v)).zip(call(v, l)) {
            let wanted = lobe(
                model,
                [Vec3::Z, direction(x.x, 0.0), direction(x.y, x.z)],
                GOLD,
                x.w,
            );
            assert_near(there.xyz(), wanted, 1e-5 + 2e-3 * wanted.x);
            assert_near(there, back, 1e-6 + 1e-4 * wanted.x);
        }
    }
}

/// The share of the light from `tilt` that a white lobe sends back out, in all directions together.
fn albedo(gl: &Context, name: &str, cases: &[(f32, f32)]) -> Vec<f32> {
    const RINGS: usize = 160;
    const SPOKES: usize = 24;
    // The sum runs over half vectors, on rings that crowd round the normal where lobes are narrow.
    let ring = |i: f32| FRAC_PI_2 * (i / RINGS as f32).powi(3);
    let (mut inputs, mut weights) = (Vec::new(), Vec::new());
    for &(tilt, p) in cases {
        for cell in 0..RINGS * SPOKES {
            let (i, j) = ((cell / SPOKES) as f32, (cell % SPOKES) as f32);
            let (from_normal, turn) = (ring(i + 0.5), PI * (j + 0.5) / SPOKES as f32);
            let (l, h) = (direction(tilt, 0.0), direction(from_normal, turn));
            let v = 2.0 * l.dot(h) * h - l;
            let solid_angle = from_normal.sin() * (ring(i + 1.0) - ring(i)) * TAU / SPOKES as f32;
            inputs.push(vec4(tilt, from_normal, turn, p));
            weights.push(v.z.max(0.0) * 4.0 * l.dot(h).max(0.0) * solid_angle);
        }
    }
    let l = "direction(x.x, 0.0)";
    let values = run(
        gl,
        &format!("{name}(n, {l}, reflect(-{l}, direction(x.y, x.z)), vec3(1), x.w), 0"),
        &inputs,
    );
    let terms: Vec<f32> = values
        .iter()
        .zip(weights)
        .map(|(value, weight)| value.x * weight)
        .collect();
    terms
        .chunks(RINGS * SPOKES)
        .map(|case| case.iter().sum())
        .collect()
}

#[test]
fn no_lobe_returns_more_than_it_gets() {
    let gl = gl();
    let shininess = [0.0, 1.0, 8.0, 100.0, 5000.0];
    for (name, parameters) in
        MODELS
            .into_iter()
            .zip([shininess, shininess, [0.0, 0.1, 0.3, 0.6, 1.0]])
    {
        let cases: Vec<_> = parameters
            .iter()
            .flat_map(|&p| [0.0, 0.6, 1.2, 1.5].map(|tilt| (tilt, p)))
            .collect();
        for ((tilt, p), share) in cases.iter().zip(albedo(&gl, name, &cases)) {
            // The sum itself is good to about half a percent.
            assert!(
                share > 0.0 && share < 1.005,
                "{name} {p} at {tilt} returns {share}"
            );
            // Head on, the two normalisations are exact, and smooth GGX loses nothing either.
            if *tilt == 0.0 && (name != MODELS[2] || *p <= 0.1) {
                assert!(share > 0.995, "{name} {p} returns only {share}");
            }
        }
    }
}

#[test]
fn a_matt_surface_returns_its_colour() {
    // The cosine sums to pi over a hemisphere.
    let got = run(&gl(), "diffuseBrdf(x.xyz), 0", &[GOLD.extend(0.0)]);
    assert_near(got[0].xyz() * PI, GOLD, 1e-6);
}
