//! Writes the twin of a function, and what lets a method call find it.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, ToTokens};
use syn::Path;

use super::expression::Writer;
use super::qualify;
use crate::ir::{Call, Dispatch, Function, Generics, Override, Passing, Shadow};
use crate::names::{hash, hidden, twin_function};
use crate::replica::evidence;

pub fn arguments(count: usize) -> Vec<Ident> {
    (0..count).map(|index| hidden(&format!("input{index}"))).collect()
}

pub fn twin(runtime: &Path, function: &Function, name: &Ident, visibility: &TokenStream) -> TokenStream {
    let Function { generics, parameters, output, .. } = function;
    let declared = generics.declared();
    let bounds = generics.bounds();
    let at = hidden("at");
    let inputs = arguments(parameters.len());
    let signature = qualify(
        runtime,
        quote!(fn #name<#declared>(#at: __rt::At<'_>, #(#inputs: #parameters),*) -> __rt::Option<#output> where #bounds),
    );
    let Some(definition) = &function.body else { return quote!(#signature;) };
    let file = definition.sites[0].span.file();
    let unroll = definition.unroll.as_ref().map(|count| quote!(.unroll((#count) as ::core::primitive::u32)));
    let mut sites: Vec<TokenStream> = definition.sites.iter().map(|site| site.tokens(&quote!(__FILE))).collect();
    sites[0].extend(unroll.clone());
    let count = sites.len();
    let checks = &definition.checks;
    let signed = definition.may_be_signed.then(|| quote!(use #runtime::__private::num::SignedMethods as _;));
    let methods: TokenStream = definition.methods.iter().map(caller).collect();
    let named_output = if output.to_string().contains("impl ") { quote!(_) } else { output.clone() };
    let body = Writer::new(runtime).function(definition, &inputs, &named_output);
    quote! {
        #[doc(hidden)]
        #visibility #signature {
            use #runtime::__private as __rt;
            use #runtime::__private::prelude::*;
            #signed
            const __FILE: &::core::primitive::str = #file;
            static __SITES: [__rt::Site; #count] = [#(#sites),*];
            #methods
            #(#checks)*
            #body
        }
    }
}

/// A local trait that gives every receiver the method `name`, if some annotated `impl` or trait has it.
fn caller(Call { name, alias, arguments: count, generics }: &Call) -> TokenStream {
    let method = twin_function(alias);
    let key = hash(name);
    // rustc quotes this name when the method has no twin, so it tells the way out.
    let local = format_ident!("{method}_{count}_{generics}_needs_fps_analyze_on_its_impl");
    let inputs = arguments(*count);
    let types: Vec<Ident> = (0..*count).map(|index| format_ident!("__A{index}")).collect();
    let twin = quote!(__rt::Method<__M, __V::Real, (#(#types,)*), __R, __G, __O>);
    // A turbofish becomes a bound that ties its types to the method's.
    let spelt: Vec<Ident> = (0..*generics).map(|index| format_ident!("__G{index}")).collect();
    let tie = (*generics > 0).then(|| quote!(where (#(#spelt,)*): __rt::Is<__G>));
    let signature = quote!(fn #method<#(#spelt),*>(self, at: __rt::agreement::Dispatched<'_, __O>, #(#inputs: #types),*) -> __rt::Option<__R> #tie);
    quote! {
        trait #local<__O, __M, #(#types,)* __R, __G>: ::core::marker::Sized {
            #signature;
        }

        impl<__V: __rt::Value, __O, __M, #(#types,)* __R, __G> #local<__O, __M, #(#types,)* __R, __G> for __V where __rt::Key<#key>: #twin {
            #[inline(always)]
            #signature {
                <__rt::Key<#key> as #twin>::call(at.0, self, (#(#inputs,)*))
            }
        }
    }
}

pub fn dispatch(function: &Function) -> TokenStream {
    let Some(Dispatch { generics, receiver, parameters, output, owner, origin, self_type }) = &function.dispatch else {
        return TokenStream::new();
    };
    let declared = generics.declared();
    let named = generics.named();
    let bounds = generics.bounds();
    let twin = twin_function(&function.name);
    let key = hash(&function.name);
    let inputs = arguments(parameters.len());
    let lifetimes = &generics.lifetimes;
    let types =
        generics.parameters.iter().filter(|parameter| parameter.constant.is_none()).map(|parameter| &parameter.name);
    let own: Vec<TokenStream> =
        function.generics.parameters.iter().map(|parameter| parameter.name.to_token_stream()).collect();
    let spelt = function
        .generics
        .parameters
        .iter()
        .filter(|parameter| !parameter.synthetic && parameter.constant.is_none())
        .map(|parameter| &parameter.name);
    quote! {
        const _: () = {
            pub struct __Marker<#declared>(::core::marker::PhantomData<(#(&#lifetimes (),)* #(#types,)*)>);

            impl<#declared> __rt::Method<__Marker<#named>, #receiver, (#(#parameters,)*), #output, (#(#spelt,)*), (#origin, #self_type)> for __rt::Key<#key> where #bounds {
                #[inline(always)]
                fn call(at: __rt::At<'_>, receiver: __rt::Twin<#receiver>, (#(#inputs,)*): (#(#parameters,)*)) -> __rt::Option<#output> {
                    #owner::#twin::<#(#own),*>(at, receiver, #(#inputs),*)
                }
            }
        };
    }
}

/// The hidden method that shows an inherent one to be within reach.
pub fn evidence(function: &Function) -> Option<TokenStream> {
    let visibility = &function.visibility;
    let method =
        evidence::method(&quote!(__rt), &function.name, function.receiver?, &function.dispatch.as_ref()?.origin);
    Some(quote!(#[doc(hidden)] #visibility #method))
}

/// Takes the calls of an inherent function of `owner` that has no twin, and refuses them.
pub fn shadow(generics: &Generics, owner: &TokenStream, shadow: &Shadow) -> TokenStream {
    let Shadow { name, visibility, attributes, .. } = shadow;
    let declared = generics.declared();
    let bounds = generics.bounds();
    let origin = quote!(__rt::agreement::Unannotated);
    let twin = twin_function(name);
    let constant = quote!(#twin: __rt::PutFpsAnalyzeOnThisFunction = __rt::PutFpsAnalyzeOnThisFunction);
    let constant = shadow.takes_paths.then(|| quote!(const #constant;));
    let method = shadow.receiver.map(|passing| evidence::method(&quote!(__rt), name, passing, &origin));
    let members = constant.iter().chain(&method);
    let dispatch = shadow.receiver.filter(|_| shadow.takes_method_calls).map(|passing| {
        let key = hash(name);
        let receiver = match passing {
            Passing::Value => quote!(#owner),
            Passing::Shared => quote!(&'__r #owner),
            Passing::Mutable => quote!(&'__r mut #owner),
        };
        quote! {
            const _: () = {
                pub struct __Marker;

                impl<'__r, #declared __A, __R> __rt::Method<__Marker, #receiver, __A, __R, (), (#origin, #owner)> for __rt::Key<#key> where #bounds {
                    fn call(_: __rt::At<'_>, _: __rt::Twin<#receiver>, _: __A) -> __rt::Option<__R> {
                        __rt::skipped()
                    }
                }
            };
        }
    });
    quote!(#attributes const _: () = { impl<#declared> #owner where #bounds { #(#[doc(hidden)] #visibility #members)* } #dispatch };)
}

/// A method of a type's twin itself, so that it comes before the models, as the real one comes before the traits.
pub fn overriding(
    real: &TokenStream,
    Override { name, visibility, receiver, arguments: count, attributes }: &Override,
) -> TokenStream {
    let method = twin_function(name);
    let key = hash(name);
    let inputs = arguments(*count);
    let types: Vec<Ident> = (0..*count).map(|index| format_ident!("__A{index}")).collect();
    let borrow = match receiver {
        Passing::Value => quote!(),
        Passing::Shared => quote!(&'__r),
        Passing::Mutable => quote!(&'__r mut),
    };
    let origin = quote!((__rt::agreement::Inherent, #real));
    let twin = quote!(__rt::Method<__M, #borrow #real, (#(#types,)*), __R, __G, #origin>);
    quote! {
        #attributes #[inline(always)]
        #visibility fn #method<'__r, __M, #(#types,)* __R, __G>(
            #borrow self, at: __rt::agreement::Dispatched<'_, #origin>, #(#inputs: #types),*
        ) -> __rt::Option<__R> where __rt::Key<#key>: #twin {
            <__rt::Key<#key> as #twin>::call(at.0, self, (#(#inputs,)*))
        }
    }
}
