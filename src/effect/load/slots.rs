//! What each slot of a linked shader does while nothing is set.

use crate::effect::model::definition::{Definition, Dimension, Fallback, Image};
use crate::effect::model::parameter::Caveat;
use crate::effect::model::shader::{ShaderPass, SlotUse};
use crate::source::{Diagnostic, Severity};
use crate::{Error, ErrorKind};

/// Also gives a slot its warning about the test card, and takes the warning from an unread channel.
pub(super) fn describe(definition: &mut Definition, passes: &[ShaderPass]) -> Vec<SlotUse> {
    let mut is_read = vec![false; definition.slots.len()];
    for sampler in passes.iter().flat_map(|pass| &pass.samplers) {
        if let Image::Slot(slot) = sampler.binding.image {
            is_read[slot] = true;
        }
    }
    let (input, mut uses) = (definition.input(), Vec::new());
    for (index, slot) in definition.slots.iter_mut().enumerate() {
        let name = slot.name.clone();
        let way_out = format!("supply a picture with `--set {name}=FILE`, or `Effect::set`");
        let missing = |why: &str| {
            Some(Error::new(
                ErrorKind::Missing,
                format!("`{name}` {why}; {way_out}"),
            ))
        };
        let (mut refusal, mut target, mut open_channel) = (None, None, None);
        match &slot.fallback {
            Fallback::TestCard if input == Some(index) => {}
            Fallback::TestCard if !definition.has_test_cards => {
                refusal = missing("is read, and was never set")
            }
            Fallback::TestCard if is_read[index] => {
                let message = format!("`{name}` was given no picture, so it shows the test card");
                let warning = Diagnostic::new(Severity::Warning, message).with_help(way_out);
                slot.caveat = Some(Caveat::Warning(warning));
            }
            Fallback::Missing(media) => refusal = missing(&format!("reads {media}")),
            Fallback::Target(own) => target = Some(*own),
            Fallback::Open {
                channel,
                only_buffer,
                refusal: error,
            } => {
                (refusal, target) = (Some(error.clone()), *only_buffer);
                open_channel =
                    (is_read[index] && slot.dimension == Dimension::D2).then_some(*channel);
                slot.caveat.take_if(|_| !is_read[index]);
            }
            _ => {}
        }
        uses.push(SlotUse {
            name,
            refusal,
            target,
            open_channel,
        });
    }
    uses
}
