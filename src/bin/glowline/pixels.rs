//! The options that say what `stream`'s raw frames hold. They take ffmpeg's names.

use clap::{Args, ValueEnum};
use glowline::effect::{Matrix, Siting, VideoFormat};

#[derive(Args)]
pub struct Pixels {
    /// Read frames in this pixel format, such as nv12, yuv420p, yuv422p10le, p010le, yuyv422 or bgra
    #[arg(long, value_name = "NAME", default_value = "rgba", value_parser = VideoFormat::named)]
    pix_fmt: VideoFormat,
    /// Write frames in this pixel format [default: that of --pix-fmt]
    #[arg(long, value_name = "NAME", value_parser = VideoFormat::named)]
    out_pix_fmt: Option<VideoFormat>,
    /// Convert Y'CbCr frames with this matrix [default: bt709 from 1280 wide or over 576 high, else bt601]
    #[arg(long, value_name = "NAME", ignore_case = true)]
    colorspace: Option<Colorspace>,
    /// Take Y'CbCr frames to have the limited (tv) or the full (pc) range [default: tv]
    #[arg(long, value_name = "NAME", ignore_case = true)]
    color_range: Option<Range>,
    /// Take chroma samples to lie here [default: left, or center in the full range]
    #[arg(long, value_name = "NAME", ignore_case = true)]
    chroma_location: Option<Location>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Colorspace {
    #[value(alias = "smpte170m", alias = "bt470bg")]
    Bt601,
    Bt709,
    #[value(alias = "bt2020nc")]
    Bt2020,
    Smpte240m,
    Fcc,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Range {
    #[value(alias = "limited", alias = "mpeg")]
    Tv,
    #[value(alias = "full", alias = "jpeg")]
    Pc,
}

#[derive(Clone, Copy, ValueEnum)]
enum Location {
    Left,
    Center,
    Topleft,
}

impl Pixels {
    /// The formats of the frames that come in and go out.
    pub fn formats(&self) -> [VideoFormat; 2] {
        let matrix = self.colorspace.map(|name| match name {
            Colorspace::Bt601 => Matrix::Bt601,
            Colorspace::Bt709 => Matrix::Bt709,
            Colorspace::Bt2020 => Matrix::Bt2020,
            Colorspace::Smpte240m => Matrix::Smpte240M,
            Colorspace::Fcc => Matrix::Fcc,
        });
        let siting = self.chroma_location.map(|name| match name {
            Location::Left => Siting::Left,
            Location::Center => Siting::Center,
            Location::Topleft => Siting::TopLeft,
        });
        [self.pix_fmt, self.out_pix_fmt.unwrap_or(self.pix_fmt)].map(|format| {
            let format = matrix.map_or(format, |matrix| format.matrix(matrix));
            let format = siting.map_or(format, |siting| format.siting(siting));
            (self.color_range).map_or(format, |range| format.full_range(range == Range::Pc))
        })
    }
}
