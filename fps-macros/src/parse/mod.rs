//! The first stage: tokens to an item without `cfg`, and the arguments of the attribute.

mod arguments;
mod cfg;
mod groups;
mod limits;
mod module;

pub use arguments::{is_ours, strip, Arguments};

use proc_macro2::TokenStream;
use quote::{quote, ToTokens};
use syn::Item;

pub enum Parsed {
    Item(Box<Arguments>, Box<Item>),
    /// Nothing to lower now: these tokens stand beside the original.
    Deferred(TokenStream),
}

/// The item as rustc must see it, and what to make a twin of.
pub fn parse(arguments: TokenStream, tokens: TokenStream) -> (TokenStream, syn::Result<Parsed>) {
    if let Err(error) = limits::check(&tokens) {
        return (tokens, Err(error));
    }
    let tokens = groups::parenthesised(tokens.clone()).unwrap_or(tokens);
    let arguments = groups::parenthesised(arguments.clone()).unwrap_or(arguments);
    let parsed = Arguments::default().and(arguments.clone());
    let twin_only = parsed.as_ref().is_ok_and(|parsed| parsed.twin_only);
    let original = if twin_only { TokenStream::new() } else { arguments::strip(tokens.clone()) };
    // rustc explains a syntax error better than we can.
    let Ok(item): syn::Result<Item> = syn::parse2(tokens) else {
        return (original, Ok(Parsed::Deferred(TokenStream::new())));
    };
    let original = match &parsed {
        Ok(parsed) if !twin_only => with_evidence(parsed, &item).unwrap_or(original),
        _ => original,
    };
    if let (Item::Mod(module), Ok(parsed)) = (&item, &parsed) {
        return match module::annotate(module.clone(), parsed, &arguments) {
            Ok(module) => (module, Ok(Parsed::Deferred(TokenStream::new()))),
            Err(error) => (original, Err(error)),
        };
    }
    let result = parsed.and_then(|parsed| {
        let mut item = item;
        let Some(predicate) = cfg::first_predicate(&mut item)? else {
            return Ok(Parsed::Item(Box::new(parsed), Box::new(item)));
        };
        // A macro cannot evaluate `cfg`, so rustc picks one of two further expansions.
        let runtime = &parsed.runtime;
        let separator = (!arguments.is_empty()).then(|| quote!(,));
        let again = quote!(#[#runtime::fps_analyze(__twin_only #separator #arguments)]);
        let [holds, fails] = [true, false].map(|truth| cfg::decide(item.clone(), &predicate, truth, &again));
        Ok(Parsed::Deferred(quote!(#[cfg(#predicate)] #holds #[cfg(not(#predicate))] #fails)))
    });
    (original, result)
}

/// A trait that has a twin, as rustc must see it: with a hidden method beside each of its own.
pub fn with_evidence(outer: &Arguments, item: &Item) -> Option<TokenStream> {
    let Item::Trait(written) = item else { return None };
    let arguments = outer.inner(&written.attrs).ok().filter(|inner| !inner.skip && !outer.skip)?;
    let stripped = syn::parse2(strip(written.to_token_stream())).ok()?;
    Some(crate::replica::evidence::add_to_trait(&arguments.runtime, stripped))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn error(arguments: TokenStream, item: TokenStream) -> String {
        parse(arguments, item).1.err().unwrap().to_string()
    }

    #[test]
    fn reads_the_arguments() {
        let (_, Ok(Parsed::Item(arguments, _))) = parse(
            quote!(unroll = 7, crate = ::renamed),
            quote!(
                fn f() {}
            ),
        ) else {
            panic!()
        };
        assert_eq!(arguments.unroll.unwrap().into_token_stream().to_string(), "7");
        assert_eq!(arguments.runtime.into_token_stream().to_string(), ":: renamed");
        assert!(error(
            quote!(unrol = 7),
            quote!(
                fn f() {}
            )
        )
        .contains("unknown argument"));
    }

    #[test]
    fn strips_our_inner_attributes_from_the_original() {
        let item = quote!(impl A { #[inline] #[fps_analyze(skip)] #[cfg_attr(test, fps_runtime::fps_analyze(skip), cold)] fn f() {} });
        let expected = quote!(impl A { #[inline] #[cfg_attr(test, cold)] fn f() {} });
        assert_eq!(parse(quote!(), item).0.to_string(), expected.to_string());
    }

    #[test]
    fn leaves_cfg_to_rustc() {
        let (_, Ok(Parsed::Deferred(tokens))) = parse(
            quote!(),
            quote!(
                fn f(#[cfg(unix)] a: f32) {}
            ),
        ) else {
            panic!()
        };
        let again = quote!(#[::fps_runtime::fps_analyze(__twin_only)]);
        let decided = quote!(#[fps_analyze(__decided = "unix")]);
        assert_eq!(
            tokens.to_string(),
            quote!(#[cfg(unix)] #again #decided fn f(a: f32) {} #[cfg(not(unix))] #again #decided fn f() {})
                .to_string()
        );
    }

    #[test]
    fn refuses_deep_nesting_before_parsing_it() {
        let deep = format!("fn f() -> f32 {{ {}1.0{} }}", "(".repeat(200), ")".repeat(200));
        assert!(error(quote!(), deep.parse().unwrap()).contains("nested"));
        let long = format!("fn f() -> f32 {{ {}1.0 }}", "-".repeat(5000));
        assert!(error(quote!(), long.parse().unwrap()).contains("operators"));
    }
}
