//! The loss of terrain in or near the line of sight.
//!
//! One knife edge (ITU-R P.526) stands for the worst point alone. Bullington puts the edge where the horizons of the
//! two antennas meet. Delta-Bullington (ITU-R P.1812, section 4.3) adds what that construction misses on a smooth
//! earth, whose true loss is known. The letters are those of P.1812.

use std::f64::consts::FRAC_PI_3;

/// Relative permittivity and conductivity (S/m) of land.
const LAND: (f64, f64) = (22.0, 0.003);
/// The smooth-earth formulas fail for an antenna on the ground.
const LOWEST_ANTENNA_M: f64 = 0.1;

/// The share of the way, and the ground's elevation there.
pub(in crate::wsn) type Sample = (f64, f64);

/// All in metres.
#[derive(Clone, Copy)]
pub(in crate::wsn) struct Path {
    pub(in crate::wsn) length: f64,
    pub(in crate::wsn) wavelength: f64,
    pub(in crate::wsn) earth_radius: f64,
    /// The elevations of the ground and of the antenna at each end.
    pub(in crate::wsn) grounds: [f64; 2],
    pub(in crate::wsn) tops: [f64; 2],
}

/// J(v). It reaches 0 dB a little inside the 60% of the first Fresnel zone that must be clear.
pub(super) fn edge_loss(v: f64) -> f64 {
    if v <= -0.78 { 0.0 } else { 6.9 + 20.0 * ((v - 0.1).hypot(1.0) + v - 0.1).log10() }
}

impl Path {
    /// How far the earth rises above the chord between the ends.
    pub(in crate::wsn) fn bulge(&self, share: f64) -> f64 {
        share * (1.0 - share) * (self.length * self.length / (2.0 * self.earth_radius))
    }

    pub(in crate::wsn) fn ray(&self, share: f64) -> f64 {
        self.tops[0] + share * (self.tops[1] - self.tops[0])
    }

    /// v of the worst single edge, and of Bullington's edge.
    fn edges(&self, profile: impl Iterator<Item = Sample>) -> [f64; 2] {
        let (mut worst, mut slopes) = (f64::NEG_INFINITY, [0.0f64; 2]);
        for (share, ground) in profile {
            let above = ground + self.bulge(share) - self.ray(share);
            let scaled = above / (share * (1.0 - share));
            worst = worst.max(scaled * above.abs());
            slopes = [slopes[0].max(scaled * (1.0 - share)), slopes[1].max(scaled * share)];
        }
        let v = |square: f64| (2.0 * square.abs() / (self.wavelength * self.length)).sqrt().copysign(square);
        [v(worst), v(if worst > 0.0 { slopes[0] * slopes[1] } else { worst })]
    }

    pub(in crate::wsn) fn knife_edge(&self, profile: impl Iterator<Item = Sample>) -> f64 {
        edge_loss(self.edges(profile)[0])
    }

    fn bullington(&self, profile: impl Iterator<Item = Sample>) -> f64 {
        let loss = edge_loss(self.edges(profile)[1]);
        loss + (1.0 - (-loss / 6.0).exp()) * (10.0 + 0.02 * self.length / 1000.0)
    }

    /// A loss above `enough` may be given too low. The profile leaves out the two ends.
    pub(in crate::wsn) fn delta_bullington(&self, profile: &[Sample], enough: f64) -> f64 {
        let actual = self.bullington(profile.iter().copied());
        if actual > enough {
            return actual;
        }
        let smooth = Self { grounds: [0.0; 2], tops: self.heights_over_smooth_earth(profile), ..*self };
        match smooth.spherical_earth() {
            0.0 => actual,
            exact => actual + (exact - smooth.bullington(profile.iter().map(|sample| (sample.0, 0.0)))).max(0.0),
        }
    }

    /// The least-squares line through the ground, lowered by the highest obstruction and never above an end's ground.
    fn heights_over_smooth_earth(&self, profile: &[Sample]) -> [f64; 2] {
        let (mut v1, mut v2, mut before) = (0.0, 0.0, (0.0, self.grounds[0]));
        for &(d, h) in profile.iter().chain([&(1.0, self.grounds[1])]) {
            v1 += (d - before.0) * (h + before.1);
            v2 += (d - before.0) * (h * (2.0 * d + before.0) + before.1 * (d + 2.0 * before.0));
            before = (d, h);
        }
        let (mut highest, mut slopes) = (0.0f64, [0.0f64; 2]);
        for (share, above) in profile.iter().map(|&(d, h)| (d, h - self.ray(d))).filter(|sample| sample.1 > 0.0) {
            highest = highest.max(above);
            slopes = [slopes[0].max(above / share), slopes[1].max(above / (1.0 - share))];
        }
        let line = [2.0 * v1 - v2, v2 - v1];
        [0, 1].map(|end| {
            let lowered = if highest > 0.0 { highest * slopes[end] / (slopes[0] + slopes[1]) } else { 0.0 };
            (self.tops[end] - (line[end] - lowered).min(self.grounds[end])).max(LOWEST_ANTENNA_M)
        })
    }

    /// Over level land. `tops` are the heights above it.
    fn spherical_earth(&self) -> f64 {
        let (heights, length) = (self.tops, self.length);
        // With this radius the two horizons would just meet.
        let grazing_radius = (length / (heights[0].sqrt() + heights[1].sqrt())).powi(2) / 2.0;
        if grazing_radius >= self.earth_radius {
            return self.first_term(self.earth_radius).max(0.0);
        }
        let sum = heights[0] + heights[1];
        let (c, m) = ((heights[0] - heights[1]) / sum, length * length / (4.0 * self.earth_radius * sum));
        let angle = (1.5 * c * (3.0 * m / (m + 1.0).powi(3)).sqrt()).clamp(-1.0, 1.0).acos();
        let reflection = 0.5 + ((m + 1.0) / (3.0 * m)).sqrt() * (FRAC_PI_3 + angle / 3.0).cos();
        let clearance = self.ray(reflection) - self.bulge(reflection);
        let needed = 0.552 * (reflection * (1.0 - reflection) * length * self.wavelength).sqrt();
        if clearance < needed { (1.0 - clearance / needed) * self.first_term(grazing_radius).max(0.0) } else { 0.0 }
    }

    /// The first term of the series for diffraction round a sphere, for vertical polarisation.
    fn first_term(&self, radius_m: f64) -> f64 {
        let (gigahertz, radius, (permittivity, conductivity)) = (0.2998 / self.wavelength, radius_m / 1000.0, LAND);
        let lossy = 18.0 * conductivity / gigahertz;
        let k =
            0.036 / (radius * gigahertz).cbrt() / (permittivity - 1.0).hypot(lossy).sqrt() * permittivity.hypot(lossy);
        let beta = (1.0 + 1.6 * k.powi(2) + 0.67 * k.powi(4)) / (1.0 + 4.5 * k.powi(2) + 1.53 * k.powi(4));
        let x = 21.88 * beta * (gigahertz / (radius * radius)).cbrt() * self.length / 1000.0;
        let of_distance =
            if x >= 1.6 { 11.0 + 10.0 * x.log10() - 17.6 * x } else { -20.0 * x.log10() - 5.6488 * x.powf(1.425) };
        let of_height = |height: f64| {
            let b = 0.9575 * beta * beta * (gigahertz * gigahertz / radius).cbrt() * height;
            let gain = if b > 2.0 {
                17.6 * (b - 1.1).sqrt() - 5.0 * (b - 1.1).log10() - 8.0
            } else {
                20.0 * (b + 0.1 * b.powi(3)).log10()
            };
            gain.max(2.0 + 20.0 * k.log10())
        };
        -of_distance - of_height(self.tops[0]) - of_height(self.tops[1])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn path(length: f64, wavelength: f64, ground: f64, tops: [f64; 2]) -> Path {
        Path { length, wavelength, earth_radius: 8_494_700.0, grounds: [ground; 2], tops }
    }

    #[test]
    fn a_knife_edge_costs_what_the_tables_say() {
        // Halfway along 800 m at a wavelength of 0.125 m, the Fresnel radius is 5 m.
        let edge =
            |height: f64| path(800.0, 0.125, 80.0, [90.0, 110.0]).knife_edge([(0.5, 100.0 + height)].into_iter());
        assert_eq!(edge(-3.1), 0.0);
        for (height, decibels) in [(0.0, 6.0), (5.0 / 2f64.sqrt(), 13.9), (12.0 / 2f64.sqrt(), 20.6)] {
            assert!((edge(height) - decibels).abs() < 0.1, "{height}: {}", edge(height));
        }
    }

    #[test]
    fn the_earth_itself_hides_a_far_site() {
        // Over 40 km it bulges by 23.5 m.
        let grazing = path(40_000.0, 0.345, 0.0, [23.5; 2]).knife_edge([(0.5, 0.0)].into_iter());
        assert!((grazing - 6.0).abs() < 0.1, "{grazing}");
    }

    #[test]
    fn a_ridge_costs_what_the_reference_program_of_p1812_gives() {
        let ground = |step: i32| 100.0 + 20.0 * f64::from((3 - (step - 10).abs()).max(0));
        let profile: Vec<Sample> = (1..20).map(|step| (f64::from(step) / 20.0, ground(step))).collect();
        let path = path(1000.0, 0.2998 / 0.868, 100.0, [102.0, 110.0]);
        let losses = [path.delta_bullington(&profile, f64::INFINITY), path.knife_edge(profile.iter().copied())];
        assert!((losses[0] - 41.1).abs() < 0.06 && (losses[1] - 31.1).abs() < 0.06, "{losses:?}");
    }

    #[test]
    fn level_ground_costs_about_what_the_two_ray_model_gives() {
        // Far beyond the breakpoint and well within the horizon, the loss over free space is lambda d / (4 pi h1 h2).
        for length in [1500.0, 3000.0] {
            let loss = path(length, 0.345, 0.0, [2.0, 3.0]).delta_bullington(&[], f64::INFINITY);
            let two_rays = 20.0 * (0.345 * length / (4.0 * std::f64::consts::PI * 6.0)).log10();
            assert!((loss - two_rays).abs() < 4.0, "{loss} against {two_rays}");
        }
        assert_eq!(path(50.0, 0.345, 0.0, [10.0, 10.0]).delta_bullington(&[], f64::INFINITY), 0.0);
    }
}
