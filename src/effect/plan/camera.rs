//! The orbit camera and the light of an effect on a mesh.

use glam::dcamera::rh::{proj, view};
use glam::{DMat4, DVec3, DVec4};

use crate::effect::model::definition::Transform;

/// The light stands above, to the right of and in front of a mesh that is fitted to the unit sphere.
pub(crate) const LIGHT: DVec4 = DVec4::new(3.0, 4.0, 6.0, 1.0);

const DISTANCE: f64 = 3.2;
/// 1 / tan of half the view's narrower angle, which is 40°.
const FOCAL_LENGTH: f64 = 2.7475;

pub(crate) struct Camera {
    pub position: DVec3,
    view: DMat4,
    projection: DMat4,
}

impl Camera {
    pub fn new([yaw, pitch, zoom]: [f64; 3], [width, height]: [u32; 2]) -> Self {
        let distance = DISTANCE * zoom.clamp(1e-3, 1e3);
        let turn = DMat4::from_rotation_y(yaw) * DMat4::from_rotation_x(-pitch);
        let [position, up] = [DVec3::Z * distance, DVec3::Y].map(|v| turn.transform_vector3(v));
        let aspect = f64::from(width) / f64::from(height);
        let angle = 2.0 * (FOCAL_LENGTH * aspect.min(1.0)).recip().atan();
        Self {
            position,
            view: view::look_at_mat4(position, DVec3::ZERO, up),
            projection: proj::opengl::perspective(angle, aspect, distance / 50.0, distance + 100.0),
        }
    }

    pub fn matrix(&self, transform: Transform) -> DMat4 {
        match transform {
            Transform::Model => DMat4::IDENTITY,
            Transform::View => self.view,
            Transform::Projection => self.projection,
            Transform::ViewProjection => self.projection * self.view,
        }
    }
}
