//! The allowances of the library functions, against `std`, `libm` and a reference of 192 bits.

use crate::random::Random;
use crate::{holds, ONE_PASS};
use astro_float::{BigFloat, Consts, RoundingMode};
use fps_runtime::{fps_analyze, Interval};
use std::sync::Mutex;
use std::thread;

/// A twin, and the implementations of `libm` and `std`.
type Versions<Input, F> = (fn(Input) -> Interval<F>, [fn(F) -> F; 2]);

struct Function {
    name: &'static str,
    single: Versions<Interval<f32>, f32>,
    double: Versions<f64, f64>,
    reference: fn(&BigFloat, &mut Consts) -> BigFloat,
}

const BITS: usize = 192;
const NEAREST: RoundingMode = RoundingMode::ToEven;

macro_rules! functions {
    ($($single:ident $double:ident $std:expr, |$x:ident, $constants:ident| $reference:expr;)*) => {
        [$({
            #[fps_analyze]
            fn single(x: f32) -> f32 { libm::$single(x) }
            #[fps_analyze]
            fn double(x: f64) -> f64 { libm::$double(x) }
            Function {
                name: stringify!($double),
                single: (|x| single_abstract_with(&ONE_PASS, x).range(), [single, $std]),
                double: (|x| double_abstract_with(&ONE_PASS, x).range(), [double, $std]),
                reference: |$x, $constants| $reference,
            }
        }),*]
    };
}

fn functions() -> [Function; 22] {
    fn number(x: f64) -> BigFloat {
        BigFloat::from_f64(x, BITS)
    }
    functions! {
        expf exp |x| x.exp(), |x, c| x.exp(BITS, NEAREST, c);
        exp2f exp2 |x| x.exp2(), |x, c| x.mul(&c.ln_2(BITS, NEAREST), BITS, NEAREST).exp(BITS, NEAREST, c);
        exp10f exp10 |x| num_traits::Float::powf(10.0, x), |x, c| x.mul(&c.ln_10(BITS, NEAREST), BITS, NEAREST).exp(BITS, NEAREST, c);
        expm1f expm1 |x| x.exp_m1(), |x, c| x.exp(BITS, NEAREST, c).sub(&number(1.0), BITS, NEAREST);
        logf log |x| x.ln(), |x, c| x.ln(BITS, NEAREST, c);
        log2f log2 |x| x.log2(), |x, c| x.log2(BITS, NEAREST, c);
        log10f log10 |x| x.log10(), |x, c| x.log10(BITS, NEAREST, c);
        log1pf log1p |x| x.ln_1p(), |x, c| x.add(&number(1.0), BITS, NEAREST).ln(BITS, NEAREST, c);
        cbrtf cbrt |x| x.cbrt(), |x, _c| x.cbrt(BITS, NEAREST);
        sqrtf sqrt |x| x.sqrt(), |x, _c| x.sqrt(BITS, NEAREST);
        sinf sin |x| x.sin(), |x, c| x.sin(BITS, NEAREST, c);
        cosf cos |x| x.cos(), |x, c| x.cos(BITS, NEAREST, c);
        tanf tan |x| x.tan(), |x, c| x.tan(BITS, NEAREST, c);
        asinf asin |x| x.asin(), |x, c| x.asin(BITS, NEAREST, c);
        acosf acos |x| x.acos(), |x, c| x.acos(BITS, NEAREST, c);
        atanf atan |x| x.atan(), |x, c| x.atan(BITS, NEAREST, c);
        sinhf sinh |x| x.sinh(), |x, c| x.sinh(BITS, NEAREST, c);
        coshf cosh |x| x.cosh(), |x, c| x.cosh(BITS, NEAREST, c);
        tanhf tanh |x| x.tanh(), |x, c| x.tanh(BITS, NEAREST, c);
        asinhf asinh |x| x.asinh(), |x, c| x.asinh(BITS, NEAREST, c);
        acoshf acosh |x| x.acosh(), |x, c| x.acosh(BITS, NEAREST, c);
        atanhf atanh |x| x.atanh(), |x, c| x.atanh(BITS, NEAREST, c);
    }
}

/// Holds each run of `length` consecutive floats against the twin of that run, for every `stride`th run.
/// That would hide a bad result inside a run, so any that is off by more than an ulp, which is less
/// than each allowance, is held against the twin of its own input too.
fn sweep(function: &Function, length: u32, stride: usize) {
    let Function { name, single: (twin, implementations), double: (_, [_, precise]), .. } = *function;
    for first in (0..=u32::MAX / length).step_by(stride).map(|run| run * length) {
        let ends = [first, first + (length - 1)].map(|bits| Interval::point(f32::from_bits(bits)));
        let whole = twin(ends[0].join(ends[1]));
        let (lo, hi, nan) = (whole.lo(), whole.hi(), whole.may_be_nan());
        for x in (first..=first + (length - 1)).map(f32::from_bits) {
            let truth = precise(x.into());
            for y in implementations.map(|implementation| implementation(x)) {
                assert!(
                    lo < y && y < hi || nan && y.is_nan() || holds(whole, y),
                    "{name}({x:?}) is {y:?}, not in {whole}"
                );
                let is_close = y.to_bits() == (truth as f32).to_bits()
                    || y.is_nan() && truth.is_nan()
                    || y.is_normal() && f64::from(y.next_down()) < truth && truth < f64::from(y.next_up());
                assert!(is_close || holds(twin(Interval::point(x)), y), "{name}({x:?}) is {y:?}, beyond its allowance");
            }
        }
    }
}

#[test]
fn single_floats_one_by_one() {
    functions().iter().for_each(|function| sweep(function, 1, 65_537));
}

#[test]
#[ignore = "takes about an hour with `--release`; FPS_FUNCTION picks functions by name"]
fn every_single_float() {
    let only = std::env::var("FPS_FUNCTION").unwrap_or_default();
    let waiting = Mutex::new(functions().into_iter().filter(|function| function.name.contains(&only)));
    let next = || waiting.lock().unwrap().next();
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| {
                while let Some(function) = next() {
                    sweep(&function, 1024, 1);
                    println!("{} holds", function.name);
                }
            });
        }
    });
}

#[test]
fn doubles_and_their_true_values() {
    let (random, constants) = (&mut Random(8), &mut Consts::new().unwrap());
    for Function { name, double: (twin, implementations), reference, .. } in functions() {
        for round in 0..20_000 {
            let x = if round % 2 == 0 {
                random.double()
            } else {
                random.pick(&[0.0, 1.0, -1.0]) + (random.unit() - 0.5) * random.pick(&[1e-9, 1e-3, 2.0, 50.0, 1400.0])
            };
            let range = twin(x);
            assert!(
                implementations.iter().all(|implementation| holds(range, implementation(x))),
                "{name}({x:?}) is not in {range}"
            );
            if round < 300
                && (1e-20..1e3).contains(&x.abs())
                && range.lo().is_normal()
                && range.hi().is_normal()
                && name != "sqrt"
            {
                let truth = reference(&BigFloat::from_f64(x, BITS), constants);
                assert!(
                    BigFloat::from_f64(range.lo(), BITS) <= truth && truth <= BigFloat::from_f64(range.hi(), BITS),
                    "{name}({x:?}) is {truth}, not in {range}"
                );
            }
        }
    }
}
