//! Effects that work on each other's results.

use glowline::{ErrorKind, Format, Framebuffer, Texture2D};

use crate::image::{Image, Random, assert_color, builtin, render, shader};
use crate::support::{self, fails};

#[test]
fn a_chain_equals_its_links_one_after_another() {
    let gl = support::gl();
    let links = || {
        ["spiral", "blur", "corner_pin", "grayscale", "blur"].map(|name| builtin(&gl, name, &[]))
    };
    let picture = Image::noise([31, 17], &mut Random(4));
    let expected = links().iter_mut().fold(picture.clone(), |before, link| {
        render(&gl, link, Some(&before), [40, 25], 0.6)
    });

    let [a, b, c, d, e] = links();
    let mut chain = a.then(b).then(c.then(d).then(e));
    assert_eq!(chain.name(), "spiral+blur+corner_pin+grayscale+blur");
    assert_eq!(
        render(&gl, &mut chain, Some(&picture), [40, 25], 0.6),
        expected
    );
}

#[test]
fn parameters_are_named_after_their_links() {
    let gl = support::gl();
    let add = || {
        shader(
            &gl,
            "uniform sampler2D T; uniform vec4 Add;",
            "2.0 * texture(T, UV) + Add",
        )
    };
    let mut chain = add()
        .then(builtin(&gl, "grayscale", &["GrayscaleMethod=0"]))
        .then(add());
    assert!(chain.inputs().eq(["shader.T"]));
    assert_eq!(chain.parameter("GrayscaleMethod").unwrap().value(), [0.0]);

    fails(
        chain.set("Add", [0; 4]),
        ErrorKind::UnknownName,
        &["ambiguous", "`shader.Add`", "`shader2.Add`"],
    );
    fails(
        chain.set("MaterialAlfa", 1),
        ErrorKind::UnknownName,
        &["did you mean `MaterialAlpha`"],
    );
    chain.set("shader.Add", [0.25, 0.0, 0.0, 1.0]).unwrap();
    chain.set("shader2.add", [0.0, 0.25, 0.0, 0.0]).unwrap();
    chain.set("MaterialAlpha", 0.5).unwrap();
    assert_color(
        render(&gl, &mut chain, Some(&Image::flat([0.0; 4])), [1, 1], 0.0).at(0, 0),
        [0.5, 0.25, 0.0, 1.0],
    );
}

#[test]
fn sixteen_bits_and_floats_survive_a_chain() {
    let gl = support::gl();
    let mut chain = builtin(&gl, "copy", &[])
        .then(builtin(&gl, "blur", &["Sigma=0.05"]))
        .then(builtin(&gl, "copy", &[]));
    let words = [1_u16, 257, 40_001, 65_535, 65_534, 3, 12_345, 777];
    let target = Framebuffer::new(&gl, [2, 1], Format::Rgba16).unwrap();
    chain
        .render(
            &Texture2D::with_data(&gl, [2, 1], Format::Rgba16, &words).unwrap(),
            &target,
            0.0,
        )
        .unwrap();
    assert_eq!(target.read::<u16>().unwrap(), words);

    // The input's range is kept up to the end, even on the way to 8 bits.
    let mut dimmed = chain.then(shader(
        &gl,
        "uniform sampler2D T;",
        "texture(T, UV) / vec4(1000, 1000, 1000, 1)",
    ));
    let target = Framebuffer::new(&gl, [1, 1], Format::Rgba8).unwrap();
    dimmed
        .render(
            &Image::flat([200.0, 400.0, 800.0, 1.0]).texture(&gl),
            &target,
            0.0,
        )
        .unwrap();
    assert_eq!(target.read::<u8>().unwrap(), [51, 102, 204, 255]);
}
