//! Expressions of any type. Each is an atom or is in parentheses.
//!
//! `size` is roughly how many nodes to spend. It goes below zero where a type needs more. At most one
//! operand of anything has an effect, so the order of evaluation does not show.

use super::binding::NON_EXPANSIVE;
use super::builder::{Builder, Position, require, when};
use super::edit::{Edit, fill};
use super::scope::Meaning;
use super::types::{EXN, label, spine};
use crate::term::Term;
use crate::types::{BOOL, Head, Substitution, Type, UNIT};

const LEAST_SIZE: i32 = -4;
/// Some parts start again from a size of their own, so sizes alone do not bound the nesting.
const MOST_DEPTH: usize = 24;

/// A type that the generator of the core language knows too.
fn is_plain(ty: &Type) -> bool {
    use Head::{Bool, Char, Int, List, Option, String, Tuple};
    !ty.mentions(&|head| !matches!(head, Int | Bool | Char | String | Tuple | List | Option))
}

impl Builder {
    pub fn expression(&mut self, ty: &Type, size: i32) -> Option<Term> {
        self.steps = self.steps.checked_sub(1).filter(|_| size >= LEAST_SIZE)?;
        require(self.depth < MOST_DEPTH)?;
        self.depth += 1;
        let compound = self.maybe(if size > 2 { 50 } else { 0 }, |b| b.compound(ty, size));
        let term = compound.map(|term| term!["(", term, ")"]).or_else(|| self.simple(ty, size));
        self.depth -= 1;
        let simplest = match ty.0 {
            Head::Int => "(0 : int)".into(),
            Head::Float | Head::Bool | Head::Char | Head::String | Head::List | Head::Option => {
                self.core.simplest(ty)
            }
            _ if *ty == UNIT => "()".into(),
            _ => "(assert false)".into(),
        };
        Some(Term::Typed { ty: ty.clone(), simplest, term: Box::new(term?) })
    }

    fn simple(&mut self, ty: &Type, size: i32) -> Option<Term> {
        let (is_small, is_free) = (size <= 0, !self.context.wants_value);
        if let Some(term) = self.maybe(if is_small { 75 } else { 30 }, |b| b.variable(ty)) {
            return Some(term);
        }
        let uses_library = when(is_free && size > 1, 2);
        let made = self.choose(
            4,
            &[
                (4, "", &|b| b.construct(ty, size)),
                (when(is_free && !is_small, 5), "", &|b| b.derive(ty, size, false)),
                (uses_library, "library", &|b| b.derive(ty, size, true)),
                (when(is_free && ty.0 == Head::Arrow, 2), "options dropped by a type", &|b| {
                    b.without_options(ty)
                }),
            ],
        );
        let last_resort = |b: &mut Self| require(is_free).and_then(|()| b.derive(ty, size, false));
        made.or_else(|| self.variable(ty)).or_else(|| self.retry(2, last_resort))
    }

    pub fn variable(&mut self, ty: &Type) -> Option<Term> {
        let (binding, _) = self.find(|b, it| {
            let value = it.value()?;
            b.instance(&value.ty, ty, &value.generic, &Substitution::new())
        })?;
        Some(self.variable_term(&binding.path, ty))
    }

    /// Runs `action` where it may be expansive and have effects.
    pub fn freely(&mut self, action: impl FnOnce(&mut Self) -> Option<Term>) -> Option<Term> {
        self.scoped(|b| {
            (b.context.wants_value, b.context.in_expression) = (false, true);
            action(b)
        })
    }

    /// Gives also whether the expression has an effect.
    pub fn watched(&mut self, ty: &Type, size: i32) -> Option<(Term, bool)> {
        let before = self.tally.effects;
        let term = self.expression(ty, size)?;
        Some((term, self.tally.effects > before))
    }

    /// Expressions, and the `let`s that must come first, since only `allowed` may have effects.
    pub fn operands(
        &mut self,
        types: &[Type],
        size: i32,
        mut allowed: usize,
    ) -> Option<(Term, Vec<Term>)> {
        let share = (size - 1).min(size / types.len().max(1) as i32);
        let (mut before, mut operands) = (Vec::new(), Vec::new());
        for ty in types {
            let (mut operand, has_effect) = self.watched(ty, share)?;
            if has_effect && allowed == 0 {
                let name = self.name("x");
                before.push(term!["let ", &name, " = ", operand, " in "]);
                operand = name.into();
            }
            allowed = allowed.saturating_sub(has_effect.into());
            operands.push(operand);
        }
        Some((Term::Sequence(before), operands))
    }

    fn compound(&mut self, ty: &Type, size: i32) -> Option<Term> {
        let (is_free, is_exceptional) =
            (!self.context.wants_value, ty.mentions(&|head| head == EXN.0));
        let is_rigid = self.variables.last().is_some_and(|it| it.1.is_some());
        let (parameters, _) = spine(ty);
        let can_expand = !parameters.is_empty() && parameters.iter().all(|it| label(it).is_none());
        let sequence = |b: &mut Self| {
            let statement = b.statement(size / 2);
            Some(term![term![b.leaky(statement), "; "].optional(), b.expression(ty, size - 1)?])
        };
        let conditional = |b: &mut Self| {
            let condition = b.freely(|b| b.expression(&BOOL, 1))?;
            Some(term![
                "if ",
                condition,
                " then ",
                b.expression(ty, size / 2)?,
                " else ",
                b.expression(ty, size / 2)?
            ])
        };
        let wrapped = |b: &mut Self| Some(fill(b.pick(NON_EXPANSIVE), b.expression(ty, size - 1)?));
        let annotated =
            |b: &mut Self| b.expression(ty, size - 1).and_then(|term| b.annotated(term, ty));
        self.choose(
            1,
            &[
                (if is_free { 4 } else { 12 }, "", &sequence),
                (2, "", &conditional),
                (when(!is_free, 4), "", &wrapped),
                (1, "", &annotated),
                (3, "", &|b| b.after(ty, size, |b| b.value_items(size / 2))),
                (when(is_free, if is_rigid { 12 } else { 5 }), "local items", &|b| {
                    b.after(ty, size, |b| b.items(size))
                }),
                (
                    when(is_free, if is_exceptional || is_rigid { 8 } else { 1 }),
                    "local exceptions",
                    &|b| b.local_exception(ty, size),
                ),
                (
                    when(is_free && self.context.indent < 2, if is_rigid { 8 } else { 4 }),
                    "local modules",
                    &|b| b.after(ty, size, Self::local_module),
                ),
                (4, "", &|b| b.matching(ty, size)),
                (when(is_free, 2), "fresher types for `as`", &|b| b.aliasing(ty, size)),
                (when(is_free, 1), "", &|b| b.handler(ty, size)),
                (when(!is_free && can_expand, 4), "eta-expansions", &|b| b.eta_expansion(ty, size)),
                (when(is_free && is_plain(ty) && *ty != UNIT, 1), "core expressions", &|b| {
                    b.core_expression(ty)
                }),
            ],
        )
    }

    /// An expression after some local items.
    pub fn after(
        &mut self,
        ty: &Type,
        size: i32,
        items: impl FnOnce(&mut Self) -> Option<Term>,
    ) -> Option<Term> {
        self.tally.effects += 1;
        self.scoped(|b| {
            (b.context.place, b.context.start) = (Position::Expression, b.scope.len());
            b.context.indent += 1;
            let items = items(b)?;
            let whole = term![items.clone(), b.newline(), b.expression(ty, size / 2)?];
            Some(b.offer(Edit::Escape, whole, |b, whole| {
                Some(term!["let _ = (", items, " ", b.recent_witness()?, ") in ", whole])
            }))
        })
    }

    pub fn local_exception(&mut self, ty: &Type, size: i32) -> Option<Term> {
        self.scoped(|b| {
            b.context.start = b.scope.len();
            let declaration = b.new_exception()?;
            let is_handled = !b.context.wants_value && b.chance(50);
            let body = if is_handled { b.handler(ty, size)? } else { b.expression(ty, size - 1)? };
            Some(term!["let ", declaration, " in ", body])
        })
    }

    /// Raises an exception, which a namesake from another module or evaluation must not catch.
    pub fn handler(&mut self, ty: &Type, size: i32) -> Option<Term> {
        self.tally.effects += 1;
        let raised = self.expression(&EXN, 2)?;
        let arms = (0..2).filter_map(|_| {
            let (binding, fields) = self.find(|_, it| match &it.entry.meaning {
                Meaning::Exception(fields) => Some(fields.clone()),
                _ => None,
            })?;
            self.attempt(|b| {
                b.arm(ty, size / 3, |b| Some(b.constructor_pattern(&binding.path, &fields, &[], 0)))
            })
        });
        let arms = Term::Sequence(arms.collect());
        let opening = self.pick(&["try raise ", "try Stdlib.raise_notrace "]);
        Some(term![opening, raised, " with", arms, " | _ -> ", self.expression(ty, 0)?])
    }

    /// `fun x -> e x` is generalised though `e` is not.
    fn eta_expansion(&mut self, ty: &Type, size: i32) -> Option<Term> {
        let effects = self.tally.effects;
        let inner =
            self.freely(|b| b.derive(ty, size, false).or_else(|| b.derive(ty, size, true)))?;
        self.tally.effects = effects;
        let expanded = term!["fun a -> tick (); let b = ", inner.clone(), " in b a"];
        Some(self.offer(Edit::Expansion, expanded, |_, _| Some(inner)))
    }

    /// One from the other generator, over some of the variables in scope.
    fn core_expression(&mut self, ty: &Type) -> Option<Term> {
        self.core.scope.clear();
        let imports = (0..2).filter_map(|_| {
            let (binding, ty) =
                self.find(|_, it| it.monomorphic().filter(|ty| is_plain(ty)).cloned())?;
            let value = self.variable_term(&binding.path, &ty);
            Some(term![format!("let {} : {ty} = ", self.core.bind(&ty)), value, " in "])
        });
        let imports = Term::Sequence(imports.collect());
        let (body, fallback) = (self.core.expression(ty, 5), self.core.simplest(ty));
        Some(term![imports, "((try Stdlib.(", body, format!(") with _ -> {fallback}) : {ty})")])
    }
}
