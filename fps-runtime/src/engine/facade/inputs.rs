//! Where values enter a pass: arguments and drawn values.

use core::num::NonZeroU64;

use super::{Dimension, Engine};
use crate::engine::pass::Mode;
use crate::engine::store::Val;
use crate::log::{Obstacle, Site};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;
use crate::random::Random;

/// How many values drawn outside loops may be split.
const SPLIT_DRAWS: usize = 32;

/// A fickle signal answers `maybe()` with false one time in so many.
const WHIM: u64 = 4;

impl Engine {
    /// The bit of a dimension in a set of inputs.
    #[inline(always)]
    pub(super) fn input_bit(index: usize) -> u32 {
        1 << (index % u32::BITS as usize)
    }

    /// The next scalar of the arguments.
    pub fn argument(&mut self, kind: Kind, whole: Range) -> Val {
        let index = self.next_input;
        self.next_input += 1;
        self.dimension((index < self.dimensions.len()).then_some(index), None, kind, whole)
    }

    #[cfg(feature = "std")]
    pub fn arguments_read(&self) -> usize {
        self.next_input
    }

    /// The values of a dimension that may take the current path; empty if it has not been read yet.
    #[cfg(feature = "std")]
    pub fn input_range(&mut self, index: usize) -> Range {
        self.range(self.dimensions[index].value)
    }

    /// The value of a dimension, or of one that is new if there is no `index`.
    #[inline(always)]
    fn dimension(&mut self, index: Option<usize>, key: Option<NonZeroU64>, kind: Kind, range: Range) -> Val {
        let mut part = range;
        match index {
            Some(index) if self.is_discovering() => {
                let dimension = &mut self.dimensions[index];
                dimension.whole = dimension.whole.join(range);
                dimension.part = dimension.whole;
            }
            Some(index) => part = self.dimensions[index].part.meet(range),
            None => {
                let has_room = key.is_none() || self.dimensions.len() < self.next_input + SPLIT_DRAWS;
                let parameter = if key.is_none() { self.parameter } else { 0 };
                let new = Dimension { whole: range, part, kind, parameter, key, repeats: false, value: Val::NOTHING };
                if !(self.is_discovering() && has_room && self.dimensions.push(new)) {
                    return self.unsplit(kind, range, false);
                }
            }
        }
        let index = index.unwrap_or_else(|| self.dimensions.len() - 1);
        let value = if self.is_simulating() {
            self.unsplit(kind, if part.is_empty() { range } else { part }, false)
        } else {
            self.rules().store.fresh(kind, part, Self::input_bit(index))
        };
        self.dimensions[index].value = value;
        self.alive &= value != Val::NOTHING;
        value
    }

    /// Names a draw by its site and the calls that lead there.
    fn key(&self, site: &'static Site) -> Option<NonZeroU64> {
        const NONZERO: u64 = 1 << 63;
        let mix = |key, site: &'static Site, element: u32| {
            Random::new(key ^ core::ptr::from_ref(site) as u64).next().wrapping_add(element.into()) | NONZERO
        };
        NonZeroU64::new(self.calls().iter().fold(mix(0, site, 0), |key, call| mix(key, call.caller, call.element)))
    }

    /// Any value of `range`, anew at each call.
    /// Sound to split outside loops: there, one run draws at most once for each key.
    pub fn draw(&mut self, site: &'static Site, kind: Kind, range: Range) -> Val {
        if !self.alive {
            return Val::NOTHING;
        }
        if self.loops.is_inside() {
            return self.unsplit(kind, range, kind == Kind::Bool);
        }
        let key = self.key(site);
        match self.dimensions.iter().position(|dimension| dimension.key == key) {
            Some(index) if self.dimensions[index].repeats || self.dimensions[index].value != Val::NOTHING => {
                match self.mode {
                    Mode::Discover => {
                        self.dimensions[index].repeats = true;
                        self.dimensions[index].whole = Range::point(0.0);
                    }
                    Mode::Prove if !self.dimensions[index].repeats => self.give_up(Obstacle::Work, Some(site)),
                    _ => {}
                }
                self.unsplit(kind, range, false)
            }
            index => self.dimension(index, key, kind, range),
        }
    }

    fn unsplit(&mut self, kind: Kind, range: Range, decides_loop: bool) -> Val {
        let Mode::Simulate(signal) = &mut self.mode else {
            self.log.draws_freely |= range.as_point().is_none();
            return self.fresh(kind, range, 0);
        };
        let point = if decides_loop && range.lo != range.hi {
            signal.patience = signal.patience.saturating_sub(1);
            Range::point(f64::from(signal.patience > 0 && !(signal.fickle && signal.random.next() % WHIM == 0)))
        } else if signal.half_period == 0 || !range.has_numbers() {
            signal.random.member(kind, range)
        } else {
            signal.drawn += u32::from(range.lo != range.hi);
            crate::random::end(kind, range, (signal.drawn / signal.half_period) % 2 == 1)
        };
        self.log.record_draw(kind, point);
        self.rules().pick(kind, point)
    }
}
