//! Alarms, notes and places, each in one line.

use core::fmt;

use crate::log::Site;
use crate::{Alarm, AlarmKind, Note, NoteKind};

impl AlarmKind {
    pub(super) fn headline(self) -> &'static str {
        match self {
            Self::Nan => "may give NaN",
            Self::Overflow => "may overflow",
            Self::DivisionByZero => "may divide by zero",
            Self::Panic => "may panic",
        }
    }
}

impl NoteKind {
    pub(super) fn headline(self) -> &'static str {
        match self {
            Self::Absorption => "may absorb its smaller operand",
            Self::Cancellation => "cancels most of its digits",
            Self::Underflow => "may underflow to zero",
        }
    }
}

impl fmt::Display for Site {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

macro_rules! one_line {
    ($($trait:ident $type:ty),*) => {$(
        impl fmt::$trait for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{}: `{}` {}", self.site, self.site.text, self.kind.headline())
            }
        }
    )*};
}

one_line!(Display Alarm<'_>, Debug Alarm<'_>, Display Note, Debug Note);
