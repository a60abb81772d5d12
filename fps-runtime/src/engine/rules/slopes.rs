//! The slope rules: the form of each operation's exact result, before rounding.

use crate::engine::store::{Draft, Form, Op, Store};
use crate::numeric::bounds::{greater, lesser, Bounds};
use crate::numeric::float::{self, Basic, Whole};
use crate::numeric::format::Format;
use crate::numeric::integer::Bitwise;
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

/// Just under 2^53: an `f64` holds each integer below it.
const EXACT_INTEGERS: f64 = 9e15;

/// The form of `a op b` in real numbers; `same` says that both are one value.
#[cfg_attr(feature = "alloc", inline(always))]
pub fn basic(store: &mut Store, op: Basic, a: &Form, b: &Form, same: bool) -> Option<Draft> {
    match op {
        // Sound: forms add term by term.
        Basic::Add => store.combine(a.centre + b.centre, a, b, |s, t| s + t),
        Basic::Sub => store.combine(a.centre - b.centre, a, b, |s, t| s - t),
        Basic::Mul if same => {
            let anchor = Bounds::point(a.anchor());
            expand(store, a, anchor.lo, anchor * anchor, a.range + anchor)
        }
        Basic::Mul => product(store, a, b),
        // Sound: `a / b = q + (a - q * b) / b` for any number `q`.
        Basic::Div => {
            let inverse = b.range.reciprocal()?;
            let q = a.anchor() / b.anchor();
            let centre = Bounds::point(q) + (a.centre - b.centre.scale(q)) * inverse;
            Bounds::point(q).is_tame().then(|| store.combine(centre, a, b, |s, t| (s - t.scale(q)) * inverse))?
        }
    }
}

/// Sound: `g * h = m_g * h + (g - m_g) * h`, with the form of `h` in the first product and its
/// range in the second. The roles go whichever way makes ι narrower.
#[cfg_attr(feature = "alloc", inline(always))]
fn product(store: &mut Store, a: &Form, b: &Form) -> Option<Draft> {
    for (factor, other) in [(a, b), (b, a)] {
        if factor.is_plain() {
            let factor = factor.range;
            return store.combine(other.centre * factor, other, &Form::ZERO, |s, _| s * factor);
        }
    }
    let (g, h) = if product_advantage(store, a, b) >= 0.0 { (a, b) } else { (b, a) };
    store.combine(g.centre * h.centre, g, h, |s, t| s * h.range + g.centre * t)
}

/// By about how much the form that takes the range of `b` is narrower than the other.
#[cfg_attr(feature = "alloc", inline(always))]
fn product_advantage(store: &Store, a: &Form, b: &Form) -> f64 {
    let size = |s: Bounds, range: Bounds, centre: Bounds, t: Bounds| {
        let width = s.width() * range.magnitude() + s.middle().abs() * range.width() + t.width() * centre.magnitude();
        (s.middle() * range.middle() + centre.middle() * t.middle()).abs() + 0.5 * width
    };
    let mut advantage = 0.0;
    store.for_each_pair(a, b, |variable, [s, t]| {
        advantage += store.width(variable) * (size(t, a.range, b.centre, s) - size(s, b.range, a.centre, t));
    });
    advantage
}

/// The form of `f(x)`, given `f(anchor)` and the slopes of `f` from there over the range of `x`.
/// Sound: `f(x) = f(anchor) + slope * (x - anchor)`, and `x` is its form.
#[cfg_attr(feature = "alloc", inline(always))]
pub fn expand(store: &mut Store, x: &Form, anchor: f64, value: Bounds, slope: Bounds) -> Option<Draft> {
    let centre = value + slope * (x.centre - Bounds::point(anchor));
    slope.is_tame().then(|| store.combine(centre, x, &Form::ZERO, |s, _| s * slope))?
}

/// The paper's join of two forms. Sound: each execution takes its centre and slopes from one of them.
pub fn hull(store: &mut Store, a: &Form, b: &Form) -> Option<Draft> {
    store.combine(a.centre.hull(b.centre), a, b, Bounds::hull)
}

/// The reals that `a - b` may be.
pub fn difference(store: &mut Store, a: &Form, b: &Form) -> Option<Bounds> {
    let draft = store.combine(a.centre - b.centre, a, b, |s, t| s - t)?;
    store.discard(draft);
    Some(draft.reals())
}

/// The form with the slopes of `x` and another centre.
pub fn recentre(store: &mut Store, x: &Form, centre: Bounds) -> Option<Draft> {
    store.combine(centre, x, &Form::ZERO, |s, _| s)
}

/// The form of `x + offset`.
fn translate(store: &mut Store, x: &Form, offset: Bounds) -> Option<Draft> {
    recentre(store, x, x.centre + offset)
}

/// The form of `left * (x - knee) + knee` below the knee, and `right * (x - knee) + knee` above it.
/// Sound: the function is convex or concave, so its slopes from the anchor are monotone in `x`.
fn kink(store: &mut Store, x: &Form, knee: f64, [left, right]: [f64; 2]) -> Option<Draft> {
    let gain = |at| if at < knee { left } else { right };
    let value = |at| (Bounds::point(at) - Bounds::point(knee)).scale(gain(at)) + Bounds::point(knee);
    let anchor = x.anchor();
    let all = Bounds::new(lesser(left, right), greater(left, right));
    let secant = |end| {
        if (end < knee) == (anchor < knee) {
            return Bounds::point(gain(end));
        }
        let run = Bounds::point(end) - Bounds::point(anchor);
        all.clamp(run.reciprocal().map_or(all, |inverse| (value(end) - value(anchor)) * inverse))
    };
    expand(store, x, anchor, value(anchor), secant(x.range.lo).hull(secant(x.range.hi)))
}

/// The form of any operation whose results lie in `result`. For floats it is the exact result; for
/// integers, the result before it wraps.
pub fn general(store: &mut Store, op: Op, kind: Kind, [a, b]: [&Form; 2], same: bool, result: Range) -> Option<Draft> {
    let whole = Range::new(a.range.lo, a.range.hi);
    let small = a.range.magnitude() < EXACT_INTEGERS;
    let is_point = |form: &Form| form.range.lo == form.range.hi;
    match op {
        // Sound: truncation moves a quotient towards zero by less than one.
        Op::Basic(Basic::Div) if !kind.is_float() => {
            let quotient = basic(store, Basic::Div, a, b, same)?;
            Some(quotient.shifted(Whole::Trunc.offset(if b.range.lo > 0.0 { whole } else { whole.negated() })))
        }
        Op::Basic(op) => basic(store, op, a, b, same),
        // Sound: `sqrt(x) - sqrt(c) = (x - c) / (sqrt(x) + sqrt(c))`.
        Op::Sqrt if a.range.lo >= 0.0 => {
            let root = Bounds::point(a.anchor()).sqrt();
            expand(store, a, a.anchor(), root, (a.range.sqrt() + root).reciprocal()?)
        }
        Op::Neg => store.combine(-a.centre, a, &Form::ZERO, |s, _| -s),
        Op::Abs => kink(store, a, 0.0, [-1.0, 1.0]),
        Op::Copysign if result.lo >= 0.0 => kink(store, a, 0.0, [-1.0, 1.0]),
        Op::Copysign if result.hi <= 0.0 => kink(store, a, 0.0, [1.0, -1.0]),
        Op::Max | Op::AtLeast | Op::Min | Op::AtMost => {
            let gains = if matches!(op, Op::Max | Op::AtLeast) { [0.0, 1.0] } else { [1.0, 0.0] };
            match [(a, b), (b, a)].into_iter().find(|(_, knee)| is_point(knee)) {
                Some((x, knee)) => kink(store, x, knee.range.lo, gains),
                None => hull(store, a, b),
            }
        }
        Op::Whole(way) => translate(store, a, way.offset(whole)),
        Op::Cast(from) if from.is_float() && !kind.is_float() => {
            let saturates = !kind.everything().bounds().encloses(a.range);
            let offset = Whole::Trunc.offset(whole) + Bounds::new(-f64::from(!small), 0.0);
            (!saturates).then(|| translate(store, a, offset))?
        }
        Op::Cast(_) => translate(store, a, Bounds::ZERO),
        // Sound: while the quotient stays, every member loses what the smallest one does.
        Op::Rem if kind.is_float() && !a.range.contains(0.0) && !b.range.contains(0.0) => {
            let format = Format::new(kind, store.pass.options.hardware);
            let divisor = Range::new(b.range.lo, b.range.hi).absolute();
            let (rests, one_quotient) = float::positive_remainder(format, whole.absolute(), divisor);
            let shift = Bounds::point(rests.lo) - Bounds::point(whole.mignitude());
            one_quotient.then(|| translate(store, a, if whole.lo < 0.0 { -shift } else { shift }))?
        }
        // Sound: these take off a multiple of the divisor or mask that never falls as `a` grows,
        // so if it is the same at both ends, it is the same throughout.
        Op::Rem if !kind.is_float() && small && is_point(b) && a.range.width() < b.range.magnitude() => {
            let [first, last] = [a.range.lo, a.range.hi].map(|end| end - libm::fmod(end, b.range.lo));
            (first == last).then(|| translate(store, a, Bounds::point(-first)))?
        }
        Op::Bitwise(Bitwise::And) if small && is_point(b) && (0.0..EXACT_INTEGERS).contains(&b.range.lo) => {
            let mask = b.range.lo as i64;
            let [first, last] = [a.range.lo, a.range.hi].map(|end| end as i64 & !mask);
            (mask & (mask + 1) == 0 && first == last).then(|| translate(store, a, Bounds::point(-first as f64)))?
        }
        // Sound: a right shift is a division that rounds down.
        Op::ShiftRight if is_point(b) => {
            let factor = Bounds::point(libm::scalbn(1.0, -b.range.lo as i32));
            store.combine(a.centre * factor + Whole::Floor.offset(whole), a, &Form::ZERO, |s, _| s * factor)
        }
        _ => None,
    }
}
