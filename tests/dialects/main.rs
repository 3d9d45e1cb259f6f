//! Shaders in each dialect, checked against the dialect's definition.

#![cfg(all(feature = "assets", feature = "effect", feature = "headless"))]

#[path = "../support/mod.rs"]
mod support;

mod browser;
mod channels;
mod collections;
mod extensions;
mod feedback;
mod hosts;
mod isf;
mod kit;
mod legacy;
mod limits;
mod meaning;
mod plain;
mod refusals;
mod shadertoy;
mod stock_media;
mod transitions;
mod typed_in;
mod valid;
