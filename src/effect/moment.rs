//! All that a host tells an effect about one frame.

use std::fmt;
use std::str::FromStr;
use std::sync::LazyLock;

use jiff::civil::{DateTime, Time};
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};

use crate::error::bail;
use crate::{Error, Result};

/// The frame rate that shaders see until one is given or can be measured.
const USUAL_FPS: f64 = 60.0;

/// A day and a time of day, in no time zone. It is read from text such as `2026-01-01T10:09:35`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Date(DateTime);

impl Date {
    /// The local time now.
    pub fn now() -> Self {
        static ZONE: LazyLock<TimeZone> = LazyLock::new(TimeZone::system);
        Self(ZONE.to_datetime(Timestamp::now()))
    }

    fn later(self, seconds: f64) -> Self {
        let duration = SignedDuration::try_from_secs_f64(seconds);
        Self(duration.map_or(self.0, |duration| self.0.saturating_add(duration)))
    }

    /// The year, the month from 1, the day, and the seconds since midnight.
    pub(crate) fn parts(self) -> [f64; 4] {
        let Self(date) = self;
        let seconds = date.time().duration_since(Time::midnight()).as_secs_f64();
        let (year, month, day) = (date.year(), date.month(), date.day());
        [year.into(), month.into(), day.into(), seconds]
    }
}

impl FromStr for Date {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().trim_end_matches(['Z', 'z']).parse() {
            Ok(date) => Ok(Self(date)),
            Err(_) => bail!(
                Invalid,
                "`{text}` is not a date; write one like 2026-01-01T10:09:35"
            ),
        }
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The time of a frame, with the date, pointer, keys and camera for shaders that read them.
///
/// A plain `f64` of seconds converts to it, which is all that most effects need.
///
/// ```
/// use glowline::effect::Moment;
///
/// let tenth_frame = Moment::at(10.0 / 25.0).frame(10).fps(25.0).date("2026-01-01T10:09:35".parse()?);
/// # Ok::<(), glowline::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Moment {
    time: f64,
    frame: Option<u64>,
    fps: Option<f64>,
    date: Option<Date>,
    pointer: Option<[f64; 2]>,
    held: bool,
    keys: Keys,
    orbit: [f64; 3],
}

impl Moment {
    /// The moment this many seconds from the start.
    pub fn at(seconds: f64) -> Self {
        Self {
            time: seconds,
            frame: None,
            fps: None,
            date: None,
            pointer: None,
            held: false,
            keys: Keys::default(),
            orbit: [0.0, 0.0, 1.0],
        }
    }

    /// Moves the moment to another time, and keeps all else that it says.
    pub fn time(self, seconds: f64) -> Self {
        Self {
            time: seconds,
            ..self
        }
    }

    /// States the frame's number. Without it, renders are counted from the last reset.
    ///
    /// The same number and time twice running is a paused frame, which does not advance feedback.
    pub fn frame(self, number: u64) -> Self {
        Self {
            frame: Some(number),
            ..self
        }
    }

    /// Fixes the frame rate and so the time step. Without it, they follow from successive times.
    pub fn fps(self, fps: f64) -> Self {
        Self {
            fps: Some(fps),
            ..self
        }
    }

    /// States the date at time 0, which then runs on with the time. Without it, shaders see the local time now.
    pub fn date(self, start: Date) -> Self {
        Self {
            date: Some(start),
            ..self
        }
    }

    /// States where the pointer is, in the target's pixels from its bottom left, and whether its button is held.
    pub fn pointer(self, position: [f64; 2], held: bool) -> Self {
        Self {
            pointer: Some(position),
            held,
            ..self
        }
    }

    /// States whether a key is held, by its JavaScript key code: 32 is space, 37 to 40 the arrows, 65 is A.
    pub fn key(mut self, code: u8, held: bool) -> Self {
        let (word, bit) = (&mut self.keys.0[usize::from(code / 64)], 1 << (code % 64));
        *word = if held { *word | bit } else { *word & !bit };
        self
    }

    /// Places the camera of an effect on a mesh. `yaw` and `pitch` are radians to the right and upwards, and `zoom`
    /// multiplies its distance. At 0, 0 and 1 it looks down the negative z axis at the whole mesh.
    pub fn orbit(self, yaw: f64, pitch: f64, zoom: f64) -> Self {
        Self {
            orbit: [yaw, pitch, zoom],
            ..self
        }
    }
}

impl From<f64> for Moment {
    fn from(seconds: f64) -> Self {
        Self::at(seconds)
    }
}

impl From<std::time::Duration> for Moment {
    fn from(elapsed: std::time::Duration) -> Self {
        Self::at(elapsed.as_secs_f64())
    }
}

/// A set of keys, with one bit for each key code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Hash)]
pub(crate) struct Keys([u64; 4]);

impl Keys {
    pub fn has(&self, code: usize) -> bool {
        self.0[code / 64] >> (code % 64) & 1 == 1
    }
}

/// A [`Moment`], completed with what follows from the frames before it.
#[derive(Clone, Copy)]
pub(crate) struct Frame {
    pub time: f64,
    pub number: u64,
    pub fps: f64,
    /// This rate does not waver. It is the one that the host gave, or else [`USUAL_FPS`].
    pub fixed_fps: f64,
    /// Whether this is the frame before, drawn again.
    pub paused: bool,
    pub date: Date,
    pub pointer: [f64; 2],
    /// Whether the host gave a pointer.
    pub has_pointer: bool,
    pub held: bool,
    /// Where the button last went down, and where it was last held.
    pub drag: Option<[[f64; 2]; 2]>,
    pub clicked: bool,
    /// The keys that are held, those pressed in this frame, and those toggled.
    pub keys: [Keys; 3],
    pub orbit: [f64; 3],
}

impl Frame {
    pub fn after(last: Option<&Self>, now: Moment) -> Result<Self> {
        if !now.time.is_finite() {
            bail!(
                Invalid,
                "the time must be a finite number of seconds, not {}",
                now.time
            );
        }
        if let Some(fps) = now.fps.filter(|fps| !(fps.is_finite() && *fps > 0.0)) {
            bail!(Invalid, "the frame rate must be above 0, not {fps}");
        }
        let measured = last.map(|last| match now.time - last.time {
            step if step > 0.0 => 1.0 / step,
            _ => last.fps,
        });
        let fps = now.fps.or(measured).unwrap_or(USUAL_FPS);

        let pointer = now.pointer.unwrap_or_default();
        let clicked = now.held && !last.is_some_and(|last| last.held);
        let drag = match last.and_then(|last| last.drag) {
            _ if clicked => Some([pointer; 2]),
            Some([click, _]) if now.held => Some([click, pointer]),
            drag => drag,
        };
        let [was_held, _, toggled] = last.map(|last| last.keys).unwrap_or_default();
        let pressed = Keys(std::array::from_fn(|i| now.keys.0[i] & !was_held.0[i]));
        let toggled = Keys(std::array::from_fn(|i| toggled.0[i] ^ pressed.0[i]));

        Ok(Self {
            time: now.time,
            number: now
                .frame
                .unwrap_or(last.map_or(0, |last| last.number.saturating_add(1))),
            fps,
            fixed_fps: now.fps.unwrap_or(USUAL_FPS),
            paused: last
                .is_some_and(|last| now.frame == Some(last.number) && now.time == last.time),
            date: now
                .date
                .map_or_else(Date::now, |start| start.later(now.time)),
            pointer,
            has_pointer: now.pointer.is_some(),
            held: now.held,
            drag,
            clicked,
            keys: [now.keys, pressed, toggled],
            orbit: now.orbit,
        })
    }

    /// The same frame as a panel or a scaled link sees it. `moved` takes a pixel of ours to one of theirs.
    pub fn with_pointer(&self, moved: impl Fn([f64; 2]) -> [f64; 2]) -> Self {
        Self {
            pointer: moved(self.pointer),
            drag: self.drag.map(|drag| drag.map(moved)),
            ..*self
        }
    }
}
