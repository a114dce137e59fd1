//! What free names mean: predefined ones, locations, and those of a closure.

use super::{Converted, Converter, node, refuse};
use crate::term::substitute::{substitute, variables};
use crate::term::{Closure, Environment, Global, Kind, Term};
use std::rc::Rc;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{Expr, ExprKind, Literal, Name, Path};

impl Converter<'_> {
    /// `Stdlib.abs` is `abs`, unless a binder may capture that. Then it waits for [`Self::resolve`].
    pub(super) fn variable_name(&self, path: &Path) -> Rc<str> {
        let whole = path.to_string();
        let short = unqualified(&whole);
        Rc::from(if self.bound.contains(short) { whole.as_str() } else { short })
    }

    /// Gives their meanings to the free names, other than the `assumed` ones.
    pub fn resolve(&self, term: &Term, assumed: impl Fn(&str) -> bool) -> Term {
        let free = variables([term]).into_iter().filter(|name| !assumed(name));
        let meanings = free.filter_map(|name| {
            let location = self.locations.iter().position(|location| *location == name);
            let kind =
                location.map(Kind::Location).or_else(|| (self.predefined)(unqualified(&name)))?;
            Some((name, term.with(kind)))
        });
        substitute(term, meanings.collect())
    }

    /// The values of an environment or a store, in which all but locations are closed.
    pub fn entries(&mut self, entries: &[(Name, Expr)]) -> Converted<Environment> {
        let mut converted = Environment::new();
        for (name, value) in entries {
            let value = self.term(value)?;
            let value =
                self.resolve(&value, |name| converted.iter().any(|entry| &*entry.0 == name));
            converted.push((self.binder(name).text, value));
        }
        Ok(converted)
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
        Ok(Kind::Closure(Closure { captured, function, group, written }.into()))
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
