//! Branches, calls and loops.

mod guards {
    use crate::claim::*;

    #[fps_analyze]
    fn guarded_root(a: f32, b: f32, c: f32) -> f32 {
        let d = b * b - 4.0 * a * c;
        if d < 0.0 {
            return 0.0;
        }
        d.sqrt()
    }
    #[fps_analyze]
    fn guard_written_twice(a: f32, b: f32) -> f32 {
        if a - b > 0.25 {
            1.0 / (a - b)
        } else {
            0.0
        }
    }
    #[fps_analyze]
    fn hole_around_zero(x: f32) -> f32 {
        if x.abs() > 0.001 {
            1.0 / x
        } else {
            0.0
        }
    }
    #[fps_analyze]
    fn guard_in_a_variable(x: f64) -> f64 {
        let usable = x > 1.0 && !(x > 3.0);
        let copy = x;
        if usable {
            (copy - 1.0).sqrt() + (3.0 - copy).sqrt()
        } else {
            0.0
        }
    }
    #[fps_analyze]
    fn dead_band(x: f32) -> f32 {
        let y;
        if x > 0.5 {
            y = x - 0.5;
        } else if x < -0.5 {
            y = x + 0.5;
        } else {
            y = 0.0;
        }
        y
    }

    #[test]
    fn holds() {
        claim!(guarded_root, guarded_root_abstract_with, ONE_PASS, -1.0..=1.0, -2.0..=2.0, -1.0..=1.0)
            .within(0.0, 2.83)
            .safe();
        claim!(guard_written_twice, guard_written_twice_abstract_with, ONE_PASS, -9.0..=9.0, -9.0..=9.0)
            .within(0.0, 4.0)
            .safe();
        claim!(hole_around_zero, hole_around_zero_abstract_with, ONE_PASS, -5.0..=5.0).within(-1000.1, 1000.1).safe();
        claim!(guard_in_a_variable, guard_in_a_variable_abstract_with, ONE_PASS, -10.0..=10.0).within(0.0, 2.83).safe();
        claim!(dead_band, dead_band_abstract_with, ONE_PASS, -2.0..=2.0).reaches(-1.5, 1.5).ratio(1.0001).safe();
    }
}

mod calls {
    use crate::claim::*;

    mod shapes {
        use fps_runtime::fps_analyze;
        pub const GAIN: f32 = 0.5 * core::f32::consts::PI;
        #[fps_analyze]
        pub fn scale(x: f32) -> f32 {
            GAIN * x
        }
        #[fps_analyze]
        pub fn split(x: f32) -> (f32, f32) {
            (0.25 * x, 0.75 * x)
        }
    }
    use shapes::{scale as stretched, GAIN};
    #[fps_analyze]
    fn relation_survives_calls(x: f32) -> f32 {
        let (a, b) = shapes::split(x);
        stretched(a + b) - GAIN * x
    }

    #[test]
    fn holds() {
        claim!(relation_survives_calls, relation_survives_calls_abstract_with, ONE_PASS, -100.0..=100.0)
            .within(-0.001, 0.001)
            .safe();
    }
}

mod many_branches {
    use crate::claim::*;

    #[fps_analyze(unroll = 100)]
    fn hundred_decisions() -> f32 {
        let mut level = 0.0;
        for _ in 0..100 {
            if any(-1.0f32..=1.0) > 0.0 {
                level += 1.0;
            } else {
                level -= 0.5;
            }
        }
        level
    }

    #[test]
    fn holds() {
        claim!(hundred_decisions, hundred_decisions_abstract_with, ONE_PASS).reaches(-50.0, 100.0).ratio(1.001).safe();
    }
}

mod exits {
    use crate::claim::*;

    #[fps_analyze]
    fn halve_until_small(mut x: f32) -> f32 {
        while x > 1.0 {
            x *= 0.5;
        }
        x
    }
    #[fps_analyze]
    fn labelled(limit: f32) -> f32 {
        let mut total = 0.0;
        'rows: for row in 0..4 {
            for column in 0..4 {
                if column > row {
                    continue 'rows;
                }
                total += 1.0;
                if total > limit {
                    break 'rows;
                }
            }
        }
        total
    }
    #[fps_analyze]
    fn value_of_a_loop(start: f64) -> f64 {
        let mut x = start;
        loop {
            if x >= 100.0 {
                break x;
            }
            x += 3.0;
        }
    }

    #[test]
    fn holds() {
        claim!(halve_until_small, halve_until_small_abstract_with, DEFAULT, 0.25..=1e30).within(0.25, 1.0).safe();
        claim!(labelled, labelled_abstract_with, DEFAULT, 2.5..=20.0).reaches(3.0, 10.0).within(3.0, 10.0).safe();
        claim!(value_of_a_loop, value_of_a_loop_abstract_with, DEFAULT, 0.0..=10.0).within(100.0, 103.001).safe();
    }
}

mod widening {
    use crate::claim::*;

    #[fps_analyze(unroll = 4)]
    fn smoothed_forever() -> f32 {
        let mut y = 0.0;
        while maybe() {
            y = 0.9 * y + 0.1 * any(-1.0..=1.0);
        }
        y
    }
    #[fps_analyze(unroll = 4)]
    fn limited_integral() -> f32 {
        let mut sum = 0.0f32;
        while maybe() {
            sum = (sum + 0.01 * any(-5.0..=5.0)).clamp(-37.5, 37.5);
        }
        sum
    }
    #[fps_analyze(unroll = 4)]
    fn phase_accumulator() -> f32 {
        let mut phase = 0.0;
        while maybe() {
            phase += any(0.0..=0.1);
            if phase >= core::f32::consts::TAU {
                phase -= core::f32::consts::TAU;
            }
        }
        phase
    }
    #[fps_analyze(unroll = 4)]
    fn grows_without_end() -> f32 {
        let mut y = 1.0;
        while maybe() {
            y *= 1.01;
        }
        y
    }
    #[fps_analyze(unroll = 4)]
    fn fails_late() -> f32 {
        let mut y = 1.0;
        for i in 0..100_000 {
            y = 1.0 / (77_777.0 - i as f32);
        }
        y
    }
    #[fps_analyze(unroll = 2)]
    fn reaches_the_end_of_the_line() -> f32 {
        let (mut a, mut b, mut c, mut d, mut e, mut f) = (0.0, 0.0, 0.0, 0.0, 0.0, 0.0);
        while maybe() {
            (f, e, d, c, b, a) = (e, d, c, b, a, any(-3.0..=2.0));
        }
        f
    }
    #[fps_analyze(unroll = 2)]
    fn old_input_is_not_the_new_one() -> f32 {
        let (mut previous, mut step) = (0.0, 0.0);
        while maybe() {
            let x = any(0.0..=1.0);
            step = x - previous;
            previous = x;
        }
        step
    }

    #[test]
    fn holds() {
        claim!(smoothed_forever, smoothed_forever_abstract_with, DEFAULT).reaches(-0.9999, 0.9999).ratio(1.1).safe();
        claim!(limited_integral, limited_integral_abstract_with, DEFAULT).reaches(-37.5, 37.5).ratio(1.0001).safe();
        claim!(phase_accumulator, phase_accumulator_abstract_with, DEFAULT).within(0.0, 6.2831855).safe();
        claim!(grows_without_end, grows_without_end_abstract_with, DEFAULT).reaches(1.0, f64::INFINITY).alarm(Overflow);
        claim!(fails_late, fails_late_abstract_with, DEFAULT).alarm(DivisionByZero);
        claim!(reaches_the_end_of_the_line, reaches_the_end_of_the_line_abstract_with, DEFAULT)
            .reaches(-3.0, 2.0)
            .ratio(1.1)
            .safe();
        claim!(old_input_is_not_the_new_one, old_input_is_not_the_new_one_abstract_with, DEFAULT)
            .reaches(-1.0, 1.0)
            .ratio(1.1)
            .safe();
    }
}
