//! A twin means what its function means. Each analysis is one pass, so that no audit helps.

use crate::claim::*;

/// Defines a module with a test of its function `f`, which holds `f`'s twin to the exact range.
macro_rules! meanings {
    ($($name:ident { $($item:item)* } ($($input:expr),*) $(.$check:ident($($argument:expr),*))*;)*) => {$(
        mod $name {
            use crate::claim::{claim, fps_analyze, Claim, Draw, ONE_PASS};

            $($item)*

            #[test]
            fn is_the_twin_s() {
                claim!(f, f_abstract_with, ONE_PASS $(, $input)*)$(.$check($($argument),*))*;
            }
        }
    )*};
}

meanings! {
    a_mut_binding_copies {
        #[fps_analyze]
        fn f(x: f32) -> f32 {
            let mut gains = (Some((x, 0u8)), Some(x));
            if let Some(mut pair) = &mut gains.0 { pair.0 = 9.0; }
            if let (_, Some(mut gain @ 0.0..)) = &mut gains { gain = 9.0; }
            gains.0.unwrap().0 + gains.1.unwrap()
        }
    } (1.0..=2.0).within(2.0, 4.0);

    a_reference_pattern_copies {
        #[fps_analyze]
        fn f(x: f32) -> f32 {
            let pair = (x, 0.0f32);
            let held = Some(&pair);
            let Some(&copy) = &held else { return 0.0 };
            let mut copy = copy;
            copy.0 += 1.0;
            copy.0 + pair.0
        }
    } (1.0..=2.0).within(2.99, 5.01);

    a_whole_is_bound_before_its_part_hides_it {
        #[fps_analyze]
        fn f(x: f32) -> f32 {
            let p = ((x, 5.0f32), 7.0f32);
            match p { all @ (p, _) => all.1 + p.1 }
        }
    } (1.0..=2.0).within(12.0, 12.0);

    a_guard_runs_for_each_alternative {
        #[fps_analyze]
        fn f(x: u8) -> u8 {
            let mut runs = 0;
            match Some((x, x)) { Some((0..=5 | 3..=9, 4 | 2..=4)) if { runs += 1; false } => {} _ => {} }
            runs
        }
    } (4).within(4.0, 4.0);

    an_operator_is_no_method_without_its_trait {
        #[fps_analyze]
        #[derive(Clone, Copy)]
        struct Sum(f32);
        #[fps_analyze]
        impl core::ops::Add<f32> for Sum {
            type Output = Sum;
            fn add(self, x: f32) -> Sum { Sum(self.0 + x) }
        }
        #[fps_analyze]
        impl Sum { fn add(&mut self, x: f32) { self.0 += x; } }
        #[fps_analyze]
        fn f(x: f32) -> f32 {
            let mut sum = Sum(x);
            sum.add(5.0);
            sum.0
        }
    } (1.0..=2.0).within(6.0, 7.0);

    a_number_has_only_the_models_of_its_own_methods {
        #[fps_analyze]
        trait Offset { fn signum(&self) -> i8; }
        #[fps_analyze]
        impl Offset for u8 { fn signum(&self) -> i8 { 7 } }
        #[fps_analyze]
        fn f(x: u8) -> i8 { (&x).signum() }
    } (0..=9).within(7.0, 7.0);

    an_inherent_clone_comes_before_the_trait_s {
        #[fps_analyze]
        #[derive(Clone)]
        struct Filter(f32);
        #[fps_analyze]
        impl Filter { fn clone(&self) -> Filter { Filter(0.0) } }
        #[fps_analyze]
        fn f(x: f32) -> f32 { Filter(x).clone().0 }
    } (1.0..=2.0).within(0.0, 0.0);

    a_sign_is_the_user_s_without_signed {
        #[fps_analyze]
        trait Margin { fn is_positive(&mut self) -> bool; }
        #[fps_analyze]
        impl Margin for f32 { fn is_positive(&mut self) -> bool { *self > 5.0 } }
        #[fps_analyze]
        fn f(mut x: f32) -> u8 { x.is_positive() as u8 }
    } (1.0..=2.0).within(0.0, 0.0);

    a_type_of_an_inner_block_has_its_methods {
        #[fps_analyze]
        fn f(x: f32) -> f32 {
            if x > 1.5 {
                const GAIN: f32 = 2.0;
                struct Scaled(f32);
                impl Scaled { fn get(&self) -> f32 { self.0 * GAIN } }
                return Scaled(x).get();
            }
            x
        }
    } (1.0..=2.0).within(1.0, 4.0);

    an_index_is_checked_before_an_overloaded_value_leaves {
        #[fps_analyze]
        fn f(i: u8) -> f32 {
            let mut sums = [0.0f32; 2];
            let one = 1.0f32;
            sums[i as usize] += if i < 2 { &one } else { return 0.0 };
            sums[0]
        }
    } (0..=3).alarm(fps_runtime::AlarmKind::Panic);

    a_copied_index_lets_a_place_be_computed_last {
        #[fps_analyze]
        fn f(x: f32) -> f32 {
            let (mut sums, weights) = ([0.0f32; 2], [x, x]);
            for i in 0..2 { *sums.get_mut(i).unwrap() += weights.get(i).unwrap(); }
            sums[0] += f32::abs(x) * f32::EPSILON;
            sums[1]
        }
    } (1.0..=2.0).within(1.0, 2.0);

    a_binding_beside_a_ref_keeps_its_mode {
        #[fps_analyze]
        struct Pair(f32, f32);
        #[fps_analyze]
        fn f(x: f32) -> f32 {
            let Pair(ref a, b) = &Pair(x, 2.0);
            let Pair(ref c, d) = Pair(x, 3.0);
            *a + *b + *c + d
        }
    } (1.0..=2.0).within(7.0, 9.0);

    dbg_gives_a_copy {
        #[fps_analyze]
        fn f(x: f32) -> f32 {
            let mut pair = [x, 100.0];
            pair[1] += 1.0;
            if x > 1.99 { dbg!(pair).reverse(); }
            pair[0]
        }
    } (1.0..=2.0).within(1.0, 2.0);

    an_inner_alias_hides_an_outer_one {
        type Word = u8;
        #[fps_analyze]
        fn f(x: u32) -> u32 { x + { type Word = u16; <Word>::MAX.count_ones() } }
    } (0..=1).within(16.0, 17.0);

    a_user_s_isize_has_its_own_bits {
        #[allow(non_camel_case_types)]
        type isize = i16;
        #[fps_analyze]
        fn f(x: u32) -> u32 { x + isize::BITS }
    } (0..=1).within(16.0, 17.0);

    raw_and_nested_names_are_the_same {
        #[fps_analyze]
        fn f(mut x: u8) -> u8 {
            #[cfg_attr(true, cfg_attr(all(), r#cfg(any())))]
            { x += 100; }
            #[allow(clippy::never_loop)]
            for _ in 0..3 { 'r#a: for _ in 0..3 { x += 10; break 'a; } }
            x
        }
    } (0..=1).within(30.0, 31.0);

    assert_ne_asks_eq {
        #[fps_analyze]
        #[derive(Debug)]
        struct Odd(u8);
        #[fps_analyze]
        impl PartialEq for Odd {
            fn eq(&self, other: &Odd) -> bool { self.0 == other.0 }
            fn ne(&self, _: &Odd) -> bool { true }
        }
        #[fps_analyze]
        fn f(x: u8) -> u8 { assert_ne!(Odd(x), Odd(1)); x }
    } (0..=1).alarm(fps_runtime::AlarmKind::Panic);

    a_derived_eq_asks_the_primitives_first {
        #[fps_analyze]
        struct Touchy;
        #[fps_analyze]
        impl PartialEq for Touchy { fn eq(&self, _: &Touchy) -> bool { panic!() } }
        #[fps_analyze]
        #[derive(PartialEq)]
        enum Keyed { By(Touchy, u8) }
        #[fps_analyze]
        fn f(x: u8) -> u8 { (Keyed::By(Touchy, x) != Keyed::By(Touchy, 9)) as u8 }
    } (0..=1).within(1.0, 1.0).safe();

    repeat_has_no_last {
        #[fps_analyze]
        fn f(x: u8) -> u8 { if x > 0 { core::iter::repeat(x).skip(1).last().unwrap_or(0) } else { x } }
    } (0..=1).alarm(fps_runtime::AlarmKind::Panic);

    an_index_is_checked_before_an_overloaded_value_stops {
        #[fps_analyze]
        fn small(i: u8, x: &f32) -> &f32 { fps_runtime::assume(i < 2); x }
        #[fps_analyze]
        fn f(i: u8) -> f32 {
            let (mut sums, j, one) = ([0.0f32; 2], i, 1.0);
            sums[i as usize] += small(j, &one);
            sums[0]
        }
    } (0..=3).alarm(fps_runtime::AlarmKind::Panic);

    a_computed_place_comes_before_an_overloaded_value {
        #[fps_analyze]
        fn next<'a>(count: &mut usize, bins: &'a mut [f32; 2]) -> &'a mut f32 { *count += 1; &mut bins[*count % 2] }
        #[fps_analyze]
        fn f(x: f32) -> f32 {
            let (mut a, mut b, count) = ([0.0; 2], [x, 9.0], &mut 0);
            *next(count, &mut a) += &*next(count, &mut b);
            a[1]
        }
    } (1.0..=2.0).within(1.0, 2.0);

    an_assertion_s_operands_may_assign {
        #[fps_analyze]
        fn f(x: u8) -> u8 {
            let (mut a, mut b) = (0, 0);
            assert_eq!(a = x, b = x);
            a + b
        }
    } (1..=2).within(2.0, 4.0);

    a_matched_place_is_computed_once {
        #[fps_analyze]
        struct Counter { calls: u8, slot: Option<u8> }
        #[fps_analyze]
        impl Counter { fn tick(&mut self) -> &mut Self { self.calls += 1; self } }
        #[fps_analyze]
        fn f(x: u8) -> u8 {
            let mut counter = Counter { calls: 0, slot: Some(x) };
            if let Some(ref mut v) = counter.tick().slot { *v += 10; }
            let Some(ref mut v) = counter.tick().slot else { return 0 };
            *v += 10;
            counter.calls + counter.slot.unwrap()
        }
    } (0..=1).within(22.0, 23.0);

    a_guard_may_write_the_matched_element {
        #[fps_analyze]
        fn f(x: u8) -> u8 {
            let mut a = [x, 0];
            match a[0] { 0..=255 if { r#a.fill(9); false } => 0, y => y }
        }
    } (0..=3).within(9.0, 9.0);

    an_overloaded_operator_has_effects {
        #[fps_analyze]
        struct Fill(u8);
        #[fps_analyze]
        impl core::ops::Shr<&mut [[u8; 1]; 1]> for Fill {
            type Output = usize;
            fn shr(self, rows: &mut [[u8; 1]; 1]) -> usize { rows[0][0] = self.0; 0 }
        }
        #[fps_analyze]
        fn f(x: u8) -> u8 {
            let rows = &mut [[x]];
            rows[0][Fill(9) >> &mut *rows]
        }
    } (0..=3).within(9.0, 9.0);

    a_raw_index_is_the_same_variable {
        #[fps_analyze]
        fn f(x: u8) -> u8 {
            let (mut a, mut i, nine) = ([0, x], 0, 9u8);
            a[r#i] += { i += 1; &nine };
            a[1]
        }
    } (0..=3).within(0.0, 3.0);

    a_format_may_be_put_together {
        #[fps_analyze]
        fn f(x: u8) -> u8 {
            let mut digits = 1;
            if x == 1 { digits -= 2; }
            if x > 9 { println!(concat!("{:.*}", " V"), digits, 0.5); }
            x
        }
    } (0..=2).alarm(fps_runtime::AlarmKind::Panic);

    a_qualified_default_is_the_trait_s {
        #[fps_analyze]
        #[derive(Default)]
        struct Gains { k: f32 }
        #[fps_analyze]
        impl Gains { const fn default() -> Gains { Gains { k: 2.0 } } }
        #[fps_analyze]
        fn f(x: f32) -> f32 { x + <Gains as Default>::default().k + 10.0 * Gains::default().k }
    } (1.0..=2.0).within(21.0, 22.0);

    a_row_is_read_after_its_index {
        #[fps_analyze]
        struct Ring { rows: [[f32; 2]; 2], at: usize }
        #[fps_analyze]
        impl Ring {
            fn push(&mut self, x: f32) -> usize {
                self.at = (self.at + 1) % 2;
                self.rows[0][self.at] = x;
                self.at
            }
            fn echo(&mut self, x: f32) -> f32 { self.rows[self.at][self.push(x)] }
        }
        #[fps_analyze]
        fn f(x: f32) -> f32 { Ring { rows: [[0.0; 2]; 2], at: 0 }.echo(x) }
    } (1.0..=2.0).within(1.0, 2.0);

    only_primitives_have_the_value_computed_first {
        use num_traits::Float;
        #[fps_analyze]
        fn pass<T>(at: &mut usize, x: T) -> T { *at += 1; x }
        #[fps_analyze]
        fn generic<T: Float + core::ops::AddAssign>(x: T) -> T {
            let (mut bins, mut at) = ([T::zero(); 2], 0);
            bins[at] += pass(&mut at, x);
            bins[0]
        }
        #[fps_analyze]
        fn f(x: f32) -> f32 {
            let (mut bins, mut at) = ([0.0; 2], 0);
            bins[at] += pass(&mut at, 100.0);
            bins[1] + generic(x)
        }
    } (1.0..=2.0).within(101.0, 102.0);

    a_format_s_width_is_a_usize {
        #[fps_analyze]
        fn f(x: u8) -> u8 {
            let mut width = 1;
            if x == 1 { width -= 2; }
            if x > 9 { println!("{:width$}", x); }
            x
        }
    } (0..=2).alarm(fps_runtime::AlarmKind::Panic);

    a_borrowing_let_keeps_its_type {
        #[fps_analyze]
        fn f(x: u8) -> u8 {
            let mut count = 250;
            let ref mut same: u8 = count;
            *same = same.wrapping_add(10);
            count + x
        }
    } (1..=2).within(5.0, 6.0);

    cfg_removes_an_element_or_a_parameter {
        #[fps_analyze]
        fn f(x: f32) -> f32 {
            let first = |#[cfg(any())] absent: f32, a: f32| a;
            first((#[cfg(any())] 0.0f32, x, 3.0f32).0)
        }
    } (1.0..=2.0).within(1.0, 2.0);

    a_discriminant_has_its_representation {
        #[fps_analyze]
        #[derive(PartialEq, PartialOrd)]
        #[cfg_attr(all(), repr(u32))]
        enum Level { Warning(u8) = 1, Fatal = 1 << 31 }
        #[fps_analyze]
        fn f(x: u8) -> u8 { (Level::Fatal > Level::Warning(x)) as u8 }
    } (1..=2).within(1.0, 1.0);

    float_core_s_rounding_gives_either_zero {
        #[allow(unused_imports)]
        use num_traits::float::FloatCore;
        #[fps_analyze]
        fn f(x: f32) -> u8 { x.ceil().is_sign_negative() as u8 }
    } (-0.5).reaches(0.0, 1.0);
}

#[fps_analyze]
struct Transfer {
    is_open: bool,
}

impl Drop for Transfer {
    fn drop(&mut self) {
        assert!(!self.is_open);
    }
}

#[fps_analyze]
fn open(mut transfer: Transfer, x: f32) {
    transfer.is_open = x > 1.0;
}

#[test]
fn an_argument_that_is_dropped_proves_nothing() {
    let analysis = open_abstract_with(&ONE_PASS, Transfer { is_open: false }, 0.0..=2.0);
    assert!(analysis.to_string().contains("`Drop`") && analysis.alarms().any(|alarm| alarm.kind() == Panic));
}

#[fps_analyze]
pub enum Gain {
    Low(f32),
    High(f32),
}

mod swapped {
    pub use super::Gain::{High as Low, Low as High};
}

#[fps_analyze]
fn renamed(x: f32) -> f32 {
    let built = match swapped::Low(x) {
        Gain::Low(x) => x,
        Gain::High(x) => 10.0 * x,
    };
    match Gain::Low(x) {
        swapped::High(_) => built,
        swapped::Low(_) => 0.0,
    }
}

#[test]
fn a_variant_keeps_its_meaning_under_another_name() {
    claim!(renamed, renamed_abstract_with, ONE_PASS, 1.0..=2.0).within(10.0, 20.0);
}

static IDLE: Transfer = Transfer { is_open: false };

#[fps_analyze]
fn is_idle() -> bool {
    !IDLE.is_open
}

#[test]
fn a_static_is_never_dropped() {
    assert!(is_idle_abstract_with(&ONE_PASS).range().lo());
}

#[fps_analyze]
fn spent(xs: [f32; 2]) -> usize {
    let mut range = 2..=2;
    for _ in range.by_ref().rev() {}
    (&xs[range]).len()
}

#[test]
fn a_range_that_was_emptied_from_the_back_may_be_out_of_bounds() {
    assert!(std::panic::catch_unwind(|| spent([0.0; 2])).is_err());
    assert!(spent_abstract_with(&ONE_PASS, [0.0; 2]).alarms().any(|alarm| alarm.kind() == Panic));
}

macro_rules! tenfold {
    ($sum:expr) => {
        #[fps_analyze]
        mod tenfold {
            trait Offset: Sized {
                fn offset(self) -> i32 {
                    $sum * 10
                }
            }

            impl Offset for i32 {}

            pub fn f(x: i32) -> i32 {
                const INNER: i32 = $sum * 10;
                x + x.offset() + INNER + [0u8; $sum * 10].len() as i32
            }
        }
    };
}

tenfold!(1 + 2);

#[test]
fn an_expression_from_a_macro_stays_whole() {
    assert_eq!(tenfold::f(0), 90);
    claim!(tenfold::f, tenfold::f_abstract_with, ONE_PASS, 0).within(90.0, 90.0);
}

#[fps_analyze]
fn is_backwards() -> bool {
    const BACKWARDS: core::ops::RangeInclusive<i32> = core::ops::RangeInclusive::new(1, 0);
    let mut range = 0..=0;
    range.next();
    matches!(range, BACKWARDS)
}

#[test]
fn a_spent_range_is_no_other_range() {
    assert!(!is_backwards() && is_backwards_abstract_with(&ONE_PASS).range().contains(false));
}

macro_rules! labelled {
    ($name:ident, $label:lifetime) => {
        #[fps_analyze]
        #[allow(unused_labels, clippy::never_loop)]
        fn $name(mut x: u8) -> u8 {
            $label: for _ in 0..3 {
                'a: for _ in 0..3 {
                    x += 10;
                    break $label;
                }
            }
            x
        }
    };
}

labelled!(leaves_both, 'a);

#[test]
fn labels_of_one_spelling_stay_apart() {
    claim!(leaves_both, leaves_both_abstract_with, ONE_PASS, 0..=1).within(10.0, 11.0);
}
