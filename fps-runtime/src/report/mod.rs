//! Reports for people: plain lines anywhere, source excerpts with `std`, and plots with `html`.

#[cfg(feature = "html")]
pub mod html;
#[cfg(feature = "std")]
pub mod listing;
#[cfg(feature = "html")]
mod plot;
#[cfg(feature = "std")]
mod snippet;
#[cfg(feature = "std")]
mod source;
mod text;

pub use text::{Claim, Text};

/// Whether a panic's message should have colour: on a terminal only, and unless `NO_COLOR` is set.
pub fn wants_colour() -> bool {
    #[cfg(feature = "std")]
    return std::io::IsTerminal::is_terminal(&std::io::stderr())
        && std::env::var_os("NO_COLOR").is_none_or(|value: std::ffi::OsString| value.is_empty());
    #[cfg(not(feature = "std"))]
    false
}
