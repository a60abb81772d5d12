//! The signatures that a program may have, each with the inputs that suit it.
//!
//! None of the public functions is generic, so a batch compiles nothing of the judge.

use crate::random::Random;
use crate::Case;
use fps_runtime::{Analysis, Interval, Options, Scalar};
use std::fmt::Debug;
use std::ops::RangeInclusive as R;

type Twin<A, B, V> = fn(&Options, R<A>, R<B>) -> Analysis<Interval<V>>;
type Builds<A, B, V> = [fn(A, B) -> V; 2];
type Triple = (Interval<f32>, Interval<f64>, Interval<i32>);

const SMALL_BUDGETS: &[u64] = &[0, 3_000, 300_000, 1_000_000];
/// Enough for a loop to get as far as its induction.
const LARGE_BUDGETS: &[u64] = &[3_000, 1_000_000, 3_000_000, 3_000_000];

/// Values on both sides of the guards and of the limits of exact casts.
const WIDE_MARKS: &[u64] =
    &[0, 1, 2, 999, 1000, 1001, 1 << 24, (1 << 24) + 1, 1 << 53, (1 << 53) + 1, (1 << 63) - 1, 1 << 63, !1000, !1, !0];

trait Argument: Scalar + Debug {
    fn member(random: &mut Random, range: &R<Self>) -> Self;
}

impl Argument for f32 {
    fn member(random: &mut Random, range: &R<f32>) -> f32 {
        random.single_within(*range.start(), *range.end())
    }
}

impl Argument for f64 {
    fn member(random: &mut Random, range: &R<f64>) -> f64 {
        random.double_within(*range.start(), *range.end())
    }
}

impl Argument for u64 {
    fn member(random: &mut Random, range: &R<u64>) -> u64 {
        let value = if random.chance(4) { random.next() >> random.below(64) } else { random.pick(WIDE_MARKS) };
        let end = random.pick(&[*range.start(), *range.end()]);
        if range.contains(&value) && !random.chance(4) {
            value
        } else {
            end
        }
    }
}

macro_rules! narrow_arguments {
    ($($integer:ty)*) => {$(
        impl Argument for $integer {
            fn member(random: &mut Random, range: &R<Self>) -> Self {
                random.double_within((*range.start()).into(), (*range.end()).into()) as Self
            }
        }
    )*};
}

narrow_arguments!(u8 u32 i32);

fn holds<T: Scalar>(range: Interval<T>, value: T) -> bool {
    Interval::point(value).is_subset(range)
}

fn doubles(random: &mut Random, style: usize) -> R<f64> {
    let centre = (random.unit() - 0.5) * 8.0;
    match style % 4 {
        0 => centre - random.unit() * 4.0..=centre + random.unit() * 4.0,
        1 => centre..=centre + random.pick(&[0.0, 1e-6, 1e-3, 0.1]),
        2 => random.pick(&[-1.0..=1.0, 0.0..=1.0, 1.0..=2.0, -100.0..=100.0, -3.0..=-0.0]),
        _ => {
            let (lo, hi) = random.single_bounds();
            lo.into()..=hi.into()
        }
    }
}

fn singles(random: &mut Random, style: usize) -> R<f32> {
    let (lo, hi) = doubles(random, style).into_inner();
    lo as f32..=hi as f32
}

fn integers<T: Copy + Ord>(random: &mut Random, ends: &[T]) -> R<T> {
    let (a, b) = (random.pick(ends), random.pick(ends));
    a.min(b)..=if random.chance(3) { a.min(b) } else { a.max(b) }
}

fn two_arguments<A: Argument, B: Argument, V: Argument>(
    seed: u64,
    twin: Twin<A, B, V>,
    builds: Builds<A, B, V>,
    work: &[u64],
    rounds: usize,
    ranges: fn(&mut Random, usize) -> (R<A>, R<B>),
) {
    let case = Case {
        rounds,
        runs: 24,
        work,
        ranges: &ranges,
        member: &|random, (a, b)| (A::member(random, a), B::member(random, b)),
        twin: &|options, (a, b)| twin(options, a, b),
        real: &|build, (a, b)| builds[build](a, b),
        holds,
    };
    case.judge(seed);
}

/// For programs about meaning. Every other box is one point, where any other meaning shows.
pub fn small(seed: u64, twin: Twin<f32, u8, f32>, builds: Builds<f32, u8, f32>) {
    two_arguments(seed, twin, builds, &[0, 3_000, 10_000], 10, |random, round| {
        if round % 2 == 1 {
            return (singles(random, round / 2 % 3), integers(random, &[0, 1, 2, 3, 5, 9, 255]));
        }
        let x = random.pick(&[-2.0, -0.25, 0.0, 0.25, 0.75, 1.0, 2.25, 4.0]);
        let n = random.below(8) as u8;
        (x..=x, n..=n)
    });
}

/// For loops that run as often as the second argument says.
pub fn long(seed: u64, twin: Twin<f32, u32, f32>, builds: Builds<f32, u32, f32>) {
    two_arguments(seed, twin, builds, LARGE_BUDGETS, 3, |random, _| {
        let x = random.pick(&[1.0..=1.0, 0.5..=1.0, -1.0..=1.0, 0.0..=0.0]);
        (x, random.pick(&[0..=2500, 0..=4000, 1000..=3000]))
    });
}

/// For a 64-bit integer, and a count of iterations.
pub fn wide(seed: u64, twin: Twin<u64, u32, f64>, builds: Builds<u64, u32, f64>) {
    two_arguments(seed, twin, builds, &[0, 3_000, 100_000], 6, |random, round| {
        let w = if round % 2 == 0 { 0..=u64::MAX } else { integers(random, WIDE_MARKS) };
        (w, random.pick(&[0..=1000, 0..=1000, 1..=200, 0..=3]))
    });
}

macro_rules! neighbours {
    ($name:ident, $float:ident) => {
        /// For a few neighbouring floats, most of them so large that they lie a period or so apart.
        pub fn $name(seed: u64, twin: Twin<$float, $float, $float>, builds: Builds<$float, $float, $float>) {
            fn few(random: &mut Random) -> R<$float> {
                let near_integers = $float::MANTISSA_DIGITS as usize - 4 + random.below(10);
                let exponent =
                    if random.chance(4) { random.below($float::MAX_EXP as usize - 1) } else { near_integers };
                let lo = (random.pick(&[1.0, -1.0]) * (1.0 + random.unit()) * 2f64.powi(exponent as i32)) as $float;
                lo..=(0..random.pick(&[1, 1, 1, 2, 3, 8])).fold(lo, |x, _| x.next_up())
            }
            two_arguments(seed, twin, builds, &[0, 3_000], 40, |random, _| {
                (few(random), random.pick(&[0.0..=0.0, 1.0..=1.0, 0.5..=2.0, -3.0..=3.0]))
            });
        }
    };
}

neighbours!(huge_f32, f32);
neighbours!(huge_f64, f64);

pub fn arithmetic(
    seed: u64,
    twin: fn(&Options, R<f32>, R<f32>, R<f64>, R<i32>, R<u8>) -> Analysis<Triple>,
    builds: [fn(f32, f32, f64, i32, u8) -> (f32, f64, i32); 2],
) {
    let case = Case {
        rounds: 12,
        runs: 60,
        work: SMALL_BUDGETS,
        ranges: &|random, round| {
            let n = integers(random, &[i32::MIN, -100, -3, -1, 0, 1, 2, 5, 1000, i32::MAX]);
            let k = integers(random, &[0, 1, 2, 3, 7, 100, 255]);
            (singles(random, round), singles(random, round), doubles(random, round), n, k)
        },
        member: &|r, (a, b, c, n, k)| {
            (f32::member(r, a), f32::member(r, b), f64::member(r, c), i32::member(r, n), u8::member(r, k))
        },
        twin: &|options, (a, b, c, n, k)| twin(options, a, b, c, n, k),
        real: &|build, (a, b, c, n, k)| builds[build](a, b, c, n, k),
        holds: |range, (x, y, z)| holds(range.0, x) && holds(range.1, y) && holds(range.2, z),
    };
    case.judge(seed);
}
