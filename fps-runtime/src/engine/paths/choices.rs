//! Choices between things that cannot be joined.
//!
//! Two references to different places have no join. The engine takes one, and the innermost body
//! of a repetition, or else the whole twin, is run again for the other.

use super::{Choice, Paths, Round};
use crate::engine::store::Val;
use crate::log::{Obstacle, Site};
use crate::numeric::range::Range;

impl Paths {
    pub fn forget_choices(&mut self) {
        self.choices.truncate(0);
    }

    /// How many repetitions enclose the innermost running body that lies outside the frames from `depth` on.
    fn owner(&self, depth: usize) -> usize {
        let runs = self.repetitions.iter().rposition(|inner| inner.exit < depth && inner.attempt.is_some());
        runs.map_or(0, |index| index + 1)
    }

    /// One of `first..=last`; the code inside the first `owner` repetitions is run again for each other.
    /// Sound: a later run may have other bounds, but those of the first cover every execution.
    fn choose(&mut self, site: &'static Site, owner: usize, first: usize, last: usize) -> usize {
        let made = if owner == 0 { &mut self.chosen } else { &mut self.repetitions[owner - 1].chosen };
        *made += 1;
        let ordinal = *made;
        match self.choices.iter().find(|choice| choice.owner == owner && choice.ordinal >= ordinal) {
            Some(choice) if choice.ordinal == ordinal && core::ptr::eq(choice.site, site) => return choice.taken,
            _ if first == last => {}
            // Any other round stands for many, which may each choose differently.
            None if self.repetitions[owner..].iter().all(|inner| inner.round == Round::Exact) => {
                let stored = self.choices.push(Choice { site, owner, ordinal, taken: first, last });
                self.pass_mut().need(stored);
            }
            _ => self.pass_mut().give_up(Obstacle::Reference, Some(site)),
        }
        first
    }

    /// Moves on to the next sequence of choices of an owner; false if all have been made.
    pub fn next_choice(&mut self, owner: usize) -> bool {
        while let Some(index) = self.choices.iter().rposition(|choice| choice.owner == owner) {
            if self.choices[index].taken < self.choices[index].last && !self.pass().has_given_up() {
                self.choices[index].taken += 1;
                return true;
            }
            self.choices.retain_within(index, index + 1, |_| false);
        }
        false
    }

    /// One of `first..=last`; the innermost body, or else the twin, is run again for each other.
    pub fn alternative(&mut self, site: &'static Site, first: usize, last: usize) -> usize {
        self.choose(site, self.owner(usize::MAX), first, last)
    }

    /// Goes on with one value of the integer `val`, which is at most `limit`.
    pub fn concrete(&mut self, site: &'static Site, val: Val, limit: usize) -> Option<usize> {
        let Some((lo, hi)) = self.rules.range(val).meet(Range::integers(0, limit as i128)).as_integers() else {
            self.pass_mut().alive = false;
            return None;
        };
        let value = self.alternative(site, lo as usize, hi as usize);
        if self.pass().alive && (lo < hi || value != lo as usize) {
            self.depend_on(val);
            self.pass_mut().alive = self.rules.restrict(val, Range::integers(value as i128, value as i128));
        }
        self.pass().alive.then_some(value)
    }

    /// The current path and those waiting in the frames from `depth` on cannot be joined. Ends the
    /// current one and returns false, or drops the others and returns true.
    pub fn prevail(&mut self, site: &'static Site, depth: usize) -> bool {
        if self.choose(site, self.owner(depth), 0, 1) == 0 {
            self.stop();
            return false;
        }
        self.saved.truncate(self.saved_start(depth.min(self.frames.len())));
        for frame in self.frames.iter_mut().skip(depth) {
            frame.arrived = false;
            frame.saved = 0;
        }
        self.pass().alive
    }
}
