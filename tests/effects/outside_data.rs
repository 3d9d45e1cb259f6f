//! Against frames that the thesis's own listings draw, and a real photograph.

use glowline::effect::Moment;
use glowline::{Effect, Format, Framebuffer, Picture};
use serde_json::Value;

use crate::blur::{gaussian, psnr};
use crate::image::{Image, builtin};
use crate::support;

#[test]
#[ignore = "needs GLOWLINE_TEST_DATA"]
fn every_frame_of_the_listings_matches() {
    let (gl, folder) = (support::gl(), support::data("frames"));
    let cases: Vec<Value> =
        serde_json::from_slice(&std::fs::read(folder.join("cases.json")).unwrap()).unwrap();
    assert!(cases.len() >= 12);
    for case in cases {
        let picture = |key: &str| {
            case[key]
                .as_str()
                .map(|name| Picture::open(folder.join(name)).unwrap())
        };
        let mut effect = Effect::builtin(&gl, case["effect"].as_str().unwrap()).unwrap();
        for (name, value) in case["set"].as_object().unwrap() {
            effect.set_text(name, &value.to_string()).unwrap();
        }
        let mut moment = Moment::at(case["time"].as_f64().unwrap());
        if let Some(date) = case["date"].as_str() {
            moment = moment.date(date.parse().unwrap());
        }
        let expected = picture("frame").unwrap();
        let input = picture("input").map(|input| input.to_texture(&gl).unwrap());
        let target = Framebuffer::new(&gl, expected.size(), Format::Rgba8).unwrap();
        effect.render(input.as_ref(), &target, moment).unwrap();

        let drawn = Picture::read(&target).unwrap();
        let worst = drawn
            .to_rgba8()
            .iter()
            .zip(expected.to_rgba8().iter())
            .map(|(a, b)| a.abs_diff(*b))
            .max();
        println!("{}: {}/255", case["frame"], worst.unwrap());
        assert!(worst <= Some(2), "{} differs by {worst:?}", case["frame"]);
    }
}

#[test]
#[ignore = "needs GLOWLINE_TEST_DATA"]
fn blur_of_a_photograph_is_within_44_db_of_a_gaussian() {
    let gl = support::gl();
    let photo = Picture::open(support::data("photos").join("Landscape_1.jpg")).unwrap();
    let [small, target] =
        [(); 2].map(|()| Framebuffer::new(&gl, [181, 121], Format::Rgba8).unwrap());
    builtin(&gl, "copy", &[])
        .render(&photo.to_texture(&gl).unwrap(), &small, 0.0)
        .unwrap();
    for sigma in [8, 32, 128] {
        builtin(&gl, "blur", &[&format!("Sigma={sigma}")])
            .render(small.texture().as_ref(), &target, 0.0)
            .unwrap();
        let psnr = psnr(
            &Image::read(&target),
            &gaussian(&Image::read(&small), sigma.into()),
        );
        println!("sigma {sigma}: {psnr:.1} dB");
        assert!(psnr >= 44.0);
    }
}
