//! Comparisons, and the stencil test.

/// The comparison by which a new value passes a test against the stored one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(u16)]
pub enum Compare {
    /// Never.
    Never = glow::NEVER as u16,
    /// New < stored.
    Less = glow::LESS as u16,
    /// New = stored.
    Equal = glow::EQUAL as u16,
    /// New ≤ stored.
    LessOrEqual = glow::LEQUAL as u16,
    /// New > stored.
    Greater = glow::GREATER as u16,
    /// New ≠ stored.
    NotEqual = glow::NOTEQUAL as u16,
    /// New ≥ stored.
    GreaterOrEqual = glow::GEQUAL as u16,
    /// Always.
    Always = glow::ALWAYS as u16,
}

/// What becomes of a stored stencil value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(u16)]
pub enum StencilOp {
    /// It stays.
    Keep = glow::KEEP as u16,
    /// It becomes 0.
    Zero = glow::ZERO as u16,
    /// It becomes the reference.
    Replace = glow::REPLACE as u16,
    /// It gains 1, up to 255.
    Increment = glow::INCR as u16,
    /// It gains 1, wrapping to 0.
    IncrementWrap = glow::INCR_WRAP as u16,
    /// It loses 1, down to 0.
    Decrement = glow::DECR as u16,
    /// It loses 1, wrapping to 255.
    DecrementWrap = glow::DECR_WRAP as u16,
    /// Its bits flip.
    Invert = glow::INVERT as u16,
}

/// A stencil test, and what it writes.
#[doc(alias = "glStencilFunc", alias = "glStencilOp")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use = "each method returns a new test"]
pub struct Stencil {
    compare: Compare,
    reference: u8,
    read_mask: u8,
    pub(super) write_mask: u8,
    /// When this test fails, when the depth test does, and when both pass.
    operations: [StencilOp; 3],
}

impl Stencil {
    /// Passes where `reference` compares so with the stored value, and writes nothing.
    pub const fn new(compare: Compare, reference: u8) -> Stencil {
        let operations = [StencilOp::Keep; 3];
        Stencil {
            compare,
            reference,
            read_mask: 255,
            write_mask: 255,
            operations,
        }
    }

    /// What to write where the stencil test fails.
    pub const fn on_fail(mut self, operation: StencilOp) -> Stencil {
        self.operations[0] = operation;
        self
    }

    /// What to write where it passes and the depth test fails.
    pub const fn on_depth_fail(mut self, operation: StencilOp) -> Stencil {
        self.operations[1] = operation;
        self
    }

    /// What to write where both pass.
    pub const fn on_pass(mut self, operation: StencilOp) -> Stencil {
        self.operations[2] = operation;
        self
    }

    /// The bits that are compared, and those that are written.
    #[doc(alias = "glStencilMask")]
    pub const fn masks(self, read_mask: u8, write_mask: u8) -> Stencil {
        Stencil {
            read_mask,
            write_mask,
            ..self
        }
    }

    pub(super) fn writes(&self) -> bool {
        self.write_mask != 0 && self.operations != [StencilOp::Keep; 3]
    }

    pub(super) fn mode(self) -> [u32; 6] {
        let [fail, depth_fail, pass] = self.operations.map(|operation| operation as u32);
        [
            self.compare as u32,
            self.reference.into(),
            self.read_mask.into(),
            fail,
            depth_fail,
            pass,
        ]
    }
}
