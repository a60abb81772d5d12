//! `as` casts and reinterpretations of bits, on plain ranges.

use super::bounds::Bounds;
use super::float::{Outcome, Whole};
use super::format::{Format, Hardware};
use super::integer;
use super::kind::Kind;
use super::range::Range;

/// `a as to`. Sound: each cast but the one between integers is monotone on each sign.
pub fn cast(hardware: Hardware, from: Kind, to: Kind, a: Range) -> Outcome {
    let source = Format::new(from, hardware);
    let target = Format::new(to, hardware);
    let mut outcome = Outcome::clean(Range::EMPTY);
    match (from.is_float(), to.is_float()) {
        (false, false) => outcome.range = integer::wrap(to, a).0,
        (true, true) => {
            outcome.range.nan = a.nan;
            for x in source.classes(source.flushed(a)) {
                outcome.add(target.flushed(Range::new(target.round(x.lo), target.round(x.hi))), x.is_finite(), false);
            }
        }
        (false, true) => {
            let round = |n| [n as f64, f64::from(n as f32)][usize::from(target.single)];
            for x in integer::by_sign(a) {
                let ends = x.as_integers().map(|(lo, hi)| Range::new(round(lo), round(hi)));
                outcome.add(ends.unwrap_or_else(|| Range::new(target.floor(x.lo), target.ceil(x.hi))), true, false);
            }
        }
        (true, false) => {
            let whole = Whole::Trunc.range(source, a);
            let limits = to.everything();
            let unsigned_zeros = Range { lo: whole.lo + 0.0, hi: whole.hi + 0.0, nan: false, ..whole };
            outcome.range = unsigned_zeros.meet(limits);
            if whole.lo < limits.lo {
                outcome.range = outcome.range.join(Range::point(limits.lo));
            }
            if whole.hi >= limits.hi {
                outcome.range = outcome.range.join(largest(to));
            }
            if a.nan {
                outcome.range = outcome.range.join(Range::point(0.0));
            }
        }
    }
    outcome
}

/// The greatest integer of a type.
pub fn largest(kind: Kind) -> Range {
    let all = kind.everything();
    all.as_integers().map_or(Range { lo: all.hi.next_down(), ..all }, |(_, hi)| Range::integers(hi, hi))
}

/// The floats that a cast to the integers in `results` may have come from, if it did not saturate.
pub fn before_truncation(results: Range) -> Bounds {
    let widened = results.bounds() + Bounds::around_zero(1.0);
    Bounds::new(
        if results.lo > 0.0 { results.lo } else { widened.lo },
        if results.hi < 0.0 { results.hi } else { widened.hi },
    )
}

fn bits_of(format: Format, x: f64) -> i128 {
    [x.to_bits().into(), (x as f32).to_bits().into()][usize::from(format.single)]
}

/// The bit patterns of the NaNs of each sign.
fn nan_patterns(format: Format) -> [Range; 2] {
    let infinity = bits_of(format, f64::INFINITY);
    let sign = bits_of(format, -0.0);
    [Range::integers(infinity + 1, sign - 1), Range::integers(sign + infinity + 1, 2 * sign - 1)]
}

/// `a.to_bits()`. Sound: on each sign, the bits grow with the magnitude.
pub fn to_bits(format: Format, a: Range) -> Range {
    let nans = nan_patterns(format);
    let start = if a.nan { nans[0].join(nans[1]) } else { Range::EMPTY };
    format.classes(a).fold(start, |all, x| {
        let p = bits_of(format, x.lo);
        let q = bits_of(format, x.hi);
        all.join(Range::integers(p.min(q), p.max(q)))
    })
}

/// `from_bits(a)`. Sound: as for [`to_bits`].
pub fn from_bits(format: Format, a: Range) -> Outcome {
    let value = |bits| [f64::from_bits(bits as u64), f32::from_bits(bits as u32).into()][usize::from(format.single)];
    let mut outcome = Outcome::clean(Range::EMPTY);
    for side in [Range::NEGATIVE, Range::POSITIVE] {
        if let Some((lo, hi)) = a.meet(to_bits(format, side)).as_integers() {
            outcome.range = outcome.range.join(Range::point(value(lo)).join(Range::point(value(hi))));
        }
    }
    if nan_patterns(format).iter().any(|nans| a.meet(*nans).has_numbers()) {
        outcome.add_invalid();
    }
    outcome
}
