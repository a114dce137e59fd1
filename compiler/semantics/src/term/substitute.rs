//! Free variables, and substitution that avoids capture.
//!
//! A binder that would capture a variable gets primes until its name is new. The renaming joins
//! the substitution on its way into the binder's scope, so one walk does both.

use super::{
    Arm, Arms, Binding, Definition, Environment, Function, Kind, Loop, Names, Pattern, Term,
};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::cell::RefCell;
use std::rc::Rc;
use stilt_syntax::tree::{Literal, Name};
use stilt_types::is_operator;

/// A binder had to change its name.
pub struct Renaming {
    pub old: Rc<str>,
    pub new: Rc<str>,
    /// The variable in its scope whose replacement has the old name free.
    pub cause: Rc<str>,
}

/// `term[values/names]`, for all the names at once.
pub fn substitute(term: &Term, bound: Environment) -> Term {
    substitute_noting(term, bound).0
}

/// As [`substitute`], with the renamings from left to right.
pub fn substitute_noting(term: &Term, bound: Environment) -> (Term, Vec<Renaming>) {
    let entry = |(name, value): (_, Term)| (name, (Rc::new(free([&value])), value));
    let whole = Substitution { map: bound.into_iter().map(entry).collect(), ..Default::default() };
    (whole.term(term), whole.renamings.take())
}

/// The same term, with no binder of these names.
pub fn rename_binders(term: &Term, reserved: Names) -> Term {
    Substitution { reserved: reserved.into(), ..Default::default() }.term(term)
}

/// The same function, with none of the `taken` names among its parameters.
pub fn rename_parameters(function: &Function, taken: &Names) -> Function {
    let mut renaming = Substitution::default();
    renaming.avoid(function.binders(), &free([&function.body]), taken);
    renaming.function(function)
}

/// A name like `name` that is not `taken`.
pub fn fresh(name: &str, taken: impl Fn(&str) -> bool) -> Rc<str> {
    let is_symbol = is_operator(name) && !name.ends_with(|c: char| c.is_alphabetic() || c == '\'');
    // No other operator may start with a colon.
    let start = if name == ":=" && taken(name) { "=:" } else { name };
    let (mark, mut name) = (if is_symbol { '?' } else { '\'' }, start.to_owned());
    while taken(&name) {
        name.push(mark);
    }
    name.into()
}

/// The names that a binder around the terms would capture, or seem to when they are printed.
pub fn free<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Names {
    let Search { free, mut constants, .. } = Search::of(terms);
    constants.extend(free);
    constants
}

/// The names of what is predefined in a term, operators included.
pub fn constants(term: &Term) -> Names {
    Search::of([term]).constants
}

/// The free variables and the predefined names, from the left.
pub fn names_in_order(term: &Term) -> IndexSet<Rc<str>, FxBuildHasher> {
    let mut search = Search { takes_globals: true, ..Search::default() };
    search.term(term);
    search.free
}

/// As [`free`], without the predefined names.
pub fn variables<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Names {
    Search::of(terms).free.into_iter().collect()
}

impl Binding {
    /// Whether it is recursive, although no `rec` is written.
    pub fn calls_itself(&self) -> bool {
        self.sees_itself && {
            let used = variables([&self.value]);
            names([&self.pattern]).any(|name| used.contains(&name.text))
        }
    }
}

pub fn names<'a>(
    patterns: impl IntoIterator<Item = &'a Pattern>,
) -> impl Iterator<Item = &'a Name> {
    patterns.into_iter().flat_map(Pattern::names)
}

#[derive(Default)]
struct Search {
    /// How many of the enclosing binders have each name.
    bound: FxHashMap<Rc<str>, u32>,
    free: IndexSet<Rc<str>, FxBuildHasher>,
    constants: Names,
    /// A predefined name counts as free.
    takes_globals: bool,
}

impl Search {
    fn of<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Self {
        let mut search = Self::default();
        terms.into_iter().for_each(|term| search.term(term));
        search
    }

    fn term(&mut self, term: &Term) {
        match &term.kind {
            Kind::Variable(name) if self.bound.get(name).is_none_or(|&binders| binders == 0) => {
                self.free.insert(name.clone());
            }
            Kind::Global(global) if self.takes_globals => _ = self.free.insert(global.name.clone()),
            Kind::Global(global) => {
                self.constants.extend(global.hides.iter().chain([&global.name]).cloned());
            }
            Kind::Literal(Literal::Float(x)) => {
                self.constants.extend(super::float_name(*x).map(Rc::from))
            }
            Kind::For(each) => {
                [&each.from, &each.to].into_iter().for_each(|bound| self.term(bound));
                self.under([&each.index], [&each.body]);
            }
            Kind::Function(function) => self.under(function.binders(), [&function.body]),
            Kind::Cases(arms) => self.arms(arms),
            Kind::Match(first, arms) | Kind::Try(first, arms) => {
                self.term(first);
                self.arms(arms);
            }
            Kind::Let(definition, body) if definition.recursive => {
                self.under(definition.patterns(), definition.values().chain([body]));
            }
            Kind::Let(definition, body) => {
                for binding in &definition.bindings {
                    self.under(binding.sees_itself.then_some(&binding.pattern), [&binding.value]);
                }
                self.under(definition.patterns(), [body]);
            }
            kind => {
                let operator = kind.operator_name().filter(|name| !self.constants.contains(*name));
                self.constants.extend(operator.map(Rc::from));
                kind.parts().into_iter().for_each(|part| self.term(part))
            }
        }
    }

    fn arms(&mut self, arms: &Arms) {
        arms.arms.iter().for_each(|arm| self.under([&arm.pattern], arm.parts()));
    }

    fn under<'a>(
        &mut self,
        binders: impl IntoIterator<Item = &'a Pattern>,
        scope: impl IntoIterator<Item = &'a Term>,
    ) {
        let names: Vec<_> = names(binders).collect();
        names.iter().for_each(|name| *self.bound.entry(name.text.clone()).or_default() += 1);
        scope.into_iter().for_each(|term| self.term(term));
        names.iter().for_each(|name| *self.bound.entry(name.text.clone()).or_default() -= 1);
    }
}

#[derive(Clone, Default)]
struct Substitution {
    /// From a name to the free variables of its replacement, and the replacement.
    map: FxHashMap<Rc<str>, (Rc<Names>, Term)>,
    /// The names that no binder may keep.
    reserved: Rc<Names>,
    renamings: Rc<RefCell<Vec<Renaming>>>,
}

impl Substitution {
    fn term(&self, term: &Term) -> Term {
        if self.map.is_empty() && self.reserved.is_empty() {
            return term.clone();
        }
        let changed = match &term.kind {
            Kind::Variable(name) => match self.map.get(name) {
                // A name keeps the place where it is used.
                Some((_, new)) if new.name().is_some() => return term.with(new.kind.clone()),
                found => return found.map_or(term, |entry| &entry.1).clone(),
            },
            Kind::Function(function) => {
                Kind::Function(self.enter(function.binders(), [&function.body]).function(function))
            }
            Kind::Cases(arms) => Kind::Cases(self.arms(arms)),
            Kind::Match(subject, arms) => Kind::Match(self.term(subject), self.arms(arms)),
            Kind::Try(body, arms) => Kind::Try(self.term(body), self.arms(arms)),
            Kind::Let(definition, body) => self.definition(definition, body),
            Kind::For(each) => {
                let (from, to) = (self.term(&each.from), self.term(&each.to));
                let inner = self.enter([&each.index], [&each.body]);
                let (index, body) = (inner.pattern(&each.index), inner.term(&each.body));
                Kind::For(Box::new(Loop { index, from, to, body, ..**each }))
            }
            _ => return term.map_parts(|part| self.term(part)),
        };
        // A reserved name is replaced even where nothing uses it.
        if self.reserved.is_empty() { term.unless_changed(changed) } else { term.with(changed) }
    }

    /// For the substitution that has entered the function.
    fn function(&self, function: &Function) -> Function {
        Function {
            name: function.name.as_ref().map(|name| self.pattern(name)),
            parameters: function.parameters.iter().map(|pattern| self.pattern(pattern)).collect(),
            body: self.term(&function.body),
            style: function.style,
        }
    }

    fn arms(&self, arms: &Arms) -> Arms {
        let arm = |arm: &Arm| {
            let inner = self.enter([&arm.pattern], arm.parts());
            Arm {
                pattern: inner.pattern(&arm.pattern),
                guard: arm.guard.as_ref().map(|guard| inner.term(guard)),
                body: inner.term(&arm.body),
            }
        };
        Arms { style: arms.style, arms: arms.arms.iter().map(arm).collect() }
    }

    fn definition(&self, definition: &Definition, body: &Term) -> Kind {
        let Definition { recursive, ref bindings, .. } = *definition;
        let in_scope = bindings.iter().filter(|binding| recursive || binding.sees_itself);
        let scope = in_scope.map(|binding| &binding.value).chain([body]);
        let inner = self.enter(definition.patterns(), scope);
        let binding = |binding: &Binding| {
            let value = match (recursive, binding.sees_itself) {
                (true, _) => inner.term(&binding.value),
                (_, true) => self.agreeing_with(&inner, &binding.pattern).term(&binding.value),
                _ => self.term(&binding.value),
            };
            Binding { pattern: inner.pattern(&binding.pattern), value, ..binding.clone() }
        };
        Kind::Let(
            Definition {
                recursive,
                bindings: bindings.iter().map(binding).collect(),
                ..*definition
            },
            inner.term(body),
        )
    }

    /// This substitution, but doing to the pattern's variables what the `other` does.
    fn agreeing_with(&self, other: &Self, pattern: &Pattern) -> Self {
        let mut merged = self.clone();
        for name in pattern.names() {
            merged.map.remove(&name.text);
            merged
                .map
                .extend(other.map.get(&name.text).map(|entry| (name.text.clone(), entry.clone())));
        }
        merged
    }

    /// The substitution for the scope of some binders. It stops at them, or renames them.
    fn enter<'a>(
        &self,
        binders: impl IntoIterator<Item = &'a Pattern> + Clone,
        scope: impl IntoIterator<Item = &'a Term>,
    ) -> Self {
        let mut inner = self.clone();
        names(binders.clone()).for_each(|name| _ = inner.map.remove(&name.text));
        let may_capture = |name: &Name| {
            self.reserved.contains(&name.text)
                || inner.map.values().any(|entry| entry.0.contains(&name.text))
        };
        if names(binders.clone()).any(may_capture) {
            let used = free(scope);
            let arriving = inner.map.iter().filter(|(name, _)| used.contains(*name));
            let taken =
                arriving.flat_map(|(_, entry)| &*entry.0).chain(&*self.reserved).cloned().collect();
            inner.avoid(binders, &used, &taken);
        }
        inner
    }

    /// Adds a new name for each binder that is `taken`. Their scope has the `used` names free.
    fn avoid<'a>(
        &mut self,
        binders: impl IntoIterator<Item = &'a Pattern>,
        used: &Names,
        taken: &Names,
    ) {
        let binders: Vec<_> = names(binders).collect();
        let mut siblings: Names = binders.iter().map(|name| name.text.clone()).collect();
        for name in binders.into_iter().filter(|name| taken.contains(&name.text)) {
            let new = fresh(&name.text, |new| {
                [used, taken, &siblings].iter().any(|set| set.contains(new))
            });
            let causes = self
                .map
                .iter()
                .filter(|(other, entry)| used.contains(*other) && entry.0.contains(&name.text));
            if let Some(cause) = causes.map(|(other, _)| other.clone()).min() {
                self.renamings.borrow_mut().push(Renaming {
                    old: name.text.clone(),
                    new: new.clone(),
                    cause,
                });
            }
            let variable = Term::new(Kind::Variable(new.clone()), name.span);
            self.map.insert(name.text.clone(), (Rc::new(free([&variable])), variable));
            siblings.insert(new);
        }
    }

    /// For the substitution that has entered the pattern's scope: what it has for these variables
    /// can only be their new names.
    fn pattern(&self, pattern: &Pattern) -> Pattern {
        pattern.rename(&|name| match self.map.get(&name.text).map(|entry| &entry.1.kind) {
            Some(Kind::Variable(new)) => Name { text: new.clone(), span: name.span },
            _ => name.clone(),
        })
    }
}
