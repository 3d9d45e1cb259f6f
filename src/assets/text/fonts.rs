//! Finds a font by name or path, and the fonts that stand in for the letters it lacks.

use std::collections::{BTreeSet, HashSet};
use std::path::Path;
use std::sync::Arc;

use cosmic_text::fontdb::{Database, FaceInfo, Family, Language, Query, Source};
use cosmic_text::skrifa::{FontRef, MetadataProvider};
use cosmic_text::{Attrs, CacheKeyFlags, FontSystem};

use crate::Result;
use crate::error::bail;
use crate::files;
use crate::source::nearest;

const LARGEST_FILE_MIB: u64 = 128;
/// The chosen face goes by this family, so that no installed font of its real name is taken for it.
const CHOSEN: &str = "glowline";

type Bytes = fn() -> &'static [u8];

/// DejaVu, which has Latin, Greek, Cyrillic, Hebrew, Arabic and many symbols.
const BUILT_IN: [(&str, Bytes); 4] = [
    ("sans", dejavu::sans::regular),
    ("bold", dejavu::sans::bold),
    ("serif", dejavu::serif::regular),
    ("mono", dejavu::sans_mono::regular),
];

/// One chosen face, with the others to fall back on.
pub(super) struct Fonts {
    pub system: FontSystem,
    /// What selects the chosen face.
    pub attributes: Attrs<'static>,
    /// The machine's faces that are not in `system`, once they have been listed.
    installed: Option<Database>,
    /// The letters that they have been searched for.
    sought: HashSet<char>,
}

/// Whether `font` names a file rather than a family.
pub(crate) fn is_font_file(font: &str) -> bool {
    let extension = Path::new(font).extension().unwrap_or_default();
    let is = |known: &&str| extension.eq_ignore_ascii_case(known);
    font.contains(['/', '\\']) || ["ttf", "otf", "ttc", "otc", "woff", "woff2"].iter().any(is)
}

impl Fonts {
    /// `font` is a built-in font's name, a file, or an installed family.
    pub fn open(font: &str) -> Result<Self> {
        let mut face = match BUILT_IN.iter().find(|(name, _)| *name == font) {
            Some((_, bytes)) => first_face(Source::Binary(Arc::new(bytes())), font)?,
            None if is_font_file(font) => from_file(Path::new(font))?,
            None => installed(font)?,
        };
        face.families = vec![(CHOSEN.into(), Language::English_UnitedStates)];
        // Hinting would make letters jump as they move or grow.
        let attributes = Attrs::new()
            .family(Family::Name(CHOSEN))
            .weight(face.weight)
            .style(face.style)
            .stretch(face.stretch)
            .cache_key_flags(CacheKeyFlags::DISABLE_HINTING);

        let mut faces = Database::new();
        let chosen = faces.push_face_info(face);
        faces.load_font_source(Source::Binary(Arc::new(dejavu::sans::regular())));
        // A fixed locale, so that the machine's does not change the pixels.
        let mut system = FontSystem::new_with_locale_and_db("en-US".into(), faces);
        let loaded = system.get_font(chosen, attributes.weight);
        // OpenType's `head` table allows 16 to 16,384.
        if loaded.is_none_or(|loaded| loaded.metrics().units_per_em < 16)
            || system.db().with_face_data(chosen, has_sound_axes) != Some(true)
        {
            bail!(Parse, "the font {font} is damaged. Take another");
        }
        Ok(Self {
            system,
            attributes,
            installed: None,
            sought: HashSet::new(),
        })
    }

    /// Adds the machine's faces that have any of these letters, and returns whether there were some.
    /// The others are kept out, as each word with a missing letter is shaped with every face in turn.
    pub fn add_installed(&mut self, letters: &BTreeSet<char>) -> bool {
        let letters = letters.iter().copied();
        let new: Vec<char> = letters.filter(|&c| self.sought.insert(c)).collect();
        if new.is_empty() {
            return false;
        }
        let installed = self.installed.get_or_insert_with(installed_faces);
        let has_any = |data: &[u8], index: u32| {
            has_sound_axes(data, index)
                && FontRef::from_index(data, index).is_ok_and(|font| {
                    let map = font.charmap();
                    new.iter().any(|&c| map.map(c).is_some())
                })
        };
        let found: Vec<FaceInfo> = (installed.faces())
            .filter(|face| installed.with_face_data(face.id, has_any) == Some(true))
            .cloned()
            .collect();
        for face in &found {
            installed.remove_face(face.id);
            self.system.db_mut().push_face_info(face.clone());
        }
        !found.is_empty()
    }
}

/// cosmic-text panics on a variable font's axis that ends before it starts.
fn has_sound_axes(data: &[u8], index: u32) -> bool {
    FontRef::from_index(data, index)
        .is_ok_and(|font| (font.axes().iter()).all(|axis| axis.min_value() <= axis.max_value()))
}

fn installed_faces() -> Database {
    let mut faces = Database::new();
    faces.load_system_fonts();
    faces
}

fn first_face(source: Source, font: &str) -> Result<FaceInfo> {
    let mut faces = Database::new();
    faces.load_font_source(source);
    match faces.faces().next() {
        Some(face) => Ok(face.clone()),
        None => bail!(
            Parse,
            "{font} is not a TrueType or OpenType font. Give a .ttf, .otf or .ttc file"
        ),
    }
}

fn from_file(path: &Path) -> Result<FaceInfo> {
    let bytes = files::read(path, LARGEST_FILE_MIB)?;
    let name = path.display().to_string();
    if bytes.starts_with(b"wOF") {
        bail!(
            Unsupported,
            "{name} is a web font (WOFF). Take the .ttf or .otf file of the same font"
        );
    }
    // fontdb makes room for as many faces as a collection claims to have.
    if let [b't', b't', b'c', b'f', _, _, _, _, a, b, c, d, ..] = bytes[..]
        && u32::from_be_bytes([a, b, c, d]) > 1024
    {
        bail!(Parse, "the font {name} is damaged. Take another");
    }
    first_face(Source::Binary(Arc::new(bytes)), &name)
}

fn installed(family: &str) -> Result<FaceInfo> {
    let faces = installed_faces();
    let families = || {
        let all = faces.faces().flat_map(|face| &face.families);
        all.map(|(name, _)| name.as_str())
    };
    let found = families()
        .find(|name| name.eq_ignore_ascii_case(family))
        .and_then(|name| {
            faces.query(&Query {
                families: &[Family::Name(name)],
                ..Query::default()
            })
        });
    if let Some(face) = found.and_then(|id| faces.face(id)) {
        return Ok(face.clone());
    }
    let built_in = BUILT_IN.map(|(name, _)| name);
    let hint = nearest(family, built_in.into_iter().chain(families()))
        .map_or(String::new(), |name| format!(" Did you mean `{name}`?"));
    bail!(
        UnknownName,
        "there is no font {family:?}.{hint} Give a font file, an installed family, or one of {}",
        built_in.join(", ")
    )
}
