//! A video's title, date, timecode and chapters, which go along to the output.

use serde_json::Value;

use super::description::Span;
use super::probe::{list, number, tag};

/// The tags that MP4, QuickTime and Matroska all hold. The place of recording is not among them.
const KEPT: [&str; 9] = [
    "title",
    "date",
    "creation_time",
    "artist",
    "album",
    "genre",
    "comment",
    "description",
    "copyright",
];
/// The prefixes of the tags that are not lost: a muxer writes them by itself, and the timecode is kept apart.
const OF_MUXER: &str = "major_brand minor_version compatible_brands encoder software duration timecode \
    handler_name vendor_id alpha_mode bps number_of_ _statistics_";

#[derive(Clone)]
pub struct Notes {
    tags: Vec<(&'static str, String)>,
    timecode: Option<String>,
    /// The chapters, timed from the start of the file, each with its title.
    chapters: Vec<(Span, String)>,
    /// Whether the file has tags that do not go along.
    pub has_more: bool,
}

impl Notes {
    /// Reads the notes from ffprobe's report on the file, and from its part on the picture's stream.
    pub fn of(report: &Value, picture: &Value) -> Self {
        let file = &report["format"];
        let start = number(&file["start_time"]).unwrap_or(0.0);
        let chapters = list(&report["chapters"]).filter_map(|chapter| {
            let span = Span {
                start: number(&chapter["start_time"])? - start,
                end: number(&chapter["end_time"])? - start,
            };
            Some((span, tag(chapter, "title").unwrap_or_default().to_owned()))
        });
        let mut holders = [picture, file].into_iter().chain(list(&report["streams"]));
        let is_kept = |(name, value): (&String, &Value)| {
            let name = name.to_ascii_lowercase();
            KEPT.contains(&&*name)
                || OF_MUXER.split_whitespace().any(|start| name.starts_with(start))
                // Cameras and muxers put these two where they know no language.
                || (name == "language" && matches!(value.as_str(), Some("und" | "eng")))
        };
        let mut all = [file, picture]
            .into_iter()
            .filter_map(|holder| holder["tags"].as_object())
            .flatten();
        // Ogg has the tags on a stream, and an iPhone has its local date under a name of its own.
        let value = |name: &str| {
            let local = tag(file, "com.apple.quicktime.creationdate").filter(|_| name == "date");
            tag(file, name).or(tag(picture, name)).or(local)
        };
        let has_two_titles = tag(picture, "title").is_some_and(|own| Some(own) != value("title"));
        Self {
            tags: (KEPT.iter())
                .filter_map(|&name| Some((name, value(name)?.to_owned())))
                .collect(),
            timecode: holders
                .find_map(|holder| tag(holder, "timecode"))
                .map(str::to_owned),
            chapters: chapters.collect(),
            has_more: has_two_titles || !all.all(is_kept),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.tags.is_empty() && self.timecode.is_none() && !self.has_chapters()
    }

    pub fn has_chapters(&self) -> bool {
        !self.chapters.is_empty()
    }

    /// The notes of an output that shows this part of the file, in ffmpeg's metadata format. Its first
    /// frame comes `skipped` seconds after the video's, and `rates` are the video's and the output's.
    pub fn for_part(&self, part: Span, skipped: f64, rates: [f64; 2]) -> String {
        let mut text = String::from(";FFMETADATA1\n");
        let timecode = self
            .timecode
            .as_ref()
            .and_then(|first| later(first, skipped, rates));
        let timecode = timecode.map(|timecode| ("timecode", timecode));
        for (name, value) in self.tags.iter().chain(&timecode) {
            text += &format!("{name}={}\n", escaped(value));
        }
        for (span, title) in &self.chapters {
            let within = |time: f64| ((time.min(part.end) - part.start).max(0.0) * 1000.0).round();
            let (start, end) = (within(span.start), within(span.end));
            // A chapter of no length marks a moment, and is kept.
            if start < end
                || (span.start == span.end && (part.start..part.end).contains(&span.start))
            {
                let title = escaped(title);
                text += &format!(
                    "[CHAPTER]\nTIMEBASE=1/1000\nSTART={start}\nEND={end}\ntitle={title}\n"
                );
            }
        }
        text
    }
}

fn escaped(text: &str) -> String {
    // ffmpeg takes the line's end after an escaped backslash for escaped too.
    let text = if text.ends_with('\\') {
        format!("{text} ")
    } else {
        text.to_owned()
    };
    let each = text
        .chars()
        .flat_map(|c| ["=;#\\\n\r".contains(c).then_some('\\'), Some(c)]);
    each.flatten().collect()
}

/// The timecode of the frame that comes `seconds` after the timecode `first`. `first` counts `from` frames a
/// second, and the result counts `to`.
fn later(first: &str, seconds: f64, [from, to]: [f64; 2]) -> Option<String> {
    let parts = first
        .split([':', ';', '.'])
        .map(|part| part.parse::<u16>().ok().map(u64::from));
    let [hour, minute, second, frame] = parts.collect::<Option<Vec<_>>>()?.try_into().ok()?;
    let (minutes, rate) = (60 * hour + minute, (to.round() as u64).max(1));
    let is_same_rate = (from - to).abs() < 0.001;
    // A drop-frame code skips two numbers in 30 at the start of each minute, but for every tenth.
    let drops = is_same_rate && first.contains([';', '.']) && rate % 30 == 0;
    let dropped = if drops { rate / 15 } else { 0 };
    let within = match is_same_rate {
        true => frame as f64 + seconds * to,
        false => (frame as f64 / from.round().max(1.0) + seconds) * rate as f64,
    };
    let count =
        (60 * minutes + second) * rate + within.round() as u64 - dropped * (minutes - minutes / 10);

    let a_minute = 60 * rate - dropped;
    let (tens, rest) = (
        count / (10 * a_minute + dropped),
        count % (10 * a_minute + dropped),
    );
    let label = count + dropped * (9 * tens + rest.saturating_sub(dropped) / a_minute);
    let (whole, frame, mark) = (label / rate, label % rate, if drops { ';' } else { ':' });
    Some(format!(
        "{:02}:{:02}:{:02}{mark}{frame:02}",
        whole / 3600 % 24,
        whole / 60 % 60,
        whole % 60
    ))
}

#[cfg(test)]
mod tests {
    use super::later;

    #[test]
    fn a_timecode_counts_on_as_smpte_12m_has_it() {
        let ntsc = 30.0 / 1.001;
        for (first, frames, rates, wanted) in [
            ("01:02:03:04", 0.0, [25.0; 2], "01:02:03:04"),
            ("00:59:59:24", 1.0, [25.0; 2], "01:00:00:00"),
            ("23:59:59:24", 2.0, [25.0; 2], "00:00:00:01"),
            ("00:00:59;29", 1.0, [ntsc; 2], "00:01:00;02"),
            ("00:09:59;29", 1.0, [ntsc; 2], "00:10:00;00"),
            ("00:00:00;00", 107_892.0, [ntsc; 2], "01:00:00;00"),
            ("00:00:59:29", 1.0, [ntsc; 2], "00:01:00:00"),
            ("10:00:00:10", 25.0, [25.0, 50.0], "10:00:01:20"),
        ] {
            assert_eq!(later(first, frames / rates[0], rates).unwrap(), wanted);
        }
        assert_eq!(later("noon", 0.0, [25.0; 2]), None);
    }
}
