//! The examples and the guide: every example runs, and draws what its equations predict.

#[path = "../support/example.rs"]
mod example;
mod kit;
#[path = "../support/mod.rs"]
mod support;

mod every_example;
