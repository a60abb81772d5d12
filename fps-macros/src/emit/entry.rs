//! Writes the public twins, `name_abstract` and `name_abstract_with`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, ToTokens};
use syn::ext::IdentExt;
use syn::Path;

use super::function::arguments;
use super::{allow, qualify};
use crate::ir::{Entry, Function, Input, Passing};
use crate::names::hidden;

/// One argument of the call, the receiver included.
struct Argument {
    name: String,
    /// Its twin, as an `Option`.
    twin: TokenStream,
    owner: Ident,
    passing: Passing,
    is_slice: bool,
    real: TokenStream,
}

impl Argument {
    fn passed(&self) -> TokenStream {
        let owner = &self.owner;
        match self.passing {
            _ if self.is_slice => quote!(::core::convert::AsMut::as_mut(&mut #owner)),
            Passing::Value => quote!(#owner),
            Passing::Shared => quote!(&#owner),
            Passing::Mutable => quote!(&mut #owner),
        }
    }
}

/// The parameter's name, which must not hide a function of the same name.
fn parameter(input: &Input) -> Ident {
    let mut name = input.name.clone();
    name.set_span(name.span().resolved_at(Span::mixed_site()));
    name
}

/// A reference to something that implements `Input`.
fn source(input: &Input) -> TokenStream {
    let name = parameter(input);
    if input.is_slice {
        quote!(__rt::SliceInput::array(&#name))
    } else {
        quote!(&#name)
    }
}

fn call_arguments(entry: &Entry, at: &Ident) -> Vec<Argument> {
    let receiver = entry.receiver.map(|passing| Argument {
        name: "self".into(),
        twin: quote!(#at.lift(self)),
        owner: hidden("receiver"),
        passing,
        is_slice: false,
        real: quote!(Self),
    });
    let others = entry.inputs.iter().zip(arguments(entry.inputs.len())).map(|(input, owner)| {
        let source = source(input);
        Argument {
            name: input.name.to_string(),
            twin: quote!(__rt::Input::twin(#source, #at.parameter())),
            owner,
            passing: input.passing,
            is_slice: input.is_slice,
            real: input.real.clone(),
        }
    });
    receiver.into_iter().chain(others).collect()
}

/// Writes one run's call, as a user would.
fn description(entry: &Entry, name: &str, prefix: &TokenStream) -> TokenStream {
    let out = hidden("out");
    let callee = format!(
        "{}{name}(",
        if entry.receiver.is_some() { "receiver.".into() } else { prefix.to_string().replace(' ', "") }
    );
    let parts = entry.inputs.iter().enumerate().map(|(index, input)| {
        let before = format!("{}{}", if index > 0 { ", " } else { "" }, ["", "&", "&mut "][input.passing as usize]);
        let name = input.name.to_string();
        let source = source(input);
        quote!(#out.argument(#before, #name, #source)?;)
    });
    quote!(&|#out| { #out.begin(#callee)?; #(#parts)* ::core::result::Result::Ok(()) })
}

/// The closure that runs the twin at `path`, and exports what it gives and changes.
fn twin_call(entry: &Entry, all: &[Argument], path: &TokenStream) -> TokenStream {
    let at = hidden("at");
    let value = hidden("value");
    let generics = &entry.turbofish[0];
    let owners = all.iter().map(|argument| &argument.owner);
    let twins = all.iter().map(|argument| &argument.twin);
    let passed = all.iter().map(Argument::passed);
    let values = changed(all, false).map(|argument| &argument.owner);
    let slices = changed(all, true).map(|argument| &argument.owner);
    let moved = all.iter().filter(|argument| argument.passing == Passing::Value).map(|argument| &argument.owner);
    quote!(&|#at| {
        #(let mut #owners = #twins?;)*
        #(#at.hand_over(&#moved);)*
        {
            let #value = #path::<#(#generics),*>(#at, #(#passed),*)?;
            #at.returned();
            #at.export(&#value);
        }
        #(#at.export(&#values);)*
        #(#at.export_for_audit(&#slices);)*
        __rt::Some(())
    })
}

/// The same for the untouched function.
fn original_call(entry: &Entry, all: &[Argument], path: &TokenStream) -> TokenStream {
    if !entry.runnable {
        return quote!(&|_| __rt::None);
    }
    let at = hidden("at");
    let value = hidden("value");
    let generics = &entry.turbofish[1];
    // A receiver that is only read is passed as it is, so it may have skipped fields.
    let lent = (entry.receiver == Some(Passing::Shared)).then(|| quote!(self));
    let rebuilt = &all[usize::from(lent.is_some())..];
    let owners = rebuilt.iter().map(|argument| &argument.owner);
    let twins = rebuilt.iter().map(|argument| &argument.twin);
    let passed = lent.into_iter().chain(rebuilt.iter().map(Argument::passed));
    let observed = changed(all, false).chain(changed(all, true));
    let observed = observed.map(|Argument { name, owner, .. }| quote!(#at.observe(#name, &#owner);));
    quote!(&|#at| {
        #(let mut #owners = __rt::Value::lower(&#twins?, #at)?;)*
        {
            let #value = #path::<#(#generics),*>(#(#passed),*);
            #at.observe("", &true);
            #at.observe("result", &#value);
        }
        #(#observed)*
        __rt::Some(())
    })
}

/// The arguments that the call may change: the slices, or the others.
fn changed(all: &[Argument], slices: bool) -> impl Iterator<Item = &Argument> {
    all.iter().filter(move |argument| argument.passing == Passing::Mutable && argument.is_slice == slices)
}

/// `twin` and `original` are the paths of the two functions, and `prefix` leads to the entries themselves.
pub fn emit(
    runtime: &Path,
    function: &Function,
    twin: &TokenStream,
    original: &TokenStream,
    prefix: &TokenStream,
) -> TokenStream {
    let Some(entry) = &function.entry else { return TokenStream::new() };
    let is_taken = entry.inputs.iter().any(|input| input.name == "options");
    let options = Ident::new(if is_taken { "analysis_options" } else { "options" }, Span::mixed_site());
    let all = call_arguments(entry, &hidden("at"));
    let run_twin = twin_call(entry, &all, twin);
    let run_original = original_call(entry, &all, original);
    let result = &entry.result;
    let changed_types = changed(&all, false).map(|argument| &argument.real);
    let after = quote!((#(#changed_types),*));

    let name = function.name.unraw().to_string();
    let plain = format_ident!("{name}_abstract", span = function.name.span());
    let with = format_ident!("{name}_abstract_with", span = function.name.span());
    let names: Vec<_> = entry.inputs.iter().map(parameter).collect();
    let texts: Vec<_> = entry.inputs.iter().map(|input| input.name.to_string()).collect();
    let sources = entry.inputs.iter().map(source);
    let accepted = |Input { real, is_slice, .. }: &Input| match is_slice {
        true => quote!(impl #runtime::SliceInput<#real>),
        false => quote!(impl #runtime::Input<#real>),
    };
    let types: Vec<_> = entry.inputs.iter().map(accepted).collect();
    let declared = entry.generics.declared();
    let bounds = entry.generics.bounds();
    let returns =
        qualify(runtime, quote!(-> #runtime::Analysis<__rt::Ranges<#result>, __rt::Ranges<#after>> where #bounds));
    let receiver = entry.receiver.map(|_| quote!(&self,));
    let this = entry.receiver.map(|_| quote!(self,));
    let own_generics = entry.generics.parameters.iter().map(|parameter| &parameter.name);
    let site = entry.site.tokens(&entry.site.span.file().to_token_stream());
    let describe = description(entry, &name, prefix);
    let plain_doc = format!("Analyses `{name}` for all inputs in the given ranges.");
    let with_doc = format!("Like `{plain}`, with the given options.");
    let visibility = &function.visibility;
    let allow = allow();
    quote! {
        #[doc = #plain_doc] #allow #[track_caller]
        #visibility fn #plain<#declared>(#receiver #(#names: #types),*) #returns {
            #prefix #with::<#(#own_generics),*>(#this &#runtime::Options::new(), #(#names),*)
        }

        #[doc = #with_doc] #allow #[track_caller]
        #visibility fn #with<#declared>(#receiver #options: &#runtime::Options, #(#names: #types),*) #returns {
            use #runtime::__private as __rt;
            static __SITE: __rt::Site = #site;
            #(__rt::validate(__rt::Input::fault(#sources), #texts);)*
            __rt::analyze::<__rt::Twin<#result>, __rt::Twin<#after>>(#options, &__rt::Subject::new(&__SITE, #run_twin, &[#(#texts),*], #run_original, #describe))
        }
    }
}
