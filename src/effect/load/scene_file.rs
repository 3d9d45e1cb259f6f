//! Reads a scene from a TOML file.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::Spanned;

use super::dialect::job::stem;
use super::scene_text::SceneText;
use crate::effect::handle::Effect;
use crate::effect::model::chain;
use crate::effect::model::graph::Node;
use crate::effect::model::id::NodeId;
use crate::effect::model::options::Loader;
use crate::effect::model::parameter::{Kind, Setter};
use crate::effect::model::scene::MAX_PANELS;
use crate::effect::model::wire::{INPUT, part_named};
use crate::effect::run::AnyTexture;
use crate::effect::scene::{Panel, Scene};
use crate::error::bail;
use crate::files::{self, Allowed};
use crate::gl::{Context, Format};
use crate::source::{Diagnostic, Location};
use crate::{ErrorKind, Result};

/// The format that this glowline reads. A file with no `version` is of version 1, for ever.
const VERSION: i64 = 1;
const MAX_MIB: u64 = 1;
const MAX_NESTING: usize = 8;
/// The name of a file's panels, which are its last link if it has links.
const PANELS: &str = "panels";

/// A link's effect, and the name that the file gives it.
type Link<'t> = (Effect, Option<&'t str>);
type SetValue = Spanned<toml::Value>;
type SetTable = BTreeMap<Spanned<String>, SetValue>;

/// The version is read first and alone, so that a newer file is refused as newer, not for its new keys.
#[derive(Deserialize)]
struct Header {
    version: Option<Spanned<i64>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct SceneTable {
    #[serde(rename = "version")]
    _version: Option<i64>,
    #[serde(default)]
    description: String,
    background: Option<SetValue>,
    #[serde(default)]
    link: Vec<LinkTable>,
    #[serde(default)]
    panel: Vec<Spanned<PanelTable>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a [[panel]] table")]
struct PanelTable {
    name: Option<Spanned<String>>,
    rect: Option<SetValue>,
    opacity: Option<SetValue>,
    picture: Option<Spanned<String>>,
    effect: Option<Spanned<String>>,
    scale: Option<Spanned<f64>>,
    format: Option<Spanned<String>>,
    #[serde(default)]
    set: SetTable,
    #[serde(default)]
    then: Vec<LinkTable>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a [[link]] or [[panel.then]] table")]
struct LinkTable {
    name: Option<Spanned<String>>,
    effect: Spanned<String>,
    scale: Option<Spanned<f64>>,
    format: Option<Spanned<String>>,
    #[serde(default)]
    set: SetTable,
}

pub(super) fn is_scene(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
}

pub(super) fn open(gl: &Context, path: &Path, loader: &Loader) -> Result<Effect> {
    if loader.mesh.is_some() || !loader.stages.is_empty() {
        bail!(
            Invalid,
            "{} is a scene, which takes neither a mesh nor further stages",
            path.display()
        );
    }
    let mut effects = 0;
    count_effects(path, loader, &mut Vec::new(), &mut effects);
    if effects > MAX_PANELS {
        bail!(
            Limit,
            "cannot open the scene {}: with those within it, a scene may have {MAX_PANELS} effects",
            path.display()
        );
    }
    SceneReader {
        loader,
        gl,
        open: Vec::new(),
        pictures: HashMap::new(),
        wires: Vec::new(),
    }
    .scene(path)
}

/// Counts the effects, to just past the limit, without compiling. Mistakes are left for the [`SceneReader`].
fn count_effects(path: &Path, loader: &Loader, open: &mut Vec<PathBuf>, count: &mut usize) {
    let real = files::real(path).unwrap_or(path.to_owned());
    if open.contains(&real) || open.len() == MAX_NESTING {
        return;
    }
    let text = files::read_text(path, MAX_MIB).unwrap_or_default();
    let Ok(table) = toml::from_str::<SceneTable>(&text) else {
        return;
    };
    open.push(real);
    let allowed = allowed(path, loader);
    let of_panels = table.panel.iter().map(Spanned::get_ref).flat_map(|panel| {
        let links = panel.then.iter().map(|link| Some(&link.effect));
        [panel.effect.as_ref()].into_iter().chain(links)
    });
    let of_links = table.link.iter().map(|link| Some(&link.effect));
    for effect in of_links.chain(of_panels) {
        *count += 1;
        let inner = effect.map(|name| allowed.beside(name.get_ref()));
        if let Some(inner) = inner.filter(|inner| is_scene(inner) && *count <= MAX_PANELS)
            && allowed.require(&inner).is_ok()
        {
            count_effects(&inner, loader, open, count);
        }
    }
    open.pop();
}

fn allowed<'a>(scene: &'a Path, loader: &'a Loader) -> Allowed<'a> {
    Allowed {
        file: Some(scene),
        search_paths: &loader.search_paths,
    }
}

/// What a scene shares with the scenes within it.
struct SceneReader<'a> {
    loader: &'a Loader,
    gl: &'a Context,
    /// The files being read, outermost first.
    open: Vec<PathBuf>,
    pictures: HashMap<PathBuf, AnyTexture>,
    /// The wires of the file being read, each with its reader and slot. They are joined once all its parts are there.
    wires: Vec<(NodeId, usize, Spanned<String>)>,
}

impl SceneReader<'_> {
    fn scene(&mut self, path: &Path) -> Result<Effect> {
        let real = files::real(path).unwrap_or(path.to_owned());
        if self.open.contains(&real) {
            bail!(Invalid, "the scene {} contains itself", path.display());
        }
        if self.open.len() == MAX_NESTING {
            bail!(Limit, "scenes may be nested {MAX_NESTING} deep");
        }
        let name = path.display().to_string();
        let (text, is_damaged) = files::decode(&name, &files::read(path, MAX_MIB)?)?;
        let file = SceneText {
            allowed: allowed(path, self.loader),
            whole: Location::new(name, text),
            is_damaged,
        };
        let Header { version } = file.parse()?;
        if let Some(version) = version.filter(|version| *version.get_ref() != VERSION) {
            let (span, version) = (version.span(), version.into_inner());
            let message = format!("this glowline reads scenes of version {VERSION}, not {version}");
            let why =
                Diagnostic::error(message).with_help("a later version needs a newer glowline");
            return Err(file.fault(ErrorKind::Unsupported, span, why));
        }
        let table: SceneTable = file.parse()?;
        let has_panels = !table.panel.is_empty() || table.background.is_some();
        if table.link.is_empty() && !has_panels {
            bail!(
                Parse,
                "the scene {} is empty; add a `[[panel]]`, a `[[link]]` or a `background`",
                path.display()
            );
        }

        self.open.push(real);
        let outer = std::mem::take(&mut self.wires);
        let mut links = self.links(&file, &table.link)?;
        if has_panels {
            links.push((self.panels(&file, &table)?, Some(PANELS)));
        }
        let mut effect = match table.link.is_empty() {
            true => links.remove(0).0,
            false => self.chain(links),
        };
        self.open.pop();
        let graph = &mut effect.graph;
        join_wires(&file, graph, &std::mem::replace(&mut self.wires, outer))?;
        (graph.name, graph.description) = (stem(path), table.description);
        Ok(effect)
    }

    fn links<'t>(&mut self, file: &SceneText, tables: &'t [LinkTable]) -> Result<Vec<Link<'t>>> {
        let mut links = Vec::new();
        for table in tables {
            if let Some(name) = &table.name {
                check_link_name(file, name, &links)?;
            }
            let mut effect = self.effect(file, &table.effect, &table.set)?;
            set_result(file, &mut effect, &table.scale, &table.format)?;
            links.push((effect, table.name.as_ref().map(|name| &**name.get_ref())));
        }
        Ok(links)
    }

    fn chain(&self, links: Vec<Link>) -> Effect {
        let (effects, names): (Vec<_>, Vec<_>) = links.into_iter().unzip();
        Effect::of_parts(self.gl, effects, |nodes| {
            let mut joined = Node::default();
            for (node, name) in nodes.into_iter().zip(names) {
                chain::append(&mut joined, node, name);
            }
            joined
        })
    }

    fn panels(&mut self, file: &SceneText, table: &SceneTable) -> Result<Effect> {
        let (mut scene, mut names) = (Scene::new(), HashSet::new());
        for panel in &table.panel {
            if let Some(name) = &panel.get_ref().name
                && !names.insert(name.get_ref())
            {
                let message = format!("an earlier panel is also named `{}`", name.get_ref());
                return Err(file.invalid(name, message));
            }
            scene = scene.panel(self.panel(file, panel)?);
        }

        let mut effect = scene.build(self.gl)?;
        // The values are listed in the order of a scene's own parameters.
        let panels = table.panel.iter().map(Spanned::get_ref);
        let own = panels.flat_map(|panel| [&panel.rect, &panel.opacity]);
        for (index, setting) in [&table.background].into_iter().chain(own).enumerate() {
            if let Some(setting) = setting {
                let set = file.set(&mut effect, index, setting.get_ref());
                file.at(setting.span(), set)?;
            }
        }
        Ok(effect)
    }

    fn panel(&mut self, file: &SceneText, spanned: &Spanned<PanelTable>) -> Result<Panel> {
        let table = spanned.get_ref();
        let copy = Spanned::new(spanned.span(), "copy".to_owned());
        let mut effect = self.effect(file, table.effect.as_ref().unwrap_or(&copy), &table.set)?;
        let name = table.name.as_ref().map(|name| name.get_ref().clone());
        set_result(file, &mut effect, &table.scale, &table.format)?;
        if !table.then.is_empty() {
            let mut links = vec![(effect, None)];
            links.extend(self.links(file, &table.then)?);
            effect = self.chain(links);
        }
        let panel = |effect| Panel::new(effect).name(name.unwrap_or_default());

        let Some(picture) = &table.picture else {
            return Ok(panel(effect));
        };
        let Some(&input) = effect.graph.inputs.first() else {
            let fault = Diagnostic::error("this panel's effect takes no picture")
                .with_help("one that it reads only by name is given as `set.NAME = \"FILE\"`");
            return Err(file.fault(ErrorKind::Invalid, picture.span(), fault));
        };
        if part_named(picture.get_ref()).is_some() {
            file.at(
                picture.span(),
                self.wire(&mut effect, input, picture.clone()),
            )?;
            return Ok(panel(effect));
        }
        let path = file.at(picture.span(), file.resolve(picture.get_ref()))?;
        if !self.pictures.contains_key(&path) {
            let texture = file.at(picture.span(), AnyTexture::open(self.gl, &path))?;
            self.pictures.insert(path.clone(), texture);
        }
        Ok(panel(effect).showing(self.pictures[&path].clone()))
    }

    fn effect(
        &mut self,
        file: &SceneText,
        name: &Spanned<String>,
        settings: &SetTable,
    ) -> Result<Effect> {
        let wanted = Path::new(name.get_ref());
        let found = match is_scene(wanted) {
            true => file
                .resolve(name.get_ref())
                .and_then(|path| self.scene(&path)),
            false => self.loader.find_for(self.gl, wanted, Some(file.allowed)),
        };
        let mut effect = file.at(name.span(), found)?;

        for (key, setting) in settings {
            for (name, value) in dotted(key.get_ref(), setting.get_ref()) {
                let was_fed = SceneText::set_fed(&mut effect, &name, value);
                if file.at(setting.span(), was_fed)? {
                    continue;
                }
                let index = file.at(key.span(), effect.graph.find(&name))?;
                let is_picture = effect.graph.parameters[index].kind() == Kind::Picture;
                let set = match value.as_str() {
                    Some(text) if is_picture && part_named(text).is_some() => {
                        let text = Spanned::new(setting.span(), text.into());
                        self.wire(&mut effect, index, text)
                    }
                    _ => file.set(&mut effect, index, value),
                };
                file.at(setting.span(), set)?;
            }
        }
        Ok(effect)
    }

    /// Notes that a picture parameter shows the part that `text` names.
    fn wire(&mut self, effect: &mut Effect, index: usize, text: Spanned<String>) -> Result<()> {
        effect.slot_for_wire(index, text.get_ref())?;
        effect.graph.parameters[index].set_by = Some(Setter::SceneFile);
        if let Some((node, slot)) = effect.graph.slot_of(index) {
            self.wires.push((node.id, slot, text));
        }
        Ok(())
    }
}

fn check_link_name(file: &SceneText, given: &Spanned<String>, earlier: &[Link]) -> Result<()> {
    let name = given.get_ref();
    let is_namesake = |(effect, own): &Link| own.unwrap_or(effect.name()) == name;
    let message = if earlier.iter().any(is_namesake) {
        &format!("an earlier link is also named `{name}`")
    } else if name.eq_ignore_ascii_case(INPUT) {
        "`@input` means the scene's input; give the link another name"
    } else if name.is_empty() || name.contains(['.', '/', '\\']) {
        "a link's name is a word with no dot or slash"
    } else {
        return Ok(());
    };
    Err(file.invalid(given, message))
}

/// Gives an effect the scale and the format that its table states.
fn set_result(
    file: &SceneText,
    effect: &mut Effect,
    scale: &Option<Spanned<f64>>,
    format: &Option<Spanned<String>>,
) -> Result<()> {
    if let Some(scale) = scale {
        file.at(scale.span(), effect.set_scale(*scale.get_ref()))?;
    }
    let Some(name) = format else {
        return Ok(());
    };
    effect.set_format(match &*name.get_ref().trim().to_ascii_lowercase() {
        "rgba8" => Format::Rgba8,
        "rgba16" => Format::Rgba16,
        "rgba16f" => Format::Rgba16F,
        "rgba32f" => Format::Rgba32F,
        _ => {
            let message = r#"a format is "rgba8", "rgba16", "rgba16f" or "rgba32f""#;
            return Err(file.invalid(name, message));
        }
    })
}

/// Joins a file's wires. All are joined before any is checked, as one wire may undo the cycle that another seems
/// to make.
fn join_wires(
    file: &SceneText,
    graph: &mut Node,
    wires: &[(NodeId, usize, Spanned<String>)],
) -> Result<()> {
    let mut joined = Vec::new();
    for (reader, slot, text) in wires {
        let name = part_named(text.get_ref()).unwrap_or_default();
        let wire = file.at(text.span(), graph.wire(*reader, name))?;
        if let Some(node) = graph.part_mut(*reader) {
            node.pictures[*slot].wire = Some(wire);
        }
        joined.push((*reader, wire, text.span()));
    }
    graph.review_inputs();
    joined
        .into_iter()
        .try_for_each(|(reader, wire, span)| file.at(span, graph.check_wire(reader, wire)))
}

/// Lists the whole names and the values under a key, as TOML reads `clock.Sweep = true` as a table in a table.
fn dotted<'a>(name: &str, value: &'a toml::Value) -> Vec<(String, &'a toml::Value)> {
    match value.as_table() {
        Some(table) => table
            .iter()
            .flat_map(|(key, value)| dotted(&format!("{name}.{key}"), value))
            .collect(),
        None => vec![(name.to_owned(), value)],
    }
}
