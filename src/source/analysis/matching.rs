//! Checks that each stage's inputs fit the outputs of the stage before it.
//!
//! Only what is wrong on every driver is reported. Whatever is in doubt is left to the linker.

use std::collections::{HashMap, HashSet};

use crate::source::{Diagnostic, Expanded, Interface, Setting, Stage, Varying, nearest};
use crate::{Error, ErrorKind, Result};

/// The most faults that are reported.
const MAX_FAULTS: usize = 20;
/// Locations from here on are not looked at. Drivers have a few dozen.
const MAX_LOCATION: u32 = 256;
/// The most outputs that those locations can hold.
const MAX_OUTPUTS: usize = 4 * MAX_LOCATION as usize;

/// Checks the varyings between the given stages, with no driver. Linking a program does this for you.
///
/// The stages may come in any order, and one may come several times. A valid program is never refused: where macros
/// hide the answer, the check passes.
///
/// ```
/// use glowline::{Source, Stage, source::check_varyings};
///
/// let vertex = Source::new("a.vert", "#version 410\nlayout(location = 0) out vec2 uv;").expand()?;
/// let fragment = Source::new("a.frag", "#version 410\nlayout(location = 0) in vec3 uv;").expand()?;
/// let error = check_varyings(&[(Stage::Vertex, &vertex), (Stage::Fragment, &fragment)]).unwrap_err();
/// assert!(error.to_string().contains("a.vert:2:31") && error.to_string().contains("a.frag:2:30"));
/// # Ok::<(), glowline::Error>(())
/// ```
///
/// # Errors
///
/// The kind is [`ErrorKind::Varying`] if an input is read and has no output, if an input and its output differ in type,
/// or if two varyings overlap. The error shows both declarations.
pub fn check_varyings(stages: &[(Stage, &Expanded)]) -> Result<()> {
    check(stages, false)
}

/// Checks the varyings of programs that were linked apart, between which an input may take the first components of a wider vector.
pub(crate) fn check_separable_varyings(stages: &[(Stage, &Expanded)]) -> Result<()> {
    check(stages, true)
}

fn check(stages: &[(Stage, &Expanded)], is_separable: bool) -> Result<()> {
    let merged = Interface::by_stage(stages);
    let mut faults = Vec::new();
    let mut before: Option<Producer> = None;
    for (&stage, interface) in &merged {
        // Attributes may share a location so long as only one of them is read.
        if stage != Stage::Vertex {
            faults.extend(overlaps(stage, "input", &interface.inputs));
        }
        if let Some(producer) = &before {
            faults.extend(producer.feed(stage, &interface.inputs));
        }
        faults.extend(overlaps(stage, "output", &interface.outputs));
        before = Some(Producer::new(stage, interface, is_separable));
    }
    if faults.is_empty() {
        return Ok(());
    }
    faults.truncate(MAX_FAULTS);
    let mut names: Vec<&str> = stages.iter().map(|(_, shader)| shader.name()).collect();
    names.dedup();
    let summary = format!("the varyings of {} do not fit", names.join(", "));
    Err(Error::new(ErrorKind::Varying, summary).with_diagnostics(faults))
}

/// A quarter of a location. Patch varyings and second blending sources are counted apart.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Slot {
    space: (bool, u32),
    location: u32,
    component: u32,
}

/// The slots that `varying` is sure to take, in order.
fn slots(varying: &Varying) -> impl Iterator<Item = Slot> {
    let is_sure = !varying.doubtful
        && varying.component != Setting::Unknown
        && matches!(varying.index, Setting::Absent | Setting::Is(0 | 1));
    let taken = varying.locations().filter(|_| is_sure).unwrap_or(0..0);
    let space = (varying.is_patch(), varying.index.value().unwrap_or(0));
    let first = varying.component().unwrap_or(0).min(4);
    let width = varying.ty.components();
    (taken.start..taken.end.min(MAX_LOCATION)).flat_map(move |location| {
        let is_tail = width > 4 && (location - taken.start) % 2 == 1;
        let end = if is_tail { width - 4 } else { first + width };
        (first..end.min(4)).map(move |component| Slot {
            space,
            location,
            component,
        })
    })
}

fn overlaps<'a>(stage: Stage, what: &str, varyings: &'a [Varying]) -> Vec<Diagnostic> {
    let (mut owners, mut seen, mut faults) = (HashMap::new(), HashSet::new(), Vec::new());
    // Several objects of a stage may each declare the same varying.
    let is_new = |varying: &&'a Varying| seen.insert((varying.block(), varying.name()));
    for varying in varyings.iter().filter(is_new) {
        let clash = slots(varying).find_map(|slot| Some((slot, *owners.get(&slot)?)));
        let Some((slot, other)) = clash else {
            owners.extend(slots(varying).map(|slot| (slot, varying)));
            continue;
        };
        let (a, b, at) = (Varying::name(other), varying.name(), slot.location);
        let others = varyings.iter().filter(|one| !std::ptr::eq(*one, varying));
        let ends = others.filter_map(|one| Some(one.locations()?.end));
        let free = ends.max().unwrap_or(0);
        let message = format!("the {stage} {what}s `{a}` and `{b}` overlap at location {at}");
        let help = format!("move `{b}` to a free location, such as {free}");
        faults.push(both(message, varying, other).with_help(help));
        if faults.len() == MAX_FAULTS {
            break;
        }
    }
    faults
}

fn both(message: String, main: &Varying, other: &Varying) -> Diagnostic {
    showing(main.error(message), other)
}

fn showing(error: Diagnostic, other: &Varying) -> Diagnostic {
    error.with_related(other.declared_at().clone(), other.to_string())
}

/// What follows a varying's name in a message, if it has a location.
fn at_location(varying: &Varying) -> String {
    let location = varying.location();
    location.map_or_else(String::new, |location| format!(" at location {location}"))
}

/// The members of each block as its first object declares them, or in all its forms where branches are undecided.
fn blocks(varyings: &[Varying]) -> impl Iterator<Item = &[Varying]> {
    let same = |a: &Varying, b: &Varying| matches!((&a.block, &b.block), (Some(a), Some(b)) if std::sync::Arc::ptr_eq(a, b));
    varyings
        .chunk_by(same)
        .filter(|members| members[0].block.is_some())
}

/// The outputs of the earlier of two stages.
struct Producer<'a> {
    stage: Stage,
    outputs: &'a [Varying],
    by_name: HashMap<&'a str, &'a Varying>,
    by_block: HashMap<&'a str, &'a [Varying]>,
    by_slot: HashMap<Slot, &'a Varying>,
    /// Whether every output's name is known.
    knows_names: bool,
    /// Whether every location that an output names is known too.
    knows_locations: bool,
    is_separable: bool,
}

impl<'a> Producer<'a> {
    fn new(stage: Stage, interface: &'a Interface, is_separable: bool) -> Self {
        let outputs = &interface.outputs[..];
        let is_plain = |output: &Varying| {
            let is_placed = slots(output).next().is_some()
                && output
                    .locations()
                    .is_some_and(|taken| taken.end <= MAX_LOCATION);
            let is_repeated = output.block.as_ref().is_some_and(|block| block.is_array);
            (output.location == Setting::Absent && !output.doubtful) || (is_placed && !is_repeated)
        };
        let loose = outputs.iter().filter(|output| output.block.is_none());
        Self {
            stage,
            outputs,
            by_name: loose.map(|output| (output.name(), output)).collect(),
            by_block: blocks(outputs)
                .filter_map(|members| Some((members[0].block()?, members)))
                .collect(),
            by_slot: outputs
                .iter()
                .take(MAX_OUTPUTS)
                .flat_map(|output| slots(output).map(move |slot| (slot, output)))
                .collect(),
            is_separable,
            knows_names: !interface.incomplete,
            knows_locations: !interface.incomplete
                && outputs.len() <= MAX_OUTPUTS
                && outputs.iter().all(is_plain),
        }
    }

    fn feed(&self, stage: Stage, inputs: &[Varying]) -> Vec<Diagnostic> {
        let loose = inputs
            .iter()
            .filter(|input| input.block.is_none() && !input.doubtful);
        let blocks = blocks(inputs).filter(|members| !members[0].doubtful);
        let faults = loose.filter_map(|input| self.feed_variable(stage, input));
        faults
            .chain(blocks.filter_map(|members| self.feed_block(stage, members)))
            .take(MAX_FAULTS)
            .collect()
    }

    fn feed_variable(&self, stage: Stage, input: &Varying) -> Option<Diagnostic> {
        let namesake = self.by_name.get(input.name()).copied();
        if input.location == Setting::Absent {
            return match namesake {
                // Drivers differ on whether a name matches when only one side has a location.
                Some(output) if output.location != Setting::Absent && !input.is_read => None,
                Some(output) => self.compare(stage, input, output),
                None => (input.is_read && self.knows_names).then(|| self.unmatched(stage, input)),
            };
        }
        let first = slots(input).next()?;
        match self.by_slot.get(&first) {
            Some(output) if output.block.is_some() => None,
            Some(output) if self.is_separable && input.ty.is_part_of(&output.ty) => None,
            Some(output) if slots(output).next() == Some(first) => {
                self.compare(stage, input, output)
            }
            Some(output) => input.is_read.then(|| {
                let message = format!(
                    "the {stage} input `{}` starts in the middle of the {} output `{}`",
                    input.name(),
                    self.stage,
                    output.name()
                );
                both(message, input, output).with_help(
                    "an input takes a whole output: give both the same location and type",
                )
            }),
            None if !input.is_read || !self.knows_locations => None,
            None => match namesake {
                Some(output) if output.location == Setting::Absent => {
                    self.compare(stage, input, output)
                }
                _ => Some(self.unmatched(stage, input)),
            },
        }
    }

    fn compare(&self, stage: Stage, input: &Varying, output: &Varying) -> Option<Diagnostic> {
        let (name, from) = (input.name(), self.stage);
        if output.doubtful || input.lacks_array || output.lacks_array {
            return None;
        }
        if input.is_patch() != output.is_patch() {
            let message = format!(
                "only one of the {stage} input `{name}` and the {from} output `{}` is `patch`",
                output.name()
            );
            let help = "declare both with `patch`, or both as arrays without it";
            return Some(both(message, input, output).with_help(help));
        }
        input.ty.differs_from(&output.ty).then(|| {
            let at = at_location(input);
            let (wanted, given) = (input.type_name(), output.type_name());
            let other = if wanted == given { "a different " } else { "" };
            let message = format!("the {stage} input `{name}`{at} is {wanted}, but the {from} output `{}` is {other}{given}", output.name());
            let help = match self.by_name.get(name).and_then(|namesake| namesake.location()) {
                Some(location) if name != output.name() => format!("the output named `{name}` is at location {location}"),
                _ => "give both the same type".to_owned(),
            };
            both(message, input, output).with_help(help)
        })
    }

    fn unmatched(&self, stage: Stage, input: &Varying) -> Diagnostic {
        let (name, from) = (input.name(), self.stage);
        let at = at_location(input);
        let message =
            format!("the {stage} input `{name}`{at} has no matching output in the {from} stage");
        let similar = nearest(name, self.outputs.iter().map(Varying::name));
        let Some(output) = self.outputs.iter().find(|one| Some(one.name()) == similar) else {
            let layout = input
                .location()
                .map(|location| format!("layout(location = {location}) "))
                .unwrap_or_default();
            let patch = if input.is_patch() { "patch " } else { "" };
            let is_arrayed = from == Stage::TessControl && !input.is_patch();
            let array = if is_arrayed { "[]" } else { "" };
            let help = format!(
                "declare `{layout}{patch}out {} {name}{array};` in the {from} shader, and write to it",
                input.type_name()
            );
            return self.with_outputs(input.error(message)).with_help(help);
        };
        let help = match (output.block(), output.location(), input.location()) {
            (Some(block), ..) => format!(
                "`{}` is a member of the block `{block}`: declare the same block here",
                output.name()
            ),
            _ if input.is_patch() != output.is_patch() => {
                "declare both with `patch`, or neither".to_owned()
            }
            (_, _, Some(_)) => "give both the same location".to_owned(),
            _ => format!("did you mean `{}`?", output.name()),
        };
        both(message, input, output).with_help(help)
    }

    /// Adds to an error the outputs that the stage does have.
    fn with_outputs(&self, error: Diagnostic) -> Diagnostic {
        const SHOWN: usize = 4;

        let error = self.outputs.iter().take(SHOWN).fold(error, showing);
        let from = self.stage;
        match self.outputs.len() {
            0 => error.with_note(format!("the {from} stage declares no outputs")),
            1..=SHOWN => error,
            count => error.with_note(format!(
                "the {from} stage has {} more outputs",
                count - SHOWN
            )),
        }
    }

    fn feed_block(&self, stage: Stage, inputs: &[Varying]) -> Option<Diagnostic> {
        let (block, from) = (inputs[0].block.as_ref()?, self.stage);
        let name = &block.name;
        let has_locations = |all: &[Varying]| all.iter().any(|one| one.location != Setting::Absent);
        let Some(outputs) = self.by_block.get(name.as_str()) else {
            // With locations, drivers match blocks of different names.
            let may_match =
                has_locations(inputs) && (!self.knows_locations || has_locations(self.outputs));
            if may_match || !self.knows_names || !inputs.iter().any(|input| input.is_read) {
                return None;
            }
            let help = match nearest(name, self.by_block.keys().copied()) {
                Some(other) => format!("did you mean `{other}`?"),
                None => {
                    "blocks match by the name before the brace, not by the instance's".to_owned()
                }
            };
            let error = Diagnostic::error(format!(
                "the {stage} input block `{name}` has no matching output block in the {from} stage"
            ));
            let error = error.at(block.declared_at.clone()).with_help(help);
            return Some(self.with_outputs(error));
        };
        let other = outputs[0].block.as_ref()?;
        let is_elsewhere = has_locations(inputs) && inputs[0].location != outputs[0].location;
        if outputs[0].doubtful || (is_elsewhere && self.by_block.len() > 1) {
            return None;
        }
        let help = "declare the same members, in the same order, in both stages";
        for (input, output) in inputs.iter().zip(*outputs) {
            let moved = matches!((input.location(), output.location()), (Some(a), Some(b)) if a != b)
                && input.is_read;
            if input.name() != output.name() || moved {
                let message =
                    format!("the block `{name}` differs between the {from} and {stage} stages");
                return Some(both(message, input, output).with_help(help));
            }
            if let Some(fault) = self.compare(stage, input, output) {
                return Some(fault);
            }
        }
        (inputs.len() != outputs.len()).then(|| {
            let (wanted, given) = (inputs.len(), outputs.len());
            Diagnostic::error(format!("the block `{name}` has {wanted} members in the {stage} stage, but {given} in the {from} stage"))
                .at(block.declared_at.clone())
                .with_related(other.declared_at.clone(), format!("the {from} stage's"))
                .with_help(help)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Source;

    #[test]
    fn only_between_programs_may_an_input_be_narrower() {
        let at_0 = |text| {
            Source::from(format!("layout(location = 0) {text} a;"))
                .expand()
                .unwrap()
        };
        for (input, fits) in [
            ("in vec2", true),
            ("in vec4", false),
            ("flat in ivec2", false),
        ] {
            let stages = [
                (Stage::Vertex, &at_0("out vec3")),
                (Stage::Fragment, &at_0(input)),
            ];
            assert_eq!(check_separable_varyings(&stages).is_ok(), fits);
            assert!(check_varyings(&stages).is_err());
        }
    }
}
