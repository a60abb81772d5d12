//! The place and text of an expression, for reports.

use proc_macro2::{Ident, LineColumn, Span};
use quote::ToTokens;
use syn::Expr;

use crate::ir::Site;
use crate::source::Surroundings;

const LONGEST_TEXT: usize = 100;

fn at(span: Span, text: &str, accepted: u8) -> Site {
    let mut short = String::new();
    for word in text.split_whitespace() {
        if short.len() > LONGEST_TEXT {
            short.push_str(" …");
            break;
        }
        short.extend((!short.is_empty()).then_some(' ').into_iter().chain(word.chars()));
    }
    let LineColumn { line, column } = span.start();
    Site { line, column: column + 1, text: short, accepted, span }
}

pub fn of_name(name: &Ident, accepted: u8) -> Site {
    at(name.span(), &name.to_string(), accepted)
}

fn ends(tokens: &dyn ToTokens) -> (Span, Span) {
    let mut tokens = tokens.to_token_stream().into_iter().map(|token| token.span());
    let first = tokens.next().unwrap_or_else(Span::call_site);
    (first, tokens.last().unwrap_or(first))
}

/// The spans of an expression's first or last token, without printing all that lies between.
fn end_of(expr: &Expr, last: bool) -> Span {
    match (expr, last) {
        (Expr::Binary(binary), _) => end_of(if last { &binary.right } else { &binary.left }, last),
        (Expr::Assign(assign), _) => end_of(if last { &assign.right } else { &assign.left }, last),
        (Expr::MethodCall(call), false) => end_of(&call.receiver, false),
        (
            Expr::MethodCall(syn::ExprMethodCall { paren_token, .. }) | Expr::Call(syn::ExprCall { paren_token, .. }),
            true,
        ) => paren_token.span.close(),
        (Expr::Call(call), false) => end_of(&call.func, false),
        (Expr::Paren(paren), _) => paren.paren_token.span.join(),
        (Expr::Group(group), _) => end_of(&group.expr, last),
        (_, false) => ends(expr).0,
        (_, true) => ends(expr).1,
    }
}

fn between(surroundings: &Surroundings, (first, last): (Span, Span), tokens: &dyn ToTokens, accepted: u8) -> Site {
    match surroundings.text(first, last) {
        Some(text) if !text.contains('$') => at(first, text, accepted),
        _ => at(first, &tokens.to_token_stream().to_string(), accepted),
    }
}

pub fn of_expression(surroundings: &Surroundings, expr: &Expr, accepted: u8) -> Site {
    between(surroundings, (end_of(expr, false), end_of(expr, true)), expr, accepted)
}

pub fn of_tokens(surroundings: &Surroundings, tokens: &dyn ToTokens, accepted: u8) -> Site {
    between(surroundings, ends(tokens), tokens, accepted)
}
