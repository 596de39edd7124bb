//! The loss of terrain in or near the line of sight, as one knife edge (ITU-R P.526).

/// Four thirds of the true radius, for the bending of the ray by the air.
const EARTH_RADIUS_M: f64 = 4.0 / 3.0 * 6_371_000.0;

/// `profile` gives the share of the way and the ground's elevation; `tops` are the two antennas' elevations.
pub(super) fn loss(profile: impl Iterator<Item = (f64, f64)>, tops: [f64; 2], length: f64, wavelength: f64) -> f64 {
    let intrusion = |(share, ground): (f64, f64)| {
        let (before, after) = (share * length, (1.0 - share) * length);
        let bulge = before * after / (2.0 * EARTH_RADIUS_M);
        let fresnel_radius = (wavelength * before * after / length).sqrt();
        (ground + bulge - (tops[0] + share * (tops[1] - tops[0]))) / fresnel_radius
    };
    let v = profile.map(intrusion).fold(f64::NEG_INFINITY, f64::max) * std::f64::consts::SQRT_2;
    // The formula reaches 0 dB here, a little inside the 60% of the first Fresnel zone that must be clear.
    if v <= -0.78 { 0.0 } else { 6.9 + 20.0 * ((v - 0.1).hypot(1.0) + v - 0.1).log10() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_knife_edge_costs_what_the_tables_say() {
        // Halfway along 800 m at a wavelength of 0.125 m, the Fresnel radius is 5 m.
        let edge = |height: f64| loss([(0.5, 100.0 + height)].into_iter(), [90.0, 110.0], 800.0, 0.125);
        assert_eq!(edge(-3.1), 0.0);
        for (height, decibels) in [(0.0, 6.0), (5.0 / 2f64.sqrt(), 13.9), (12.0 / 2f64.sqrt(), 20.6)] {
            assert!((edge(height) - decibels).abs() < 0.1, "{height}: {}", edge(height));
        }
    }

    #[test]
    fn the_earth_itself_hides_a_far_site() {
        // Over 40 km it bulges by 23.5 m.
        let grazing = loss([(0.5, 0.0)].into_iter(), [23.5; 2], 40_000.0, 0.345);
        assert!((grazing - 6.0).abs() < 0.1, "{grazing}");
    }
}
