//! Angles in degrees, minutes and seconds.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Angle {
    pub(super) degrees: f64,
    /// Known where the text names a hemisphere.
    pub(super) is_latitude: Option<bool>,
}

/// Reads `60°10'11.6"N`, `N 60 10.193`, `60:10:11.6`, `-24.94°` and the like.
pub(super) fn parse(text: &str) -> Option<Angle> {
    let text = text.trim().to_uppercase().replace("DEG", "°");
    let hemispheres = ['N', 'S', 'E', 'W'];
    let mut letters = text.chars().filter(|c| hemispheres.contains(c));
    let hemisphere = letters.next();
    let body = text.trim_matches(hemispheres).trim();
    let unsigned = body.strip_prefix(['-', '−']);
    let is_mark = |c: char| c.is_whitespace() || "°º˚D:'′’´\"″”".contains(c);
    let parts: Vec<&str> = unsigned.unwrap_or(body).split(is_mark).filter(|part| !part.is_empty()).collect();
    // "S -33" could mean either side.
    if letters.next().is_some() || !(1..=3).contains(&parts.len()) || (unsigned.is_some() && hemisphere.is_some()) {
        return None;
    }
    let mut degrees = 0.0;
    for (place, part) in parts.iter().enumerate() {
        let is_last = place + 1 == parts.len();
        if !part.chars().all(|c| c.is_ascii_digit() || (is_last && (c == '.' || c == ','))) {
            return None;
        }
        let number: f64 = part.replace(',', ".").parse().ok()?;
        if number > if place == 0 { 360.0 } else { 60.0 } {
            return None;
        }
        degrees += number / 60_f64.powi(place as i32);
    }
    let negative = unsigned.is_some() || matches!(hemisphere, Some('S' | 'W'));
    let is_latitude = hemisphere.map(|letter| matches!(letter, 'N' | 'S'));
    Some(Angle { degrees: if negative { -degrees } else { degrees }, is_latitude })
}
