//! What a user can set on an effect, and the checks on a value.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::motion::Motion;
use super::parse::numeric_type;
use crate::Result;
use crate::error::bail;
use crate::gl::GlslType;
use crate::source::{Diagnostic, nearest};

/// What a [`Parameter`] holds, and so which control suits it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// One or more switches, each 0 or 1.
    Bool,
    /// One or more whole numbers.
    Int,
    /// One or more real numbers: a scalar, a vector, a matrix by columns, or an array of them.
    Float,
    /// Red, green, blue and perhaps alpha, as stored values.
    Color,
    /// One of [`Parameter::choices`].
    Choice,
    /// A switch that turns itself off after one frame.
    Event,
    /// A texture or a picture.
    Picture,
    /// Words, or the name of a font or a shape.
    Text,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

/// Something that [`Effect::set`](crate::Effect::set) can change, with all that a slider, a colour
/// picker or a menu needs. Numbers of every type are given as `f64`, one per component.
#[derive(Clone, Debug)]
pub struct Parameter {
    pub(crate) name: String,
    pub(crate) label: String,
    pub(crate) doc: String,
    pub(crate) type_name: String,
    pub(crate) kind: Kind,
    pub(crate) default: Vec<f64>,
    pub(crate) value: Vec<f64>,
    pub(crate) min: Option<Vec<f64>>,
    pub(crate) max: Option<Vec<f64>>,
    pub(crate) strict: bool,
    pub(crate) choices: Vec<(i32, String)>,
    /// The value of a [`Kind::Text`], or else the formulas of `motion`.
    pub(crate) text: Option<Arc<str>>,
    pub(crate) motion: Option<Arc<Motion>>,
    pub(crate) video: Option<PathBuf>,
    pub(crate) set_by: Option<Setter>,
    pub(crate) caveat: Option<Caveat>,
}

/// Who gave a parameter its value. A reload keeps the user's, and reads a scene file's again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Setter {
    User,
    SceneFile,
}

/// What the user is warned of while a parameter is not set.
#[derive(Clone, Debug)]
pub(crate) enum Caveat {
    Warning(Diagnostic),
    /// A picture of ours shows in place of this media.
    StandIn(String),
}

impl Parameter {
    pub(crate) fn new(
        name: impl Into<String>,
        kind: Kind,
        type_name: impl Into<String>,
        default: Vec<f64>,
    ) -> Self {
        Self {
            name: name.into(),
            label: String::new(),
            doc: String::new(),
            type_name: type_name.into(),
            kind,
            value: default.clone(),
            default,
            min: None,
            max: None,
            strict: false,
            choices: Vec::new(),
            text: None,
            motion: None,
            video: None,
            set_by: None,
            caveat: None,
        }
    }

    /// The parameter for an active uniform, which may be an array of this `length`. It has no numbers yet.
    pub(crate) fn of_uniform(name: &str, element: GlslType, length: Option<usize>) -> Self {
        let element = element.to_string();
        let kind = numeric_type(&element).map_or(Kind::Float, |(kind, _)| kind);
        let length = length.map_or(String::new(), |length| format!("[{length}]"));
        Self::new(name, kind, element + &length, Vec::new())
    }

    pub(crate) fn of_text(name: &str, default: &str, doc: &str) -> Self {
        Self {
            doc: doc.into(),
            text: Some(default.into()),
            ..Self::new(name, Kind::Text, "text", Vec::new())
        }
    }

    /// The name to set it by. In a chain or a scene it starts with its part's: `spiral.Falloff`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The words to show beside its control. They are the shader's own label, or else the name.
    pub fn label(&self) -> &str {
        if self.label.is_empty() {
            &self.name
        } else {
            &self.label
        }
    }

    /// A line that says what the parameter does. It may be empty.
    pub fn doc(&self) -> &str {
        &self.doc
    }

    /// Its GLSL type, such as `vec3`, `float[4]` or `sampler2D`.
    pub fn type_name(&self) -> &str {
        &self.type_name
    }

    /// The kind of value that it holds.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// Its present value, with one number for each component. For a picture or a text, the slice is empty.
    pub fn value(&self) -> &[f64] {
        &self.value
    }

    /// The value of a [`Kind::Text`], or the formulas that a parameter follows through time.
    pub fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }

    /// The video file that the shader names for this picture, until that is set. The library decodes no
    /// video, so it is for the caller to play this into a texture.
    pub fn video(&self) -> Option<&Path> {
        self.video.as_deref().filter(|_| self.set_by.is_none())
    }

    /// Whether a picture of glowline's shows in place of media that did not come with the shader.
    /// [`Effect::warnings`](crate::Effect::warnings) says so until the parameter is set.
    pub fn has_stand_in(&self) -> bool {
        self.set_by.is_none() && matches!(self.caveat, Some(Caveat::StandIn(_)))
    }

    /// The value it started with.
    pub fn default(&self) -> &[f64] {
        &self.default
    }

    /// The low end of each component's range, if it has one.
    pub fn min(&self) -> Option<&[f64]> {
        self.min.as_deref()
    }

    /// The high end of each component's range, if it has one.
    pub fn max(&self) -> Option<&[f64]> {
        self.max.as_deref()
    }

    /// Whether a value beyond the range is refused. If not, the range is only a guide for a slider.
    pub fn is_strict(&self) -> bool {
        self.strict
    }

    /// The values of a [`Kind::Choice`], each with its label.
    pub fn choices(&self) -> &[(i32, String)] {
        &self.choices
    }

    /// Gives every component the same range.
    pub(crate) fn set_range(&mut self, [min, max]: [f64; 2], strict: bool) {
        let count = self.default.len().max(1);
        (self.min, self.max) = (Some(vec![min; count]), Some(vec![max; count]));
        self.strict = strict;
    }

    /// Starts it at `default`, with a range for every component.
    pub(crate) fn start_at(&mut self, default: Vec<f64>) {
        for ends in [&mut self.min, &mut self.max] {
            *ends = ends.take().and_then(|mut ends| {
                ends.resize(default.len(), *ends.last()?);
                Some(ends)
            });
        }
        self.value.clone_from(&default);
        self.default = default;
    }

    /// Takes `numbers` as the value if all of them are allowed. Allocates nothing.
    pub(crate) fn assign(
        &mut self,
        numbers: impl ExactSizeIterator<Item = f64> + Clone,
    ) -> Result<()> {
        let name = &self.name;
        let opaque = self.kind == Kind::Color && self.value.len() == 4 && numbers.len() == 3;
        if self.kind == Kind::Picture || (numbers.len() != self.value.len() && !opaque) {
            let (wanted, given) = (self.allowed(), count(numbers.len(), "number"));
            bail!(
                TypeMismatch,
                "`{name}` is a {} and takes {wanted}, not {given}",
                self.type_name
            );
        }
        let mut each = numbers.clone().enumerate();
        if let Some((_, bad)) = each.find(|&(i, x)| !self.allows(i, x)) {
            let (bad, allowed) = (shortest(bad), self.allowed());
            bail!(Invalid, "`{name}` cannot be {bad}: it takes {allowed}");
        }
        for (value, number) in self.value.iter_mut().zip(numbers.chain([1.0])) {
            *value = number;
        }
        if self.motion.take().is_some() {
            self.text = None;
        }
        self.set_by = Some(Setter::User);
        Ok(())
    }

    /// Takes what `other` was set to. Allocates nothing.
    pub(crate) fn copy_value(&mut self, other: &Self) {
        self.value.clone_from(&other.value);
        (self.text, self.motion) = (other.text.clone(), other.motion.clone());
        self.set_by = other.set_by;
    }

    /// Works out a value that follows time, and takes the nearest that is allowed. A component whose
    /// formula gives no number stays as it was.
    pub(crate) fn follow(&mut self, time: f64, daytime: f64) {
        let Some(motion) = self.motion.clone() else {
            return;
        };
        // A colour with three formulas is opaque.
        let numbers = motion.at(time, daytime).chain([1.0]);
        for (i, x) in numbers.take(self.value.len()).enumerate() {
            if x.is_nan() {
                motion.warn_once(&self.name, time);
                continue;
            }
            let [low, high] = self.limits(i);
            self.value[i] = match self.kind {
                Kind::Bool | Kind::Event => f64::from(x >= 0.5),
                Kind::Choice => (self.choices.iter().map(|(value, _)| f64::from(*value)))
                    .min_by(|a, b| (a - x).abs().total_cmp(&(b - x).abs()))
                    .unwrap_or(self.value[i]),
                Kind::Int => x.round().max(low.ceil()).min(high.floor()),
                _ => x.max(low).min(high),
            };
        }
    }

    /// The least and the greatest number that component `i` takes.
    pub(crate) fn limits(&self, i: usize) -> [f64; 2] {
        let [low, high] = match self.kind {
            Kind::Int if self.type_name.starts_with('u') => [0.0, u32::MAX.into()],
            Kind::Int => [i32::MIN.into(), i32::MAX.into()],
            _ if self.type_name.starts_with('d') => [f64::MIN, f64::MAX],
            _ => [f32::MIN.into(), f32::MAX.into()],
        };
        let end = |ends: &Option<Vec<f64>>| ends.as_ref().filter(|_| self.strict)?.get(i).copied();
        [
            end(&self.min).map_or(low, |x| x.max(low)),
            end(&self.max).map_or(high, |x| x.min(high)),
        ]
    }

    fn allows(&self, i: usize, x: f64) -> bool {
        let [low, high] = self.limits(i);
        match self.kind {
            Kind::Bool | Kind::Event => x == 0.0 || x == 1.0,
            Kind::Choice => self.choices.iter().any(|(value, _)| f64::from(*value) == x),
            Kind::Int => x.fract() == 0.0 && (low..=high).contains(&x),
            // What counts is the float that the shader gets. 3.40282347e38 rounds to the greatest.
            _ if !self.type_name.starts_with('d') => {
                (low as f32..=high as f32).contains(&(x as f32))
            }
            // 0.1f32 is a little more than 0.1, and must still pass as the end of a range.
            _ => {
                x.is_finite()
                    && (low.min((low as f32).into())..=high.max((high as f32).into())).contains(&x)
            }
        }
    }

    /// Describes the values that it takes, for a message.
    pub(crate) fn allowed(&self) -> String {
        let n = self.value.len();
        let numbers = match self.kind {
            Kind::Picture => return "a picture".into(),
            Kind::Text => return "text".into(),
            Kind::Bool | Kind::Event if n == 1 => return "true or false".into(),
            Kind::Bool | Kind::Event => return format!("{n} of true or false"),
            Kind::Choice => {
                let labelled = |(value, label): &(i32, String)| format!("{value} ({label})");
                let choices = Vec::from_iter(self.choices.iter().map(labelled)).join(", ");
                let values = || self.choices.iter().map(|(value, _)| *value);
                return match (values().min(), values().max()) {
                    (Some(low), Some(high)) if values().eq(low..=high) => {
                        format!("{low} to {high}: {choices}")
                    }
                    _ => format!("one of {choices}"),
                };
            }
            Kind::Int => count(n, "whole number"),
            Kind::Float | Kind::Color => count(n, "number"),
        };
        let mut ranges: Vec<_> = (0..n).map(|i| self.limits(i)).collect();
        if ranges.iter().all(|range| *range == ranges[0]) {
            ranges.truncate(1);
        }
        let ranges = ranges
            .iter()
            .map(|&[low, high]| match (low > -1e38, high < 1e38) {
                (true, true) => format!(" from {} to {}", shortest(low), shortest(high)),
                (true, false) => format!(" of at least {}", shortest(low)),
                (false, true) => format!(" of at most {}", shortest(high)),
                (false, false) => String::new(),
            });
        let hex = if self.kind == Kind::Color {
            ", or #rrggbb"
        } else {
            ""
        };
        format!("{numbers}{}{hex}", ranges.collect::<Vec<_>>().join(","))
    }
}

fn count(n: usize, noun: &str) -> String {
    if n == 1 {
        format!("one {noun}")
    } else {
        format!("{n} {noun}s")
    }
}

/// The f64 with the fewest digits that is the same float: 0.1 rather than 0.10000000149.
pub(crate) fn shortest(x: f64) -> f64 {
    let is_float = f64::from(x as f32) == x && x.fract() != 0.0;
    if is_float {
        (x as f32).to_string().parse().unwrap_or(x)
    } else {
        x
    }
}

/// The index of the parameter that `name` means: the exact name, else the only one that matches in
/// any letter case, else the only one that ends so after a dot. Allocates nothing if there is one.
pub(crate) fn find(parameters: &[Parameter], name: &str, effect: &str) -> Result<usize> {
    let name = name.trim();
    let rules: [fn(&str, &str) -> bool; 4] = [
        |full, name| full == name,
        |full, name| full.eq_ignore_ascii_case(name),
        |full, name| endings(full).any(|ending| ending == name),
        |full, name| endings(full).any(|ending| ending.eq_ignore_ascii_case(name)),
    ];
    for rule in rules {
        let mut matches = (0..).zip(parameters).filter(|(_, p)| rule(&p.name, name));
        if let Some((i, first)) = matches.next() {
            let others = list(matches.map(|(_, p)| p.name()));
            if others.is_empty() {
                return Ok(i);
            }
            bail!(
                UnknownName,
                "`{name}` is ambiguous in `{effect}`: write one of `{}`, {others}",
                first.name
            );
        }
    }
    let names = || parameters.iter().map(Parameter::name);
    let of_panel = names().find(|full| full.replace(".panel.", ".").eq_ignore_ascii_case(name));
    let help = match of_panel.or_else(|| nearest(name, names().chain(names().flat_map(endings)))) {
        Some(near) => format!("did you mean `{near}`?"),
        None if parameters.is_empty() => "it has none".into(),
        None => format!("it has {}", list(names())),
    };
    bail!(UnknownName, "`{effect}` has no parameter `{name}`; {help}")
}

/// Whether any parameter answers to this name, even if [`find`] would refuse it as ambiguous.
pub(crate) fn has(parameters: &[Parameter], name: &str) -> bool {
    let is_it = |own: &str| own.eq_ignore_ascii_case(name.trim());
    parameters
        .iter()
        .any(|one| is_it(&one.name) || endings(&one.name).any(is_it))
}

/// The advice for a name that is close to one of `names`.
pub(crate) fn did_you_mean<'a>(
    name: &str,
    names: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    nearest(name, names).map(|near| format!("did you mean `{near}`?"))
}

fn endings(name: &str) -> impl Iterator<Item = &str> {
    name.match_indices('.').map(|(dot, _)| &name[dot + 1..])
}

/// Lists names in backticks for a message, and cuts a long list short.
pub(crate) fn list<'a>(mut names: impl Iterator<Item = &'a str>) -> String {
    let shown: Vec<_> = names
        .by_ref()
        .take(24)
        .map(|name| format!("`{name}`"))
        .collect();
    match names.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
