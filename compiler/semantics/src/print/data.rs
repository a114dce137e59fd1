//! Data, closures and stores as text.

use super::grouping::{Next, PHRASE, Strength, is_construct, is_number, strength};
use super::{Printer, Role};
use crate::term::{Closure, Environment, Field, Kind, Store, Term};
use stilt_syntax::tree::ListStyle;
use stilt_syntax::{Level, Reading};

impl Printer {
    pub(super) fn element(&mut self, element: &Term, next: Next) {
        self.item(element, PHRASE, next);
    }

    pub(super) fn component(&mut self, component: &Term, next: Next) {
        self.item(component, Strength::Infix(Level::Tuple.tighter()), next);
    }

    /// Outside OCaml a comma ends a body, but a reader may well take it for part of one.
    fn item(&mut self, item: &Term, least: Strength, next: Next) {
        match next {
            Next::End => self.part(item, least, next),
            _ => self.operand(item, least, next),
        }
    }

    pub(super) fn tuple<T>(&mut self, parts: &[T], print: fn(&mut Self, &T, Next)) {
        let braces = self.notation.reading == Reading::Mml && !parts.is_empty();
        self.enclosed(
            if braces { ["{", ", ", "}"] } else { ["(", ", ", ")"] },
            Next::Operator,
            parts,
            print,
        );
    }

    pub(super) fn list<T>(
        &mut self,
        style: ListStyle,
        parts: &[T],
        print: fn(&mut Self, &T, Next),
    ) {
        // The library's rules make lists in one style, whatever the reading.
        match if self.notation.reading == Reading::Ml { ListStyle::Semicolons } else { style } {
            ListStyle::Nil => self.put("nil"),
            ListStyle::Commas => self.enclosed(["[", ", ", "]"], Next::Operator, parts, print),
            ListStyle::Semicolons => self.enclosed(["[", "; ", "]"], Next::Semicolon, parts, print),
        }
    }

    fn enclosed<T>(
        &mut self,
        [open, separator, close]: [&str; 3],
        between: Next,
        parts: &[T],
        print: fn(&mut Self, &T, Next),
    ) {
        self.put(open);
        self.separated(parts, separator, |printer, part, last| {
            print(printer, part, if last { Next::End } else { between })
        });
        self.put(close);
    }

    pub(super) fn record(&mut self, base: Option<&Term>, fields: &[(Field, Term)]) {
        self.put("{ ");
        if let Some(base) = base {
            self.part(base, Strength::Atom, Next::Operator);
            self.words(" with ");
        }
        self.separated(fields, "; ", |printer, (field, value), last| {
            printer.put(&format!("{} = ", field.name));
            // Where braces also make pairs, a comma directly inside them would.
            let is_closed = last && printer.notation.reading != Reading::Mml;
            printer.element(value, if is_closed { Next::End } else { Next::Semicolon });
        });
        self.put(" }");
    }

    /// `whole.part`
    pub(super) fn selection(&mut self, whole: &Term, part: &str) {
        self.part_if(whole, Next::Operator, |whole| {
            let is_capital = whole.name().is_some_and(|name| name.starts_with(char::is_uppercase));
            let runs_on =
                is_number(whole) || is_capital || matches!(whole.kind, Kind::Construct(..));
            runs_on || strength(whole) < Strength::Atom
        });
        self.put(&format!(".{part}"));
    }

    pub(super) fn closure(&mut self, closure: &Closure) {
        let (open, close) =
            if closure.captured.is_empty() { ("⟨∅", ", ") } else { ("⟨{", "}, ") };
        self.marking(&[Role::Closure], |printer| {
            printer.put(open);
            printer.environment(&closure.captured);
            printer.put(close);
            printer.whole(&closure.written);
            printer.put("⟩");
        });
    }

    pub(super) fn environment(&mut self, environment: &Environment) {
        self.separated(environment, ", ", |printer, (name, value), _| {
            printer.name(name);
            printer.put(" = ");
            printer.whole(value);
        });
    }

    pub(super) fn location(&mut self, index: usize) {
        self.put(&format!("ℓ{}", index + 1));
    }

    pub(super) fn state(&mut self, term: &Term, store: &Store) {
        if store.is_empty() {
            return self.whole(term);
        }
        self.put("⟨");
        self.whole(term);
        for (index, value) in store.iter().enumerate() {
            self.put(if index == 0 { ", {" } else { ", " });
            self.location(index);
            self.put(" ↦ ");
            self.part_if(value, Next::End, |value| {
                is_construct(value) && value.find(&has_comma_arms).is_some()
            });
        }
        self.put("}⟩");
    }
}

/// In a store, `, x ↦ e` would be another entry.
fn has_comma_arms(term: &Term) -> bool {
    matches!(&term.kind, Kind::Cases(arms) | Kind::Match(_, arms) | Kind::Try(_, arms) if arms.style.commas)
}
