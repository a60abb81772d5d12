//! Cuts a range in two. Sound wherever the cut falls: each member is in one of the halves.

use crate::numeric::format::{Format, Hardware};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

/// A range whose ends differ by a greater factor is cut by exponent.
const WIDEST_LINEAR_RATIO: f64 = 16.0;
/// Fewer integers than this are cut in the middle.
const FEW_INTEGERS: i128 = 1 << 20;

/// The two halves of a range, if it has more than one member. `whole` is the range it came from.
pub fn halves(kind: Kind, range: Range, whole: Range) -> Option<[Range; 2]> {
    if range.nan {
        return range.has_numbers().then(|| [range.with_nan(false), Range::NAN]);
    }
    if range.lo < 0.0 && range.hi > 0.0 || range.lo.is_sign_negative() && range.hi == 0.0 && range.hi.is_sign_positive()
    {
        return Some(if kind.is_float() {
            range.by_sign()
        } else {
            [range.meet(Range::new(range.lo, -1.0)), range.meet(Range::POSITIVE)]
        });
    }
    let format = Format::new(kind, Hardware::Ieee);
    let cut = middle(format, range, whole);
    if !kind.is_float() {
        return integer_halves(range, cut);
    }
    let cut = format.round(cut).max(range.lo).min(format.next_down(range.hi));
    let sides = [range.meet(Range::between(range.lo, cut)), range.meet(Range::between(format.next_up(cut), range.hi))];
    (range.lo < range.hi).then_some(sides)
}

/// Where to cut a range of one sign. Near zero, and across many binades, that goes by exponent, ever faster.
fn middle(format: Format, range: Range, whole: Range) -> f64 {
    let least = range.mignitude().max(format.smallest());
    let most = range.magnitude().min(format.largest());
    let depth = most / whole.magnitude().min(format.largest());
    let by_exponent = (libm::sqrt(least) * libm::sqrt(most)).max(most * (4.0 * depth).min(0.5));
    let magnitude = if most > WIDEST_LINEAR_RATIO * least { by_exponent } else { 0.5 * least + 0.5 * most };
    magnitude.copysign(range.lo + range.hi)
}

fn integer_halves(range: Range, cut: f64) -> Option<[Range; 2]> {
    let Some((lo, hi)) = range.as_integers() else {
        return (range.lo < cut && cut < range.hi).then(|| {
            [range.meet(Range::new(range.lo, libm::floor(cut))), range.meet(Range::new(libm::floor(cut), range.hi))]
        });
    };
    let cut = if hi.checked_sub(lo).is_some_and(|width| width < FEW_INTEGERS) {
        lo + (hi - lo - 1) / 2
    } else {
        (cut as i128).clamp(lo, hi)
    };
    (cut < hi).then(|| [range.meet(Range::integers(lo, cut)), range.meet(Range::integers(cut + 1, hi))])
}
