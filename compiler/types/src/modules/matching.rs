//! Whether a module fits a signature.

use super::apply::{Operand, apply};
use super::{ClassFault, Contents, Failure, Implementation, Reader, Substitution};
use crate::resolve::{Entry, Meaning, ModuleId, Space, Table};
use crate::store::{Birth, TypeId};
use rustc_hash::FxHashSet;
use std::rc::Rc;
use stilt_syntax::source::Span;

/// The first thing in a module that does not fit.
pub struct Mismatch {
    /// The inner modules that lead to it, as `M.N.`.
    pub path: String,
    /// The part of the module that has the item.
    pub module: ModuleId,
    /// What the signature asks for, unless the module is of another kind altogether.
    pub wanted: Option<Entry>,
    pub difference: Difference,
}

pub enum Difference {
    Missing,
    /// The type that a value has, and the one that it should have.
    Value([TypeId; 2]),
    /// This type or constructor is declared in another way.
    Declaration(Meaning),
    Class(ClassFault),
    /// What kind of module the signature asks for.
    Kind(&'static str),
    /// An inner module is no alias of this one.
    Alias(ModuleId),
    /// A value is no `external` of this primitive.
    External(Rc<str>),
    /// Two signatures that must be equivalent have this item in different places.
    Order,
    Failure(Failure),
    /// An item has an error, which is reported already.
    Broken,
}

struct Matcher<'r> {
    substitution: Substitution<'r>,
    options: Options,
    /// The inner modules that an item has declared. A later item that has one is an alias.
    declared: FxHashSet<ModuleId>,
}

#[derive(Clone, Copy)]
struct Options {
    /// Where a weak variable comes to be decided.
    span: Span,
    /// Inner signatures must be equivalent, so comparing them in one direction covers the other.
    compares_signatures: bool,
    /// As in OCaml, equivalent signatures have their values and modules in one order.
    keeps_order: bool,
}

impl Options {
    fn at(span: Span) -> Self {
        Self { span, compares_signatures: true, keeps_order: false }
    }
}

type Outcome = Result<(), Box<Mismatch>>;

/// Whether `module`, which is written at `span`, has all that `signature` asks for.
pub fn matches(
    reader: &mut dyn Reader,
    module: ModuleId,
    signature: ModuleId,
    span: Span,
) -> Outcome {
    run(reader, Options::at(span), module, signature, "")
}

fn run(
    reader: &mut dyn Reader,
    options: Options,
    module: ModuleId,
    signature: ModuleId,
    path: &str,
) -> Outcome {
    let mut substitution = Substitution::new(reader, &[signature]);
    substitution.pair(signature, module);
    let mut matcher = Matcher { substitution, options, declared: FxHashSet::default() };
    match matcher.reader().program().modules.table(signature).cloned() {
        Some(table) => matcher.structure(module, &table, path),
        None => matcher.other(module, signature, path),
    }
}

fn whole(path: &str, module: ModuleId, difference: Difference) -> Box<Mismatch> {
    Box::new(Mismatch { path: path.into(), module, wanted: None, difference })
}

impl Matcher<'_> {
    fn reader(&mut self) -> &mut dyn Reader {
        self.substitution.reader
    }

    fn structure(&mut self, module: ModuleId, wanted: &Table, path: &str) -> Outcome {
        if self.reader().program().modules.table(module).is_none() {
            return Err(whole(path, module, Difference::Kind("a structure")));
        }
        let program = &*self.reader().program();
        let mut items: Vec<_> = wanted.visible().filter(|it| !it.private).collect();
        items.retain(|entry| program.is_item(entry.meaning));
        let blame = |entry: &Entry, difference| {
            Box::new(Mismatch {
                path: path.into(),
                module,
                wanted: Some(entry.clone()),
                difference,
            })
        };
        // What is missing comes first, since other items may mention it.
        let found = items.iter().map(|entry| {
            let found = program.item(module, entry.meaning.space(), &entry.name);
            found.ok_or_else(|| blame(entry, Difference::Missing))
        });
        let found: Vec<_> = found.collect::<Result<_, _>>()?;
        if let Some((entry, difference)) = self.misplaced(module, &items) {
            return Err(blame(entry, difference));
        }
        // A class says better than the type of its objects what is wrong with it.
        let mut pairs: Vec<_> = items.into_iter().zip(found).collect();
        let data = &self.reader().program().data;
        pairs.sort_by_key(|it| it.0.meaning.as_type().is_some_and(|it| data[it].is_class));
        for (entry, found) in pairs {
            // Two aliases of one file are equal, whatever is in it.
            if found == entry.meaning && matches!(found, Meaning::Deferred(..)) {
                continue;
            }
            let inner = || format!("{path}{}.", entry.name);
            match [found, entry.meaning].map(|it| self.reader().force(it)) {
                [Meaning::Module(found), Meaning::Module(wanted)] if self.declares(wanted) => {
                    self.module(found, wanted, &inner())?;
                }
                [Meaning::Signature(found), Meaning::Signature(wanted)] => {
                    self.signature(found, wanted, &inner())?;
                }
                [found, wanted] => self.item(found, wanted).map_err(|it| blame(entry, it))?,
            }
        }
        Ok(())
    }

    /// The first item that the module has in a way that would change its layout in OCaml.
    fn misplaced<'e>(
        &mut self,
        module: ModuleId,
        items: &[&'e Entry],
    ) -> Option<(&'e Entry, Difference)> {
        let (keeps_order, program) = (self.options.keeps_order, &*self.reader().program());
        let (table, externals) = (program.modules.table(module)?, &program.modules.externals);
        let primitive = |entry: &Entry| externals.get(&entry.span?);
        for &wanted in items.iter().filter(|it| primitive(it).is_some()) {
            // Which of the library's values are primitives is Stilt's own choice.
            let found = table.all(Space::Value, &wanted.name).next().filter(|it| it.span.is_some());
            if found.is_some_and(|found| primitive(found) != primitive(wanted)) {
                return Some((wanted, Difference::External(primitive(wanted)?.clone())));
            }
        }
        if !keeps_order {
            return None;
        }
        let is_field = |entry: &&Entry| match entry.meaning {
            Meaning::Module(inner) => program.modules[inner].parent.is_some(),
            meaning => {
                matches!(meaning.space(), Space::Value | Space::Constructor | Space::Class)
                    && program.is_item(meaning)
                    && primitive(entry).is_none()
            }
        };
        let (ours, theirs) =
            (table.visible().filter(is_field), items.iter().copied().filter(is_field));
        let is_comparable = ours.clone().count() == theirs.clone().count();
        let (_, first) = ours.zip(theirs).find(|(a, b)| {
            is_comparable && (&a.name, a.meaning.space()) != (&b.name, b.meaning.space())
        })?;
        Some((first, Difference::Order))
    }

    fn declares(&mut self, inner: ModuleId) -> bool {
        self.substitution.is_bound(inner) && self.declared.insert(inner)
    }

    fn item(&mut self, found: Meaning, wanted: Meaning) -> Result<(), Difference> {
        let fits = match (found, wanted) {
            (Meaning::Broken(_), _) | (_, Meaning::Broken(_)) => return Err(Difference::Broken),
            (Meaning::Type(found), Meaning::Type(wanted)) => self.substitution.fits(found, wanted),
            (Meaning::Constructor(found), Meaning::Constructor(wanted)) => {
                self.substitution.addition_fits(found, wanted)
            }
            (Meaning::Module(found), Meaning::Module(wanted)) => {
                let wanted = self.substitution.module(wanted);
                return if found == wanted { Ok(()) } else { Err(Difference::Alias(wanted)) };
            }
            (Meaning::Class(ours), Meaning::Class(theirs))
            | (Meaning::ClassType(ours), Meaning::ClassType(theirs)) => {
                let (equal, span) = (found.space() == Space::ClassType, self.options.span);
                return self
                    .substitution
                    .class_fits([ours, theirs], equal, span)
                    .map_err(Difference::Class);
            }
            _ => return self.value(found, wanted),
        };
        if fits { Ok(()) } else { Err(Difference::Declaration(found)) }
    }

    fn value(&mut self, found: Meaning, wanted: Meaning) -> Result<(), Difference> {
        let program = self.reader().program();
        let schemes = program.scheme_of(found).zip(program.scheme_of(wanted));
        let (found, wanted) = schemes.ok_or(Difference::Broken)?;
        let (span, wanted) = (self.options.span, self.substitution.ty(wanted).unwrap_or(wanted));
        let program = self.reader().program();
        match program.is_untyped || program.is_as_general(found, wanted, span) {
            true => Ok(()),
            false => Err(Difference::Value([found, wanted])),
        }
    }

    fn module(&mut self, module: ModuleId, wanted: ModuleId, path: &str) -> Outcome {
        if let Some(table) = self.reader().program().modules.table(wanted).cloned() {
            return self.structure(module, &table, path);
        }
        let (options, wanted) = (self.options, self.substituted(wanted, module, path)?);
        run(self.reader(), options, module, wanted, path)
    }

    /// A copy of a part of the signature in terms of the module's types. It goes on standing for
    /// the module's `found`.
    fn substituted(
        &mut self,
        part: ModuleId,
        found: ModuleId,
        path: &str,
    ) -> Result<ModuleId, Box<Mismatch>> {
        let copy = self.scratch();
        let outcome = self.substitution.fill(copy, part, None);
        self.substitution.modules.insert(part, found);
        outcome.map(|()| copy).map_err(|it| whole(path, found, Difference::Failure(it)))
    }

    fn scratch(&mut self) -> ModuleId {
        self.reader().program().modules.add(None, "", Implementation::Own, Birth::default())
    }

    /// For a signature that is a functor's, or abstract.
    fn other(&mut self, module: ModuleId, wanted: ModuleId, path: &str) -> Outcome {
        let (options, modules) = (self.options, &self.reader().program().modules);
        let kind = match (modules[module].contents.clone(), modules[wanted].contents.clone()) {
            (Contents::Abstract(found), Contents::Abstract(wanted)) if found == wanted => {
                return Ok(());
            }
            (Contents::Functor(taken, _), Contents::Functor(given, result))
                if taken.is_some() == given.is_some() =>
            {
                if let Some((taken, given)) = taken.zip(given) {
                    run(self.reader(), options, given, taken, path)?;
                }
                let (actual, argument) = (self.scratch(), given.unwrap_or(module));
                // Its types are new at each application, so no weak variable may become one.
                let program = self.reader().program();
                program.modules[actual].birth = program.types.next_birth();
                apply(self.reader(), actual, Operand::named(module), Operand::named(argument))
                    .map_err(|it| whole(path, module, Difference::Failure(it)))?;
                return run(self.reader(), options, actual, result, path);
            }
            (_, Contents::Functor(Some(_), _)) => "a functor that takes a module",
            (_, Contents::Functor(None, _)) => "a functor that takes `()`",
            _ => "a module of this abstract signature",
        };
        Err(whole(path, module, Difference::Kind(kind)))
    }

    /// A `module type` of a module must be equivalent to the signature's, unless that is abstract.
    fn signature(&mut self, found: ModuleId, wanted: ModuleId, path: &str) -> Outcome {
        let contents = &self.reader().program().modules[wanted].contents;
        let is_abstract = matches!(contents, Contents::Abstract(it) if *it == wanted);
        let wanted = match self.declares(wanted) {
            _ if !self.options.compares_signatures => return Ok(()),
            true if !is_abstract => self.substituted(wanted, found, path)?,
            _ => self.substitution.module(wanted),
        };
        let options = self.options;
        equivalent(self.reader(), options, found, wanted, path)
    }
}

fn equivalent(
    reader: &mut dyn Reader,
    options: Options,
    found: ModuleId,
    wanted: ModuleId,
    path: &str,
) -> Outcome {
    if found == wanted {
        return Ok(());
    }
    let options = Options { keeps_order: true, ..options };
    run(reader, options, found, wanted, path)?;
    run(reader, Options { compares_signatures: false, ..options }, wanted, found, path)
}

/// Whether two signatures ask for the same, in any order.
pub fn are_equivalent(reader: &mut dyn Reader, [a, b]: [ModuleId; 2], span: Span) -> Outcome {
    equivalent(reader, Options::at(span), a, b, "")
}
