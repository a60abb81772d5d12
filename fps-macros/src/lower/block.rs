//! Lowers blocks, with their items and `let`s.

use super::body::{Lowerer, Role};
use super::refuse;
use crate::ir::{Expr, Statement};
use crate::names::{is_named, words};
use crate::parse::{strip, with_evidence};
use crate::source;
use proc_macro2::Ident;
use quote::{quote, ToTokens};
use std::rc::Rc;
use syn::{Block, Local, Pat, Stmt, Type};

/// The attributes in front of a statement.
fn attributes(statement: &Stmt) -> &[syn::Attribute] {
    fn leading(expr: &syn::Expr) -> &[syn::Attribute] {
        macro_rules! own {
            ($($variant:ident)*) => {
                match expr {
                    syn::Expr::Assign(syn::ExprAssign { attrs, left, .. }) | syn::Expr::Binary(syn::ExprBinary { attrs, left, .. }) if attrs.is_empty() => leading(left),
                    $(syn::Expr::$variant(inner) => &inner.attrs,)*
                    _ => &[],
                }
            };
        }
        own!(Assign Binary Block Call Field ForLoop If Index Loop Macro Match MethodCall Paren Path Return Unary While)
    }
    match statement {
        Stmt::Local(local) => &local.attrs,
        Stmt::Expr(expr, _) => leading(expr),
        Stmt::Macro(call) => &call.attrs,
        Stmt::Item(_) => &[],
    }
}

impl Lowerer<'_> {
    pub fn block(&mut self, block: &Block) -> syn::Result<Expr> {
        let outer = block.stmts.iter().any(|statement| matches!(statement, Stmt::Item(_))).then(|| self.types.clone());
        let items = self.items(block)?;
        let lowered = self.statements(block, items)?;
        if let Some(outer) = outer {
            self.types = outer;
        }
        Ok(lowered)
    }

    pub fn items(&mut self, block: &Block) -> syn::Result<Vec<Statement>> {
        let mut statements = Vec::new();
        for statement in &block.stmts {
            if let Stmt::Item(item) = statement {
                self.item(item, &mut statements)?;
            }
        }
        Ok(statements)
    }

    /// The items at the top of a function hide its parameters, but stand outside them in the twin. So this
    /// refuses one that has a parameter's name, and gives the imports once more.
    pub fn over_parameters(&self, block: &Block) -> syn::Result<Vec<Statement>> {
        let mut imports = Vec::new();
        for statement in &block.stmts {
            match statement {
                Stmt::Item(syn::Item::Use(import)) => imports.push(Statement::Item(strip(import.to_token_stream()))),
                Stmt::Item(syn::Item::Fn(function)) if self.variable(&function.sig.ident).is_some() => {
                    return refuse(
                        &function.sig.ident,
                        "a function that hides a parameter cannot be analysed: rename one of them",
                    );
                }
                _ => {}
            }
        }
        Ok(imports)
    }

    /// A block of `statements`, and those of `block` that are no items.
    pub fn statements(&mut self, block: &Block, mut statements: Vec<Statement>) -> syn::Result<Expr> {
        let tail = self.scoped(|lowerer| {
            let mut tail = None;
            for (index, statement) in block.stmts.iter().enumerate() {
                let accepted = lowerer.accepted;
                lowerer.accepted |= lowerer.arguments.inner(attributes(statement))?.accepted;
                let (expr, ends) = match statement {
                    Stmt::Item(_) => (None, true),
                    Stmt::Local(local) => (lowerer.local(local, &mut statements).map(|()| None)?, true),
                    Stmt::Expr(expr, semicolon) => (Some(lowerer.value(expr)?), semicolon.is_some()),
                    Stmt::Macro(call) => (Some(lowerer.macro_call(&call.mac)?), call.semi_token.is_some()),
                };
                match expr {
                    Some(expr) if !ends && index + 1 == block.stmts.len() => tail = Some(Box::new(expr)),
                    expr => statements.extend(expr.map(Statement::Expr)),
                }
                lowerer.accepted = accepted;
            }
            Ok(tail)
        })?;
        Ok(Expr::Block(statements, tail))
    }

    /// An item inside the body is there in the twin too, with twins of its own.
    fn item(&mut self, item: &syn::Item, statements: &mut Vec<Statement>) -> syn::Result<()> {
        match item {
            syn::Item::Macro(call) if call.ident.is_none() => {
                return refuse(call, "a macro that defines items cannot be analysed: move it out of the function")
            }
            syn::Item::Macro(syn::ItemMacro { ident: Some(name), .. }) => {
                self.types.surroundings.define(name, source::Definition::Macro)
            }
            syn::Item::Use(import) => self.types.surroundings.import(import),
            syn::Item::Fn(function) if function.attrs.iter().any(|attribute| is_named(attribute.path(), "test")) => {
                return refuse(&function.sig.ident, "a test cannot be analysed inside a function: move it out");
            }
            syn::Item::Fn(function) => {
                let annotated = !self.arguments.inner(&function.attrs)?.skip;
                self.types.surroundings.define(&function.sig.ident, source::Definition::Function { annotated });
                self.types.inner_functions.push(function.sig.ident.clone());
            }
            syn::Item::Const(syn::ItemConst { ident, .. }) | syn::Item::Static(syn::ItemStatic { ident, .. }) => {
                self.types.surroundings.define(ident, source::Definition::Constant);
            }
            _ => {}
        }
        if matches!(
            item,
            syn::Item::Fn(_) | syn::Item::Struct(_) | syn::Item::Enum(_) | syn::Item::Impl(_) | syn::Item::Trait(_)
        ) {
            let lowered = super::lower(&self.arguments.inner(&[])?, item);
            lowered.errors.into_iter().next().map_or(Ok(()), Err)?;
            statements.push(Statement::Twin(Rc::new(lowered.item)));
        }
        self.inner_names.extend(words(item.to_token_stream()).iter().map(Ident::to_string));
        if matches!(item, syn::Item::Use(import) if import.to_token_stream().to_string().contains('*')) {
            self.inner_names.push("*".into());
        }
        statements.push(Statement::Item(
            with_evidence(self.arguments, item).unwrap_or_else(|| strip(item.to_token_stream())),
        ));
        Ok(())
    }

    fn local(&mut self, local: &Local, statements: &mut Vec<Statement>) -> syn::Result<()> {
        let (pattern, ty): (&Pat, Option<&Type>) =
            if let Pat::Type(typed) = &local.pat { (&typed.pat, Some(&typed.ty)) } else { (&local.pat, None) };
        let Some(init) = &local.init else { return self.deferred(pattern, ty, statements) };
        let twin = ty.map(|ty| self.types.twin(ty)).transpose()?;
        let value = self.place(&init.expr, super::pattern::lends_mutably(pattern))?;
        let otherwise = init.diverge.as_ref().map(|(_, block)| self.value(block)).transpose()?;
        let is_closure = matches!(value, Expr::Closure { .. })
            || matches!(&value, Expr::Variable(name) if matches!(self.variable(name), Some((_, Role::Closure))));
        let role = if is_closure { Role::Closure } else { Role::Plain };
        let binding =
            if otherwise.is_some() { self.refutable_binding(pattern, role)? } else { self.binding(pattern, role)? };
        statements.push(Statement::Let { site: self.site_of(&local.let_token), binding, twin, value, otherwise });
        Ok(())
    }

    fn deferred(&mut self, pattern: &Pat, ty: Option<&Type>, statements: &mut Vec<Statement>) -> syn::Result<()> {
        match (pattern, ty.map(super::types::bare)) {
            (Pat::Ident(syn::PatIdent { ident, mutability, by_ref: None, subpat: None, .. }), _) => {
                let twin = ty.map_or(Ok(quote!(_)), |ty| self.types.twin(ty))?;
                self.declare(ident, Role::Deferred(mutability.is_some()));
                statements.push(Statement::Declare(self.site_of(ident), ident.clone(), twin));
                Ok(())
            }
            (Pat::Tuple(parts), None) => parts.elems.iter().try_for_each(|part| self.deferred(part, None, statements)),
            (Pat::Tuple(parts), Some(Type::Tuple(types))) => parts
                .elems
                .iter()
                .zip(&types.elems)
                .try_for_each(|(part, ty)| self.deferred(part, Some(ty), statements)),
            _ => refuse(
                pattern,
                "this pattern cannot be analysed without a value: declare each variable with its own `let`",
            ),
        }
    }
}
