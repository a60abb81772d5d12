//! Tells from its text where the order or the number of evaluations may matter.

use proc_macro2::Ident;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::visit::{self, Visit};
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Pat, UnOp};

use super::expression::{bare, operator, word};
use crate::names::words;

/// How many arms the alternatives inside one pattern may become.
pub const MOST_ALTERNATIVES: usize = 64;

fn has(expr: &Expr, test: fn(&Expr) -> bool) -> bool {
    struct Search(fn(&Expr) -> bool, bool);

    impl Visit<'_> for Search {
        fn visit_expr(&mut self, expr: &Expr) {
            self.1 |= self.0(expr);
            visit::visit_expr(self, expr);
        }

        fn visit_stmt_macro(&mut self, _: &syn::StmtMacro) {
            self.1 = true;
        }
    }

    let mut search = Search(test, false);
    search.visit_expr(expr);
    search.1
}

/// Whether an expression may jump away, or never end, as an overloaded comparison too may.
pub fn may_leave(expr: &Expr) -> bool {
    has(expr, |expr| {
        matches!(
            expr,
            Expr::Try(_)
                | Expr::Return(_)
                | Expr::Break(_)
                | Expr::Continue(_)
                | Expr::Loop(_)
                | Expr::While(_)
                | Expr::Binary(_)
        )
    })
}

/// Whether an expression may change a variable.
pub fn may_change(expr: &Expr) -> bool {
    has(expr, |expr| match expr {
        // An overloaded operator may be given a `&mut`.
        Expr::Binary(binary) => operator(&binary.op).is_some(),
        Expr::Unary(unary) => !matches!(unary.op, UnOp::Deref(_)) && !matches!(bare(&unary.expr), Expr::Lit(_)),
        Expr::Reference(reference) => reference.mutability.is_some(),
        _ => matches!(expr, Expr::Assign(_) | Expr::Call(_) | Expr::MethodCall(_) | Expr::Macro(_) | Expr::ForLoop(_)),
    })
}

/// The expression that a place starts from, and its indices.
pub fn parts_of_place(place: &Expr) -> (&Expr, Vec<&Expr>) {
    match bare(place) {
        Expr::Field(field) => parts_of_place(&field.base),
        Expr::Unary(syn::ExprUnary { op: UnOp::Deref(_), expr, .. }) => parts_of_place(expr),
        Expr::Index(index) => {
            let (root, indices) = parts_of_place(&index.expr);
            (root, [indices, vec![&index.index]].concat())
        }
        root => (root, Vec::new()),
    }
}

/// How an expression may let a variable be changed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lending {
    /// It assigns it, borrows it mutably, or hands it to a macro.
    Surely,
    /// It calls it, or one of its methods.
    ToAMethod,
    /// It uses its value, which may be a `&mut`.
    ByValue,
}

/// Each name that an expression may lend, and how.
pub fn lent(expr: &Expr) -> Vec<(Lending, Ident)> {
    struct Search(Vec<(Lending, Ident)>);

    impl Search {
        fn all(&mut self, lending: Lending, tokens: &dyn ToTokens) {
            self.0.extend(words(tokens.to_token_stream()).into_iter().map(|name| (lending, name)));
        }

        fn root(&mut self, lending: Lending, place: &Expr) {
            self.0.extend(word(parts_of_place(place).0).map(|name| (lending, name.unraw())));
        }
    }

    impl Visit<'_> for Search {
        fn visit_expr(&mut self, expr: &Expr) {
            match expr {
                Expr::Reference(borrow) if borrow.mutability.is_some() => self.root(Lending::Surely, &borrow.expr),
                Expr::Assign(assign) => self.all(Lending::Surely, &assign.left),
                Expr::Binary(binary) if matches!(operator(&binary.op), Some((_, true))) => {
                    self.root(Lending::Surely, &binary.left)
                }
                Expr::MethodCall(call) => self.root(Lending::ToAMethod, &call.receiver),
                Expr::Call(call) => self.root(Lending::ToAMethod, &call.func),
                // A lone index is a number.
                Expr::Index(index) if word(&index.index).is_some() => return self.visit_expr(&index.expr),
                Expr::Path(_) => self.root(Lending::ByValue, expr),
                _ => {}
            }
            visit::visit_expr(self, expr);
        }

        fn visit_macro(&mut self, call: &syn::Macro) {
            self.all(Lending::Surely, &call.tokens);
        }
    }

    let mut search = Search(Vec::new());
    search.visit_expr(expr);
    // A `ref mut` may borrow anything that is in sight.
    if words(expr.to_token_stream()).windows(2).any(|pair| pair[0] == "ref" && pair[1] == "mut") {
        search.all(Lending::Surely, expr);
    }
    search.0
}

/// A pattern once for each combination of its alternatives, in the order of matching, if they are few.
pub fn spread(pattern: &Pat) -> Option<Vec<Pat>> {
    /// Replaces the first alternatives by the chosen one, and tells how many there were.
    struct Choose(usize, Option<usize>);

    impl VisitMut for Choose {
        fn visit_pat_mut(&mut self, pattern: &mut Pat) {
            match pattern {
                _ if self.1.is_some() => {}
                Pat::Or(or) => {
                    self.1 = Some(or.cases.len());
                    *pattern = or.cases[self.0].clone();
                }
                _ => visit_mut::visit_pat_mut(self, pattern),
            }
        }
    }

    let mut all = Vec::new();
    for choice in 0.. {
        let mut chosen = pattern.clone();
        let mut choose = Choose(choice, None);
        choose.visit_pat_mut(&mut chosen);
        let Some(count) = choose.1 else { return Some(vec![chosen]) };
        all.extend(spread(&chosen)?);
        if all.len() > MOST_ALTERNATIVES || choice + 1 == count {
            break;
        }
    }
    (all.len() <= MOST_ALTERNATIVES).then_some(all)
}
