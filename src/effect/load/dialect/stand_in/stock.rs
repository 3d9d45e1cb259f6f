//! Shadertoy's stock media, each with the GLSL that paints its stand-in.
//!
//! Sizes and mean colours are those of the copies in Shadertoy's own iOS app, and the site's player
//! says which have one channel. The videos' size is ours.

use crate::effect::model::definition::Dimension;

/// One of the site's files.
pub struct Stock {
    /// What the site calls it.
    pub title: &'static str,
    /// How its file's name begins: today, and under the older `/presets/`.
    names: [&'static str; 2],
    /// The size of the picture, which for a cube map or a volume is a strip.
    pub size: [u32; 2],
    pub painting: Painting,
}

/// Each text is a GLSL expression in `uv`, `pixel` and `time`, over `glsl/dialects/stand_ins`.
#[derive(Clone, Copy)]
pub enum Painting {
    Flat(&'static str),
    /// This expression may also use `to`, the direction.
    Cube(&'static str),
    Volume(&'static str),
    Video(&'static str),
    Font,
}

use Painting::{Cube, Flat, Font, Video, Volume};

const fn stock(
    title: &'static str,
    names: [&'static str; 2],
    size: [u32; 2],
    painting: Painting,
) -> Stock {
    Stock {
        title,
        names,
        size,
        painting,
    }
}

const VIDEO: [u32; 2] = [640, 360];

#[rustfmt::skip]
static ALL: [Stock; 34] = [
    stock("Gray Noise Small", ["0a405623", "tex10"], [64, 64], Flat("red(random(pixel, 40).r)")),
    stock("Gray Noise Medium", ["0c7bf5fe", "tex12"], [256, 256], Flat("red(random(pixel, 41).r)")),
    stock("RGBA Noise Small", ["3083c722", "tex11"], [64, 64], Flat("random(pixel, 42)")),
    stock("RGBA Noise Medium", ["f735bee5", "tex16"], [256, 256], Flat("layered_noise(pixel)")),
    stock("Blue Noise", ["cb49c003", ""], [1024, 1024], Flat("blue_noise(pixel)")),
    stock("Bayer", ["85a6d686", "tex15"], [8, 8], Flat("red(bayer(pixel))")),
    stock("Grey Noise3D", ["27012b4e", ""], [32 * 32, 32], Volume("red(random(pixel, 43).r)")),
    stock("RGBA Noise3D", ["aea6b99d", ""], [32 * 32, 32], Volume("random(pixel, 44)")),
    stock("Font 1", ["08b42b43", "tex21"], [1024, 1024], Font),
    stock("Nyancat", ["cbcbb5a6", "tex14"], [256, 32], Flat("sprite(pixel)")),
    stock("Pebbles", ["ad56fba9", "tex19"], [512, 512], Flat("pebbles(uv)")),
    stock("London", ["8de3a392", "tex04"], [512, 512], Flat("street(uv)")),
    stock("Abstract 1", ["52d2a8f5", "tex07"], [1024, 1024], Flat("gems(uv)")),
    stock("Abstract 2", ["bd646477", "tex08"], [512, 512], Flat("shade(weave(uv), vec3(46, 33, 23), vec3(195, 170, 137))")),
    stock("Abstract 3", ["8979352a", "tex20"], [1024, 1024], Flat("stained(shade(rock(uv, 7, 0.6, 45), vec3(77, 67, 57), vec3(176, 166, 151)), uv, 0.12)")),
    stock("Organic 1", ["cd4c518b", "tex01"], [1024, 1024], Flat("shade(bark(uv, 46), vec3(73, 54, 28), vec3(208, 190, 156))")),
    stock("Organic 2", ["92d7758c", "tex09"], [1024, 1024], Flat("shade(rock(uv, 12, 0.8, 48), vec3(20, 2, 0), vec3(190, 138, 104))")),
    stock("Organic 3", ["79520a3d", "tex18"], [1024, 1024], Flat("stained(shade(rock(uv, 12, 1.0, 49), vec3(78, 75, 71), vec3(158, 155, 150)), uv, 0.06)")),
    stock("Organic 4", ["3871e838", "tex17"], [1024, 1024], Flat("stained(shade(rock(uv, 6, 0.9, 50), vec3(104, 72, 60), vec3(191, 161, 147)), uv, 0.04)")),
    stock("Lichen", ["fb918796", "tex06"], [1024, 1024], Flat("shade(bark(uv, 51), vec3(12, 18, 11), vec3(150, 155, 151))")),
    stock("Rock Tiles", ["10eb4fe0", "tex00"], [512, 512], Flat("stained(shade(masonry(uv), vec3(115, 87, 80), vec3(186, 164, 149)), uv, 0.03)")),
    stock("Rusty Metal", ["95b90082", "tex02"], [512, 512], Flat("stained(shade(rock(uv, 3, 0.8, 53), vec3(102, 98, 100), vec3(144, 143, 151)), uv, 0.08)")),
    stock("Stars", ["e6e5631c", "tex03"], [512, 512], Flat("shade(stars(uv), vec3(40, 24, 14), vec3(135, 112, 88))")),
    stock("Wood", ["1f7dca9c", "tex05"], [1024, 1024], Flat("shade(wood(uv), vec3(116, 55, 25), vec3(178, 106, 58))")),
    stock("Uffizi Gallery", ["585f9546", "cube00"], [6 * 512, 512], Cube("court(to, 0.0)")),
    stock("Uffizi Gallery Blurred", ["793a1056", "cube01"], [6 * 64, 64], Cube("court(to, 1.0)")),
    stock("St. Peter's Basilica", ["488bd403", "cube02"], [6 * 256, 256], Cube("hall(to, 0.0)")),
    stock("St. Peter's Basilica Blurred", ["550a8cce", "cube03"], [6 * 64, 64], Cube("hall(to, 1.0)")),
    stock("Forest", ["94284d43", "cube04"], [6 * 256, 256], Cube("forest(to, 0.0)")),
    stock("Forest Blurred", ["0681c014", "cube05"], [6 * 64, 64], Cube("forest(to, 1.0)")),
    stock("Google Chrome", ["c3a071ec", "vid00"], VIDEO, Video("figure(uv, time, room(uv), vec3(0.2, 0.4, 0.7))")),
    stock("Britney Spears", ["e81e818a", "vid01"], VIDEO, Video("figure(uv, time, vec3(0.1, 0.56, 0.05), vec3(0.75, 0.2, 0.2))")),
    stock("Lustre Creme", ["3405e48f", "vid02"], VIDEO, Video("black_and_white(figure(uv, time, room(uv), vec3(0.8)))")),
    stock("Claude Van Damme", ["35c87bcb", "vid03"], VIDEO, Video("figure(uv, time, vec3(0.1, 0.63, 0.14), vec3(0.16, 0.15, 0.18))")),
];

impl Stock {
    /// The file at this address, if it is for a sampler of that shape.
    pub fn at(address: &str, dimension: Dimension) -> Option<&'static Self> {
        let file = address.rsplit('/').next()?;
        let is_preset = address.contains("presets/");
        ALL.iter().find(|stock| {
            let name = stock.names[usize::from(is_preset)];
            !name.is_empty() && file.starts_with(name) && stock.dimension() == dimension
        })
    }

    /// Whether the site keeps only red, so that green and blue read as 0.
    pub fn has_one_channel(&self) -> bool {
        matches!(self.painting, Flat(paint) if paint.starts_with("red(") || paint.starts_with("pebbles("))
    }

    fn dimension(&self) -> Dimension {
        match self.painting {
            Cube(_) => Dimension::Cube,
            Volume(_) => Dimension::D3,
            Flat(_) | Video(_) | Font => Dimension::D2,
        }
    }
}
