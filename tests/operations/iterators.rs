//! Iterators against real execution: their items, and how often and in which order they call closures.

use crate::ONE_PASS;
use fps_runtime::{fps_analyze, Interval, Options};

const UNROLLED: Options = Options::new().splits(0);

/// Adds an item to a hash that depends on their order.
#[fps_analyze]
fn note(hash: &mut u32, item: u32) -> u32 {
    *hash = (*hash * 31 + item + 1) % 1_000_003;
    item
}

/// Holds each pipeline, under each consumer, against the real one for all small `n`, `j` and `k`.
/// `exact` ones have one course in `core`. The others have several, but `covered` ones must still know
/// their items, unless they are used again after their end.
macro_rules! pipelines {
    ($names:tt $($kind:ident $test:ident $pipeline:expr;)*) => {$(
        pipelines!(@one $names $kind $test $pipeline);
    )*};
    (@one [$a:ident, $b:ident, $n:ident, $j:ident, $k:ident, $range:ident] $kind:ident $test:ident $pipeline:expr) => {
        #[test]
        #[allow(unused_variables, unused_mut, clippy::iter_nth_zero, clippy::manual_repeat_n)]
        fn $test() {
            #[fps_analyze]
            fn run($n: u32, $j: usize, $k: usize, consumer: u8) -> [u32; 4] {
                let mut $a = 0;
                let mut $b = 0;
                let mut $range = 0..$n;
                let result = match consumer {
                    0 => {
                        let mut hash = 0;
                        for item in $pipeline {
                            note(&mut hash, item);
                        }
                        hash
                    }
                    1 => $pipeline.fold(0, |sum, item| sum * 3 + item),
                    2 => {
                        let mut items = $pipeline;
                        items.nth(0).unwrap_or(77) * 100 + items.nth(2).unwrap_or(88)
                    }
                    _ => {
                        let mut items = $pipeline;
                        items.position(|item| item % 3 == 2).unwrap_or(9) as u32 + items.count() as u32 * 10
                    }
                };
                [$a, $b, result, $range.start * 10 + $range.end]
            }

            for case in 0..5 * 4 * 4 * 4 {
                let (n, j, k, consumer) = (case % 5, case as usize / 5 % 4, case as usize / 20 % 4, (case / 80) as u8);
                let real = run(n, j, k, consumer);
                let unrolled = run_abstract_with(&UNROLLED, n, j, k, consumer);
                let widened = run_abstract_with(&ONE_PASS, 0..=n, j / 2..=j, k..=k + k / 2, consumer);
                for (kind, analysis) in [(stringify!($kind), unrolled), ("sound", widened)] {
                    let context = format!("n = {n}, j = {j}, k = {k}, consumer {consumer}: {real:?}, and {analysis}");
                    judge(kind, consumer < 2, real, analysis.range(), &context);
                }
            }
        }
    };
}

fn judge(kind: &str, used_once: bool, real: [u32; 4], ranges: [Interval<u32>; 4], context: &str) {
    assert!(ranges.iter().zip(real).all(|(range, real)| range.contains(real)), "{context}");
    match kind {
        "exact" => assert_eq!(ranges, real.map(Interval::point), "{context}"),
        "covered" if used_once => assert_eq!(ranges[2], Interval::point(real[2]), "{context}"),
        _ => {}
    }
}

pipelines! {
    [a, b, n, j, k, range]
    exact skip (0..n).map(|x| note(&mut a, x)).skip(j).map(|x| note(&mut b, x)).skip(k);
    exact step_by (0..n + 3).map(|x| note(&mut a, x)).step_by(j + 1).skip(k);
    exact reversed (0..n).map(|x| note(&mut a, x)).skip(j).enumerate().rev().map(|(i, x)| i as u32 * 2 + x).skip(k);
    exact chain (0..n).map(|x| note(&mut a, x)).chain((0..j as u32).map(|x| note(&mut b, x))).skip(k);
    exact borrowed (&mut range).take(j).skip(k);
    covered borrowed_skip (&mut range).skip(j).take(k);
    exact borrowed_reversed range.by_ref().rev().step_by(j + 1).skip(k);
    exact without_effects (0..n).skip(j).zip([4, 5, 6].iter().take(k)).rev().map(|(x, y)| x * y);
    covered skip_and_take (0..n).map(|x| note(&mut a, x)).skip(j).take(k);
    covered take_reversed (0..n).map(|x| note(&mut a, x)).take(j).rev().skip(k);
    covered zip (0..n).map(|x| note(&mut a, x)).skip(j).zip((0..k as u32).map(|x| note(&mut b, x))).map(|(x, y)| x + y);
    covered zip_chain (0..n).map(|x| note(&mut a, x)).zip((0..j).chain(0..k)).map(|(x, _)| x);
    covered zip_repeat (0..n).map(|x| note(&mut a, x)).zip(core::iter::repeat(1).take(j)).map(|(x, y)| x + y).take(k);
    covered zip_step_by (0..n).map(|x| note(&mut a, x)).zip((0..j).map(|x| note(&mut b, x as u32)).step_by(k + 1)).map(|(x, _)| x);
    covered zip_reversed (0..n).map(|x| note(&mut a, x)).zip((0..j).map(|x| note(&mut b, x as u32))).rev().map(|(x, _)| x).skip(k);
    covered zip_borrowed range.by_ref().zip((0..j).skip(k)).map(|(x, _)| x);
    sound zip_skip_reversed (0..n).map(|x| note(&mut a, x)).skip(j).zip(0..k).rev().map(|(x, _)| x);
    sound chain_of_nothing (0..n).map(|x| note(&mut a, x)).skip(j).take(k).chain(0..2);
}

#[test]
fn filters_call_their_closures_as_core_does() {
    #[fps_analyze]
    fn run(n: u32, j: usize, k: u32) -> [u32; 6] {
        let mut hashes = [0; 6];
        let mut a = 0;
        let mut b = 0;
        hashes[0] = (0..n).filter(|&x| note(&mut a, x) % 2 == 1).skip(j).take(2).last().unwrap_or(9);
        hashes[1] = (0..n).skip_while(|&x| note(&mut a, x) < k).step_by(j + 1).sum();
        hashes[2] = (0..n).map(|x| note(&mut a, x)).take_while(|&x| note(&mut b, x) != k).max().unwrap_or(9);
        hashes[3] = (0..n).map_while(|x| (note(&mut a, x) != k).then_some(x)).skip(j).min().unwrap_or(9);
        let mut rest = 0..n;
        let found = rest.any(|x| note(&mut b, x) == k) && rest.all(|x| note(&mut b, x) < j as u32 + 2);
        hashes[4] = note(&mut a, u32::from(found));
        hashes[4] += a;
        hashes[5] = b + rest.len() as u32;
        hashes
    }
    for case in 0..7 * 4 * 5 {
        let (n, j, k) = (case % 7, case as usize / 7 % 4, case / 28);
        assert_eq!(run_abstract_with(&UNROLLED, n, j, k).range(), run(n, j, k).map(Interval::point), "{n}, {j}, {k}");
    }
}

#[test]
#[allow(clippy::never_loop, clippy::useless_conversion)]
fn a_borrowed_range_advances() {
    #[fps_analyze]
    fn second(range: &mut core::ops::Range<u32>) -> u32 {
        range.next();
        for item in range.into_iter() {
            return item;
        }
        0
    }
    #[fps_analyze]
    fn left() -> (u32, u32) {
        let mut range = 0..9;
        for _ in &mut range {
            break;
        }
        (second(&mut range), range.start)
    }
    assert_eq!(left(), (2, 3));
    assert_eq!(left_abstract().range(), (Interval::point(2), Interval::point(3)));
}

#[test]
fn a_huge_skip_gives_no_item() {
    #[fps_analyze]
    fn before(index: usize) -> u8 {
        [1, 2, 3].into_iter().nth(index.wrapping_sub(1)).unwrap_or(9)
    }
    assert_eq!(before_abstract_with(&UNROLLED, 0).range(), Interval::point(9));
    let range = before_abstract_with(&UNROLLED, 0..=1).range();
    assert!(range.contains(1) && range.contains(9), "{range}");
}

#[test]
fn the_bounds_of_a_spent_range_are_covered() {
    #[fps_analyze]
    fn spent() -> core::ops::RangeInclusive<u8> {
        let mut range = 254..=255;
        for _ in &mut range {}
        range
    }
    #[fps_analyze]
    fn backwards(start: u8) -> u8 {
        let mut range = start..2;
        range.nth(1);
        range.start
    }
    assert!(spent_abstract().range().0.contains(*spent().start()), "{}", spent_abstract());
    assert!(backwards_abstract_with(&ONE_PASS, 5).range().contains(backwards(5)));
}

#[test]
fn a_long_scan_is_widened() {
    #[fps_analyze]
    fn last(n: u32) -> u32 {
        (0..n).map_while(|x| (x < 1_000_000).then_some(x)).fold(0, |_, x| x)
    }
    last_abstract_with(&ONE_PASS, 0..=u32::MAX).assert_within(0..=1_000_000);
}
