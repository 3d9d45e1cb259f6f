//! The commands and their options.

use std::path::PathBuf;

use clap::{ArgMatches, Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};
use glowline::Source;
use glowline::effect::{Date, Loader};

use crate::values::{self, FrameRange};

const EXAMPLES: &str = "\
Examples:
  glowline render spiral photo.jpg --time 0.6 --set SpiralDensity=1.2 -o out.png
  glowline render blur clip.mp4 --set Sigma=8 --then grayscale -o out.mp4
  glowline view my_shader.frag
  glowline probe my_shader.frag --at 640,360
  glowline check water.vert water.frag";

pub const VIEW_KEYS: &str = "\
Keys:
  Space    pause, or go on
  .        pause, and step one frame
  r        restart from the first frame
  s        save a screenshot in the current folder
  F1       hide or show the panel
  Escape   quit
Click to probe a pixel. Drag to orbit a mesh and scroll to zoom.
The shader also gets the mouse and the keys.";

/// glowline runs GLSL effects on pictures and video.
#[derive(Parser)]
#[command(name = "glowline", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Draw on this GPU. Give its number in `glowline info`, or a part of its name
    #[arg(long, global = true, value_name = "GPU", display_order = 100)]
    device: Option<String>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Draw one frame or many to a file. This needs no display
    Render(Render),
    /// Show an effect in a window, and reload it when its files are saved
    #[command(after_help = VIEW_KEYS)]
    View(View),
    /// List what the fragment shader does at a pixel, or what each stage does
    Probe(Probe),
    /// Filter raw frames from stdin to stdout. A frame has its top row first
    Stream(Stream),
    /// Compile and link shaders. Files that differ only in their extension make one program
    Check(Check),
    /// List the built-in effects
    List(Report),
    /// Show an effect's parameters
    Describe(Describe),
    /// Show the OpenGL driver, its limits and the GPUs
    Info(Report),
}

#[derive(Args)]
pub struct Render {
    /// Write to this picture, numbered pictures (f%04d.png), .gif or video. With -, a PNG goes to stdout
    #[arg(short, long, visible_alias = "output", value_name = "OUT")]
    pub out: PathBuf,
    #[command(flatten)]
    pub sequence: SequenceArgs,
    /// Pass a setting to ffmpeg's encoder, such as crf=23 or c:v=libx265. A JPEG takes quality=80
    #[arg(long, value_name = "NAME=VALUE", value_parser = values::encoder_setting)]
    pub encoder: Vec<(String, String)>,
    /// Paint a variable of the fragment shader over the picture, and state its range
    #[arg(long, value_name = "NAME[:LINE]")]
    pub show: Option<String>,
}

#[derive(Args)]
pub struct View {
    #[command(flatten)]
    pub chain: ChainArgs,
    /// Draw at this size in pixels [default: the first picture's, shrunk to fit 1600x900, else 1280x720]
    #[arg(long, value_name = "WxH", value_parser = values::size)]
    pub size: Option<[u32; 2]>,
    /// Paint a variable of the fragment shader over the picture, and state its range
    #[arg(long, value_name = "NAME[:LINE]")]
    pub show: Option<String>,
}

#[derive(Args)]
pub struct Probe {
    /// Probe this pixel of the first frame. 0,0 is at the bottom left [default: explain each pass]
    #[arg(long, value_name = "X,Y", value_parser = values::pixel)]
    pub at: Option<[u32; 2]>,
    #[command(flatten)]
    pub sequence: SequenceArgs,
    /// Print JSON
    #[arg(long, requires = "at")]
    pub json: bool,
}

#[derive(Args)]
pub struct Stream {
    #[command(flatten)]
    pub chain: ChainArgs,
    /// Read and write frames of this size in pixels
    #[arg(long, value_name = "WxH", value_parser = values::size)]
    pub size: [u32; 2],
    #[command(flatten)]
    pub pixels: crate::pixels::Pixels,
    /// Reload the effect when its files are saved. After a mistake, the last good effect goes on
    #[arg(long)]
    pub watch: bool,
}

#[derive(Args)]
pub struct Check {
    /// Check these shader files or scenes
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Link all the files as one program, whatever their names
    #[arg(long)]
    pub link: bool,
    #[command(flatten)]
    pub preprocessor: Preprocessor,
}

#[derive(Args)]
pub struct Describe {
    #[command(flatten)]
    pub chain: ChainArgs,
    /// Print the passes that draw the picture, or one of 1080p, and why any two are not merged
    #[arg(long, conflicts_with = "json")]
    pub plan: bool,
    #[command(flatten)]
    pub report: Report,
}

#[derive(Args)]
pub struct Report {
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

/// The options that decide which frames `render` and `probe` draw.
#[derive(Args)]
pub struct SequenceArgs {
    #[command(flatten)]
    pub chain: ChainArgs,
    /// Draw at this size in pixels [default: the first picture's, else 1280x720]
    #[arg(long, value_name = "WxH", value_parser = values::size)]
    pub size: Option<[u32; 2]>,
    /// Take the frames from A up to but not including B [default: one, or all of a video]
    #[arg(long, value_name = "A..B", value_parser = values::frames)]
    pub frames: Option<FrameRange>,
}

/// The effects to run, and all that they are given.
#[derive(Args)]
pub struct ChainArgs {
    /// Use this built-in effect, shader file or scene (.toml)
    effect: PathBuf,
    /// Give the effect other stages, an OBJ mesh, or pictures and videos for its inputs in order
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Set a parameter to numbers (1,0.5,0), true, #rrggbb[aa], a choice, a formula of TIME, a text or a file's path
    #[arg(long, value_name = "NAME=VALUE", value_parser = values::setting)]
    set: Vec<(String, String)>,
    /// Run another effect on the result. Later --set options belong to that effect
    #[arg(long, value_name = "EFFECT")]
    then: Vec<PathBuf>,
    /// Draw on a built-in mesh
    #[arg(long, ignore_case = true)]
    pub mesh: Option<BuiltinMesh>,
    #[command(flatten)]
    pub preprocessor: Preprocessor,
    /// Start at this time, in seconds
    #[arg(long, value_name = "S", default_value = "0")]
    #[arg(allow_hyphen_values = true, value_parser = values::time)]
    pub time: f64,
    /// Draw this many frames a second [default: the input video's own frames, else 30]
    #[arg(long, value_name = "N", value_parser = values::fps)]
    pub fps: Option<f64>,
    /// Set the date at time 0, such as 2026-01-01T10:09:35 [default: the local time now]
    #[arg(long, value_parser = values::date)]
    pub date: Option<Date>,
    /// The first four fields, grouped by their order on the command line.
    #[arg(skip)]
    pub links: Vec<Link>,
}

/// One effect of a chain, with the files and settings that follow it.
#[derive(Clone, Default)]
pub struct Link {
    pub effect: PathBuf,
    pub files: Vec<PathBuf>,
    pub settings: Vec<(String, String)>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum BuiltinMesh {
    Sphere,
    Plane,
    Cube,
    Torus,
}

#[derive(Args)]
pub struct Preprocessor {
    /// Look for includes in DIR too
    #[arg(short = 'I', value_name = "DIR")]
    include: Vec<PathBuf>,
    /// Define a macro. With no VALUE, it is 1
    #[arg(short = 'D', value_name = "NAME[=VALUE]", value_parser = values::define)]
    pub define: Vec<(String, String)>,
}

impl Preprocessor {
    pub fn loader(&self) -> Loader {
        let loader = self.include.iter().fold(Loader::new(), Loader::search_path);
        (self.define.iter()).fold(loader, |loader, (name, value)| loader.define(name, value))
    }

    pub fn apply(&self, source: Source) -> Source {
        let source = self.include.iter().fold(source, Source::search_path);
        (self.define.iter()).fold(source, |source, (name, value)| source.define(name, value))
    }
}

/// A macro whose value differs on every run. The driver gives no warnings for a text that it finds in its
/// cache, and this keeps a text from being found there.
pub fn unseen_macro() -> (String, String) {
    let now = std::time::UNIX_EPOCH.elapsed().unwrap_or_default();
    ("GLOWLINE_LOADED_AT".into(), now.as_nanos().to_string())
}

/// Reads the command line. Wrong usage ends the program, with status 2.
pub fn parse() -> Command {
    let words = std::env::args_os();
    #[cfg(windows)]
    let words = words.flat_map(crate::wildcards::expand);
    let matches = Cli::command()
        .args_override_self(true)
        .try_get_matches_from(words)
        .unwrap_or_else(|error| {
            if !error.use_stderr() {
                error.exit();
            }
            // clap's message quotes the arguments, which may hold control characters.
            crate::console::say(error.to_string().trim_end());
            std::process::exit(error.exit_code())
        });
    let Cli {
        mut command,
        device,
    } = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    if let Some(device) = device {
        crate::device::NAMED.get_or_init(|| device);
    }
    let chain = match &mut command {
        Command::Render(Render { sequence, .. }) | Command::Probe(Probe { sequence, .. }) => {
            &mut sequence.chain
        }
        Command::View(View { chain, .. })
        | Command::Stream(Stream { chain, .. })
        | Command::Describe(Describe { chain, .. }) => chain,
        _ => return command,
    };
    chain.group(matches.subcommand().expect("a command is required").1);
    command
}

impl ChainArgs {
    fn group(&mut self, matches: &ArgMatches) {
        let positions = |id| matches.indices_of(id).into_iter().flatten();
        let link_at = |position| positions("then").filter(|&then| then < position).count();
        let effects = std::iter::once(&self.effect).chain(&self.then);
        self.links = effects
            .map(|effect| Link {
                effect: effect.clone(),
                ..Link::default()
            })
            .collect();
        for (file, position) in self.files.iter().zip(positions("files")) {
            self.links[link_at(position)].files.push(file.clone());
        }
        for (setting, position) in self.set.iter().zip(positions("set")) {
            self.links[link_at(position)].settings.push(setting.clone());
        }
    }
}
