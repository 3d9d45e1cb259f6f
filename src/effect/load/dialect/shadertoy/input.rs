//! What an export's slot shows until it is set: the file if it is near, else a stand-in, else an error.

use std::path::{Path, PathBuf};

use crate::Result;
use crate::assets::Picture;
use crate::effect::load::dialect::job::Job;
use crate::effect::load::dialect::stand_in::{self, Stock};
use crate::effect::load::media::{self, NOT_THERE};
use crate::effect::load::messages::warning;
use crate::effect::model::definition::{Definition, Dimension, Fallback, Slot};
use crate::effect::model::parameter::Caveat;
use crate::error::bail;
use crate::files::Allowed;

pub(super) const NOT_PLAYED: &str =
    "which only the command line plays, from its start and outside a scene";

/// An input, as the export names it.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Media<'a> {
    pub kind: &'a str,
    pub address: &'a str,
    /// Whether it is a cube map that the site turns upside down.
    pub is_mirrored: bool,
}

impl Media<'_> {
    pub fn describe(&self) -> String {
        format!("the {} {}", self.kind, self.address)
            .trim_end()
            .to_owned()
    }

    pub fn is_sound(&self) -> bool {
        matches!(self.kind, "music" | "musicstream" | "mic")
    }

    /// Gives a slot that some pass reads its fallback.
    pub fn supply(&self, job: &Job, index: usize, definition: &mut Definition) -> Result<()> {
        let slot = &mut definition.slots[index];
        if self.kind == "webcam" {
            return Ok(());
        }
        if self.is_sound() {
            return silence(slot, &self.describe());
        }
        let allowed = job.allowed(job.source.path());
        let (dimension, mut found) = (slot.dimension, self.find(allowed)?);
        let stock = Stock::at(self.address, dimension);
        slot.video = found.take_if(|_| self.kind == "video");
        let why = slot.video.as_ref().map_or(NOT_THERE, |_| NOT_PLAYED);
        slot.fallback = match found {
            Some(path)
                if dimension == Dimension::D2 && !stock.is_some_and(Stock::has_one_channel) =>
            {
                Fallback::File(path)
            }
            Some(path) => Fallback::Picture(self.open(&path, dimension, stock, allowed)?),
            None => Fallback::Missing(format!("{}, {why}", self.describe())),
        };
        if let (Fallback::Missing(_), Some(stock)) = (&slot.fallback, stock)
            && let Some(made) = stand_in::of(stock, self.is_mirrored, definition)?
        {
            let caveat = Caveat::StandIn(format!("{}, {}", stock.title, self.address));
            let slot = &mut definition.slots[index];
            (slot.fallback, slot.caveat) = (made, Some(caveat));
        }
        Ok(())
    }

    /// Looks beside the export and then in the search paths: under the whole address, in `media`, and bare.
    fn find(&self, allowed: Allowed) -> Result<Option<PathBuf>> {
        let is_plain =
            |part: &&str| !matches!(*part, "" | "." | "..") && !part.contains([':', '\\']);
        let parts: Vec<_> = self.address.split('/').filter(is_plain).collect();
        let Some(file) = parts.last().map(Path::new) else {
            return Ok(None);
        };
        let places = [
            parts.iter().collect(),
            file.to_owned(),
            Path::new("media").join(file),
        ];
        for folder in allowed.folder().into_iter().chain(allowed.search_paths()) {
            for path in places.iter().map(|place| folder.join(place)) {
                if allowed.find(&path)?.is_some() {
                    return Ok(Some(path));
                }
            }
        }
        Ok(None)
    }

    /// Opens the file, and makes it what the site would show.
    fn open(
        &self,
        path: &Path,
        dimension: Dimension,
        stock: Option<&Stock>,
        allowed: Allowed,
    ) -> Result<Picture> {
        let picture = media::open(path, dimension, Some(allowed))?;
        let size @ [width, height] = picture.size();
        if dimension == Dimension::Cube && width == height {
            bail!(
                Missing,
                "{} is one face of a cube map; put the other five beside it, with `_1` to `_5` at the end of their names",
                path.display()
            );
        }
        if stock.is_some_and(Stock::has_one_channel) {
            let mut pixels = picture.to_rgba8();
            pixels
                .chunks_exact_mut(4)
                .for_each(|pixel| pixel[1..].copy_from_slice(&[0, 0, 255]));
            return Picture::from_rgba8(size, pixels);
        }
        if self.is_mirrored && height == 6 * width {
            let (pixels, row) = (picture.to_rgba8(), 4 * width as usize);
            let faces: Vec<_> = pixels.chunks_exact(row * width as usize).collect();
            let rows = [0, 1, 3, 2, 4, 5]
                .into_iter()
                .flat_map(|face| faces[face].rchunks_exact(row));
            return Picture::from_rgba8(size, rows.collect::<Vec<_>>().concat());
        }
        Ok(picture)
    }
}

/// Has a slot show a flat waveform above an empty spectrum, in place of a sound.
pub(super) fn silence(slot: &mut Slot, sound: &str) -> Result<()> {
    let name = &slot.name;
    let rows = [[128, 0, 0, 255], [0, 0, 0, 255]].map(|texel: [u8; 4]| texel.repeat(512));
    let silent = warning(format!("no sound is played, so {sound} is silent")).with_help(format!(
        "`--set {name}=FILE` gives a picture of a spectrum below a waveform"
    ));
    slot.fallback = Fallback::Picture(Picture::from_rgba8([512, 2], rows.concat())?);
    slot.caveat = Some(Caveat::Warning(silent));
    Ok(())
}
