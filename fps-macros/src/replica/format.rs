//! What a format string says of the types of its arguments, which may decide that of a literal.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::LitStr;

use crate::names::known;

/// An argument after the format string: its name, if it has one, and its replica.
pub type Argument = (Option<Ident>, TokenStream);

/// What each placeholder has before its colon, and after its alignment. The fill may be any character.
fn placeholders(mut text: &str) -> Vec<(&str, &str)> {
    let mut found = Vec::new();
    while let Some((_, rest)) = text.split_once('{') {
        if let Some(after) = rest.strip_prefix('{') {
            text = after;
            continue;
        }
        let (subject, rest) = rest.split_at(rest.find([':', '}']).unwrap_or(rest.len()));
        let mut filled = rest.strip_prefix(':').unwrap_or_default().chars();
        filled.next();
        let rest = if filled.as_str().starts_with(['<', '^', '>']) { filled.as_str() } else { rest };
        let (options, after) = rest.split_once('}').unwrap_or((rest, ""));
        found.push((subject, options));
        text = after;
    }
    found
}

/// A statement for each width or precision, which is a `usize`, and for each of `defmt`'s `{=type}`.
pub fn constraints(format: &LitStr, arguments: &[Argument]) -> TokenStream {
    let text = format.value();
    let mut statements = TokenStream::new();
    let mut next = 0;
    let mut argument = |reference: &str| {
        let position =
            if reference.is_empty() { Some(std::mem::replace(&mut next, 0)) } else { reference.parse().ok() };
        next = if reference.is_empty() { position.unwrap_or(0) + 1 } else { next };
        if let Some(position) = position {
            return arguments.get(position).map(|(_, value)| value.clone());
        }
        let named = arguments.iter().find(|(name, _)| name.as_ref().is_some_and(|name| name == reference));
        named.map(|(_, value)| value.clone()).or_else(|| {
            let mut captured: Ident = syn::parse_str(reference).ok()?;
            captured.set_span(format.span());
            Some(quote!(#captured))
        })
    };
    let mut constrain = |value: Option<TokenStream>, ty: &str| {
        if let Some(value) = value.filter(|_| known::is_primitive(ty)) {
            let ty = Ident::new(ty, format.span());
            statements.extend(quote!(let _: &::core::primitive::#ty = &{ #value };));
        }
    };
    for (subject, options) in placeholders(&text) {
        if options.contains(".*") {
            constrain(argument(""), "usize");
        }
        for (end, _) in options.match_indices('$') {
            let word = options[..end].rsplit(|letter: char| !letter.is_alphanumeric() && letter != '_').next();
            // A zero in front is the flag for padding.
            let word = word.map(|word| word.strip_prefix('0').filter(|rest| !rest.is_empty()).unwrap_or(word));
            constrain(word.filter(|word| !word.is_empty()).and_then(&mut argument), "usize");
        }
        let (reference, ty) = subject.split_once('=').unwrap_or((subject, ""));
        constrain(argument(reference.trim()), ty);
    }
    statements
}

#[cfg(test)]
mod tests {
    use super::*;

    fn constrained(format: &str) -> Vec<String> {
        let arguments = [(None, quote!(a)), (None, quote!(b)), (Some(syn::parse_quote!(named)), quote!(c))];
        let text = constraints(&syn::parse_quote!(#format), &arguments).to_string().replace(' ', "");
        text.split_terminator(';').map(|statement| statement.replace("let_:&::core::primitive::", "")).collect()
    }

    #[test]
    fn finds_widths_precisions_and_hints() {
        assert_eq!(constrained("{:0width$.named$}"), ["usize=&{width}", "usize=&{c}"]);
        assert_eq!(constrained("{} {:.*} {{:x$}}"), ["usize=&{b}"]);
        assert_eq!(constrained("{:>1$} {=u8:x}"), ["usize=&{b}", "u8=&{b}"]);
        assert_eq!(constrained("{:}<n$} {:{^m$}"), ["usize=&{n}", "usize=&{m}"]);
    }
}
