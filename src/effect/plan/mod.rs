//! Planning: from a graph, and the sizes, formats and forms at its two ends, to a flat list
//! of draws. It makes no GL call.
//!
//! [`list`] writes down one draw for each link, panel and conversion, with the frame's values beside
//! them. The [`rules`] then make that list cheaper. They run only when it differs from the last one.

pub(super) mod camera;
pub(super) mod draws;
mod list;
pub(super) mod merged_text;
pub(super) mod planes;
pub(super) mod precision;
mod print;
mod rules;

use std::collections::HashMap;

use super::model::graph::Node;
use super::model::id::TextureId;
use super::moment::Frame;
use draws::{Plan, TextureInfo, Values};
pub(super) use list::Ends;
use list::Lister;
use rules::{RULES, Rule};

/// Keeps its memory from frame to frame, so planning allocates nothing once the lists have grown.
pub(super) struct Planner {
    rules: &'static [Rule],
    lister: Lister,
    /// What the lister wrote when the rules last ran.
    listed: Plan,
    plan: Plan,
}

impl Default for Planner {
    fn default() -> Self {
        Self {
            rules: RULES,
            lister: Lister::default(),
            listed: Plan::default(),
            plan: Plan::default(),
        }
    }
}

impl Planner {
    /// Works out a frame's values, and says whether it needed a new plan.
    pub fn update(&mut self, graph: &Node, ends: &Ends, frame: &Frame) -> bool {
        self.lister.list(graph, ends, frame);
        if self.lister.plan == self.listed {
            return false;
        }
        self.listed.copy_from(&self.lister.plan);
        self.plan.copy_from(&self.listed);
        self.plan.count_uses();
        for rule in self.rules {
            rule(&mut self.plan);
            self.plan.count_uses();
        }
        true
    }

    /// A planner that applies no rule, so that every pass is drawn as it was written.
    pub fn with_no_rules() -> Self {
        Self {
            rules: &[],
            ..Self::default()
        }
    }

    /// A planner with no rule that also works out the uniforms which the driver has optimised out.
    pub fn for_probes() -> Self {
        let mut planner = Self::with_no_rules();
        planner.lister.values.has_dropped = true;
        planner
    }

    /// Has the next [`update`](Self::update) plan afresh.
    pub fn forget(&mut self) {
        self.listed.clear();
    }

    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    pub fn values(&self) -> &Values {
        &self.lister.values
    }

    /// The facts about each texture, which the caller fills in before an [`update`](Self::update).
    pub fn textures(&mut self) -> &mut HashMap<TextureId, TextureInfo> {
        &mut self.lister.values.textures
    }
}
