//! What free names mean: predefined ones, locations, and those of a closure.

use super::{Converted, Converter, node, refuse};
use crate::term::substitute::{substitute, variables};
use crate::term::{Closure, Environment, Global, Kind, Names, Operator, Store, Term};
use std::rc::Rc;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{Expr, ExprKind, Literal, Name, Path};
use stilt_types::is_operator;

impl Converter<'_> {
    /// `Stdlib.abs` is `abs`, unless a binder may capture that. Then it waits for [`Self::resolve`].
    pub(super) fn variable_name(&self, path: &Path) -> Rc<str> {
        let whole = path.to_string();
        let short = unqualified(&whole);
        Rc::from(if self.bound.contains(short) { whole.as_str() } else { short })
    }

    /// Gives their meanings to the free names, other than the `assumed` ones.
    pub fn resolve(&self, term: &Term, assumed: impl Fn(&str) -> bool) -> Term {
        let mut free = variables([term]);
        free.retain(|name| !assumed(name));
        let term =
            &with_own_rules(term, free.iter().filter(|name| is_operator(name)).cloned().collect());
        let meanings = free.into_iter().filter_map(|name| {
            let location = self.locations.iter().position(|location| *location == name);
            let kind =
                location.map(Kind::Location).or_else(|| (self.predefined)(unqualified(&name)))?;
            Some((name, term.with(kind)))
        });
        substitute(term, meanings.collect())
    }

    /// The values of an environment. A λ among them sees the names before it.
    pub fn entries(&mut self, entries: &[(Name, Expr)]) -> Converted<Environment> {
        let mut converted = Environment::new();
        for (name, value) in entries {
            let value = self.term(value)?;
            // A value that is printed as a predefined name is that, whatever the environment hides.
            let is_printed = |name: &str| {
                value
                    .find(&|it| it.kind.is_function() && !matches!(it.kind, Kind::Closure(_)))
                    .is_none()
                    && (self.predefined)(name).is_some()
            };
            let value = self.resolve(&value, |name| {
                converted.iter().any(|entry| &*entry.0 == name) && !is_printed(name)
            });
            converted.push((self.binder(name).text, value));
        }
        Ok(converted)
    }

    /// The contents of a store, whose names become the locations of the terms that follow. An empty
    /// one leaves those as they are.
    pub fn store(&mut self, entries: &[(Name, Expr)]) -> Converted<Store> {
        let entries = self.locate(entries);
        let cell = |(_, value): &(_, _)| {
            let value = self.term(value).map(|term| self.resolve(&term, |_| false))?;
            let is_record = matches!(value.kind, Kind::Record(None, _))
                && value.kind.parts().iter().all(|part| part.is_value);
            match value.is_value || is_record {
                true => Ok(value),
                false => Err(Diagnostic::error("a store holds only values")
                    .label(value.span, "this can take a step")),
            }
        };
        entries.into_iter().map(cell).collect()
    }

    /// Takes the names of a store for the locations. `ℓ2` comes before `ℓ10`, however they are listed.
    pub fn locate<'e>(&mut self, store: &'e [(Name, Expr)]) -> Vec<&'e (Name, Expr)> {
        let mut entries: Vec<_> = store.iter().collect();
        entries.sort_by_key(|(name, _)| {
            name.text.trim_start_matches(|c: char| !c.is_ascii_digit()).parse::<usize>().ok()
        });
        if !entries.is_empty() {
            self.locations = entries.iter().map(|entry| entry.0.text.clone()).collect();
        }
        entries
    }

    /// A closure as it is printed. A name that has no other meaning is the function's own.
    pub(super) fn closure(&mut self, captured: &[(Name, Expr)], written: &Expr) -> Converted<Kind> {
        let (captured, written) = (self.entries(captured)?, self.term(written)?);
        let is_captured = |name: &str| captured.iter().any(|entry| &*entry.0 == name);
        let written = self.resolve(&written, is_captured);
        let (function, group) = match &written.kind {
            Kind::Let(definition, body) if definition.recursive => {
                let members =
                    definition.bindings.iter().filter_map(|binding| binding.as_function());
                let group: Environment =
                    members.map(|(name, f)| (name.clone(), f.clone())).collect();
                let chosen = group.iter().find(|member| body.name() == Some(&member.0));
                (chosen.map(|member| member.1.clone()), group)
            }
            Kind::Function(_) | Kind::Cases(_) => {
                let mut own = variables([&written]);
                own.retain(|name| !is_captured(name));
                let group = own
                    .iter()
                    .filter(|_| own.len() == 1)
                    .map(|name| (name.clone(), written.clone()));
                (Some(written.clone()), group.collect())
            }
            _ => (None, vec![]),
        };
        let Some(function) = function else {
            return Err(Diagnostic::error("a closure holds a function")
                .label(written.span, "this is none")
                .hint("to evaluate it in an environment, write `x = 1, y = 2 ⊢ e →`"));
        };
        Ok(Kind::Closure(Closure { captured, unused: vec![], function, group, written }.into()))
    }

    /// `Printf.printf` before a literal format, which says how many arguments it takes.
    pub(super) fn formatter(&self, function: &Expr, format: &Expr) -> Option<Converted<Term>> {
        let (ExprKind::Variable(path), ExprKind::Literal(Literal::String(text))) =
            (&function.kind, &format.kind)
        else {
            return None;
        };
        let name = Some(path.to_string())
            .filter(|name| matches!(&**name, "Printf.printf" | "Printf.sprintf"))?;
        let global = |count| Kind::Global(Global::predefined(&name, 1 + count).into());
        Some(
            format_arguments(text, format.span)
                .and_then(|count| node(global(count), function.span)),
        )
    }
}

/// An operator that the program binds elsewhere has its own rules wherever it is still `free`.
fn with_own_rules(term: &Term, free: Names) -> Term {
    if free.is_empty() {
        return term.clone();
    }
    let term = term.map_scopes(|part, bound| {
        with_own_rules(part, free.iter().filter(|name| !bound.contains(name)).cloned().collect())
    });
    let Kind::Operation(operator, operands) = &term.kind else { return term };
    let name = operator.name().filter(|name| free.contains(*name)).map_or("", |name| name);
    term.with(match (name, &operands[..]) {
        ("~-", [operand]) => Kind::Negate("-", operand.clone()),
        ("~-.", [operand]) => Kind::Negate("-.", operand.clone()),
        (_, [a, b]) if let Some(own) = Operator::written(name) => {
            Kind::Binary(own, a.clone(), b.clone())
        }
        _ => return term,
    })
}

fn unqualified(name: &str) -> &str {
    name.trim_start_matches("Stdlib.")
}

fn format_arguments(format: &[u8], span: Span) -> Converted<usize> {
    let (mut count, mut in_conversion) = (0, false);
    for byte in format {
        match byte {
            _ if !in_conversion => in_conversion = *byte == b'%',
            b'a' | b't' => return refuse("`%a` and `%t`", span),
            b'(' | b'{' => return refuse("`%(` and `%{`", span),
            b'*' => count += 1,
            b'%' | b'!' | b',' | b'@' => in_conversion = false,
            _ if byte.is_ascii_alphabetic() => (count, in_conversion) = (count + 1, false),
            _ => {}
        }
    }
    Ok(count)
}
