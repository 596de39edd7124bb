//! Each radio link seen from the side: the ground, what stands on it, the ray and its first Fresnel zone.

use std::fmt::{self, Write};

use spanwright_files::{Feature, Layer};

use super::chart::Plot;
use super::figure;
use super::tables::{number_of, text_of};
use crate::presentation::markup::Escaped;

/// The weakest links are shown at once, and the others unfold.
const OPEN: usize = 4;

pub(super) fn write(html: &mut String, profiles: &Layer) -> fmt::Result {
    let margin = number_of(profiles, "margin_db");
    let mut links: Vec<&Feature> = profiles.features.iter().collect();
    links.sort_by(|a, b| margin(a).unwrap_or(0.0).total_cmp(&margin(b).unwrap_or(0.0)));
    if links.is_empty() {
        return Ok(());
    }
    html.push_str(
        "<h2>Profiles of the links</h2>\n<p class=\"quiet\">The weakest first. The ground is brown and includes the \
         earth's bulge; buildings and woods are grey. The ray is blue, within its first Fresnel zone.</p>\n\
         <div class=\"charts\">\n",
    );
    for (rank, link) in links.into_iter().enumerate() {
        let [from, to] = ["from_node", "to_node"].map(|name| text_of(profiles, name)(link));
        let (open, margin) = (if rank < OPEN { " open" } else { "" }, figure(margin(link).unwrap_or(0.0), 1));
        write!(
            html,
            "<details{open}><summary>Node {} to {}: margin {margin} dB</summary>",
            Escaped(&from),
            Escaped(&to)
        )?;
        write_profile(html, profiles, link)?;
        html.push_str("</details>\n");
    }
    html.write_str("</div>\n")
}

fn write_profile(html: &mut String, profiles: &Layer, link: &Feature) -> fmt::Result {
    let [length, start, end, radius] =
        ["length_m", "from_m", "to_m", "fresnel_m"].map(|name| number_of(profiles, name)(link).unwrap_or(0.0));
    let [ground, cover] = ["ground_m", "cover_m"].map(|name| {
        text_of(profiles, name)(link).split(' ').map(|word| word.parse().ok()).collect::<Vec<Option<f64>>>()
    });
    let along = |index: usize| length * index as f64 / (ground.len().max(2) - 1) as f64;
    let known = |index: usize| Some((along(index), ground[index]?));
    let top = |index: usize| Some((along(index), ground[index]? + cover.get(index).copied().flatten().unwrap_or(0.0)));
    let edge = |step: u32| {
        let (sine, cosine) = (f64::from(step) * std::f64::consts::TAU / 32.0).sin_cos();
        let share = (1.0 - cosine) / 2.0;
        (share * length, start + share * (end - start) + radius * sine)
    };
    let zone: Vec<_> = (0..32).map(edge).collect();
    let all = (0..ground.len()).flat_map(|index| [known(index), top(index)]).flatten().chain(zone.iter().copied());
    let plot = Plot::open(html, &all.collect::<Vec<_>>(), "Distance (m)", "Elevation (m)")?;
    let indices: Vec<usize> = (0..ground.len()).collect();
    // Unknown ground stays blank.
    for stretch in indices.split(|&index| ground[index].is_none()) {
        if cover.iter().flatten().any(|&height| height > 0.0) {
            plot.fill_below(html, "cover", &stretch.iter().filter_map(|&index| top(index)).collect::<Vec<_>>())?;
        }
        plot.fill_below(html, "ground", &stretch.iter().filter_map(|&index| known(index)).collect::<Vec<_>>())?;
    }
    plot.shape(html, "polygon class=\"zone\"", &zone)?;
    plot.shape(html, "polyline", &[(0.0, start), (length, end)])?;
    html.write_str("</svg>")
}
