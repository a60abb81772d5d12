//! One message of a report, before it is rendered.

use core::fmt::{self, Display};

use crate::log::Site;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

/// One message about a place in the source.
pub struct Message<'a> {
    pub severity: Severity,
    pub site: &'static Site,
    pub title: fmt::Arguments<'a>,
    pub label: Option<&'a dyn Display>,
    pub calls: &'a [&'static Site],
    pub input: Option<&'a str>,
}
