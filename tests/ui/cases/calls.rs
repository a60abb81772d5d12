use fps_runtime::fps_analyze;

fn plain(x: f32) -> f32 {
    x + 1.0
}

fn cosf(x: f32) -> f32 {
    x * 100.0
}

// Stands in for the crate, whose functions are approximations.
mod micromath {
    pub trait F32Ext {
        fn sin(self) -> f32;
    }

    impl F32Ext for f32 {
        fn sin(self) -> f32 {
            self
        }
    }
}

#[fps_analyze]
fn calls_plain(x: f32) -> f32 {
    plain(x)
}

#[fps_analyze]
fn calls_a_familiar_name(x: f32) -> f32 {
    cosf(x)
}

#[fps_analyze]
fn calls_micromath(x: f32) -> f32 {
    micromath::F32Ext::sin(x)
}

mod imported {
    #[allow(unused_imports)]
    use crate::micromath::F32Ext;

    #[fps_runtime::fps_analyze]
    pub fn method(x: f32) -> f32 {
        x.sin()
    }
}

#[fps_analyze]
fn without_a_model(x: f32) -> usize {
    core::mem::align_of_val(&x)
}

#[fps_analyze]
fn nameless(x: f32) -> f32 {
    (|y: f32| y)(x)
}

#[fps_analyze]
fn untyped<T: num_traits::Float>() -> T {
    num_traits::Float::nan()
}

#[fps_analyze]
fn trusts_too_little() -> f32 {
    fps_runtime::trusted(0.0..=1.0)
}

fn main() {
    let _: f32 = calls_plain(1.0) + calls_a_familiar_name(1.0) + calls_micromath(1.0) + imported::method(1.0);
    let _: f32 = nameless(1.0) + untyped::<f32>() + without_a_model(1.0) as f32;
}
