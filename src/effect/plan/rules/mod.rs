//! Each rule makes a plan cheaper, and leaves its pixels as they are to within rounding.
//!
//! A rule may not let a parameter's value decide which programs a plan has, as setting one must not
//! compile. So it marks a draw as skipped rather than removing it, and compares
//! [`sized_as`](super::draws::Surface::sized_as) rather than sizes. Nor does a rule allocate.

mod draw_in_place;
mod fold_background;
mod fold_flips;
mod keep;
mod merge;
mod read_exactly;
mod reuse_textures;
mod skip_back_faces;
mod skip_copy;
mod skip_hidden;
mod skip_laying;
mod skip_unread;
mod skip_weighing;

use super::draws::Plan;

pub(super) type Rule = fn(&mut Plan);

/// The rules run in this order.
pub(super) const RULES: &[Rule] = &[
    merge::apply,
    fold_flips::apply,
    skip_copy::apply,
    draw_in_place::apply,
    skip_hidden::apply,
    fold_background::apply,
    skip_unread::apply,
    read_exactly::apply,
    skip_weighing::apply,
    skip_laying::apply,
    skip_back_faces::apply,
    keep::apply,
    reuse_textures::apply,
];
