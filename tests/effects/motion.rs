//! Parameters that follow time.

use glowline::effect::Moment;
use glowline::{Context, Effect, ErrorKind};

use crate::image::{Color, Folder, assert_color, builtin, render, shader};
use crate::support::{self, fails};

fn at(gl: &Context, effect: &mut Effect, moment: impl Into<Moment>) -> Color {
    render(gl, effect, None, [1, 1], moment).at(0, 0)
}

#[test]
fn each_number_follows_its_formula_until_it_is_set_again() {
    let gl = support::gl();
    let mut effect = shader(&gl, "uniform vec4 V;", "V").then(builtin(&gl, "copy", &[]));
    for text in [
        "ramp(1, 3, TIME), smoothstep(1, 3, TIME), easein(1, 3, TIME), easeout(1, 3, TIME)",
        "vec4(ramp(1,3,TIME); smoothstep(1,3,TIME); easein(1,3,TIME); easeout(1,3,TIME))",
    ] {
        effect.set_text("V", text).unwrap();
        assert_eq!(effect.parameter("V").unwrap().text(), Some(text));
        for (time, s) in [(0.0, 0.0), (1.5, 0.25), (2.8, 0.9), (9.0, 1.0_f64)] {
            let eased = [
                s,
                s * s * (3.0 - 2.0 * s),
                s.powi(3),
                1.0 - (1.0 - s).powi(3),
            ];
            assert_color(at(&gl, &mut effect, time), eased);
            assert_color(
                effect.parameter("V").unwrap().value().try_into().unwrap(),
                eased,
            );
        }
    }
    effect
        .set_text(
            "V",
            "(1 + TIME) / (2 + TIME), mix(2, 4, 0.25), DAYTIME / 86400, step(2, TIME)",
        )
        .unwrap();
    let noon = Moment::at(2.0).date("2026-01-01T11:59:58".parse().unwrap());
    assert_color(at(&gl, &mut effect, noon), [0.75, 2.5, 0.5, 1.0]);

    effect.set("V", [0.1, 0.2, 0.3, 0.4]).unwrap();
    assert_color(at(&gl, &mut effect, 5.0), [0.1, 0.2, 0.3, 0.4]);
    assert_eq!(effect.parameter("V").unwrap().text(), None);
}

#[test]
fn a_moving_value_stays_among_those_allowed() {
    let gl = support::gl();
    let declarations = "/// @range 0 1\nuniform float A;\nuniform int B;\nuniform bool C;
        /// @choices x, y, z\nuniform int D;";
    let mut effect = shader(&gl, declarations, "vec4(A, B, C, D)");
    for name in ["A", "B", "C", "D"] {
        effect.set_text(name, "TIME").unwrap();
    }
    assert_color(at(&gl, &mut effect, -3.0), [0.0, -3.0, 0.0, 0.0]);
    assert_color(at(&gl, &mut effect, 0.6), [0.6, 1.0, 1.0, 1.0]);
    assert_color(at(&gl, &mut effect, 7.4), [1.0, 7.0, 1.0, 2.0]);

    effect.set_text("A", "sqrt(0.25 - TIME)").unwrap();
    assert_eq!(at(&gl, &mut effect, 0.0)[0], 0.5);
    assert_eq!(
        at(&gl, &mut effect, 1.0)[0],
        0.5,
        "no number leaves it as it was"
    );
}

#[test]
fn a_mistake_is_named_and_changes_nothing() {
    let gl = support::gl();
    let mut blur = builtin(&gl, "blur", &["Sigma=3"]);
    for (text, kind, words) in [
        ("2 * time", ErrorKind::UnknownName, "`TIME`"),
        ("sin(TIME", ErrorKind::Parse, "`)`"),
        ("ease(0, 1, TIME)", ErrorKind::Parse, "`easein`"),
        ("0,5 * TIME", ErrorKind::TypeMismatch, "decimal point"),
        ("600 / 2", ErrorKind::Invalid, "0 to 256"),
        ("1 / 0", ErrorKind::Invalid, "0 to 256"),
    ] {
        fails(blur.set_text("Sigma", text), kind, &["`Sigma`", words]);
        assert_eq!(blur.parameter("Sigma").unwrap().value(), [3.0]);
    }
}

#[test]
fn a_panel_slides_and_fades_and_a_reload_keeps_only_what_the_user_set() {
    let (gl, folder) = (support::gl(), Folder::new());
    let file = |speed: u32| {
        let scene = format!(
            "background = [0, 0, 'TIME / 10']\n[[panel]]\neffect = 'text'
            rect = ['{speed} * TIME / 10', 0, 0.1, 1]\nopacity = '1 - TIME / 10'
            set = {{ Text = '', Background = ['TIME / 5', 1, 0, 1] }}"
        );
        folder.write("a.toml", scene)
    };
    let mut scene = Effect::open(&gl, file(1)).unwrap();
    let check = |scene: &mut Effect, time: f64, place: i64, opacity: f64| {
        let (image, blue) = (render(&gl, scene, None, [10, 1], time), time / 10.0);
        for x in 0..10 {
            let shown = if x == place { opacity } else { 0.0 };
            assert_color(
                image.at(x, 0),
                [shown * time / 5.0, shown, blue * (1.0 - shown), 1.0],
            );
        }
    };
    for time in [0, 1, 4, 4, 4, 2] {
        check(&mut scene, time as f64, time, 1.0 - time as f64 / 10.0);
    }
    scene.set_text("opacity", "TIME / 4").unwrap();
    file(2);
    scene.reload().unwrap();
    check(&mut scene, 3.0, 6, 0.75);

    let bad = folder.write("b.toml", "[[panel]]\n\nrect = [0, 'TIEM', 1, 1]");
    fails(
        Effect::open(&gl, bad),
        ErrorKind::UnknownName,
        &["b.toml:3", "`TIME`"],
    );
}

#[test]
fn sums_are_formulas_and_an_item_of_a_list_is_one_number() {
    let gl = support::gl();
    let mut effect = shader(&gl, "uniform vec4 V;", "V");
    effect.set_text("V", "0.1 + 0.2, 1-0.25, -1, 1").unwrap();
    assert_color(at(&gl, &mut effect, 0.0), [0.3, 0.75, -1.0, 1.0]);
    assert!(effect.set_text("V", "0,5 * TIME; 1; 1").is_err());

    let folder = Folder::new();
    let scene = |rect: &str| {
        let path = folder.write("a.toml", format!("[[panel]]\nrect = {rect}"));
        Effect::open(&gl, path)
    };
    assert!(scene("['0,5', 0, 1]").is_err());
    let half = scene("['0,5', 0, 1, 1]").unwrap();
    assert_eq!(
        half.parameter("rect").unwrap().value(),
        [0.5, 0.0, 1.0, 1.0]
    );
}
