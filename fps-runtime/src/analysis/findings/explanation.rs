//! Where a range comes from: the influence of each input, and the range of each variable.

use std::format;
use std::string::String;
use std::vec::Vec;

use crate::log::trace::Record;
use crate::numeric::bounds::Bounds;
use crate::numeric::range::Range;
use crate::Interval;

/// How one input bears on the result, or on its first scalar.
#[derive(Clone, Debug)]
pub struct Influence {
    name: String,
    slope: Option<Bounds>,
    share: f64,
}

impl Influence {
    /// The parameter's name, and for a compound one the number of the scalar, as in `taps[2]`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The slope of the result on this input: zero if it has no influence, and `None` if the
    /// influence passes through a branch or a step.
    pub fn slope(&self) -> Option<Interval<f64>> {
        self.slope.map(|slope| Interval::of(Range::between(slope.lo, slope.hi)))
    }

    /// An estimate of the part of the result's range that it causes, from 0 to 1.
    pub fn share(&self) -> f64 {
        self.share
    }
}

/// One scalar of a variable or field, at one assignment.
#[derive(Clone, Copy, Debug)]
pub struct Variable<'a>(pub(crate) &'a Record);

impl<'a> Variable<'a> {
    /// The place that is assigned, as in `self.history[2]`.
    pub fn name(&self) -> &'a str {
        &self.0.name
    }

    /// The file of the assignment.
    pub fn file(&self) -> &'static str {
        self.0.site.file
    }

    /// Its line, from 1.
    pub fn line(&self) -> u32 {
        self.0.site.line
    }

    /// Every value that it is given there; a `bool` is 0 or 1.
    pub fn range(&self) -> Interval<f64> {
        Interval::of(Range { trim: [0, 0], ..self.0.range })
    }
}

/// The raw figures of an [`Influence`].
#[derive(Clone, Copy, Debug)]
pub struct Sway {
    pub dimension: usize,
    pub parameter: &'static str,
    /// The scalar's number, if the parameter has several.
    pub position: Option<usize>,
    pub width: f64,
    pub slope: Option<Bounds>,
}

/// The influences, the greatest first.
pub fn influences(sways: &[Sway]) -> Vec<Influence> {
    let total: f64 = sways.iter().map(|sway| sway.width).sum();
    let influence = |sway: &Sway| {
        let name = sway.position.map_or(sway.parameter.into(), |position| format!("{}[{position}]", sway.parameter));
        Influence { name, slope: sway.slope, share: if total > 0.0 { sway.width / total } else { 0.0 } }
    };
    let mut influences: Vec<_> = sways.iter().map(influence).collect();
    influences.sort_by(|a, b| b.share.total_cmp(&a.share));
    influences
}
