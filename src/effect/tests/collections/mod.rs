//! Every filter of the public ISF collection, between two links, merged and unmerged.

mod trees;

use std::path::PathBuf;

use super::{distances, with_no_rules};
use crate::effect::Moment;
use crate::{Context, Effect, Format, Framebuffer, Picture};

const LINK: &str = "#version 410\nin vec2 UV; out vec4 c; uniform sampler2D T; void main() { c = texture(T, UV).gbra; }";
/// Powers of two, at which the bilinear reads of the unmerged chain land exactly on their texels.
const SIZE: [u32; 2] = [64, 32];

fn filters() -> Vec<PathBuf> {
    let root = std::env::var_os("GLOWLINE_COLLECTIONS")
        .expect("set GLOWLINE_COLLECTIONS to the folder of checkouts");
    let files = std::fs::read_dir(PathBuf::from(root).join("ISF-Files/ISF"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let is_filter = |path: &PathBuf| {
        path.extension().is_some_and(|extension| extension == "fs")
            && String::from_utf8_lossy(&std::fs::read(path).unwrap()).contains("\"inputImage\"")
    };
    let mut filters: Vec<_> = files.filter(is_filter).collect();
    filters.sort();
    filters
}

#[test]
#[ignore = "needs the collections"]
fn isf_filters_draw_the_same_merged() {
    let gl = Context::headless().unwrap();
    let input = Picture::test_card(SIZE).to_texture(&gl).unwrap();
    let targets = [(); 2].map(|()| Framebuffer::new(&gl, SIZE, Format::Rgba8).unwrap());
    let (filters, mut joins, mut leads, mut wrong) = (filters(), 0, 0, Vec::new());
    for path in &filters {
        let link = || Effect::new(&gl, LINK).unwrap();
        let chain = || {
            link()
                .then(
                    crate::effect::Loader::new()
                        .test_cards()
                        .open(&gl, path)
                        .unwrap(),
                )
                .then(link())
        };
        let mut effects = [chain(), with_no_rules(chain())];
        for time in [0.4, 1.1] {
            let moment = Moment::at(time).date("2026-01-01T10:09:35".parse().unwrap());
            for (effect, target) in effects.iter_mut().zip(&targets) {
                effect.render(&input, target, moment).unwrap();
            }
            let worst = distances(&targets[0], &targets[1], false)
                .into_iter()
                .fold(0.0, f32::max);
            wrong.extend((worst > 1.01).then(|| format!("{} by {worst}/255", path.display())));
        }
        let plan = effects[0].plan(&input, &targets[0], 0.0).unwrap();
        assert!(!plan.contains("refused"), "{}: {plan}", path.display());
        joins += usize::from(plan.contains("`shader` + "));
        leads += usize::from(plan.contains(" + `shader`"));
        println!(
            "{}: {}",
            path.display(),
            plan.lines()
                .find(|line| line.starts_with(' '))
                .unwrap_or("one pass")
                .trim()
        );
    }
    println!(
        "of {} filters, {joins} join the pass before, and {leads} take in the link after",
        filters.len()
    );
    assert!(wrong.is_empty(), "{wrong:#?}");
    assert!(filters.len() >= 200 && joins >= 50);
}
