//! The bookkeeping behind the paths' invariant. It costs nothing without debug assertions.

use super::Paths;
use crate::engine::store::{Fact, Val};

impl Paths {
    /// Before the frame `index` closes, in a pass that has not given up.
    #[inline(always)]
    pub(super) fn check_closing(&self, index: usize) {
        if cfg!(debug_assertions) {
            self.assert_closing(index);
        }
    }

    fn assert_closing(&self, index: usize) {
        let store = &self.rules.store;
        assert!(index + 1 == self.frames.len(), "frames close out of order");
        assert!(self.repetitions.last().is_none_or(|inner| inner.exit < index), "a repetition outlives its exit");
        assert!(self.parked.is_none_or(|parked| parked <= index && !store.pass.alive), "a path is in two places");

        let frame = &self.frames[index];
        let start = self.saved_start(index);
        assert!(frame.trail as usize <= store.trail().len(), "facts from before a frame were undone");
        assert!(start + frame.saved as usize == self.saved.len(), "a saved fact has no frame");
        assert!(frame.arrived || frame.saved == 0, "facts without an arrival");
        assert!(store.is_live(frame.outer_path) && store.is_live(self.path), "a guard was freed");
        for fact in &self.saved[start..] {
            let is_assignment = store.node(fact.node()).is_assignment();
            assert!(is_assignment == matches!(fact, Fact::Assigned { .. }), "{fact:?} does not fit its node");
            assert!(store.is_live(Val::of_node(fact.node())), "{fact:?} outlives its node");
        }
    }
}
