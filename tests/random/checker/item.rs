//! The items of a structure, most of which can also stand before an expression. Each definition is
//! followed by uses of it.

use super::builder::{Builder, Position, require, when};
use super::edit::Edit;
use super::matching::Realisation;
use super::module::Phrase;
use super::scope::{Meaning, ModuleType, Origin, Signature};
use super::signature::Written;
use crate::term::Term;
use std::rc::Rc;

impl Builder {
    /// Lays out a definition or a specification for its place.
    pub fn item(&mut self, term: Term) -> Term {
        let term = match self.context.place {
            Position::Expression if term.to_string().starts_with("let ") => term![term, " in"],
            Position::Expression => term!["let ", term, " in"],
            _ => term,
        };
        term![self.newline(), term].optional()
    }

    /// Lays out a statement as an item. Only the outermost kind may hand out more fuel.
    pub fn action(&mut self, statement: impl FnOnce(&mut Self) -> Option<Term>) -> Option<Term> {
        let statement = self.freely(statement)?;
        let statement = self.leaky(statement);
        let term = match self.context.place {
            Position::Expression => term![statement, ";"],
            _ if self.context.in_expression || self.context.in_functor => {
                term!["let () = try ", statement, " with _ -> print_char '!'"]
            }
            _ => term!["let () = run (fun () -> ", statement, ")"],
        };
        Some(term![self.newline(), term].optional())
    }

    pub fn structure(&mut self, size: i32) -> Written {
        self.block(Position::Structure, |b| {
            let count = b.pick(&[1, 2, 2, 3]);
            Some((0..count).filter_map(|_| b.attempt(|b| b.items(size * 2 / 3))).collect())
        })
    }

    /// One item, or a few that belong together.
    pub fn items(&mut self, size: i32) -> Option<Term> {
        let leak = (self.edit == Some(Edit::Escape) && self.chance(50)).then(|| self.leak());
        let (first, start) = (self.declarations.len(), self.scope.len());
        let opened = self.opened.clone();
        let (is_local, nests) = (self.context.place == Position::Expression, size > 3);
        let single =
            |b: &mut Self, make: fn(&mut Self) -> Option<Term>| make(b).map(|term| b.item(term));
        let items = self.choose(
            4,
            &[
                (8, "", &|b| b.value_items(size)),
                (3, "weak variables", &|b| b.weak_items(size)),
                (3, "recursive values", &|b| b.recursive_values(size)),
                (when(!is_local, 2), "recursive values", &|b| {
                    Some(term![b.recursive_type()?, b.recursive_values(size)?])
                }),
                (1, "recursive functions", &|b| b.recursive_functions(size)),
                (1, "cyclic lists", &|b| b.cyclic_list()),
                (when(size > 8, 1), "tail calls", &|b| b.tail_calls()),
                (when(size > 8 && !is_local, 1), "shared trees", &|b| b.shared_tree()),
                (when(self.context.in_functor, 4), "state in functors", &Self::state),
                (when(!is_local, 4), "", &|b| single(b, Self::type_item)),
                (when(!is_local, 2), "exceptions", &|b| single(b, Self::new_exception)),
                (when(!is_local && self.context.start > self.library, 1), "exceptions", &|b| {
                    single(b, Self::exception_alias)
                }),
                (when(nests && !is_local, 3), "named signatures", &|b| b.signature_item(size)),
                (when(nests, if is_local { 12 } else { 6 }), "modules", &|b| b.module_items(size)),
                (when(size > 4, 8), "functors", &|b| b.functor_items(size)),
                (when(nests, 4), "functor applications", &|b| b.applications(size)),
                (when(nests, 2), "open", &|b| b.open_items(size)),
                (when(nests && !is_local, 3), "include", &|b| b.include_items(size)),
                (when(!is_local, 3), "", &|b| b.action(|b| Some(b.statement(size / 2)))),
            ],
        )?;
        let exported = self.scoped(|b| {
            b.context.start = start;
            b.signature_since(first, b.exports())
        });
        require(is_local || !opened.iter().any(|stamps| self.depends_on(&exported, stamps)))?;
        Some(term![leak.unwrap_or(term![]), items])
    }

    /// What a structure may have beside the items that its signature asks for.
    pub fn private_items(&mut self, size: i32) -> Option<Term> {
        self.choose(
            1,
            &[
                (3, "", &Self::state),
                (1, "", &|b| b.new_exception().map(|term| b.item(term))),
                (1, "", &|b| b.action(|b| Some(b.statement(size)))),
            ],
        )
    }

    /// Hidden in `open struct`, its type may stay undecided.
    fn leak(&mut self) -> Term {
        let name = self.name("leak");
        self.leaks.push(name.clone());
        self.item(format!("open struct let {name} = ref [] end").into())
    }

    /// Uses of some of the values from that place in the scope on.
    pub fn uses_since(&mut self, start: usize, count: usize) -> Term {
        let range = start..self.scope.len();
        let uses = (0..count).filter_map(|_| {
            self.retry(2, |b| {
                let (binding, ()) = b.find_among(range.clone(), |_, it| it.value().map(|_| ()))?;
                b.action(|b| b.use_of(&binding, 4))
            })
        });
        Term::Sequence(uses.collect())
    }

    /// What is defined inside a module is mostly used outside it.
    pub fn usual_uses(&mut self, count: usize) -> usize {
        let is_inner =
            self.context.place == Position::Structure && self.context.start > self.library;
        if is_inner && self.chance(75) { 0 } else { count }
    }

    fn signature_item(&mut self, size: i32) -> Option<Term> {
        let (name, (term, signature)) = (self.name("S"), self.signature(size)?);
        let definition = self.signature_definition(&name, (term, signature.clone()))?;
        let refinement = self.retry(3, |b| b.refinement(&name, &signature, size));
        Some(term![definition, refinement.unwrap_or(term![])])
    }

    fn signature_definition(
        &mut self,
        name: &str,
        (term, signature): (Term, Signature),
    ) -> Option<Term> {
        self.define(name, Meaning::Signature(signature))?;
        Some(self.item(term!["module type ", name, " = ", term]))
    }

    /// A module for one of the signature's own, so that `with module` has one to name.
    fn refinement(&mut self, name: &str, signature: &Signature, size: i32) -> Option<Term> {
        let shape = signature.shape.entries()?.iter().find_map(|it| match &it.meaning {
            Meaning::Module(module) => Some(module.shape.clone()),
            _ => None,
        })?;
        let phrase =
            self.argument(&Signature { shape, ..signature.clone() }, 0, false, size / 2)?;
        let module = self.named_module(phrase, 0)?;
        let copy = self.instantiate(signature, &Realisation::new());
        let refined = self.retry(4, |b| b.constrain(&name.into(), &copy))?;
        let name = self.name("S");
        Some(term![module, self.signature_definition(&name, refined)?])
    }

    /// A module or a functor, of a size that the expression around it could seldom spare.
    pub fn local_module(&mut self) -> Option<Term> {
        if self.chance(50) { self.module_items(7) } else { self.functor_items(8) }
    }

    fn module_items(&mut self, size: i32) -> Option<Term> {
        if self.context.place == Position::Expression {
            let under_variable = self.variables.last().map(|it| it.1.is_some());
            self.note(match under_variable {
                Some(true) => "let module under (type a)",
                Some(false) => "let module in polymorphic code",
                None => "let module",
            });
        }
        let phrase = self.module_expression(size)?;
        self.named_module(phrase, 2)
    }

    fn named_module(&mut self, phrase: Phrase, uses: usize) -> Option<Term> {
        let (name, start) = (self.name("M"), self.scope.len());
        let (definition, _) = self.module_definition(&name, phrase)?;
        let uses = self.usual_uses(uses);
        Some(term![self.item(definition), self.uses_since(start, uses)])
    }

    fn functor_items(&mut self, size: i32) -> Option<Term> {
        let (name, phrase) = (self.name("F"), self.functor(size)?);
        let (definition, binding) = self.module_definition(&name, phrase)?;
        let functor = self.path_phrase(binding)?;
        let is_applied = self.usual_uses(1) > 0;
        let applications = if is_applied {
            self.retry(2, |b| b.applications_of(&functor, size))?
        } else {
            term![]
        };
        Some(term![self.item(definition), applications])
    }

    pub fn applications(&mut self, size: i32) -> Option<Term> {
        let functor = self.any_functor()?;
        self.applications_of(&functor, size)
    }

    /// Mostly names an argument, and then applies the functor once or twice.
    fn applications_of(&mut self, callee: &Phrase, size: i32) -> Option<Term> {
        let ModuleType::Functor(functor) = &*callee.shape else { return None };
        let mut items = Vec::new();
        for round in 0..self.pick(&[1, 2, 2]) {
            let names_argument =
                if round == 0 { functor.needs_path || self.chance(70) } else { self.chance(20) };
            if let Some(parameter) = functor.parameter.as_ref().filter(|_| names_argument) {
                let argument = self.argument(parameter, 10, false, size / 2)?;
                items.push(self.named_module(argument, 0)?);
            }
            let applied = self.application(callee, size)?;
            let is_partial = applied.shape.entries().is_none();
            items.push(self.named_module(applied, 2)?);
            if is_partial {
                let rest = self.path_phrase(self.scope.last()?.clone())?;
                items.push(self.applications_of(&rest, size)?);
                break;
            }
        }
        Some(self.series(Edit::Item, items, ""))
    }

    /// Brings the components of a structure into scope by their own names.
    pub fn spread(&mut self, shape: &Rc<ModuleType>, origin: Origin) -> Option<()> {
        for entry in self.new_module(shape).shape.entries()? {
            self.introduce(entry.clone(), origin)?;
        }
        Some(())
    }

    fn open_items(&mut self, size: i32) -> Option<Term> {
        let first = self.declarations.len();
        let phrase =
            if self.chance(50) { self.any_structure()? } else { self.module_expression(size / 2)? };
        if phrase.path.is_none() && self.context.place == Position::Structure {
            // An exported alias or application could name such a module.
            require(
                phrase.shape.entries()?.iter().all(|it| !matches!(it.meaning, Meaning::Module(_))),
            )?;
            self.opened.push(first..self.declarations.len());
        }
        let start = self.scope.len();
        self.spread(&phrase.shape, Origin::Opened)?;
        Some(term![self.item(term!["open ", phrase.term]), self.uses_since(start, 1)])
    }

    fn include_items(&mut self, size: i32) -> Option<Term> {
        let phrase =
            if self.chance(50) { self.any_structure()? } else { self.module_expression(size / 2)? };
        let start = self.scope.len();
        self.spread(
            &phrase.shape,
            if phrase.path.is_some() { Origin::Included } else { Origin::Defined },
        )?;
        let uses = self.usual_uses(1);
        Some(term![self.item(term!["include ", phrase.term]), self.uses_since(start, uses)])
    }
}
