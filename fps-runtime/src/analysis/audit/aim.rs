//! Chooses the inputs of an audit: first one for each branch, then more within and at the edges of each.

use std::vec::Vec;

use super::auditor::Auditor;
use crate::analysis::cover::halves;
use crate::analysis::runner::Runner;
use crate::analysis::search::{awkward, Run, Sampler, Witnesses, LONGEST_SIMULATION};
use crate::engine::{Mode, Signal};
use crate::numeric::kind::Kind;
use crate::numeric::range::Range;
use crate::random::{self, Random};
use crate::twin::course::{Attention, Branch, Region, Steering};

/// An amount of work: a part of the proof's, or a fixed amount if that is more.
struct Allowance {
    share: u64,
    least: u64,
}

/// For finding a run that takes each branch. Most audits need little of it.
const SEEKING: Allowance = Allowance { share: 6, least: 100_000 };
/// For all of an audit that is not short of a branch.
const ROUTINE: Allowance = Allowance { share: 16, least: 12_000 };

/// How many runs are tried for one branch, and how many in all once each has one.
const MOST_ATTEMPTS: u32 = 192;
const MOST_ROUTINE_RUNS: usize = 128;
/// Where draws in loops matter more than arguments, a region is narrowed only after so many signals.
const SIGNALS_PER_REGION: u32 = 4;
/// How often `maybe()` is true in routine runs. In the search for a branch, that doubles from the first.
const PATIENCES: [u32; 4] = [4, 2, 7, 12];
const MOST_DOUBLINGS: u32 = 14;
/// One draw in so many is steered, in turn.
const STEERING_ODDS: [u64; 3] = [1, 2, 4];

/// Where in a range to take a value.
#[derive(Clone, Copy)]
enum Spot {
    Inside,
    Least,
    Greatest,
    /// The member of one sign that is nearest to zero.
    Smallest {
        negative: bool,
    },
    Awkward,
}

impl Spot {
    fn of_round(round: u32) -> Self {
        match round {
            0 => Self::Inside,
            1 => Self::Least,
            2 => Self::Greatest,
            3 | 4 => Self::Smallest { negative: round == 4 },
            _ if round.is_multiple_of(2) => Self::Awkward,
            _ => Self::Inside,
        }
    }

    fn member(self, random: &mut Random, kind: Kind, range: Range, thresholds: &[f64]) -> Range {
        match self {
            _ if !range.has_numbers() => range,
            Self::Inside => random::part_way(kind, range, random.unit()),
            Self::Least => random::end(kind, range, false),
            Self::Greatest => random::end(kind, range, true),
            Self::Smallest { negative } => {
                let sign = if negative { -1.0 } else { 1.0 };
                random::nearest(kind, range, sign * range.mignitude())
            }
            Self::Awkward => awkward(random, kind, range, thresholds),
        }
    }
}

struct Aim<'s, 'a> {
    auditor: &'s mut Auditor<'a>,
    runner: Runner<'a>,
    random: Random,
    /// The constants that the code compares with.
    thresholds: Vec<f64>,
    draws_freely: bool,
    pass_work: u64,
    point_work: u64,
}

impl Aim<'_, '_> {
    /// Whether to go on, if the work must end at `limit`.
    fn may_go_on(&self, limit: u64) -> bool {
        self.runner.work() < limit && !self.auditor.is_settled()
    }

    fn is_unreached(&self, branch: Branch) -> bool {
        self.auditor.unreached().any(|unreached| unreached == branch)
    }

    /// The work after which a simulation is given up.
    fn run_work(&self, limit: u64) -> u64 {
        if self.draws_freely {
            limit.saturating_sub(self.runner.work()).clamp(self.point_work.min(LONGEST_SIMULATION), LONGEST_SIMULATION)
        } else {
            self.point_work
        }
    }

    /// Examines the input that `round` stands for in a region.
    fn shoot(&mut self, region: &Region, round: u32, patience: u32, limit: u64) -> Run {
        let spot = Spot::of_round(round);
        let engine = self.runner.engine();
        let kinds = engine.dimensions.iter().map(|dimension| dimension.kind);
        let parts =
            kinds.zip(&region.parts).map(|(kind, &part)| spot.member(&mut self.random, kind, part, &self.thresholds));
        let parts = parts.collect();
        drop(engine);
        // The series of signals begins with two steps; noise is the better first try.
        let signal = Signal { patience, ..Signal::numbered(round + 2, Random::new(self.random.next())) };
        let steering = (self.draws_freely && !region.draws.is_empty()).then(|| Steering {
            draws: region.draws.clone(),
            one_in: STEERING_ODDS[round as usize % STEERING_ODDS.len()],
            random: Random::new(self.random.next()),
        });
        let run = Run { parts, signal, steering };
        self.auditor.examine_new(&run, self.run_work(limit));
        run
    }

    /// The branches that a pass over `parts` takes, each with the region that its guards leave.
    fn survey(&self, parts: &[Range]) -> Vec<(Branch, Region)> {
        self.runner.set_parts(parts);
        let course = self.runner.followed_pass(Attention::Regions, Mode::Prove, self.point_work).unwrap_or_default();
        let mut regions: Vec<_> = course.branches.into_iter().zip(course.regions).collect();
        for (_, region) in &mut regions {
            for (narrowed, &part) in region.parts.iter_mut().zip(parts).filter(|(narrowed, _)| narrowed.is_empty()) {
                *narrowed = part;
            }
        }
        self.runner.engine().work += (regions.len() * parts.len()) as u64;
        regions
    }

    /// What is left of a region with one dimension narrowed to `part`, if that may still lead to the branch.
    fn restrict(&self, branch: Branch, region: &Region, index: usize, part: Range) -> Option<Region> {
        let mut parts = region.parts.clone();
        parts[index] = part;
        self.survey(&parts).into_iter().find(|(taken, _)| *taken == branch).map(|(_, region)| region)
    }

    /// Narrows one dimension of a region: to one value if the branch allows that, and else to each half,
    /// which makes it `delicate`. The most promising region comes last. `None` if it is one input.
    fn narrow(&mut self, branch: Branch, region: &Region, delicate: &mut [bool]) -> Option<Vec<Region>> {
        let engine = self.runner.engine();
        let dimensions = engine.dimensions.iter().zip(&region.parts).enumerate();
        let cuts = dimensions.filter_map(|(index, (dimension, &part))| {
            Some((index, dimension.kind, halves(dimension.kind, part, dimension.whole)?))
        });
        let (index, kind, mut sides) = cuts.min_by_key(|_| self.random.next())?;
        drop(engine);
        let value = Spot::Inside.member(&mut self.random, kind, region.parts[index], &[]);
        if let Some(pinned) = self.restrict(branch, region, index, value) {
            return Some(std::vec![region.clone(), pinned]);
        }
        delicate[index] = true;
        sides.rotate_left(self.random.next() as usize % 2);
        Some(sides.into_iter().filter_map(|side| self.restrict(branch, region, index, side)).collect())
    }

    /// Narrows the region of a branch, depth first, until a run takes it. Then keeps that run's values
    /// in the `region` where they were hard to find, so that later runs may take the branch too.
    fn seek(&mut self, branch: Branch, region: &mut Region, limit: u64) {
        let mut candidates = std::vec![region.clone()];
        let mut delicate = std::vec![false; region.parts.len()];
        for attempt in 1..MOST_ATTEMPTS {
            let Some(candidate) = candidates.pop().filter(|_| self.may_go_on(limit)) else { return };
            let run = self.shoot(&candidate, attempt, PATIENCES[0] << attempt.min(MOST_DOUBLINGS), limit);
            if !self.is_unreached(branch) {
                for index in (0..delicate.len()).filter(|&index| delicate[index]) {
                    region.parts[index] = run.parts[index];
                }
                return;
            }
            let narrows = !self.draws_freely || attempt.is_multiple_of(SIGNALS_PER_REGION);
            match narrows.then(|| self.narrow(branch, &candidate, &mut delicate)).flatten() {
                Some(narrower) => candidates.extend(narrower),
                None if self.draws_freely => candidates.push(candidate),
                None => {}
            }
        }
    }

    /// Gives each branch that no run has taken one try, and then an equal part of the work up to `limit`.
    fn reach_all(&mut self, regions: &mut [(Branch, Region)], limit: u64) {
        for (branch, region) in regions.iter() {
            if self.is_unreached(*branch) && self.may_go_on(limit) {
                self.shoot(region, 0, PATIENCES[0], limit);
            }
        }
        for (branch, region) in regions {
            if self.is_unreached(*branch) {
                let work = self.runner.work();
                let share = limit.saturating_sub(work) / self.auditor.unreached().count() as u64;
                self.seek(*branch, region, work + share);
            }
        }
    }
}

/// Examines inputs until each branch has been taken and the routine allowance is spent.
pub fn explore<'a>(auditor: &mut Auditor<'a>, sampler: &Sampler<'a>, witnesses: &Witnesses) {
    let runner = sampler.runner;
    let start = runner.work();
    let [seeking, routine] = [SEEKING, ROUTINE].map(|Allowance { share, least }| start + (start / share).max(least));
    let thresholds = runner.engine().log.compared.clone();
    let mut aim = Aim {
        auditor,
        runner,
        random: sampler.random,
        thresholds,
        draws_freely: sampler.draws_freely(),
        pass_work: sampler.pass_work,
        point_work: sampler.point_work(),
    };
    let parts = runner.engine().dimensions.iter().map(|dimension| dimension.whole).collect();
    let whole = Region { parts, draws: Vec::new() };

    // A run inside the inputs, and the outcomes that the search has found: each alarm, and each extreme.
    aim.shoot(&whole, 0, PATIENCES[0], routine);
    let alarms = witnesses.alarms.iter().flatten().map(|(run, _)| run);
    for run in alarms.chain(witnesses.extremes.iter().flatten().flatten()) {
        if aim.may_go_on(routine) {
            aim.auditor.examine_new(run, aim.run_work(routine));
        }
    }

    let is_short = aim.auditor.unreached().next().is_some();
    let is_cheap = aim.auditor.has_branches() && runner.work() + aim.pass_work < routine;
    let mut regions =
        if (is_short || is_cheap) && !aim.auditor.is_settled() { aim.survey(&whole.parts) } else { Vec::new() };
    // The survey is a whole pass, and must not use up what it is for.
    aim.reach_all(&mut regions, seeking + aim.pass_work);

    // Inner branches come first, since other runs are least likely to take them.
    let mut distinct: Vec<&Region> = Vec::new();
    for region in regions.iter().rev().map(|(_, region)| region).chain([&whole]) {
        if !distinct.iter().any(|known| known.parts == region.parts && region.draws.is_empty()) {
            distinct.push(region);
        }
    }
    let rounds = (0..).flat_map(|round| distinct.iter().map(move |region| (round, region)));
    for (round, region) in rounds.take(MOST_ROUTINE_RUNS) {
        if !aim.may_go_on(routine) {
            break;
        }
        aim.shoot(region, round, PATIENCES[round as usize % PATIENCES.len()], routine);
    }
}
