//! The domain without the macro: its relation, its lattice, and the rules of the paper.

use crate::holds;
use crate::random::Random;
use fps_runtime::{AlarmKind, Comparison, Domain, Interval, Slope};

/// A value three ways: in the domain, in plain intervals, and at each of some points.
#[derive(Clone)]
struct Value(Slope<f32>, Interval<f32>, Vec<f32>);

/// Three variables, and random operations on them.
fn expressions(domain: &Domain, random: &mut Random, tame: bool) -> Vec<Value> {
    let mut values: Vec<Value> = (0..3)
        .map(|_| {
            let start = random.unit() as f32 * 8.0 - 2.0;
            let (lo, hi) = if tame { (start, start + random.pick(&[0.001, 0.1, 1.0])) } else { random.single_bounds() };
            Value(
                domain.variable(lo..=hi),
                Interval::new(lo, hi),
                (0..16).map(|_| random.single_within(lo, hi)).collect(),
            )
        })
        .collect();
    values.push(Value(domain.constant(0.3), Interval::point(0.3), vec![0.3; 16]));
    for _ in 0..8 {
        let (Value(a, p, x), Value(b, q, y)) = (random.pick(&values), random.pick(&values));
        let (slope, plain, real): (_, _, fn(f32, f32) -> f32) = match random.below(6) {
            0 => (domain.add(a, b), p + q, |x, y| x + y),
            1 => (domain.sub(a, b), p - q, |x, y| x - y),
            2 => (domain.mul(a, b), p * q, |x, y| x * y),
            3 => (domain.div(a, b), p / q, |x, y| x / y),
            4 => (domain.sqrt(a), p.sqrt(), |x, _| x.sqrt()),
            _ => (domain.abs(domain.neg(a)), p.join(-p), |x, _| x.abs()),
        };
        values.push(Value(slope, plain, x.iter().zip(y).map(|(&x, y)| real(x, y)).collect()));
    }
    values
}

#[test]
fn no_range_is_wrong_or_wider_than_plain_intervals() {
    let random = &mut Random(1);
    for round in 0..4000 {
        let domain = Domain::new();
        for Value(slope, plain, reals) in expressions(&domain, random, round % 2 == 0) {
            assert!(domain.range(slope).is_subset(plain), "{} is wider than {plain}", domain.range(slope));
            assert!(
                reals.iter().all(|&real| holds(domain.range(slope), real)),
                "{reals:?} is not in {}",
                domain.range(slope)
            );
        }
    }
}

#[test]
fn each_value_lies_in_its_centre_plus_slopes_times_offsets() {
    let (random, mut related) = (&mut Random(2), 0);
    for round in 0..4000 {
        let domain = Domain::new();
        let values = expressions(&domain, random, round % 4 != 0);
        // Any value may have become a variable; equal handles count once.
        let is_variable = |value: &&Value| domain.slope(value.0, value.0) == Interval::point(1.0);
        let mut variables: Vec<&Value> = Vec::new();
        for value in values.iter().filter(is_variable) {
            if variables.iter().all(|known| domain.slope(known.0, value.0) != Interval::point(1.0)) {
                variables.push(value);
            }
        }
        for (Value(slope, _, reals), centre) in values.iter().filter_map(|value| Some((value, domain.centre(value.0)?)))
        {
            for (point, &real) in reals.iter().enumerate() {
                let terms =
                    variables.iter().filter(|variable| domain.slope(*slope, variable.0) != Interval::point(0.0));
                let offset = |variable: &Value| {
                    Interval::point(f64::from(variable.2[point])) - domain.centre(variable.0).unwrap()
                };
                let form =
                    terms.fold(centre, |sum, variable| sum + domain.slope(*slope, variable.0) * offset(variable));
                let slack = 1e-14 * (form.lo().abs() + form.hi().abs() + centre.hi().abs());
                assert!(
                    form.lo() - slack <= real.into() && f64::from(real) <= form.hi() + slack,
                    "{real} is not in {form}"
                );
                related += usize::from(
                    form.hi() - form.lo() < 0.5 * f64::from(domain.range(*slope).hi() - domain.range(*slope).lo()),
                );
            }
        }
    }
    assert!(related > 300_000, "only {related} forms said more than their ranges");
}

#[test]
fn the_lattice_laws_hold() {
    let random = &mut Random(3);
    for round in 0..3000 {
        let domain = Domain::new();
        let values = expressions(&domain, random, round % 2 == 0);
        let [a, b, c] = [0; 3].map(|_| random.pick(&values).0);
        let equal = |x, y| domain.is_included(x, y) && domain.is_included(y, x);
        let (joined, widened, met) = (domain.join(a, b), domain.widen(a, b, &[10.0]), domain.meet(a, b));
        assert!(domain.is_included(a, a) && equal(domain.join(a, a), a) && equal(domain.meet(a, a), a));
        assert!(
            [a, b].iter().all(|&x| domain.is_included(x, joined) && domain.is_included(x, widened)),
            "round {round}"
        );
        assert!(equal(joined, domain.join(b, a)) && domain.is_included(a, domain.join(joined, c)));
        assert_eq!(domain.range(domain.join(joined, c)), domain.range(domain.join(a, domain.join(b, c))));
        assert!(domain.range(met).is_subset(domain.range(a).meet(domain.range(b))));
        let (p, q) = (domain.range(a), domain.range(b));
        assert!(p.is_subset(q) || !domain.is_included(a, b));
        let (Value(value, _, reals), Value(variable, members, _)) = (random.pick(&values), &values[random.below(3)]);
        for met in [domain.meet(value, *variable), domain.meet(*variable, value)] {
            assert!(reals.iter().all(|&real| !holds(*members, real) || holds(domain.range(met), real)));
        }
        assert!(p.meet(q).is_subset(p) && p.is_subset(p.join(q)) && p.join(p.meet(q)) == p && p.meet(p.join(q)) == p);
    }
}

#[test]
fn inclusion_needs_the_range_the_centre_and_every_slope() {
    let domain = Domain::new();
    let (x, y, two) = (domain.variable::<f32>(-1.0..=1.0), domain.variable(-1.0..=1.0), domain.constant(2.0));
    let wide = domain.join(domain.mul(x, two), domain.mul(x, domain.constant(0.5)));
    assert!(domain.is_included(x, wide) && !domain.is_included(wide, x));
    assert!(!domain.is_included(y, wide) && !domain.is_included(domain.neg(x), wide));
    assert!(!domain.is_included(domain.add(x, domain.constant(0.5)), wide));
}

#[test]
fn a_test_that_nothing_passes_changes_nothing() {
    let domain = Domain::new();
    let x = domain.variable::<f32>(-1.0..=1.0);
    let nearly = domain.mul(domain.abs(x), domain.constant(0.5));
    assert!(!domain.assume(domain.sub(nearly, domain.abs(domain.neg(x))), Comparison::Greater, domain.constant(0.45)));
    assert!(!domain.assume(x, Comparison::Greater, domain.constant(2.0)));
    assert_eq!(domain.range(x), Interval::new(-1.0, 1.0));
}

#[test]
fn widening_ends_and_uses_its_thresholds() {
    let domain = Domain::new();
    let (mut value, step) = (domain.variable::<f64>(0.0..=1.0), domain.constant(1.0));
    assert_eq!(domain.range(domain.widen(value, domain.add(value, step), &[1.5, 7.0, 9.0])).hi(), 7.0);
    let steps = (0..20).position(|_| {
        let next = domain.add(domain.add(value, value), step);
        let stable = domain.is_included(next, value);
        value = domain.widen(value, next, &[]);
        stable
    });
    assert!(steps.is_some() && domain.range(value).hi() == f64::INFINITY);
}

#[test]
fn a_meet_of_overlapping_values_is_a_new_variable() {
    let domain = Domain::new();
    let (a, b) = (domain.variable::<f32>(0.0..=2.0), domain.variable::<f32>(1.0..=3.0));
    let met = domain.meet(a, b);
    assert_eq!(
        (domain.range(met), domain.slope(met, met), domain.slope(met, a)),
        (Interval::new(1.0, 2.0), Interval::point(1.0), Interval::point(0.0))
    );
}

#[test]
fn a_test_keeps_every_point_that_passes_it() {
    let random = &mut Random(4);
    let comparisons = [
        (Comparison::Less, f32::lt as fn(&f32, &f32) -> bool),
        (Comparison::LessOrEqual, f32::le),
        (Comparison::Equal, f32::eq),
        (Comparison::NotEqual, f32::ne),
        (Comparison::GreaterOrEqual, f32::ge),
        (Comparison::Greater, f32::gt),
    ];
    for round in 0..8000 {
        let domain = Domain::new();
        let values = expressions(&domain, random, round % 2 == 0);
        let (a, b, (comparison, passes)) = (random.pick(&values), random.pick(&values), random.pick(&comparisons));
        let possible = domain.assume(a.0, comparison, b.0);
        for point in (0..16).filter(|&point| passes(&a.2[point], &b.2[point])) {
            assert!(
                possible && values.iter().all(|value| holds(domain.range(value.0), value.2[point])),
                "round {round}"
            );
        }
    }
}

#[test]
fn example_3_has_the_slopes_of_the_paper() {
    let domain = Domain::new();
    let [a, b, c] = [0.0..=1.0, 2.0..=4.0, 5.0..=6.0].map(|range| domain.variable::<f64>(range));
    let t = domain.add(a, domain.mul(b, c));
    let close = |slope, lo, hi| approx::abs_diff_eq!(slope, Interval::new(lo, hi), epsilon = 1e-12);
    let (on_b, on_c) = (domain.slope(t, b), domain.slope(t, c));
    assert!(close(domain.slope(t, a), 1.0, 1.0));
    assert!(close(on_b, 5.0, 6.0) && close(on_c, 3.0, 3.0) || close(on_b, 5.5, 5.5) && close(on_c, 2.0, 4.0));
}

/// The rules that give false proofs as the paper prints them.
mod departures {
    use super::*;

    fn sum(a: f32, b: std::ops::RangeInclusive<f32>) -> (Domain, Slope<f32>) {
        let domain = Domain::new();
        let sum = domain.add(domain.constant(a), domain.variable(b));
        (domain, sum)
    }

    #[test]
    fn absorption_needs_half_the_gap_on_its_own_side() {
        for (a, b, lo, hi) in [
            (1.5, 0.0..=7.450_580_6e-8, 1.5, 1.500_000_1),
            (1.0, -5e-8..=5e-8, 0.999_999_94, 1.0),
            (1.5, -5e-8..=5e-8, 1.5, 1.5),
        ] {
            let (domain, sum) = sum(a, b);
            assert_eq!(domain.range(sum), Interval::new(lo, hi));
        }
    }

    #[test]
    fn overflow_starts_half_an_ulp_above_the_largest_float() {
        assert!(
            !sum(f32::MAX, 0.0..=1e31).0.has_raised(AlarmKind::Overflow)
                && sum(f32::MAX, 0.0..=1.1e31).0.has_raised(AlarmKind::Overflow)
        );
    }

    #[test]
    fn infinities_do_not_absorb() {
        let domain = Domain::new();
        let infinity = domain.constant(f32::INFINITY);
        assert!(domain.range(domain.sub(infinity, infinity)).may_be_nan() && domain.has_raised(AlarmKind::Nan));
        assert_eq!(domain.range(domain.div(domain.constant(1.0), infinity)), Interval::point(0.0));
    }

    #[test]
    fn the_centre_is_rounded_outward() {
        let domain = Domain::new();
        let sum = domain.add(domain.variable(0.5..=1.5), domain.constant(0.75 * f64::EPSILON));
        assert!(domain.centre(sum).unwrap().hi() > 1.0);
    }

    #[test]
    fn partial_underflow_keeps_the_centre() {
        let domain = Domain::new();
        let product = domain.mul(domain.variable::<f32>(-1e-20..=3e-20), domain.constant(1e-25));
        assert!(domain.range(product).contains(2.8e-45) && domain.centre(product).unwrap().contains(1e-45));
    }

    #[test]
    fn division_and_roots_near_zero_give_the_machines_result() {
        let domain = Domain::new();
        let x = domain.variable::<f32>(-1.0..=4.0);
        assert_eq!(domain.range(domain.sqrt(x)), Interval::new(0.0, 2.0).with_nan());
        assert!(
            domain.range(domain.div(domain.constant(1.0), x)).contains(f32::NEG_INFINITY)
                && domain.has_raised(AlarmKind::DivisionByZero)
        );
    }
}
