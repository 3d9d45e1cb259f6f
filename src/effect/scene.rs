//! Panels in order over a background, each with its own effect.

use std::collections::HashSet;

use super::handle::Effect;
use super::model::chain::free_name;
use super::model::graph::{PanelSpec, SceneSpec};
use super::model::id::TextureId;
use super::model::scene::{self, MAX_PANELS, background, opacity, rect};
use super::run::AnyTexture;
use crate::Result;
use crate::error::bail;
use crate::gl::{Context, Texture2D};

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
    spec: PanelSpec,
    picture: Option<AnyTexture>,
}

impl Panel {
    /// An opaque panel over the whole scene, whose effect works on the scene's live input.
    pub fn new(effect: Effect) -> Self {
        Self {
            effect,
            picture: None,
            spec: PanelSpec {
                name: String::new(),
                rect: [0.0, 0.0, 1.0, 1.0],
                opacity: 1.0,
                picture: None,
            },
        }
    }

    /// Gives the panel the name that its parameters' names start with, in place of the effect's name.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.spec.name = name.into();
        self
    }

    /// Places the panel by its left, bottom, width and height, as parts of the scene's size. It may hang over
    /// the edges.
    pub fn rect(mut self, rect: [f64; 4]) -> Self {
        self.spec.rect = rect;
        self
    }

    /// Sets the panel's opacity, from 0 to 1.
    pub fn opacity(mut self, opacity: f64) -> Self {
        self.spec.opacity = opacity;
        self
    }

    /// Gives the panel's effect this picture as its input, in place of the scene's.
    pub fn picture(self, picture: &Texture2D) -> Self {
        self.showing(picture.clone().into())
    }

    pub(super) fn showing(mut self, picture: AnyTexture) -> Self {
        self.picture = Some(picture);
        self
    }
}

impl Default for Scene {
    fn default() -> Self {
        Self::new()
    }
}

impl Scene {
    /// A scene with no panels, over opaque black.
    pub fn new() -> Self {
        Self {
            background: [0.0, 0.0, 0.0, 1.0],
            panels: Vec::new(),
        }
    }

    /// Sets the colour behind the panels, as red, green, blue and straight alpha.
    pub fn background(mut self, color: [f64; 4]) -> Self {
        self.background = color;
        self
    }

    /// Adds a panel in front of the others.
    pub fn panel(mut self, panel: Panel) -> Self {
        self.panels.push(panel);
        self
    }

    /// Makes the effect that draws the scene.
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) if two panels were given one name, or if a rectangle, an opacity or
    /// the background is out of range. [`Limit`](crate::ErrorKind::Limit) for more than 1,024 panels.
    pub fn build(self, gl: &Context) -> Result<Effect> {
        if self.panels.len() > MAX_PANELS {
            bail!(
                Limit,
                "a scene may have {MAX_PANELS} panels; this one has {}",
                self.panels.len()
            );
        }
        background([0.0; 4]).assign(self.background.into_iter())?;
        let given = self.panels.iter().map(|panel| panel.spec.name.clone());
        let mut taken: HashSet<_> = given.collect();
        let (mut panels, mut effects) = (Vec::<PanelSpec>::new(), Vec::new());
        for panel in self.panels {
            let (mut effect, mut spec) = (panel.effect, panel.spec);
            if spec.name.is_empty() {
                spec.name = free_name(effect.name(), 0, |name| taken.contains(name));
                taken.insert(spec.name.clone());
            } else if panels.iter().any(|earlier| earlier.name == spec.name) {
                bail!(
                    Invalid,
                    "two panels are named `{}`; give each a name of its own",
                    spec.name
                );
            }
            rect(&spec.name, [0.0; 4]).assign(spec.rect.into_iter())?;
            opacity(&spec.name, 0.0).assign([spec.opacity].into_iter())?;
            spec.picture = panel.picture.is_some().then(TextureId::next);
            let textures = &mut effect.runner.textures;
            textures.extend(spec.picture.zip(panel.picture));
            panels.push(spec);
            effects.push(effect);
        }
        let scene_spec = SceneSpec {
            background: self.background,
            panels,
        };
        Ok(Effect::of_parts(gl, effects, |panels| {
            scene::of(scene_spec, panels)
        }))
    }
}
