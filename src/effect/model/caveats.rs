//! The warnings that hold until a parameter is set.

use super::parameter::{Caveat, Parameter};
use crate::source::{Diagnostic, Severity};

/// Returns the unset parameters' own warnings, and then one warning that lists all the stand-ins.
pub(crate) fn warnings(parameters: &[Parameter]) -> Vec<Diagnostic> {
    let (mut warnings, mut stand_ins) = (Vec::new(), Vec::new());
    for parameter in parameters.iter().filter(|one| one.set_by.is_none()) {
        match &parameter.caveat {
            Some(Caveat::Warning(warning)) => warnings.push(warning.clone()),
            Some(Caveat::StandIn(media)) => stand_ins.push((parameter.name(), media)),
            None => {}
        }
    }
    if let Some((first, _)) = stand_ins.first() {
        let warning = Diagnostic::new(
            Severity::Warning,
            "stand-ins take the place of media that did not come with the shader",
        );
        let note = |warning: Diagnostic, (name, media): &(&str, &String)| {
            warning.with_note(format!("`{name}`: {media}"))
        };
        warnings.push(stand_ins.iter().fold(warning, note).with_help(format!(
            "supply the real file with `--set {first}=FILE`. For a Shadertoy export, you can also put it \
            beside the export or in a folder `media` there"
        )));
    }
    warnings
}
