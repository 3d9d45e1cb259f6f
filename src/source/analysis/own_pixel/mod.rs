//! The proof that a fragment shader reads its input only at the pixel that it draws.

mod prover;
mod term;

pub(crate) use prover::{Prover, construct};
pub(crate) use term::{Known, Term};
