//! What an OBJ file says, checked.
//!
//! A slip is a fault that spoils one face at most, and that other programs pass over. It gets a
//! warning. Where no face is free of slips, the first one is an error.

use std::path::Path;
use std::sync::Arc;

use super::words::{self, shown};
use crate::error::bail;
use crate::{Error, Result};

const MOST_TRIANGLES: usize = 5_000_000;
const MOST_CORNERS: usize = 100_000;
const KINDS: [&str; 3] = ["vertex", "texture coordinate", "normal"];

/// The index of a texture coordinate or a normal that a corner lacks.
pub(super) const NONE: u32 = u32::MAX;
/// Smoothing groups from this number on have one face each, which makes that face flat.
const FLAT: u32 = 1 << 31;

#[derive(Default)]
pub(super) struct Statements {
    /// Positions are doubles, as map coordinates need that precision.
    pub positions: Vec<[f64; 3]>,
    pub uvs: Vec<Option<[f32; 2]>>,
    pub normals: Vec<Option<[f32; 3]>>,
    /// The indices of the position, texture coordinate and normal at each corner of each face.
    pub corners: Vec<[u32; 3]>,
    pub faces: Vec<Polygon>,
    pub labels: Vec<Label>,
    /// What follows each `mtllib`.
    pub libraries: Vec<String>,
    label: Label,
    /// The present smoothing group, which is 0 before any `s` statement.
    smoothing: u32,
    triangles: usize,
    slips: Slips,
}

pub(super) struct Polygon {
    line: u32,
    /// The face's range of `corners`, which is empty if it cannot be drawn.
    pub corners: std::ops::Range<u32>,
    /// The face's index into `labels`.
    pub label: u32,
    pub smoothing: u32,
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Label {
    pub name: Arc<str>,
    pub material: Arc<str>,
}

#[derive(Default)]
struct Slips {
    /// The line, the fault, and what was done about it.
    first: Option<(usize, String, &'static str)>,
    count: usize,
}

impl Slips {
    fn add(&mut self, line: usize, remedy: &'static str, fault: impl FnOnce() -> String) {
        self.count += 1;
        self.first.get_or_insert_with(|| (line, fault(), remedy));
    }
}

impl Statements {
    pub fn read(text: &str, path: &Path) -> Result<Self> {
        let path = path.display();
        let at = |line: usize, error: Error| {
            Error::new(error.kind(), format!("{path}:{line}: {}", error.message()))
        };
        let mut all = Self::default();
        words::each_statement(text, |line, keyword, rest| {
            all.statement(line, keyword, rest)
                .map_err(|error| at(line, error))
        })?;
        let mut is_any_sound = false;
        for index in 0..all.faces.len() {
            let line = all.faces[index].line as usize;
            is_any_sound |= all.check_face(index).map_err(|error| at(line, error))?;
        }
        match all.slips.first.take() {
            Some((line, fault, _)) if !is_any_sound => bail!(Parse, "{path}:{line}: {fault}"),
            Some((line, fault, remedy)) => {
                let count = all.slips.count;
                log::warn!("{path}:{line}: {fault}; {remedy} (slips in the file: {count})");
            }
            None if is_any_sound => {}
            None if all.positions.is_empty() => {
                bail!(Parse, "{path} has no faces (`f` lines). Is it an OBJ file?")
            }
            None => bail!(
                Parse,
                "{path} has no faces (`f` lines), only points, lines or curves. Export it as a mesh"
            ),
        }
        Ok(all)
    }

    /// The normal at this index, unless the corner has none or it is of no use.
    pub fn normal(&self, index: u32) -> Option<[f32; 3]> {
        *self.normals.get(index as usize)?
    }

    fn statement(&mut self, line: usize, keyword: &str, rest: &str) -> Result<()> {
        match keyword {
            "v" | "V" => {
                let position = self.numbers(line, rest, 0)?;
                self.positions.push(position);
            }
            "vt" | "VT" => {
                let [u, v, _] = self.numbers(line, rest, 1)?.map(|part| part as f32);
                self.uvs
                    .push((u.is_finite() && v.is_finite()).then_some([u, v]));
            }
            "vn" | "VN" => {
                let normal = self.numbers(line, rest, 2)?;
                let unit = glam::DVec3::from(normal).try_normalize();
                self.normals.push(unit.map(|unit| unit.as_vec3().into()));
            }
            "f" | "F" | "fo" => self.face(line, words::uncommented(rest))?,
            "o" | "g" if !rest.is_empty() => self.label.name = words::label(rest).into(),
            "usemtl" => self.label.material = words::label(rest).into(),
            "mtllib" => self.libraries.push(words::name(rest).into()),
            "s" => {
                self.smoothing = match words::uncommented(rest) {
                    "off" | "0" => FLAT,
                    group => group.parse().map_or(0, |group: u32| group % FLAT),
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Parses the numbers of one of the `KINDS`. What follows them, such as a colour, is not read.
    fn numbers(&mut self, line: usize, text: &str, kind: usize) -> Result<[f64; 3]> {
        const LEFT_OUT: &str = "faces that use it are left out";
        let mut words = words::uncommented(text).split_whitespace();
        let mut numbers = [0.0; 3];
        for (index, number) in numbers.iter_mut().enumerate() {
            let Some(word) = words.next() else {
                if kind == 1 && index > 0 {
                    break;
                }
                let remedy = if kind == 0 { LEFT_OUT } else { "one is made" };
                let needed = if kind == 1 { "1 number" } else { "3 numbers" };
                self.slips.add(line, remedy, || {
                    format!("a {} needs {needed}, not {index}", KINDS[kind])
                });
                return Ok([f64::NAN; 3]);
            };
            let not_finite = || format!("`{}` is not a finite number", shown(word));
            let Some((value, has_comma)) = words::number(word) else {
                bail!(Parse, "{}", not_finite());
            };
            if has_comma {
                let fault = || format!("`{}` has a comma for a decimal point", shown(word));
                self.slips.add(line, "it is read as one", fault);
            }
            *number = value;
            // Exporters write `nan` for the normal of a flat triangle, which is made again.
            if kind == 0 && !(value as f32).is_finite() {
                self.slips.add(line, LEFT_OUT, not_finite);
                return Ok([f64::NAN; 3]);
            }
        }
        Ok(numbers)
    }

    fn face(&mut self, line: usize, text: &str) -> Result<()> {
        let count = text.split_whitespace().count();
        if count < 3 {
            self.slips.add(line, "it is left out", || {
                format!("a face needs 3 corners or more, not {count}")
            });
            return Ok(());
        }
        if count > MOST_CORNERS {
            bail!(
                Limit,
                "a face is over the limit of {MOST_CORNERS} corners. Export triangles"
            );
        }
        self.triangles += count - 2;
        if self.triangles > MOST_TRIANGLES {
            bail!(
                Limit,
                "over the limit of {MOST_TRIANGLES} triangles. Simplify the model"
            );
        }
        let start = self.corners.len() as u32;
        for corner in text.split_whitespace() {
            let mut places = [NONE; 3];
            for (kind, index) in corner.split('/').take(3).enumerate() {
                places[kind] = self.place(index, kind)?;
            }
            self.corners.push(places);
        }
        if self.labels.last() != Some(&self.label) {
            self.labels.push(self.label.clone());
        }
        self.faces.push(Polygon {
            line: line as u32,
            corners: start..self.corners.len() as u32,
            label: self.labels.len() as u32 - 1,
            smoothing: if self.smoothing == FLAT {
                FLAT + start
            } else {
                self.smoothing
            },
        });
        Ok(())
    }

    fn count(&self, kind: usize) -> usize {
        [self.positions.len(), self.uvs.len(), self.normals.len()][kind]
    }

    /// Parses an index, and counts it from 0. It may lie ahead, as some files have their faces first.
    fn place(&self, index: &str, kind: usize) -> Result<u32> {
        let (name, count) = (KINDS[kind], self.count(kind) as i64);
        match index.parse::<i32>().map(i64::from) {
            Ok(index @ 1..) => Ok(index as u32 - 1),
            Ok(back @ ..0) if count + back >= 0 => Ok((count + back) as u32),
            // Exporters write nothing, 0 or -1 for what they do not have.
            Ok(0) if kind > 0 => Ok(NONE),
            Ok(_) if kind > 0 && count == 0 => Ok(NONE),
            Err(_) if kind > 0 && index.is_empty() => Ok(NONE),
            Ok(index) => bail!(
                Parse,
                "a face uses {name} {index}, but {count} come before it, counted from 1"
            ),
            Err(_) => bail!(Parse, "`{}` is not the number of a {name}", shown(index)),
        }
    }

    /// Leaves a face with only the indices that can be used, and tells whether it had no slip.
    fn check_face(&mut self, index: usize) -> Result<bool> {
        let counts = [0, 1, 2].map(|kind| self.count(kind));
        let face = &mut self.faces[index];
        let (mut is_sound, mut can_be_drawn) = (true, true);
        for corner in &mut self.corners[face.corners.start as usize..face.corners.end as usize] {
            for (kind, place) in corner.iter_mut().enumerate() {
                let (name, count, index) = (KINDS[kind], counts[kind], *place as usize);
                if *place == NONE || index < count {
                    continue;
                }
                let fault =
                    || format!("a face uses {name} {}, but the file has {count}", index + 1);
                if kind == 0 {
                    bail!(Parse, "{}", fault());
                }
                // Some exporters number coordinates and normals though they write none.
                if count > 0 {
                    self.slips.add(face.line as usize, "one is made", fault);
                    is_sound = false;
                }
                *place = NONE;
            }
            can_be_drawn &= !self.positions[corner[0] as usize][0].is_nan();
        }
        if !can_be_drawn {
            face.corners = 0..0;
        }
        Ok(is_sound && can_be_drawn)
    }
}
