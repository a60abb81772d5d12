//! Every integer operation, on types of each width and sign.

use crate::random::Random;
use crate::ONE_PASS;
use fps_runtime::{fps_analyze, AlarmKind};
use std::panic::catch_unwind;

/// An end of some type, a power of two, or a small number; or next to one.
fn awkward(random: &mut Random) -> i128 {
    let base = match random.below(4) {
        0 => (1i128 << random.pick(&[7, 8, 15, 16, 31, 32, 53, 63, 64, 126])).wrapping_mul(random.pick(&[1, -1, 2])),
        1 => i128::from(random.next() as i64) >> random.below(64),
        _ => random.below(40) as i128 - 10,
    };
    base.wrapping_add(random.below(3) as i128 - 1)
}

macro_rules! operations {
    ($($name:ident |$a:ident, $b:ident, $which:ident| [$($body:expr),*])*) => {$(
        mod $name {
            operations!(@types [u8 i8 i32 u64 i64 u128 i128] |$a, $b, $which| [$($body),*]);
        }
    )*};
    (@types [$($int:ident)*] |$a:ident, $b:ident, $which:ident| $bodies:tt) => {$(
        operations!(@one $int |$a, $b, $which| $bodies);
    )*};
    (@one $int:ident |$a:ident, $b:ident, $which:ident| [$($body:expr),*]) => {
        #[test]
        #[allow(clippy::unnecessary_cast, unused_comparisons, clippy::absurd_extreme_comparisons, unused_assignments)]
        fn $int() {
            use super::*;
            type Int = $int;

            #[fps_analyze]
            fn chosen($a: Int, $b: Int, mut $which: i8) -> Int {
                $(if $which == 0 { return $body; } $which -= 1;)*
                0
            }

            // As in the tests of floats, the second result shows a wrong slope.
            #[fps_analyze]
            fn f(a: Int, b: Int, which: i8) -> (Int, Int) {
                let result = chosen(a, b, which);
                (result, result.wrapping_sub(a))
            }

            let random = &mut Random(3);
            for (which, text) in [$(stringify!($body)),*].into_iter().enumerate().flat_map(|each| [each; 150]) {
                let [a, b] = [0; 2].map(|_| {
                    let x = awkward(random) as Int;
                    let y = [x, x.saturating_add(random.below(20) as Int), awkward(random) as Int][random.below(3)];
                    x.min(y)..=x.max(y)
                });
                let analysis = f_abstract_with(&ONE_PASS, a.clone(), b.clone(), which as i8);
                let may_panic = analysis.alarms().any(|alarm| alarm.kind() == AlarmKind::Panic);
                for _ in 0..8 {
                    let [x, y] = [&a, &b].map(|range| {
                        let (lo, hi) = (*range.start(), *range.end());
                        [lo, hi, lo.midpoint(hi), lo.saturating_add(1), awkward(random) as Int][random.below(5)].clamp(lo, hi)
                    });
                    let result = catch_unwind(|| f(x, y, which as i8));
                    let covered = result.as_ref().map_or(may_panic, |result| analysis.range().0.contains(result.0) && analysis.range().1.contains(result.1));
                    assert!(covered, "`{text}` of {x}, {y} gives {:?}; of {a:?}, {b:?} it gives {analysis}", result.ok());
                }
                if let (Ok(result), true) = (catch_unwind(|| f(*a.start(), *b.start(), which as i8)), Int::BITS < 128 && !text.contains("pow")) {
                    let range = f_abstract_with(&ONE_PASS, *a.start(), *b.start(), which as i8).range().0;
                    assert_eq!((range.lo(), range.hi()), (result.0, result.0), "`{text}` of {a:?}, {b:?}");
                }
            }
        }
    };
}

operations! {
    operators |a, b, which| [a + b, a - b, a * b, a * a, a / b, a % b, a % 8, a / 3, a & b, a & 15, a | b, a ^ b, !a, a << b, a >> b, a >> 3]
    methods |a, b, which| [
        a.min(b), a.max(b), a.clamp(3, b), a.rem_euclid(b), a.div_euclid(b), a.midpoint(b), a.abs_diff(b) as Int, a.pow(b as u32 % 9), a.isqrt(),
        a.ilog2() as Int, a.count_ones() as Int, a.leading_zeros() as Int, a.trailing_zeros() as Int, a.swap_bytes(), a.rotate_left(b as u32),
        Int::from_le_bytes(a.to_be_bytes())
    ]
    fitting |a, b, which| [
        a.wrapping_add(b), a.wrapping_mul(b), a.wrapping_neg(), a.wrapping_div(b), a.wrapping_shl(b as u32), a.saturating_sub(b), a.saturating_mul(b),
        a.saturating_pow(b as u32), a.checked_add(b).unwrap_or(7), a.checked_div(b).unwrap_or(7), a.checked_rem(b).unwrap_or(7),
        a.checked_shr(b as u32).unwrap_or(7), a.overflowing_sub(b).1 as Int
    ]
    casts_and_tests |a, b, which| [
        a as i8 as Int, a as u32 as Int, a as f32 as Int, a as f64 as Int, i16::try_from(a).map_or(7, |small| small as Int),
        if a < b { b.wrapping_sub(a) } else { a }, if a != b { a } else { 0 }, if a / 4 >= b { a } else { b }, if a + 3 == b { a } else { 1 },
        if a as f32 > 9.5 { a } else { b }
    ]
}
