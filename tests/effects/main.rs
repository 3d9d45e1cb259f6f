//! Effects, chains and scenes, checked against mathematics done on the CPU.

#![cfg(all(feature = "assets", feature = "effect", feature = "headless"))]

#[cfg(feature = "text")]
#[path = "../support/font.rs"]
mod font;
#[path = "../support/mod.rs"]
mod support;

mod animations;
mod api;
mod blur;
mod built_in;
mod chains;
mod formulas;
mod graphs;
mod hosting;
mod image;
mod listings;
mod luts;
mod motion;
mod outside_data;
mod parameters;
mod pictures;
mod planes;
mod plans;
#[cfg(feature = "watch")]
mod reloading;
mod resampling;
mod scenes;
mod shape;
mod slips;
#[cfg(feature = "text")]
mod text;
#[cfg(feature = "text")]
mod text_colors;
#[cfg(feature = "text")]
mod text_layout;
