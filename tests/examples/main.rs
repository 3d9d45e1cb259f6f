//! The examples and the guide: every example runs, and draws what its equations predict.

#[path = "../support/example.rs"]
mod example;
mod fixtures;
mod kit;
#[path = "../support/screen.rs"]
mod screen;
#[path = "../support/mod.rs"]
mod support;

mod brdf;
mod by_hand;
mod cube_map;
mod deferred;
mod displacement;
mod embed_glow;
mod every_example;
mod fixed_pipeline;
mod gamma;
mod guide;
mod hi_z;
mod language;
mod library;
mod materials;
mod media;
mod models;
mod particles;
mod plot;
mod relief;
mod shading;
mod shadow_map;
mod sheets;
mod temperature;
mod terrain;
mod texturing;
mod toon;
mod transforms;
mod varyings;
mod walk;
mod water;
