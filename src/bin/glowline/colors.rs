//! Whether the inputs' colours go through as they are, or become sRGB first.

use glowline::Format;

use crate::input::PictureOrVideo;
use crate::video::Tags;

/// What an output can say about its colours.
#[derive(Clone, Copy, PartialEq)]
pub enum ColorSupport {
    /// The output can say nothing, so its colours must be sRGB.
    Srgb,
    Profile,
    VideoTags,
}

/// Says which colours the numbers in the effects stand for. With no profile and no tags, they are sRGB.
#[derive(Default)]
pub struct Colors {
    pub profile: Option<Vec<u8>>,
    pub tags: Option<Tags>,
    /// Whether the numbers stand for no known colours, as there is no input or all are floats with no profile.
    pub are_plain: bool,
}

impl Colors {
    /// Takes the inputs' own colours, if they all agree and the output can hold them.
    pub fn shared<'a>(
        inputs: impl Iterator<Item = &'a PictureOrVideo> + Clone,
        holds: ColorSupport,
    ) -> Self {
        let profiles = inputs.clone().map(|input| match input {
            PictureOrVideo::Picture(picture) => picture.profile(),
            PictureOrVideo::Video(_) => None,
        });
        let is_plain = |input: &PictureOrVideo| {
            matches!(input, PictureOrVideo::Picture(picture)
                if picture.format() == Format::Rgba32F && picture.profile().is_none())
        };
        let are_plain = holds == ColorSupport::Profile && inputs.clone().all(is_plain);
        let tags = inputs.map(|input| match input {
            PictureOrVideo::Picture(_) => None,
            PictureOrVideo::Video(video) => Some(video.tags),
        });
        Self {
            are_plain,
            profile: (agreed(profiles, |a, b| a == b).filter(|_| holds == ColorSupport::Profile))
                .map(<[u8]>::to_vec),
            tags: agreed(tags, Tags::has_colors_of).filter(|_| holds == ColorSupport::VideoTags),
        }
    }
}

fn agreed<T: Copy>(mut all: impl Iterator<Item = Option<T>>, agree: fn(T, T) -> bool) -> Option<T> {
    let first = all.next()??;
    all.all(|other| other.is_some_and(|other| agree(first, other)))
        .then_some(first)
}
