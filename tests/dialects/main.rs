//! Shaders in each dialect, checked against the dialect's definition.

#![cfg(all(feature = "effect", feature = "headless"))]

#[path = "../support/mod.rs"]
mod support;

mod collections;
