//! Reads a scene from a TOML file.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::Spanned;

use super::options::Loader;
use super::request::stem;
use crate::effect::handle::Effect;
use crate::effect::model::parameter::{Kind, Parameter, Setter};
use crate::effect::model::scene::MAX_PANELS;
use crate::effect::run::AnyTexture;
use crate::effect::run::shapes;
use crate::effect::scene::{Panel, Scene};
use crate::effect::value::Value;
use crate::error::bail;
use crate::files::{self, Allowed, SAVE_AS_UTF8, UNREADABLE};
use crate::gl::Context;
use crate::source::{Diagnostic, Location, nearest};
use crate::{Error, ErrorKind, Result};

/// The format that this glowline reads. A file with no `version` is of version 1, for ever.
const VERSION: i64 = 1;
const MAX_MIB: u64 = 1;
const MAX_NESTING: usize = 8;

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
    #[serde(default)]
    set: SetTable,
    #[serde(default)]
    then: Vec<LinkTable>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a [[panel.then]] table")]
struct LinkTable {
    effect: Spanned<String>,
    #[serde(default)]
    set: SetTable,
}

pub(super) fn is_scene(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
}

pub(super) fn open(gl: &Context, path: &Path, loader: &Loader) -> Result<Effect> {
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
    }
    .scene(path)
}

/// Counts the effects, to just past the limit, without compiling. Mistakes are left for the [`SceneReader`].
fn count_effects(path: &Path, loader: &Loader, open: &mut Vec<PathBuf>, count: &mut usize) {
    let real = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    if open.contains(&real) || open.len() == MAX_NESTING {
        return;
    }
    let text = files::read_text(path, MAX_MIB).unwrap_or_default();
    let Ok(table) = toml::from_str::<SceneTable>(&text) else {
        return;
    };
    open.push(real);
    let allowed = allowed(path, loader);
    for panel in table.panel.iter().map(Spanned::get_ref) {
        let links = panel.then.iter().map(|link| Some(&link.effect));
        for effect in [panel.effect.as_ref()].into_iter().chain(links) {
            *count += 1;
            let inner = effect.map(|name| allowed.beside(name.get_ref()));
            if let Some(inner) = inner.filter(|inner| is_scene(inner) && *count <= MAX_PANELS)
                && allowed.require(&inner).is_ok()
            {
                count_effects(&inner, loader, open, count);
            }
        }
    }
    open.pop();
}

fn allowed<'a>(scene: &'a Path, loader: &'a Loader) -> Allowed<'a> {
    Allowed {
        file: Some(scene),
        search_paths: &loader.0.search_paths,
    }
}

/// What a scene shares with the scenes within it.
struct SceneReader<'a> {
    loader: &'a Loader,
    gl: &'a Context,
    /// The files being read, outermost first.
    open: Vec<PathBuf>,
    pictures: HashMap<PathBuf, AnyTexture>,
}

struct SceneFile<'a> {
    allowed: Allowed<'a>,
    whole: Location,
    /// Whether it has bytes that are not UTF-8.
    is_damaged: bool,
}

impl SceneFile<'_> {
    /// The path of a file that it names, which must be there and be allowed.
    fn resolve(&self, name: &str) -> Result<PathBuf> {
        let path = self.allowed.beside(name);
        self.allowed.require(&path).map(|()| path)
    }

    fn fault(
        &self,
        kind: ErrorKind,
        diagnostic: Diagnostic,
        span: Range<usize>,
        causes: &[Diagnostic],
    ) -> Error {
        let diagnostics = [diagnostic.at(self.whole.part(span))]
            .into_iter()
            .chain(causes.iter().cloned());
        Error::new(kind, format!("cannot open the scene {}", self.whole.file()))
            .with_diagnostics(diagnostics.collect())
    }

    /// Puts an error at the place in this file that led to it.
    fn at<T>(&self, span: Range<usize>, result: Result<T>) -> Result<T> {
        result.map_err(|error| {
            self.fault(
                error.kind(),
                Diagnostic::error(error.message()),
                span,
                error.diagnostics(),
            )
        })
    }

    fn parse<T: serde::de::DeserializeOwned>(&self) -> Result<T> {
        toml::from_str(self.whole.text()).map_err(|error| {
            let span = error.span().unwrap_or(0..0);
            let mut diagnostic = Diagnostic::error(error.message().replace("field", "key"));
            if let Some(help) = self.help(error.message(), span.start) {
                diagnostic = diagnostic.with_help(help);
            }
            self.fault(ErrorKind::Parse, diagnostic, span, &[])
        })
    }

    fn help(&self, message: &str, offset: usize) -> Option<String> {
        if message.starts_with("unknown field") {
            let mut quoted = message.split('`').skip(1).step_by(2);
            return Some(match nearest(quoted.next()?, quoted) {
                Some(near) => format!("did you mean `{near}`?"),
                None => "an effect's parameters go under `set`, as in `set.Sigma = 8`".into(),
            });
        }
        let text = self.whole.text();
        let line = text[text.get(..offset)?.rfind('\n').map_or(0, |end| end + 1)..]
            .lines()
            .next()?;
        let has_decimal_comma = line
            .as_bytes()
            .windows(3)
            .any(|w| w[0].is_ascii_digit() && w[1] == b',' && w[2].is_ascii_digit());
        let help = match () {
            () if line.contains(UNREADABLE) => SAVE_AS_UTF8,
            () if line.contains(['“', '”', '„', '‘', '’']) => {
                "write straight quotes (\") in place of the curly ones"
            }
            () if line.contains('\u{a0}') => "this line has a non-breaking space; type a plain one",
            () if line.contains('\\') => "write a path with forward slashes, or in single quotes",
            () if line.starts_with("```") => "take out the Markdown fences round the scene",
            () if line.starts_with("version") => "write a bare number: `version = 1`",
            () if line.trim() == "[panel]" => {
                "each panel starts with `[[panel]]`, in double brackets"
            }
            () if has_decimal_comma && !line.contains('[') => "write a decimal point, as in 0.5",
            () => return None,
        };
        Some(help.into())
    }

    /// Sets a parameter to the file's value, which is not the user's: a reload reads it again.
    fn set(&self, effect: &mut Effect, index: usize, value: &toml::Value) -> Result<()> {
        let (_, own) = effect.graph.owner(index);
        match value.as_str() {
            Some(text) if self.is_damaged && text.contains(UNREADABLE) => {
                bail!(Parse, "this has bytes that are not UTF-8: {SAVE_AS_UTF8}")
            }
            Some(name) if own.kind() == Kind::Picture => {
                effect.give_file(index, name, Some(self.allowed))?
            }
            Some(name) if names_a_file(own, name) => {
                effect.give_text(index, &self.resolve(name)?.to_string_lossy())?
            }
            Some(text) => effect.give_text(index, text)?,
            None => match (flattened(value), own.kind()) {
                (Some(items), kind) if kind != Kind::Text => match items
                    .iter()
                    .map(|item| number(item))
                    .collect::<Option<Vec<_>>>()
                {
                    Some(numbers) => effect.give(index, &Value::from(&numbers).0)?,
                    None => {
                        let text = |item: &&toml::Value| {
                            number(item).map_or(item.as_str().unwrap_or_default().to_owned(), |x| {
                                x.to_string()
                            })
                        };
                        effect.give_text(
                            index,
                            &items.iter().map(text).collect::<Vec<_>>().join("; "),
                        )?;
                    }
                },
                (_, Kind::Text) => bail!(
                    TypeMismatch,
                    "`{}` takes text: put it in quotes",
                    own.name()
                ),
                _ => bail!(TypeMismatch, "`{}` takes {}", own.name(), own.allowed()),
            },
        }
        let parameter = &mut effect.graph.parameters[index];
        parameter.start_at(parameter.value.clone());
        parameter.set_by = Some(Setter::SceneFile);
        Ok(())
    }
}

impl SceneReader<'_> {
    fn scene(&mut self, path: &Path) -> Result<Effect> {
        let real = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if self.open.contains(&real) {
            bail!(Invalid, "the scene {} contains itself", path.display());
        }
        if self.open.len() == MAX_NESTING {
            bail!(Limit, "scenes may be nested {MAX_NESTING} deep");
        }
        let name = path.display().to_string();
        let (text, is_damaged) = files::decode(&name, &files::read(path, MAX_MIB)?)?;
        let file = SceneFile {
            allowed: allowed(path, self.loader),
            whole: Location::new(name, text),
            is_damaged,
        };
        if let Some(version) = file
            .parse::<Header>()?
            .version
            .filter(|version| *version.get_ref() != VERSION)
        {
            let fault = Diagnostic::error(format!(
                "this glowline reads scenes of version {VERSION}, not {}",
                version.get_ref()
            ));
            return Err(file.fault(
                ErrorKind::Unsupported,
                fault.with_help("a later version needs a newer glowline"),
                version.span(),
                &[],
            ));
        }
        let table: SceneTable = file.parse()?;
        if table.panel.is_empty() && table.background.is_none() {
            bail!(
                Parse,
                "the scene {} is empty; add a `[[panel]]` or a `background`",
                path.display()
            );
        }

        self.open.push(real);
        let mut scene = Scene::new();
        for (i, panel) in table.panel.iter().enumerate() {
            let name = panel.get_ref().name.as_ref();
            if let Some(name) = name.filter(|&name| {
                table.panel[..i]
                    .iter()
                    .any(|other| other.get_ref().name.as_ref() == Some(name))
            }) {
                let fault = Diagnostic::error(format!(
                    "an earlier panel is also named `{}`",
                    name.get_ref()
                ));
                return Err(file.fault(ErrorKind::Invalid, fault, name.span(), &[]));
            }
            scene = scene.panel(self.panel(&file, panel)?);
        }
        self.open.pop();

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
        let graph = &mut effect.graph;
        (graph.name, graph.description) = (stem(path), table.description);
        Ok(effect)
    }

    fn panel(&mut self, file: &SceneFile, spanned: &Spanned<PanelTable>) -> Result<Panel> {
        let table = spanned.get_ref();
        let copy = Spanned::new(spanned.span(), "copy".to_owned());
        let mut effect = self.effect(file, table.effect.as_ref().unwrap_or(&copy), &table.set)?;
        let name = table.name.as_ref().map(|name| name.get_ref().clone());
        for link in &table.then {
            effect = effect.then(self.effect(file, &link.effect, &link.set)?);
        }
        let takes_picture = !effect.graph.inputs.is_empty();
        let panel = Panel::new(effect).name(name.unwrap_or_default());

        let Some(picture) = &table.picture else {
            return Ok(panel);
        };
        if !takes_picture {
            let fault = Diagnostic::error("this panel's effect takes no picture")
                .with_help("one that it reads only by name is given as `set.NAME = \"FILE\"`");
            return Err(file.fault(ErrorKind::Invalid, fault, picture.span(), &[]));
        }
        let path = file.at(picture.span(), file.resolve(picture.get_ref()))?;
        if !self.pictures.contains_key(&path) {
            let texture = file.at(picture.span(), AnyTexture::open(self.gl, &path))?;
            self.pictures.insert(path.clone(), texture);
        }
        Ok(panel.showing(self.pictures[&path].clone()))
    }

    fn effect(
        &mut self,
        file: &SceneFile,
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
                let index = file.at(key.span(), effect.graph.find(&name))?;
                file.at(setting.span(), file.set(&mut effect, index, value))?;
            }
        }
        Ok(effect)
    }
}

/// TOML reads `clock.Sweep = true` as a table within a table. This joins the names again.
fn dotted<'a>(name: &str, value: &'a toml::Value) -> Vec<(String, &'a toml::Value)> {
    match value.as_table() {
        Some(table) => table
            .iter()
            .flat_map(|(key, value)| dotted(&format!("{name}.{key}"), value))
            .collect(),
        None => vec![(name.to_owned(), value)],
    }
}

fn names_a_file(parameter: &Parameter, text: &str) -> bool {
    match (parameter.kind(), parameter.name()) {
        #[cfg(feature = "text")]
        (Kind::Text, "Font") => crate::assets::text::is_font_file(text),
        (Kind::Text, "Shape") => shapes::is_file(text),
        _ => false,
    }
}

/// The numbers, switches and formulas of a value, however its arrays are nested.
fn flattened(value: &toml::Value) -> Option<Vec<&toml::Value>> {
    match value {
        toml::Value::Array(items) => Some(
            items
                .iter()
                .map(flattened)
                .collect::<Option<Vec<_>>>()?
                .concat(),
        ),
        _ => (value.is_str() || number(value).is_some()).then(|| vec![value]),
    }
}

fn number(value: &toml::Value) -> Option<f64> {
    match *value {
        toml::Value::Integer(number) => Some(number as f64),
        toml::Value::Float(number) => Some(number),
        toml::Value::Boolean(switch) => Some(switch.into()),
        _ => None,
    }
}
