//! Finds the face that a name or a path stands for.

use std::path::Path;
use std::sync::Arc;

use cosmic_text::fontdb::{Database, FaceInfo, Family, Language, Query, Source, Weight};
use cosmic_text::skrifa::raw::TableProvider;
use cosmic_text::skrifa::string::StringId;
use cosmic_text::skrifa::{Axis, FontRef, MetadataProvider, Tag};

use crate::Result;
use crate::error::bail;
use crate::files;
use crate::source::nearest;

const LARGEST_FILE_MIB: u64 = 128;
/// The chosen face goes by this family, so that no installed font of its real name is taken for it.
pub(super) const CHOSEN: &str = "glowline";
const WEIGHT: Tag = Tag::new(b"wght");

type Bytes = fn() -> &'static [u8];
/// A value for each axis of a variable font. Other fonts have none.
type Instance = Vec<f32>;

/// DejaVu, which has Latin, Greek, Cyrillic, Hebrew, Arabic and many symbols.
pub(super) const BUILT_IN: [(&str, Bytes); 4] = [
    ("sans", dejavu::sans::regular),
    ("bold", dejavu::sans::bold),
    ("serif", dejavu::serif::regular),
    ("mono", dejavu::sans_mono::regular),
];

/// Whether `font` names a file rather than a family.
pub(crate) fn is_font_file(font: &str) -> bool {
    let extension = Path::new(font).extension().unwrap_or_default();
    let is = |known: &&str| extension.eq_ignore_ascii_case(known);
    font.contains(['/', '\\']) || ["ttf", "otf", "ttc", "otc", "woff", "woff2"].iter().any(is)
}

/// `font` is a built-in font's name, a file, or a name of an installed family or face.
pub(super) fn find(font: &str) -> Result<FaceInfo> {
    let mut faces = Database::new();
    let source = match BUILT_IN.iter().find(|(name, _)| *name == font) {
        Some((_, bytes)) => Source::Binary(Arc::new(bytes())),
        None if is_font_file(font) => Source::Binary(Arc::new(read(font)?)),
        None => return installed(font),
    };
    faces.load_font_source(source);
    let all = faces
        .faces()
        .filter_map(|face| Some((face, inspect(&faces, face, regular)?)));
    match most_regular(&faces, all, font)? {
        Some(face) => Ok(face),
        None => bail!(
            Parse,
            "{font} is not a TrueType or OpenType font. Give a .ttf, .otf or .ttc file"
        ),
    }
}

pub(super) fn inspect<T>(
    faces: &Database,
    face: &FaceInfo,
    look: impl FnOnce(&FontRef<'_>) -> T,
) -> Option<T> {
    faces.with_face_data(face.id, |data, index| {
        Some(look(&FontRef::from_index(data, index).ok()?))
    })?
}

fn read(path: &str) -> Result<Vec<u8>> {
    let bytes = files::read(Path::new(path), LARGEST_FILE_MIB)?;
    if bytes.starts_with(b"wOF") {
        bail!(
            Unsupported,
            "{path} is a web font (WOFF). Take the .ttf or .otf file of the same font"
        );
    }
    // fontdb makes room for as many faces as a collection claims to have.
    if let [b't', b't', b'c', b'f', _, _, _, _, a, b, c, d, ..] = bytes[..]
        && u32::from_be_bytes([a, b, c, d]) > 1024
    {
        bail!(Parse, "the font {path} is damaged. Take another");
    }
    Ok(bytes)
}

fn installed(font: &str) -> Result<FaceInfo> {
    let mut faces = Database::new();
    faces.load_system_fonts();
    // Case, spaces and hyphens do not count, so fontconfig's `Family:style=Bold` is a name too.
    let bare = |name: &str| {
        let name = name.to_lowercase().replace(":style=", "");
        name.replace([' ', '-', ':'], "")
    };
    let (wanted, mut found, mut known) = (bare(font), Vec::new(), Vec::new());
    for face in faces.faces() {
        let names = inspect(&faces, face, names).unwrap_or_default();
        if let Some(rank) = names.iter().position(|(name, _)| bare(name) == wanted) {
            found.push((rank, (face, names[rank].1.clone())));
        }
        known.extend(names.into_iter().map(|(name, _)| name));
    }
    found.sort_by_key(|(rank, _)| *rank);
    if let Some(face) = most_regular(&faces, found.into_iter().map(|(_, face)| face), font)? {
        return Ok(face);
    }
    let built_in = BUILT_IN.map(|(name, _)| name);
    let hint = nearest(
        font,
        built_in.into_iter().chain(known.iter().map(String::as_str)),
    )
    .map_or(String::new(), |name| format!(" Did you mean `{name}`?"));
    bail!(
        UnknownName,
        "there is no font {font:?}.{hint} Give a font file, an installed family or face, or one of {}",
        built_in.join(", ")
    )
}

/// All that a face is called in its `name` table, in any language, with the narrower family first.
fn names(font: &FontRef<'_>) -> Vec<(String, Instance)> {
    let all = |id| -> Vec<String> {
        let names = font
            .localized_strings(id)
            .take(32)
            .map(|name| name.to_string());
        names.filter(|name| !name.is_empty()).collect()
    };
    let styled = |families: &[String], style| -> Vec<String> {
        let of_style = |style| {
            families
                .iter()
                .map(move |family| format!("{family} {style}"))
        };
        all(style).into_iter().flat_map(of_style).collect()
    };
    let narrow = all(StringId::FAMILY_NAME);
    let mut wide = all(StringId::TYPOGRAPHIC_FAMILY_NAME);
    if wide.is_empty() {
        wide.clone_from(&narrow);
    }
    let default = Instance::from_iter(font.axes().iter().map(|axis| axis.default_value()));
    let mut names = Vec::new();
    for family in narrow.iter().chain(&wide) {
        let instance = if wide.contains(family) {
            regular(font)
        } else {
            default.clone()
        };
        names.push((family.clone(), instance));
    }
    for instance in font.named_instances().iter().take(1024) {
        let own = instance.postscript_name_id().into_iter().flat_map(all);
        let own = own.chain(styled(&wide, instance.subfamily_name_id()));
        names.extend(own.map(|name| (name, instance.user_coords().collect())));
    }
    let full = [
        all(StringId::FULL_NAME),
        all(StringId::POSTSCRIPT_NAME),
        styled(&narrow, StringId::SUBFAMILY_NAME),
        styled(&wide, StringId::TYPOGRAPHIC_SUBFAMILY_NAME),
    ];
    for name in full.concat() {
        names.push((name, default.clone()));
    }
    names
}

/// The instance of normal weight and width. Many variable fonts are thin by default.
fn regular(font: &FontRef<'_>) -> Instance {
    let value = |axis: Axis| {
        let range = axis.min_value()..=axis.max_value();
        match &axis.tag().into_bytes() {
            b"wght" if range.contains(&400.0) => 400.0,
            b"wdth" if range.contains(&100.0) => 100.0,
            _ => axis.default_value(),
        }
    };
    font.axes().iter().map(value).collect()
}

/// The face that CSS takes for normal text, or the first of those that are equally near.
fn most_regular<'a>(
    faces: &Database,
    found: impl Iterator<Item = (&'a FaceInfo, Instance)>,
    name: &str,
) -> Result<Option<FaceInfo>> {
    let (mut rivals, mut instances) = (Database::new(), Vec::new());
    for (face, instance) in found {
        let axis = inspect(faces, face, |font| font.axes().get_by_tag(WEIGHT)).flatten();
        let weight = axis.and_then(|axis| instance.get(axis.index()));
        let id = rivals.push_face_info(FaceInfo {
            families: vec![(CHOSEN.into(), Language::English_UnitedStates)],
            weight: weight.map_or(face.weight, |&weight| Weight(weight as u16)),
            ..face.clone()
        });
        instances.push((id, instance));
    }
    let best = rivals.query(&Query {
        families: &[Family::Name(CHOSEN)],
        ..Query::default()
    });
    let Some((id, instance)) = instances.iter().find(|(id, _)| Some(*id) == best) else {
        return Ok(None);
    };
    let mut face = rivals.face(*id).expect("it was just added").clone();
    if !instance.is_empty() {
        let pin = |data: &[u8], index| pinned(data, index, instance, face.weight);
        match rivals.with_face_data(*id, pin).flatten() {
            Some(bytes) => face.source = Source::Binary(Arc::new(bytes)),
            None => bail!(Parse, "the font {name} is damaged. Take another"),
        }
    }
    Ok(Some(face))
}

/// A copy of a variable font that is `instance` at `weight`. cosmic-text sets no axis but the weight, and OpenType
/// lets axes share a tag. So each axis becomes one of weight, with its range moved to put the wanted value there.
fn pinned(data: &[u8], index: u32, instance: &[f32], weight: Weight) -> Option<Vec<u8>> {
    let font = FontRef::from_index(data, index).ok()?;
    let mut tables = font.table_directory.table_records().iter();
    let table = tables.find(|table| table.tag() == Tag::new(b"fvar"))?;
    let axes = font.fvar().ok()?.axis_instance_arrays_offset().to_u32();
    let mut copy = data.to_vec();
    let records = copy
        .get_mut(table.offset() as usize + axes as usize..)?
        .chunks_exact_mut(20);
    for ((record, axis), value) in records.zip(font.axes().iter()).zip(instance) {
        let range = [axis.min_value(), axis.default_value(), axis.max_value()];
        if range[0] > range[2] {
            return None;
        }
        let fixed = range.map(|at| ((at - value + f32::from(weight.0)) * 65536.0) as i32);
        record[..4].copy_from_slice(&WEIGHT.into_bytes());
        record[4..16].copy_from_slice(fixed.map(i32::to_be_bytes).as_flattened());
    }
    Some(copy)
}
