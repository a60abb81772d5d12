//! What the engine must not confuse: a number and its type, floats and the reals between them, and
//! a payload and its absence.

use crate::claim::*;
use crate::language::cases;

#[fps_analyze]
fn soft_start(steps: u32) -> f32 {
    let (mut y, mut boost) = (0.0f32, Some(1.0f32));
    for n in 0..steps {
        if n == 900 {
            boost = None;
        }
        y = 0.99 * y + 0.01 * boost.unwrap_or(0.0);
        if n + 1 == steps && n >= 999 {
            return y;
        }
    }
    0.0
}

#[test]
fn a_payload_that_ends_during_the_base_case_still_counts() {
    claim!(soft_start, soft_start_abstract_with, ONE_PASS, 0..=5000).run(|| soft_start(1000)).reaches(0.0, 0.3659);
    claim!(soft_start, soft_start_abstract_with, DEFAULT, 1000).within(0.36598, 0.36599);
}

#[fps_analyze]
fn beside_a_gap(x: f32, z: f32, i: usize) -> f32 {
    let outside = if x >= -10.0 && x <= 2.0 && x.abs() >= 1.0 { Some(x) } else { None };
    let filled = outside.unwrap_or(-4.0);
    let sum = if x >= -1.5 && x <= 0.7 {
        let _picked = [outside, None][i];
        let mut y = 0.0;
        for _ in 0..2 {
            y = filled + z;
        }
        Some(y)
    } else {
        None
    };
    if x >= 0.3 {
        let _picked = [outside, None][i];
        if let Some(y) = sum {
            return y;
        }
    }
    0.0
}

#[test]
fn a_loop_keeps_no_slope_on_a_payload_that_may_be_absent() {
    claim!(beside_a_gap, beside_a_gap_abstract_with, ONE_PASS, -100.0..=100.0, 0.0..=1.0, 0..=1).reaches(-4.0, 0.0);
}

cases! {
    a_float_does_not_inherit_the_range_of_its_integer: fn f(ticks: u64) -> f32 {
        let mut x = 1.0f32;
        while maybe() {
            if ticks > 1000 { return 0.5; }
            x = ticks as f32;
        }
        x.min(0.5)
    } (0..=u64::MAX).reaches(0.0, 0.5).within(0.0, 0.5);

    a_narrow_integer_keeps_its_type_when_the_guard_is_forgotten: fn f(ticks: i64) -> f64 {
        let mut x = 1u8;
        while maybe() {
            if !(0..=200).contains(&ticks) { return 0.0; }
            x = ticks as u8;
        }
        f64::from(x) + f64::from(x.leading_zeros())
    } (i64::MIN..=i64::MAX).reaches(0.0, 200.0).within(0.0, 208.0);

    a_wider_float_keeps_its_own_neighbours: fn f(x: f32) -> f64 {
        let mut y = f64::from(x);
        while maybe() {
            y = if y > 1.000_000_01 { 1.000_000_001 } else { f64::from(x) };
        }
        y
    } (1.5..=2.0).reaches(1.000_000_001, 2.0);

    a_test_of_two_integers_holds_of_their_exact_casts: fn f(a: i32, b: i32) -> f32 {
        if a > b { ((a as u32) - (b as u32)) as f32 + (a as f32 - b as f32).sqrt() } else { 2.0 }
    } (0..=100, 0..=100).safe().within(2.0, 110.1);
}

#[fps_analyze]
fn waves(x: f64) -> [f64; 3] {
    [x.sin(), x.cos(), x.tan()]
}

#[test]
fn a_slope_holds_between_floats_that_lie_far_apart() {
    for exponent in 51..=57 {
        let mut x = 2f64.powi(exponent);
        for _ in 0..200 {
            let ends = [x, x.next_up(), x.next_up().next_up()];
            for count in [2, 3] {
                let ranges = waves_abstract_with(&ONE_PASS, x..=ends[count - 1]).range();
                for &end in &ends[..count] {
                    assert!((0..3).all(|i| ranges[i].contains(waves(end)[i])), "{end} gives more than {ranges:?}");
                }
            }
            x = ends[1];
        }
    }
}

#[fps_analyze]
fn fused(x: f32, y: f32, z: f32) -> f32 {
    x.mul_add(y, z)
}

#[test]
fn a_software_fma_may_misround_a_subnormal() {
    let [x, y, z, right, wrong] = [0x1a00_0001, 0x19ff_fffe, 0x0040_0001, 0x0040_0001, 0x0040_0002].map(f32::from_bits);
    assert_eq!(fused_abstract(x, y, z).range(), Interval::point(right).join(Interval::point(wrong)));
}

#[fps_analyze]
fn scrubbed(x: f32) -> f32 {
    (-x).max(0.0)
}

#[fps_analyze]
fn root_or_zero(x: f32) -> f32 {
    x.sqrt().max(0.0)
}

#[fps_analyze]
fn decoded(bits: u32) -> f32 {
    f32::from_bits(bits).min(1.0)
}

#[test]
fn a_nan_that_may_be_signalling_is_stated() {
    let states = |report: String| report.contains("signalling");
    assert!(states(scrubbed_abstract(Interval::point(f32::NAN).join(Interval::point(1.0))).to_string()));
    assert!(states(decoded_abstract(0..=u32::MAX).to_string()));
    assert!(!states(scrubbed_abstract(-1.0..=1.0).to_string()));
    assert!(!states(root_or_zero_abstract(-1.0..=1.0).to_string()));
}
