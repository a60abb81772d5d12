//! A hidden method beside each of the user's, which can be called just where that can.
//!
//! It has the same receiver and visibility, and belongs to the same trait. Its result says whose it is.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, ToTokens};
use syn::{GenericParam, ItemTrait, Path, TraitItem};

use crate::ir::Passing;

/// rustc quotes this name when the method that a twin takes is private or not in scope.
pub fn name(method: &Ident) -> Ident {
    format_ident!("__fps_{}_that_has_a_twin_is_not_the_one_in_reach_so_rename_it", method, span = method.span())
}

/// `private` is the path of the runtime's hidden module.
pub fn method(private: &TokenStream, method: &Ident, passing: Passing, origin: &TokenStream) -> TokenStream {
    let name = name(method);
    let borrow = passing.borrow();
    quote! {
        fn #name(#borrow self) -> #private::agreement::Found<(#origin, Self), #borrow Self> where Self: ::core::marker::Sized {
            #private::never()
        }
    }
}

/// The type that stands for a trait, with the trait's own parameters.
pub fn origin(item: &ItemTrait) -> TokenStream {
    let name = format_ident!("__FpsOrigin{}", item.ident);
    let arguments = item.generics.split_for_impl().1;
    quote!(#name #arguments)
}

/// A trait, with the hidden methods in it, and the type that stands for it.
pub fn add_to_trait(runtime: &Path, mut item: ItemTrait) -> TokenStream {
    let allow = crate::lints::allow();
    let origin = origin(&item);
    let hidden = item.items.iter().filter_map(|member| {
        let TraitItem::Fn(function) = member else { return None };
        let conditions = function.attrs.iter().filter(|attribute| attribute.path().is_ident("cfg"));
        let method =
            method(&quote!(#runtime::__private), &function.sig.ident, Passing::of(function.sig.receiver()?), &origin);
        Some(TraitItem::Verbatim(quote!(#(#conditions)* #[doc(hidden)] #allow #[inline] #method)))
    });
    let hidden: Vec<TraitItem> = hidden.collect();
    item.items.extend(hidden);
    let (declared, used): (Vec<TokenStream>, Vec<TokenStream>) = item.generics.params.iter().map(parameter).unzip();
    let name = format_ident!("__FpsOrigin{}", item.ident);
    let visibility = &item.vis;
    quote! {
        #item
        #[doc(hidden)] #allow
        #visibility struct #name<#(#declared),*>(::core::marker::PhantomData<(#(#used,)*)>);
    }
}

/// A generic parameter without its bounds, and a type that uses it.
fn parameter(parameter: &GenericParam) -> (TokenStream, TokenStream) {
    match parameter {
        GenericParam::Lifetime(syn::LifetimeParam { lifetime, .. }) => {
            (lifetime.to_token_stream(), quote!(&#lifetime ()))
        }
        GenericParam::Type(syn::TypeParam { ident, .. }) => {
            (quote!(#ident: ?::core::marker::Sized), quote!(::core::marker::PhantomData<#ident>))
        }
        GenericParam::Const(syn::ConstParam { ident, ty, .. }) => (quote!(const #ident: #ty), quote!(())),
    }
}
