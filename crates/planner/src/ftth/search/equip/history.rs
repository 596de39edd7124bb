//! The choices behind each label of a dynamic programme, as lists that share their beginnings.

/// A list in a [`History`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Trace(u32);

enum Entry<C> {
    Choice(Trace, C),
    Both(Trace, Trace),
}

pub(super) struct History<C>(Vec<Entry<C>>);

impl<C: Copy> History<C> {
    pub(super) fn new() -> Self {
        Self(Vec::new())
    }

    pub(super) fn then(&mut self, trace: Trace, choice: C) -> Trace {
        self.push(Entry::Choice(trace, choice))
    }

    pub(super) fn both(&mut self, a: Trace, b: Trace) -> Trace {
        match (a, b) {
            (Trace(0), only) | (only, Trace(0)) => only,
            _ => self.push(Entry::Both(a, b)),
        }
    }

    /// In no particular order.
    pub(super) fn choices(&self, trace: Trace) -> Vec<C> {
        let (mut choices, mut open) = (Vec::new(), vec![trace]);
        while let Some(Trace(number)) = open.pop() {
            match number.checked_sub(1).map(|index| &self.0[index as usize]) {
                Some(&Entry::Choice(before, choice)) => {
                    choices.push(choice);
                    open.push(before);
                }
                Some(&Entry::Both(a, b)) => open.extend([a, b]),
                None => {}
            }
        }
        choices
    }

    fn push(&mut self, entry: Entry<C>) -> Trace {
        self.0.push(entry);
        Trace(self.0.len() as u32)
    }
}
