//! Writes out the invisible parentheses around the expressions that `macro_rules!` passes on.
//!
//! rustc ignores them in tokens that a procedural macro has rebuilt, so that `$e * 10` would change its meaning.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use syn::Expr;

fn is_one_of(token: Option<&TokenTree>, marks: &str) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if marks.contains(punct.as_char()))
}

/// Whether what follows binds tighter than a prefix operator.
fn starts_with_postfix(rest: &[TokenTree]) -> bool {
    let is_bracket = matches!(rest.first(), Some(TokenTree::Group(group)) if matches!(group.delimiter(), Delimiter::Parenthesis | Delimiter::Bracket));
    is_bracket || is_one_of(rest.first(), ".?") && !is_one_of(rest.get(1), ".")
}

/// The brackets that an invisible group needs between these tokens, if any.
///
/// Patterns and types that read as such an expression may stand in parentheses too. A generic argument takes braces.
fn brackets(inside: TokenStream, before: Option<&TokenTree>, after: &[TokenTree]) -> Option<Delimiter> {
    let is_between = |opening, closing| is_one_of(before, opening) && is_one_of(after.first(), closing);
    let is_alone = (before.is_none() || is_one_of(before, ",")) && (after.is_empty() || is_one_of(after.first(), ","));
    let parsed = syn::parse2(inside).ok()?;
    let mut expr = &parsed;
    while let Expr::Group(group) = expr {
        expr = &group.expr;
    }
    let is_needed = match expr {
        Expr::Unary(_) | Expr::Reference(_) => starts_with_postfix(after),
        Expr::Range(range) => (range.start.is_some() || range.end.is_some()) && !is_alone,
        Expr::Binary(_) | Expr::Cast(_) | Expr::Closure(_) | Expr::Assign(_) | Expr::Struct(_) => !is_alone,
        Expr::If(_) | Expr::Match(_) | Expr::Block(_) => is_one_of(after.first(), "+-*/%&|^<>"),
        _ => false,
    };
    is_needed.then_some(if is_between("<,", ">,") { Delimiter::Brace } else { Delimiter::Parenthesis })
}

/// `None` if there are none that matter.
pub fn parenthesised(tokens: TokenStream) -> Option<TokenStream> {
    let mut tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let mut has_changed = false;
    // `syn` takes a label only without them.
    let lifetime = |token: &TokenTree| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            syn::parse2::<syn::Lifetime>(group.stream()).ok().map(|_| group.stream())
        }
        _ => None,
    };
    if tokens.iter().any(|token| lifetime(token).is_some()) {
        tokens = tokens.into_iter().flat_map(|token| lifetime(&token).unwrap_or_else(|| token.into())).collect();
        has_changed = true;
    }
    for index in 0..tokens.len() {
        let before = tokens[..index].last();
        let TokenTree::Group(group) = &tokens[index] else { continue };
        if is_one_of(before, "#") {
            continue;
        }
        let is_invisible = group.delimiter() == Delimiter::None;
        let needed = is_invisible.then(|| brackets(group.stream(), before, &tokens[index + 1..])).flatten();
        let Some(inside) = parenthesised(group.stream()).or_else(|| needed.map(|_| group.stream())) else { continue };
        let mut rebuilt = Group::new(needed.unwrap_or(group.delimiter()), inside);
        rebuilt.set_span(group.span());
        tokens[index] = rebuilt.into();
        has_changed = true;
    }
    has_changed.then(|| tokens.into_iter().collect())
}
