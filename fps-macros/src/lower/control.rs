//! Lowers branches, loops and jumps.

use proc_macro2::Ident;
use quote::{quote, ToTokens};
use syn::ext::IdentExt;
use syn::{BinOp, Expr as Source, Pat, UnOp};

use super::body::{hygiene, Construct, Exit, Lowerer, Role};
use super::effects::{lent, may_change, parts_of_place, spread, MOST_ALTERNATIVES};
use super::expression::{bare, word};
use super::pattern::{binds, lends_mutably};
use super::refuse;
use crate::ir::{Arm, Expr, Head, Loop, Target, Test};
use crate::names::hidden;

/// The arm that is taken when no other is.
pub fn otherwise(body: Expr) -> Arm {
    Arm { site: None, tests: Vec::new(), body }
}

pub fn boolean(value: bool) -> Expr {
    Expr::Literal(quote!(#value))
}

/// The value that a `match` tests. The parts of a written tuple are tested one by one, in place.
enum Scrutinee {
    Whole(Expr),
    Parts(Vec<Expr>),
}

/// An arm of a `match`, or of what stands for one.
pub struct Case<'a> {
    pub pattern: &'a Pat,
    pub guard: Option<&'a Source>,
    pub outcome: Outcome<'a>,
}

pub enum Outcome<'a> {
    Value(&'a Source),
    Block(&'a syn::Block),
    Lowered(Expr),
}

impl<'a> Case<'a> {
    fn of(arm: &'a syn::Arm) -> Self {
        Self {
            pattern: &arm.pat,
            guard: arm.guard.as_ref().map(|(_, guard)| &**guard),
            outcome: Outcome::Value(&arm.body),
        }
    }
}

impl Lowerer<'_> {
    pub fn control(&mut self, expr: &Source) -> syn::Result<Expr> {
        match expr {
            Source::Block(block) => self.labelled(block),
            Source::If(branch) => match bare(&branch.cond) {
                Source::Let(test) if matches!(*test.pat, Pat::Or(_)) => self.either_pattern(branch, test),
                _ => self.conditional(branch),
            },
            Source::Match(branch) => self.matching(&branch.match_token, &branch.expr, &branch.arms.iter().map(Case::of).collect::<Vec<_>>()),
            Source::Loop(inner) => self.repetition(&inner.loop_token, inner.label.as_ref(), &inner.body, None, None),
            Source::While(inner) => self.repetition(&inner.while_token, inner.label.as_ref(), &inner.body, Some(&inner.cond), None),
            Source::ForLoop(inner) => {
                let iterator = self.place(&inner.expr, true)?;
                self.repetition(&inner.for_token, inner.label.as_ref(), &inner.body, None, Some((iterator, &inner.pat)))
            }
            Source::Break(jump) => self.leave(&jump.break_token, jump.label.as_ref(), jump.expr.as_deref()),
            Source::Continue(jump) => {
                let depth = self.find_exit(jump.label.as_ref(), &jump.continue_token)?;
                Ok(Expr::Continue(self.site_of(&jump.continue_token), self.exits[depth].target))
            }
            Source::Return(jump) => {
                let value = jump.expr.as_deref().map_or(Ok(Expr::unit()), |value| self.value(value))?;
                Ok(Expr::Send(self.site_of(&jump.return_token), self.function_exit(), Box::new(value)))
            }
            Source::Try(inner) => Ok(Expr::Try(self.site(expr), self.function_exit(), Box::new(self.value(&inner.expr)?))),
            Source::Unsafe(block) => refuse(block.unsafe_token, "`unsafe` cannot be analysed: state its result's range with `fps_runtime::trusted(lo..=hi, || unsafe { .. })`"),
            Source::Async(_) | Source::Await(_) => refuse(expr, "`async` cannot be analysed: move the arithmetic into a plain function, and annotate that"),
            _ => refuse(expr, "this expression cannot be analysed: move it out of the annotated code, and pass its value in"),
        }
    }

    fn function_exit(&mut self) -> Target {
        let depth = self.exits.iter().rposition(|exit| exit.construct == Construct::Function).unwrap_or(0);
        self.use_exit(depth, true)
    }

    fn find_exit(&self, label: Option<&syn::Lifetime>, keyword: &dyn ToTokens) -> syn::Result<usize> {
        let fits = |exit: &Exit| {
            label.map_or(matches!(exit.construct, Construct::Loop | Construct::CountedLoop), |label| {
                exit.label.as_ref().map(Ident::unraw) == Some(label.ident.unraw())
            })
        };
        let reachable =
            (0..self.exits.len()).rev().take_while(|&depth| self.exits[depth].construct != Construct::Function);
        let candidates: Vec<usize> = reachable.filter(|&depth| fits(&self.exits[depth])).collect();
        let is_alike = |depth: &&usize| {
            label.is_some_and(|label| self.exits[**depth].label.as_ref().map(hygiene) == Some(hygiene(&label.ident)))
        };
        let depth = candidates.iter().find(is_alike).or(candidates.first());
        depth.copied().map_or_else(|| refuse(keyword, "this jump has no loop or label to go to"), Ok)
    }

    fn leave(
        &mut self,
        keyword: &syn::token::Break,
        label: Option<&syn::Lifetime>,
        value: Option<&Source>,
    ) -> syn::Result<Expr> {
        let depth = self.find_exit(label, keyword)?;
        let site = self.site_of(keyword);
        if self.exits[depth].construct == Construct::CountedLoop {
            return Ok(Expr::Break(site, self.use_exit(depth, false)));
        }
        let value = value.map_or(Ok(Expr::unit()), |value| self.value(value))?;
        Ok(Expr::Send(site, self.use_exit(depth, true), Box::new(value)))
    }

    fn labelled(&mut self, block: &syn::ExprBlock) -> syn::Result<Expr> {
        let Some(label) = &block.label else { return self.block(&block.block) };
        let (body, exit) = self.within(Construct::Block, Some(label), |lowerer, _| lowerer.block(&block.block))?;
        Ok(if exit.is_used { Expr::Labelled(self.site_of(label), exit.target, Box::new(body)) } else { body })
    }

    fn repetition(
        &mut self,
        keyword: &dyn ToTokens,
        label: Option<&syn::Label>,
        block: &syn::Block,
        condition: Option<&Source>,
        items: Option<(Expr, &Pat)>,
    ) -> syn::Result<Expr> {
        let site = self.site_of(keyword);
        let construct = if condition.is_some() || items.is_some() { Construct::CountedLoop } else { Construct::Loop };
        let (inner, exit) = self.within(construct, label, |lowerer, target| {
            let ((head, body), state) = lowerer.capturing(|lowerer| {
                let head = match (condition, items) {
                    (Some(condition), _) => Head::While(lowerer.tests(condition, true)?),
                    (_, Some((iterator, pattern))) => Head::For(iterator, lowerer.binding(pattern, Role::Plain)?),
                    _ => Head::Forever(false),
                };
                Ok((head, lowerer.block(block)?))
            })?;
            Ok(Loop { site, target, head, body, state })
        })?;
        Ok(Expr::Loop(Box::new(if construct == Construct::Loop {
            Loop { head: Head::Forever(exit.is_used), ..inner }
        } else {
            inner
        })))
    }

    /// The tests that all pass just where `condition` is `truth`. Their variables stay in scope.
    pub fn tests(&mut self, condition: &Source, truth: bool) -> syn::Result<Vec<Test>> {
        match (bare(condition), truth) {
            (Source::Binary(syn::ExprBinary { left, op: BinOp::And(_), right, .. }), true)
            | (Source::Binary(syn::ExprBinary { left, op: BinOp::Or(_), right, .. }), false) => {
                Ok([self.tests(left, truth)?, self.tests(right, truth)?].concat())
            }
            (Source::Unary(syn::ExprUnary { op: UnOp::Not(_), expr, .. }), _) if matches!(bare(expr), Source::Binary(binary) if matches!(binary.op, BinOp::And(_) | BinOp::Or(_))) => {
                self.tests(expr, !truth)
            }
            (Source::Let(binding), _) => {
                let value = self.place(&binding.expr, lends_mutably(&binding.pat))?;
                Ok(vec![Test::Let(value, self.refutable_binding(&binding.pat, Role::Plain)?.pattern)])
            }
            _ => Ok(vec![Test::Is(self.value(condition)?, truth)]),
        }
    }

    /// `a && b` or `a || b`, as a value.
    pub fn lazy(&mut self, binary: &syn::ExprBinary) -> syn::Result<Expr> {
        let goes_on = matches!(binary.op, BinOp::And(_));
        let arm = Arm { site: None, tests: self.tests(&binary.left, goes_on)?, body: self.value(&binary.right)? };
        Ok(Expr::Branch(self.site_of(&binary.op), vec![arm, otherwise(boolean(!goes_on))]))
    }

    /// `if let A | B = ..` is a `match`, whose alternatives may bind variables.
    fn either_pattern(&mut self, branch: &syn::ExprIf, test: &syn::ExprLet) -> syn::Result<Expr> {
        let rest = branch.else_branch.as_ref().map_or(Outcome::Lowered(Expr::unit()), |(_, rest)| Outcome::Value(rest));
        let then = Case { pattern: &test.pat, guard: None, outcome: Outcome::Block(&branch.then_branch) };
        let otherwise =
            Case { pattern: &syn::parse_quote_spanned!(branch.if_token.span=> _), guard: None, outcome: rest };
        self.matching(&branch.if_token, &test.expr, &[then, otherwise])
    }

    fn conditional(&mut self, first: &syn::ExprIf) -> syn::Result<Expr> {
        let site = self.site_of(&first.if_token);
        let mut arms = Vec::new();
        let mut branch = first;
        loop {
            let site_of_arm = self.branch_site(&branch.if_token);
            arms.push(self.scoped(|lowerer| {
                Ok(Arm {
                    site: site_of_arm,
                    tests: lowerer.tests(&branch.cond, true)?,
                    body: lowerer.block(&branch.then_branch)?,
                })
            })?);
            match branch.else_branch.as_ref().map(|(keyword, rest)| (keyword, &**rest)) {
                Some((_, Source::If(next))) => branch = next,
                Some((keyword, rest)) => {
                    break arms.push(Arm {
                        site: self.branch_site(keyword),
                        tests: Vec::new(),
                        body: self.value(rest)?,
                    })
                }
                None => break arms.push(otherwise(Expr::unit())),
            }
        }
        Ok(Expr::Branch(site, arms))
    }

    /// A place for `expr` that can be tested again and again; a computed value gets a name.
    fn stable(&mut self, expr: &Source, named: &mut Vec<(Ident, Expr)>, borrows: bool) -> syn::Result<Expr> {
        let place = self.place(expr, borrows)?;
        if place.is_simple_place() {
            return Ok(place);
        }
        let name = hidden(&format!("tested{}", self.new_target().0));
        let is_element = borrows && matches!(place, Expr::Index { .. } | Expr::Field(..) | Expr::Deref(..));
        named.push((
            name.clone(),
            if is_element { Expr::Borrow(crate::ir::Passing::Mutable, Box::new(place)) } else { place },
        ));
        Ok(if is_element { Expr::Deref(name.span(), Box::new(Expr::Variable(name))) } else { Expr::Variable(name) })
    }

    /// The same place, to be read anew for each test. Its indices get names, and are checked in their turn.
    fn with_named_indices(&mut self, place: Expr, named: &mut Vec<(Ident, Expr)>) -> Expr {
        match place {
            Expr::Field(base, member) => Expr::Field(Box::new(self.with_named_indices(*base, named)), member),
            Expr::Deref(star, base) => Expr::Deref(star, Box::new(self.with_named_indices(*base, named))),
            Expr::Index { site, base, index, is_range } => {
                let base = Box::new(self.with_named_indices(*base, named));
                let [position, element] =
                    ["position", "element"].map(|role| hidden(&format!("{role}_{}", self.new_target().0)));
                named.push((position.clone(), *index));
                let place = Expr::Index { site, base, index: Box::new(Expr::Variable(position)), is_range };
                named.extend((!is_range).then(|| (element, place.clone())));
                place
            }
            whole => whole,
        }
    }

    pub fn matching(&mut self, keyword: &dyn ToTokens, tested: &Source, written: &[Case<'_>]) -> syn::Result<Expr> {
        let site = self.site_of(keyword);
        let mut named = Vec::new();
        let borrows = written.iter().any(|arm| lends_mutably(arm.pattern));
        let by_parts = |count| {
            let fits = |pattern: &Pat| {
                matches!(pattern, Pat::Wild(_))
                    || matches!(pattern, Pat::Tuple(tuple) if tuple.elems.len() == count && !tuple.elems.iter().any(|part| matches!(part, Pat::Rest(_))))
            };
            written.iter().flat_map(|arm| alternatives(arm.pattern)).all(fits)
        };
        let scrutinee = match bare(tested) {
            // Each part is copied, as building the tuple does.
            Source::Tuple(tuple) if by_parts(tuple.elems.len()) => Scrutinee::Parts(
                tuple
                    .elems
                    .iter()
                    .map(|part| {
                        let name = hidden(&format!("tested{}", self.new_target().0));
                        named.push((name.clone(), self.value(part)?));
                        Ok(Expr::Variable(name))
                    })
                    .collect::<syn::Result<_>>()?,
            ),
            _ if !borrows
                && may_be_written(tested, written)
                && word(parts_of_place(tested).0).is_some_and(|root| self.variable(root).is_some()) =>
            {
                let place = self.place(tested, false)?;
                Scrutinee::Whole(self.with_named_indices(place, &mut named))
            }
            _ => Scrutinee::Whole(self.stable(tested, &mut named, borrows)?),
        };
        let mut arms = Vec::new();
        for arm in written {
            self.scoped(|lowerer| lowerer.arm(&scrutinee, arm, &mut arms))?;
        }
        Ok(named
            .into_iter()
            .rev()
            .fold(Expr::Branch(site, arms), |inner, (name, value)| Expr::With(name, Box::new(value), Box::new(inner))))
    }

    /// Adds an arm, once for each alternative that binds variables, tests parts or runs a guard.
    fn arm(&mut self, scrutinee: &Scrutinee, arm: &Case<'_>, arms: &mut Vec<Arm>) -> syn::Result<()> {
        let site = self.branch_site(arm.pattern);
        let mut heads = Vec::new();
        let whole = matches!(scrutinee, Scrutinee::Whole(_)) && !binds(arm.pattern) && arm.guard.is_none();
        // A guard runs once for each combination of alternatives that matches.
        let combinations = match arm.guard.filter(|guard| may_change(guard)).map(|guard| (guard, spread(arm.pattern))) {
            Some((guard, None))
                if !alternatives(arm.pattern).into_iter().all(|one| spread(one).is_some_and(|all| all.len() == 1)) =>
            {
                return refuse(guard, format!("this guard may run for more than {MOST_ALTERNATIVES} alternatives: compute it in a `let` first"));
            }
            spread => spread.and_then(|(_, combinations)| combinations),
        };
        let each = match &combinations {
            Some(combinations) => combinations.iter().flat_map(alternatives).collect(),
            None if whole => vec![arm.pattern],
            None => alternatives(arm.pattern),
        };
        for alternative in each {
            let pairs = match (scrutinee, alternative) {
                (Scrutinee::Whole(place), _) => vec![(place, alternative)],
                (Scrutinee::Parts(places), Pat::Tuple(tuple)) => places.iter().zip(&tuple.elems).collect(),
                (Scrutinee::Parts(_), _) => Vec::new(),
            };
            let mut test = |(place, pattern): (&Expr, &Pat)| {
                let pattern = self.refutable_binding(pattern, Role::Plain)?.pattern;
                Ok(Test::Matches(place.clone(), pattern))
            };
            heads.push(pairs.into_iter().map(&mut test).collect::<syn::Result<_>>()?);
        }
        let guard = arm.guard.map_or(Ok(Vec::new()), |guard| self.tests(guard, true))?;
        let body = match &arm.outcome {
            Outcome::Value(value) => self.value(value)?,
            Outcome::Block(block) => self.block(block)?,
            Outcome::Lowered(value) => value.clone(),
        };
        arms.extend(heads.into_iter().map(|head| Arm {
            site,
            tests: [head, guard.clone()].concat(),
            body: body.clone(),
        }));
        Ok(())
    }
}

/// Whether a guard may change what is matched before a later arm binds it. A copy could not be tested then.
fn may_be_written(tested: &Source, arms: &[Case<'_>]) -> bool {
    let Some(root) = word(parts_of_place(tested).0) else { return false };
    let writes = |guard: &Source| may_change(guard) && lent(guard).iter().any(|(_, name)| *name == root.unraw());
    arms.iter()
        .enumerate()
        .any(|(index, arm)| arm.guard.is_some_and(writes) && arms[index + 1..].iter().any(|later| binds(later.pattern)))
}

fn alternatives(pattern: &Pat) -> Vec<&Pat> {
    match pattern {
        Pat::Or(or) => or.cases.iter().flat_map(alternatives).collect(),
        Pat::Paren(inner) => alternatives(&inner.pat),
        _ => vec![pattern],
    }
}
