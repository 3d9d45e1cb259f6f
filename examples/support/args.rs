//! The command line that every example takes.

use std::path::PathBuf;

pub const NAME: &str = env!("CARGO_BIN_NAME");

const OPTIONS: &str =
    "  FILE              a picture or an OBJ model, for the examples that take one
  --out FILE        draw one frame to FILE with no display, in place of opening a window
  --time S          the time of that frame, or where the window's clock starts (default 0)
  --size WxH        the size in pixels (default 1280x720)
  --set Name=value  set a knob. The window's panel shows them all";

#[derive(Default)]
pub struct Args {
    pub out: Option<PathBuf>,
    pub time: f64,
    pub size: Option<[u32; 2]>,
    /// Names and values that no knob has taken yet.
    pub settings: Vec<(String, String)>,
    /// Files that the example has not asked for yet.
    pub files: Vec<PathBuf>,
}

impl Args {
    /// Also has the library's log messages shown, such as those on likely mistakes in a shader.
    pub fn parse() -> Self {
        env_logger::init_from_env(env_logger::Env::new().default_filter_or("glowline=warn"));
        let mut args = Self::default();
        let mut words = std::env::args_os().skip(1);
        while let Some(word) = words.next() {
            let text = word.to_string_lossy();
            let (option, joined) = match text.split_once('=') {
                Some((option, value)) => (option, Some(value.into())),
                None => (&*text, None),
            };
            let value = || {
                let value = joined.or_else(|| words.next());
                value.unwrap_or_else(|| misuse(&format!("{option} needs a value")))
            };
            match option {
                "--help" | "-h" => {
                    println!("Usage: {NAME} [FILE...] [OPTIONS]\n\n{OPTIONS}");
                    std::process::exit(0);
                }
                "--out" | "-o" => args.out = Some(value().into()),
                "--time" => args.time = read(value(), number, "--time takes seconds, such as 1.5"),
                "--size" => {
                    args.size = Some(read(value(), size, "--size takes WxH, such as 640x360"))
                }
                "--set" => args
                    .settings
                    .push(read(value(), setting, "--set takes Name=value")),
                _ if option.starts_with('-') => misuse(&format!("there is no option {option}")),
                _ => args.files.push(PathBuf::from(&word)),
            }
        }
        args
    }

    /// Takes the last value given for `name`, in any letter case.
    pub fn take_setting(&mut self, name: &str) -> Option<String> {
        let given = self
            .settings
            .extract_if(.., |(given, _)| given.eq_ignore_ascii_case(name));
        given.last().map(|(_, value)| value)
    }

    /// Takes the first OBJ file, or the first file that is not one.
    pub fn take_file(&mut self, obj: bool) -> Option<PathBuf> {
        let is_obj = |file: &PathBuf| {
            file.extension()
                .is_some_and(|e| e.eq_ignore_ascii_case("obj"))
        };
        self.files.extract_if(.., |file| is_obj(file) == obj).next()
    }
}

/// Ends the program as wrongly used.
pub fn misuse(message: &str) -> ! {
    eprintln!("error: {message}\n\nUsage: {NAME} [FILE...] [OPTIONS]\n\n{OPTIONS}");
    std::process::exit(2);
}

fn read<T>(value: std::ffi::OsString, parse: fn(&str) -> Option<T>, rule: &str) -> T {
    let value = value.to_string_lossy();
    parse(&value).unwrap_or_else(|| misuse(&format!("{rule}, not `{value}`")))
}

pub fn number(text: &str) -> Option<f64> {
    let number: f64 = text.trim().replace(',', ".").parse().ok()?;
    number.is_finite().then_some(number)
}

fn size(text: &str) -> Option<[u32; 2]> {
    let (width, height) = text.split_once(['x', 'X'])?;
    Some([width.trim().parse().ok()?, height.trim().parse().ok()?])
}

fn setting(text: &str) -> Option<(String, String)> {
    let (name, value) = text.split_once('=')?;
    Some((name.trim().into(), value.trim().into()))
}
