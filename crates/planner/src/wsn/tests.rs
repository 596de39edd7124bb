//! Routes, the hop limit and failures on random networks, against plain searches.

use geo::Coord;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;
use spanwright_steiner::{Control, Method, Options};

use super::failure::cut_off;
use super::network::{Link, NONE, Network};
use super::placement::Model;
use super::sites::{Kind, Site};

fn random_sites(random: &mut Pcg64Mcg) -> Vec<Site> {
    let counts = [random.random_range(1..15), random.random_range(1..3), random.random_range(5..60)];
    let kinds = Kind::ALL.into_iter().zip(counts).flat_map(|(kind, count)| std::iter::repeat_n(kind, count));
    let site = |kind| {
        let (at, price) = (Coord { x: random.random(), y: random.random() }, random.random_range(1.0..5.0));
        Site { kind, feature: 0, at, ground: 0.0, height: 0.0, on_terrain: 0, power_dbm: 0.0, price, pinned: false }
    };
    kinds.map(site).collect()
}

fn linked(sites: &[Site]) -> Network<'_> {
    let pairs = (0..sites.len()).flat_map(|a| (a + 1..sites.len()).map(move |b| (a, b)));
    let link = |(a, b): (usize, usize)| {
        let length = crate::streets::apart(sites[a].at, sites[b].at);
        let possible = length < 0.3 && (sites[a].kind != sites[b].kind || sites[a].kind == Kind::Relay);
        possible.then_some(Link { ends: [a as u32, b as u32], outage: length.powi(3), margin_db: 0.0 })
    };
    Network::new(sites, pairs.filter_map(link).collect())
}

fn quick() -> Options {
    let mut options = Options::default();
    options.method = Method::Sph;
    options
}

#[test]
fn a_relays_failure_cuts_off_the_sensors_that_a_search_without_it_misses() {
    let mut critical = 0;
    for seed in 0..300 {
        let sites = random_sites(&mut Pcg64Mcg::seed_from_u64(seed));
        let network = linked(&sites);
        let reached = |failed: u32| {
            let hops = network.levels(|site| site != failed).hops;
            network.of(Kind::Sensor).filter(|&sensor| hops[sensor as usize] != NONE).count() as u32
        };
        let lost = cut_off(&network);
        for relay in network.of(Kind::Relay) {
            assert_eq!(lost[relay as usize], reached(NONE) - reached(relay), "seed {seed}");
            critical += usize::from(lost[relay as usize] > 1);
        }
    }
    assert!(critical > 50);
}

#[test]
fn routes_have_the_least_outage_among_the_installed_relays() {
    for seed in 0..200 {
        let sites = random_sites(&mut Pcg64Mcg::seed_from_u64(seed));
        let routes = Model::new(&linked(&sites), None).place(0.01, &quick(), &Control::new()).unwrap().routes;
        let outage =
            |site: u32| routes.route(site).filter_map(|site| routes.uplink(site)).map(|link| link.outage).sum::<f64>();
        for link in &routes.network.links {
            for site in link.ends.into_iter().filter(|&site| routes.network.kind(link.other_end(site)) != Kind::Sensor)
            {
                assert!(outage(site) <= outage(link.other_end(site)) + link.outage + 1e-12, "seed {seed}");
            }
        }
    }
}

#[test]
fn the_hop_limit_is_kept_wherever_any_relays_could_keep_it() {
    let mut shortened = 0;
    for seed in 0..400 {
        let (sites, most) = (random_sites(&mut Pcg64Mcg::seed_from_u64(seed)), 1 + seed as u32 % 5);
        let (free, limited) = (Model::new(&linked(&sites), None), Model::new(&linked(&sites), Some(most)));
        let [before, after] =
            [&free, &limited].map(|model| model.place(1.0, &quick(), &Control::new()).unwrap().routes);
        for sensor in free.network.of(Kind::Sensor).filter(|&sensor| free.reaches(sensor)) {
            let [before, after] = [&before, &after].map(|routes| routes.route(sensor).count() as u32 - 1);
            assert!(after >= 1 && after <= most.max(free.least_hops[sensor as usize]), "seed {seed}");
            shortened += usize::from(before > most && after <= most);
        }
    }
    assert!(shortened > 100);
}
