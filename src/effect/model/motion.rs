//! A value that follows time: a formula for each of its numbers.

use std::sync::atomic::{AtomicBool, Ordering};

use super::formula::Expression;
use super::parameter::did_you_mean;
use crate::Result;
use crate::error::bail;

const NAMES: [&str; 2] = ["TIME", "DAYTIME"];

#[derive(Debug)]
pub(crate) struct Motion {
    formulas: Vec<Expression>,
    has_warned: AtomicBool,
}

impl Motion {
    pub fn parse<'a>(parts: impl Iterator<Item = &'a str>) -> Result<Self> {
        let parts = parts.map(Expression::parse);
        let formulas: Vec<Expression> = parts.collect::<Result<_>>()?;
        let is_known = |name: &str| NAMES.contains(&name);
        if let Some(name) = formulas.iter().find_map(|one| one.unknown_name(&is_known)) {
            let help = did_you_mean(name, NAMES).unwrap_or("it knows TIME, DAYTIME and PI".into());
            bail!(UnknownName, "a formula has no `{name}`; {help}");
        }
        Ok(Self {
            formulas,
            has_warned: AtomicBool::new(false),
        })
    }

    /// Whether the formulas name no time, as with `1 / 3`.
    pub fn is_still(&self) -> bool {
        let mut all = self.formulas.iter();
        all.all(|one| one.unknown_name(&|_| false).is_none())
    }

    pub fn warn_once(&self, parameter: &str, time: f64) {
        if !self.has_warned.swap(true, Ordering::Relaxed) {
            log::warn!(
                "the formula of `{parameter}` gives no number at {time} s, so its last value stays"
            );
        }
    }

    /// Evaluates the formulas `time` seconds from the start, and `daytime` seconds from midnight.
    pub fn at(&self, time: f64, daytime: f64) -> impl ExactSizeIterator<Item = f64> + Clone {
        let variable = move |name: &str| if name == "TIME" { time } else { daytime };
        self.formulas.iter().map(move |one| one.evaluate(&variable))
    }
}
