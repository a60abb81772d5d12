//! Expressions, patterns and the standard library.

use crate::claim::*;

/// Defines a test of one function `f`.
macro_rules! cases {
    ($($name:ident: $function:item $(($($input:expr),*) $(.$check:ident($($argument:expr),*))*;)+)*) => {$(
        #[test]
        fn $name() {
            #[fps_analyze]
            $function

            $(claim!(f, f_abstract_with, DEFAULT $(, $input)*)$(.$check($($argument),*))*;)+
        }
    )*};
}

pub(crate) use cases;

const TAPS: [f32; 4] = [0.5, -0.25, 0.125, 1.0];
const SLICE: &[f32] = &[1.0, 3.0, 2.0];
static GRID: [[f32; 2]; 3] = [[1.0, 2.0], [3.0, 4.0], [5.0, 6.0]];
const VALID: core::ops::RangeInclusive<f32> = 0.0..=1.0;

cases! {
    forty_flags_in_a_row_are_joined: fn f(x: f32) -> f32 {
        let mut total = 0.0;
        for step in 0..40 {
            let (up, again) = (any(0.0f32..=1.0) > 0.5, x > step as f32);
            if up { total += 1.0 } else if again { total -= 1.0 }
        }
        total
    } (0.0..=50.0).reaches(-40.0, 40.0).tight();

    a_flag_remembers_its_test: fn f(x: f32) -> f32 {
        fn is_usable(x: f32) -> bool { x.is_finite() && (x < -1.0 || x > 1.0) }
        let usable = is_usable(x);
        if usable { 1.0 / x } else { 0.0 }
    } (f32::NEG_INFINITY..=f32::INFINITY).within(-1.0, 1.0).safe();

    a_comparison_orders_a_difference: fn f(a: u32, b: u32) -> u32 { if a < b { return 0; } a - b } (0..=u32::MAX, 0..=u32::MAX).tight();

    deferred_and_destructured: fn f(x: f32) -> f32 {
        let (a, b);
        let mut c: f32;
        if x > 0.0 { a = x; b = 1.0; c = 2.0 } else { (a, b, c) = (-x, 2.0, 3.0) }
        [c, _] = [c * b, 0.0];
        a + c
    } (-1.0..=2.0).reaches(2.0000002, 7.0).tight();

    labelled_block_and_let_else: fn f(x: f32, n: u8) -> f32 {
        let Some(m @ 1..=9) = n.checked_sub(1) else { return -1.0 };
        'pick: { if x > 0.5 { break 'pick x; } f32::from(m) }
    } (0.0..=1.0, 0..=20).reaches(-1.0, 9.0).tight();

    slice_patterns: fn f(xs: [f32; 3]) -> f32 {
        fn ends(xs: &[f32]) -> f32 { match xs { [] => 0.0, [only] => *only, [first, .., last] => first - last } }
        let [head, rest @ ..] = xs;
        ends(&rest) + ends(&[head]) + ends(&xs[..0])
    } ([0.0..=1.0, 2.0..=3.0, 1.0..=1.0]).tight();

    ordering: fn f(a: f32, n: i32) -> f32 {
        use core::cmp::Ordering;
        let sign = match n.cmp(&0) { Ordering::Less => -1.0, Ordering::Equal => 0.0, Ordering::Greater => 1.0 };
        match a.partial_cmp(&0.0) { Some(Ordering::Greater) => sign / a.max(0.5), _ => sign }
    } (-1.0..=1.0, -3..=3).reaches(-2.0, 2.0).tight();

    question_mark_on_option: fn f(i: usize) -> f32 {
        fn neighbours(i: usize) -> Option<f32> { Some(TAPS.get(i)? + TAPS.get(i.checked_sub(1)?)?) }
        neighbours(i).filter(|x| *x > 0.0).or(Some(9.0)).unwrap()
    } (0..=9).reaches(0.25, 9.0).tight();

    option_methods: fn f(x: f32) -> f32 {
        let mut last = None;
        let first = *last.get_or_insert(x);
        last.replace(2.0 * x).zip((x > 0.0).then(|| x)).map_or_else(|| first, |(a, b)| a + b) + last.take().unwrap_or_default()
    } (-1.0..=1.0).tight();

    unwrap_is_proven_or_raised: fn f(n: i32) -> f32 { f32::from(u8::try_from(n).expect("a byte")) } (0..=255).tight(); (0..=256).alarm(Panic).confirmed();

    mem_functions: fn f(mut a: f32, mut b: f32) -> f32 {
        use core::mem::{replace, swap};
        if a > b { swap(&mut a, &mut b); }
        replace(&mut b, 0.0) - core::mem::take(&mut a) + a + b
    } (0.0..=1.0, 0.0..=1.0).reaches(0.0, 1.0).tight();

    constants_of_every_shape: fn f(i: usize, x: f32) -> f32 {
        fn table() -> &'static [f32] { &TAPS }
        let row = &GRID[i];
        let rows = GRID.iter();
        if VALID.contains(&x) { SLICE[i] + row[1] + table()[3] } else { rows.map(|row| row[0]).sum() }
    } (0..=2, -1.0..=1.0).reaches(4.0, 9.0).tight();

    writing_through_a_range_of_indices: fn f(i: usize, j: usize) -> f32 {
        let mut grid = [[1.0; 3]; 2];
        grid[i][j] += 4.0;
        grid[1][2] * grid[i][j]
    } (0..=1, 0..=2).reaches(5.0, 25.0).tight(); (0..=2, 0..=2).alarm(Panic).confirmed();

    slices_of_a_computed_length: fn f(n: usize) -> f32 { TAPS[..n].iter().sum::<f32>() / n as f32 } (1..=4).tight(); (0..=4).alarm(Nan); (1..=5).alarm(Panic);

    moving_elements: fn f(x: f32) -> f32 {
        let mut line = [1.0, 2.0, 3.0, x];
        line.rotate_right(1);
        line.copy_within(0..2, 1);
        line.swap(0, 3);
        line[2..].reverse();
        let (front, back) = line.split_at_mut(2);
        back[..1].copy_from_slice(&front[..1]);
        line.iter().fold(0.0, |all, digit| 10.0 * all + digit)
    } (4.0..=5.0).tight();

    adaptors: fn f(x: f32) -> f32 {
        let a: f32 = TAPS.windows(2).map(|pair| pair[1] - pair[0]).skip(1).take(2).chain(core::iter::once(x)).product();
        let b = TAPS.iter().copied().zip(1..).step_by(2).map(|(tap, n)| tap * n as f32).reduce(f32::max).unwrap();
        let c = (0..=3).rev().enumerate().filter_map(|(i, n)| (i > 0).then_some(n)).count();
        let d: f32 = TAPS.chunks(3).rev().scan(0.0, |run, chunk| { *run += chunk[0]; Some(*run) }).sum();
        a + b + c as f32 + d
    } (1.0..=2.0).tight();

    filters_on_ranges_of_values: fn f(xs: [f32; 3]) -> f32 {
        let positive = xs.iter().filter(|x| **x > 0.0).count() as f32;
        let leading = xs.iter().take_while(|x| **x < 0.5).skip_while(|x| **x < -0.5).count() as f32;
        let place = xs.iter().position(|x| *x > 0.9).map_or(-1.0, |index| index as f32);
        if xs.iter().all(|x| *x > 0.0) { positive } else { positive + leading + place }
    } ([-1.0..=1.0, -1.0..=1.0, 0.5..=1.0]).safe().within(-1.0, 8.0);

    extremes: fn f(xs: [f32; 3], n: i32) -> f32 {
        let (index, peak) = xs.iter().enumerate().max_by(|a, b| a.1.total_cmp(b.1)).unwrap();
        let least = xs.into_iter().min_by(|a, b| a.partial_cmp(b).unwrap()).unwrap();
        peak - least + index as f32 + *[n, 3].iter().max().unwrap() as f32
    } ([0.0..=1.0, 2.0..=3.0, 0.0..=1.0], 4..=5).safe().within(4.0, 10.0);

    explicit_steps: fn f(x: f32) -> f32 {
        let mut taps = TAPS.iter();
        let mut total = *taps.next().unwrap();
        while let Some(tap) = taps.next() { total = total * x + tap; }
        total
    } (0.0..=1.0).safe().ratio(1.02);

    closures_as_arguments: fn f(x: f32) -> f32 {
        fn twice(x: f32, mut step: impl FnMut(f32) -> f32) -> f32 { let once = step(x); step(once) }
        fn half(x: f32) -> f32 { x / 2.0 }
        fn total(values: impl Iterator<Item = f32>) -> f32 { values.sum() }
        let mut calls = 0.0;
        let y = twice(x, |v| { calls += 1.0; v + calls });
        twice(y, half) + total(core::array::from_fn::<f32, 3, _>(|i| i as f32).map(half).into_iter())
    } (0.0..=1.0).tight();

    a_closure_carries_state_through_an_endless_loop: fn f() -> f32 {
        let mut level = 0.0f32;
        let mut raise = |by: f32| level = (level + by).min(500.0);
        while maybe() { raise(1.0); }
        level
    } ().reaches(0.0, 500.0).tight();

    a_long_fold_is_widened: fn f(n: u32) -> f32 { (0..n).fold(0.0, |y, _| 0.5 * y + 1.0) } (0..=u32::MAX / 1_000_000).reaches(0.0, 2.0).tight();

    a_slow_filter_is_bounded: fn f() -> f32 {
        let mut y = 0.0;
        while maybe() { y += 0.001 * (any(-1.0..=1.0) - y); }
        y
    } ().reaches(-0.9999, 0.9999).tight();

    a_test_at_the_head_narrows_the_last_iteration: fn f(mut x: f32) -> f32 {
        let mut error = 1.0;
        while error > 0.01 { x = any(0.0..=9.0); error = (x - 5.0f32).abs(); }
        x
    } (0.0).within(4.98, 5.02).safe();

    bounded_recursion: fn f(n: u32) -> f32 { if n == 0 { 1.0 } else { 2.0 * f(n - 1) } } (0..=10).tight();

    assertions: fn f(x: f32, n: u8) -> f32 {
        assert!(x >= 0.0 && x < 9.0, "{} is out of range", x * 2.0);
        assert_ne!(n, 7);
        debug_assert_eq!(n % 2, 0);
        match n { 0..=99 => x.sqrt(), _ => unreachable!("{n}") }
    } (0.0..=4.0, 2).tight(); (-1.0..=4.0, 2).alarm(Panic).within(0.0, 2.0); (1.0, 1).alarm(Panic).reaches(1.0, 1.0); (1.0, 100).alarm(Panic);

    a_release_build_wraps: fn f(n: u8) -> u8 { n + 200 } (100).alarm(Panic).reaches(44.0, 44.0);

    logging_is_no_obstacle: fn f(x: f32) -> f32 {
        if x > 9.0 { println!("{x} {y:?} {}", x - 1.0, y = &x); log::warn!(target: "f", "{}", 1.0 / x); }
        x
    } (0.0..=1.0).tight();

    computed_bounds_of_any: fn f(limit: f32) -> f32 { (limit - any(0.0..=limit)).sqrt() } (1.0..=4.0).reaches(0.0, 2.0).tight(); (-1.0..=4.0).alarm(Panic);

    draws_before_a_loop_are_split: fn f() -> f32 {
        let (gain, mut y) = (any(0.0f32..=1.0), 0.0);
        for _ in 0..2 { y += gain * (1.0 - gain); }
        y
    } ().reaches(0.0, 0.5).tight();

    bytes_and_bits: fn f(high: u8, low: u8) -> f32 {
        let code = i16::from_be_bytes([high, low]) >> 4;
        let [a, b] = (code as u16).to_le_bytes();
        f32::from(code) / 16.0 + f32::from(a & 1) * f32::from(b >> 7)
    } (0..=255, 0..=255).reaches(-128.0, 127.9375).tight();

    wide_integers_are_exact: fn f(n: u64) -> u32 {
        let top = u64::MAX - n;
        if top != u64::MAX { ((u128::from(top + 1) * 3) >> 64) as u32 } else { 9 }
    } (0..=5).reaches(2.0, 9.0).tight();

    many_binades: fn f(x: f64) -> f64 { x / (x + x * x).sqrt().max(1e-100) } (0.0..=1e100).safe().within(0.0, 1.01);

    whole_numbers_other_than_zero_are_not_tiny: fn f(x: f32, n: i16) -> f32 {
        let (steps, count) = (x.round(), f32::from(n));
        if steps != 0.0 && count > 0.0 { 1.0 / steps + 1.0 / count } else { 0.0 }
    } (-1e6..=1e6, -9..=9).reaches(-0.888, 2.0).tight();
}
