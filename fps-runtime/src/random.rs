//! Seeded pseudo-random numbers, and telling members of a range.

use crate::numeric::format::{Format, Hardware};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

/// A SplitMix64 generator.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Random(u64);

impl Random {
    /// What the state grows by at each draw.
    pub const STEP: u64 = 0x9e37_79b9_7f4a_7c15;

    pub const fn new(seed: u64) -> Self {
        Self(seed)
    }

    pub fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(Self::STEP);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    /// A number in `0.0..1.0`.
    pub fn unit(&mut self) -> f64 {
        (self.next() >> (u64::BITS - f64::MANTISSA_DIGITS)) as f64 / (1u64 << f64::MANTISSA_DIGITS) as f64
    }

    /// One member of `range`, often an end.
    pub fn member(&mut self, kind: Kind, range: Range) -> Range {
        match self.next() % 4 {
            _ if !range.has_numbers() => range,
            side @ (0 | 1) => end(kind, range, side == 1),
            _ => part_way(kind, range, self.unit()),
        }
    }
}

/// The least or the greatest member of `range`.
pub fn end(kind: Kind, range: Range, greatest: bool) -> Range {
    match range.as_integers().filter(|_| !kind.is_float()) {
        Some((_, hi)) if greatest => Range::integers(hi, hi),
        Some((lo, _)) => Range::integers(lo, lo),
        None if greatest => Range::point(if range.trim[1] > 0 { range.hi.next_down() } else { range.hi }),
        None => Range::point(range.lo),
    }
}

/// A member of `range` near `x`.
pub fn nearest(kind: Kind, range: Range, x: f64) -> Range {
    let x = if kind.is_float() { Format::new(kind, Hardware::Ieee).round(x) } else { libm::round(x) + 0.0 };
    if range.contains(x) {
        Range::point(x)
    } else {
        end(kind, range, x >= range.hi)
    }
}

/// The member of `range` that lies the fraction `t` of the way through its finite part.
pub fn part_way(kind: Kind, range: Range, t: f64) -> Range {
    let largest = Format::new(kind, Hardware::Ieee).largest();
    nearest(kind, range, range.lo.max(-largest) * (1.0 - t) + range.hi.min(largest) * t)
}
