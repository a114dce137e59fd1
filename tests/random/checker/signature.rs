//! Signatures: new ones, names for them, and constraints on them.

use super::builder::{Builder, Position, require, when};
use super::edit::Edit;
use super::library::{GENERIC, read_type};
use super::matching::{Realisation, declared_stamp};
use super::scope::{
    Access, EXACT, Entry, Functor, Meaning, Module, ModuleType, Origin, Own, Signature, Space,
    TypeFunction,
};
use super::types::{INVARIANT, Kind, NEGATIVE, POSITIVE, WEAK, spine};
use super::writing::Writing;
use crate::term::Term;
use crate::types::{Head, INT, Substitution, Type};
use std::rc::Rc;

/// The values that go with a type whose own cannot be built: how often, a name, and its types.
const OPERATIONS: [(u8, &str, &[&str]); 4] = [
    (
        100,
        "make",
        &[
            "'a -> 'a t",
            "'a -> 'a t",
            "'a list -> 'a t",
            "int -> 'a -> 'a t",
            "('a -> string) -> 'a t",
        ],
    ),
    (40, "blank", &["'a t", "string -> 'a t", "unit -> 'a t"]),
    (
        100,
        "look",
        &[
            "('a -> unit) -> 'a t -> unit",
            "'a t -> 'a option",
            "'a t -> 'a list",
            "'a t -> ('a -> string) -> string",
            "'a t -> 'a -> int",
            "'a -> 'a t -> 'a",
        ],
    ),
    (
        35,
        "blend",
        &[
            "('a -> 'b) -> 'a t -> 'b t",
            "'a t -> ('a -> 'b t) -> 'b t",
            "'a t -> 'a t -> 'a t",
            "'a -> 'a t -> 'a t",
        ],
    ),
];

pub type Written = Option<(Term, Signature)>;

impl Builder {
    /// The signature of a structure, with stamps of its own.
    pub fn signature(&mut self, size: i32) -> Written {
        let named = |b: &mut Self| {
            let (binding, signature) = b.find(|_, it| match &it.entry.meaning {
                Meaning::Signature(signature) if signature.shape.entries().is_some() => {
                    Some(signature.clone())
                }
                _ => None,
            })?;
            Some((
                b.reference(Edit::Module, Space::Signature, &binding.path),
                b.instantiate(&signature, &Realisation::new()),
            ))
        };
        let of_module = |b: &mut Self| {
            let (binding, own) =
                b.find(|_, it| it.module()?.own.clone().filter(|own| own.is_exact))?;
            own.signature.shape.entries()?;
            let term = term![
                "(module type of ",
                b.reference(Edit::Module, Space::Module, &binding.path),
                ")"
            ];
            Some((term, b.instantiate(&own.signature, &Realisation::new())))
        };
        let mut written = self.choose(
            3,
            &[
                (8, "", &named),
                (2, "module type of", &of_module),
                (3, "", &|b| b.new_signature(size)),
            ],
        )?;
        while let Some(constrained) = self.maybe(35, |b| b.constrain(&written.0, &written.1)) {
            written = constrained;
        }
        Some(written)
    }

    /// Puts items between `sig` or `struct` and `end`.
    pub fn block(
        &mut self,
        place: Position,
        items: impl FnOnce(&mut Self) -> Option<Vec<Term>>,
    ) -> Written {
        let first = self.declarations.len();
        let (items, shape) = self.scoped(|b| {
            (b.context.place, b.context.start) = (place, b.scope.len());
            b.context.indent += 1;
            let items = items(b)?;
            Some((b.series(Edit::Item, items, ""), b.exports()))
        })?;
        let keyword = if place == Position::Signature { "sig" } else { "struct" };
        Some((term![keyword, items, self.newline(), "end"], self.signature_since(first, shape)))
    }

    fn new_signature(&mut self, size: i32) -> Written {
        self.block(Position::Signature, |b| {
            let mut items = b.maybe(85, Self::type_specification).unwrap_or_default();
            for _ in 0..b.pick(&[0, 1, 1, 2]) {
                let one = |b: &mut Self, term: Term| Some(vec![b.item(term)]);
                let more = b.choose(
                    2,
                    &[
                        (3, "", &Self::type_specification),
                        (6, "", &|b| {
                            let (name, (generic, ty)) = (b.name("v"), b.any_scheme(40));
                            let term = b.value_specification(&name, &generic, &ty)?;
                            one(b, term)
                        }),
                        (2, "", &|b| b.new_exception().and_then(|term| one(b, term))),
                        (when(size > 4, 2), "nested signatures", &|b| {
                            b.module_specification(size / 2).and_then(|term| one(b, term))
                        }),
                        (when(size > 4, 1), "include in signatures", &|b| {
                            b.included_signature(size / 2).and_then(|term| one(b, term))
                        }),
                    ],
                );
                items.extend(more.unwrap_or_default());
            }
            Some(items)
        })
    }

    fn module_specification(&mut self, size: i32) -> Option<Term> {
        let (name, (term, signature)) = match self.chance(20) {
            true => ("Make", self.functor_signature(size)?),
            false => (self.pick(&["Sub", "Sub", "Part"]), self.signature(size)?),
        };
        let module = self.new_module(&signature.shape);
        self.define(name, Meaning::Module(module))?;
        Some(term!["module ", name, " : ", term])
    }

    fn included_signature(&mut self, size: i32) -> Option<Term> {
        let (term, signature) = self.signature(size)?;
        self.spread(&signature.shape, Origin::Defined)?;
        Some(term!["include ", term])
    }

    fn type_specification(&mut self) -> Option<Vec<Term>> {
        let (name, is_comparable) = (self.type_name(), self.chance(30));
        let parameters = self.new_parameters(is_comparable);
        let hidden = |b: &mut Self| {
            let variance = parameters
                .iter()
                .map(|_| {
                    b.pick(&[POSITIVE, POSITIVE, POSITIVE, INVARIANT, INVARIANT, NEGATIVE | WEAK])
                })
                .collect();
            Some((b.new_stamp(&parameters, variance, Kind::Abstract, is_comparable), None))
        };
        let private = |b: &mut Self| {
            let ty = b.new_abbreviation(&[], is_comparable).ty;
            Some((b.new_stamp(&[], Vec::new(), Kind::Private(ty), is_comparable), None))
        };
        let private_data = |b: &mut Self| {
            let function = b.new_variant_or_record(&parameters, is_comparable);
            // The variance of a private type is what its marks say.
            let least = b.pick(&[0, INVARIANT]);
            for variance in &mut b.declarations[function.stamp()?].variance {
                *variance |=
                    if *variance & NEGATIVE == 0 { least | POSITIVE } else { least | WEAK };
            }
            Some((function, Some(Access::Private)))
        };
        let chosen = self.choose(
            1,
            &[
                (10, "", &hidden),
                (1, "private types", &private),
                (2, "private types", &private_data),
                (4, "", &|_| None),
            ],
        );
        let Some((function, access)) = chosen else {
            return self.type_item().map(|term| vec![self.item(term)]);
        };
        let declaration = self.declaration(&name, &function, access)?;
        let mut items = vec![self.item(declaration)];
        let suffix = if name == "t" { String::new() } else { format!("_{name}") };
        for (name, generic, ty) in self.operations(&function) {
            let term = self.value_specification(&format!("{name}{suffix}"), &generic, &ty)?;
            items.push(self.item(term));
        }
        if is_comparable && name == "t" && function.parameters.is_empty() {
            let ty = Type::function(&[function.ty.clone(), function.ty], &INT);
            let term = self.value_specification("compare", &[], &ty)?;
            items.push(self.item(term));
        }
        Some(items)
    }

    /// For a type without parameters, `'a t` is read as `t`, and `'a` as some other type.
    fn operations(&mut self, function: &TypeFunction) -> Vec<(&'static str, Vec<usize>, Type)> {
        let mut fixed = Substitution::new();
        if function.parameters.is_empty() {
            let other = self.type_where(0, |b, ty| b.is_declarable(ty) && *ty != function.ty);
            fixed.extend(GENERIC.map(|id| (id, other.clone())));
        }
        let second = self.new_variables(1, false)[0];
        let names = |_: &str, it: &[Type]| function.apply(&[it[0].clone(), Type::variable(second)]);
        let has_labels = self.chance(35);
        let operations = OPERATIONS.iter().filter_map(|&(percent, name, types)| {
            require(self.chance(percent))?;
            let mut ty = read_type(self.pick(types), &names).substitute(&fixed);
            if has_labels && ty.0 == Head::Arrow {
                self.note("labels in signatures");
                let (parameters, result) = spine(&ty);
                ty = Type::function(&self.with_labels(&parameters), result);
            }
            Some((name, vec![GENERIC[0], GENERIC[1], second], ty))
        });
        operations.collect()
    }

    pub fn value_specification(
        &mut self,
        name: &str,
        generic: &[usize],
        ty: &Type,
    ) -> Option<Term> {
        let written = self.scoped(|b| {
            b.enter_variables(generic, Some("'a"));
            b.write(ty, Writing::Declaration)
        })?;
        self.define_value(name, generic, ty, EXACT);
        Some(term!["val ", name, " : ", written])
    }

    /// Brings a parameter into scope. No signature makes the functor generative.
    pub fn parameter(&mut self, written: Written) -> Option<(Term, Option<Signature>)> {
        let Some((term, signature)) = written else {
            return Some((self.offer_one_of(Edit::Module, "()", &["(_ : sig end)"]), None));
        };
        let (name, own) = (self.name("X"), Own { signature: signature.clone(), is_exact: true });
        let module = Module { own: Some(own), ..self.new_module(&signature.shape) };
        self.define(&name, Meaning::Module(module))?;
        Some((term!["(", name, " : ", term, ")"], Some(signature)))
    }

    pub fn functor_signature(&mut self, size: i32) -> Written {
        let first = self.declarations.len();
        let (term, functor) = self.scoped(|b| {
            let written = if b.chance(85) { Some(b.signature(size / 2)?) } else { None };
            let (head, parameter) = b.parameter(written)?;
            let (body, result) = b.signature(size / 2)?;
            Some((
                term!["(functor ", head, " -> ", body, ")"],
                Functor { parameter, result, needs_path: false },
            ))
        })?;
        Some((term, self.signature_since(first, Rc::new(ModuleType::Functor(functor)))))
    }

    pub fn constrain(&mut self, term: &Term, signature: &Signature) -> Written {
        let mut entries = signature.shape.entries()?.to_vec();
        let (index, removes) = (self.core.rng.choice(0..entries.len())?, self.chance(35));
        let index = entries[..=index]
            .iter()
            .rposition(|it| matches!(it.space(), Space::Type | Space::Module))?;
        let (name, sign) = (entries[index].name.clone(), if removes { " := " } else { " = " });
        let sign = self.offer_one_of(Edit::Abstraction, sign, &[" = ", " := "]);
        let (clause, given) = match entries[index].meaning.clone() {
            Meaning::Module(inner) if self.chance(60) => {
                let (path, module, given) =
                    self.module_for(&inner, signature, &entries[..index])?;
                entries[index].meaning = Meaning::Module(module);
                self.note("with module");
                (term!["module ", name, sign, path], given)
            }
            Meaning::Module(inner) if !removes && inner.original.is_none() => {
                let first = inner.shape.entries()?.first()?;
                self.type_for(
                    &format!("{name}.{}", first.name),
                    &first.meaning,
                    sign,
                    signature,
                    &entries[..index],
                )?
            }
            meaning => self.type_for(&name, &meaning, sign, signature, &entries[..index])?,
        };
        if removes {
            self.note("with :=");
            entries.remove(index);
        }
        let clause = self.offer_one_of(Edit::Abstraction, term![" with ", clause], &[""]);
        let changed = Signature {
            bound: signature.bound.clone(),
            shape: Rc::new(ModuleType::Structure(entries)),
        };
        Some((term!["(", term.clone(), clause, ")"], self.instantiate(&changed, &given)))
    }

    fn type_for(
        &mut self,
        path: &str,
        meaning: &Meaning,
        sign: Term,
        signature: &Signature,
        earlier: &[Entry],
    ) -> Option<(Term, Realisation)> {
        let Meaning::Type(function, None) = meaning else { return None };
        let stamp = declared_stamp(function, &signature.bound, &Realisation::new())?;
        let wanted = self.declarations[stamp].clone();
        require(wanted.kind == Kind::Abstract)?;
        require(!ModuleType::Structure(earlier.into()).mentions(&|head| head == function.ty.0))?;
        let chosen = self.retry(4, |b| {
            let chosen = b.new_abbreviation(&wanted.parameters, wanted.is_comparable);
            b.can_stand_for(&chosen, stamp, None, &Realisation::new()).map(|()| chosen)
        })?;
        let clause = self.scoped(|b| {
            let head = b.head(path, &chosen, &[], true);
            Some(term!["type ", head, sign, b.write(&chosen.ty, Writing::Declaration)?])
        })?;
        self.note("with type");
        Some((clause, Realisation::from([(stamp, chosen)])))
    }

    /// A module in scope that can be the `inner` one, and settles none of the earlier types.
    fn module_for(
        &mut self,
        inner: &Module,
        signature: &Signature,
        earlier: &[Entry],
    ) -> Option<(Term, Module, Realisation)> {
        require(inner.original.is_none() && inner.shape.entries().is_some())?;
        let wanted = Signature { bound: signature.bound.clone(), shape: inner.shape.clone() };
        let binding = self.fitting_module(&wanted).filter(|it| !it.is_application())?;
        let module = binding.module()?;
        let given = self.fit(&module.shape, &wanted)?;
        let is_given = |head| matches!(head, Head::Declared(stamp) if given.contains_key(&stamp));
        require(!ModuleType::Structure(earlier.into()).mentions(&is_given))?;
        let module = Module { original: Some(module.identity), ..self.new_module(&module.shape) };
        Some((self.reference(Edit::Module, Space::Module, &binding.path), module, given))
    }
}
