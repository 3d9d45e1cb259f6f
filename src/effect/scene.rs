//! Panels in order over a background, each with its own effect.

use super::chain::numbered;
use super::form::{Alpha, Form};
use super::instance::{Body, Effect, Route};
use super::model::{Shape, Slot};
use super::moment::Frame;
use super::parameter::{Kind, Parameter};
use super::runtime::{Conversion, Kit, Media, Output, precision, with_headroom};
use crate::Result;
use crate::error::bail;
use crate::gl::{Blend, Context, Rect, Texture2D};

/// The most panels in a scene; in a file, the most effects, with those of the scenes within it.
pub(super) const MAX_PANELS: usize = 1024;
/// How far a panel's corner may be from the scene's, and how large it may be, in scene sizes.
const MAX_REACH: f64 = 8.0;

/// Builds an [`Effect`] from panels that are laid in order over a background.
///
/// Its parameters are those of the panels, as in `clock.Thickness`, with `clock.panel.rect` and
/// `clock.panel.opacity` beside them. [`Effect::open`] builds the same from a TOML file.
///
/// ```
/// use glowline::effect::{Panel, Scene};
/// use glowline::{Context, Effect, Format, Framebuffer};
///
/// let gl = Context::headless()?;
/// let mut scene = Scene::new()
///     .panel(Panel::new(Effect::builtin(&gl, "blur")?))
///     .panel(Panel::new(Effect::builtin(&gl, "clock")?).rect([0.75, 0.6, 0.2, 0.35]))
///     .build(&gl)?;
/// scene.set("clock.panel.opacity", 0.8)?;
/// scene.render(None, &Framebuffer::new(&gl, [320, 180], Format::Rgba8)?, 0.0)?;
/// # Ok::<(), glowline::Error>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Scene {
    background: [f64; 4],
    panels: Vec<Panel>,
}

/// One effect in a [`Scene`], and where it goes.
#[derive(Debug)]
#[must_use]
pub struct Panel {
    effect: Effect,
    place: Place,
}

#[derive(Clone, Debug)]
struct Place {
    name: String,
    rect: [f64; 4],
    opacity: f64,
    picture: Option<Texture2D>,
}

/// All of a scene but its panels' effects.
#[derive(Clone)]
pub(super) struct Layout {
    background: [f64; 4],
    places: Vec<Place>,
    /// Stands in for the live input, if it was set by name.
    pub input: Option<Media>,
}

impl Panel {
    /// An opaque panel over the whole scene, whose effect works on the scene's live input.
    pub fn new(effect: Effect) -> Self {
        Self {
            effect,
            place: Place {
                name: String::new(),
                rect: [0.0, 0.0, 1.0, 1.0],
                opacity: 1.0,
                picture: None,
            },
        }
    }

    /// What its parameters' names start with, in place of the effect's name.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.place.name = name.into();
        self
    }

    /// Left, bottom, width and height, as parts of the scene's size. It may hang over the edges.
    pub fn rect(mut self, rect: [f64; 4]) -> Self {
        self.place.rect = rect;
        self
    }

    /// From 0 to 1.
    pub fn opacity(mut self, opacity: f64) -> Self {
        self.place.opacity = opacity;
        self
    }

    /// The effect's input, in place of the live one.
    pub fn picture(mut self, picture: &Texture2D) -> Self {
        self.place.picture = Some(picture.clone());
        self
    }
}

impl Default for Scene {
    fn default() -> Self {
        Self::new()
    }
}

impl Scene {
    /// No panels, over opaque black.
    pub fn new() -> Self {
        Self {
            background: [0.0, 0.0, 0.0, 1.0],
            panels: Vec::new(),
        }
    }

    /// Red, green, blue and straight alpha.
    pub fn background(mut self, color: [f64; 4]) -> Self {
        self.background = color;
        self
    }

    /// Adds a panel in front of the others.
    pub fn panel(mut self, panel: Panel) -> Self {
        self.panels.push(panel);
        self
    }

    /// Makes the effect, if every rectangle, opacity and name is allowed.
    pub fn build(self, gl: &Context) -> Result<Effect> {
        if self.panels.len() > MAX_PANELS {
            bail!(
                Limit,
                "a scene may have {MAX_PANELS} panels; this one has {}",
                self.panels.len()
            );
        }
        background("background", [0.0; 4]).assign(self.background.into_iter())?;
        let mut names: Vec<String> = self
            .panels
            .iter()
            .map(|panel| panel.place.name.clone())
            .collect();
        let (mut places, mut effects) = (Vec::new(), Vec::new());
        for (i, Panel { effect, mut place }) in self.panels.into_iter().enumerate() {
            if place.name.is_empty() {
                let mut candidates = (0..).map(|earlier| numbered(effect.name(), earlier));
                place.name = candidates
                    .find(|name| !names.contains(name))
                    .unwrap_or_default();
                names[i].clone_from(&place.name);
            } else if names[..i].contains(&place.name) {
                bail!(
                    Invalid,
                    "two panels are named `{}`; give each a name of its own",
                    place.name
                );
            }
            rect(&format!("{}.panel.rect", place.name), [0.0; 4]).assign(place.rect.into_iter())?;
            opacity(&format!("{}.panel.opacity", place.name), 0.0)
                .assign([place.opacity].into_iter())?;
            places.push(place);
            effects.push(effect);
        }
        Ok(Layout {
            background: self.background,
            places,
            input: None,
        }
        .with_panels(gl, effects))
    }
}

pub(super) fn background(name: &str, default: [f64; 4]) -> Parameter {
    let mut parameter = Parameter::new(name, Kind::Color, "vec4", default.into());
    parameter.doc = "The colour behind all panels.".into();
    parameter.set_range([0.0, 1.0], true);
    parameter
}

pub(super) fn rect(name: &str, default: [f64; 4]) -> Parameter {
    let mut parameter = Parameter::new(name, Kind::Float, "vec4", default.into());
    parameter.doc =
        "The panel's left, bottom, width and height, as parts of the scene's size.".into();
    parameter.set_range([0.0, MAX_REACH], true);
    parameter.min = Some(vec![-MAX_REACH, -MAX_REACH, 0.0, 0.0]);
    parameter
}

pub(super) fn opacity(name: &str, default: f64) -> Parameter {
    let mut parameter = Parameter::new(name, Kind::Float, "float", vec![default]);
    parameter.doc = "The panel's opacity.".into();
    parameter.set_range([0.0, 1.0], true);
    parameter
}

impl Layout {
    /// The parameters start with the background, then each panel's rectangle and opacity.
    pub fn with_panels(self, gl: &Context, effects: Vec<Effect>) -> Effect {
        let mut scene = Effect::empty(gl, "scene".into(), Body::Chain);
        scene.add(background("background", self.background), Route::Own);
        for place in &self.places {
            scene.add(
                rect(&format!("{}.panel.rect", place.name), place.rect),
                Route::Own,
            );
            scene.add(
                opacity(&format!("{}.panel.opacity", place.name), place.opacity),
                Route::Own,
            );
        }
        if self
            .places
            .iter()
            .zip(&effects)
            .any(|(place, effect)| place.picture.is_none() && !effect.inputs.is_empty())
        {
            let live = Slot {
                doc: "What the panels with no picture of their own show.".into(),
                ..Slot::new("input", Shape::Flat)
            };
            let index = scene.add(live.parameter(), Route::SceneInput);
            scene.inputs.push(index);
        }
        for (place, effect) in self.places.iter().zip(effects) {
            scene.add_part(&place.name, effect);
        }
        scene.body = Body::Scene(self);
        scene
    }
}

impl Effect {
    /// Each panel is drawn alone, so that it sees its own size, and then laid over the others.
    pub(super) fn draw_scene(
        &mut self,
        input: Option<&Texture2D>,
        output: Output,
        frame: &Frame,
        kit: &mut Kit,
    ) -> Result<()> {
        let Body::Scene(layout) = &self.body else {
            return Ok(());
        };
        let size = output.target.size();
        let live = layout.input.as_ref().and_then(Media::flat).or(input);
        let format = precision(live, output.target);

        // Panels are gathered with premultiplied alpha. Over an opaque background that is the same
        // as straight alpha, so they can go right to the target.
        let [r, g, b, a] = std::array::from_fn(|i| self.parameters[0].value[i] as f32);
        let is_direct =
            a == 1.0 && output.blend.is_none() && self.output_form.rows == Default::default();
        let gathered = (!is_direct)
            .then(|| kit.scratch(size, with_headroom(format)))
            .transpose()?;
        let canvas = gathered
            .as_ref()
            .map_or(output.target, |canvas| &canvas.target);
        canvas.clear_color([r * a, g * a, b * a, a])?;

        let own = self.parameters[1..].chunks(2);
        for ((effect, place), own) in self.parts.iter_mut().zip(&layout.places).zip(own) {
            let (rect, opacity) = (own[0].value(), own[1].value()[0]);
            // Edges are rounded rather than sizes, so that panels that meet leave no gap.
            let pixels = |axis: usize, part: f64| (part * f64::from(size[axis])).round();
            let low = [0, 1].map(|i| pixels(i, rect[i]));
            let extent = [0, 1].map(|i| pixels(i, rect[i] + rect[i + 2]) - low[i]);
            let start = [0, 1].map(|i| low[i].max(0.0));
            let seen = [0, 1].map(|i| (low[i] + extent[i]).min(size[i].into()) - start[i]);
            let is_seen = opacity > 0.0 && seen.iter().all(|&pixels| pixels > 0.0);
            if !is_seen && !effect.has_feedback() {
                continue;
            }

            let panel = kit.scratch(extent.map(|pixels| pixels.max(1.0) as u32), format)?;
            effect.draw(
                place.picture.as_ref().or(live),
                Output::replacing(&panel.target),
                &frame.seen_from(low),
                kit,
            )?;
            if is_seen {
                let region = canvas.region(Rect::new(
                    start[0] as u32,
                    start[1] as u32,
                    seen[0] as u32,
                    seen[1] as u32,
                ))?;
                let window = [seen[0], seen[1], start[0] - low[0], start[1] - low[1]];
                let conversion = Conversion {
                    window: std::array::from_fn(|i| (window[i] / extent[i % 2]) as f32),
                    opacity: opacity as f32,
                    premultiply: true,
                    ..Conversion::NONE
                };
                kit.convert(
                    &panel.texture,
                    Output {
                        target: &region,
                        blend: Some(Blend::PREMULTIPLIED),
                    },
                    conversion,
                )?;
            }
        }

        let premultiplied = Form {
            alpha: Alpha::Premultiplied,
            ..Form::default()
        };
        gathered.map_or(Ok(()), |all| {
            kit.convert(
                &all.texture,
                output,
                Conversion::between(premultiplied, self.output_form),
            )
        })
    }
}
