//! Prints a plan for people to read.

use std::fmt;

use super::draws::{Backing, Draw, FilterPass, Plan, Read, Step, SurfaceId, Work};

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (number, draw) in (1..).zip(self.drawn()) {
            let steps = Vec::from_iter(self.steps_of(draw).iter().map(|step| self.step_name(step)));
            let source = |read: &Read| self.surface_name(read.surface, Some(number));
            let mut sources = Vec::from_iter(self.reads_of(draw).map(source));
            sources.dedup();
            write!(f, "{number}. {}", steps.join(" + "))?;
            if !sources.is_empty() {
                write!(f, ", from {}", sources.join(" and "))?;
            }
            write!(f, ", to {}", self.surface_name(draw.target, None))?;
            let (area, target) = (self.area_of(draw), &self.surfaces[draw.target]);
            if area.size() != target.size {
                write!(f, ", in {area}")?;
            }
            if !draw.background.is_empty() {
                write!(f, ", with the background")?;
            }
            if draw.skips_back_faces {
                write!(f, ", front faces only")?;
            }
            if draw.keeps_panel || target.is_kept {
                write!(f, ", kept while nothing changes")?;
            }
            writeln!(f)?;
            if let Some(reason) = draw.apart {
                write!(f, "   not merged: ")?;
                if let Some(shader) = reason.shader {
                    write!(f, "`{}` ", self.shaders[shader].shader.name)?;
                }
                writeln!(f, "{}", reason.text)?;
            }
        }
        Ok(())
    }
}

impl Plan {
    fn drawn(&self) -> impl Iterator<Item = &Draw> {
        self.draws.iter().filter(|draw| !draw.is_skipped)
    }

    fn step_name(&self, step: &Step) -> String {
        match step.work {
            Work::Clear => "clear".into(),
            Work::LayOn => "lay on".into(),
            Work::Unpack(coding) => format!("from {}", coding.format),
            Work::Pack(coding) => format!("to {}", coding.format),
            Work::Plane(..) => "subsample".into(),
            Work::Filter(FilterPass::Average) => "average".into(),
            Work::Filter(FilterPass::Halve(_)) => "halve".into(),
            Work::Filter(FilterPass::Quarter(_)) => "quarter".into(),
            Work::Filter(FilterPass::Gaussian | FilterPass::ShortGaussian(_)) => "Gaussian".into(),
            Work::Filter(FilterPass::Fade) => "mix two sizes".into(),
            Work::Shader { shader, pass } => match &self.shaders[shader].shader {
                shader if shader.passes.len() == 1 => format!("`{}`", shader.name),
                shader => format!("pass {} of `{}`", pass + 1, shader.name),
            },
            Work::Convert(conversion) => {
                let flip = self.reads[step.reads.start].is_flipped.then_some("flip");
                let names = conversion.parts().map(|(name, _)| name);
                let parts: Vec<_> = flip.into_iter().chain(names).collect();
                if parts.is_empty() {
                    "copy over".into()
                } else {
                    parts.join(" + ")
                }
            }
        }
    }

    /// `reader` is the number of the pass that reads it.
    fn surface_name(&self, id: SurfaceId, reader: Option<usize>) -> String {
        let surface = &self.surfaces[id];
        let ([width, height], format) = (surface.size, surface.format);
        let size_and_format = format!("{width}x{height} {format:?}");
        let writers = (1..reader.unwrap_or(0))
            .zip(self.drawn())
            .filter(|(_, draw)| draw.target == id);
        let is_planes = self.steps.iter().any(|step| match step.work {
            Work::Unpack(_) => self.reads[step.reads.start].surface == id,
            Work::Pack(_) => matches!(surface.backing, Backing::Output),
            _ => false,
        });
        match (surface.backing, writers.last()) {
            (Backing::Given(_), _) if is_planes => format!("a {width}x{height} video frame"),
            (Backing::Output, _) if is_planes => format!("the {width}x{height} target frame"),
            (Backing::Scratch, Some((number, _))) => format!("the result of {number}"),
            (Backing::Scratch, None) => format!("a {size_and_format} texture"),
            (Backing::Output, _) => format!("the {size_and_format} target"),
            (Backing::Plane(plane), _) => format!("its plane {plane} ({size_and_format})"),
            (Backing::Samples, _) => "the target's samples".into(),
            (Backing::Given(_), _) => format!("a {size_and_format} picture"),
            (Backing::Target { shader, target }, _) => {
                let name = &self.shaders[shader].shader.targets[target].name;
                format!("`{name}` ({size_and_format})")
            }
            (Backing::TestCard, _) => "the test card".into(),
            (Backing::Keyboard, _) => "the keyboard".into(),
            (Backing::Lettering { .. }, _) => "its letters".into(),
            (Backing::Blank(_) | Backing::Black, _) => "a blank".into(),
            (Backing::Missing { .. }, _) => "a missing picture".into(),
        }
    }
}
