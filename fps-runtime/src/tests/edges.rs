//! Sequences of operations that chance hardly ever finds, under the same checks as the random ones.

use super::engine::{Run, ARITHMETIC, ORDERS, UNUSED};
use super::random::Random;
use crate::engine::Op;
use crate::numeric::float::Basic;
use crate::numeric::kind::Kind;
use crate::numeric::order::Order;
use crate::Hardware;

fn run(steps: impl FnOnce(&mut Run<'_>)) {
    steps(&mut Run::new(Hardware::Ieee, 1.0, &mut Random(1)));
}

#[test]
fn slopes_do_not_overflow() {
    run(|run| {
        let x = run.given(Kind::F64, &[1e-99, 3e-99], 1);
        let factor = run.given(Kind::F64, &[1e60], 1);
        (0..3).fold(x, |x, _| run.apply(Op::Basic(Basic::Mul), Kind::F64, x, factor));
    });
}

#[test]
fn a_negligible_slope_on_a_narrowed_variable_moves_the_centre() {
    run(|run| {
        let (x, y) = (run.given(Kind::F64, &[0.0, 3.5, 4.0], 1), run.given(Kind::F64, &[0.0, 1e-111], 3));
        let factor = run.given(Kind::F64, &[1e-110], 1);
        run.keep(x, Order::GREATER, 3.0);
        let product = run.apply(Op::Basic(Basic::Mul), Kind::F64, x, factor);
        run.apply(Op::Basic(Basic::Add), Kind::F64, product, y);
    });
}

#[test]
fn a_test_of_a_magnitude_keeps_both_zeros() {
    run(|run| {
        let x = run.given(Kind::F32, &[-1.0, -0.0, 0.0, 1.0], 1);
        let magnitude = run.apply(Op::Abs, Kind::F32, x, UNUSED);
        run.keep(magnitude, Order::EQUAL, 0.0);
    });
}

#[test]
fn a_test_of_a_truncation_keeps_the_fractions_on_both_sides_of_zero() {
    for order in [Order::AT_LEAST, Order::AT_MOST] {
        run(|run| {
            let x = run.given(Kind::F32, &[-3.0, -0.875, 0.875, 3.0], 1);
            let whole = run.apply(Op::Cast(Kind::F32), Kind::I8, x, UNUSED);
            run.keep(whole, order, 0.0);
        });
    }
}

#[test]
fn a_sum_that_is_rounded_twice_may_not_absorb() {
    let random = &mut Random(1);
    let mut run = Run::new(Hardware::X87, 1.0, random);
    let odd = run.given(Kind::F64, &[1.0 + f64::EPSILON, 1.5 + f64::EPSILON], 1);
    let nearly_half = 0.499_999 * f64::EPSILON;
    for small in [nearly_half, -nearly_half] {
        let small = run.given(Kind::F64, &[small, 0.0], 2);
        run.apply(Op::Basic(Basic::Add), Kind::F64, odd, small);
    }
}

#[test]
fn every_operation_on_every_pair_of_edges() {
    let random = &mut Random(2);
    let tiny = f64::from(f32::MIN_POSITIVE);
    let edges: [&[f64]; 10] = [
        &[-0.0, 0.0],
        &[-1.0, f64::NAN],
        &[0.25 * tiny, 0.75 * tiny],
        &[0.75 * tiny, 1.5 * tiny],
        &[tiny, 1.25 * tiny],
        &[1.0, 3.0],
        &[-3.0],
        &[0.5],
        &[16_777_213.0, 16_777_215.0],
        &[(1u128 << 100) as f64, (3u128 << 99) as f64],
    ];
    for hardware in [Hardware::Ieee, Hardware::FlushToZero] {
        for (x, y) in edges.iter().flat_map(|x| edges.iter().map(move |y| (x, y))) {
            for op in ARITHMETIC.into_iter().chain([Op::Max, Op::Min, Op::Copysign, Op::Rem]) {
                let mut run = Run::new(hardware, 1.0, random);
                let (a, b) = (run.given(Kind::F32, x, 1), run.given(Kind::F32, y, 2));
                let [first, second] = [0; 2].map(|_| run.apply(op, Kind::F32, a, b));
                for (p, q) in [(first, second), (first, a), (first, b)] {
                    ORDERS.into_iter().for_each(|order| _ = run.compare(order, p, q));
                }
            }
        }
    }
}
