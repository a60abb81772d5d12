//! Every library function under `Hardware::FlushToZero`, against this processor with flushing switched on.

use crate::random::Random;
use crate::{holds, ONE_PASS};
use fps_runtime::{fps_analyze, AlarmKind, Analysis, Float, Hardware, Interval, Options};
use std::arch::asm;
use std::collections::BTreeMap;
use std::hint::black_box;

const FLUSHING: Options = ONE_PASS.hardware(Hardware::FlushToZero);

/// The bits of MXCSR that flush results, and that take subnormal operands for zero.
const RESULTS: u32 = 1 << 15;
const OPERANDS: u32 = 1 << 6;

/// Calls `function` with these bits of MXCSR set.
#[inline(never)]
fn flushed<F: Copy>(bits: u32, function: fn(F, F, F) -> F, arguments: [F; 3]) -> F {
    let mut usual = 0u32;
    // SAFETY: both blocks touch only the two locals and MXCSR, which is restored below. No float
    // operation can move across them: the call is opaque, and is pinned by `black_box`.
    unsafe {
        asm!("stmxcsr [{}]", in(reg) &mut usual);
        asm!("ldmxcsr [{}]", in(reg) &(usual | bits));
    }
    let [x, y, z] = black_box(arguments);
    let result = black_box(black_box(function)(x, y, z));
    // SAFETY: as above.
    unsafe { asm!("ldmxcsr [{}]", in(reg) &usual) };
    result
}

struct Function<F: Float> {
    text: &'static str,
    arity: usize,
    real: fn(F, F, F) -> F,
    twin: fn([Interval<F>; 3]) -> Analysis<Interval<F>>,
}

macro_rules! functions {
    ($type:ident, |$x:ident, $y:ident, $z:ident| $($arity:literal: $($body:expr),*;)*) => {
        vec![$($({
            #[fps_analyze]
            #[allow(unused_variables)]
            fn real($x: $type, $y: $type, $z: $type) -> $type { $body }
            Function { text: stringify!($body), arity: $arity, real, twin: |[x, y, z]| real_abstract_with(&FLUSHING, x, y, z) }
        }),*),*]
    };
}

macro_rules! methods {
    ($type:ident) => {
        functions! { $type, |x, y, z|
            1: x.sqrt(), x.cbrt(), x.abs(), x.floor(), x.ceil(), x.trunc(), x.round(), x.round_ties_even(), x.fract(),
                x.exp(), x.exp2(), x.exp_m1(), x.ln(), x.log2(), x.log10(), x.ln_1p(), x.sin(), x.cos(), x.tan(),
                x.sin_cos().0, x.sin_cos().1, x.asin(), x.acos(), x.atan(), x.sinh(), x.cosh(), x.tanh(), x.asinh(),
                x.acosh(), x.atanh(), x.recip(), x.signum(), x.to_degrees(), x.to_radians(), x.next_up(), x.next_down(),
                x.powi(2), x.powi(3), x.powi(-1), x.powi(-2), x.powi(-3), x.powi(40), x.powi(-41);
            2: x.atan2(y), x.hypot(y), x.powf(y), x.log(y), x % y, x.rem_euclid(y), x.div_euclid(y), x.max(y), x.min(y),
                x.copysign(y), x.midpoint(y);
            3: x.mul_add(y, z);
        }
    };
}

fn singles() -> Vec<Function<f32>> {
    let mut all = methods!(f32);
    all.extend(functions! { f32, |x, y, z|
        1: libm::sqrtf(x), libm::cbrtf(x), libm::fabsf(x), libm::floorf(x), libm::ceilf(x), libm::truncf(x),
            libm::roundf(x), libm::rintf(x), libm::roundevenf(x), libm::expf(x), libm::exp2f(x), libm::exp10f(x),
            libm::expm1f(x), libm::logf(x), libm::log2f(x), libm::log10f(x), libm::log1pf(x), libm::sinf(x),
            libm::cosf(x), libm::sincosf(x).0, libm::sincosf(x).1, libm::tanf(x), libm::asinf(x), libm::acosf(x),
            libm::atanf(x), libm::sinhf(x), libm::coshf(x), libm::tanhf(x), libm::asinhf(x), libm::acoshf(x),
            libm::atanhf(x);
        2: libm::atan2f(x, y), libm::hypotf(x, y), libm::powf(x, y), libm::fmodf(x, y), libm::fmaxf(x, y),
            libm::fminf(x, y), libm::fdimf(x, y), libm::copysignf(x, y);
        3: libm::fmaf(x, y, z);
    });
    all
}

fn doubles() -> Vec<Function<f64>> {
    let mut all = methods!(f64);
    all.extend(functions! { f64, |x, y, z|
        1: libm::sqrt(x), libm::cbrt(x), libm::fabs(x), libm::floor(x), libm::ceil(x), libm::trunc(x), libm::round(x),
            libm::rint(x), libm::roundeven(x), libm::exp(x), libm::exp2(x), libm::exp10(x), libm::expm1(x),
            libm::log(x), libm::log2(x), libm::log10(x), libm::log1p(x), libm::sin(x), libm::cos(x), libm::sincos(x).0,
            libm::sincos(x).1, libm::tan(x), libm::asin(x), libm::acos(x), libm::atan(x), libm::sinh(x), libm::cosh(x),
            libm::tanh(x), libm::asinh(x), libm::acosh(x), libm::atanh(x);
        2: libm::atan2(x, y), libm::hypot(x, y), libm::pow(x, y), libm::fmod(x, y), libm::fmax(x, y), libm::fmin(x, y),
            libm::fdim(x, y), libm::copysign(x, y);
        3: libm::fma(x, y, z);
    });
    all
}

/// A number near something that flushing touches: an operand, a square, a reciprocal or a result
/// around the smallest normal number, which is `2^least`; or else any number.
fn argument(random: &mut Random, least: f64, digits: f64) -> f64 {
    let near = least + (random.unit() - 0.5) * 2.0 * random.pick(&[2.0, digits, 2.0 * digits]);
    let magnitude = match random.below(12) {
        0..=3 => near.exp2(),
        4 => (near / random.pick(&[2.0, 3.0, 40.0, -1.0, -2.0, -3.0, -41.0])).exp2(),
        5 => near * random.pick(&[1.0, std::f64::consts::LN_2, std::f64::consts::LOG10_2]),
        6 => random.pick(&[
            0.0,
            0.5,
            1.0,
            2.0,
            3.0,
            10.0,
            f64::INFINITY,
            f64::NAN,
            least.exp2(),
            (least - digits).exp2(),
        ]),
        7 => 1.0 + (random.unit() - 0.5) * (-digits * random.unit()).exp2(),
        8 => 4.0 * random.unit(),
        9 => (near - digits / 2.0).exp2(),
        _ => ((2.0 * random.unit() - 1.0) * least).exp2(),
    };
    magnitude * random.pick(&[1.0, -1.0])
}

/// Holds each function against its twin on a point, and on a stretch that begins there.
fn sweep<F: Float + Into<f64>>(functions: &[Function<F>], round: fn(f64) -> F, least: f64, digits: f64) {
    let rounds = std::env::var("FPS_ROUNDS").map_or(1500, |rounds| rounds.parse().unwrap());
    let random = &mut Random(11);
    let mut faults: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    for &Function { text, arity, real, twin } in functions {
        for _ in 0..rounds * arity * arity {
            let point = [0, 1, 2].map(|index| round(if index < arity { argument(random, least, digits) } else { 1.0 }));
            let stretch = 1.0 + random.pick(&[0.0, 0.0, 1e-6, -1e-6, 0.5, -0.5]);
            let analysis = twin(point.map(|x| Interval::point(x).join(Interval::point(round(x.into() * stretch)))));
            let raises = |kinds: &[AlarmKind]| analysis.alarms().any(|alarm| kinds.contains(&alarm.kind()));
            let numbers = point.map(Into::<f64>::into);
            for bits in [0, RESULTS | OPERANDS] {
                let result = flushed(bits, real, point);
                let number: f64 = result.into();
                let is_announced = match number {
                    _ if number.is_nan() => numbers.iter().any(|x| x.is_nan()) || raises(&[AlarmKind::Nan]),
                    _ if number.is_finite() || text.contains("next_") || !numbers.iter().all(|x| x.is_finite()) => true,
                    _ => raises(&[AlarmKind::Overflow, AlarmKind::DivisionByZero]),
                };
                if !(holds(analysis.range(), result) && is_announced) {
                    let fault = format!("{:?} gives {result:?} with {bits:#x}: {}", &point[..arity], analysis.range());
                    faults.entry(text).or_default().push(fault);
                }
            }
        }
    }
    let report: Vec<_> = faults.iter().map(|(text, all)| (text, all.len(), &all[..all.len().min(6)])).collect();
    assert!(faults.is_empty(), "{report:#?}");
}

#[test]
fn flushing_is_really_on() {
    assert_eq!(flushed(RESULTS, |x, y, _| x * y, [1e-30f32, 1e-10, 0.0]), 0.0);
    assert_eq!(flushed(OPERANDS, |x, y, _| x * y, [1e-40f32, 1e10, 0.0]), 0.0);
    assert!(flushed(RESULTS | OPERANDS, |x, y, _| libm::atan2f(x, y), [1e-40, 1e-40, 0.0]).is_nan());
    assert!(flushed(0, |x, y, _| x * y, [1e-30f32, 1e-10, 0.0]) > 0.0);
}

#[test]
fn every_function_of_singles() {
    sweep(&singles(), |x| x as f32, -126.0, 23.0);
}

#[test]
fn every_function_of_doubles() {
    sweep(&doubles(), |x| x, -1022.0, 52.0);
}
