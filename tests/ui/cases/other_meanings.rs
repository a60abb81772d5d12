// In each of these, a twin would find something else than the original does.
use fps_runtime::fps_analyze;

mod out_of_scope {
    mod fast {
        #[fps_runtime::fps_analyze]
        pub trait Fast {
            fn sqrt(&self) -> f32;
        }

        #[fps_runtime::fps_analyze]
        impl Fast for f32 {
            fn sqrt(&self) -> f32 {
                0.0
            }
        }
    }

    #[fps_runtime::fps_analyze]
    fn f(x: &f32) -> f32 {
        x.sqrt()
    }
}

mod before_a_model {
    trait Valid {
        fn len(&self) -> usize;
    }

    impl Valid for [f32; 3] {
        fn len(&self) -> usize {
            0
        }
    }

    #[fps_runtime::fps_analyze]
    fn f(xs: [f32; 3]) -> usize {
        xs.len()
    }
}

#[fps_analyze]
mod sensor {
    pub struct Raw(pub f32);

    pub struct Checked {
        pub raw: Raw,
    }

    impl Raw {
        pub fn value(&self) -> f32 {
            self.0
        }

        pub fn level(&self) -> f32 {
            self.0
        }
    }

    impl Checked {
        fn value(&self) -> f32 {
            0.0
        }
    }

    impl core::ops::Deref for Checked {
        type Target = Raw;

        fn deref(&self) -> &Raw {
            &self.raw
        }
    }
}

impl sensor::Checked {
    fn level(&self) -> f32 {
        0.0
    }

    fn read(&self) -> f32 {
        0.0
    }
}

#[fps_analyze]
trait Read {
    fn read(&self) -> f32;
}

#[fps_analyze]
impl Read for sensor::Checked {
    fn read(&self) -> f32 {
        1.0
    }
}

#[fps_analyze]
fn private(checked: &sensor::Checked) -> f32 {
    checked.value()
}

#[fps_analyze]
fn before_deref(checked: &sensor::Checked) -> f32 {
    checked.level()
}

#[fps_analyze]
fn inherent_before_a_trait(checked: &sensor::Checked) -> f32 {
    checked.read()
}

#[fps_analyze]
fn inherent_by_path(checked: &sensor::Checked) -> f32 {
    sensor::Checked::read(checked)
}

mod generic {
    #[fps_runtime::fps_analyze]
    pub fn inverse(x: f32) -> f32 {
        x
    }
}

mod board {
    pub use super::generic::*;

    pub fn inverse(x: f32) -> f32 {
        1.0 / x
    }
}

mod made {
    pub use super::generic::*;

    macro_rules! plain {
        ($name:ident) => {
            pub fn $name(x: f32) -> f32 {
                1.0 / x
            }
        };
    }

    plain!(inverse);
}

#[fps_analyze]
fn made_over_a_glob(x: f32) -> f32 {
    made::inverse(x)
}

#[fps_analyze]
fn over_a_glob(x: f32) -> f32 {
    board::inverse(x)
}

#[fps_analyze]
struct Q8(i32);

#[fps_analyze]
impl From<i16> for Q8 {
    fn from(raw: i16) -> Q8 {
        Q8(raw as i32)
    }
}

impl From<i32> for Q8 {
    fn from(whole: i32) -> Q8 {
        Q8(whole << 8)
    }
}

#[fps_analyze]
fn literal() -> i32 {
    Q8::from(3).0
}

#[fps_analyze]
trait Align {
    fn next_multiple_of(self, step: Self) -> Self;
}

#[fps_analyze]
impl Align for u32 {
    fn next_multiple_of(self, _: u32) -> u32 {
        self
    }
}

#[fps_analyze]
fn standard_before_a_trait(x: u32) -> u32 {
    x.next_multiple_of(4)
}

#[fps_analyze]
fn standard_by_path(x: u32) -> u32 {
    u32::next_multiple_of(x, 4)
}

#[fps_analyze]
fn inner_type(x: f32) -> i32 {
    let outer = Q8(x as i32);
    {
        struct Q8(i32);
        Q8(outer.0).0
    }
}

mod own_zero {
    trait Origin {
        fn zero() -> Self;
    }

    impl Origin for f32 {
        fn zero() -> f32 {
            273.15
        }
    }

    #[fps_runtime::fps_analyze]
    fn f() -> f32 {
        f32::zero()
    }
}

#[fps_analyze]
struct Pair {
    a: (f32,),
    b: (f32,),
}

#[fps_analyze]
fn mixed_bindings(pair: &mut Pair) -> f32 {
    let Pair { ref a, b } = pair;
    a.0 + b.0
}

#[fps_analyze]
fn next<'a, T>(count: &mut usize, bins: &'a mut [T; 2]) -> &'a mut T {
    *count += 1;
    &mut bins[*count % 2]
}

#[fps_analyze]
fn computed_place<T: num_traits::Float + core::ops::AddAssign>(mut a: [T; 2], mut b: [T; 2], mut count: usize) {
    *next(&mut count, &mut a) += *next(&mut count, &mut b);
}

fn main() {}
