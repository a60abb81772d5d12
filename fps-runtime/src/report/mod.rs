//! Reports for people: plain lines anywhere, source excerpts with `std`, and plots with `html`.
//!
//! This folder only prints. The verdict that an assertion asks for is made in `analysis`.

mod assertions;
#[cfg(feature = "std")]
mod audit;
mod headlines;
#[cfg(feature = "html")]
pub mod html;
#[cfg(feature = "std")]
mod listing;
mod message;
#[cfg(feature = "html")]
mod plot;
#[cfg(feature = "std")]
mod snippet;
#[cfg(feature = "std")]
mod source;
mod text;
