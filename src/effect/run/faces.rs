//! A cube map that is filled from a strip of its six faces, side by side.

use crate::Result;
use crate::gl::{Context, Format, Framebuffer, Rect, TextureCube};

pub(crate) struct Faces {
    pub cube: TextureCube,
    targets: Vec<Framebuffer>,
}

impl Faces {
    /// Makes the cube map, and fills it from the strip.
    pub fn of(
        gl: &Context,
        strip: &Framebuffer,
        format: Format,
        has_mipmaps: bool,
    ) -> Result<Self> {
        let cube = TextureCube::new(gl, strip.size()[1], format)?;
        let target = |face| {
            Framebuffer::builder(gl)
                .color(cube.level(0).layer(face))
                .build()
        };
        let targets = (0..6).map(target).collect::<Result<_>>()?;
        let faces = Self { cube, targets };
        faces.fill(strip, has_mipmaps)?;
        Ok(faces)
    }

    pub fn fill(&self, strip: &Framebuffer, has_mipmaps: bool) -> Result<()> {
        let side = self.cube.size();
        for (face, target) in (0..).zip(&self.targets) {
            strip
                .region(Rect::new(face * side, 0, side, side))?
                .blit_to(target)?;
        }
        if has_mipmaps {
            self.cube.generate_mipmaps()?;
        }
        Ok(())
    }
}
