//! The text of one scene file: its values, and its mistakes at their lines.

use std::ops::Range;
use std::path::PathBuf;

use toml::Spanned;

use super::messages::error_at;
use crate::effect::handle::Effect;
use crate::effect::model::parameter::{Kind, Parameter, Setter};
use crate::effect::model::parse;
use crate::effect::run::shapes;
use crate::effect::value::Value;
use crate::error::bail;
use crate::files::{Allowed, SAVE_AS_UTF8, UNREADABLE};
use crate::source::{Diagnostic, Location, nearest};
use crate::{Error, ErrorKind, Result};

pub(super) struct SceneText<'a> {
    pub allowed: Allowed<'a>,
    pub whole: Location,
    /// Whether it has bytes that are not UTF-8.
    pub is_damaged: bool,
}

impl SceneText<'_> {
    /// The path of a file that it names, which must be there and be allowed.
    pub fn resolve(&self, name: &str) -> Result<PathBuf> {
        let path = self.allowed.beside(name);
        self.allowed.require(&path).map(|()| path)
    }

    /// Refuses the file for what stands at this place in it.
    pub fn fault(&self, kind: ErrorKind, span: Range<usize>, why: Diagnostic) -> Error {
        why.at(self.whole.part(span))
            .into_error(kind, self.summary())
    }

    /// Refuses a value that is not allowed.
    pub fn invalid<T>(&self, value: &Spanned<T>, message: impl Into<String>) -> Error {
        self.fault(ErrorKind::Invalid, value.span(), Diagnostic::error(message))
    }

    /// Puts an error at the place in this file that led to it.
    pub fn at<T>(&self, span: Range<usize>, result: Result<T>) -> Result<T> {
        result.map_err(|error| error_at(self.whole.part(span), self.summary(), &error))
    }

    fn summary(&self) -> String {
        format!("cannot open the scene {}", self.whole.file())
    }

    pub fn parse<T: serde::de::DeserializeOwned>(&self) -> Result<T> {
        toml::from_str(self.whole.text()).map_err(|error| {
            let span = error.span().unwrap_or(0..0);
            let mut diagnostic = Diagnostic::error(error.message().replace("field", "key"));
            if let Some(help) = self.help(error.message(), span.start) {
                diagnostic = diagnostic.with_help(help);
            }
            self.fault(ErrorKind::Parse, span, diagnostic)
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
            () if line.trim() == "[link]" => "each link starts with `[[link]]`, in double brackets",
            () if line.trim() == "[panel]" => {
                "each panel starts with `[[panel]]`, in double brackets"
            }
            () if has_decimal_comma && !line.contains('[') => "write a decimal point, as in 0.5",
            () => return None,
        };
        Some(help.into())
    }

    /// Sets the uniforms of this name that would be fed, and says whether there are any.
    pub fn set_fed(effect: &mut Effect, name: &str, value: &toml::Value) -> Result<bool> {
        effect.set_fed(name, &|fed| {
            parse::assign(fed, &as_text(&flattened(value).unwrap_or_default()))?;
            fed.set_by = Some(Setter::SceneFile);
            Ok(())
        })
    }

    /// Sets a parameter to the file's value, which is not the user's: a reload reads it again.
    pub fn set(&self, effect: &mut Effect, index: usize, value: &toml::Value) -> Result<()> {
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
                (_, Kind::Text) => bail!(
                    TypeMismatch,
                    "`{}` takes text: put it in quotes",
                    own.name()
                ),
                (None, _) => bail!(TypeMismatch, "`{}` takes {}", own.name(), own.allowed()),
                (Some(items), _) => {
                    match Option::<Vec<_>>::from_iter(items.iter().copied().map(number)) {
                        Some(numbers) => effect.give(index, &Value::from(&numbers).0)?,
                        None => effect.give_text(index, &as_text(&items))?,
                    }
                }
            },
        }
        let parameter = &mut effect.graph.parameters[index];
        parameter.start_at(parameter.value.clone());
        parameter.set_by = Some(Setter::SceneFile);
        Ok(())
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
        toml::Value::Array(items) => {
            let parts: Option<Vec<_>> = items.iter().map(flattened).collect();
            Some(parts?.concat())
        }
        _ => (value.is_str() || number(value).is_some()).then(|| vec![value]),
    }
}

fn as_text(items: &[&toml::Value]) -> String {
    let text = |item: &&toml::Value| {
        number(item).map_or(item.as_str().unwrap_or_default().to_owned(), |x| {
            x.to_string()
        })
    };
    items.iter().map(text).collect::<Vec<_>>().join("; ")
}

fn number(value: &toml::Value) -> Option<f64> {
    match *value {
        toml::Value::Integer(number) => Some(number as f64),
        toml::Value::Float(number) => Some(number),
        toml::Value::Boolean(switch) => Some(switch.into()),
        _ => None,
    }
}
