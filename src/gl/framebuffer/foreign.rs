//! Framebuffers that glowline did not make: a window's, or a host's.

use glow::HasContext;

use super::builder::explain;
use super::{AttachedBuffer, BufferId, Framebuffer, Ownership, TargetView};
use crate::Result;
use crate::error::bail;
use crate::gl::state::{Slot, value};
use crate::gl::{Context, Format, Rect};

#[cold]
pub(super) fn expired<T>() -> Result<T> {
    bail!(
        OutsideScope,
        "the host's framebuffer was lent by a scope that has ended, or has been deleted; \
         ask `Host::framebuffer` again in each scope"
    )
}

impl Framebuffer {
    /// Describes a framebuffer by asking the driver. The name 0 is the window's.
    pub(crate) fn foreign(context: &Context, name: u32, area: Rect) -> Result<Framebuffer> {
        const TARGET: u32 = glow::DRAW_FRAMEBUFFER;
        let gl = context.enter()?;
        let most @ [width, height] = gl.0.limits.viewport();
        if !area.fits(most) || !Rect::from(area.size()).fits(most) {
            bail!(
                Limit,
                "the area {area} is beyond the driver's {width}x{height}"
            );
        }
        if name != 0 && !context.is_adopted() {
            gl.0.aliased.set(true);
        }
        if name != 0 && gl.0.lent.get()[0] != name {
            gl.0.lent.set([name, gl.next_serial()]);
        }
        gl.set(Slot::DrawFramebuffer, value([name]));
        // SAFETY: the framebuffer is bound, each parameter has one value, and only attachments
        // that are there are asked about.
        unsafe {
            let status = gl.check_framebuffer_status(TARGET);
            if status != glow::FRAMEBUFFER_COMPLETE {
                bail!(
                    Incomplete,
                    "the bound framebuffer is incomplete: {}",
                    explain(status)
                );
            }
            let ask = |point: u32, what: u32| {
                gl.get_framebuffer_attachment_parameter_i32(TARGET, point, what)
            };
            let kind = |point: u32| ask(point, glow::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) as u32;
            let buffer = |output: u32| gl.get_parameter_i32(glow::DRAW_BUFFER0 + output) as u32;
            let point = match buffer(0) {
                glow::NONE => None,
                point if name != 0 => Some(point),
                glow::BACK | glow::BACK_LEFT if kind(glow::BACK_LEFT) != glow::NONE => {
                    Some(glow::BACK_LEFT)
                }
                point @ (glow::FRONT_RIGHT | glow::BACK_RIGHT) => Some(point),
                _ => Some(glow::FRONT_LEFT),
            };
            let point = point.filter(|&point| kind(point) != glow::NONE);
            let id = |point: u32| {
                let number = |what: u32| ask(point, what) as u32;
                let name = || number(glow::FRAMEBUFFER_ATTACHMENT_OBJECT_NAME);
                match kind(point) {
                    glow::RENDERBUFFER => BufferId::Renderbuffer(name()),
                    glow::TEXTURE => BufferId::Texture {
                        name: name(),
                        level: number(glow::FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL),
                        layer: match number(glow::FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE) {
                            0 => number(glow::FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER),
                            face => face.saturating_sub(glow::TEXTURE_CUBE_MAP_POSITIVE_X),
                        },
                    },
                    _ => BufferId::Window,
                }
            };
            let describe = |point: u32, format: Format, code: u32| AttachedBuffer {
                point,
                format,
                code,
                id: id(point),
            };
            let component =
                |point: u32| ask(point, glow::FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE) as u32;
            let color = point.map(|point| {
                let bits = [
                    glow::FRAMEBUFFER_ATTACHMENT_RED_SIZE,
                    glow::FRAMEBUFFER_ATTACHMENT_GREEN_SIZE,
                    glow::FRAMEBUFFER_ATTACHMENT_BLUE_SIZE,
                    glow::FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE,
                ]
                .map(|size| ask(point, size));
                let (component, channels) =
                    (component(point), bits.iter().filter(|&&n| n > 0).count());
                let encoding = ask(point, glow::FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING) as u32;
                let nearest = Format::nearest(component, bits[0], channels, encoding == glow::SRGB);
                let code = Format::unusual_code(component, bits).unwrap_or(nearest.code());
                describe(point, Format::from_gl(code).unwrap_or(nearest), code)
            });
            let [depth, stencil] = match name {
                0 => [glow::DEPTH, glow::STENCIL],
                _ => [glow::DEPTH_ATTACHMENT, glow::STENCIL_ATTACHMENT],
            };
            let [has_depth, has_stencil] = [depth, stencil].map(|point| kind(point) != glow::NONE);
            let depth = has_depth.then_some(depth);
            let depth_id = depth.map(id);
            let depth = depth.and_then(|depth| {
                let stencil_bits = match has_stencil && Some(id(stencil)) == depth_id {
                    true => ask(stencil, glow::FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE),
                    false => ask(depth, glow::FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE),
                };
                let bits = ask(depth, glow::FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE);
                let format = match (component(depth) == glow::FLOAT, bits, stencil_bits) {
                    (false, 16, 0) => Format::Depth16,
                    (false, 24, 0) => Format::Depth24,
                    (false, 24, 8) => Format::Depth24Stencil8,
                    (true, 32, 0) => Format::Depth32F,
                    (true, 32, 8) => Format::Depth32FStencil8,
                    _ => return None,
                };
                Some(describe(depth, format, format.code()))
            });
            let ids = [color.map(|color| color.id), depth_id];
            let ownership = match name {
                0 => Ownership::Window,
                _ => Ownership::Host {
                    attached: ids.map(|id| id.unwrap_or(BufferId::Window)),
                    loan: gl.0.lent.get(),
                },
            };
            let last =
                (0..gl.0.limits.draw_buffers()).rfind(|&output| buffer(output) != glow::NONE);
            Ok(Framebuffer {
                context: context.clone(),
                view: TargetView {
                    key: [name, 0],
                    area,
                    clip: None,
                    size: area.end(),
                    outputs: last.map_or(0, |last| last + 1),
                    writable: 1,
                    srgb: false,
                    depth: has_depth,
                    stencil: has_stencil,
                },
                ownership,
                color,
                depth,
                samples: gl.get_parameter_i32(glow::SAMPLES) as u32,
            })
        }
    }
}
