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

#[fps_analyze(unroll = 0)]
fn outlasts(level: f32) -> f32 {
    let (mut y, mut rest) = (0.0, 1.0);
    loop {
        (y, rest) = (0.5 * y + any(-1.0..=1.0), 0.5 * rest);
        if rest < level {
            return level + 1e-9 * y;
        }
    }
}

cases! {
    the_box_holds_the_last_exact_state: fn f() -> i32 { detour() } ().reaches(-50.0, 100.0);

    a_trial_teaches_nothing_about_outer_values: fn f(level: f32) -> f32 { outlasts(level) }
        (1e-12..=1.0).reaches(1e-11, 1.0).reaches(0.2, 0.2);
        (1e-9..=0.2).reaches(1e-8, 0.2);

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

    an_element_is_not_the_first_one: fn f(x: f32, y: f32, i: usize) -> f32 { [x, y][i] - x }
        (0.0..=1.0, 5.0..=6.0, 0..=1).reaches(0.0, 6.0);

    several_exits_wait_at_once: fn f(x: f32) -> f32 {
        let (mut a, mut b, mut c) = (x, 0.0, 0.0);
        'outer: {
            'middle: {
                for _ in 0..6 {
                    a += 1.0;
                    if maybe() { b = a; break 'outer; }
                    c += 10.0;
                    if maybe() { b = -a; break 'middle; }
                    b += 100.0;
                    if maybe() { break; }
                }
                c += 1000.0;
            }
            a *= 2.0;
        }
        a + b + c
    } (0.0..=1.0).reaches(2.0, 1674.0).within(-100.0, 1700.0);

    each_iteration_chooses_its_own_reference: fn f() -> i32 {
        let (mut a, mut b) = (0, 0);
        for _ in 0..3 {
            *(if maybe() { &mut a } else { &mut b }) += 1;
        }
        a * b
    } ().reaches(0.0, 2.0);

    a_field_and_its_owner_are_both_in_the_state: fn f(x: f32) -> f32 {
        let (mut first, mut pair) = (x, (x, 1.0));
        for _ in 0..4 {
            first += 1.0;
            pair.0 *= 2.0;
            pair = (pair.0 + pair.1, pair.1 + first);
        }
        first + pair.0
    } (0.0..=1.0).tight();
}
