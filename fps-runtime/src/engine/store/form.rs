//! A slope form: as a node holds it, as a rule reads it, and as a rule builds it.

use crate::numeric::bounds::Bounds;

/// A slope on one independent variable.
#[derive(Clone, Copy, Debug)]
pub struct Term {
    pub variable: u32,
    pub slope: Bounds,
}

/// A centre, and a stretch of the store's terms. Without terms it says nothing.
#[derive(Clone, Copy, Debug)]
pub struct StoredForm {
    pub centre: Bounds,
    first: u32,
    count: u32,
}

impl StoredForm {
    pub const NONE: Self = Self { centre: Bounds::ZERO, first: 0, count: 0 };

    #[cfg_attr(feature = "alloc", inline(always))]
    pub(super) fn new(centre: Bounds, terms: core::ops::Range<usize>) -> Self {
        Self { centre, first: terms.start as u32, count: (terms.end - terms.start) as u32 }
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn terms(&self) -> core::ops::Range<usize> {
        self.first as usize..self.first as usize + self.count as usize
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn len(&self) -> usize {
        self.count as usize
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }
}

/// An operand: its current range, and its form, whose terms are the store's `start..end`.
#[derive(Clone, Copy, Debug)]
pub struct Form {
    pub range: Bounds,
    pub centre: Bounds,
    pub(super) start: usize,
    pub(super) end: usize,
}

impl Form {
    pub const ZERO: Self = Self::plain(Bounds::ZERO);

    #[cfg_attr(feature = "alloc", inline(always))]
    pub const fn plain(range: Bounds) -> Self {
        Self { range, centre: range, start: 0, end: 0 }
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn new(range: Bounds, stored: &StoredForm) -> Self {
        Self { range, centre: stored.centre, start: stored.terms().start, end: stored.terms().end }
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn term_count(&self) -> usize {
        self.end - self.start
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn is_plain(&self) -> bool {
        self.start == self.end
    }

    /// A point of the range, near the centre, to expand a function about.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn anchor(&self) -> f64 {
        self.range.nearest(self.centre.middle())
    }
}

/// A form under construction, whose terms are the last of the store. It must be given to a node, or
/// discarded, before the next is begun.
#[derive(Clone, Copy, Debug)]
pub struct Draft {
    pub centre: Bounds,
    /// The sum of the slopes times their offsets.
    pub(super) spread: Bounds,
    pub(super) start: usize,
}

impl Draft {
    /// The paper's ι.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn reals(&self) -> Bounds {
        self.centre + self.spread
    }

    #[cfg_attr(feature = "alloc", inline(always))]
    pub fn shifted(self, offset: Bounds) -> Self {
        Self { centre: self.centre + offset, ..self }
    }
}
