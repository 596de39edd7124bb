//! Whether an item stands already.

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
