//! Reads a colour lookup table from a `.cube` file, as Adobe's specification and DaVinci Resolve write it.

use std::path::Path;

use glam::Vec3;

use crate::error::bail;
use crate::files::{read_text, while_doing};
use crate::gl::{Context, Format, Texture3D};
use crate::{Error, Result};

/// Graders put out 17, 33 or 65 points a side, and a Hald picture of level 12 comes to 144.
const MAX_SIDE: usize = 160;
const MAX_MIB: u64 = 128;
/// A table over another domain than 0 to 1 is resampled to at least this many points a side.
const RESAMPLED_SIDE: usize = 65;

#[cfg(feature = "effect")]
pub(crate) fn is_one(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("cube"))
}

/// Opens a `.cube` file as a 3D texture, with red along x, green along y and blue along z. The centres of
/// its first and last texels stand for 0 and 1, as `Graded` in `<glowline/lut.glsl>` reads them.
///
/// # Errors
///
/// [`Parse`](crate::ErrorKind::Parse) names the line that is damaged. A table with a 1D part is
/// [`Unsupported`](crate::ErrorKind::Unsupported). One of over 160 points a side, or a file of over 128 MiB,
/// is past the [`Limit`](crate::ErrorKind::Limit).
pub fn open_lut(gl: &Context, path: impl AsRef<Path>) -> Result<Texture3D> {
    let path = path.as_ref();
    let (side, colors) =
        read(&read_text(path, MAX_MIB)?).map_err(|error| while_doing("read", path, &error))?;
    Texture3D::with_data(gl, [side as u32; 3], Format::Rgb32F, &colors)
}

/// Returns the number of points along a side, and the colours for inputs from 0 to 1.
pub(crate) fn read(text: &str) -> Result<(usize, Vec<[f32; 3]>)> {
    let table = Table::parse(text)?;
    if table.domain == [Vec3::ZERO, Vec3::ONE] {
        return Ok((table.side, table.colors));
    }
    // A texture's coordinates reach only from 0 to 1.
    let side = table.side.max(RESAMPLED_SIDE);
    let color = |i: usize| {
        let point = Vec3::from([i % side, i / side % side, i / side / side].map(|at| at as f32));
        table.at(point / (side - 1) as f32).to_array()
    };
    Ok((side, (0..side.pow(3)).map(color).collect()))
}

struct Table {
    side: usize,
    domain: [Vec3; 2],
    /// Red changes fastest.
    colors: Vec<[f32; 3]>,
}

/// Parses a text of exactly `N` finite numbers.
fn numbers<const N: usize>(text: &str) -> Option<[f32; N]> {
    let (mut words, mut all) = (text.split_whitespace(), [0.0_f32; N]);
    for number in &mut all {
        // A program that follows its locale writes a decimal comma.
        let word = words.next()?;
        *number = word
            .parse()
            .or_else(|_| word.replacen(',', ".", 1).parse())
            .ok()?;
    }
    (words.next().is_none() && all.iter().all(|number| number.is_finite())).then_some(all)
}

impl Table {
    fn parse(text: &str) -> Result<Self> {
        let mut table = Self {
            side: 0,
            domain: [Vec3::ZERO, Vec3::ONE],
            colors: Vec::new(),
        };
        for (number, line) in (1_usize..).zip(text.lines()) {
            let line = line.split('#').next().unwrap_or_default().trim();
            let placed =
                |error: Error| error.reworded(format!("line {number} {}", error.message()));
            if !line.is_empty() {
                table.read(line).map_err(placed)?;
            }
        }
        let (side, count) = (table.side, table.colors.len());
        if side == 0 {
            bail!(Parse, "it has no `LUT_3D_SIZE`, so it is no .cube table");
        }
        if count < side.pow(3) {
            bail!(
                Parse,
                "it ends after {count} of its {} colours; export or copy it again",
                side.pow(3)
            );
        }
        if !table.domain[0].cmplt(table.domain[1]).all() {
            bail!(Parse, "its `DOMAIN_MIN` must be below its `DOMAIN_MAX`");
        }
        Ok(table)
    }

    /// Takes in one line. The error is the rest of a sentence about it.
    fn read(&mut self, line: &str) -> Result<()> {
        let (keyword, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let is_color = !line.starts_with(|letter: char| letter.is_alphabetic())
            || keyword.parse::<f32>().is_ok();
        if is_color {
            match numbers(line) {
                None => bail!(
                    Parse,
                    "is not three finite numbers with spaces between them"
                ),
                Some(_) if self.side == 0 => {
                    bail!(Parse, "has a colour, and no `LUT_3D_SIZE` comes before it")
                }
                Some(_) if self.colors.len() == self.side.pow(3) => {
                    bail!(
                        Parse,
                        "has more colours than a `LUT_3D_SIZE` of {} allows",
                        self.side
                    )
                }
                Some(color) => self.colors.push(color),
            }
            return Ok(());
        }
        let (one, two, three) = (numbers(rest), numbers(rest), numbers(rest));
        match (&*keyword.to_ascii_uppercase(), one, two, three) {
            ("TITLE", ..) => {}
            ("LUT_3D_SIZE", ..) if self.side > 0 => bail!(Parse, "gives a second `LUT_3D_SIZE`"),
            ("LUT_3D_SIZE", Some([side]), ..) if side > MAX_SIDE as f32 => {
                bail!(
                    Limit,
                    "asks for {side} points a side, and the limit is {MAX_SIDE}; export it with 65"
                )
            }
            ("LUT_3D_SIZE", Some([side]), ..) if side >= 2.0 && side.fract() == 0.0 => {
                self.side = side as usize
            }
            ("LUT_3D_SIZE", ..) => bail!(Parse, "must give a whole number from 2 to {MAX_SIDE}"),
            ("LUT_3D_INPUT_RANGE", _, Some([low, high]), _) => {
                self.domain = [low, high].map(Vec3::splat)
            }
            ("DOMAIN_MIN", .., Some(low)) => self.domain[0] = Vec3::from_array(low),
            ("DOMAIN_MAX", .., Some(high)) => self.domain[1] = Vec3::from_array(high),
            ("LUT_1D_SIZE" | "LUT_1D_INPUT_RANGE", ..) => {
                bail!(
                    Unsupported,
                    "starts a 1D table, which a 3D picture cannot hold; export a 3D table with no shaper"
                )
            }
            ("LUT_IN_VIDEO_RANGE" | "LUT_OUT_VIDEO_RANGE", ..) => {
                bail!(
                    Unsupported,
                    "says that the table is for video levels; export it for full range"
                )
            }
            ("LUT_3D_INPUT_RANGE" | "DOMAIN_MIN" | "DOMAIN_MAX", ..) => {
                bail!(
                    Parse,
                    "must give three numbers for a domain, or two for a range"
                )
            }
            _ => bail!(
                Parse,
                "is no colour, and has no keyword of the .cube format; put a # before a remark"
            ),
        }
        Ok(())
    }

    /// The trilinear value for an input.
    fn at(&self, input: Vec3) -> Vec3 {
        let ([low, high], last) = (self.domain, (self.side - 1) as f32);
        let place = ((input - low) / (high - low))
            .max(Vec3::ZERO)
            .min(Vec3::ONE)
            * last;
        let first = place.floor().min(Vec3::splat(last - 1.0));
        let corners = (0..8).map(|corner: u8| {
            let point =
                first + Vec3::from_array([0, 1, 2].map(|axis| f32::from(corner >> axis & 1)));
            let [x, y, z] = point.to_array().map(|at| at as usize);
            (Vec3::ONE - (place - point).abs()).element_product()
                * Vec3::from(self.colors[x + self.side * (y + self.side * z)])
        });
        corners.sum()
    }
}
