//! The state of lowering one function: its variables, jump targets and sites. Its body, and those of closures.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, ToTokens};
use syn::ext::IdentExt;
use syn::{parse_quote, Block, Error, FnArg, Member, Pat, Signature, Type};

use super::types::Types;
use super::{hoist, refuse, site, target};
use crate::ir::{Body, Definition, Expr, Kept, Site, Target};
use crate::names::{renamed, words};
use crate::parse::{strip, Arguments};
use crate::replica::Replica;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Plain,
    /// Declared without a value; true if it may be assigned again.
    Deferred(bool),
    Closure,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Construct {
    Function,
    /// A `loop`, whose `break` carries a value.
    Loop,
    /// A `for` or `while`.
    CountedLoop,
    Block,
}

/// Something to jump out of.
pub struct Exit {
    pub construct: Construct,
    pub label: Option<Ident>,
    pub target: Target,
    pub is_used: bool,
}

/// A loop or closure, and what it has mentioned of the variables and exits that were there before it.
struct Capture {
    variables: usize,
    exits: usize,
    kept: Vec<Kept>,
}

pub struct Lowerer<'a> {
    pub arguments: &'a Arguments,
    pub types: Types,
    /// The kinds of alarm that are accepted at this point.
    pub accepted: u8,
    pub exits: Vec<Exit>,
    pub definition: Definition,
    /// The names that items inside the body define or import, which mean nothing at its top.
    pub inner_names: Vec<String>,
    pub replica: Replica,
    /// The result may borrow from a constant.
    pub returns_static: bool,
    returns_opaque: bool,
    variables: Vec<(Ident, Role)>,
    captures: Vec<Capture>,
    targets: usize,
}

/// What tells apart equal names from different `macro_rules!` expansions.
pub fn hygiene(name: &Ident) -> Option<String> {
    format!("{:?}", name.span()).split_once(' ').map(|(context, _)| context.into())
}

impl<'a> Lowerer<'a> {
    fn new(arguments: &'a Arguments, types: Types, name: &Ident) -> Self {
        let body = Body { parameters: Vec::new(), value: Expr::Panic(0), returns: None };
        let definition = Definition {
            sites: vec![site::of_name(name, 0)],
            unroll: arguments.unroll.clone(),
            branches: Vec::new(),
            checks: types.checks.clone(),
            methods: Vec::new(),
            may_be_signed: false,
            constants: Vec::new(),
            assumptions: Vec::new(),
            items: Vec::new(),
            tags: TokenStream::new(),
            replica: TokenStream::new(),
            body,
        };
        let (exits, variables, captures): (Vec<Exit>, Vec<(Ident, Role)>, Vec<Capture>) = Default::default();
        Self {
            arguments,
            types,
            accepted: arguments.accepted,
            exits,
            definition,
            inner_names: Vec::new(),
            replica: Replica::default(),
            returns_static: false,
            returns_opaque: false,
            variables,
            captures,
            targets: 0,
        }
    }

    /// The body of a function; if that is refused, one that only panics.
    pub fn function(
        arguments: &'a Arguments,
        types: Types,
        signature: &Signature,
        block: &Block,
        errors: &mut Vec<Error>,
    ) -> Definition {
        let mut lowerer = Self::new(arguments, types.clone(), &signature.ident);
        // The replica is made of this copy, once the lowering has told it what to tie.
        let mut block = block.clone();
        if arguments.returns.is_none() {
            lowerer.replica = Replica::new(types.stand_ins.clone());
        }
        lowerer.definition.may_be_signed = may_be_signed(&types, &block);
        lowerer.returns_opaque = super::function::returns_opaque(signature);
        let output = signature.output.to_token_stream().to_string();
        lowerer.returns_static = output.contains("& 'static")
            || output.contains('&') && !signature.inputs.to_token_stream().to_string().contains('&');
        let parameters: Vec<(Pat, Option<&Type>)> = signature
            .inputs
            .iter()
            .map(|input| match input {
                FnArg::Typed(typed) => ((*typed.pat).clone(), Some(&*typed.ty)),
                FnArg::Receiver(receiver) => {
                    let name = renamed(&receiver.self_token.into());
                    let mutability = receiver.mutability.filter(|_| receiver.reference.is_none());
                    (parse_quote!(#mutability #name), None)
                }
            })
            .collect();
        let body = lowerer.body(&parameters, &mut |lowerer| match &arguments.returns {
            Some(range) => Ok(Expr::Call(
                0,
                quote!(__rt::functions::trusted),
                vec![lowerer.value(range)?, Expr::Verbatim(quote!(__rt::never))],
            )),
            None => {
                hoist::inner_types(signature, &mut block)?;
                lowerer.definition.assumptions = target::assumptions(arguments, &types, signature, &block);
                lowerer.definition.items = lowerer.items(&block)?;
                lowerer.statements(&block, lowerer.over_parameters(&block)?)
            }
        });
        match body {
            Ok(body) if lowerer.replica.is_on => {
                let patterns = parameters.into_iter().map(|(pattern, _)| pattern);
                let parameters: Vec<_> = patterns.zip(super::signature::parameter_types(signature)).collect();
                let import = types.implemented.iter();
                let imports = quote!(#(use #import as _;)*);
                let replica = strip(lowerer.replica.function(
                    &types.allowed,
                    &imports,
                    &parameters,
                    &signature.output,
                    &mut block,
                ));
                Definition { body, tags: lowerer.replica.declarations(), replica, ..lowerer.definition }
            }
            Ok(body) => Definition { body, ..lowerer.definition },
            Err(error) => {
                errors.push(error);
                Self::new(arguments, types, &signature.ident).definition
            }
        }
    }

    fn body(
        &mut self,
        parameters: &[(Pat, Option<&Type>)],
        value: &mut dyn FnMut(&mut Self) -> syn::Result<Expr>,
    ) -> syn::Result<Body> {
        let (body, exit) = self.within(Construct::Function, None, |lowerer, _| {
            let parameters = parameters
                .iter()
                .map(|(pattern, ty)| {
                    let is_closure = ty.is_some_and(|ty| lowerer.types.is_closure(ty));
                    lowerer.binding(pattern, if is_closure { Role::Closure } else { Role::Plain })
                })
                .collect::<syn::Result<_>>()?;
            Ok(Body { parameters, value: value(lowerer)?, returns: None })
        })?;
        Ok(Body { returns: exit.is_used.then_some(exit.target), ..body })
    }

    pub fn closure(&mut self, closure: &syn::ExprClosure) -> syn::Result<Expr> {
        if let Some(keyword) = &closure.asyncness {
            return refuse(
                keyword,
                "`async` cannot be analysed: move the arithmetic into a plain function, and annotate that",
            );
        }
        let parameters: Vec<(Pat, Option<&Type>)> = closure
            .inputs
            .iter()
            .map(|input| match input {
                Pat::Type(typed) => ((*typed.pat).clone(), Some(&*typed.ty)),
                _ => (input.clone(), None),
            })
            .collect();
        let types = parameters
            .iter()
            .map(|(_, ty)| ty.map_or(Ok(quote!(_)), |ty| self.types.twin(ty)))
            .collect::<syn::Result<_>>()?;
        let output = if matches!(closure.output, syn::ReturnType::Default) {
            quote!(_)
        } else {
            self.types.twin_output(&closure.output)?
        };
        // One that is returned must not borrow the tags, where the original borrows nothing.
        let is_closed = !words(closure.body.to_token_stream()).iter().any(|name| self.variable(name).is_some());
        let moves = closure.capture.is_some() || self.returns_opaque && is_closed;
        let site = self.site_of(&closure.or1_token);
        let (body, state) =
            self.capturing(|lowerer| lowerer.body(&parameters, &mut |lowerer| lowerer.value(&closure.body)))?;
        Ok(Expr::Closure { site, moves, types, output, state, body: Box::new(body) })
    }

    fn add_site(&mut self, site: Site) -> usize {
        self.definition.sites.push(site);
        self.definition.sites.len() - 1
    }

    pub fn site(&mut self, expr: &syn::Expr) -> usize {
        self.add_site(site::of_expression(&self.types.surroundings, expr, self.accepted))
    }

    pub fn site_of(&mut self, tokens: &dyn ToTokens) -> usize {
        self.add_site(site::of_tokens(&self.types.surroundings, tokens, self.accepted))
    }

    /// A site that is reported if no input reaches it.
    pub fn branch_site(&mut self, tokens: &dyn ToTokens) -> Option<usize> {
        let site = self.site_of(tokens);
        self.definition.branches.push(site);
        Some(site)
    }

    /// Lowers something that the replica takes as it is.
    pub fn untied<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let was_on = std::mem::replace(&mut self.replica.is_on, false);
        let lowered = lower(self);
        self.replica.is_on = was_on;
        lowered
    }

    /// Lowers something whose variables end with it.
    pub fn scoped<T>(&mut self, lower: impl FnOnce(&mut Self) -> syn::Result<T>) -> syn::Result<T> {
        let count = self.variables.len();
        let lowered = lower(self)?;
        self.variables.truncate(count);
        Ok(lowered)
    }

    /// Lowers something that can be jumped out of.
    pub fn within<T>(
        &mut self,
        construct: Construct,
        label: Option<&syn::Label>,
        lower: impl FnOnce(&mut Self, Target) -> syn::Result<T>,
    ) -> syn::Result<(T, Exit)> {
        let target = self.new_target();
        let depth = self.exits.len();
        self.exits.push(Exit { construct, label: label.map(|label| label.name.ident.clone()), target, is_used: false });
        let lowered = self.scoped(|lowerer| lower(lowerer, target))?;
        Ok((lowered, self.exits.remove(depth)))
    }

    pub fn new_target(&mut self) -> Target {
        self.targets += 1;
        Target(self.targets)
    }

    /// Lowers a loop or closure, and lists what it may assign.
    pub fn capturing<T>(&mut self, lower: impl FnOnce(&mut Self) -> syn::Result<T>) -> syn::Result<(T, Vec<Kept>)> {
        let depth = self.captures.len();
        self.captures.push(Capture { variables: self.variables.len(), exits: self.exits.len(), kept: Vec::new() });
        let lowered = lower(self)?;
        Ok((lowered, self.captures.remove(depth).kept))
    }

    /// Notes a jump to the exit at `depth`, whose slot the loops on the way must keep.
    pub fn use_exit(&mut self, depth: usize, has_slot: bool) -> Target {
        self.exits[depth].is_used = true;
        let slot = Kept::Slot(self.exits[depth].target);
        for capture in self
            .captures
            .iter_mut()
            .filter(|capture| has_slot && capture.exits > depth && !capture.kept.contains(&slot))
        {
            capture.kept.push(slot.clone());
        }
        self.exits[depth].target
    }

    pub fn declare(&mut self, name: &Ident, role: Role) {
        self.variables.push((name.clone(), role));
    }

    /// The index and role of the variable that a name means.
    pub fn variable(&self, name: &Ident) -> Option<(usize, Role)> {
        let name = renamed(name);
        let mut candidates =
            (0..self.variables.len()).rev().filter(|&index| self.variables[index].0.unraw() == name.unraw());
        let nearest = candidates.next()?;
        let alike = |&index: &usize| hygiene(&self.variables[index].0) == hygiene(&name);
        let index = std::iter::once(nearest).chain(candidates).find(alike).unwrap_or(nearest);
        Some((index, self.variables[index].1))
    }

    /// Notes that a part of a variable may be assigned, or that a closure may be called.
    pub fn mention(&mut self, name: &Ident, path: &[Member], is_called: bool) {
        let Some((index, role)) = self.variable(name) else { return };
        let name = self.variables[index].0.clone();
        let path = if role == Role::Plain { path } else { &[] };
        let new = if is_called || role == Role::Closure {
            Kept::Closure(name.clone())
        } else {
            Kept::Place(name.clone(), path.to_vec())
        };
        let same = |known: &Ident| *known == name && hygiene(known) == hygiene(&name);
        for capture in self.captures.iter_mut().filter(|capture| capture.variables > index) {
            let covers = |kept: &Kept| {
                matches!(kept, Kept::Place(known, whole) if same(known) && path.starts_with(whole))
                    || matches!(kept, Kept::Closure(known) if same(known))
            };
            if !capture.kept.iter().any(covers) {
                capture
                    .kept
                    .retain(|kept| !matches!(kept, Kept::Place(known, part) if same(known) && part.starts_with(path)));
                capture.kept.push(new.clone());
            }
        }
    }
}

/// Whether `num_traits::Signed` may be in scope, or among the bounds.
fn may_be_signed(Types { surroundings, has_bounds, .. }: &Types, block: &Block) -> bool {
    let is_named = words(block.to_token_stream()).iter().any(|word| word == "Signed" || word == "num_traits");
    let is_imported = surroundings.imports("Signed") || surroundings.draws_on("num_traits", true);
    surroundings.is_unknown() || is_named || is_imported || *has_bounds && surroundings.crate_mentions("Signed")
}
