//! The supertraits that seal the public traits and hold their methods. Users cannot name them, and
//! so cannot implement the public ones.

#![allow(unnameable_types)]

use std::fmt::Debug;

use super::mesh::AttributeKey;
use super::program::TypeInfo;
use super::state::SlotValue;
use super::texture::Shape;
use super::{Data, Format, Program, UniformValue};
use crate::Result;
use crate::source::Expanded;

pub trait Expand {
    fn into_expanded(self) -> Result<Expanded>;
}

pub trait Programs {
    /// The programs, in the order of their stages.
    fn programs(&self) -> &[Program];
    /// The name and serial number of the pipeline object, if there is one.
    fn pipeline(&self) -> Option<SlotValue>;
}

pub trait Value: Copy {
    const TYPE_INFO: TypeInfo;
    /// The value as glUniform takes it.
    type Stored: Data;
    fn store(self) -> Self::Stored;
}

pub trait Values {
    type Item: UniformValue;
    fn items(&self) -> &[Self::Item];
    fn type_info(&self) -> TypeInfo;
}

pub trait Key {
    fn key(&self) -> AttributeKey;
}

pub trait Index {
    const GL_TYPE: u32;
}

pub trait Kind: Copy + Debug {
    const SHAPE: Shape;
}

pub trait Size: Copy {
    fn to_box(self) -> [u32; 3];
    fn from_box(size: [u32; 3]) -> Self;
}

pub trait Formats: Copy + Debug {
    const ALL: &'static [Format];
}
