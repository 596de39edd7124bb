//! How well each route works: delivery, delay and the sensor's lifetime.

use super::routes::Routes;
use super::sites::Kind;
use crate::settings::Traffic;

#[derive(Clone, Copy, Debug)]
pub(super) struct Service {
    pub(super) hops: u32,
    pub(super) gateway: u32,
    /// The chance that a packet arrives.
    pub(super) delivery: f64,
    pub(super) delay_ms: f64,
    /// The packets that a battery gets across the first hop.
    pub(super) lifetime: f64,
    /// The sensors whose routes use the site.
    pub(super) sensors: u32,
}

/// One for each site; a site with no route has no hops.
pub(super) fn services(routes: &Routes, traffic: &Traffic) -> Vec<Service> {
    let alone = |gateway| Service { hops: 0, gateway, delivery: 1.0, delay_ms: 0.0, lifetime: 0.0, sensors: 0 };
    let mut services: Vec<Service> = (0..routes.network.sites.len() as u32).map(alone).collect();
    for (site, link) in routes.hops() {
        let onward = services[link.other_end(site) as usize];
        services[site as usize] = Service {
            hops: onward.hops + 1,
            gateway: onward.gateway,
            delivery: onward.delivery * (1.0 - link.outage.powi(traffic.attempts as i32)),
            delay_ms: onward.delay_ms + traffic.frame_ms * frames_of_delay(link.outage, traffic),
            lifetime: traffic.battery * (1.0 - link.outage),
            sensors: u32::from(routes.network.kind(site) == Kind::Sensor),
        };
    }
    for (site, link) in routes.hops().rev() {
        services[link.other_end(site) as usize].sensors += services[site as usize].sensors;
    }
    services
}

/// The mean and the mean square of the attempts that a packet takes. The sums stay exact as the outage nears 1.
fn attempts(outage: f64, most: u32) -> (f64, f64) {
    let (mut mean, mut square, mut reached) = (0.0, 0.0, 1.0);
    for attempt in 1..=most {
        (mean, square) = (mean + reached, square + f64::from(2 * attempt - 1) * reached);
        reached *= outage;
    }
    (mean, square)
}

/// Waiting in the queue (Pollaczek and Khinchine), waiting for the frame to begin, and sending.
fn frames_of_delay(outage: f64, traffic: &Traffic) -> f64 {
    let (mean, square) = attempts(outage, traffic.attempts);
    traffic.load / mean * square / (2.0 * (1.0 - traffic.load)) + 0.5 + mean
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hop_that_fails_half_the_time_takes_as_long_as_worked_out_by_hand() {
        assert_eq!(attempts(0.5, 3), (1.75, 3.75));
        let traffic = Traffic { attempts: 3, load: 0.1, ..Traffic::default() };
        assert!((frames_of_delay(0.5, &traffic) - 2.3690).abs() < 5e-5);
    }
}
