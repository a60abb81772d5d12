//! Programs that once got a false proof or a crash, shrunk.

use crate::claim::*;
use crate::language::cases;

#[fps_analyze]
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Level(i32);

#[fps_analyze]
impl Level {
    fn max(&self, _: Level) -> Level {
        Level(100)
    }
}

#[fps_analyze(unroll = 0)]
fn once(x: i32) -> i32 {
    let mut result = 0;
    for _ in 0..1 {
        result = x;
    }
    result
}

cases! {
    writes_through_lent_items_survive_the_head: fn f(x: f32) -> f32 {
        let mut states = [[x; 2]; 3];
        for state in &mut states { state[0] = state[1] * 2.0; }
        states[0][0] + states[2][0]
    } (1.0..=2.0).tight();

    the_last_run_of_a_choice_may_not_return: fn f(x: f32) -> f32 {
        let (mut a, mut b) = (x * x * x, 1.0);
        *(if x > 0.5 { &mut a } else { &mut b }) += 1.0;
        assert!(b == 1.0 || x > 9.0);
        a - x
    } (0.0..=1.0).alarm(Panic);

    a_rerun_body_keeps_the_bounds_of_its_choice: fn f(i: usize) -> i32 {
        let (table, mut result) = ([0, 1, 2, 3, 4, 5, 6], 0);
        for _ in 0..1 {
            let mut k = 3usize;
            for _ in 0..100 { for _ in 0..1000 { k = (k + 1) % 4; } }
            let chosen = &table[k + i];
            result = *chosen;
        }
        result
    } (0..=2).reaches(3.0, 5.0);

    a_loop_may_end_just_as_it_is_widened: fn f(x: i32) -> i32 { once(x) } (3..=4).reaches(3.0, 4.0);

    one_draw_in_two_alternatives: fn f(n: u8) -> f32 { match (n, 1.0f32, 10.0f32) { (0, x, _) | (_, _, x) => any(0.0..=x) } } (0..=1).reaches(0.0, 10.0);

    zip_may_stop_before_its_first_side: fn f() -> i32 { [1, 2, 0].iter().map(|x| 10 / *x).zip([1, 2].iter()).map(|(p, q)| p + q).sum() } ().reaches(18.0, 18.0);

    searching_advances_the_iterator: fn f() -> i32 {
        let mut range = 0..10;
        range.nth(3);
        range.find(|n| n % 3 == 0);
        range.next().unwrap()
    } ().within(7.0, 7.0);

    a_guard_runs_for_each_alternative: fn f() -> i32 {
        let mut runs = 0;
        match 1 { 1 | 0..=5 if { runs += 1; false } => {} _ => {} }
        runs
    } ().within(2.0, 2.0);

    ord_max_comes_before_a_borrowing_method: fn f() -> i32 { Level(1).max(Level(2)).0 } ().within(2.0, 2.0);
}

#[fps_analyze]
fn power(x: f32) -> f32 {
    4_194_304.0f32.powf(x)
}

#[test]
fn powf_of_a_power_of_two_may_become_exp2() {
    let x = 1.943_082_2;
    assert!(power_abstract_with(&ONE_PASS, x).range().contains((22.0 * x).exp2()));
}

#[fps_analyze]
fn is_header(bytes: &[u8]) -> bool {
    const HEADER: &[u8] = &[1, 2];
    matches!(bytes, HEADER)
}

#[fps_analyze]
fn end_of_a_spent_range() -> u8 {
    let mut range = 255u8..=255;
    range.next();
    *range.start()
}

#[test]
fn what_cannot_be_seen_is_not_guessed() {
    assert!(is_header_abstract_with(&ONE_PASS, [3, 4]).range().contains(false));
    assert!(end_of_a_spent_range_abstract_with(&ONE_PASS).range().contains(255));
}

#[fps_analyze]
fn area(x: f32, y: f64) -> (f32, f64) {
    (libm::acoshf(x), libm::acosh(y))
}

#[test]
fn acosh_of_a_negative_number_may_be_a_number() {
    let mut numbers = 0;
    for y in (0..4000).map(|step| -1.01f64.powi(step)).chain([-35.8022, -64.0]) {
        let (range, real) = (area_abstract_with(&ONE_PASS, y as f32, y).range(), area(y as f32, y));
        assert!(Interval::point(real.0).is_subset(range.0) && Interval::point(real.1).is_subset(range.1), "{y}");
        numbers += usize::from(!real.0.is_nan()) + usize::from(!real.1.is_nan());
    }
    assert!(numbers > 0, "`libm` is repaired: the model can be NaN alone once older versions are ruled out");
}

#[test]
fn acosh_confirms_no_pole_where_it_gives_nan() {
    let analysis = area_abstract(-3.0, 2.0);
    let confirmed: Vec<_> = analysis.alarms().filter(|alarm| alarm.is_confirmed()).map(|alarm| alarm.kind()).collect();
    assert_eq!(confirmed, [Nan], "{analysis}");
}
