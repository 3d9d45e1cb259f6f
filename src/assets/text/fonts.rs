//! The chosen font, and the fonts that stand in for it where it lacks a letter or an emoji.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use cosmic_text::fontdb::{Database, Family, ID, Source, Weight};
use cosmic_text::skrifa::{FontRef, MetadataProvider};
use cosmic_text::{Attrs, Font, FontSystem};

use super::glyph::{Face, Glyph};
use super::names::{self, BUILT_IN, CHOSEN};
use crate::Result;
use crate::error::bail;

pub(super) struct Fonts {
    /// The faces that words are shaped with. Few are let in, as a word with a missing letter is shaped with each.
    pub system: FontSystem,
    /// What selects the chosen face.
    pub attributes: Attrs<'static>,
    pub chosen: Face,
    pub is_built_in: bool,
    sans: Face,
    /// The machine's faces, once they have been listed.
    installed: Option<FontSystem>,
    /// The installed faces that are in `system`.
    let_in: HashSet<ID>,
    /// The installed faces that have each letter that was sought.
    having: HashMap<char, Vec<ID>>,
    glyphs: BTreeMap<(*const Font, u16, bool), Arc<Glyph>>,
}

impl Fonts {
    pub fn open(font: &str) -> Result<Self> {
        let face = names::find(font)?;
        let attributes = Attrs::new()
            .family(Family::Name(CHOSEN))
            .weight(face.weight)
            .style(face.style)
            .stretch(face.stretch);
        let mut faces = Database::new();
        let chosen = faces.push_face_info(face);
        let sans = faces.load_font_source(Source::Binary(Arc::new(dejavu::sans::regular())))[0];
        let mut system = system_of(faces);
        let [chosen, sans] =
            [chosen, sans].map(|id| Face::load(&mut system, id, attributes.weight));
        let Some((chosen, sans)) = chosen.zip(sans) else {
            bail!(Parse, "the font {font} is damaged. Take another");
        };
        Ok(Self {
            system,
            attributes,
            chosen,
            is_built_in: BUILT_IN.iter().any(|(name, _)| *name == font),
            sans,
            installed: None,
            let_in: HashSet::new(),
            having: HashMap::new(),
            glyphs: BTreeMap::new(),
        })
    }

    /// Looks through the machine's faces for these letters, all at one time, as each file must be opened.
    pub fn seek(&mut self, letters: impl Iterator<Item = char>) {
        let new = letters.filter(|c| !self.having.contains_key(c));
        let mut new: HashMap<char, Vec<ID>> = new.map(|c| (c, Vec::new())).collect();
        if new.is_empty() {
            return;
        }
        let installed = self.installed.get_or_insert_with(|| {
            let mut faces = Database::new();
            faces.load_system_fonts();
            system_of(faces)
        });
        for face in installed.db().faces() {
            names::inspect(installed.db(), face, |font: &FontRef<'_>| {
                let map = font.charmap();
                for (&c, faces) in &mut new {
                    faces.extend(map.map(c).map(|_| face.id));
                }
            });
        }
        self.having.extend(new);
    }

    /// Lets words be shaped with the faces that have a sought letter, and returns whether any is new.
    pub fn let_in(&mut self, letter: char) -> bool {
        let before = self.let_in.len();
        for &id in self.having.get(&letter).into_iter().flatten() {
            let face = self.installed.as_ref().and_then(|all| all.db().face(id));
            if let Some(face) = face.filter(|_| self.let_in.insert(id)) {
                self.system.db_mut().push_face_info(face.clone());
            }
        }
        self.let_in.len() > before
    }

    /// The chosen face, the built-in one, and the installed ones that have a sought letter.
    pub fn candidates(&mut self, letter: char) -> Vec<Face> {
        let mut faces = vec![self.chosen.clone(), self.sans.clone()];
        if let Some((all, ids)) = self.installed.as_mut().zip(self.having.get(&letter)) {
            faces.extend(
                ids.iter()
                    .filter_map(|&id| Face::load(all, id, Weight::NORMAL)),
            );
        }
        faces
    }

    pub fn glyph(&mut self, face: &Face, id: u16, is_slanted: bool) -> Result<Arc<Glyph>> {
        let key = (Arc::as_ptr(&face.font), id, is_slanted);
        if let Some(glyph) = self.glyphs.get(&key) {
            return Ok(glyph.clone());
        }
        let glyph = Arc::new(Glyph::new(face.clone(), id, is_slanted)?);
        self.glyphs.insert(key, glyph.clone());
        Ok(glyph)
    }
}

/// The locale is fixed, so that the machine's does not change the pixels.
fn system_of(faces: Database) -> FontSystem {
    FontSystem::new_with_locale_and_db("en-US".into(), faces)
}
