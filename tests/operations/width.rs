//! `usize` and `isize` at the width of a target, against the real types of that width.

use crate::random::Random;
use crate::ONE_PASS;
use fps_runtime::{any, fps_analyze, maybe, AlarmKind, Options};
use std::panic::catch_unwind;

/// Whether a report says that it takes the width of the host.
fn mentions_width(report: &impl ToString) -> bool {
    report.to_string().contains("pointer_width")
}

/// An end of a narrow type, or a small number; or next to one.
fn awkward(random: &mut Random) -> i64 {
    let base = match random.below(4) {
        0 => (1i64 << random.pick(&[7, 8, 14, 15, 16, 30, 31, 32])) * random.pick(&[1, -1]),
        1 => random.next() as i64 >> (32 + random.below(32)),
        _ => random.below(45) as i64 - 5,
    };
    base + random.below(3) as i64 - 1
}

/// Defines `f`, which gives the body with the number `which` for operands of one type.
macro_rules! chosen {
    ($(#[$attribute:meta])* $module:ident $int:ident |$a:ident, $b:ident, $which:ident| [$($body:expr),*]) => {
        #[allow(clippy::unnecessary_cast, unused_assignments, clippy::legacy_numeric_constants)]
        #[allow(clippy::unnecessary_fallible_conversions, clippy::useless_conversion)]
        mod $module {
            type Int = $int;

            $(#[$attribute])*
            pub fn f($a: Int, $b: Int, mut $which: u8) -> i64 {
                $(if $which == 0 { return $body as i64; } $which -= 1;)*
                0
            }
        }
    };
}

macro_rules! operations {
    ($($name:ident $host:ident $half:ident $word:ident |$a:ident, $b:ident, $which:ident| [$($own:expr),*])*) => {$(
        operations!(@all $name $host $half $word |$a, $b, $which| [
            $a + $b, $a - $b, $a * $b, $a / $b, $a % $b, $a & $b, $a | $b, $a ^ $b, !$a, $a << $b, $a >> $b,
            $a.wrapping_add($b), $a.wrapping_sub($b), $a.wrapping_mul($b), $a.wrapping_neg(), $a.wrapping_div($b),
            $a.wrapping_shl($b as u32), $a.wrapping_shr($b as u32), $a.wrapping_pow(2), $a.pow(2),
            $a.saturating_add($b), $a.saturating_sub($b), $a.saturating_mul($b), $a.saturating_div($b),
            $a.checked_add($b).unwrap_or(7), $a.checked_sub($b).unwrap_or(7), $a.checked_rem($b).unwrap_or(7),
            $a.checked_shr($b as u32).unwrap_or(7), $a.overflowing_mul($b).1, $a.overflowing_sub($b).0,
            $a.count_ones(), $a.count_zeros(), $a.leading_zeros(), $a.trailing_zeros(), $a.swap_bytes(),
            $a.reverse_bits(), $a.rotate_left(3), $a.rotate_right($b as u32), $a.abs_diff($b), $a.midpoint($b),
            $a.rem_euclid($b), $a.div_euclid($b), ($a as i64 * 3) as Int, ($a as f64 * 2.5 - 9.0) as Int,
            Int::try_from($a as i64 * 3 - 9).unwrap_or(7), Int::max_value(), Int::min_value(),
            [$a, $b].iter().sum::<Int>() $(, $own)*
        ]);
    )*};
    (@all $name:ident $host:ident $half:ident $word:ident |$a:ident, $b:ident, $which:ident| [$($body:expr),*]) => {
        mod $name {
            use super::*;

            chosen!(#[fps_runtime::fps_analyze] host $host |$a, $b, $which| [$($body),*]);
            chosen!(half $half |$a, $b, $which| [$($body),*]);
            chosen!(word $word |$a, $b, $which| [$($body),*]);
            const TEXTS: &[&str] = &[$(stringify!($body)),*];

            operations!(@test of_16_bits half $half $host);
            operations!(@test of_32_bits word $word $host);
        }
    };
    (@test $test:ident $target:ident $int:ident $host:ident) => {
        #[test]
        fn $test() {
            let random = &mut Random(5);
            let options = ONE_PASS.pointer_width($int::BITS);
            for (which, text) in (0..).zip(TEXTS).flat_map(|each| [each; 60]) {
                let [x, y] = [0; 2].map(|_| awkward(random) as $int);
                let real = catch_unwind(|| $target::f(x, y, which)).ok();
                let spread = random.pick(&[0, 0, 3, 1000]);
                let [a, b] = [x, y].map(|n| n.saturating_sub(spread) as $host..=n.saturating_add(spread) as $host);

                let stated = host::f_abstract_with(&options, a.clone(), b.clone(), which);
                let unstated = host::f_abstract_with(&ONE_PASS, a, b, which);
                for (analysis, excused) in [(&stated, false), (&unstated, mentions_width(&unstated))] {
                    let may_panic = analysis.alarms().any(|alarm| alarm.kind() == AlarmKind::Panic);
                    let covered = real.map_or(may_panic, |real| analysis.range().contains(real));
                    assert!(covered || excused, "`{text}` of {x}, {y} gives {real:?}, and not {analysis}");
                }
                assert!(!mentions_width(&stated), "`{text}`: {stated}");
                if let (Some(real), 0) = (real, spread) {
                    assert_eq!((stated.range().lo(), stated.range().hi()), (real, real), "`{text}` of {x}, {y}");
                }
            }
        }
    };
}

operations! {
    unsigned usize u16 u32 |a, b, which| [a.div_ceil(b), a.cast_signed(), a.wrapping_add_signed(-3), a.is_power_of_two()]
    signed isize i16 i32 |a, b, which| [-a, a.abs(), a.wrapping_abs(), a.saturating_neg(), a.unsigned_abs(), a.cast_unsigned()]
}

#[fps_analyze]
fn area(side: usize) -> usize {
    side * side
}

#[test]
fn a_product_overflows_on_the_narrower_target_only() {
    let on = |bits| area_abstract_with(&Options::new().pointer_width(bits), 0..=100_000);
    on(64).assert_within(0..=10_000_000_000);
    assert!(on(32).alarms().any(|alarm| alarm.kind() == AlarmKind::Panic));
    assert!(on(32).range().hi() <= u32::MAX as usize, "{}", on(32));
    assert!(mentions_width(&area_abstract(0..=100_000)));
    assert!(!mentions_width(&area_abstract(0..=255)));
}

#[test]
fn indexing_is_silent() {
    #[fps_analyze]
    fn ring(start: usize) -> f32 {
        let mut buffer = [0.0; 8];
        let mut head = start % buffer.len();
        while maybe() {
            buffer[head] = any(0.0..=1.0);
            head += 1;
            if head == buffer.len() {
                head = 0;
            }
        }
        let mut sum = 0.0;
        for (index, value) in buffer.iter().enumerate().skip(1) {
            sum += value * buffer[index - 1] + buffer[(head + 7 - index) & 7];
        }
        sum + head.saturating_sub(3) as f32
    }
    let analysis = ring_abstract_with(&Options::new().splits(0), 0..=usize::MAX);
    assert!(!mentions_width(&analysis), "{analysis}");
}

#[test]
fn a_counter_wraps_at_the_width_of_the_target() {
    #[fps_analyze]
    fn ticks() -> usize {
        let mut count = 0usize;
        while maybe() {
            count = count.wrapping_add(1);
        }
        count / 2
    }
    ticks_abstract_with(&Options::new().pointer_width(16)).assert_within(0..=32767);
    assert!(mentions_width(&ticks_abstract()));
}

#[test]
fn constants_that_the_target_cannot_hold_are_unknown() {
    const HALF: usize = usize::MAX / 2;
    const SIZES: &[usize] = &[1, 70_000];
    #[fps_analyze]
    fn half() -> usize {
        HALF
    }
    #[fps_analyze]
    fn size() -> usize {
        SIZES[1]
    }
    assert!(half_abstract_with(&Options::new().pointer_width(32)).range().contains(i32::MAX as usize));
    assert!(mentions_width(&half_abstract()));
    size_abstract_with(&Options::new().pointer_width(32)).assert_within(70_000..=70_000);
    assert!(mentions_width(&size_abstract()));
    assert!(size_abstract_with(&Options::new().pointer_width(16)).range().contains(0));
}

#[test]
fn a_literal_keeps_its_low_bits() {
    #[fps_analyze]
    fn literal() -> usize {
        0x1_0005
    }
    literal_abstract_with(&Options::new().pointer_width(16)).assert_within(5..=5);
    assert!(mentions_width(&literal_abstract()));
}

#[fps_analyze]
fn same(n: usize) -> usize {
    n
}

#[test]
fn an_input_has_the_values_of_the_target() {
    same_abstract_with(&Options::new().pointer_width(16), 3..=usize::MAX).assert_within(3..=65535);
}

#[test]
fn a_large_input_alone_is_silent() {
    let analysis = same_abstract(0..=usize::MAX);
    assert!(!mentions_width(&analysis), "{analysis}");
}

#[test]
#[should_panic = "holds no value of the given `pointer_width`"]
fn an_input_beyond_the_target_is_refused() {
    let _ = same_abstract_with(&Options::new().pointer_width(16), 70_000);
}

#[test]
#[should_panic = "the pointer width must be 16, 32 or 64"]
fn other_widths_are_refused() {
    let _ = Options::new().pointer_width(24);
}
