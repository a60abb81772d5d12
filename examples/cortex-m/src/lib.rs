//! What the two firmware images share.

#![cfg_attr(target_os = "none", no_std)]
#![deny(unsafe_code)]

pub mod board;
pub mod control;
