//! Vertex and fragment pairs on a mesh.

use glowline::effect::{Loader, Moment};
use glowline::{Context, Effect, Model, Source, Stage};

use crate::kit::*;
use crate::support;

/// The documented camera and light.
const EYE: f32 = 3.2;
const LIGHT: [f32; 3] = [3.0, 4.0, 6.0];

/// The cube, fitted into the unit sphere, has its front face here.
fn front() -> f32 {
    1.0 / 3.0_f32.sqrt()
}

#[track_caller]
fn pair(gl: &Context, vertex: &str, fragment: &str) -> Effect {
    Loader::new()
        .mesh(Model::cube())
        .stage(Stage::Vertex, vertex)
        .source(gl, fragment)
        .unwrap()
}

fn centre(gl: &Context, effect: &mut Effect, moment: impl Into<Moment>) -> [f32; 4] {
    draw_at(gl, effect, moment, [9, 9]).unwrap()[40]
}

/// What a vertex stage's `value` is in the middle of the cube's front face.
#[track_caller]
fn in_the_vertex_stage(gl: &Context, value: &str) -> [f32; 4] {
    let vertex =
        format!("varying vec4 v; void main() {{ v = {value}; gl_Position = ftransform(); }}");
    centre(
        gl,
        &mut pair(
            gl,
            &vertex,
            "varying vec4 v; void main() { gl_FragColor = v; }",
        ),
        0.0,
    )
}

#[test]
fn attributes_and_matrices_place_the_mesh() {
    let gl = support::gl();
    let depth = front() - EYE;
    for (value, expected) in [
        ("gl_Vertex", [0.0, 0.0, front(), 1.0]),
        (
            "vec4(gl_NormalMatrix * gl_Normal, gl_Color.r)",
            [0.0, 0.0, 1.0, 1.0],
        ),
        (
            "gl_TextureMatrix[1] * gl_MultiTexCoord1",
            [0.5, 0.5, 0.0, 1.0],
        ),
        ("gl_ModelViewMatrix * gl_Vertex", [0.0, 0.0, depth, 1.0]),
        (
            "gl_Vertex * gl_ModelViewMatrixTranspose",
            [0.0, 0.0, depth, 1.0],
        ),
        ("gl_ModelViewMatrixInverse[3]", [0.0, 0.0, EYE, 1.0]),
        (
            "gl_ProjectionMatrixInverse * ftransform()",
            [0.0, 0.0, depth, 1.0],
        ),
        (
            "ftransform() * gl_ModelViewProjectionMatrixInverseTranspose",
            [0.0, 0.0, front(), 1.0],
        ),
    ] {
        near(in_the_vertex_stage(&gl, value), expected);
    }
}

#[test]
fn the_light_and_the_material_give_lamberts_law() {
    let gl = support::gl();
    let vertex = "#version 110
        varying vec3 at, normal;
        void main() {
            at = vec3(gl_ModelViewMatrix * gl_Vertex);
            normal = gl_NormalMatrix * gl_Normal;
            gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex;
        }";
    let fragment = "#version 120
        varying vec3 at, normal;
        void main() {
            vec4 sum = gl_FrontLightModelProduct.sceneColor;
            for (int i = 0; i < gl_MaxLights; i++) {
                gl_LightSourceParameters light = gl_LightSource[i];
                float facing = max(dot(normal, normalize(light.position.xyz - at)), 0.0);
                sum += facing * light.diffuse * gl_FrontMaterial.diffuse;
            }
            gl_FragData[0] = vec4(sum.rgb, 1.0);
        }";
    let mut effect = pair(&gl, vertex, fragment);
    effect.set("MaterialDiffuse", [1.0, 0.5, 0.0, 1.0]).unwrap();
    effect.set("LightDiffuse", [0.5, 1.0, 1.0, 1.0]).unwrap();
    let [x, y, z] = LIGHT;
    let lit = 0.5 * (z - front()) / x.hypot(y).hypot(z - front());
    near(
        centre(&gl, &mut effect, 0.0),
        [0.04 + lit, 0.04 + lit, 0.04, 1.0],
    );

    // From the right, the face that looks along x is in the middle.
    let lit = 0.5 * (x - front()) / (x - front()).hypot(y).hypot(z);
    let turned = Moment::at(0.0).orbit(std::f64::consts::FRAC_PI_2, 0.0, 1.0);
    near(
        centre(&gl, &mut effect, turned),
        [0.04 + lit, 0.04 + lit, 0.04, 1.0],
    );
}

#[test]
fn the_rest_of_the_state_has_its_initial_values() {
    let gl = support::gl();
    for (value, expected) in [
        ("gl_FrontLightProduct[0].diffuse", [0.8, 0.8, 0.8, 1.0]),
        ("gl_BackLightProduct[3].specular", [0.0, 0.0, 0.0, 1.0]),
        (
            "vec4(gl_LightSource[0].spotDirection, gl_LightSource[0].spotCutoff)",
            [0.0, 0.0, -1.0, 180.0],
        ),
        (
            "vec4(gl_Fog.scale * (gl_Fog.end - gl_Fog.start), gl_Point.size, gl_NormalScale, gl_FogCoord)",
            [1.0, 1.0, 1.0, 0.0],
        ),
        (
            "gl_EyePlaneS[0] + gl_ObjectPlaneT[2] + gl_ClipPlane[0] + gl_SecondaryColor",
            [1.0, 1.0, 0.0, 1.0],
        ),
    ] {
        near(in_the_vertex_stage(&gl, value), expected);
    }
}

#[test]
fn built_in_varyings_reach_the_fragment_stage() {
    let gl = support::gl();
    let vertex = "varying vec4 gl_TexCoord[3];
        attribute vec3 Tangent;
        void main() {
            gl_TexCoord[2] = vec4(Tangent, 0.0);
            gl_FrontColor = vec4(7.0, 0.25, 0.0, 1.0);
            gl_BackColor = vec4(0.0);
            gl_FogFragCoord = 3.0;
            gl_ClipVertex = gl_Position = ftransform();
            if (true) return;
        }";
    // Colours are clamped, and the secondary one is read though never written.
    let fragment = "uniform bool never;
        void main() { gl_FragColor = never ? gl_SecondaryColor : vec4(gl_Color.rg, length(gl_TexCoord[2]), gl_FogFragCoord); }";
    near(
        centre(&gl, &mut pair(&gl, vertex, fragment), 0.0),
        [1.0, 0.25, 1.0, 3.0],
    );
}

#[test]
fn a_lone_stage_gets_the_fixed_function_for_the_other() {
    let gl = support::gl();
    let fragment =
        "varying vec2 uv; void main() { gl_FragColor = gl_Color * vec4(gl_TexCoord[1].st, uv); }";
    near(first_pixel(&gl, fragment), [0.125, 0.25, 0.125, 0.25]);

    let vertex = "void main() { gl_FrontColor = vec4(gl_Normal.z); gl_Position = ftransform(); }";
    let mut effect = Effect::new(&gl, Source::new("a.vert", vertex)).unwrap();
    let pixels = draw_at(&gl, &mut effect, 0.0, [33, 33]).unwrap();
    assert!(
        pixels[16 * 33 + 16][0] > 0.99 && pixels[0][0] == 0.0,
        "a sphere"
    );
}

#[test]
fn the_old_texture_functions_sample_where_the_new_ones_do() {
    let gl = support::gl();
    let text = "uniform sampler2D flat2; uniform sampler1D line; uniform sampler3D box; uniform samplerCube sky;
        void main() {
            gl_FragColor = vec4(
                texture2DProj(flat2, vec3(1.25, 1.0, 2.0)).r + texture2D(flat2, vec2(0.375), 1.0).r,
                texture1D(line, 0.875).r, texture3D(box, vec3(0.5)).g, textureCubeLod(sky, vec3(1.0), 0.0).b);
        }";
    let mut effect = Effect::new(&gl, text).unwrap();
    for (name, picture) in [
        ("flat2", steps()),
        ("line", steps()),
        ("box", solid([51; 4])),
        ("sky", solid([102; 4])),
    ] {
        effect.set(name, &picture).unwrap();
    }
    near(draw(&gl, &mut effect, 0.0)[0], [0.6, 0.6, 0.2, 0.4]);
}

#[test]
fn a_shadow_lookup_is_a_colour() {
    let gl = support::gl();
    let text = "uniform sampler2DShadow depths;
        void main() {
            gl_FragColor = vec4(shadow2D(depths, vec3(0.5, 0.5, 0.3)).rg, shadow2DProj(depths, vec4(1.0, 1.0, 1.0, 2.0)).ba);
        }";
    let mut effect = Effect::new(&gl, text).unwrap();
    effect.set("depths", &solid([102; 4])).unwrap();
    near(draw(&gl, &mut effect, 0.0)[0], [1.0, 1.0, 0.0, 1.0]);
}

#[test]
fn a_rectangle_texture_is_read_in_pixels() {
    let gl = support::gl();
    let text = "#extension GL_ARB_texture_rectangle : require
        uniform sampler2DRect picture;
        void main() { gl_FragColor = texture2DRect(picture, gl_FragCoord.xy); }";
    let mut effect = Effect::new(&gl, text).unwrap();
    effect.set("picture", &steps()).unwrap();
    near(draw(&gl, &mut effect, 0.0)[6], [0.4, 1.0, 0.0, 1.0]);
}

#[test]
fn every_old_function_compiles_in_both_stages() {
    let gl = support::gl();
    let file = include_str!("../../glsl/dialects/legacy.glsl");
    let names = file
        .lines()
        .filter_map(|line| line.strip_prefix("//: "))
        .flat_map(str::split_whitespace);
    // A call in a branch that only the driver can rule out brings in all a function's forms.
    let calls: String = names
        .filter(|name| !name.starts_with("gl_"))
        .map(|name| format!("{name}();"))
        .collect();
    let calls = format!("#ifdef GL_NO_SUCH\nvoid all_of_them() {{ {calls} }}\n#endif\n");
    let vertex = format!("{calls}void main() {{ gl_Position = gl_Vertex; }}");
    let fragment = format!("{calls}void main() {{ gl_FragColor = vec4(0.5); }}");
    near(
        centre(&gl, &mut pair(&gl, &vertex, &fragment), 0.0),
        [0.5; 4],
    );
}

#[test]
fn a_modern_pair_gets_the_documented_names() {
    let gl = support::gl();
    let vertex = "#version 330
        in vec3 position, normal; in vec2 uv;
        uniform Matrices { mat4 projection, view; };
        uniform mat4 Model, u_inverseViewMatrix; uniform mat3 NormalMatrix; uniform vec3 LightPosition;
        out vec4 v;
        void main() {
            v = vec4(uv.x, (NormalMatrix * normal).z, u_inverseViewMatrix[3].z, LightPosition.y);
            gl_Position = projection * view * Model * vec4(position, 1.0);
        }";
    let fragment = "#version 330\nin vec4 v; out vec4 color; void main() { color = v; }";
    near(
        centre(&gl, &mut pair(&gl, vertex, fragment), 0.0),
        [0.5, 1.0, EYE, LIGHT[1]],
    );
}
