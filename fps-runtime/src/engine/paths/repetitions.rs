//! Code that runs again and again, and what becomes of the paths between two rounds.
//!
//! A repetition's *places* are assignments made in it, one for each scalar that outlives a round.

use super::frame::Attempt;
use super::{Paths, Repetition, Round, RESERVE};
use crate::engine::store::{Fact, Val, Watermark};
use crate::log::Site;

impl Paths {
    /// Opens a repetition, and the frame that is its exit.
    pub fn begin_repetition(&mut self) -> usize {
        let exit = self.open();
        let stored =
            self.repetitions.push(Repetition { exit, round: Round::Exact, left: false, attempt: None, chosen: 0 });
        self.pass_mut().need(stored);
        exit
    }

    /// Closes the repetition and its exit; false if no execution leaves it.
    pub fn end_repetition(&mut self, exit: usize) -> bool {
        self.repetitions.pop();
        self.find_trial();
        self.close(exit)
    }

    fn innermost(&mut self) -> &mut Repetition {
        let last = self.repetitions.len() - 1;
        &mut self.repetitions[last]
    }

    fn find_trial(&mut self) {
        self.trial = self.repetitions.iter().rfind(|inner| inner.round == Round::Trial).map(|inner| inner.exit);
    }

    /// Whether some path has left the innermost repetition since this was last asked.
    pub fn take_left(&mut self) -> bool {
        core::mem::take(&mut self.innermost().left)
    }

    /// Whether the body of the innermost repetition must be run: once, and again for each choice made
    /// in it. `next` is the frame at its end.
    pub fn attempt(&mut self, site: &'static Site, next: usize) -> bool {
        self.innermost().chosen = 0;
        let Some(Attempt { trail, age, path }) = self.innermost().attempt else {
            let store = &self.rules.store;
            let attempt = Attempt { trail: store.trail().len() as u32, age: store.age() as u32, path: self.path };
            self.innermost().attempt = self.pass().alive.then_some(attempt);
            return self.pass().alive;
        };
        if self.choices.is_empty() || !self.next_choice(self.repetitions.len()) {
            self.innermost().attempt = None;
            return false;
        }
        self.jump(next);
        self.flush();
        self.path = path;
        let store = &mut self.rules.store;
        store.undo(trail as usize);
        store.disown(age as usize);
        store.pass.revive();
        store.pass.check_work(site);
        store.pass.alive
    }

    /// Of the saved facts about assignments made since `age`, keeps the newest for each of the `places`,
    /// and makes it speak of the place itself. Sound: a place had that value on arrival, and no Rust
    /// variable holds any other of those assignments.
    pub fn rename_saved(&mut self, age: usize, places: impl Iterator<Item = usize> + Clone) {
        if self.saved.is_empty() {
            return;
        }
        let store = &self.rules.store;
        // For each assignment that no place has claimed yet, one more than the index of its fact.
        let mut unclaimed = store.table::<u32>(age);
        let mut start = 0;
        for frame in self.frames.iter_mut().filter(|frame| frame.saved > 0) {
            let end = start + frame.saved as usize;
            for index in start..end {
                let node = store.node(self.saved[index].node());
                if let Some(entry) = unclaimed.get_mut(node).filter(|_| node.is_assignment()) {
                    *entry = index as u32 + 1;
                }
            }
            let mut take =
                |id| unclaimed.get_mut(store.node(id)).and_then(|entry| core::mem::take(entry).checked_sub(1));
            for place in places.clone() {
                let newest = store.chain(place, age).find_map(&mut take);
                if let Some(Fact::Assigned { node, .. }) = newest.map(|index| &mut self.saved[index as usize]) {
                    *node = place as u32;
                }
            }
            frame.saved = self.saved.retain_within(start, end, |fact| take(fact.node()).is_none()) as u32;
            start += frame.saved as usize;
        }
    }

    /// Forgets all that the innermost repetition has learnt. What is left holds for every execution that entered it.
    pub fn rewind(&mut self) {
        let exit = self.innermost().exit;
        self.rules.store.undo(self.frames[exit].trail as usize);
    }

    /// Begins the next round of the innermost repetition, whose own nodes are those from `age` on. Of
    /// what it has learnt, only that about older nodes lasts; its places must be assigned anew.
    pub fn begin_round(&mut self, age: usize, round: Round) {
        let exit = self.innermost().exit;
        let trail = self.frames[exit].trail as usize;
        let start = self.saved.len();
        let store = &mut self.rules.store;
        store.capture(trail, age, &mut self.saved, RESERVE);
        store.undo(trail);
        store.adopt(&self.saved[start..]);
        self.saved.truncate(start);
        self.path = Val::TRUE;
        for frame in self.frames.iter_mut() {
            frame.age = frame.age.min(age as u32);
        }
        self.innermost().round = round;
        self.find_trial();
    }

    /// Frees the nodes made `since` a watermark that neither the `roots` nor the waiting paths need.
    pub fn collect(&mut self, since: Watermark, roots: impl FnOnce(&mut dyn FnMut(Val))) {
        let store = &mut self.rules.store;
        store.collect(since, |keep| {
            roots(keep);
            for fact in self.saved.iter() {
                if let Fact::Assigned { value, .. } = *fact {
                    keep(value);
                }
            }
            self.frames.iter().for_each(|frame| keep(frame.guard));
        });
        let mut start = 0;
        for frame in self.frames.iter_mut().filter(|frame| frame.saved > 0) {
            let end = start + frame.saved as usize;
            frame.saved = self.saved.retain_within(start, end, |fact| store.is_live(Val::of_node(fact.node()))) as u32;
            start += frame.saved as usize;
        }
    }
}
