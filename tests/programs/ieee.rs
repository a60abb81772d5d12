//! What the machine does at the edges of the format.

mod overflow {
    use crate::claim::*;

    #[fps_analyze]
    fn sum(a: f32, b: f32) -> f32 {
        a + b
    }
    #[fps_analyze]
    fn back_from_infinity(x: f32) -> f32 {
        1.0 / (x * x)
    }
    #[fps_analyze]
    fn cancels_infinity(x: f32) -> f32 {
        let big = x * 1e30;
        big - big
    }
    #[fps_analyze]
    fn narrowed(x: f64) -> f32 {
        x as f32
    }

    #[test]
    fn holds() {
        claim!(sum, sum_abstract_with, DEFAULT, f32::MAX, 0.0..=1e31).within(3.4e38, 3.5e38).safe();
        claim!(sum, sum_abstract_with, DEFAULT, f32::MAX, 0.0..=2e31).alarm(Overflow);
        claim!(back_from_infinity, back_from_infinity_abstract_with, DEFAULT, 1.0..=1e30)
            .reaches(0.0, 1.0)
            .within(0.0, 1.0)
            .alarm(Overflow);
        claim!(cancels_infinity, cancels_infinity_abstract_with, DEFAULT, 1.0..=1e10).alarm(Overflow).alarm(Nan);
        claim!(narrowed, narrowed_abstract_with, DEFAULT, 0.0..=1e39).alarm(Overflow);
        claim!(narrowed, narrowed_abstract_with, DEFAULT, 1e-50..=1e-47).within(0.0, 0.0).safe();
    }
}

mod underflow {
    use crate::claim::*;

    #[fps_analyze]
    fn there_and_back(x: f32) -> f32 {
        x * 1e-30 * 1e30 - x
    }
    #[fps_analyze]
    fn over_square(x: f64) -> f64 {
        1e-300 / (x * x)
    }

    #[test]
    fn holds() {
        claim!(there_and_back, there_and_back_abstract_with, DEFAULT, 1e-20..=1e-13)
            .run(|| there_and_back(7e-16))
            .run(|| there_and_back(7.1e-16))
            .safe();
        claim!(over_square, over_square_abstract_with, DEFAULT, 1e-170..=1.0).alarm(DivisionByZero);
        claim!(over_square, over_square_abstract_with, DEFAULT, 1e-150..=1.0).safe();
    }
}

mod zeros {
    use crate::claim::*;

    #[fps_analyze]
    fn inverse_of_product(x: f32) -> f32 {
        1.0 / (x * 0.0)
    }
    #[fps_analyze]
    fn sign_of_negated(x: f32) -> f32 {
        (-x).signum()
    }
    #[fps_analyze]
    fn sign_after_guard(x: f32) -> f32 {
        if x >= 0.0 {
            1.0f32.copysign(x)
        } else {
            1.0
        }
    }
    #[fps_analyze]
    fn ratio(a: f64, b: f64) -> f64 {
        a / b
    }

    #[test]
    fn holds() {
        claim!(inverse_of_product, inverse_of_product_abstract_with, DEFAULT, -1.0..=1.0)
            .reaches(f64::NEG_INFINITY, f64::INFINITY)
            .alarm(DivisionByZero);
        claim!(sign_of_negated, sign_of_negated_abstract_with, DEFAULT, 0.0).within(-1.0, -1.0).safe();
        claim!(sign_after_guard, sign_after_guard_abstract_with, DEFAULT, -1.0..=1.0)
            .run(|| sign_after_guard(-0.0))
            .reaches(-1.0, 1.0)
            .safe();
        claim!(ratio, ratio_abstract_with, DEFAULT, -1.0..=1.0, 0.0..=1.0).alarm(Nan).alarm(DivisionByZero);
    }
}

mod not_a_number {
    use crate::claim::*;

    #[fps_analyze]
    fn takes_else(x: f32) -> f32 {
        if x.sqrt() >= 0.0 {
            1.0
        } else {
            2.0
        }
    }
    #[fps_analyze]
    fn unequal_to_itself(x: f32) -> f32 {
        let r = x.sqrt();
        if r != r {
            -7.0
        } else {
            r
        }
    }
    #[fps_analyze]
    fn max_drops_it(x: f32) -> f32 {
        x.sqrt().max(-3.0)
    }
    #[fps_analyze]
    fn clamp_keeps_it(x: f32) -> f32 {
        x.sqrt().clamp(0.0, 1.0)
    }

    #[test]
    fn holds() {
        claim!(takes_else, takes_else_abstract_with, DEFAULT, -1.0..=1.0).reaches(1.0, 2.0).alarm(Nan);
        claim!(takes_else, takes_else_abstract_with, DEFAULT, 0.0..=1.0).within(1.0, 1.0).safe();
        claim!(unequal_to_itself, unequal_to_itself_abstract_with, DEFAULT, -4.0..=4.0)
            .reaches(-7.0, 2.0)
            .within(-7.0, 2.0);
        claim!(max_drops_it, max_drops_it_abstract_with, DEFAULT, -4.0..=4.0).reaches(-3.0, 2.0).within(-3.0, 2.0);
        claim!(clamp_keeps_it, clamp_keeps_it_abstract_with, DEFAULT, -4.0..=4.0).within(0.0, 1.0).alarm(Nan);
    }
}

mod rounding {
    use crate::claim::*;

    #[fps_analyze]
    fn residue(x: f32) -> f32 {
        (x + 0.1) - x - 0.1
    }
    #[fps_analyze]
    fn product_error(x: f64) -> f64 {
        x.mul_add(x, -(x * x))
    }
    #[fps_analyze]
    fn square_root_of_squares(x: f32, y: f32) -> f32 {
        (x * x + y * y).sqrt()
    }

    #[test]
    fn holds() {
        claim!(residue, residue_abstract_with, ONE_PASS, 100.0..=1000.0).within(-0.001, 0.001).safe();
        claim!(product_error, product_error_abstract_with, DEFAULT, 1.0..=2.0).safe();
        claim!(square_root_of_squares, square_root_of_squares_abstract_with, ONE_PASS, -3.0..=3.0, -4.0..=4.0)
            .reaches(0.0, 5.0)
            .ratio(1.0001)
            .safe();
    }
}

mod literals {
    use crate::claim::*;

    #[fps_analyze]
    fn inferred_single(x: f32) -> f32 {
        let tiny = 1e-10;
        let one = 1.0;
        (one + tiny - one) * x
    }
    #[fps_analyze]
    fn inferred_double(x: f32) -> f32 {
        let tiny = 1e-10;
        let one = 1.0;
        if one + tiny > one {
            x
        } else {
            -x
        }
    }
    #[fps_analyze]
    fn typed_by_its_cast() -> f32 {
        1.00000005960464477539062501 as f32 + (4_000_000_000 as u32 - 4_000_000_000) as f32
    }

    #[test]
    fn holds() {
        claim!(inferred_single, inferred_single_abstract_with, DEFAULT, 1.0..=2.0).within(0.0, 0.0).safe();
        claim!(inferred_double, inferred_double_abstract_with, DEFAULT, 1.0..=2.0).within(1.0, 2.0).safe();
        claim!(typed_by_its_cast, typed_by_its_cast_abstract_with, DEFAULT).within(1.0000001, 1.0000002).safe();
    }
}
