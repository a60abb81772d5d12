//! Lowers method calls.

use super::body::Lowerer;
use super::expression::{bare, word};
use super::refuse;
use crate::ir::{Call, Expr, Pick};
use crate::names::hidden;
use crate::names::known::{self};
use crate::names::{is_screaming, last};
use crate::replica::{MethodTie, Tie};
use proc_macro2::Ident;
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::Expr as Source;

pub const MICROMATH: &str = "`micromath`'s approximations are too rough for any allowance: use `libm`, or state the result's range with `fps_runtime::trusted(range, || ..)`";

impl Lowerer<'_> {
    pub fn method_call(&mut self, whole: &Source, call: &syn::ExprMethodCall) -> syn::Result<Expr> {
        let name = call.method.to_string();
        self.refuse_micromath(&call.method, true)?;
        let by_value = known::is_by_value(&name) && matches!(bare(&call.receiver), Source::Index(_));
        let receiver = self.place(&call.receiver, !by_value)?;
        let mut arguments = Vec::new();
        for (index, argument) in call.args.iter().enumerate() {
            let arity = known::closure_arity(&name).filter(|_| index + 1 == call.args.len());
            arguments.push(match (bare(argument), arity) {
                // A function or constructor that is passed as a closure is one that calls it.
                (Source::Path(function), Some(arity))
                    if word(argument).is_none_or(|name| self.variable(name).is_none())
                        && !is_screaming(last(&function.path)) =>
                {
                    let parameters: Vec<Ident> = (0..arity).map(|index| hidden(&format!("argument{index}"))).collect();
                    let mut closure: Source =
                        syn::parse_quote_spanned!(function.span()=> |#(#parameters),*| #function(#(#parameters),*));
                    let lowered = self.value(&closure)?;
                    let replica = self.replica.rewritten(&mut closure);
                    self.replica.tie(function, Tie::Stand(replica));
                    lowered
                }
                _ => self.value(argument)?,
            });
        }
        let alias = if self.is_out_of_scope(&name) {
            quote::format_ident!("own_{}", call.method, span = call.method.span())
        } else {
            call.method.clone()
        };
        let generics = call.turbofish.as_ref().map_or(0, |turbofish| turbofish.args.len());
        match self
            .definition
            .methods
            .iter_mut()
            .find(|known| known.name == call.method && known.arguments == arguments.len())
        {
            Some(known) => known.generics = known.generics.max(generics),
            None => self.definition.methods.push(Call {
                name: call.method.clone(),
                alias: alias.clone(),
                arguments: arguments.len(),
                generics,
            }),
        }
        let tag = self.replica.tag();
        if let Some(tag) = tag {
            let is_in_variable = matches!(receiver, Expr::Field(..)) && receiver.is_in_variable();
            self.replica.tie(
                call,
                Tie::Method(MethodTie {
                    tag,
                    is_in_variable,
                    may_be_signed: self.definition.may_be_signed,
                    has_number_bounds: !self.types.castable.is_empty() || !self.types.checks.is_empty(),
                }),
            );
        }
        let turbofish = call.turbofish.to_token_stream();
        let site = self.site(whole);
        let pick = tag.map_or(Pick::Unchecked, Pick::Tied);
        let lowered =
            Expr::Method { site, receiver: Box::new(receiver), by_value, pick, name: alias, turbofish, arguments };
        Ok(self.rounded(site, &call.method, lowered))
    }

    /// Whether the trait that has the model of this method is plainly not in scope, so that the name is the user's own.
    fn is_out_of_scope(&self, method: &str) -> bool {
        let surroundings = &self.types.surroundings;
        if known::is_from_num_traits(method) {
            return self.types.checks.is_empty()
                && self.types.castable.is_empty()
                && !surroundings.draws_on("num_traits", false);
        }
        let may_be_bound = self.types.has_bounds || self.types.implemented.is_some();
        known::operator_of(method).is_some_and(|name| !may_be_bound && !surroundings.may_import(&name))
    }

    /// `FloatCore`, which firmware without `std` calls for these names, gives other zeros than the host's methods.
    pub fn rounded(&self, site: usize, name: &Ident, call: Expr) -> Expr {
        let surroundings = &self.types.surroundings;
        let is_imported = surroundings.crate_mentions("FloatCore") && surroundings.may_import("FloatCore");
        if is_imported && known::is_rounding(&name.to_string()) {
            return Expr::EitherZero(site, Box::new(call));
        }
        call
    }

    pub fn refuse_micromath(&self, name: &Ident, applies: bool) -> syn::Result<()> {
        if applies && known::is_approximated(&name.to_string()) && self.types.surroundings.draws_on("micromath", false)
        {
            return refuse(name, MICROMATH);
        }
        Ok(())
    }
}
