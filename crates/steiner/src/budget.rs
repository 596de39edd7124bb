//! Counting work, so that a search stops at the same point on every machine.

use crate::control::Run;

/// An allowance of work, in steps of roughly one edge looked at. It also runs out when the run must stop.
#[derive(Clone, Copy)]
pub(crate) struct Budget<'a> {
    run: Run<'a>,
    allowed: u64,
    spent: u64,
}

impl<'a> Budget<'a> {
    pub(crate) fn new(run: &Run<'a>, allowed: u64) -> Self {
        Self { run: *run, allowed, spent: 0 }
    }

    /// Ends only on the time limit or on cancel.
    pub(crate) fn unlimited(run: &Run<'a>) -> Self {
        Self::new(run, u64::MAX)
    }

    #[inline]
    pub(crate) fn spend(&mut self, steps: usize) {
        self.spent += steps as u64;
    }

    pub(crate) fn spent(&self) -> u64 {
        self.spent
    }

    /// Reads the clock.
    pub(crate) fn is_spent(&self) -> bool {
        self.spent >= self.allowed || self.run.should_stop()
    }
}
