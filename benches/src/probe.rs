//! Probing a pixel of a shader of 300 lines, against loading it and drawing its first frame.

use std::time::{Duration, UNIX_EPOCH};

use glowline::{Context, Effect, Format, Framebuffer};

use crate::Result;
use crate::race::{race, report};

const TARGET: Duration = Duration::from_secs(2);

/// A ray marcher through 40 shapes. `seed` keeps it out of the driver's caches.
fn shader() -> String {
    let seed = UNIX_EPOCH.elapsed().unwrap_or_default().subsec_nanos() % 1_000_000;
    let shapes = (0..40).map(|i| {
        format!(
            "float shape{i}(vec3 p) {{
                vec3 q = p - vec3(sin({i}.0), cos({i}.0 * 1.7), 4.0 + 0.1 * {i}.0);
                q.xy *= mat2(0.8, 0.6, -0.6, 0.8);
                vec3 d = abs(q) - 0.1{seed};
                return length(max(d, 0.0)) - 0.05;
            }}\n"
        )
    });
    let nearest = (0..40).map(|i| format!("d = min(d, shape{i}(p));\n"));
    format!(
        "{}float scene(vec3 p) {{
            float d = 8.0 - p.z;
            {}return d;
        }}
        void mainImage(out vec4 color, vec2 place) {{
            vec2 uv = (2.0 * place - iResolution.xy) / iResolution.y;
            vec3 ray = normalize(vec3(uv, 2.0));
            float t = 0.0;
            int steps = 0;
            for (; steps < 48; steps++) {{
                float d = scene(t * ray);
                if (d < 0.001) break;
                t += d;
            }}
            float fog = exp(-0.2 * t);
            float open = 1.0 - float(steps) / 48.0;
            vec3 paint = vec3(0.9, 0.7, 0.5);
            paint *= fog * open;
            color = vec4(paint, 1.0);
        }}",
        String::from_iter(shapes),
        String::from_iter(nearest)
    )
}

pub fn run() -> Result {
    assert_eq!(shader().lines().count(), 300);
    let gl = Context::headless()?;
    let target = Framebuffer::new(&gl, [1280, 720], Format::Rgba8)?;
    let mut probe = || -> Result {
        let probe = Effect::new(&gl, shader())?.probe(None, &target, 0.0, [640, 360])?;
        assert_eq!(probe.steps().len(), 2000);
        Ok(gl.finish()?)
    };
    let mut draw = || -> Result {
        Effect::new(&gl, shader())?.render(None, &target, 0.0)?;
        Ok(gl.finish()?)
    };
    let [a, b] = race(5, [&mut probe, &mut draw])?;
    let work =
        format!("Loading 300 lines and probing 2,000 steps, which should take under {TARGET:?}");
    report(&work, "Loading them and drawing 720p", &a, &b, None);
    Ok(())
}
