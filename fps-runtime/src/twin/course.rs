//! Follows the course of a pass for the audit: the branches that it takes, and the inputs that lead there.
//!
//! A pass that proves is only ever watched, never steered or queried, so no proof depends on this file.

use super::At;
use crate::engine::Val;
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

#[cfg(feature = "std")]
pub(crate) use following::{Attention, Branch, Course, Follower, Region, Steering};

/// Which of the branches at one site is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Way {
    /// An arm that the user wrote, which has a site of its own.
    Arm,
    /// The arm that is not written: of an `if` without `else`, of `&&` and `||`, or of an assertion.
    Past,
    /// One side of a test inside a model, as in `unwrap_or`.
    Model(bool),
    /// A test of the kind of build, as in `debug_assert!`. No input decides it.
    Build,
    /// The return from the function that is analysed.
    Return,
}

impl At<'_> {
    /// Notes that no written arm of a branch is taken.
    #[inline(always)]
    pub fn reach_past(self) {
        self.take(Way::Past);
    }
}

#[cfg(not(feature = "std"))]
impl At<'_> {
    #[inline(always)]
    pub(crate) fn take(self, _: Way) {}

    #[inline(always)]
    pub(crate) fn pass_loop_head(self, _: super::Frame) {}

    #[inline(always)]
    pub(crate) fn draw(self, kind: Kind, range: Range) -> Val {
        self.engine().draw(self.site, kind, range)
    }
}

#[cfg(feature = "std")]
mod following {
    use core::cell::{Cell, RefCell};
    use core::ptr;
    use std::string::String;
    use std::vec::Vec;

    use super::{At, Kind, Range, Val, Way};
    use crate::log::Site;
    use crate::random::Random;
    use crate::twin::Frame;

    /// One way on from a test.
    #[derive(Clone, Copy, Debug)]
    pub(crate) struct Branch {
        pub site: &'static Site,
        pub way: Way,
    }

    impl PartialEq for Branch {
        fn eq(&self, other: &Self) -> bool {
            ptr::eq(self.site, other.site) && self.way == other.way
        }
    }

    /// The values that may lead to a branch, as its guards have narrowed them.
    #[derive(Clone, Debug, Default)]
    pub(crate) struct Region {
        /// One range for each dimension; empty for one that is not drawn yet.
        pub parts: Vec<Range>,
        /// What the current iteration of a loop has drawn, by site.
        pub draws: Vec<(&'static Site, Range)>,
    }

    /// How closely a pass is followed.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) enum Attention {
        #[default]
        None,
        Branches,
        /// Also the region of each branch, where it is first taken.
        Regions,
    }

    /// What a pass has done.
    #[derive(Debug, Default)]
    pub(crate) struct Course {
        pub branches: Vec<Branch>,
        /// Beside each branch, if regions were asked for.
        pub regions: Vec<Region>,
        /// The loops that were entered, and whether each was widened rather than unrolled to its end.
        loops: Vec<(&'static Site, bool)>,
        /// When some loop was widened, some executions had left it and others had not.
        open_ended: bool,
    }

    impl Course {
        /// The worst that a pass which was not followed may have done.
        pub fn unknown() -> Self {
            Self { open_ended: true, ..Self::default() }
        }

        /// Whether some loop was not unrolled to its end.
        pub fn has_widened(&self) -> bool {
            self.open_ended || self.loops.iter().any(|&(_, widened)| widened)
        }

        /// Whether each widened loop is one that `other` has entered too, and had no exit in doubt.
        pub fn widens_only_along(&self, other: &Self) -> bool {
            let is_shared = |site| other.loops.iter().any(|&(entered, _)| ptr::eq(entered, site));
            !self.open_ended && self.loops.iter().all(|&(site, widened)| !widened || is_shared(site))
        }
    }

    /// Keeps the draws of a simulation within the ranges that lead to a branch.
    #[derive(Clone, Debug)]
    pub(crate) struct Steering {
        pub draws: Vec<(&'static Site, Range)>,
        /// One draw in so many is steered.
        pub one_in: u64,
        pub random: Random,
    }

    /// The part of an analysis that follows its passes.
    #[derive(Default)]
    pub(crate) struct Follower {
        pub attention: Cell<Attention>,
        pub course: RefCell<Course>,
        pub steering: RefCell<Option<Steering>>,
        /// The proof is complete, and the passes serve its audit.
        pub is_auditing: Cell<bool>,
        /// Where wanted: the name of each scalar that a real run has given.
        pub names: RefCell<Option<Vec<String>>>,
        /// The draws since the last head of a loop, where the engine may free their nodes.
        recent_draws: RefCell<Vec<(&'static Site, Val)>>,
    }

    impl Follower {
        /// To be called whenever the engine may reuse its nodes.
        pub fn forget_draws(&self) {
            self.recent_draws.borrow_mut().clear();
        }
    }

    impl Steering {
        fn narrow(&mut self, site: &'static Site, kind: Kind, range: Range) -> Option<Range> {
            let wanted = self.draws.iter().find(|(known, _)| ptr::eq(*known, site))?.1.meet(range);
            // A `maybe()` that is always true would never end its loop.
            let helps = wanted.has_numbers() && wanted != range && (kind != Kind::Bool || wanted.hi == 0.0);
            (helps && self.random.next().is_multiple_of(self.one_in)).then(|| self.random.member(kind, wanted))
        }
    }

    impl At<'_> {
        /// Notes that a branch is taken.
        pub(crate) fn take(self, way: Way) {
            let follower = &self.context.follower;
            if follower.attention.get() == Attention::None || !self.is_alive() || self.engine().is_on_trial() {
                return;
            }
            let branch = Branch { site: self.site, way };
            let mut course = follower.course.borrow_mut();
            if !course.branches.contains(&branch) {
                course.branches.push(branch);
                if follower.attention.get() == Attention::Regions {
                    course.regions.push(self.region());
                }
            }
        }

        fn region(self) -> Region {
            let mut engine = self.engine();
            let draws = self.context.follower.recent_draws.borrow();
            Region {
                parts: (0..engine.dimensions.len()).map(|index| engine.input_range(index)).collect(),
                draws: draws.iter().map(|&(site, drawn)| (site, engine.range(drawn))).collect(),
            }
        }

        /// Notes that the loop with this `exit` has begun another iteration.
        pub(crate) fn pass_loop_head(self, exit: Frame) {
            let follower = &self.context.follower;
            if follower.attention.get() == Attention::None {
                return;
            }
            follower.forget_draws();
            let widened = self.engine().is_on_trial();
            let mut course = follower.course.borrow_mut();
            course.open_ended |= widened && self.is_awaited(exit);
            match course.loops.iter_mut().find(|(site, _)| ptr::eq(*site, self.site)) {
                Some((_, known)) => *known |= widened,
                None => course.loops.push((self.site, widened)),
            }
        }

        /// Any value of `range`, anew at each call.
        pub(crate) fn draw(self, kind: Kind, range: Range) -> Val {
            let follower = &self.context.follower;
            let mut steering = follower.steering.borrow_mut();
            let steered = steering.as_mut().filter(|_| self.engine().is_simulating());
            let range = steered.and_then(|steering| steering.narrow(self.site, kind, range)).unwrap_or(range);
            let drawn = self.engine().draw(self.site, kind, range);
            if follower.attention.get() == Attention::Regions {
                follower.recent_draws.borrow_mut().push((self.site, drawn));
            }
            drawn
        }
    }
}
