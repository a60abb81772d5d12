//! The simulations that are worth running on the untouched function.

use std::rc::Rc;
use std::vec::Vec;

use crate::analysis::subject::FIRST_SCALAR;
use crate::engine::{Engine, Signal};
use crate::log::{alarm_bit, DISTINCT_ALARMS};
use crate::numeric::range::Range;
use crate::twin::course::Steering;

/// For how many scalars of a result the extreme runs are kept.
const MOST_SCALARS: usize = 16;

/// A simulation that can be run again.
#[derive(Clone, Debug)]
pub struct Run {
    /// One value for each dimension.
    pub parts: Vec<Range>,
    pub signal: Signal,
    pub steering: Option<Steering>,
}

#[derive(Default)]
pub struct Witnesses {
    /// For each alarm, the run that raises it in the fewest draws, and how many those are.
    pub alarms: Vec<Option<(Rc<Run>, usize)>>,
    /// For each scalar of the result, the runs that make it least, greatest and NaN.
    pub extremes: Vec<[Option<Rc<Run>>; 3]>,
}

impl Witnesses {
    /// Keeps the simulation that has just ended if it shows something new, or shows it in fewer draws.
    pub(super) fn consider(&mut self, engine: &Engine, signal: Signal, reached: &[Range]) {
        let mut shared = None;
        let mut run = || {
            let parts = || engine.dimensions.iter().map(|dimension| dimension.part).collect();
            Rc::clone(shared.get_or_insert_with(|| Rc::new(Run { parts: parts(), signal, steering: None })))
        };
        let length = engine.log.draws.len();
        self.alarms.resize(engine.log.alarms.len().min(DISTINCT_ALARMS), None);
        for (index, known) in self.alarms.iter_mut().enumerate() {
            let is_raised = engine.log.raised & alarm_bit(index) != 0;
            if is_raised && known.as_ref().is_none_or(|(_, shortest)| length < *shortest) {
                *known = Some((run(), length));
            }
        }
        self.extremes.resize(reached.len().saturating_sub(FIRST_SCALAR).min(MOST_SCALARS), Default::default());
        let scalars = engine.outputs.iter().map(|output| output.range).zip(reached).skip(FIRST_SCALAR);
        for (extremes, (range, before)) in self.extremes.iter_mut().zip(scalars) {
            let are_new = [range.lo < before.lo, range.hi > before.hi, range.nan && !before.nan];
            for (extreme, _) in extremes.iter_mut().zip(are_new).filter(|(_, is_new)| *is_new) {
                *extreme = Some(run());
            }
        }
    }

    /// The alarms that have a run.
    pub(super) fn found(&self) -> u64 {
        self.alarms.iter().enumerate().fold(0, |all, (index, run)| all | u64::from(run.is_some()) << index)
    }
}
