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
    /// Its twin, as an `Option`.
    twin: TokenStream,
    owner: Ident,
    passing: Passing,
    is_slice: bool,
    real: TokenStream,
}

impl Argument {
    fn passed(&self) -> TokenStream {
        let owner: &Ident = &self.owner;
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
    let mut name: Ident = input.name.clone();
    name.set_span(name.span().resolved_at(Span::mixed_site()));
    name
}

/// A reference to something that implements `Input`.
fn source(input: &Input) -> TokenStream {
    let name: Ident = parameter(input);
    if input.is_slice {
        quote!(__rt::SliceInput::array(&#name))
    } else {
        quote!(&#name)
    }
}

fn call_arguments(entry: &Entry, at: &Ident) -> Vec<Argument> {
    let receiver: Option<Argument> = entry.receiver.map(|passing: Passing| Argument {
        twin: quote!(#at.lift(self)),
        owner: hidden("receiver"),
        passing,
        is_slice: false,
        real: quote!(Self),
    });
    let others = entry.inputs.iter().zip(arguments(entry.inputs.len())).map(|(input, owner): (&Input, Ident)| {
        let source: TokenStream = source(input);
        Argument {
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
    let out: Ident = hidden("out");
    let callee: String = format!(
        "{}{name}(",
        if entry.receiver.is_some() { "receiver.".into() } else { prefix.to_string().replace(' ', "") }
    );
    let parts = entry.inputs.iter().enumerate().map(|(index, input): (usize, &Input)| {
        let before: String =
            format!("{}{}", if index > 0 { ", " } else { "" }, ["", "&", "&mut "][input.passing as usize]);
        let (name, source): (String, TokenStream) = (input.name.to_string(), source(input));
        quote!(#out.argument(#before, #name, #source)?;)
    });
    quote!(&|#out| { #out.begin(#callee)?; #(#parts)* ::core::result::Result::Ok(()) })
}

/// `twin` and `original` are the paths of the two functions, and `prefix` leads to the entries themselves.
pub fn emit(
    runtime: &Path,
    function: &Function,
    twin: &TokenStream,
    original: &TokenStream,
    prefix: &TokenStream,
) -> TokenStream {
    let Some(entry): &Option<Entry> = &function.entry else { return TokenStream::new() };
    let (at, options, value): (Ident, Ident, Ident) = (
        hidden("at"),
        Ident::new(
            if entry.inputs.iter().any(|input: &Input| input.name == "options") {
                "analysis_options"
            } else {
                "options"
            },
            Span::mixed_site(),
        ),
        hidden("value"),
    );
    let all: Vec<Argument> = call_arguments(entry, &at);
    let changed: Vec<&Argument> =
        all.iter().filter(|argument: &&Argument| argument.passing == Passing::Mutable && !argument.is_slice).collect();
    let (changed_owners, changed_types): (Vec<&Ident>, Vec<&TokenStream>) =
        changed.iter().map(|argument: &&Argument| (&argument.owner, &argument.real)).unzip();
    let (result, after): (&TokenStream, TokenStream) = (&entry.result, quote!((#(#changed_types),*)));
    let (owners, twins): (Vec<&Ident>, Vec<&TokenStream>) =
        all.iter().map(|argument: &Argument| (&argument.owner, &argument.twin)).unzip();
    let passed: Vec<TokenStream> = all.iter().map(Argument::passed).collect();
    let [twin_generics, original_generics]: &[Vec<TokenStream>; 2] = &entry.turbofish;

    let run_twin: TokenStream = quote!(&|#at| {
        #(let mut #owners = #twins?;)*
        {
            let #value = #twin::<#(#twin_generics),*>(#at, #(#passed),*)?;
            #at.export(&#at.literal(true));
            #at.export(&#value);
        }
        #(#at.export(&#changed_owners);)*
        __rt::Some(())
    });
    let run_original: TokenStream = if entry.runnable {
        quote!(&|#at| {
            #(let mut #owners = __rt::Value::lower(&#twins?, #at)?;)*
            {
                let #value = #original::<#(#original_generics),*>(#(#passed),*);
                #at.observe(&true);
                #at.observe(&#value);
            }
            #(#at.observe(&#changed_owners);)*
            __rt::Some(())
        })
    } else {
        quote!(&|_| __rt::None)
    };

    let name: String = function.name.unraw().to_string();
    let (plain, with): (Ident, Ident) = (
        format_ident!("{name}_abstract", span = function.name.span()),
        format_ident!("{name}_abstract_with", span = function.name.span()),
    );
    let names: Vec<Ident> = entry.inputs.iter().map(parameter).collect();
    let (texts, sources): (Vec<String>, Vec<TokenStream>) =
        entry.inputs.iter().map(|input: &Input| (input.name.to_string(), source(input))).unzip();
    let types: Vec<TokenStream> = entry
        .inputs
        .iter()
        .map(
            |Input { real, is_slice, .. }: &Input| {
                if *is_slice {
                    quote!(impl #runtime::SliceInput<#real>)
                } else {
                    quote!(impl #runtime::Input<#real>)
                }
            },
        )
        .collect();
    let (declared, bounds): (TokenStream, TokenStream) = (entry.generics.declared(), entry.generics.bounds());
    let returns: TokenStream =
        qualify(runtime, quote!(-> #runtime::Analysis<__rt::Ranges<#result>, __rt::Ranges<#after>> where #bounds));
    let (receiver, this): (Option<TokenStream>, Option<TokenStream>) =
        (entry.receiver.map(|_: Passing| quote!(&self,)), entry.receiver.map(|_: Passing| quote!(self,)));
    let own_generics = entry.generics.parameters.iter().map(|parameter: &crate::ir::Parameter| &parameter.name);
    let site: TokenStream = entry.site.tokens(&entry.site.span.file().to_token_stream());
    let describe: TokenStream = description(entry, &name, prefix);
    let docs: [String; 2] = [
        format!("Analyses `{name}` for all inputs in the given ranges."),
        format!("Like `{plain}`, with the given options."),
    ];
    let ([plain_doc, with_doc], visibility, allow): ([String; 2], &syn::Visibility, TokenStream) =
        (docs, &function.visibility, allow());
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
