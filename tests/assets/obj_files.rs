use std::fs;

use glam::Vec3;
use glowline::{ErrorKind, Model};

use crate::assert_near;
use crate::models::{assert_orthonormal, obj, triangles};
use crate::support::fails;

const SQUARE: &str = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n";

#[test]
fn a_concave_face_is_covered_once_from_any_corner_in_any_plane() {
    // A U of area 7, with one corner given twice and one in the middle of a side.
    let outline = [
        [0, 0],
        [1, 0],
        [3, 0],
        [3, 3],
        [2, 3],
        [2, 1],
        [2, 1],
        [1, 1],
        [1, 3],
        [0, 3],
    ];
    for (across, up) in [
        (Vec3::X, Vec3::Y),
        (Vec3::Z, Vec3::Y),
        (Vec3::X, Vec3::new(0.0, 0.6, -0.8)),
    ] {
        let points = outline.map(|[x, y]| across * x as f32 + up * y as f32);
        let vertices = points
            .map(|at| format!("v {} {} {}\n", at.x, at.y, at.z))
            .concat();
        for first in 0..10 {
            let corners: Vec<_> = (first..first + 10)
                .map(|at| (at % 10 + 1).to_string())
                .collect();
            let model = obj(format!("{vertices}f {}", corners.join(" "))).unwrap();
            let areas = triangles(&model).map(|corners| {
                let [a, b, c] = corners.map(|vertex| Vec3::from(vertex.position));
                (b - a).cross(c - a).dot(across.cross(up)) / 2.0
            });
            let sums = areas.fold([0.0; 2], |[signed, all], area| {
                [signed + area, all + area.abs()]
            });
            assert_near(sums, [7.0; 2], 1e-4);
        }
    }
}

#[test]
fn map_coordinates_keep_their_detail_when_fitted() {
    let tent = |east: f64, north: f64| {
        let points = [
            [0.0, 0.0, 0.0],
            [0.31, 0.02, 0.0],
            [0.12, 0.23, 0.1],
            [0.0, 0.4, 0.0],
        ];
        let vertices = points.map(|[x, y, z]| format!("v {:.3} {:.3} {z}\n", x + east, y + north));
        obj(vertices.concat() + "f 1 2 3\nf 1 3 4").unwrap()
    };
    let far = tent(612_345.0, 5_432_109.0);
    assert_eq!(far.bounds()[0], [612_345.0, 5_432_109.0, 0.0]);
    for (far, near) in far
        .fitted()
        .vertices()
        .iter()
        .zip(tent(0.0, 0.0).fitted().vertices())
    {
        assert_near(far.position, near.position, 1e-5);
        assert_near(far.normal, near.normal, 1e-5);
        assert_near(far.uv, near.uv, 1e-5);
    }
}

#[test]
fn small_slips_do_not_cost_the_model() {
    let clean = obj(format!("{SQUARE}f 1 2 3\nf 1 3 4")).unwrap();
    let corners = |model: &Model| {
        triangles(model)
            .flatten()
            .map(|v| (v.position, v.normal, v.uv))
            .collect::<Vec<_>>()
    };
    for text in [
        format!("f 1 2 3\nf 1 3 4\n{SQUARE}"),
        format!("{SQUARE}f 1 2 3\nf 1 2\nf\nf 1 3 4 \\"),
        format!("{SQUARE}f 1 2 3\nf 1 3 4\nv 1"),
        format!("{SQUARE}v nan 0 0\nf 1 2 3\nf 1 2 5\nf 1 3 4"),
        format!("{SQUARE}vt 9 9\nf 1/0/0 2/0/0 3/0/0\nf 1/ 3// 4/7/-1"),
        format!(
            "{SQUARE}vn -1.#IND00 1.#QNAN0 0\nvt -nan(ind) 0\nf 1/1/1 2/1/1 3/1/1\nf 1 3 4#end"
        ),
        "v 0,0 0,0 0,0\nv 1,0 0 0\nv 1, 1, 0\nv +0. 1E0 .0\nf 1 2 3\nf 1 3 4".into(),
    ] {
        let model = obj(&text).unwrap();
        assert_eq!(corners(&model), corners(&clean), "{text}");
        assert_orthonormal(&model);
    }
    fails(
        obj(format!("{SQUARE}f 1 2 3\nf 1 3 5")),
        ErrorKind::Parse,
        &["obj:6", "vertex 5"],
    );
    fails(obj(SQUARE), ErrorKind::Parse, &["only points"]);
    fails(obj("v 0 0 \x1b[2J"), ErrorKind::Parse, &["`\\u{1b}[2J`"]);
}

#[test]
fn smoothing_groups_decide_which_edges_are_sharp() {
    let normals = |first: &str, second: &str| {
        let text =
            format!("v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\n{first}\nf 1 2 3\n{second}\nf 1 4 2");
        triangles(&obj(text).unwrap())
            .map(|corners| corners[0].normal)
            .collect::<Vec<_>>()
    };
    let sharp = [[0.0, 0.0, 1.0], [0.0, 1.0, 0.0]];
    assert_eq!(normals("s off", ""), sharp);
    assert_eq!(normals("s 1", "s 2"), sharp);
    assert_near(normals("s 1", "")[1], [0.0, 0.707, 0.707], 0.001);
}

#[test]
fn parts_keep_their_names_materials_and_texture_paths() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    fs::create_dir_all(path("looks/maps")).unwrap();
    let materials = "newmtl Material #2\r\n\tKd 1 0.5 0 # orange\r\nKs 0,25\r\nTr 0.25\r\nNs 96\r\n\
        map_Kd -s 2 2 -clamp on maps\\old brick.png\r\nbump -bm 0.5 C:\\Users\\me\\BUMPS.PNG\r\n\
        map_d -o 1 2 3 4.png\r\nnewmtl glass\r\nd 0.5\r\nKd oops";
    let faces = "mtllib looks\\my house.mtl\nmtllib gone.mtl\nf 1 2 3\no front wall\nusemtl Material #2\n\
        f 1 2 3 4\nf 1 2 4\nusemtl glass\nf 1 2 3\ng empty\ng roof\nusemtl unknown\nf 1 2 3";
    fs::write(path("looks/my house.mtl"), materials).unwrap();
    fs::write(path("looks/bumps.png"), "").unwrap();
    fs::write(path("looks/maps/old brick.png"), "").unwrap();
    fs::write(path("house.obj"), format!("{SQUARE}{faces}")).unwrap();

    let model = Model::open(path("house.obj")).unwrap().fitted();
    let parts = model.parts().iter();
    let parts: Vec<_> = parts
        .map(|part| (part.name(), part.range(), part.material().map(|m| m.name())))
        .collect();
    assert_eq!(
        parts,
        [
            ("", 0..3, None),
            ("front wall", 3..12, Some("Material #2")),
            ("front wall", 12..15, Some("glass")),
            ("roof", 15..18, Some("unknown")),
        ]
    );
    let [brick, glass] = [1, 2].map(|part| model.parts()[part].material().unwrap());
    assert_eq!(
        [brick.color("Kd"), brick.color("ks"), glass.color("Kd")],
        [Some([1.0, 0.5, 0.0]), Some([0.25; 3]), None]
    );
    assert_eq!(
        [brick.number("d"), brick.number("Ns"), glass.number("d")],
        [0.75, 96.0, 0.5].map(Some)
    );
    for (keyword, name) in [
        ("map_Kd", "looks/maps/old brick.png"),
        ("map_Bump", "looks/bumps.png"),
        ("map_d", "looks/4.png"),
    ] {
        assert_eq!(brick.texture_path(keyword), Some(&*path(name)));
    }
    assert_eq!(Model::cube().parts()[0].range(), 0..36);
}

#[test]
fn a_quad_is_two_triangles_even_if_it_is_dented_or_twisted() {
    let area = |text: &str| {
        let model = obj(text).unwrap();
        assert_eq!(model.indices().len(), 6, "{text}");
        let areas = triangles(&model).map(|corners| {
            let [a, b, c] = corners.map(|vertex| Vec3::from(vertex.position));
            (b - a).cross(c - a).length() / 2.0
        });
        areas.sum::<f32>()
    };
    for face in ["1 2 3 4", "2 3 4 1", "3 4 1 2", "4 1 2 3"] {
        let arrowhead = format!("v 0 0 0\nv 1 2 0\nv 2 0 0\nv 1 3 0\nf {face}");
        assert_eq!(area(&arrowhead), 1.0);
        area(&format!("v 0 0 0\nv 9 0 0\nv 3 3 0.1\nv 5 3 0\nf {face}"));
    }
}

#[test]
fn thousands_of_materials_find_their_files_and_a_long_name_is_cut() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let name = |n: usize| format!("{n}{}", "é".repeat(if n == 0 { 9999 } else { 0 }));
    let (mut mtl, mut faces) = (String::new(), String::new());
    for n in 0..2000 {
        fs::write(path(&format!("Map{n}.png")), "").unwrap();
        mtl += &format!("newmtl {}\nmap_Kd C:\\maps\\MAP{n}.PNG\n", name(n));
        faces += &format!("mtllib a.mtl ./a.mtl\nusemtl {}\nf 1 2 3\n", name(n));
    }
    fs::write(path("a.mtl"), mtl).unwrap();
    fs::write(path("a.obj"), format!("{SQUARE}{faces}")).unwrap();
    let model = Model::open(path("a.obj")).unwrap();
    assert_eq!(model.parts().len(), 2000);
    assert_eq!(model.parts()[0].material().unwrap().name().len(), 1023);
    for (n, part) in model.parts().iter().enumerate() {
        let found = part.material().unwrap().texture_path("map_Kd").unwrap();
        let found = found.to_str().unwrap().to_lowercase();
        assert!(found.ends_with(&format!("map{n}.png")) && !found.contains("maps"));
    }
}

#[test]
fn materials_may_name_only_what_is_allowed_and_can_be_told_apart() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, bytes: &[u8]| {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, bytes).unwrap();
        path
    };
    let obj = |library: &str| {
        let text = format!("mtllib {library}\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3");
        write("models/a.obj", text.as_bytes())
    };
    let texture = |model: Model| {
        let path = model.parts()[0]
            .material()
            .unwrap()
            .texture_path("map_Kd")
            .unwrap();
        std::fs::read_to_string(path).unwrap()
    };
    write("other/wood.png", b"far");
    write("other/far.mtl", b"newmtl m\nmap_Kd wood.png");
    write("models/near.mtl", b"newmtl m\nmap_Kd ../other/wood.png");
    for (library, place) in [("../other/far.mtl", "a.obj"), ("near.mtl", "near.mtl:2")] {
        let path = obj(library);
        fails(
            Model::open(&path),
            ErrorKind::Invalid,
            &[place, "outside the folder", "-I"],
        );
        assert_eq!(
            texture(Model::open_with(&path, &[folder.path().join("other")]).unwrap()),
            "far"
        );
        assert_eq!(Model::open_shape(&path).unwrap().indices().len(), 3);
    }
    write("models/WOOD.png", b"near");
    assert_eq!(texture(Model::open(obj("near.mtl")).unwrap()), "near");

    for text in [
        &b"newmtl \xb5\xb6\nnewmtl \xb6\xb5"[..],
        b"newmtl m\nmap_Kd d\xf8evo.png",
    ] {
        write("models/near.mtl", text);
        fails(
            Model::open(obj("near.mtl")),
            ErrorKind::Parse,
            &["near.mtl:2", "as UTF-8"],
        );
    }
}

#[test]
fn a_large_face_is_covered_once_even_if_it_touches_itself() {
    // A comb of 500 teeth, each of area 2, on a back of 999 by 3.
    let teeth = (0..500)
        .rev()
        .flat_map(|i| [[2 * i + 1, 3], [2 * i + 1, 5], [2 * i, 5], [2 * i, 3]]);
    let comb = Vec::from_iter([[0, 0], [999, 0]].into_iter().chain(teeth));
    // A hole of area 1, which a cut joins to the first corner.
    let keyhole = [[0, 0], [1, 1], [1, 2], [2, 2], [2, 1], [1, 1]];
    for (outline, area) in [
        (comb.clone(), 3997.0),
        ([&keyhole[..], &comb].concat(), 3996.0),
    ] {
        let vertices = outline.iter().map(|[x, y]| format!("v {x} {y} 0\n"));
        let corners = (1..=outline.len()).map(|corner| format!(" {corner}"));
        let text = String::from_iter(vertices) + "f" + &String::from_iter(corners);
        let model = obj(text).unwrap();
        let areas = Vec::from_iter(triangles(&model).map(|corners| {
            let [a, b, c] = corners.map(|vertex| Vec3::from(vertex.position));
            (b - a).cross(c - a).z / 2.0
        }));
        assert!(areas.iter().all(|&area| area >= 0.0));
        assert_eq!(areas.iter().sum::<f32>(), area);
    }
}

#[test]
fn endless_names_of_mtl_files_are_refused_before_any_is_looked_for() {
    let text = format!("mtllib {}\n{SQUARE}f 1 2 3", "a ".repeat(100_001));
    fails(obj(text), ErrorKind::Limit, &["100000", "mtllib"]);
}
