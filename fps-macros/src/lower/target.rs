//! What a function's proof takes to be on the target as it is on the host.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::{quote, ToTokens};
use syn::visit::{self, Visit};
use syn::{Block, ExprPath, Signature};

use super::types::Types;
use crate::names::words;
use crate::parse::Arguments;
use crate::source::{target, Definition};

/// The sentence for something that differs between targets or builds.
pub fn as_on_the_host(what: &str) -> String {
    format!("`{what}` is as on the host")
}

/// For `usize::MAX` and its kin, the call that gives the target's value.
pub fn limit(path: &ExprPath) -> Option<TokenStream> {
    let segments: Vec<_> = path.path.segments.iter().map(|segment| &segment.ident).collect();
    let (ty, name) = match (&path.qself, &segments[..]) {
        (Some(qself), [name]) => (qself.ty.to_token_stream(), name),
        (None, [ty, name]) => (ty.to_token_stream(), name),
        (None, [root, .., ty, name]) if *root == "core" || *root == "std" => (ty.to_token_stream(), name),
        _ => return None,
    };
    let methods = [("MAX", quote!(greatest)), ("MIN", quote!(least)), ("BITS", quote!(bits))];
    let is_pointer_sized = ["usize", "isize"].contains(&ty.to_string().as_str());
    let (_, method) = methods.into_iter().find(|(known, _)| *name == known && is_pointer_sized)?;
    // A lone name keeps the meaning that it has there.
    let root = (segments.len() > 2).then(|| quote!(::core::primitive::));
    Some(quote!(#method::<#root #ty>()))
}

/// Finds what varies in the parts of a body that are computed when compiling, and so on the host.
struct Computed<'a>(&'a Types, Vec<String>);

impl Computed<'_> {
    fn add(&mut self, tokens: &dyn ToTokens) {
        self.1.extend(target::varying(&tokens.to_token_stream().to_string()));
    }
}

impl Visit<'_> for Computed<'_> {
    fn visit_expr_const(&mut self, block: &syn::ExprConst) {
        self.add(block);
    }

    fn visit_expr_repeat(&mut self, repeat: &syn::ExprRepeat) {
        self.add(&repeat.len);
        visit::visit_expr_repeat(self, repeat);
    }

    fn visit_type(&mut self, ty: &syn::Type) {
        self.add(ty);
    }

    fn visit_expr_path(&mut self, path: &ExprPath) {
        let [.., alias, name] = &words(path.to_token_stream())[..] else { return };
        let is_alias = || self.0.surroundings.type_definition(&alias.clone().into()) == Some(Definition::Alias);
        if name == "BITS" && is_alias() {
            self.1.push(format!("{alias}::BITS"));
        }
        self.1.extend(target::varying(&alias.to_string()));
    }
}

pub fn assumptions(arguments: &Arguments, types: &Types, signature: &Signature, block: &Block) -> Vec<String> {
    let mut computed = Computed(types, Vec::new());
    computed.visit_signature(signature);
    computed.visit_block(block);
    let decided = arguments.decided.iter().map(|predicate| format!("cfg({predicate})"));
    let own = decided.chain(types.surroundings.condition(signature.ident.span())).chain(computed.1);
    let tokens: [&dyn ToTokens; 3] = [signature, block, &types.self_type];
    let named = words(tokens.iter().map(ToTokens::to_token_stream).collect()).into_iter().filter_map(|name| {
        let name = name.to_string();
        types.surroundings.dependence(&name).map(|cause| format!("{}, for `{name}`", as_on_the_host(cause)))
    });
    let all: BTreeSet<String> = own.map(|what| as_on_the_host(&what)).chain(named).collect();
    all.into_iter().collect()
}
