//! The examples and the guide: every example runs, and draws what its equations predict.

#[path = "../support/example.rs"]
mod example;
mod kit;
#[path = "../support/screen.rs"]
mod screen;
#[path = "../support/mod.rs"]
mod support;

mod embed_glow;
mod every_example;
mod gamma;
mod guide;
mod hi_z;
mod particles;
mod plot;
mod relief;
mod shading;
mod temperature;
mod terrain;
mod texturing;
mod transforms;
mod varyings;
