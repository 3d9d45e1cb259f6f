//! A scene as a node: its own parameters, and its panels.

use super::definition::{Dimension, Slot};
use super::graph::{Body, Node, PictureSlot, Route, SceneSpec};
use super::parameter::{Kind, Parameter};

/// The most panels in a scene; in a file, the most effects, with those of the scenes within it.
pub(crate) const MAX_PANELS: usize = 1024;
/// How far a panel's corner may be from the scene's, and how large it may be, in scene sizes.
const MAX_REACH: f64 = 8.0;

pub(crate) fn background(default: [f64; 4]) -> Parameter {
    let mut parameter = Parameter::new("background", Kind::Color, "vec4", default.into());
    parameter.doc = "The colour behind all panels.".into();
    parameter.set_range([0.0, 1.0], true);
    parameter
}

pub(crate) fn rect(panel: &str, default: [f64; 4]) -> Parameter {
    let name = format!("{panel}.panel.rect");
    let mut parameter = Parameter::new(name, Kind::Float, "vec4", default.into());
    parameter.doc =
        "The panel's left, bottom, width and height, as parts of the scene's size.".into();
    parameter.set_range([0.0, MAX_REACH], true);
    parameter.min = Some(vec![-MAX_REACH, -MAX_REACH, 0.0, 0.0]);
    parameter
}

pub(crate) fn opacity(panel: &str, default: f64) -> Parameter {
    let name = format!("{panel}.panel.opacity");
    let mut parameter = Parameter::new(name, Kind::Float, "float", vec![default]);
    parameter.doc = "The panel's opacity.".into();
    parameter.set_range([0.0, 1.0], true);
    parameter
}

/// The parameters start with the background, then each panel's rectangle and opacity.
pub(crate) fn of(spec: SceneSpec, nodes: Vec<Node>) -> Node {
    let mut scene = Node::default();
    scene.name = "scene".into();
    scene.add(background(spec.background), Route::Own);
    for panel_spec in &spec.panels {
        scene.add(rect(&panel_spec.name, panel_spec.rect), Route::Own);
        scene.add(opacity(&panel_spec.name, panel_spec.opacity), Route::Own);
    }
    let mut both = spec.panels.iter().zip(&nodes);
    if both.any(|(panel_spec, panel)| panel_spec.picture.is_none() && !panel.inputs.is_empty()) {
        let live = Slot {
            doc: "What the panels with no picture of their own show.".into(),
            ..Slot::new("input", Dimension::D2)
        };
        let index = scene.add(live.parameter(), Route::Picture(0));
        scene.inputs.push(index);
        scene.pictures.push(PictureSlot::default());
    }
    for (panel_spec, panel) in spec.panels.iter().zip(nodes) {
        scene.add_part(&panel_spec.name, panel);
    }
    scene.body = Body::Scene(spec);
    scene
}

/// The present value of a scene's background.
pub(crate) fn background_now(scene: &Node) -> [f64; 4] {
    std::array::from_fn(|i| scene.parameters[0].value[i])
}

/// The present rectangle and opacity of a panel.
pub(crate) fn panel_now(scene: &Node, panel: usize) -> ([f64; 4], f64) {
    let own = &scene.parameters[1 + 2 * panel..];
    (std::array::from_fn(|i| own[0].value[i]), own[1].value[0])
}

/// Whether a panel's rectangle follows time.
pub(crate) fn is_moving(scene: &Node, panel: usize) -> bool {
    scene.parameters[1 + 2 * panel].motion.is_some()
}
