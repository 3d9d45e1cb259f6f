//! Properties of the headers, with no context.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

use super::fuzzing::{lower_text, merge_text, set_text};
use super::json::{Document, Json};
use crate::source::Location;
use crate::source::upgrade::tests::seeded;

const WORDS: [&str; 34] = [
    "NAME",
    "TYPE",
    "DEFAULT",
    "MIN",
    "MAX",
    "VALUES",
    "LABELS",
    "TARGET",
    "WIDTH",
    "PERSISTENT",
    "PATH",
    "long",
    "float",
    "color",
    "point2D",
    "audio",
    "image",
    "$WIDTH/0",
    "type",
    "code",
    "inputs",
    "outputs",
    "id",
    "channel",
    "sampler",
    "buffer",
    "common",
    "texture",
    "music",
    "keyboard",
    "a",
    "sample",
    "",
    "é",
];

fn values(text: BoxedStrategy<String>) -> impl Strategy<Value = Value> {
    let leaf = prop_oneof![
        Just(Value::Null),
        any::<bool>().prop_map(Value::from),
        select(&[0.0, 1.0, -2.5, 257.0, 1e300][..]).prop_map(Value::from),
        text.clone().prop_map(Value::from),
    ];
    leaf.prop_recursive(3, 24, 6, move |inner| {
        prop_oneof![
            vec(inner.clone(), 0..5).prop_map(Value::from),
            vec((text.clone(), inner), 0..6).prop_map(Value::from_iter),
        ]
    })
}

fn known_words() -> impl Strategy<Value = Value> {
    values(select(&WORDS[..]).prop_map(String::from).boxed())
}

fn agrees(ours: &Json, theirs: &Value) -> bool {
    match theirs {
        Value::Null => ours.numbers().is_none() && ours.text().is_none(),
        Value::Bool(on) => ours.number() == Some((*on).into()),
        Value::Number(number) => ours.number() == number.as_f64(),
        Value::String(text) => ours.text() == Some(text),
        Value::Array(items) => {
            ours.items().len() == items.len()
                && ours.items().iter().zip(items).all(|(a, b)| agrees(a, b))
        }
        Value::Object(map) => {
            ours.members().len() == map.len()
                && ours.members().iter().all(|(key, a)| agrees(a, &map[key]))
        }
    }
}

/// The text is lowered, or refused with a place in it.
fn is_answered(text: &str) -> bool {
    match lower_text(text, (4, 1)) {
        Ok(programs) => !programs.is_empty(),
        Err(error) => error.diagnostics()[0]
            .file()
            .is_some_and(|file| file.starts_with("any.frag")),
    }
}

#[test]
fn escapes_beyond_the_basic_plane_are_joined() {
    let document = Document::new(Location::new("a", r#""\ud83d\ude00\u00e9""#), "JSON");
    assert_eq!(document.parse().unwrap().text(), Some("😀é"));
}

/// Each input once searched all the keys of every buffer, which took minutes for this text.
#[test]
fn an_export_with_many_keys_and_inputs_is_read_quickly() {
    let keys = r#""a":0,"#.repeat(200_000);
    let inputs = r#"{"channel":0,"type":"buffer","id":7},"#.repeat(20_000);
    let text = format!(
        r#"{{"renderpass":[{{{keys}"type":"buffer","code":""}},{{"type":"image","code":"","inputs":[{inputs}]}}]}}"#
    );
    let start = std::time::Instant::now();
    assert_eq!(lower_text(&text, (4, 1)).unwrap().len(), 2);
    assert!(start.elapsed().as_secs() < 20);
}

/// A fuzzer whose every input is turned away at the door finds nothing.
#[test]
fn the_fuzzers_ways_in_reach_the_readers() {
    let copy = "#version 430
        in vec2 UV; out vec4 c; uniform sampler2D Texture; uniform sampler2D Other;
        void main() { c = texture(Texture, UV); }";
    assert_eq!(merge_text(copy).unwrap().len(), 3);
    assert_eq!(set_text("TIME / 4, 0").unwrap(), [[0.5, 0.0]]);
    assert_eq!(set_text("hard").unwrap(), [[2.0]]);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn standard_json_reads_as_in_serde(value in values(any::<String>().boxed())) {
        for text in [format!("{value}"), format!("{value:#}")] {
            let ours = Document::new(Location::new("a", text), "JSON").parse().unwrap();
            prop_assert!(agrees(&ours, &value));
        }
    }

    #[test]
    fn any_isf_header_is_answered(
        kind in select(&WORDS[11..17]),
        [default, min, values, width, imported] in [(); 5].map(|()| known_words()),
        cut in 0..2000_usize,
    ) {
        let input = json!({"NAME": "a", "TYPE": kind, "DEFAULT": default, "MIN": min, "MAX": values, "VALUES": values});
        for header in [
            json!({"INPUTS": [input]}),
            json!({"INPUTS": default, "PASSES": min}),
            json!({"INPUTS": [], "PASSES": [{"TARGET": "b", "WIDTH": width}]}),
            json!({"IMPORTED": imported, "PERSISTENT_BUFFERS": values}),
        ] {
            let header: String = header.to_string().chars().take(cut.max(1)).collect();
            let text = format!("/*{header}*/ void main() {{ gl_FragColor = vec4(RENDERSIZE, a, 1); }}");
            prop_assert!(is_answered(&text), "{text}");
        }
    }

    #[test]
    fn any_export_is_answered(kind in select(&WORDS[25..30]), [a, b, c] in [(); 3].map(|()| known_words())) {
        let input = json!({"channel": 1, "type": kind, "id": a, "sampler": b, "src": c});
        let image = json!({"type": "image", "code": "", "inputs": [input]});
        for passes in [json!([image]), json!([image, {"type": "buffer", "code": "", "outputs": a, "inputs": b}]), c] {
            let text = json!({"renderpass": passes}).to_string();
            prop_assert!(is_answered(&text), "{text}");
        }
    }
}
