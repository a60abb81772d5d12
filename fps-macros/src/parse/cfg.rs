//! Takes `cfg` out of an item, one predicate at a time.

use proc_macro2::TokenStream;
use quote::{quote, ToTokens};
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{parse_quote, Attribute, Expr, Item, Meta, Stmt};

use super::arguments::{conditional, is_ours};
use crate::names::{is_named, one_build};
use crate::source::target;

/// The predicate of a `cfg`, or of a `cfg_attr` with its attributes if they matter to a twin.
fn condition(attribute: &Attribute) -> Option<(TokenStream, Option<Vec<Meta>>)> {
    let list = attribute.meta.require_list().ok()?;
    if is_named(&list.path, "cfg") {
        return Some((list.tokens.clone(), None));
    }
    let (predicate, parts) = conditional(list)?;
    let matters = |meta: &Meta| {
        let text = meta.to_token_stream().to_string();
        is_ours(meta.path())
            || ["repr", "cfg", "test"].iter().any(|name| is_named(meta.path(), name))
            || condition(&parse_quote!(#[#meta])).is_some()
            || is_named(meta.path(), "derive")
                && ["Clone", "Default", "Eq", "Ord"].iter().any(|name| text.contains(name))
    };
    parts.iter().any(matters).then_some((predicate, Some(parts)))
}

/// Applies the truth of one predicate, or without one, finds the first.
struct Decision {
    decided: Option<(String, bool)>,
    found: Option<TokenStream>,
    /// How many attributes it has decided.
    count: usize,
    /// It has met a false `cfg` on something that it cannot remove.
    is_stuck: bool,
}

impl Decision {
    fn new(decided: Option<(String, bool)>) -> Self {
        Self { decided, found: None, count: 0, is_stuck: false }
    }

    /// Visits a function, and gives the attribute by which it learns that something in it was decided.
    fn within_function(&mut self, visit: impl FnOnce(&mut Self)) -> Option<Attribute> {
        let count = self.count;
        visit(self);
        let predicate = target::predicate(&self.decided.as_ref().filter(|_| self.count > count)?.0)?;
        Some(parse_quote!(#[fps_analyze(__decided = #predicate)]))
    }

    /// Whether the owner of these attributes stays.
    fn keeps(&mut self, attributes: &mut Vec<Attribute>) -> bool {
        let mut keeps = true;
        for attribute in core::mem::take(attributes) {
            match (condition(&attribute), &self.decided) {
                (Some((predicate, extra)), Some((text, truth))) if predicate.to_string() == *text => {
                    self.count += 1;
                    keeps &= *truth || extra.is_some();
                    attributes.extend(extra.iter().flatten().filter(|_| *truth).map(|meta| parse_quote!(#[#meta])));
                }
                (other, _) => {
                    self.found = self.found.take().or(other.map(|(predicate, _)| predicate));
                    attributes.push(attribute);
                }
            }
        }
        keeps
    }

    /// The same for a node whose attributes syn offers no uniform access to: they are visited first.
    fn keeps_node(&mut self, visit: impl FnOnce(&mut First<'_>)) -> bool {
        let mut first = First(self, None);
        visit(&mut first);
        first.1.unwrap_or(true)
    }

    fn retain<T, P: Default>(&mut self, list: &mut Punctuated<T, P>, visit: fn(&mut First<'_>, &mut T)) {
        let has_trailing = list.trailing_punct();
        let mut items: Vec<T> = core::mem::take(list).into_iter().collect();
        items.retain_mut(|item| self.keeps_node(|first| visit(first, item)));
        list.extend(items);
        if has_trailing && !list.empty_or_trailing() {
            list.push_punct(P::default());
        }
    }
}

/// Decides on the first list of attributes that it meets, and goes no deeper.
struct First<'a>(&'a mut Decision, Option<bool>);

impl VisitMut for First<'_> {
    fn visit_attributes_mut(&mut self, attributes: &mut Vec<Attribute>) {
        if self.1.is_none() {
            self.1 = Some(self.0.keeps(attributes));
        }
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        if self.1.is_none() {
            visit_mut::visit_expr_mut(self, expr);
        }
    }
}

/// Visits a node, after dropping the members of one of its lists that `cfg` removes.
macro_rules! lists {
    ($($visit:ident $node:ident $field:ident $how:ident $member:ident;)*) => {$(
        fn $visit(&mut self, node: &mut syn::$node) {
            lists!(@$how self, node.$field, $member);
            visit_mut::$visit(self, node);
        }
    )*};
    (@punctuated $self:ident, $list:expr, $member:ident) => {
        $self.retain(&mut $list, |first, member| first.$member(member))
    };
    (@vector $self:ident, $list:expr, $member:ident) => {
        $list.retain_mut(|member| $self.keeps_node(|first| first.$member(member)))
    };
}

impl VisitMut for Decision {
    lists! {
        visit_fields_named_mut FieldsNamed named punctuated visit_field_mut;
        visit_fields_unnamed_mut FieldsUnnamed unnamed punctuated visit_field_mut;
        visit_item_enum_mut ItemEnum variants punctuated visit_variant_mut;
        visit_signature_mut Signature inputs punctuated visit_fn_arg_mut;
        visit_generics_mut Generics params punctuated visit_generic_param_mut;
        visit_expr_struct_mut ExprStruct fields punctuated visit_field_value_mut;
        visit_pat_struct_mut PatStruct fields punctuated visit_field_pat_mut;
        visit_expr_array_mut ExprArray elems punctuated visit_expr_mut;
        visit_expr_tuple_mut ExprTuple elems punctuated visit_expr_mut;
        visit_expr_closure_mut ExprClosure inputs punctuated visit_pat_mut;
        visit_expr_call_mut ExprCall args punctuated visit_expr_mut;
        visit_expr_method_call_mut ExprMethodCall args punctuated visit_expr_mut;
        visit_expr_match_mut ExprMatch arms vector visit_arm_mut;
        visit_item_impl_mut ItemImpl items vector visit_impl_item_mut;
        visit_item_trait_mut ItemTrait items vector visit_trait_item_mut;
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        for statement in &mut block.stmts {
            either_build(statement);
        }
        lists!(@vector self, block.stmts, visit_stmt_mut);
        visit_mut::visit_block_mut(self, block);
    }

    fn visit_attributes_mut(&mut self, attributes: &mut Vec<Attribute>) {
        self.is_stuck |= !self.keeps(attributes);
    }

    fn visit_item_fn_mut(&mut self, function: &mut syn::ItemFn) {
        let decided = self.within_function(|decision| visit_mut::visit_item_fn_mut(decision, function));
        function.attrs.extend(decided);
    }

    fn visit_impl_item_fn_mut(&mut self, function: &mut syn::ImplItemFn) {
        let decided = self.within_function(|decision| visit_mut::visit_impl_item_fn_mut(decision, function));
        function.attrs.extend(decided);
    }

    fn visit_trait_item_fn_mut(&mut self, function: &mut syn::TraitItemFn) {
        let decided = self.within_function(|decision| visit_mut::visit_trait_item_fn_mut(decision, function));
        function.attrs.extend(decided);
    }

    /// A module inside a function is copied, and has no twin.
    fn visit_item_mod_mut(&mut self, _: &mut syn::ItemMod) {}
}

/// Whether a statement has a `cfg` of its own.
fn is_conditional(statement: &mut Stmt) -> bool {
    let mut search = Decision::new(None);
    search.keeps_node(|first| first.visit_stmt_mut(statement));
    search.found.is_some()
}

/// Turns a statement that only one of debug and release builds has into a branch that may be taken.
fn either_build(statement: &mut Stmt) {
    if matches!(statement, Stmt::Local(_) | Stmt::Item(_)) || !is_conditional(statement) {
        return;
    }
    for predicate in ["debug_assertions", "not (debug_assertions)", "not(debug_assertions)"] {
        let mut decision = Decision::new(Some((predicate.into(), false)));
        let mut decided = statement.clone();
        if !decision.keeps_node(|first| first.visit_stmt_mut(&mut decided)) {
            let marker = one_build();
            *statement = parse_quote!(#[#marker] if cfg!(debug_assertions) { #decided });
        }
    }
}

pub fn first_predicate(item: &mut Item) -> syn::Result<Option<TokenStream>> {
    let mut search = Decision::new(None);
    search.visit_item_mut(item);
    match search.found {
        Some(predicate) if predicate.to_string().contains("debug_assertions") => Err(syn::Error::new_spanned(
            predicate,
            "a proof covers debug and release builds alike: write `if cfg!(debug_assertions)`, or put this `cfg` on a whole statement",
        )),
        found => Ok(found),
    }
}

/// The item where the predicate has this truth, behind `attribute`.
pub fn decide(mut item: Item, predicate: &TokenStream, truth: bool, attribute: &TokenStream) -> TokenStream {
    let mut decision = Decision::new(Some((predicate.to_string(), truth)));
    decision.visit_item_mut(&mut item);
    if decision.is_stuck {
        let message = "a `cfg` in this place cannot be analysed: put it on a whole statement, field or item";
        return syn::Error::new_spanned(predicate, message).to_compile_error();
    }
    quote!(#attribute #item)
}
