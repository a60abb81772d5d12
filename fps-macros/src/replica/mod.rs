//! The replica of a function: its own body, on its own types, which rustc checks and nothing runs.
//!
//! Lowering notes a [`Tie`] for each expression whose meaning rustc chooses. Here these are written into
//! the body, and the runtime's `agreement` makes each an error if the twin has chosen otherwise.
//!
//! All of it lies behind a `loop {}`. Borrows and moves are not checked there, so a receiver can be
//! looked at before it is used.

pub mod evidence;
pub mod format;
mod method;
mod tags;

pub use method::MethodTie;

use std::collections::{BTreeMap, HashMap};

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned, ToTokens};
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{parse_quote, Attribute, Block, Expr, Item, Pat, ReturnType, Stmt, Type, TypeParamBound};

use crate::ir::Tag;
use crate::names::{hidden, one_build, renamed, replace, words};

/// What the replica says of one expression.
pub enum Tie {
    /// The twin's literal has the type of this one.
    Literal(Tag),
    Method(MethodTie),
    /// This path leads to the function that these tokens name.
    Function(TokenStream),
    /// No other trait gives this path a meaning than the one that these tokens name.
    Trait(TokenStream),
    /// The result of this call matches this pattern, as that of no mere function does.
    Constructor(TokenStream),
    /// No argument of this call is coerced.
    Uncoerced,
    /// The tag learns which side of this compound assignment is computed first.
    Order(Tag),
    /// The value of this compound assignment is computed first.
    ValueFirst(Tag),
    /// These tokens stand for it.
    Stand(TokenStream),
}

/// What stands for a parameter that is a closure or an iterator, whose real type the twin does not have.
#[derive(Clone)]
pub struct StandIn {
    pub ty: Type,
    pub item: Option<Type>,
}

#[derive(Default)]
pub struct Replica {
    pub is_on: bool,
    tags: usize,
    /// By the address of the node, which must not move until it has been rewritten.
    ties: HashMap<*const (), Tie>,
    stand_ins: HashMap<String, StandIn>,
    /// The names of the methods that are called.
    methods: BTreeMap<String, Ident>,
}

impl Replica {
    pub fn new(stand_ins: HashMap<String, StandIn>) -> Self {
        Self { is_on: true, stand_ins, ..Self::default() }
    }

    pub fn tag(&mut self) -> Option<Tag> {
        self.tags += usize::from(self.is_on);
        self.is_on.then_some(Tag(self.tags))
    }

    /// `node` is what a variant of `Expr` holds, or a `Macro`.
    pub fn tie<T>(&mut self, node: &T, tie: Tie) {
        if self.is_on {
            self.ties.insert(std::ptr::from_ref(node).cast(), tie);
        }
    }

    fn take<T>(&mut self, node: &T) -> Option<Tie> {
        self.ties.remove(&std::ptr::from_ref(node).cast())
    }

    /// The replica of an expression that has been lowered from this very place.
    pub fn rewritten(&mut self, expr: &mut Expr) -> TokenStream {
        self.visit_expr_mut(expr);
        quote!((#expr))
    }

    /// The statements that declare the tags.
    pub fn declarations(&self) -> TokenStream {
        tags::declarations(self.tags)
    }

    /// The replica of a function whose `block` has been lowered. Its items are in scope already.
    pub fn function(
        &mut self,
        lints: &[Attribute],
        imports: &TokenStream,
        parameters: &[(Pat, &Type)],
        output: &ReturnType,
        block: &mut Block,
    ) -> TokenStream {
        let has_tail = matches!(block.stmts.last(), Some(Stmt::Expr(_, None) | Stmt::Macro(_)));
        self.visit_block_mut(block);
        block.stmts.retain(|statement| !matches!(statement, Stmt::Item(_)));
        let mut typed = |ty: &Type| {
            let mut ty = ty.clone();
            self.visit_type_mut(&mut ty);
            ty
        };
        let parameters: TokenStream = parameters
            .iter()
            .map(|(pattern, ty)| {
                let ty = typed(ty);
                quote!(let #pattern: #ty = __rt::never();)
            })
            .collect();
        let mut output = match output {
            ReturnType::Default => parse_quote!(()),
            ReturnType::Type(_, ty) => typed(ty),
        };
        let value = opaque(&output, block).filter(|_| has_tail).unwrap_or_else(|| quote!(#block));
        Unnamed.visit_type_mut(&mut output);
        let probes = (!self.methods.is_empty()).then(|| method::probes(self.methods.values()));
        let replica = quote! {
            #(#lints)*
            let _ = || -> #output {
                use __rt::agreement::{positions::*, Confirm as _, Overloaded as _, Waive as _};
                #imports #probes
                loop {}
                #parameters #value
            };
        };
        // A statement that only one build has must not decide a type: a second replica goes without those.
        let marker = one_build();
        let with = |predicate: TokenStream| {
            replace(replica.clone(), &mut |name, _| (*name == marker).then(|| predicate.clone()))
        };
        if words(replica.clone()).contains(&marker) {
            return [with(quote!(all)), with(quote!(any))].into_iter().collect();
        }
        replica
    }

    fn tied(&mut self, expr: &Expr) -> Option<Tie> {
        match expr {
            Expr::Lit(node) => self.take(node),
            Expr::Unary(node) => self.take(node),
            Expr::Path(node) => self.take(node),
            Expr::Call(node) => self.take(node),
            Expr::MethodCall(node) => self.take(node),
            Expr::Binary(node) => self.take(node),
            Expr::Macro(node) => self.take(&node.mac),
            _ => None,
        }
    }

    fn write(&mut self, expr: &Expr, tie: Tie) -> TokenStream {
        // The span of a whole chain would print all of it, for each link.
        let span = match expr {
            Expr::Lit(_) | Expr::Unary(_) | Expr::Path(_) => expr.span(),
            _ => Span::call_site(),
        };
        match (tie, expr) {
            (Tie::Literal(tag), _) => {
                let tag = tag.at(span);
                quote_spanned!(span=> __rt::agreement::literal(#expr, #tag))
            }
            (Tie::Method(tie), Expr::MethodCall(call)) => {
                self.methods.insert(call.method.to_string(), call.method.clone());
                tie.write(call)
            }
            (Tie::Function(twinned), _) => quote_spanned!(span=> (#twinned.confirm(#expr))),
            (Tie::Trait(path), _) => quote_spanned!(span=> ({ use #path as _; #expr })),
            (Tie::Constructor(pattern), Expr::Call(syn::ExprCall { func, args, .. })) => {
                let function = hidden("function");
                let blanks = args.iter().map(|_| quote!(__rt::never()));
                quote!(({ let #function = #func; if let #pattern = #function(#(#blanks),*) {} #function })(#args))
            }
            (Tie::Uncoerced, Expr::Call(syn::ExprCall { func, args, .. })) => {
                let arguments = args.iter();
                quote_spanned!(func.span()=> __rt::agreement::dereference_each_argument_yourself((#(#arguments,)*), #func))
            }
            (Tie::Order(tag), Expr::Binary(binary)) => order(binary, tag, &TokenStream::new()),
            (Tie::ValueFirst(tag), Expr::Binary(binary)) => {
                let span = binary.op.span();
                let name = tag.at(span);
                order(binary, tag, &quote_spanned!(span=> __rt::agreement::only_value_first(#name);))
            }
            (Tie::Stand(tokens), _) => tokens,
            _ => expr.to_token_stream(),
        }
    }
}

fn order(syn::ExprBinary { left, op, right, .. }: &syn::ExprBinary, tag: Tag, then: &TokenStream) -> TokenStream {
    let place = hidden("place");
    let value = hidden("value");
    let tag = tag.at(Span::call_site());
    quote!(({
        let #place = __rt::agreement::field(&raw const #left);
        let #value = #right;
        __rt::agreement::Operands(#place, &#value).order(#tag);
        #then
        *#place #op #value;
    }))
}

/// For a function that returns `impl Fn` or `impl Iterator`: its block, with what that says of its type.
fn opaque(output: &Type, block: &Block) -> Option<TokenStream> {
    let Type::ImplTrait(opaque) = crate::names::bare_type(output) else { return None };
    let said = opaque.bounds.iter().find_map(|bound| {
        let TypeParamBound::Trait(bound) = bound else { return None };
        match &bound.path.segments.last()?.arguments {
            syn::PathArguments::Parenthesized(_) => Some(quote!(let _: &dyn #bound = &#block;)),
            arguments => item_of(arguments).map(|item| quote!(__rt::agreement::yields::<#item, _>(#block);)),
        }
    });
    let said = said.unwrap_or_else(|| quote!(let _ = #block;));
    Some(quote!(#said loop {}))
}

/// Leaves each `impl Trait` to inference.
struct Unnamed;

impl VisitMut for Unnamed {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        match ty {
            Type::ImplTrait(_) => *ty = parse_quote!(_),
            _ => visit_mut::visit_type_mut(self, ty),
        }
    }
}

/// The `T` of `<Item = T>`.
pub fn item_of(arguments: &syn::PathArguments) -> Option<&Type> {
    let syn::PathArguments::AngleBracketed(angled) = arguments else { return None };
    angled.args.iter().find_map(|argument| match argument {
        syn::GenericArgument::AssocType(binding) if binding.ident == "Item" => Some(&binding.ty),
        _ => None,
    })
}

impl VisitMut for Replica {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        let tie = self.tied(expr);
        if !matches!(tie, Some(Tie::Stand(_))) {
            visit_mut::visit_expr_mut(self, expr);
        }
        match (tie, &mut *expr) {
            (Some(tie), _) => *expr = Expr::Verbatim(self.write(expr, tie)),
            // rustc ignores the invisible parentheses that a procedural macro gives it.
            (None, Expr::Group(syn::ExprGroup { expr: inner, .. })) if !matches!(**inner, Expr::Let(_)) => {
                *expr = Expr::Verbatim(quote!((#inner)));
            }
            (None, Expr::Closure(closure)) => {
                let body = &closure.body;
                *closure.body = Expr::Verbatim(quote!({ loop {} #body }));
            }
            (None, Expr::Path(path)) if path.path.is_ident("self") => {
                path.path.segments[0].ident = renamed(&path.path.segments[0].ident);
            }
            _ => {}
        }
    }

    fn visit_stmt_mut(&mut self, statement: &mut Stmt) {
        match statement {
            Stmt::Macro(call) => match self.take(&call.mac) {
                Some(Tie::Stand(tokens)) => {
                    *statement = Stmt::Expr(Expr::Verbatim(quote!({ #tokens })), call.semi_token)
                }
                _ => self.visit_macro_mut(&mut call.mac),
            },
            Stmt::Expr(expr @ Expr::Group(_), None) => {
                self.visit_expr_mut(expr);
                *expr = Expr::Verbatim(quote!({ #expr }));
            }
            _ => visit_mut::visit_stmt_mut(self, statement),
        }
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        call.tokens = replace(call.tokens.clone(), &mut |name, is_prefix| {
            (!is_prefix).then(|| renamed(name).into_token_stream())
        });
    }

    fn visit_type_mut(&mut self, ty: &mut Type) {
        visit_mut::visit_type_mut(self, ty);
        let Type::Path(syn::TypePath { qself: None, path }) = ty else { return };
        let Some(stand_in) = path.segments.first().and_then(|first| self.stand_ins.get(&first.ident.to_string()))
        else {
            return;
        };
        let StandIn { ty: whole, item } = stand_in;
        *ty = if path.segments.len() == 1 {
            parse_quote!((#whole))
        } else {
            item.clone().unwrap_or_else(|| parse_quote!(_))
        };
    }

    fn visit_attributes_mut(&mut self, attributes: &mut Vec<Attribute>) {
        let marker = one_build();
        let is_one_build = attributes.iter().any(|attribute| attribute.path().is_ident(&marker));
        *attributes = crate::lints::allowed(attributes);
        attributes.extend(is_one_build.then(|| parse_quote!(#[cfg(#marker())])));
    }

    fn visit_item_mut(&mut self, _: &mut Item) {}

    fn visit_pat_mut(&mut self, pattern: &mut Pat) {
        if let Pat::Type(typed) = pattern {
            self.visit_type_mut(&mut typed.ty);
        }
    }

    fn visit_generic_argument_mut(&mut self, argument: &mut syn::GenericArgument) {
        if !matches!(argument, syn::GenericArgument::Const(_)) {
            visit_mut::visit_generic_argument_mut(self, argument);
        }
    }
}
