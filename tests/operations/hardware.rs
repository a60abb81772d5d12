//! Other hardware, against emulations that share no code with the analysis.

use crate::random::Random;
use crate::{holds, ONE_PASS};
use fps_runtime::{fps_analyze, Hardware};
use rustc_apfloat::ieee::{Double, X87DoubleExtended};
use rustc_apfloat::{Float, FloatConvert};

#[fps_analyze]
fn formulas<T: num_traits::Float>(a: T, b: T, c: T) -> [T; 6] {
    let guarded = if a > b { a - b } else { c };
    [a + b, a * b, a / b, (a + b) - a, (a * c - b) / c, guarded]
}

/// The same, with each operation done by `apply`, and the comparison on what `read` gives.
fn emulated<T: Copy + PartialOrd>(apply: fn(char, T, T) -> T, read: fn(T) -> T, [a, b, c]: [T; 3]) -> [T; 6] {
    let guarded = if read(a) > read(b) { apply('-', a, b) } else { c };
    [
        apply('+', a, b),
        apply('*', a, b),
        apply('/', a, b),
        apply('-', apply('+', a, b), a),
        apply('/', apply('-', apply('*', a, c), b), c),
        guarded,
    ]
}

fn operate<
    T: std::ops::Add<Output = R> + std::ops::Sub<Output = R> + std::ops::Mul<Output = R> + std::ops::Div<Output = R>,
    R,
>(
    op: char,
    a: T,
    b: T,
) -> R {
    match op {
        '+' => a + b,
        '-' => a - b,
        '*' => a * b,
        _ => a / b,
    }
}

fn flush(x: f32) -> f32 {
    if x.is_subnormal() {
        0.0f32.copysign(x)
    } else {
        x
    }
}

/// Arm flushes a result that is tiny before rounding.
fn flushing(op: char, a: f32, b: f32) -> f32 {
    let wide = operate(op, f64::from(flush(a)), f64::from(flush(b)));
    if wide.abs() < f32::MIN_POSITIVE.into() {
        0.0f32.copysign(wide as f32)
    } else {
        wide as f32
    }
}

fn rounding_twice(op: char, a: f64, b: f64) -> f64 {
    let extend = |x: f64| -> X87DoubleExtended { Double::from_bits(x.to_bits().into()).convert(&mut false).value };
    let stored: Double = operate(op, extend(a), extend(b)).value.convert(&mut false).value;
    f64::from_bits(stored.to_bits() as u64)
}

#[test]
fn flush_to_zero_covers_its_emulation() {
    let (random, mut differences) = (&mut Random(5), 0);
    for round in 0..20_000 {
        let [a, b, c] = [0; 3].map(|_| {
            if round % 2 == 0 {
                random.single_bounds()
            } else {
                random.bounds(|r| (r.unit() as f32 - 0.5) * 9e-38, |x, _| x)
            }
        });
        let ranges =
            formulas_abstract_with(&ONE_PASS.hardware(Hardware::FlushToZero), a.0..=a.1, b.0..=b.1, c.0..=c.1).range();
        for _ in 0..6 {
            let point = [a, b, c].map(|(lo, hi)| random.single_within(lo, hi));
            let (flushed, plain) = (emulated(flushing, flush, point), formulas(point[0], point[1], point[2]));
            assert!(
                (0..6).all(|i| holds(ranges[i], flushed[i]) && holds(ranges[i], plain[i])),
                "{point:?} gives {flushed:?}, not in {ranges:?}"
            );
            differences += usize::from(flushed.map(f32::to_bits) != plain.map(f32::to_bits));
        }
    }
    assert!(differences > 10_000);
}

#[test]
fn x87_covers_its_emulation() {
    let (random, mut differences) = (&mut Random(6), 0);
    for round in 0..20_000 {
        let mut ranges = [0; 3].map(|_| random.double_bounds());
        if round % 2 == 0 {
            // Just past a tie: the first rounding makes it one.
            let (a, b) =
                (1.0 + random.below(9) as f64 * f64::EPSILON, f64::EPSILON * (0.5 + (random.unit() - 0.5) / 4096.0));
            (ranges[0], ranges[1]) = ((a, a + random.pick(&[0.0, 0.5])), (b, b));
        }
        let [a, b, c] = ranges.map(|(lo, hi)| lo..=hi);
        let proven = formulas_abstract_with(&ONE_PASS.hardware(Hardware::X87), a, b, c).range();
        for _ in 0..4 {
            let point = ranges.map(|(lo, hi)| random.double_within(lo, hi));
            let twice = emulated(rounding_twice, |x| x, point);
            assert!((0..6).all(|i| holds(proven[i], twice[i])), "{point:?} gives {twice:?}, not in {proven:?}");
            differences += usize::from(twice[0].is_finite() && twice[0] != point[0] + point[1]);
        }
    }
    assert!(differences > 1000);
}
