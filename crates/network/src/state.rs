//! Whether an item stands already, and who says that it is there.

use spanwright_files::Value;

/// The column `state`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum State {
    /// Still to be built, and billed.
    #[default]
    New,
    /// It stands, and no design moves, resizes or renames it.
    Built,
}

impl State {
    /// An empty cell is `New`. `None` for any other word.
    pub fn named(word: &str) -> Option<Self> {
        let word = word.trim();
        let is_new = word.is_empty() || word.eq_ignore_ascii_case("new");
        is_new.then_some(Self::New).or(word.eq_ignore_ascii_case("built").then_some(Self::Built))
    }

    pub fn is_built(self) -> bool {
        self == Self::Built
    }
}

impl From<State> for Value {
    fn from(state: State) -> Self {
        if state.is_built() { "built" } else { "new" }.into()
    }
}

/// The column `origin`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Origin {
    /// Spanwright designed it.
    #[default]
    Own,
    /// It is in someone's records.
    Recorded,
    /// It is in them without its size.
    SizeAssumed,
    /// The records lack it, and the network needs it.
    Assumed,
}

impl Origin {
    pub fn named(word: &str) -> Self {
        [Self::Recorded, Self::SizeAssumed, Self::Assumed]
            .into_iter()
            .find(|origin| origin.name() == Some(word))
            .unwrap_or_default()
    }

    pub fn name(self) -> Option<&'static str> {
        [None, Some("recorded"), Some("size_assumed"), Some("assumed")][self as usize]
    }

    /// Whether it is a part of someone else's network.
    pub fn is_received(self) -> bool {
        self != Self::Own
    }
}
