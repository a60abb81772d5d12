//! An annotated module is one whose items are annotated.

use proc_macro2::TokenStream;
use quote::{quote, ToTokens};
use syn::{Attribute, Item, ItemMod};

use super::{is_ours, Arguments};

/// Tests call twins, and have none.
fn is_for_tests(attribute: &Attribute) -> bool {
    attribute.path().is_ident("test") || attribute.meta.to_token_stream().to_string().replace(' ', "") == "cfg(test)"
}

/// The module, with the attribute and its `tokens` on each item that can have a twin.
pub fn annotate(mut module: ItemMod, outer: &Arguments, tokens: &TokenStream) -> syn::Result<TokenStream> {
    let arguments = outer.inner(&module.attrs)?;
    module.attrs.retain(|attribute| !is_ours(attribute.path()));
    let Some((_, items)) = &mut module.content else {
        return Err(syn::Error::new_spanned(
            &module.ident,
            "a module in its own file cannot be annotated: annotate the items in that file",
        ));
    };
    let runtime = &arguments.runtime;
    for item in items.iter_mut().filter(|_| !arguments.skip && !outer.skip) {
        let wanted = match item {
            Item::Fn(function) => !function.attrs.iter().any(is_for_tests),
            Item::Mod(inner) => inner.content.is_some() && !inner.attrs.iter().any(is_for_tests),
            Item::Struct(_) | Item::Enum(_) | Item::Impl(_) | Item::Trait(_) => true,
            _ => false,
        };
        if wanted {
            *item = Item::Verbatim(quote!(#[#runtime::fps_analyze(#tokens)] #item));
        }
    }
    Ok(module.into_token_stream())
}
