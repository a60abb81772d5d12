//! Plain ranges and formats, against their members.

use std::vec::Vec;

use super::machine::Number;
use super::random::Random;
use crate::engine::on_grid;
use crate::numeric::format::{Format, Hardware};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;
use crate::numeric::{convert, float};

const INFINITY: f64 = f64::INFINITY;
const FLOATS: [f64; 9] = [-INFINITY, -2.0, -1.0, -0.0, 0.0, 1.0, 2.0, INFINITY, f64::NAN];

/// Every range whose ends and hole are among `FLOATS`.
fn float_ranges() -> Vec<Range> {
    let spans = (0..8).flat_map(|lo| (lo..8).map(move |hi| Range::new(FLOATS[lo], FLOATS[hi])));
    let holes = spans.flat_map(|span| [0.0, 1.0, 2.0].map(|hole| Range { hole, ..span }));
    let valid = holes.filter(|range| range.hole == 0.0 || range.lo <= -range.hole && range.hi >= range.hole);
    valid.chain([Range::EMPTY]).flat_map(|range| [range, Range { nan: true, ..range }]).collect()
}

#[test]
fn float_ranges_are_the_sets_of_their_members() {
    let members = |range| FLOATS.iter().rev().fold(0, |set, &x| 2 * set + u32::from(Number::Float(x).is_in(range)));
    for a in float_ranges() {
        assert_eq!((a.is_empty(), a.has_zero()), (members(a) == 0, members(a) & 0b11000 != 0));
        assert_eq!(a.is_finite(), members(a) != 0 && members(a) & 0b110000001 == 0);
        assert_eq!(a.as_point().is_some(), members(a).count_ones() == 1);
        for b in float_ranges() {
            assert_eq!(members(a.meet(b)), members(a) & members(b));
            assert_eq!((members(a) | members(b)) & !members(a.join(b)), 0);
            assert_eq!((a.encloses(b), a.same(b)), (members(b) & !members(a) == 0, members(a) == members(b)));
        }
    }
}

#[test]
fn wide_integers_keep_their_exact_bounds() {
    let random = &mut Random(3);
    for _ in 0..20_000 {
        let base =
            random.pick(&[0, 1 << 31, 1 << 53, 1_000_000_000_000_000_000, 1 << 63, 1 << 67]) * random.pick(&[1, -1]);
        let [a, b] = [0; 2].map(|_| {
            let lo = base + random.below(9) as i128 - 4 + random.pick(&[0, 0, -2048, 2048]);
            (lo, lo + random.pick(&[0, 1, 3, 2048, 1 << 66]))
        });
        let x = Range::integers(a.0, a.1);
        let y = Range::integers(b.0, b.1);
        let common = (a.0.max(b.0), a.1.min(b.1));
        assert_eq!((x.as_integers(), x.as_integer()), (Some(a), (a.0 == a.1).then_some(a.0)));
        assert_eq!(x.meet(y).as_integers(), (common.0 <= common.1).then_some(common));
        assert_eq!(x.join(y).as_integers(), Some((a.0.min(b.0), a.1.max(b.1))));
    }
    assert_eq!(Kind::I128.everything().as_integers(), Some((i128::MIN, i128::MAX)));
    for beyond in [Range::new(0.0, 2f64.powi(127)), Range::new(-2f64.powi(128), 0.0), Kind::U128.everything()] {
        assert_eq!(beyond.as_integers(), None);
    }
}

#[test]
fn a_format_rounds_each_way_and_bounds_its_error() {
    let random = &mut Random(4);
    let format = Format::new(Kind::F32, Hardware::Ieee);
    for _ in 0..20_000 {
        let low = Some(random.single()).filter(|x| x.abs() < f32::MAX).unwrap_or(1.0);
        let (low, high) = (f64::from(low), f64::from(low.next_up()));
        let x = low + (high - low) * random.pick(&[0.001, 0.5, 0.999]);
        assert_eq!((format.floor(x), format.ceil(x), format.floor(low), format.ceil(low)), (low, high, low, low));
        assert!((format.round(x) - x).abs() <= format.rounding_error(format.round(x).abs()));
    }
    // A first rounding to 64 bits moves a value by up to 2^-11 of the half ulp that the second may add.
    let error = Format::new(Kind::F64, Hardware::X87).rounding_error(1.0);
    assert!(error >= 0.5 * f64::EPSILON * (1.0 + 1.0 / 2048.0));
}

#[test]
fn the_integer_zero_has_no_sign() {
    for range in [Range::new(-0.5, -0.0), Range::new(-0.0, 0.5)] {
        assert!(on_grid(Kind::I32, range).same(Range::point(0.0)));
    }
}

#[test]
fn a_nan_may_have_any_of_its_bit_patterns() {
    let singles = [0x7f80_0001, 0x7fff_ffff, 0xff80_0001, 0xffff_ffff];
    let doubles = [0x7ff0_0000_0000_0001, i64::MAX.into(), 0xfff0_0000_0000_0001, u64::MAX.into()];
    for (kind, patterns) in [(Kind::F32, singles), (Kind::F64, doubles)] {
        let format = Format::new(kind, Hardware::Ieee);
        let is_nan = |bits| convert::from_bits(format, Range::integers(bits, bits)).range.nan;
        assert_eq!(convert::to_bits(format, Range::NAN).as_integers(), Some((patterns[0], patterns[3])));
        assert!(patterns.into_iter().all(is_nan));
        assert!(![patterns[0] - 1, patterns[1] + 1, patterns[2] - 1].into_iter().any(is_nan));
    }
}

#[test]
fn a_fused_product_is_rounded_once() {
    let format = Format::new(Kind::F32, Hardware::Ieee);
    let power = |exponent| 2f32.powi(exponent);
    // Products at a tie beside small addends, and products of nearly half an ulp of the addend.
    let small = [power(-80), 0.25 * power(-52), 0.75 * power(-52), 1.25 * power(-52)];
    let at_ties = [(1.0 + power(-12), 1.0 + power(-12)), (1.0 + power(-12), 1.0 + 3.0 * power(-12))];
    let ties = at_ties.into_iter().flat_map(|(x, y)| small.map(|z| (x, y, z)));
    let near_half = [(1.0 + power(-23), 1.0 - power(-23)), (641.0 / 512.0, 6_700_417.0 / power(23))];
    let halves = near_half.into_iter().flat_map(|(x, y)| [1.5, 1.5 + power(-23)].map(|z| (x, y * power(-24), z)));
    for (x, y, z) in ties.chain(halves).flat_map(|(x, y, z)| [(x, y, z), (x, y, -z), (-x, y, z), (-x, y, -z)]) {
        let [a, b, c] = [x, y, z].map(|operand| Range::point(operand.into()));
        assert_eq!(float::mul_add(format, a, b, c, false).range.as_point(), Some(x.mul_add(y, z).into()));
    }
}

#[test]
fn a_fused_product_on_other_hardware() {
    let [zero, infinity] = [0.0, INFINITY].map(Range::point);
    assert!(float::mul_add(Format::new(Kind::F64, Hardware::X87), zero, infinity, zero, false).range.nan);
    let [x, y, z, wrong] = [0x1a00_0001, 0x19ff_fffe, 0x0040_0001, 0x0040_0002].map(|bits| f32::from_bits(bits).into());
    let [a, b, c] = [x, y, z].map(Range::point);
    assert!(float::mul_add(Format::new(Kind::F32, Hardware::Ieee), a, b, c, false).range.contains(wrong));
}
