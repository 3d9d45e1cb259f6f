//! `displacement`: where the vertices go, and how the result is lit.

use crate::fixtures::{plain, render, scattered};
use crate::kit::*;

#[test]
fn each_vertex_moves_along_its_normal_by_the_height() -> Result<()> {
    let gl = gl();
    let texels = scattered(7 * 5);
    let program = stages(&gl, &["displacement/displace.vert"])
        .capture(&["gl_Position"])
        .link()?;
    program.set_texture(
        "HeightMap",
        &Texture2D::with_data(&gl, [7, 5], Format::Rgba32F, &texels)?,
    )?;
    program.set("ViewProjection", Mat4::IDENTITY)?;
    program.set("scaleFactor", 0.4_f32)?;

    for model in [Model::grid(8), Model::sphere(16)] {
        for (luminance, bilinear) in [(false, false), (false, true), (true, false), (true, true)] {
            program.set("Luminance", luminance)?;
            program.set("Bilinear", bilinear)?;
            let weights = if luminance {
                vec3(0.30, 0.59, 0.11)
            } else {
                Vec3::X
            };
            let moved = capture::<Vec4>(&gl, &program, &model.to_mesh(&gl)?, model.indices().len());
            for (&index, got) in model.indices().iter().zip(moved) {
                let vertex = model.vertices()[index as usize];
                // In texels from the first one's centre. Each texel adds a box or a tent.
                let place = (Vec2::from(vertex.uv) * vec2(7.0, 5.0) - 0.5)
                    .clamp(Vec2::ZERO, vec2(6.0, 4.0));
                let shares = texels.iter().enumerate().map(|(i, texel)| {
                    let centre = vec2((i % 7) as f32, (i / 7) as f32);
                    let share = match bilinear {
                        true => (1.0 - (place - centre).abs())
                            .max(Vec2::ZERO)
                            .element_product(),
                        false => f32::from(place.round() == centre),
                    };
                    share * texel.xyz().dot(weights)
                });
                let wanted = Vec3::from(vertex.position)
                    + Vec3::from(vertex.normal) * 0.4 * shares.sum::<f32>();
                assert_near(got.xyz(), wanted, 1e-5);
            }
        }
    }
    Ok(())
}

#[test]
fn the_bump_variant_is_lit_by_the_slope_that_the_vertices_take() -> Result<()> {
    let gl = gl();
    let ramp = Picture::from_fn([16, 16], |u, v| [0.6 * u + 0.3 * v; 4])?;
    let (paint, to_light) = (vec3(0.2, 0.5, 0.7), vec3(-0.6, 0.64, 0.48));
    let program = stages(
        &gl,
        &["displacement/displace.vert", "displacement/displace.frag"],
    )
    .link()?;
    program.set_texture("HeightMap", &ramp.to_texture(&gl)?)?;
    program.set_texture("NormalMap", &ramp.normal_map(0.5)?.to_texture(&gl)?)?;
    program.set_texture("ColorMap", &plain(&gl, paint))?;
    program.set("ViewProjection", Mat4::from_rotation_x(90_f32.to_radians()))?;
    program.set("ToLight", to_light)?;
    let grid = Model::grid(4).to_mesh(&gl)?;
    let middle = || render(&gl, &program, &grid, [1, 1])[0].1.xyz();

    assert_near(middle(), paint, 1e-5);
    program.set("Bump", true)?;
    for scale in [0.0, 0.4, 1.0] {
        program.set("scaleFactor", scale)?;
        // u grows with x and v with -z, each by a half for one unit.
        let n = vec3(-0.3 * scale, 1.0, 0.15 * scale).normalize();
        let light = vec3(0.3, 0.3, 0.42) + vec3(0.95, 0.85, 0.62) * n.dot(to_light);
        assert_near(middle(), paint * light, 1e-3);
    }
    Ok(())
}
