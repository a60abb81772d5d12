//! Random sequences of operations and tests. After each, every value must lie in its range and its form.

use std::vec::Vec;

use super::machine::{execute, limits, Number};
use super::random::Random;
use crate::engine::{Engine, Mode, Op, Val};
use crate::log::Site;
use crate::numeric::float::{Basic, Whole};
use crate::numeric::integer::Bitwise;
use crate::numeric::kind::Kind;
use crate::numeric::order::Order;
use crate::numeric::range::Range;
use crate::{Hardware, Options};

static SITE: Site = Site::new("", 0, 0, "", 0);
const POINTS: usize = 12;
pub const ORDERS: [Order; 7] =
    [Order::LESS, Order::AT_MOST, Order::EQUAL, Order::UNEQUAL, Order::AT_LEAST, Order::GREATER, Order::UNORDERED];
pub const ARITHMETIC: [Op; 4] =
    [Op::Basic(Basic::Add), Op::Basic(Basic::Sub), Op::Basic(Basic::Mul), Op::Basic(Basic::Div)];

/// A value in the engine, and at each point.
#[derive(Clone, Copy, Debug)]
pub struct Value(Val, Kind, [Number; POINTS]);

pub const UNUSED: Value = Value(Val::FALSE, Kind::Bool, [Number::Integer(0); POINTS]);

pub struct Run<'a> {
    engine: Engine,
    random: &'a mut Random,
    values: Vec<Value>,
    /// The points that have passed every test.
    points: Vec<usize>,
    /// The size of ordinary floats, or zero for floats of every class.
    scale: f64,
    steps: Vec<(Op, Kind, [Range; 2])>,
    applied: Vec<(Op, Kind, Value, Value)>,
}

impl<'a> Run<'a> {
    pub fn new(hardware: Hardware, scale: f64, random: &'a mut Random) -> Self {
        let mut engine = Engine::new(Options::new().hardware(hardware));
        engine.mode = Mode::Prove;
        let points = (0..POINTS).collect();
        Self { engine, random, values: Vec::new(), points, scale, steps: Vec::new(), applied: Vec::new() }
    }

    /// A float that takes these values in turn, each at `run` points in a row.
    pub fn given(&mut self, kind: Kind, numbers: &[f64], run: usize) -> Value {
        let range = numbers.iter().fold(Range::EMPTY, |range, &x| range.join(Range::point(x)));
        let points = core::array::from_fn(|point| Number::Float(numbers[point / run % numbers.len()]));
        self.values.push(Value(self.engine.fresh(kind, range, 0), kind, points));
        self.values[self.values.len() - 1]
    }

    fn float_variable(&mut self, kind: Kind, constant: bool) -> (Range, [Number; POINTS]) {
        let random = &mut *self.random;
        let single = kind == Kind::F32;
        let round = |x| if single { f64::from(x as f32) } else { x };
        let start = (random.pick(&[0.0, 1.0]) * random.unit() + random.below(9) as f64 / 2.0 - 2.0) * self.scale;
        let (lo, hi) = match self.scale == 0.0 || random.chance(12) {
            true if single => Some(random.single_bounds()).map(|(lo, hi)| (lo.into(), hi.into())).unwrap(),
            true => random.double_bounds(),
            false => (round(start), round(start + self.scale * random.pick(&[2e-7, 0.01, 0.5, 1.0, 4.0]))),
        };
        if constant {
            return (Range::point(lo), [Number::Float(lo); POINTS]);
        }
        let nan = random.chance(12);
        let points =
            [0; POINTS].map(|_| if nan && random.chance(4) { f64::NAN } else { round(random.double_within(lo, hi)) });
        (Range::between(lo, hi).with_nan(nan), points.map(Number::Float))
    }

    fn integer_variable(&mut self, kind: Kind, constant: bool) -> (Range, [Number; POINTS]) {
        let random = &mut *self.random;
        let (least, most) = limits(kind);
        let base = random.pick(&[0, 0, 0, 0, 7, 16, 100, least, most, 1 << 24, 1 << 53]);
        let lo = (base + random.below(13) as i128 - 8).clamp(least, most);
        let hi = if constant { lo } else { (lo + random.pick(&[1, 2, 5, 12, 200, most])).min(most) };
        let mut point = || [lo, hi, lo + 1, hi - 1, 0, lo + i128::from(random.next()) % (hi - lo + 1)][random.below(6)];
        (Range::integers(lo, hi), [0; POINTS].map(|_| Number::Integer(point().clamp(lo, hi))))
    }

    fn operand(&mut self, kind: Kind) -> Value {
        let known: Vec<Value> = self.values.iter().filter(|value| value.1 == kind).copied().collect();
        if !known.is_empty() && !self.random.chance(3) {
            return if self.random.chance(2) { known[known.len() - 1] } else { self.random.pick(&known) };
        }
        let constant = self.random.chance(if known.is_empty() { 12 } else { 2 });
        let (range, points) =
            if kind.is_float() { self.float_variable(kind, constant) } else { self.integer_variable(kind, constant) };
        self.values.push(Value(self.engine.fresh(kind, range, 0), kind, points));
        self.values[self.values.len() - 1]
    }

    pub fn apply(&mut self, op: Op, kind: Kind, a: Value, b: Value) -> Value {
        self.steps.push((op, kind, [a, b].map(|value| self.engine.range(value.0))));
        self.applied.push((op, kind, a, b));
        self.engine.log.alarms.truncate(0);
        let mut result = Value(self.engine.apply(&SITE, op, kind, a.0, b.0), kind, a.2);
        for &point in &self.points {
            // Results for other hardware also hold for plain IEEE 754.
            let hardware = if point % 3 == 0 { Hardware::Ieee } else { self.engine.options.hardware };
            let (number, alarm) = execute(hardware, op, kind, [a.2[point], b.2[point]], self.random.chance(2));
            let raised = alarm.is_none_or(|alarm| self.engine.log.alarms.iter().any(|raised| raised.what == alarm));
            assert!(raised, "no {alarm:?} for {:?} after {:?}", (a.2[point], b.2[point]), self.steps);
            result.2[point] = number;
        }
        let bits = |value: &Value, point: usize| Some(value.2[point].value()).filter(|x| !x.is_nan()).map(f64::to_bits);
        for earlier in self.values.iter().filter(|earlier| earlier.0 == result.0) {
            let equal = self.points.iter().all(|&point| bits(earlier, point) == bits(&result, point));
            assert!(equal, "one handle for {earlier:?} and {result:?} after {:?}", self.steps);
        }
        self.values.push(result);
        self.check(result);
        result
    }

    fn check(&mut self, Value(val, _, numbers): Value) {
        let range = self.engine.range(val);
        for &point in &self.points {
            assert!(numbers[point].is_in(range), "{:?} is not in {range:?} after {:?}", numbers[point], self.steps);
        }
        let Some(centre) = self.engine.centre(val) else { return };
        let mut forms = [(centre.lo, centre.hi, centre.lo.abs() + centre.hi.abs()); POINTS];
        for (index, variable) in self.values.iter().enumerate() {
            let slope = self.engine.slope(val, variable.0);
            assert!(slope.is_tame(), "{slope:?} after {:?}", self.steps);
            if (slope.lo, slope.hi) != (0.0, 0.0) && self.values[..index].iter().all(|other| other.0 != variable.0) {
                let origin = self.engine.centre(variable.0).unwrap().lo;
                for ((lo, hi, size), x) in forms.iter_mut().zip(variable.2.map(Number::value)) {
                    let p = slope.lo * (x - origin);
                    let q = slope.hi * (x - origin);
                    let inexact = if variable.1.is_float() { p.abs() + q.abs() } else { slope.magnitude() * x.abs() };
                    (*lo, *hi, *size) = (*lo + p.min(q), *hi + p.max(q), *size + inexact);
                }
            }
        }
        for (x, (lo, hi, size)) in self.points.iter().map(|&point| (numbers[point].value(), forms[point])) {
            let slack = 4.0 * f64::EPSILON * size;
            assert!(lo - slack <= x && x <= hi + slack, "{x:?} is not in [{lo:?}, {hi:?}] after {:?}", self.steps);
        }
    }

    /// Keeps the points at which `condition` is true, if there are any.
    pub fn assume(&mut self, condition: Value) -> bool {
        let passes = |point: &usize| condition.2[*point].value() == 1.0;
        let possible = self.points.iter().any(passes);
        if possible {
            self.points.retain(passes);
            assert!(self.engine.try_assume(condition.0), "a test fails for all after {:?}", self.steps);
            self.values.clone().into_iter().rev().for_each(|value| self.check(value));
        }
        possible
    }

    pub fn compare(&mut self, order: Order, a: Value, b: Value) -> Value {
        self.apply(Op::Compare(order, a.1), Kind::Bool, a, b)
    }

    /// Keeps the points at which `a` compares with the constant `x` as `order` says.
    pub fn keep(&mut self, a: Value, order: Order, x: f64) {
        let number = if a.1.is_float() { Number::Float(x) } else { Number::Integer(x as i128) };
        let condition = self.compare(order, a, Value(Val::constant(x), a.1, [number; POINTS]));
        assert!(self.assume(condition));
    }

    fn test(&mut self, a: Value, b: Value) {
        let order = self.random.pick(&ORDERS);
        let mut condition = match self.random.chance(8) && a.1.is_float() {
            true => self.apply(Op::SignBit, Kind::Bool, a, UNUSED),
            false => self.compare(order, a, b),
        };
        while self.random.chance(2) {
            let (bitwise, other) = match self.random.chance(2) {
                true => (Bitwise::Xor, Value(Val::TRUE, Kind::Bool, [Number::Integer(1); POINTS])),
                false => {
                    let order = self.random.pick(&ORDERS);
                    let other = self.operand(a.1);
                    (self.random.pick(&[Bitwise::And, Bitwise::Or, Bitwise::Xor]), self.compare(order, other, b))
                }
            };
            condition = self.apply(Op::Bitwise(bitwise), Kind::Bool, condition, other);
        }
        if self.random.chance(6) {
            self.apply(Op::Cast(Kind::Bool), Kind::U8, condition, UNUSED);
        }
        if self.assume(condition) && self.random.chance(3) {
            self.apply(Op::Basic(Basic::Sub), a.1, a, b);
        }
    }

    fn step(&mut self, kinds: &[Kind]) {
        let kind = self.random.pick(kinds);
        let (a, mut b) = (self.operand(kind), self.operand(kind));
        let ways = [Whole::Floor, Whole::Ceil, Whole::Trunc, Whole::Round, Whole::RoundTiesEven];
        let [and, or, xor] = [Bitwise::And, Bitwise::Or, Bitwise::Xor].map(Op::Bitwise);
        let op = match self.random.below(13) {
            12 if !self.applied.is_empty() => {
                let (op, kind, a, b) = self.random.pick(&self.applied);
                self.apply(op, kind, a, b);
                return;
            }
            0 | 1 => return self.test(a, b),
            2 => {
                // Against a value that some point has, so that the test cuts where it matters.
                let x = a.2[self.random.pick(&self.points)];
                let range = if let Number::Integer(n) = x { Range::integers(n, n) } else { Range::point(x.value()) };
                self.values.push(Value(self.engine.fresh(kind, range, 0), kind, [x; POINTS]));
                return self.test(a, self.values[self.values.len() - 1]);
            }
            3 => {
                let target = self.random.pick(kinds);
                self.apply(Op::Cast(kind), target, a, UNUSED);
                return;
            }
            4 | 5 => self.random.pick(&[Op::Rem, Op::Neg, Op::Abs, Op::Max, Op::Min, Op::AtLeast, Op::AtMost]),
            6 if kind.is_float() => [Op::Sqrt, Op::Copysign, Op::Whole(self.random.pick(&ways))][self.random.below(3)],
            6 | 7 if !kind.is_float() => self.random.pick(&[and, and, or, xor, Op::ShiftRight, Op::Rem]),
            _ => self.random.pick(&ARITHMETIC),
        };
        // What the twins make sure of before they apply an operation.
        let constant = |n| Value(Val::constant(n as f64), kind, [Number::Integer(n); POINTS]);
        let conditions = match op {
            Op::Rem | Op::Basic(Basic::Div) if !kind.is_float() => &[(Order::UNEQUAL, constant(0))][..],
            Op::ShiftRight => &[(Order::AT_LEAST, constant(0)), (Order::LESS, constant(8))],
            Op::AtLeast | Op::AtMost => &[(Order::EQUAL, b)],
            _ => &[],
        };
        for &(order, other) in conditions {
            let condition = self.compare(order, b, other);
            if !self.assume(condition) {
                return;
            }
        }
        if matches!(op, Op::Neg | Op::Abs | Op::Sqrt | Op::Whole(_)) {
            b = UNUSED;
        }
        self.apply(op, kind, a, b);
    }
}

fn run(hardware: Hardware, kinds: &[Kind], scales: &[f64]) {
    let random = &mut Random(9);
    for _ in 0..std::env::var("FPS_ROUNDS").map_or(4000, |rounds| rounds.parse().unwrap()) {
        let scale = random.pick(scales);
        let kinds = [random.pick(kinds), random.pick(kinds)];
        let mut run = Run::new(hardware, scale, random);
        (0..7).for_each(|_| run.step(&kinds));
    }
}

#[test]
fn ordinary_floats() {
    run(Hardware::Ieee, &[Kind::F32, Kind::F32, Kind::F64], &[1.0]);
}

#[test]
fn floats_of_every_class() {
    run(Hardware::Ieee, &[Kind::F32, Kind::F64], &[0.0, 0.0, 1e-44, 1e-22, 1e19, 5e37]);
    run(Hardware::Ieee, &[Kind::F64], &[1e-310, 1e-160, 1e-80, 1e-40, 1e40, 1e75, 1e150]);
}

#[test]
fn integers() {
    run(Hardware::Ieee, &[Kind::I8, Kind::U8, Kind::I32, Kind::I64, Kind::U64], &[1.0]);
}

#[test]
fn floats_and_integers() {
    run(Hardware::Ieee, &[Kind::F32, Kind::F64, Kind::I8, Kind::U8, Kind::I64], &[0.0, 1.0, 64.0, 1e7]);
}

#[test]
fn flush_to_zero() {
    run(
        Hardware::FlushToZero,
        &[Kind::F32, Kind::F32, Kind::F32, Kind::F64, Kind::I8],
        &[0.0, 1.0, 1e-38, 1e-38, 1e-19],
    );
}

#[test]
fn x87() {
    run(Hardware::X87, &[Kind::F64, Kind::F64, Kind::F32], &[0.0, 1.0]);
}
