//! Alarms and notes, as users read them.

use crate::decimal::Shown;
use crate::log::{Raised, Site};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;
use crate::{AlarmKind, Interval, NoteKind};

/// One place at which one kind of fault may happen.
#[derive(Clone, Copy)]
pub struct Alarm<'a> {
    pub(crate) site: &'static Site,
    pub(crate) kind: AlarmKind,
    /// Absent where the analysis gave up, and anything may happen.
    pub(crate) raised: Option<&'a Raised>,
    pub(crate) input: Option<&'a str>,
}

/// One place at which precision is lost.
#[derive(Clone, Copy)]
pub struct Note {
    pub(crate) site: &'static Site,
    pub(crate) kind: NoteKind,
}

macro_rules! located {
    () => {
        /// The source file, as `file!()` names it.
        pub fn file(&self) -> &'static str {
            self.site.file
        }

        /// The line of the expression, from 1.
        pub fn line(&self) -> u32 {
            self.site.line
        }

        /// The column at which it starts, from 1.
        pub fn column(&self) -> u32 {
            self.site.column
        }

        /// Its text; a long one is cut short.
        pub fn expression(&self) -> &'static str {
            self.site.text
        }
    };
}

impl<'a> Alarm<'a> {
    /// What may happen.
    pub fn kind(&self) -> AlarmKind {
        self.kind
    }

    located!();

    pub(crate) fn shown_operands(&self) -> impl Iterator<Item = Shown> + 'a {
        let kind = self.raised.map_or(Kind::F64, |raised| raised.kind);
        let operands = self.raised.map_or(&[][..], |raised| &raised.operands);
        operands.iter().filter(|range| !range.is_empty()).map(move |&range| Shown(kind, range))
    }

    /// The ranges of the operands; for an index, the index and the length.
    pub fn operands(&self) -> impl Iterator<Item = Interval<f64>> + 'a {
        self.shown_operands().map(|Shown(_, range)| Interval::of(Range { trim: [0, 0], ..range }))
    }

    /// Whether an input is known that triggers it, and was run on the untouched function.
    /// That needs `std`.
    pub fn is_confirmed(&self) -> bool {
        self.input.is_some()
    }

    /// That input, as a call to paste into a test.
    pub fn input(&self) -> Option<&'a str> {
        self.input
    }
}

impl Note {
    /// What is lost.
    pub fn kind(&self) -> NoteKind {
        self.kind
    }

    located!();
}
