//! What a loop's head must carry over: relations, facts, and the values of earlier exits.

use crate::claim::*;
use crate::language::cases;

#[fps_analyze(unroll = 0)]
fn detour() -> i32 {
    let mut state = 0;
    while maybe() {
        state = if state == 0 {
            100
        } else if state == 100 {
            -50
        } else {
            0
        };
    }
    state
}

cases! {
    the_box_holds_the_last_exact_state: fn f() -> i32 { detour() } ().reaches(-50.0, 100.0);

    a_folded_variable_with_an_exact_slope_still_counts: fn f(x: f32) -> f32 {
        let (mut a, mut b) = (x, x);
        for _ in 0..5 {
            b = -a;
            a = x + any(0.0..=1.0);
        }
        b + x
    } (0.0..=10.0).reaches(-1.0, 0.0).within(-1.01, 0.01);

    a_folded_variable_may_have_been_narrowed: fn f(x: f32) -> f32 {
        let mut a = x;
        for _ in 0..5 {
            let noise = any(0.0..=4.0);
            if noise < 3.0 { return 3.5; }
            a = x + noise;
        }
        a - x
    } (0.0..=10.0).reaches(3.0, 4.0).within(2.99, 4.01);

    an_element_is_not_the_first_one: fn f(x: f32, y: f32, i: usize) -> f32 { [y, x][i] - y }
        (5.0..=6.0, 0.0..=1.0, 0..=1).reaches(0.0, 6.0);

    each_iteration_chooses_its_own_reference: fn f() -> i32 {
        let (mut a, mut b) = (0, 0);
        for _ in 0..3 {
            *(if maybe() { &mut a } else { &mut b }) += 1;
        }
        a - b
    } ().reaches(-3.0, 3.0);

    a_field_and_its_owner_are_both_in_the_state: fn f(x: f32) -> f32 {
        let (mut first, mut pair) = (x, (x, 1.0));
        for _ in 0..4 {
            first += 1.0;
            pair.0 *= 2.0;
            pair = (pair.0 + pair.1, pair.1 + first);
        }
        first + pair.0
    } (0.0..=1.0).tight();

    several_exits_wait_at_once: fn f() -> i32 {
        let (mut a, mut b) = (0, 0);
        'outer: {
            'middle: {
                for i in 0..6 {
                    (a, b) = (1 + i, 1 + i);
                    if i == 0 && maybe() { break 'outer; }
                    (a, b) = (1000, 0);
                    if i == 1 && maybe() { break 'middle; }
                    (a, b) = (0, 1000);
                    if i == 2 && maybe() { break; }
                    (a, b) = (10 + i, 20 + i);
                }
            }
        }
        a - b
    } ().reaches(-1000.0, 1000.0);
}

#[fps_analyze(unroll = 0)]
fn second_round(level: f32) -> f32 {
    let mut rest = 1.0;
    loop {
        rest *= 0.5;
        if rest < level {
            return if rest == 0.25 { 100.0 } else { 0.0 };
        }
    }
}

#[test]
fn a_trial_teaches_nothing_about_outer_values() {
    claim!(second_round, second_round_abstract_with, ONE_PASS, 1e-9..=1.0).reaches(0.0, 100.0);
}

#[fps_analyze]
fn square_twice(x: f32) -> f32 {
    for i in 0..2 {
        if i == 1 {
            let _small = x * x;
            break;
        }
        let _dead = [x; 40].map(|_| x + any(0.0..=1.0));
        if x > 5.0 {
            break;
        }
    }
    x * x
}

#[test]
fn what_only_the_last_exit_computed_is_not_shared() {
    claim!(square_twice, square_twice_abstract_with, ONE_PASS, 1.0..=10.0).reaches(1.0, 100.0);
}

#[fps_analyze(unroll = 10)]
fn logged() -> f32 {
    let mut log = [0.0; 8000];
    while maybe() {
        (log[0], log[1]) = (any(-1.0..=1.0) + 1.2 * log[0] - 0.7 * log[1], log[0]);
    }
    log[0]
}

#[test]
fn a_large_state_is_seen_at_every_step_of_the_base_case() {
    claim!(logged, logged_abstract_with, ONE_PASS).safe().within(-6.0, 6.0);
}
