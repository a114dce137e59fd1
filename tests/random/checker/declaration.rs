//! Declarations of types and exceptions, in structures and in signatures.

use super::builder::{Builder, Position, require};
use super::edit::Edit;
use super::scope::{Access, Meaning, Space, TypeFunction};
use super::types::{
    Declaration, INVARIANT, Kind, LAZY, NEGATIVE, POSITIVE, Variance, has_variable,
};
use super::writing::{Writing, applied};
use crate::term::Term;
use crate::types::{Constructor, FLOAT, Field, Head, INT, Type, UNIT};

impl Builder {
    pub fn new_stamp(
        &mut self,
        parameters: &[usize],
        variance: Vec<Variance>,
        kind: Kind,
        is_comparable: bool,
    ) -> TypeFunction {
        self.declarations.push(Declaration {
            parameters: parameters.into(),
            variance,
            kind,
            is_comparable,
        });
        TypeFunction::nominal(self.declarations.len() - 1, parameters)
    }

    /// A new variant or record, whose definition may mention it.
    pub fn new_data_type(
        &mut self,
        parameters: &[usize],
        is_comparable: bool,
        define: impl FnOnce(&mut Self, &TypeFunction) -> Kind,
    ) -> TypeFunction {
        let stamp = self.declarations.len();
        let itself =
            self.new_stamp(parameters, vec![0; parameters.len()], Kind::Abstract, is_comparable);
        let kind = define(self, &itself);
        let mut types = kind.types();
        if let Kind::Record(fields) = &kind {
            types.extend(
                fields.iter().filter(|it| it.mutable).map(|it| Type::of(Head::Ref, &it.ty)),
            );
        }
        let all = Type(Head::Tuple, types);
        self.declarations[stamp].kind = kind;
        self.infer_variance(stamp, &all);
        // A parameter that only the recursion mentions is covariant unless that makes it invariant.
        for variance in &mut self.declarations[stamp].variance {
            if *variance & NEGATIVE == 0 {
                *variance |= POSITIVE;
            }
        }
        self.infer_variance(stamp, &all);
        itself
    }

    /// Raises the variance of each parameter until it covers the type's `contents`.
    fn infer_variance(&mut self, stamp: usize, contents: &Type) {
        loop {
            let Declaration { parameters, variance, .. } = &self.declarations[stamp];
            let raise = |(&id, old): (&usize, &Variance)| old | self.variance(contents, id);
            let raised: Vec<_> = parameters.iter().zip(variance).map(raise).collect();
            if raised == *variance {
                return;
            }
            self.declarations[stamp].variance = raised;
        }
    }

    /// A type that a declaration can mention. It mostly uses the declaration's parameters.
    fn part(&mut self, parameters: &[usize], depth: usize, must_compare: bool) -> Type {
        let must_use = !parameters.is_empty() && self.chance(if depth > 1 { 90 } else { 50 });
        self.scoped(|b| {
            b.enter_variables(parameters, Some("'a"));
            b.type_where(depth, |b, ty| {
                let compares = !must_compare || b.is_comparable(ty, false);
                b.is_declarable(ty) && compares && (!must_use || has_variable(ty, parameters))
            })
        })
    }

    pub fn new_abbreviation(&mut self, parameters: &[usize], must_compare: bool) -> TypeFunction {
        let depth = if parameters.is_empty() { 1 } else { 2 };
        TypeFunction {
            parameters: parameters.into(),
            ty: self.part(parameters, depth, must_compare),
        }
    }

    pub fn new_variant_or_record(
        &mut self,
        parameters: &[usize],
        is_comparable: bool,
    ) -> TypeFunction {
        self.new_data_type(parameters, is_comparable, |b, itself| {
            let parts = |b: &mut Self, count| {
                (0..count).map(|_| b.part(parameters, 1, is_comparable)).collect::<Vec<_>>()
            };
            if b.chance(35) {
                let count = b.pick(&[1, 2, 2, 3]);
                let mut types = parts(b, count);
                types.extend(b.maybe(30, |b| {
                    Some(Type::of(Head::Option, &b.recursion(itself, is_comparable)))
                }));
                // OCaml tells a record of floats from one whose types only turn out to be floats.
                let is_named = |ty: &Type| matches!(ty.0, Head::Declared(_));
                if types.iter().any(is_named) && types.iter().all(|ty| is_named(ty) || *ty == FLOAT)
                {
                    types.push(INT);
                }
                let field =
                    |ty| Field { name: b.name("f"), mutable: !is_comparable && b.chance(25), ty };
                return Kind::Record(types.into_iter().map(field).collect());
            }
            let constructors = (0..b.pick(&[1, 2, 2, 2, 3])).map(|index| {
                let count = b.pick(&[0, 1, 1, 2]);
                let mut fields = parts(b, count);
                fields.extend(
                    (index > 0 && b.chance(45)).then(|| b.recursion(itself, is_comparable)),
                );
                Constructor { name: b.name("C"), fields }
            });
            Kind::Variant(constructors.collect())
        })
    }

    /// A way for a type to mention itself, sometimes at other arguments.
    fn recursion(&mut self, itself: &TypeFunction, must_compare: bool) -> Type {
        let mut ty = itself.ty.clone();
        if !ty.1.is_empty() && self.chance(35) {
            self.note("non-regular types");
            let first = ty.1.remove(0);
            let pair = Type(Head::Tuple, vec![first.clone(); 2]);
            ty.1.push(self.pick(&[
                pair,
                Type::of(Head::List, &first),
                Type::of(Head::Option, &first),
                INT,
            ]));
        }
        let delayed = [Type::of(LAZY, &ty), Type::function(&[UNIT], &ty)];
        match self.core.rng.u8(..6) {
            0 => Type::of(Head::List, &ty),
            1 | 2 if !must_compare => self.pick(&delayed),
            _ => ty,
        }
    }

    /// Few names, so that types hide each other and signatures come close to matching.
    pub fn type_name(&mut self) -> String {
        if self.context.start == self.library {
            return self.name("t");
        }
        let is_free = |b: &Self, name: &str| {
            !b.scope[b.context.start..]
                .iter()
                .any(|it| it.path == name && it.entry.space() == Space::Type)
        };
        let short = ["t", "u", "s"].into_iter().find(|name| is_free(self, name));
        short.filter(|_| self.chance(85)).map_or_else(|| self.name("t"), String::from)
    }

    pub fn new_parameters(&mut self, comparable: bool) -> Vec<usize> {
        let count = self.pick(&[0, 0, 0, 0, 1, 1, 1, 1, 1, 2]);
        self.new_variables(count, comparable)
    }

    /// An abbreviation, a variant or a record, or one of the last two repeated.
    pub fn type_item(&mut self) -> Option<Term> {
        let (name, is_comparable) = (self.type_name(), self.chance(35));
        let parameters = self.new_parameters(is_comparable);
        let abbreviation = |b: &mut Self| {
            let function = b.new_abbreviation(&parameters, false);
            b.equation(&name, &function, None)
        };
        let data = |b: &mut Self| {
            let function = b.new_variant_or_record(&parameters, is_comparable);
            b.declaration(&name, &function, Some(Access::Public))
        };
        let repetition = |b: &mut Self| {
            let (_, (function, access)) = b.find(|_, it| match &it.entry.meaning {
                Meaning::Type(function, access @ Some(_)) if !it.prefix().is_empty() => {
                    Some((function.clone(), *access))
                }
                _ => None,
            })?;
            b.equation(&name, &function, access)
        };
        self.choose(
            2,
            &[(2, "", &abbreviation), (6, "", &data), (1, "re-exported types", &repetition)],
        )
    }

    /// Declares the type that `function` is the first name of.
    pub fn declaration(
        &mut self,
        name: &str,
        function: &TypeFunction,
        access: Option<Access>,
    ) -> Option<Term> {
        let (kind, variance) =
            (self.kind(&function.ty), self.declarations[function.stamp()?].variance.clone());
        require(kind.member_names().is_empty() == access.is_none())?;
        self.define(name, Meaning::Type(function.clone(), access))?;
        self.scoped(|b| {
            let head = b.head(name, function, &variance, access == Some(Access::Public));
            let body = match &kind {
                Kind::Abstract => {
                    b.offer_one_of(Edit::Abstraction, "", &[" = int", " = private int"])
                }
                Kind::Private(ty) => {
                    term![" = ", b.privacy(Access::Private), b.write(ty, Writing::Declaration)?]
                }
                _ => b.representation(&kind, access?)?,
            };
            Some(term!["type ", head, b.concealable(body)])
        })
    }

    /// Declares another name for a type. With some access, its members are listed again.
    pub fn equation(
        &mut self,
        name: &str,
        function: &TypeFunction,
        access: Option<Access>,
    ) -> Option<Term> {
        let hides = self.scope.iter().any(|it| it.path == name && it.entry.space() == Space::Type);
        let keyword = self.offer_one_of(
            Edit::Declaration,
            if hides { "type nonrec " } else { "type " },
            &["type "],
        );
        let term = self.scoped(|b| {
            let variance: Vec<_> =
                function.parameters.iter().map(|&id| b.variance(&function.ty, id)).collect();
            let head = b.head(name, function, if access.is_some() { &[] } else { &variance }, true);
            let Some(access) = access else {
                let body = term![
                    " = ",
                    b.privacy(Access::Public),
                    b.write(&function.ty, Writing::Declaration)?
                ];
                return Some(term![keyword, head, b.concealable(body)]);
            };
            let (original, ()) = b.find(|b, it| b.shows_members(it, function.ty.0, access))?;
            let arguments = function
                .ty
                .1
                .iter()
                .map(|it| b.write(it, Writing::Declaration))
                .collect::<Option<_>>()?;
            let original = term![
                " = ",
                applied(arguments, b.reference(Edit::Type, Space::Type, &original.path))
            ];
            let original = b.offer_one_of(Edit::Abstraction, original, &[""]);
            Some(term![keyword, head, original, b.representation(&b.kind(&function.ty), access)?])
        })?;
        self.define(name, Meaning::Type(function.clone(), access))?;
        Some(term)
    }

    /// The name and the parameters, which come into scope. Marks that OCaml infers are optional.
    pub fn head(
        &mut self,
        name: &str,
        function: &TypeFunction,
        variance: &[Variance],
        is_inferred: bool,
    ) -> Term {
        let names = self.enter_variables(&function.parameters, Some("'a"));
        let parameters = names.iter().enumerate().map(|(index, parameter)| {
            let mark = match variance.get(index).unwrap_or(&INVARIANT) {
                _ if is_inferred && self.chance(60) => "",
                variance if variance & NEGATIVE == 0 => "+",
                variance if variance & POSITIVE == 0 => "-",
                _ => "",
            };
            term![
                self.offer_one_of(Edit::Variance, mark, &["+", "+", "-", "-", "", "!"]),
                parameter
            ]
        });
        applied(parameters.collect(), name.into())
    }

    fn privacy(&mut self, access: Access) -> Term {
        let texts = if access == Access::Private { ["private ", ""] } else { ["", "private "] };
        self.offer_one_of(Edit::Abstraction, texts[0], &texts[1..])
    }

    fn concealable(&mut self, body: Term) -> Term {
        match self.context.place {
            Position::Signature => self.offer_one_of(Edit::Abstraction, body, &[""]),
            _ => body,
        }
    }

    fn representation(&mut self, kind: &Kind, access: Access) -> Option<Term> {
        let body = match kind {
            Kind::Variant(all) => {
                let all =
                    all.iter().map(|it| self.constructor_declaration(it)).collect::<Option<_>>()?;
                self.series(Edit::Declaration, all, " | ")
            }
            Kind::Record(fields) => {
                let fields = fields.iter().map(|it| {
                    let mutable = if it.mutable { "mutable " } else { "" };
                    let mutable = self.offer_one_of(Edit::Declaration, mutable, &["mutable ", ""]);
                    Some(term![mutable, &it.name, " : ", self.write(&it.ty, Writing::Declaration)?])
                });
                let fields = fields.collect::<Option<_>>()?;
                term!["{ ", self.series(Edit::Declaration, fields, "; "), " }"]
            }
            Kind::Abstract | Kind::Private(_) => return None,
        };
        Some(term![" = ", self.privacy(access), body])
    }

    fn constructor_declaration(
        &mut self,
        Constructor { name, fields }: &Constructor,
    ) -> Option<Term> {
        let fields: Vec<_> =
            fields.iter().map(|it| self.write(it, Writing::Declaration)).collect::<Option<_>>()?;
        let of = if fields.is_empty() { "" } else { " of " };
        Some(term![name, of, self.series(Edit::Declaration, fields, " * ")])
    }

    pub fn exception_declaration(&mut self, name: &str, fields: &[Type]) -> Option<Term> {
        let term = self
            .constructor_declaration(&Constructor { name: name.into(), fields: fields.into() })?;
        self.define(name, Meaning::Exception(fields.into()))?;
        Some(term!["exception ", term])
    }

    /// It often carries a type variable of `(type a)`, if there is one.
    pub fn new_exception(&mut self) -> Option<Term> {
        let rigid =
            self.variables.last().filter(|it| it.1.is_some()).map(|it| Type::variable(it.0));
        let count: usize = self.pick(&[0, 1, 1, 2]);
        let mut fields: Vec<_> = (0..count).map(|_| self.part(&[], 1, false)).collect();
        if let Some(variable) = rigid.filter(|_| self.chance(70)) {
            self.note("exceptions of (type a)");
            fields.truncate(count.saturating_sub(1));
            fields.push(variable);
        }
        let name = self.name("E");
        self.exception_declaration(&name, &fields)
    }

    /// `exception A = M.B`.
    pub fn exception_alias(&mut self) -> Option<Term> {
        let (original, ()) = self.find(|_, it| require(it.entry.space() == Space::Exception))?;
        let (name, path) = (self.name("E"), self.member(&original.path));
        self.define(&name, original.entry.meaning.clone())?;
        Some(term!["exception ", name, " = ", path])
    }
}
