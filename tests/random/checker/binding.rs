//! `let`: definitions that are polymorphic in each of OCaml's ways, and those that are weak.

use super::builder::{Builder, Position, require, when};
use super::edit::{Edit, fill};
use super::scope::{Binding, EXACT, Entry, Meaning, Origin, Value};
use super::types::{EXN, has_variable};
use super::writing::Writing;
use crate::term::Term;
use crate::types::{Head, INT, Substitution, Type};

/// Ways to wrap an expression that leave it non-expansive.
pub const NON_EXPANSIVE: &[&str] = &[
    "print_char 'e'; #",
    "if Sys.opaque_identity true then # else assert false",
    "if false then raise Exit else #",
    "match () with () -> #",
    "match [||] with n when true -> # | _ -> assert false",
    "let rec n = () :: n in #",
    "let n = lazy () in #",
    "let open struct let n = () end in #",
    "let module N = List in #",
    "let module N = struct type t = N let n = N end in #",
    "let module N : sig end = struct include Fun end in #",
    "let module N (X : sig end) = struct exception N end in #",
    "let module N = struct exception N = Exit end in #",
];

/// And ways that do not.
pub const EXPANSIVE: &[&str] = &[
    "Fun.id #",
    "(fun () -> #) ()",
    "let n = ref () in #",
    "let n = [|()|] in #",
    "let n = lazy (ref ()) in #",
    "let () = print_char 'e' in #",
    "try # with Exit -> assert false",
    "match ref () with _ -> #",
    "match () with () when not false -> # | _ -> assert false",
    "match () with exception Exit -> assert false | () -> #",
    "{ contents = # }.contents",
    "Lazy.force (lazy #)",
    "let exception N in #",
    "let open struct exception N end in #",
    "let module N = struct exception N end in #",
    "let module N = struct let n = ref () end in #",
    "let module N = Set.Make (Char) in #",
];

impl Builder {
    pub fn value_type(&mut self) -> Type {
        if self.chance(45) { self.function_type(1) } else { self.new_type(2) }
    }

    /// A type and its generic variables. That often it has some.
    pub fn any_scheme(&mut self, percent: u8) -> (Vec<usize>, Type) {
        let scheme = self.maybe(percent, |b| {
            let (count, is_comparable) = (b.pick(&[1, 1, 1, 2]), b.chance(20));
            let (generic, is_covariant) = (b.new_variables(count, is_comparable), b.chance(35));
            let may_be_empty = b.chance(5);
            let ty = b.scoped(|b| {
                b.enter_variables(&generic, None);
                b.retry(20, |b| {
                    let ty = if is_covariant { b.new_type(2) } else { b.value_type() };
                    require(
                        has_variable(&ty, &generic)
                            && (may_be_empty || b.is_inhabited(&ty, &generic)),
                    )?;
                    require(is_covariant == b.is_covariant(&ty, &generic)).map(|()| ty)
                })
            })?;
            Some((generic, ty))
        });
        scheme.unwrap_or_else(|| (Vec::new(), self.value_type()))
    }

    /// An expression in which the variables are generalised, and whether it may be expansive.
    pub fn right_side(&mut self, generic: &[usize], ty: &Type, size: i32) -> Option<(Term, bool)> {
        let is_rigid = !generic.is_empty() && self.chance(30);
        self.scoped(|b| {
            let names = b.enter_variables(generic, is_rigid.then_some("a"));
            let (term, is_free) = b.generalisable(generic, ty, size)?;
            if !is_rigid {
                return Some((term, is_free));
            }
            b.note("(type a)");
            Some((
                term![format!("(fun (type {}) -> ", names.join(" ")), b.annotated(term, ty)?, ")"],
                is_free,
            ))
        })
    }

    /// The same, once the variables are in scope.
    fn generalisable(&mut self, generic: &[usize], ty: &Type, size: i32) -> Option<(Term, bool)> {
        let is_free = !self.context.wants_value
            && self.is_covariant(ty, generic)
            && (generic.is_empty() || self.chance(75));
        let effects = self.tally.effects;
        let mut term = self.scoped(|b| {
            (b.context.wants_value, b.context.in_expression) = (!is_free, true);
            b.expression(ty, size)
        })?;
        if has_variable(ty, generic) {
            if self.chance(45) {
                term = fill(self.pick(if is_free { EXPANSIVE } else { &NON_EXPANSIVE[..1] }), term);
                self.tally.effects += 1;
            }
            if self.tally.effects > effects {
                self.note(if is_free {
                    "relaxed value restriction"
                } else {
                    "non-expansive effects"
                });
            }
            term = self.expandable(term);
        }
        Some((term, is_free))
    }

    /// `let name … = …`. Only under a signature may it leave a weak variable to be decided later.
    pub fn definition(
        &mut self,
        name: &str,
        generic: &[usize],
        ty: &Type,
        is_sealed: bool,
        size: i32,
    ) -> Option<Term> {
        let is_generic = has_variable(ty, generic);
        // `'a` belongs to the whole of the outermost definition.
        let quote = (!self.context.in_expression).then_some("'a");
        let function = |b: &mut Self| {
            let is_rigid = is_generic && b.chance(45);
            let names = b.enter_variables(generic, is_rigid.then_some("a"));
            let (parameters, result, body) = b.function(
                ty,
                size + if is_rigid { 2 } else { 0 },
                if is_rigid { 80 } else { 25 },
            )?;
            let (arity, binder) = (
                parameters.len(),
                if is_rigid { format!(" (type {})", names.join(" ")) } else { String::new() },
            );
            b.features.extend(is_rigid.then_some("(type a)"));
            let result = b
                .maybe(25, |b| b.write(&result, Writing::Annotation))
                .map_or(term![], |it| term![" : ", it]);
            let parameters = b.series(Edit::Argument, parameters, " ");
            Some((term![binder, " ", parameters, result, " = ", body], arity))
        };
        let quantified = |b: &mut Self| {
            let is_rigid = b.chance(50);
            let written = b.scoped(|b| {
                let names =
                    b.enter_variables(generic, Some(if is_rigid { "a" } else { "'a" })).join(" ");
                Some(term![
                    if is_rigid { "type " } else { "" },
                    names,
                    ". ",
                    b.write(ty, Writing::Declaration)?
                ])
            })?;
            b.enter_variables(generic, is_rigid.then_some("a"));
            Some((term![" : ", written, " = ", b.generalisable(generic, ty, size)?.0], EXACT))
        };
        let plain = |b: &mut Self| {
            let (value, is_free) = b.right_side(generic, ty, size)?;
            let may_be_weak = is_free
                && b.context.place == Position::Structure
                && !is_sealed
                && !b.has_no_weak_part(ty);
            if !may_be_weak && b.chance(75) {
                return Some((term![" = ", value], 0));
            }
            b.enter_variables(generic, quote);
            let annotation = term![" : ", b.write(ty, Writing::Annotation)?];
            Some((term![b.offer_one_of(Edit::Type, annotation, &[""]), " = ", value], EXACT))
        };
        let (term, arity) = self.choose(
            2,
            &[
                (when(ty.0 == Head::Arrow, 6), "", &|b| b.scoped(function)),
                (when(is_generic, 1), "quantified annotations", &|b| b.scoped(quantified)),
                (5, "", &|b| b.scoped(plain)),
            ],
        )?;
        self.define_value(name, generic, ty, arity);
        // Seldom, or it would crowd out the edits of definitions that are recursive.
        let keyword = if ty.0 == Head::Arrow && self.chance(10) { "let rec " } else { "let " };
        Some(term![self.offer_one_of(Edit::Recursion, "let ", &[keyword]), name, term])
    }

    /// Mostly a new name, but sometimes one that hides another.
    fn value_name(&mut self) -> String {
        let hidden = self.maybe(8, |b| {
            b.find(|b, it| require(it.value().is_some() && it.roots[0] >= b.library))
        });
        let name = hidden.map(|it| it.0.entry.name.clone()).filter(|name| name != "compare");
        name.unwrap_or_else(|| self.name("v"))
    }

    pub fn value_items(&mut self, size: i32) -> Option<Term> {
        let ((generic, ty), start) = (self.any_scheme(70), self.scope.len());
        let definition = if ty.0 == Head::Tuple && self.chance(50) {
            let (value, is_free) = self.right_side(&generic, &ty, size / 2)?;
            let value = if is_free && !self.has_no_weak_part(&ty) {
                self.annotated(value, &ty)?
            } else {
                value
            };
            term!["let ", self.irrefutable(&ty, &generic), " = ", value]
        } else {
            let name = self.value_name();
            self.definition(&name, &generic, &ty, false, size / 2 + 1)?
        };
        let uses = if generic.is_empty() { 1 } else { self.pick(&[2, 2, 3]) };
        let uses = self.usual_uses(uses);
        Some(term![self.item(definition), self.uses_since(start, uses)])
    }

    /// Something mutable.
    pub fn state(&mut self) -> Option<Term> {
        let held = if self.chance(50) { INT } else { self.new_type(1) };
        let name = self.name("v");
        let definition = self.definition(&name, &[], &Type::of(Head::Ref, &held), false, 0)?;
        Some(self.item(definition))
    }

    /// A definition that is not generalised, and later uses that decide its type.
    pub fn weak_items(&mut self, size: i32) -> Option<Term> {
        let (generic, scheme, value) = self.choose(
            2,
            &[
                (3, "", &|b| b.wrapped_value(size)),
                (2, "", &Self::empty_store),
                (2, "keys made of local exceptions", &Self::key),
            ],
        )?;
        let (name, chosen) = (self.name("v"), self.complete(&generic, Substitution::new()));
        let (ty, start) = (scheme.substitute(&chosen), self.scope.len());
        self.define_value(&name, &[], &ty, 0);
        let definition = self.item(term!["let ", &name, " = ", value]);
        let uses = self.uses_since(start, 2);
        let decision = self.action(|b| {
            let ty = b.write(&ty, Writing::Declaration)?;
            Some(term!["ignore (", &name, " : ", ty, ")"])
        })?;
        let decision = self.offer(Edit::Instance, decision, |b, decision| {
            let meaning = Meaning::Value(Value { generic, ty: scheme, arity: 0 });
            let entry = Entry { name: name.clone(), meaning };
            let general = Binding { path: name, entry, origin: Origin::Defined, roots: Vec::new() };
            let other = b.action(|b| b.use_of(&general, 3))?;
            Some(if b.chance(80) { term![other, decision] } else { other })
        });
        Some(term![definition, uses, decision])
    }

    fn wrapped_value(&mut self, size: i32) -> Option<(Vec<usize>, Type, Term)> {
        let (generic, ty) =
            self.retry(4, |b| Some(b.any_scheme(100)).filter(|it| !b.is_covariant(&it.1, &it.0)))?;
        let value = self.right_side(&generic, &ty, size / 2)?.0;
        Some((generic, ty, fill(self.pick(EXPANSIVE), value)))
    }

    fn empty_store(&mut self) -> Option<(Vec<usize>, Type, Term)> {
        let generic = self.new_variables(1, false);
        let inner = Type::of(self.pick(&[Head::List, Head::Option]), &Type::variable(generic[0]));
        let store = Type::of(self.pick(&[Head::Ref, Head::Ref, Head::Array]), &inner);
        let value = self.freely(|b| b.construct(&store, 0))?;
        Some((generic, store, value))
    }

    /// Functions that put a value of `(type a)` into an exception, and take it out.
    fn key(&mut self) -> Option<(Vec<usize>, Type, Term)> {
        let generic = self.new_variables(1, false);
        let variable = Type::variable(generic[0]);
        let put = Type::function(std::slice::from_ref(&variable), &EXN);
        let pair = Type(
            Head::Tuple,
            vec![put, Type::function(&[EXN], &Type::of(Head::Option, &variable))],
        );
        let (rigid, name) = (format!("a{}", generic[0]), self.name("E"));
        let declaration = self.pick(&["let exception #", "let open struct exception # end"]);
        let declaration = declaration.replace('#', &format!("{name} of {rigid}"));
        let functions = format!("((fun a -> {name} a), function {name} a -> Some a | _ -> None)");
        let value = match self.chance(60) {
            true => format!("(fun (type {rigid}) -> {declaration} in {functions})"),
            false => format!("(fun (type {rigid}) () -> {declaration} in {functions}) ()"),
        };
        Some((generic, pair, value.into()))
    }
}
