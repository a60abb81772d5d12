//! Outward rounding, against exact arithmetic.

use std::vec::Vec;

use astro_float::{BigFloat, RoundingMode};

use super::random::Random;
use crate::numeric::bounds::{Bounds, Sum, TAME};

/// Enough for any sum of products of `f64` to be exact.
const BITS: usize = 4480;

fn exact(x: f64) -> BigFloat {
    // In two steps, so that subnormals pass through normal numbers.
    let scale = if x.abs() < 1.0 { 2f64.powi(100) } else { 1.0 };
    times(&BigFloat::from_f64(x * scale, 64), &BigFloat::from_f64(1.0 / scale, 64))
}

fn plus(a: &BigFloat, b: &BigFloat) -> BigFloat {
    a.add(b, BITS, RoundingMode::None)
}

fn times(a: &BigFloat, b: &BigFloat) -> BigFloat {
    a.mul_full_prec(b)
}

#[track_caller]
fn assert_encloses(bounds: Bounds, value: BigFloat) {
    assert!(exact(bounds.lo) <= value && value <= exact(bounds.hi), "{bounds:?}");
}

fn draw(random: &mut Random) -> (Bounds, f64) {
    let (lo, hi) = random.double_bounds();
    let bounds = Bounds::new(lo.clamp(-TAME, TAME), hi.clamp(-TAME, TAME));
    (bounds, random.double_within(bounds.lo, bounds.hi))
}

#[test]
fn operators_enclose_their_exact_results() {
    let random = &mut Random(1);
    for _ in 0..1500 {
        let (a, x) = draw(random);
        let (b, y) = draw(random);
        assert_encloses(a + b, plus(&exact(x), &exact(y)));
        assert_encloses(a - b, plus(&exact(x), &exact(-y)));
        assert_encloses(a * b, times(&exact(x), &exact(y)));
        assert_encloses(a.scale(y), times(&exact(x), &exact(y)));
        assert_encloses(a.square(), times(&exact(x), &exact(x)));
        let squared = |root| times(&exact(root), &exact(root));
        assert!(x < 0.0 || squared(a.sqrt().lo) <= exact(x) && exact(x) <= squared(a.sqrt().hi));
        if let Some(inverse) = a.reciprocal() {
            let [below, above] = [inverse.lo, inverse.hi].map(|end| times(&exact(end), &exact(x.abs())));
            assert!(inverse.magnitude() < 2.0 * TAME && below <= exact(x.signum()) && exact(x.signum()) <= above);
        }
    }
}

#[test]
fn a_sum_encloses_its_exact_result() {
    let random = &mut Random(2);
    for round in 0..600 {
        let mut sum = Sum::default();
        let mut total = exact(0.0);
        let size = random.pick(&[1.0, 1e-170, 1e40]);
        for _ in 0..random.pick(&[1, 1, 2, 3, 12]) {
            let mut thin = || Some(size * (random.unit() - 0.5)).map(|x| (Bounds::point(x), x)).unwrap();
            let [(slope, s), (range, x), (_, centre)] =
                if round % 4 == 0 { [0; 3].map(|_| draw(random)) } else { [thin(), thin(), thin()] };
            sum.add(slope, range, centre);
            total = plus(&total, &times(&exact(s), &plus(&exact(x), &exact(-centre))));
        }
        assert_encloses(sum.total(), total);
    }
}

#[test]
fn a_sum_covers_every_term_that_it_absorbs() {
    let terms: Vec<f64> = [1.0].into_iter().chain([0.49 * f64::EPSILON; 100]).collect();
    let mut sum = Sum::default();
    terms.iter().for_each(|&term| sum.add(Bounds::ONE, Bounds::point(term), 0.0));
    assert_encloses(sum.total(), terms.iter().fold(exact(0.0), |total, &term| plus(&total, &exact(term))));
}

#[test]
fn predicates_agree_with_their_members() {
    let ends = [-2.0 * TAME, -TAME, -1.0, 0.0, 1.0, TAME, 2.0 * TAME];
    let all = || (0..7).flat_map(|lo| (lo..7).map(move |hi| (lo..=hi, Bounds::new(ends[lo], ends[hi]))));
    for (members, a) in all() {
        assert_eq!(a.is_tame(), !members.contains(&0) && !members.contains(&6));
        assert!((0..7).all(|index| a.contains(ends[index]) == members.contains(&index)));
        assert!(all().all(|(mut others, b)| a.encloses(b) == others.all(|index| members.contains(&index))));
        assert!(a.lo <= a.middle() && a.middle() <= a.hi);
    }
}
