//! Start, output and exit: by semihosting on a device, and by `std` on the host.

#[cfg(target_os = "none")]
pub use semihosting::println;
#[cfg(not(target_os = "none"))]
pub use std::println;

/// Makes a `fn()` the program.
#[macro_export]
macro_rules! program {
    ($run:path) => {
        #[cfg(target_os = "none")]
        #[cortex_m_rt::entry]
        fn main() -> ! {
            $run();
            $crate::board::finish()
        }

        #[cfg(not(target_os = "none"))]
        fn main() {
            $run();
        }
    };
}

/// Prints the peak size of the stack, and ends the emulation.
#[cfg(target_os = "none")]
pub fn finish() -> ! {
    let stack = peak_stack();
    println!("stack: {stack}");
    semihosting::process::exit(0)
}

/// The bytes from the top of the stack to the lowest word that has lost the paint it got at reset.
#[cfg(target_os = "none")]
#[allow(unsafe_code)]
fn peak_stack() -> usize {
    extern "C" {
        static _stack_end: u32;
        static _stack_start: u32;
    }
    let bottom = &raw const _stack_end as usize;
    let top = &raw const _stack_start as usize;
    // SAFETY: these aligned words are RAM that was painted at reset, and no interrupt is enabled.
    let is_used =
        |&address: &usize| unsafe { (address as *const u32).read_volatile() != cortex_m_rt::STACK_PAINT_VALUE };
    top - (bottom..top).step_by(4).find(is_used).unwrap_or(top)
}
