//! The README's first program draws, and a changed shader gives the error that the README shows.

use std::process::Command;

use glowline::Picture;

use super::package::{Package, passed};

const FRAGMENT: &str = include_str!("../../../glsl/lit/lit.frag");

fn block(language: &str) -> &'static str {
    let readme = include_str!("../../../README.md");
    let (_, rest) = readme.split_once(&format!("```{language}\n")).unwrap();
    rest.split_once("```").unwrap().0
}

fn package(fragment: &str) -> Package {
    Package::new(&[
        ("main.rs", block("rust,no_run")),
        (
            "glsl/lit/lit.vert",
            include_str!("../../../glsl/lit/lit.vert"),
        ),
        ("glsl/lit/lit.frag", fragment),
    ])
}

#[test]
fn its_program_draws_the_card_tinted() {
    let package = package(FRAGMENT);
    passed(package.compile(&[]));
    let mut main = Command::new(package.folder().join("main"));
    passed(main.current_dir(package.folder()).output().unwrap());
    let drawn = Picture::open(package.folder().join("out.png")).unwrap();
    let card = Picture::test_card([256, 256]);
    for (x, y) in [(128, 40), (100, 128), (30, 240), (220, 240)] {
        let (seen, under) = (drawn.pixel(x, y).unwrap(), card.pixel(x, y).unwrap());
        let expected = [under[0], 0.5 * under[1], 0.0, 1.0];
        let is_near = |i: usize| (seen[i] - expected[i]).abs() < 0.01;
        assert!((0..4).all(is_near), "{seen:?} {expected:?}");
    }
}

#[test]
fn its_error_is_the_compilers() {
    let errors = package(&FRAGMENT.replace("Tint", "Color")).errors();
    assert_eq!(block("text").lines().count(), 4);
    for line in block("text").lines() {
        assert!(errors.contains(line), "{line}\n{errors}");
    }
}
