//! Finds the name to offer in "did you mean".

/// The candidate that `name` is most likely a slip for, if any is close. Letter case counts least.
pub(crate) fn nearest<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let folded = |text: &str| -> String {
        text.chars()
            .flat_map(char::to_lowercase)
            .take(256)
            .collect()
    };
    let wanted = folded(name);
    let length = wanted.chars().count();
    let allowed = (length + 1) / 3;
    candidates
        .into_iter()
        .filter_map(|candidate| {
            let other = folded(candidate);
            let gap = length.abs_diff(other.chars().count());
            let edits = if gap <= allowed {
                strsim::osa_distance(&wanted, &other)
            } else {
                usize::MAX
            };
            let is_part = length >= 4 && (other.starts_with(&wanted) || other.ends_with(&wanted));
            let score = if edits <= allowed {
                edits
            } else {
                is_part.then_some(allowed + gap)?
            };
            Some((score, candidate))
        })
        .min()
        .map(|(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn suggests_only_what_is_close() {
        let names = ["Tint", "Time", "SpiralDensity", "x"];
        assert_eq!(nearest("tint", names), Some("Tint"));
        assert_eq!(nearest("Tnit", names), Some("Tint"));
        assert_eq!(nearest("spiral_density", names), Some("SpiralDensity"));
        assert_eq!(nearest("Density", names), Some("SpiralDensity"));
        assert_eq!(nearest("Colour", names), None);
        assert_eq!(nearest("y", names), None);
    }
}
