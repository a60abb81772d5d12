//! Refuses input that would overflow the stack of a recursive parser.

use proc_macro2::{Span, TokenStream, TokenTree};

/// How deep brackets of any kind may nest.
const NESTING: usize = 64;
/// How many operators, and keywords that nest, one expression may chain with those around it.
const CHAIN: usize = 512;
/// How many of them may come in a row.
const RUN: usize = 64;

fn refuse(span: Span, what: &str, limit: usize) -> syn::Result<()> {
    Err(syn::Error::new(
        span,
        format!("more than {limit} {what} cannot be analysed: move a part into a `let` or a function"),
    ))
}

pub fn check(tokens: &TokenStream) -> syn::Result<()> {
    within(tokens.clone(), 0, 0)
}

fn within(tokens: TokenStream, depth: usize, outer: usize) -> syn::Result<()> {
    let mut chain = outer;
    let mut run = 0;
    let mut after_block = false;
    for token in tokens {
        let ends_statement = after_block && matches!(&token, TokenTree::Ident(word) if word != "else" && word != "as");
        after_block = matches!(&token, TokenTree::Group(group) if group.delimiter() == proc_macro2::Delimiter::Brace);
        chain = if ends_statement { outer } else { chain };
        match &token {
            TokenTree::Group(group) if depth == NESTING => {
                return refuse(group.span(), "levels of nested brackets", NESTING)
            }
            TokenTree::Group(group) => {
                within(group.stream(), depth + 1, chain)?;
                run = 0;
            }
            TokenTree::Punct(punct) if matches!(punct.as_char(), ';' | ',' | '#') => (chain, run) = (outer, 0),
            TokenTree::Punct(punct) if punct.as_char() != ':' => (chain, run) = (chain + 1, run + 1),
            TokenTree::Ident(word) if ["else", "as", "return", "break"].iter().any(|keyword| word == keyword) => {
                (chain, run) = (chain + 1, run + 1)
            }
            _ => run = 0,
        }
        if chain > CHAIN || run > RUN {
            return refuse(token.span(), "operators in one expression", if run > RUN { RUN } else { CHAIN });
        }
    }
    Ok(())
}
