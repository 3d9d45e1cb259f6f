//! Objects made and dropped leave no memory and no GL name behind.

use glowline::*;

use crate::allocator::LIVE_BYTES;
use crate::loader::{Calls, cost, counted};
use crate::steady::{FRAGMENT, VERTEX, mesh, texture};

/// Checks that every name made was deleted, and returns how many there were.
fn balanced(calls: &Calls) -> usize {
    let count = |name: &str| calls.get(name).copied().unwrap_or(0);
    let deleter = |name: &str| match name {
        "glGenerateMipmap" => None,
        "glFenceSync" => Some("glDeleteSync".to_owned()),
        _ => Some(format!(
            "glDelete{}",
            name.strip_prefix("glGen")
                .or(name.strip_prefix("glCreate"))?
        )),
    };
    let makers = calls
        .iter()
        .filter_map(|(name, &made)| Some((deleter(name)?, made)));
    makers
        .inspect(|(deleter, made)| assert_eq!(count(deleter), *made, "{deleter}"))
        .map(|maker| maker.1)
        .sum()
}

fn resident_kib() -> Option<usize> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    status.lines().find_map(|line| {
        line.strip_prefix("VmRSS:")?
            .trim()
            .strip_suffix(" kB")?
            .parse()
            .ok()
    })
}

#[test]
fn a_hundred_thousand_objects_leak_nothing() -> Result<()> {
    if !crate::support::in_own_process(&[]) {
        return Ok(());
    }
    let gl = counted();
    let program = Program::new(&gl, VERTEX, FRAGMENT)?;
    let rounds = |count: u32| {
        (0..count).try_for_each(|round| {
            let (target, mesh) = (
                Framebuffer::with_depth(&gl, [2, 2], Format::Rgba8)?,
                mesh(&gl)?,
            );
            let fresh = (round % 500 == 0)
                .then(|| Program::new(&gl, VERTEX, FRAGMENT))
                .transpose()?;
            let program = fresh.as_ref().unwrap_or(&program);
            program.set_texture("T", &texture(&gl)?)?;
            Query::new(&gl, QueryKind::SamplesPassed)?
                .measure(|| target.draw(program, &mesh, &DrawState::default()))?;
            program.unset_textures();
            for _ in 0..20 {
                drop((texture(&gl)?, Buffer::new(&gl, &[0_u8; 64])?));
            }
            Fence::new(&gl)?.wait(std::time::Duration::MAX).map(drop)
        })
    };
    rounds(200)?;
    let (resident, live) = (resident_kib(), LIVE_BYTES.get());
    let made = balanced(&cost(|| rounds(2050)).0);
    assert!(made >= 100_000, "{made}");
    assert!(
        LIVE_BYTES.get() - live < 1024,
        "{} bytes",
        LIVE_BYTES.get() - live
    );
    // The driver's memory. 80 bytes for each object would be over this.
    if let Some((before, after)) = resident.zip(resident_kib()) {
        assert!(after < before + 8000, "{before} KiB became {after}");
    }
    Ok(())
}

#[test]
fn a_thousand_reloads_leak_no_name_and_none_of_our_memory() -> Result<()> {
    let (gl, folder) = (counted(), tempfile::tempdir().unwrap());
    let path = folder.path().join("a.frag");
    let save = |expression: &str| {
        let text = format!(
            "#version 410\nuniform float A; out vec4 c; void main() {{ c = {expression}; }}"
        );
        std::fs::write(&path, text).unwrap();
    };
    save("vec4(A)");
    let (mut effect, target) = (
        Effect::open(&gl, &path)?,
        Framebuffer::new(&gl, [1, 1], Format::Rgba8)?,
    );
    effect.set("A", 0.2)?;
    let mut reloads = |count: u32| {
        (0..count).try_for_each(|i| {
            save(if i % 10 == 3 { "a mistake" } else { "vec4(A)" });
            assert_eq!(effect.reload().is_err(), i % 10 == 3);
            if i % 50 == 49 {
                effect.render(None, &target, 0.0)
            } else {
                Ok(())
            }
        })
    };
    reloads(50)?;
    let live = LIVE_BYTES.get();
    assert!(balanced(&cost(|| reloads(1000)).0) > 1000);
    assert_eq!(LIVE_BYTES.get(), live);
    assert_eq!(target.read::<u8>()?, [51; 4]);
    Ok(())
}

#[test]
fn an_effect_frees_the_targets_of_sizes_gone_by() -> Result<()> {
    let gl = counted();
    let mut chain = Effect::builtin(&gl, "blur")?.then(Effect::builtin(&gl, "copy")?);
    let mut at_width = |width: u32| {
        chain.render(
            None,
            &Framebuffer::new(&gl, [4 * width, 8], Format::Rgba8)?,
            0.0,
        )
    };
    (1..10).try_for_each(&mut at_width)?;
    assert!(balanced(&cost(|| (10..40).try_for_each(at_width)).0) > 60);
    Ok(())
}

#[cfg(feature = "text")]
#[test]
fn the_pictures_of_glyphs_keep_to_their_limit() -> Result<()> {
    let gl = counted();
    let target = Framebuffer::new(&gl, [128, 500], Format::Rgba8)?;
    let most_mib = |settings: [(&str, &str); 3], frames: u32| -> Result<isize> {
        let mut effect = Effect::builtin(&gl, "text")?;
        for (name, value) in settings.into_iter().chain([("Text", "MWQ@%&OG")]) {
            effect.set_text(name, value)?;
        }
        let (before, mut most) = (LIVE_BYTES.get(), 0);
        for frame in 0..frames {
            effect.render(None, &target, f64::from(frame))?;
            most = most.max(LIVE_BYTES.get() - before);
        }
        Ok(most >> 20)
    };
    let growing = [
        ("Fit", "lines"),
        ("Size", "0.5 + TIME / 500"),
        ("Margin", "0,0"),
    ];
    assert_eq!(most_mib(growing, 100)?, 0);
    // Eight letters of 2 to 3 MB each come by at each of four parts of a pixel.
    let crawling = [("Fit", "crawl"), ("Size", "4"), ("Scroll", "0.6005 * TIME")];
    let crawling = most_mib(crawling, 120)?;
    assert!((48..=64).contains(&crawling), "{crawling} MiB");
    Ok(())
}
