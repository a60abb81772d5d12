//! Every float operation, alone and related to its own operand, on ranges drawn by class.

use crate::random::Random;
use crate::{holds, ONE_PASS};
use fps_runtime::{fps_analyze, AlarmKind, Interval};

/// `exact` operations give one value for single inputs; `silent` ones may reach infinity without an alarm.
macro_rules! operations {
    ($($name:ident $quality:ident |$a:ident, $b:ident, $c:ident| $body:expr;)*) => {$(
        mod $name {
            operations!(@one single, f32, single_bounds, single_within, $quality, |$a, $b, $c| $body);
            operations!(@one double, f64, double_bounds, double_within, $quality, |$a, $b, $c| $body);
        }
    )*};
    (@one $test:ident, $float:ident, $bounds:ident, $within:ident, $quality:ident, |$a:ident, $b:ident, $c:ident| $body:expr) => {
        #[test]
        #[allow(unused_variables, clippy::eq_op, clippy::unnecessary_cast)]
        fn $test() {
            use super::*;
            type Float = $float;

            // The second result is wrong if the slopes are, even where the first is covered by its plain range.
            #[fps_analyze]
            fn f($a: Float, $b: Float, $c: Float) -> (Float, Float) {
                let result: Float = $body;
                #[fps_analyze(accept = Nan, accept = Overflow)]
                let related = (result - $a * 0.75) + $b;
                (result, related)
            }

            let (random, quality) = (&mut Random(7), stringify!($quality));
            for round in 0..1500 {
                let mut ranges = [0; 3].map(|_| random.$bounds());
                if round % 3 == 0 {
                    ranges = ranges.map(|_| (random.unit() as Float * 6.0 - 3.0, random.pick(&[0.0, 0.01, 0.5, 3.0]))).map(|(lo, width)| (lo, lo + width));
                }
                let nan = [0; 3].map(|_| random.chance(12));
                let [a, b, c] = [0, 1, 2].map(|i| Interval::new(ranges[i].0, ranges[i].1).join(if nan[i] { Interval::point(Float::NAN) } else { Interval::EMPTY }));
                let analysis = f_abstract_with(&ONE_PASS, a, b, c);
                let raised = |kind| analysis.alarms().any(|alarm| alarm.kind() == kind);
                for sample in 0..12 {
                    let [x, y, z] = [0, 1, 2].map(|i| if nan[i] && random.chance(4) { Float::NAN } else { random.$within(ranges[i].0, ranges[i].1) });
                    let (result, related) = f(x, y, z);
                    let context = || format!("{:?} gives {result:?}, {related:?}; {:?} gives {analysis}", (x, y, z), (a, b, c));
                    assert!(holds(analysis.range().0, result) && holds(analysis.range().1, related), "{}", context());
                    if [x, y, z].iter().all(|x| x.is_finite()) && !result.is_finite() {
                        let pole = raised(AlarmKind::DivisionByZero);
                        assert!(if result.is_nan() { raised(AlarmKind::Nan) } else { pole || raised(AlarmKind::Overflow) } || quality == "silent", "{}", context());
                    }
                    if quality == "exact" && sample == 0 && !result.is_nan() && result != 0.0 && ![x, y, z].iter().any(|x| x.is_nan()) {
                        assert_eq!(f_abstract_with(&ONE_PASS, x, y, z).range().0, Interval::point(result), "{}", context());
                    }
                }
            }
        }
    };
}

operations! {
    add exact |a, b, c| a + b;
    sub exact |a, b, c| a - b;
    mul exact |a, b, c| a * b;
    div exact |a, b, c| a / b;
    rem exact |a, b, c| a % b;
    itself exact |a, b, c| if c < 0.0 { a - a } else if c < 1.0 { a / a } else if c < 9.0 { a + a } else { a * a };
    shared_variables exact |a, b, c| (a + b) * (a - c) / (b * c + a);
    neg exact |a, b, c| -a;
    abs exact |a, b, c| a.abs();
    sqrt exact |a, b, c| a.sqrt();
    recip exact |a, b, c| a.recip();
    min exact |a, b, c| a.min(b).min(1.5);
    max exact |a, b, c| a.max(b).max(-0.5);
    clamp exact |a, b, c| if b <= c { a.clamp(b, c) } else { a.clamp(-1.0, 0.0) };
    signum exact |a, b, c| a.signum();
    copysign exact |a, b, c| a.copysign(b);
    mul_add exact |a, b, c| a.mul_add(b, c);
    fused_square exact |a, b, c| a.mul_add(a, c);
    midpoint exact |a, b, c| a.midpoint(b);
    floor exact |a, b, c| a.floor();
    ceil exact |a, b, c| a.ceil();
    trunc exact |a, b, c| a.trunc();
    round exact |a, b, c| a.round();
    round_ties_even exact |a, b, c| a.round_ties_even();
    fract exact |a, b, c| a.fract();
    rem_euclid exact |a, b, c| a.rem_euclid(b);
    div_euclid exact |a, b, c| a.div_euclid(b);
    angles exact |a, b, c| if c < 0.0 { a.to_degrees() } else { a.to_radians() };
    neighbours silent |a, b, c| if c < 0.0 { a.next_up() } else { a.next_down() };
    through_f32 exact |a, b, c| (a as f32) as Float;
    through_u8 exact |a, b, c| (a as u8) as Float;
    through_i32 exact |a, b, c| (a as i32) as Float;
    through_u64 exact |a, b, c| (a as u64) as Float;
    through_i128 close |a, b, c| (a as i128) as Float;
    bits close |a, b, c| Float::from_bits(a.to_bits() >> 1);
    bytes close |a, b, c| Float::from_be_bytes(a.to_be_bytes());
    below exact |a, b, c| if a < b { a } else { -b };
    at_most exact |a, b, c| if a + c <= b { a } else { c };
    equal exact |a, b, c| if a == b { 1.0 / a } else if a != c { b } else { 1.0 / c };
    narrowed_back exact |a, b, c| if a * b > c { a } else if a / b >= c { b } else if a.sqrt() < c { a } else if (a - b).abs() < c { b } else { -a };
    narrowed_through_casts exact |a, b, c| if a.floor() > b { a } else if (a as i8) < 3 { -a } else if a.max(b) < c { b } else { a * a };
    classes exact |a, b, c| if a.is_nan() { b } else if a.is_infinite() { 1.0 / a } else if a.is_normal() { a } else if a.is_subnormal() { -a } else { c };
    signs close |a, b, c| if a.is_sign_negative() { 1.0 / a } else if b.is_finite() && b.is_sign_positive() { b } else { c };
    total_order close |a, b, c| (a.total_cmp(&b) as i8) as Float;
    exp close |a, b, c| a.exp();
    exp2 close |a, b, c| a.exp2();
    exp_m1 close |a, b, c| a.exp_m1();
    ln close |a, b, c| a.ln();
    log close |a, b, c| a.log(b);
    log2 close |a, b, c| a.log2();
    log10 close |a, b, c| a.log10();
    ln_1p close |a, b, c| a.ln_1p();
    cbrt close |a, b, c| a.cbrt();
    sin close |a, b, c| a.sin();
    cos close |a, b, c| a.sin_cos().1;
    tan close |a, b, c| a.tan();
    asin close |a, b, c| a.asin();
    acos close |a, b, c| a.acos();
    atan close |a, b, c| a.atan();
    sinh close |a, b, c| a.sinh();
    cosh close |a, b, c| a.cosh();
    tanh close |a, b, c| a.tanh();
    asinh close |a, b, c| a.asinh();
    acosh close |a, b, c| a.acosh();
    atanh close |a, b, c| a.atanh();
    atan2 close |a, b, c| a.atan2(b);
    hypot close |a, b, c| a.hypot(b);
    powf close |a, b, c| a.powf(b);
    powi close |a, b, c| a.powi(b as i32);
    cube close |a, b, c| a.powi(3);
    powi_of_num_traits close |a, b, c| generic_power(a, (b as i8).into());
}

#[fps_analyze]
fn generic_power<T: num_traits::Float>(x: T, n: i32) -> T {
    x.powi(n)
}
