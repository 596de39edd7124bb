/// The known word that `word` is most likely a misspelling of, if any is near enough.
pub fn closest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.trim().to_lowercase();
    let length = word.chars().count();
    let allowed = (length / 3).max(1);
    known
        .into_iter()
        .filter_map(|candidate| {
            let lower = candidate.to_lowercase();
            let near = lower.chars().count().abs_diff(length) <= allowed;
            let edits = near.then(|| strsim::osa_distance(&word, &lower)).filter(|&edits| edits <= allowed);
            // A name without its unit or prefix is a likely slip too, but less so than a typing error.
            let edits = edits.or((length >= 4 && lower.contains(&word)).then_some(allowed + 1))?;
            Some((edits, candidate))
        })
        .min_by_key(|&(edits, _)| edits)
        .map(|(_, candidate)| candidate)
}

/// The remedy for a name that is not among `known`: the likely one, or else the choice.
pub(crate) fn remedy(word: &str, known: &[&str]) -> String {
    match closest(word, known.iter().copied()) {
        Some(meant) => format!("Did you mean \"{meant}\"? If so, use that name"),
        None if known.is_empty() => "It has none, so leave the name out".to_owned(),
        None => format!("Use one of: {}", listing(known)),
    }
}

/// Names for a message, cut short where they would flood it.
pub(crate) fn listing(names: &[impl AsRef<str>]) -> String {
    const SHOWN: usize = 20;
    let shown: Vec<String> = names.iter().take(SHOWN).map(|name| excerpt(name.as_ref())).collect();
    shown.join(", ") + if names.len() > SHOWN { ", ..." } else { "" }
}

/// The start of a user's text, on one line.
pub(crate) fn excerpt(text: &str) -> String {
    let mut characters = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let start: String = characters.by_ref().take(60).collect();
    if characters.next().is_some() { start + "..." } else { start }
}

#[cfg(test)]
mod tests {
    use super::closest;

    #[test]
    fn suggests_slips_and_nothing_else() {
        let known = ["highway", "trench_per_m", "homes"];
        assert_eq!(closest("HIGHWYA", known), Some("highway"));
        assert_eq!(closest("trench", known), Some("trench_per_m"));
        assert_eq!(closest("surface", known), None);
    }
}
