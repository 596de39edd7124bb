//! The items that a price book may list, and the settings that hold their prices.

/// How the rows of one item differ.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Variety {
    /// It has one price.
    Single,
    /// By a size, in this table of the settings.
    Sized(&'static str),
    /// By surface or road class.
    ByRoad,
}

pub(super) struct Item {
    /// What the column `item` calls it.
    pub(super) word: &'static str,
    pub(super) title: &'static str,
    /// Of its one or its usual price, if it has such.
    pub(super) setting: Option<&'static str>,
    pub(super) variety: Variety,
    pub(super) is_per_metre: bool,
    /// An example of the part of its price that is labour, in percent.
    pub(super) labour_percent: f64,
    /// Phrases of a description that tell it, parted by commas.
    phrases: &'static str,
}

const fn each(
    word: &'static str,
    title: &'static str,
    setting: &'static str,
    labour_percent: f64,
    phrases: &'static str,
) -> Item {
    Item { word, title, setting: Some(setting), variety: Variety::Single, is_per_metre: false, labour_percent, phrases }
}

impl Item {
    const fn a_metre(mut self) -> Self {
        self.is_per_metre = true;
        self
    }

    const fn by(mut self, variety: Variety) -> Self {
        self.variety = variety;
        self
    }

    /// It has no price but those of its sizes.
    const fn only_sized(mut self) -> Self {
        if let Some(table) = self.setting {
            (self.variety, self.setting) = (Variety::Sized(table), None);
        }
        self
    }
}

pub(super) const ITEMS: [Item; 23] = [
    each("trench", "Trench", "prices.trench_per_m", 85.0, "trench,digging,excavation").a_metre().by(Variety::ByRoad),
    each("street_crossing", "Street crossing", "prices.street_crossing_per_m", 85.0, "street crossing,road crossing")
        .a_metre(),
    each(
        "crossing_setup",
        "Setting up a street crossing",
        "prices.street_crossing",
        100.0,
        "crossing setup,crossing set up,setting up a street crossing",
    ),
    each(
        "barrier_crossing",
        "Crossing a railway or river",
        "prices.crossing",
        85.0,
        "barrier crossing,rail crossing,railway crossing,river crossing",
    ),
    each("duct", "Using an existing duct", "prices.duct_per_m", 80.0, "existing duct,subduct,sub duct").a_metre(),
    each("duct_rent", "Duct rent", "prices.duct_rent_per_m", 0.0, "duct rent,duct lease,conduit rent,conduit lease")
        .a_metre(),
    each("span", "Aerial span", "prices.aerial_per_m", 70.0, "aerial span,span,strand").a_metre(),
    each("attachment", "Pole attachment", "prices.attachment", 0.0, "pole attachment,attachment,pole rent"),
    each("pole", "New pole", "prices.pole", 50.0, "pole"),
    each("drop", "Buried drop", "prices.drop_per_m", 80.0, "drop,drop trench").a_metre(),
    each("overhead_drop", "Overhead drop", "prices.overhead_drop_per_m", 70.0, "overhead drop,aerial drop").a_metre(),
    each("chamber", "Chamber", "pon.chamber_price", 50.0, "chamber,handhole,manhole,vault"),
    each("bundle", "Microduct bundle", "pon.bundles", 20.0, "bundle,microduct").a_metre().only_sized(),
    each("fibre", "One fibre, point to point", "prices.fibre_per_m", 40.0, "point to point").a_metre(),
    each("cable", "Fibre cable", "pon.cables", 40.0, "cable").a_metre().only_sized(),
    each("drop_cable", "Drop cable", "pon.drop_cable_per_m", 40.0, "drop cable").a_metre(),
    each("splice", "Splice", "pon.splice_price", 95.0, "splice,splicing"),
    each("cabinet", "Cabinet", "pon.cabinets", 25.0, "cabinet,splitter cabinet,fdh").only_sized(),
    each("terminal", "Terminal", "pon.terminals", 30.0, "terminal,drop terminal").only_sized(),
    each("splitter", "Splitter", "pon.splitter_price", 15.0, "splitter").by(Variety::Sized("pon.splitters")),
    each("closure", "Closure", "pon.closure_price", 40.0, "closure,splice closure,splice enclosure"),
    each("hub_port", "Hub port", "pon.port_price", 0.0, "hub port,olt port,pon port"),
    each("attenuator", "Attenuator", "pon.attenuator_price", 0.0, "attenuator"),
];

/// In lower case, with single spaces for all else than letters and digits.
pub(super) fn plain(text: &str) -> String {
    let lower = text.to_lowercase().replace("fiber", "fibre");
    lower.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

pub(super) fn named(word: &str) -> Option<&'static Item> {
    ITEMS.iter().find(|item| plain(item.word) == plain(word))
}

/// Words of what goes with an item, or is done to one that stands.
const ACCESSORIES: &str = "lid cover frame plinth base tray tape marker label bracket clamp tie gland lock sleeve protector \
    connector coupler cap kit guy stay anchor step removal remove repair relocation test testing survey inspection";

/// The item whose phrase comes first in a description; of several there, the longest.
pub(super) fn described(description: &str) -> Option<&'static Item> {
    let text = plain(description);
    // What an item comes with, or is mounted on, does not name it.
    let words: Vec<&str> = text.split(' ').take_while(|word| !["with", "incl", "including"].contains(word)).collect();
    if words
        .iter()
        .any(|word| ACCESSORIES.split(' ').any(|accessory| word.strip_suffix('s').unwrap_or(word) == accessory))
    {
        return None;
    }
    let is_a_mount = |at: usize| words.get(at + 1).is_some_and(|next| next.starts_with("mount"));
    let text = (0..words.len()).filter(|&at| !is_a_mount(at)).fold(String::new(), |text, at| text + " " + words[at]);
    let phrases = ITEMS.iter().flat_map(|item| item.phrases.split(',').map(move |phrase| (item, phrase)));
    let found =
        phrases.filter_map(|(item, phrase)| Some((text.find(&format!(" {phrase}"))?, usize::MAX - phrase.len(), item)));
    found.min_by_key(|&(at, shortness, _)| (at, shortness)).map(|found| found.2)
}
