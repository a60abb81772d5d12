//! The slope rules: the form of each operation's exact result, before rounding.

use super::forms::{Draft, Form};
use super::{Engine, Op};
use crate::numeric::bounds::{greater, lesser, Bounds};
use crate::numeric::float::{self, Basic, Whole};
use crate::numeric::format::Format;
use crate::numeric::integer::Bitwise;
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;

impl Engine {
    /// The form of `a op b` in real numbers; `same` says that both are one value.
    #[cfg_attr(feature = "alloc", inline(always))]
    pub(super) fn basic_rule(&mut self, op: Basic, a: &Form, b: &Form, same: bool) -> Option<Draft> {
        match op {
            // Sound: forms add term by term.
            Basic::Add => self.combine(a.centre + b.centre, a, b, |s: Bounds, t: Bounds| s + t),
            Basic::Sub => self.combine(a.centre - b.centre, a, b, |s: Bounds, t: Bounds| s - t),
            Basic::Mul if same => {
                let anchor: Bounds = Bounds::point(a.anchor());
                self.expand(a, anchor.lo, anchor * anchor, a.range + anchor)
            }
            Basic::Mul => self.product(a, b),
            // Sound: `a / b = q + (a - q * b) / b` for any number `q`.
            Basic::Div => {
                let (inverse, q): (Bounds, f64) = (b.range.reciprocal()?, a.anchor() / b.anchor());
                let centre: Bounds = Bounds::point(q) + (a.centre - b.centre.scale(q)) * inverse;
                Bounds::point(q)
                    .is_tame()
                    .then(|| self.combine(centre, a, b, |s: Bounds, t: Bounds| (s - t.scale(q)) * inverse))?
            }
        }
    }

    /// Sound: `g * h = m_g * h + (g - m_g) * h`, with the form of `h` in the first product and its
    /// range in the second. The roles go whichever way makes ι narrower.
    #[cfg_attr(feature = "alloc", inline(always))]
    fn product(&mut self, a: &Form, b: &Form) -> Option<Draft> {
        for (factor, other) in [(a, b), (b, a)] {
            if factor.start == factor.end {
                let factor: Bounds = factor.range;
                return self.combine(other.centre * factor, other, &Form::ZERO, |s: Bounds, _: Bounds| s * factor);
            }
        }
        let (g, h): (&Form, &Form) = if self.product_advantage(a, b) >= 0.0 { (a, b) } else { (b, a) };
        self.combine(g.centre * h.centre, g, h, |s: Bounds, t: Bounds| s * h.range + g.centre * t)
    }

    /// By about how much the form that takes the range of `b` is narrower than the other.
    #[cfg_attr(feature = "alloc", inline(always))]
    fn product_advantage(&self, a: &Form, b: &Form) -> f64 {
        let (mut i, mut j, mut advantage): (usize, usize, f64) = (a.start, b.start, 0.0);
        while i < a.end || j < b.end {
            let left: u32 = if i < a.end { self.terms[i].variable } else { u32::MAX };
            let right: u32 = if j < b.end { self.terms[j].variable } else { u32::MAX };
            let s: Bounds = if left <= right { self.terms[i].slope } else { Bounds::ZERO };
            let t: Bounds = if right <= left { self.terms[j].slope } else { Bounds::ZERO };
            (i, j) = (i + usize::from(left <= right), j + usize::from(right <= left));
            let size = |s: Bounds, range: Bounds, centre: Bounds, t: Bounds| -> f64 {
                let radius: f64 =
                    s.width() * range.magnitude() + s.middle().abs() * range.width() + t.width() * centre.magnitude();
                (s.middle() * range.middle() + centre.middle() * t.middle()).abs() + 0.5 * radius
            };
            let width: f64 = self.nodes[left.min(right) as usize].range.bounds().width();
            advantage += width * (size(t, a.range, b.centre, s) - size(s, b.range, a.centre, t));
        }
        advantage
    }

    /// The form of `left * (x - knee) + knee` below the knee, and `right * (x - knee) + knee` above it.
    /// Sound: the function is convex or concave, so its slopes from the anchor are monotone in `x`.
    fn kink(&mut self, x: &Form, knee: f64, left: f64, right: f64) -> Option<Draft> {
        let value = |at: f64| -> Bounds {
            (Bounds::point(at) - Bounds::point(knee)).scale(if at < knee { left } else { right }) + Bounds::point(knee)
        };
        let (anchor, all): (f64, Bounds) = (x.anchor(), Bounds::new(lesser(left, right), greater(left, right)));
        let secant = |end: f64| -> Bounds {
            if (end < knee) == (anchor < knee) {
                return Bounds::point(if end < knee { left } else { right });
            }
            let run: Option<Bounds> = (Bounds::point(end) - Bounds::point(anchor)).reciprocal();
            let slope: Bounds = run.map_or(all, |inverse: Bounds| (value(end) - value(anchor)) * inverse);
            Bounds::new(all.nearest(slope.lo), all.nearest(slope.hi))
        };
        self.expand(x, anchor, value(anchor), secant(x.range.lo).hull(secant(x.range.hi)))
    }

    /// The form of `factor * x + offset`.
    pub(super) fn affine(&mut self, x: &Form, factor: Bounds, offset: Bounds) -> Option<Draft> {
        self.combine(x.centre * factor + offset, x, &Form::ZERO, |s: Bounds, _: Bounds| s * factor)
    }

    /// The form of `x + offset`.
    pub(super) fn translate(&mut self, x: &Form, offset: Bounds) -> Option<Draft> {
        self.combine(x.centre + offset, x, &Form::ZERO, |s: Bounds, _: Bounds| s)
    }

    /// The form of any other operation, whose results lie in `result`. For floats it is the exact
    /// result; for integers, the result before it wraps.
    pub(super) fn rule(&mut self, op: Op, kind: Kind, a: &Form, b: &Form, same: bool, result: Range) -> Option<Draft> {
        let whole: Range = Range::new(a.range.lo, a.range.hi);
        let small: bool = a.range.magnitude() < 9e15;
        match op {
            // Sound: truncation moves a quotient towards zero by less than one.
            Op::Basic(Basic::Div) if !kind.is_float() => {
                let quotient: Draft = self.basic_rule(Basic::Div, a, b, same)?;
                Some(quotient.shifted(Whole::Trunc.offset(if b.range.lo > 0.0 { whole } else { whole.negated() })))
            }
            Op::Basic(basic) => self.basic_rule(basic, a, b, same),
            // Sound: `sqrt(x) - sqrt(c) = (x - c) / (sqrt(x) + sqrt(c))`.
            Op::Sqrt if a.range.lo >= 0.0 => {
                let root: Bounds = Bounds::point(a.anchor()).sqrt();
                self.expand(a, a.anchor(), root, (a.range.sqrt() + root).reciprocal()?)
            }
            Op::Neg => self.combine(-a.centre, a, &Form::ZERO, |s: Bounds, _: Bounds| -s),
            Op::Abs => self.kink(a, 0.0, -1.0, 1.0),
            Op::Copysign if result.lo >= 0.0 => self.kink(a, 0.0, -1.0, 1.0),
            Op::Copysign if result.hi <= 0.0 => self.kink(a, 0.0, 1.0, -1.0),
            Op::Max | Op::AtLeast | Op::Min | Op::AtMost => {
                let (left, right): (f64, f64) =
                    if matches!(op, Op::Max | Op::AtLeast) { (0.0, 1.0) } else { (1.0, 0.0) };
                match [(a, b), (b, a)].into_iter().find(|(_, knee): &(&Form, &Form)| knee.range.lo == knee.range.hi) {
                    Some((x, knee)) => self.kink(x, knee.range.lo, left, right),
                    None => self.hull(a, b),
                }
            }
            Op::Whole(way) => self.translate(a, way.offset(whole)),
            Op::Cast(from) if from.is_float() && !kind.is_float() => {
                let saturates: bool = !kind.everything().bounds().encloses(a.range);
                (!saturates)
                    .then(|| self.translate(a, Whole::Trunc.offset(whole) + Bounds::new(-f64::from(!small), 0.0)))?
            }
            Op::Cast(_) => self.translate(a, Bounds::ZERO),
            // Sound: while the quotient stays, every member loses what the smallest one does.
            Op::Rem if kind.is_float() && !a.range.contains(0.0) && !b.range.contains(0.0) => {
                let divisor: Range = Range::new(b.range.lo, b.range.hi).absolute();
                let (rests, one_quotient): (Range, bool) =
                    float::positive_remainder(Format::new(kind, self.options.hardware), whole.absolute(), divisor);
                let shift: Bounds = Bounds::point(rests.lo) - Bounds::point(whole.mignitude());
                one_quotient.then(|| self.translate(a, if whole.lo < 0.0 { -shift } else { shift }))?
            }
            // Sound: these take off a multiple of the divisor or mask that never falls as `a` grows,
            // so if it is the same at both ends, it is the same throughout.
            Op::Rem
                if !kind.is_float() && small && b.range.lo == b.range.hi && a.range.width() < b.range.magnitude() =>
            {
                let ends: [f64; 2] = [a.range.lo, a.range.hi].map(|end: f64| end - libm::fmod(end, b.range.lo));
                (ends[0] == ends[1]).then(|| self.translate(a, Bounds::point(-ends[0])))?
            }
            Op::Bitwise(Bitwise::And) if small && b.range.lo == b.range.hi && (0.0..9e15).contains(&b.range.lo) => {
                let mask: i64 = b.range.lo as i64;
                let ends: [i64; 2] = [a.range.lo, a.range.hi].map(|end: f64| end as i64 & !mask);
                (mask & (mask + 1) == 0 && ends[0] == ends[1])
                    .then(|| self.translate(a, Bounds::point(-ends[0] as f64)))?
            }
            // Sound: a right shift is a division that rounds down.
            Op::ShiftRight if b.range.lo == b.range.hi => {
                self.affine(a, Bounds::point(libm::scalbn(1.0, -b.range.lo as i32)), Bounds::new(-1.0, 0.0))
            }
            _ => None,
        }
    }
}
