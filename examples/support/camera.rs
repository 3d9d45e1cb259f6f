//! A camera that circles a point.

use glam::camera::rh::proj::opengl::perspective;
use glam::{Mat4, Vec3};
use glowline::{Event, Framebuffer, MouseButton};

use super::aspect;

/// Looks at `centre` from `distance` away. Dragging turns it, and the wheel moves it closer.
#[derive(Clone, Copy, Debug)]
pub struct Camera {
    pub centre: Vec3,
    pub distance: f32,
    /// Degrees round the y axis. At 0 the eye is on the +z side, and at 90 on the +x side.
    pub yaw: f32,
    /// Degrees above the horizon.
    pub pitch: f32,
    /// Degrees from the bottom of the view to its top.
    pub field_of_view: f32,
    pub near: f32,
    pub far: f32,
}

impl Default for Camera {
    /// Shows the whole of a fitted model.
    fn default() -> Self {
        Self::new(3.2, 25.0, 20.0)
    }
}

impl Camera {
    /// Looks at the origin, with a 45° view that reaches from 0.1 to 100.
    pub fn new(distance: f32, yaw: f32, pitch: f32) -> Self {
        Self {
            centre: Vec3::ZERO,
            distance,
            yaw,
            pitch,
            field_of_view: 45.0,
            near: 0.1,
            far: 100.0,
        }
    }

    /// Where the camera is in the world.
    pub fn eye(&self) -> Vec3 {
        self.view().inverse().transform_point3(Vec3::ZERO)
    }

    /// From the world to the eye's space, where the camera looks down -z.
    pub fn view(&self) -> Mat4 {
        Mat4::from_translation(Vec3::NEG_Z * self.distance)
            * Mat4::from_rotation_x(self.pitch.to_radians())
            * Mat4::from_rotation_y(-self.yaw.to_radians())
            * Mat4::from_translation(-self.centre)
    }

    /// From the eye's space to clip space, with the proportions of `target`. In a target that is
    /// taller than it is wide, such as a pane, the field of view spans its width.
    pub fn projection(&self, target: &Framebuffer) -> Mat4 {
        let aspect = aspect(target);
        let half_height = (self.field_of_view.to_radians() / 2.0).tan() / aspect.min(1.0);
        perspective(2.0 * half_height.atan(), aspect, self.near, self.far)
    }

    /// From the world to clip space.
    pub fn view_projection(&self, target: &Framebuffer) -> Mat4 {
        self.projection(target) * self.view()
    }

    /// Follows the mouse. `drag` is where the pointer last was while its button was held.
    pub(super) fn follow(&mut self, event: Event, drag: &mut Option<[f32; 2]>) {
        const DEGREES_PER_PIXEL: f32 = 0.3;
        match (event, *drag) {
            (Event::MouseDown(MouseButton::Left, at), _) => *drag = Some(at),
            (Event::MouseUp(MouseButton::Left, _), _) => *drag = None,
            (Event::MouseMove([x, y]), Some([from_x, from_y])) => {
                self.yaw -= (x - from_x) * DEGREES_PER_PIXEL;
                self.pitch = (self.pitch - (y - from_y) * DEGREES_PER_PIXEL).clamp(-90.0, 90.0);
                *drag = Some([x, y]);
            }
            (Event::Wheel(notches), _) => {
                let closer = self.distance * 0.9_f32.powf(notches);
                self.distance = closer.max(2.0 * self.near).min(self.far / 2.0);
            }
            _ => {}
        }
    }
}
