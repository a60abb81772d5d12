//! Finds and replaces names in tokens.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::quote;
use syn::ext::IdentExt;
use syn::Type;

/// The type without parentheses or the invisible ones of `macro_rules!`.
pub fn bare_type(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => bare_type(&group.elem),
        Type::Paren(paren) => bare_type(&paren.elem),
        _ => ty,
    }
}

/// Every identifier in some tokens, without its `r#`.
pub fn words(tokens: TokenStream) -> Vec<Ident> {
    let each = |token| match token {
        TokenTree::Ident(name) => vec![name.unraw()],
        TokenTree::Group(group) => words(group.stream()),
        _ => Vec::new(),
    };
    tokens.into_iter().flat_map(each).collect()
}

/// Replaces each identifier for which `replacement` has tokens; it is told whether `::` follows.
pub fn replace(
    tokens: TokenStream,
    replacement: &mut dyn FnMut(&syn::Ident, bool) -> Option<TokenStream>,
) -> TokenStream {
    let mut tokens = tokens.into_iter().peekable();
    let mut replaced = TokenStream::new();
    while let Some(token) = tokens.next() {
        let is_prefix = matches!(tokens.peek(), Some(TokenTree::Punct(next)) if next.as_char() == ':' && next.spacing() == proc_macro2::Spacing::Joint);
        match &token {
            TokenTree::Group(group) => {
                let mut rebuilt = Group::new(group.delimiter(), replace(group.stream(), replacement));
                rebuilt.set_span(group.span());
                replaced.extend([TokenTree::Group(rebuilt)]);
            }
            TokenTree::Ident(name) => {
                replaced.extend(replacement(name, is_prefix).unwrap_or_else(|| token.clone().into()))
            }
            _ => replaced.extend([token]),
        }
    }
    replaced
}

/// Spells out `Self`.
pub fn replace_self(tokens: TokenStream, ty: &Type) -> TokenStream {
    replace(tokens, &mut |name, is_prefix| {
        (name == "Self").then(|| if is_prefix { quote!(<#ty>) } else { quote!(#ty) })
    })
}
