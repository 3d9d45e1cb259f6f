use glam::Vec3;
use glowline::{Format, Model, Picture};

use crate::models::{assert_orthonormal, triangles};
use crate::support;

#[test]
#[ignore = "reads outside data from GLOWLINE_TEST_DATA"]
fn pngsuite_has_its_published_values_in_a_texture() {
    let gl = support::gl();
    let mut count = 0;
    for entry in support::data("png").read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.extension() != Some("png".as_ref()) {
            continue;
        }
        let expected = std::fs::read(path.with_extension("json")).unwrap();
        let expected: Vec<u16> = serde_json::from_slice(&expected).unwrap();
        let picture = Picture::open(&path).unwrap();
        let texture = picture.to_texture(&gl).unwrap();
        let is_deep = path.to_string_lossy().ends_with("16.png");
        assert_eq!(
            texture.format(),
            if is_deep {
                Format::Rgba16
            } else {
                Format::Rgba8
            }
        );
        let found: Vec<u16> = match is_deep {
            true => texture.read().unwrap(),
            false => texture
                .read::<u8>()
                .unwrap()
                .into_iter()
                .map(u16::from)
                .collect(),
        };
        let top_first = found.rchunks(picture.size()[0] as usize * 4).flatten();
        assert!(top_first.eq(&expected), "{}", path.display());
        count += 1;
    }
    assert!(count >= 13);
}

#[test]
#[ignore = "reads outside data from GLOWLINE_TEST_DATA"]
fn a_photograph_is_upright_in_every_stored_orientation() {
    let open = |number| {
        Picture::open(support::data("photos").join(format!("Landscape_{number}.jpg"))).unwrap()
    };
    let upright = open(1).to_rgba8();
    for number in [3, 6, 7] {
        let photo = open(number);
        assert_eq!(photo.size(), [1800, 1200]);
        let samples = photo.to_rgba8();
        let pairs = samples.iter().zip(&upright).step_by(101);
        let mean = pairs
            .clone()
            .map(|(a, b)| f64::from(a.abs_diff(*b)))
            .sum::<f64>()
            / pairs.len() as f64;
        // Each has its own number printed in the middle.
        assert!(mean < 3.0, "{number}: {mean}");
    }
}

#[test]
#[ignore = "reads outside data from GLOWLINE_TEST_DATA"]
fn real_meshes_load_fit_and_are_smooth() {
    for name in ["spot.obj", "suzanne.obj", "teapot.obj"] {
        let path = support::data("meshes").join(name);
        let model = Model::open(&path).unwrap().fitted();
        let text = std::fs::read_to_string(path).unwrap();
        let faces = text.lines().filter(|line| line.starts_with("f "));
        let count: usize = faces.map(|face| face.split_whitespace().count() - 3).sum();
        assert_eq!(model.indices().len(), count * 3, "{name}");
        assert_orthonormal(&model);
        let radius = model
            .vertices()
            .iter()
            .map(|v| Vec3::from(v.position).length())
            .fold(0.0, f32::max);
        assert!((radius - 1.0).abs() < 1e-5, "{name}");

        let smooth = triangles(&model).filter(|corners| {
            let [a, b, c] = corners.map(|vertex| Vec3::from(vertex.position));
            let face = (b - a).cross(c - a).normalize();
            corners[0].normal != corners[1].normal && face.dot(corners[0].normal.into()) > 0.0
        });
        assert!(smooth.count() * 100 > count * 95, "{name}");
    }
}
