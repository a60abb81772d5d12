//! Code that tempts a rewriting macro into a false proof.

mod capturing_closure {
    use crate::claim::*;

    #[fps_analyze]
    fn closure_writes(x: f32) -> f32 {
        let mut total = 0.0;
        let mut add = |amount: f32| total += amount;
        if x > 0.0 {
            add(1.0);
        } else {
            add(-3.0);
        }
        total
    }

    #[test]
    fn holds() {
        claim!(closure_writes, closure_writes_abstract_with, DEFAULT, -1.0..=1.0).reaches(-3.0, 1.0);
    }
}

mod alias {
    use crate::claim::*;

    #[fps_analyze]
    fn through_a_reference(x: f32) -> f32 {
        let mut pair = (1.0, 1.0);
        let first = &mut pair.0;
        if x > 0.0 {
            *first += 1.0;
        } else {
            *first -= 5.0;
        }
        pair.0 * pair.1
    }

    #[test]
    fn holds() {
        claim!(through_a_reference, through_a_reference_abstract_with, DEFAULT, -1.0..=1.0)
            .reaches(-4.0, 2.0)
            .ratio(1.001)
            .safe();
    }
}

mod chosen_alias {
    use crate::claim::*;

    #[fps_analyze]
    fn either_one(x: f32) -> f32 {
        let (mut a, mut b) = (1.0, 2.0);
        let target = if x > 0.0 { &mut a } else { &mut b };
        *target = 10.0;
        a - b
    }

    #[test]
    fn holds() {
        claim!(either_one, either_one_abstract_with, DEFAULT, -1.0..=1.0).reaches(-9.0, 8.0);
    }
}

mod order {
    use crate::claim::*;

    #[fps_analyze]
    fn step(x: &mut f32) -> bool {
        *x += 1.0;
        *x > 1.5
    }
    #[fps_analyze]
    fn short_circuit(mut x: f32) -> f32 {
        if step(&mut x) || step(&mut x) {
            x
        } else {
            -x
        }
    }
    #[fps_analyze]
    fn operand_first(mut x: f32) -> f32 {
        x + {
            x *= 10.0;
            x
        }
    }

    #[test]
    fn holds() {
        claim!(short_circuit, short_circuit_abstract_with, DEFAULT, -1.0..=1.0).reaches(-1.5, 2.5).safe();
        claim!(operand_first, operand_first_abstract_with, DEFAULT, 1.0..=2.0).reaches(11.0, 22.0).ratio(1.001).safe();
    }
}

mod shadowing {
    use crate::claim::*;

    #[fps_analyze]
    fn shadowed(cx: f32, ctx: f32) -> f32 {
        let mut state = cx;
        if ctx > 0.0 {
            state = 4.0;
            let mut state = 100.0;
            state += ctx;
        }
        state
    }

    #[test]
    fn holds() {
        claim!(shadowed, shadowed_abstract_with, DEFAULT, 0.0..=1.0, -1.0..=1.0).reaches(0.0, 4.0).ratio(1.001).safe();
    }
}

mod stale_guard {
    use crate::claim::*;

    #[fps_analyze]
    fn guard_outlived(mut x: f32) -> f32 {
        let positive = x > 0.0;
        x -= 5.0;
        if positive {
            x.sqrt()
        } else {
            0.0
        }
    }
    #[fps_analyze]
    fn two_joins_are_two_values(a: f32, b: f32) -> f32 {
        let p = if a > 0.0 { 1.0 } else { -1.0 };
        let q = if b > 0.0 { 1.0 } else { -1.0 };
        p - q + p * q
    }

    #[test]
    fn holds() {
        claim!(guard_outlived, guard_outlived_abstract_with, DEFAULT, -9.0..=9.0).alarm(Nan);
        claim!(two_joins_are_two_values, two_joins_are_two_values_abstract_with, ONE_PASS, -1.0..=1.0, -1.0..=1.0)
            .reaches(-3.0, 1.0)
            .safe();
    }
}
