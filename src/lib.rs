//! Runs the code in the manual as tests.
#![cfg(doctest)]

#[doc = include_str!("../docs/language.md")]
struct Language;

#[doc = include_str!("../docs/reports.md")]
struct Reports;

#[doc = include_str!("../docs/microcontrollers.md")]
struct Microcontrollers;
