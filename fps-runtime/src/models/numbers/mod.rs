//! The methods of the primitive numbers.

pub mod floats;
pub mod integers;
pub mod shared;

/// Defines methods of `Slope<T>`, and a trait that has each as a function of `T`, as in `f32::abs(x)`.
macro_rules! scalar_methods {
    ($functions:ident for $bound:ident, $x:ident, $at:ident;
     $($(#[$doc:meta])* fn $name:ident($($argument:ident: $type:ty),*) -> $output:ty $body:block)*) => {
        impl<T: $bound> Slope<T> {$(
            $(#[$doc])*
            #[inline(always)]
            pub fn $name(self, $at: At<'_>, $($argument: $type),*) -> Option<$output> {
                let $x: Self = self;
                Some($body)
            }
        )*}

        pub trait $functions<T: $bound> {$(
            #[inline(always)]
            fn $name(at: At<'_>, x: Slope<T>, $($argument: $type),*) -> Option<$output> {
                x.$name(at, $($argument),*)
            }
        )*}

        impl<T: $bound> $functions<T> for T {}
    };
}

use scalar_methods;
