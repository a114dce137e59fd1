//! Variance: how the values of a type depend on each of its parameters.

use super::data::{ConstructorId, DataId, Definition};
use super::store::{TypeId, View};
use super::tree::Program;
use rustc_hash::FxHashMap;
use std::ops::BitOr;
use stilt_syntax::tree::Marks;

/// What is known of the positions at which a type variable occurs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Variance {
    /// An abstract type may have positions that are not certain.
    possible: Signs,
    certain: Signs,
    /// It may be left of an arrow or in a mutable place, so the value restriction applies.
    weak: bool,
    /// Equal types have equal arguments here.
    injective: bool,
}

/// A position is positive if it is left of an even number of arrows. A mutable place is both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Signs {
    positive: bool,
    negative: bool,
}

impl Signs {
    fn times(self, other: Self) -> Self {
        Self {
            positive: self.positive && other.positive || self.negative && other.negative,
            negative: self.positive && other.negative || self.negative && other.positive,
        }
    }
}

impl BitOr for Signs {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self { positive: self.positive | other.positive, negative: self.negative | other.negative }
    }
}

impl BitOr for Variance {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self {
            possible: self.possible | other.possible,
            certain: self.certain | other.certain,
            weak: self.weak | other.weak,
            injective: self.injective | other.injective,
        }
    }
}

impl Variance {
    const PHANTOM: Self = Self::certainly(false, false);
    const COVARIANT: Self = Self::certainly(true, false);
    const CONTRAVARIANT: Self = Self::certainly(false, true);
    const INVARIANT: Self = Self::certainly(true, true);

    const fn certainly(positive: bool, negative: bool) -> Self {
        let signs = Signs { positive, negative };
        Self { possible: signs, certain: signs, weak: negative, injective: true }
    }

    /// That of a parameter of an abstract type, of which nothing is known but its marks.
    pub fn declared(marks: Marks) -> Self {
        let possible = Signs { positive: !marks.contravariant, negative: !marks.covariant };
        Self { possible, weak: possible.negative, injective: marks.injective, ..Self::default() }
    }

    /// Whether a parameter of this variance may be written with the marks.
    pub fn meets(self, marks: Marks) -> bool {
        self.is_within(Self::declared(marks)) && (self.injective || !marks.injective)
    }

    /// Whether it has no position that `other` rules out.
    pub fn is_within(self, other: Self) -> bool {
        self.possible | other.possible == other.possible
    }

    /// The marks that say as much of it as marks can.
    pub fn marks(self) -> Marks {
        let Signs { positive, negative } = self.possible;
        Marks {
            covariant: !negative,
            contravariant: negative && !positive,
            injective: self.injective,
        }
    }

    /// Whether it may be positive, and whether it may be negative.
    pub fn signs(self) -> [bool; 2] {
        [self.possible.positive, self.possible.negative]
    }

    pub fn is_injective(self) -> bool {
        self.injective
    }

    pub fn is_weak(self) -> bool {
        self.weak
    }

    /// That of a position `inner` of a type that stands at this position.
    fn compose(self, inner: Self) -> Self {
        if self == Self::INVARIANT && inner.injective {
            return self;
        }
        Self {
            possible: self.possible.times(inner.possible),
            certain: self.certain.times(inner.certain),
            weak: self.weak && inner != Self::default() || inner.weak && self != Self::default(),
            injective: self.injective && inner.injective,
        }
    }
}

/// Types, each with the position that it stands at.
type Positions = Vec<(TypeId, Variance)>;

impl Program {
    /// Works out the variance of types that may mention each other.
    /// An abstract, extensible or private type must have its [`Variance::declared`] by now.
    pub(super) fn infer_variance(&mut self, group: &[DataId]) {
        let mut group = group.to_vec();
        group.retain(|&id| self.start_variance(id));
        // Going both ways settles a long chain of types in a few rounds.
        while group.iter().filter(|&&id| self.widen_variance(id)).count() > 0 {
            group.reverse();
        }
    }

    /// Sets the least variance that a type can have, and gives whether its definition may add more.
    fn start_variance(&mut self, id: DataId) -> bool {
        let is_concrete = !self.variants(id).is_empty() || !self.fields(id).is_empty();
        let is_generalised =
            self.variants(id).iter().any(|&it| self.constructors[it].result.is_some());
        let is_constrained = self.constrained(&self.data[id].parameters);
        let is_row = self.is_private_row(id);
        let data = &mut self.data[id];
        // A lazy value is changed only to hold its own result.
        let is_lazy = data.is_lazy();
        let is_synonym = data.manifest.is_some();
        let is_invariant = matches!(data.definition, Definition::Builtin) || data.is_format();
        for (variance, is_constrained) in data.variance.iter_mut().zip(is_constrained) {
            *variance = match () {
                _ if is_constrained && is_synonym => Variance { injective: false, ..*variance },
                _ if is_synonym => Variance::default(),
                _ if is_lazy => Variance::COVARIANT,
                _ if is_invariant => Variance::INVARIANT,
                _ if data.extensible
                    || is_concrete && (data.private || is_generalised || is_constrained) =>
                {
                    *variance | Variance::PHANTOM
                }
                _ if is_concrete => Variance::PHANTOM,
                _ if data.private && !is_row => Variance { injective: false, ..*variance },
                _ => *variance,
            };
        }
        let is_defined = is_synonym || is_concrete || data.private;
        is_defined && !data.parameters.is_empty() && !data.extensible && !is_lazy
    }

    /// Adds the positions that the definition of a type has. Gives whether any is new.
    fn widen_variance(&mut self, id: DataId) -> bool {
        let behind = self.data[id].manifest.or(self.data[id].representation);
        let (plain, generalised): (Vec<_>, Vec<_>) =
            self.variants(id).iter().partition(|&&it| self.constructors[it].result.is_none());
        let arguments = plain.into_iter().flat_map(|it| self.constructor_positions(it));
        let parts = arguments.chain(self.field_positions(id));
        let parts = parts.chain(behind.map(|ty| (ty, Variance::COVARIANT))).collect();
        let mut found = self.variance_of(id, &self.data[id].parameters, parts);
        for constructor in generalised {
            found
                .iter_mut()
                .zip(self.constructor_variance(constructor))
                .for_each(|(a, b)| *a = *a | b);
        }
        let before = self.data[id].variance.clone();
        for (variance, found) in self.data[id].variance.iter_mut().zip(found) {
            *variance = *variance | found;
            // As in OCaml, left of two arrows is weak in a synonym, but not in a variant or a record.
            variance.weak &= variance.possible.negative || behind.is_some();
        }
        self.data[id].variance != before
    }

    /// The first parameter of an extensible type whose variance an added constructor goes against.
    pub(super) fn variance_broken_by(&self, id: ConstructorId) -> Option<usize> {
        let data = &self.data[self.constructors[id].data];
        let found = self.constructor_variance(id);
        found.iter().zip(&data.variance).position(|(found, &declared)| !found.is_within(declared))
    }

    fn constructor_variance(&self, id: ConstructorId) -> Vec<Variance> {
        let (constructor, positions) = (&self.constructors[id], self.constructor_positions(id));
        let Some(result) = constructor.result else {
            return self.variance_of(
                constructor.data,
                &self.data[constructor.data].parameters,
                positions,
            );
        };
        let arguments = self.types.view(result).parts();
        let found =
            self.variance_at(&arguments, positions).into_iter().zip(self.constrained(&arguments));
        found.map(|(found, is_fixed)| if is_fixed { Variance::INVARIANT } else { found }).collect()
    }

    /// For each parameter, whether it is more than a variable, or is also in another.
    fn constrained(&self, parameters: &[TypeId]) -> Vec<bool> {
        let is_constrained = |(at, &parameter): (usize, &TypeId)| {
            let others = [&parameters[..at], &parameters[at + 1..]].concat();
            !self.types.is_unknown(parameter)
                || self.types.free_variables(&others).contains(&self.types.find(parameter))
        };
        parameters.iter().enumerate().map(is_constrained).collect()
    }

    /// A constrained parameter keeps its declared variance, if that covers the variables inside it.
    fn variance_of(&self, id: DataId, parameters: &[TypeId], parts: Positions) -> Vec<Variance> {
        let mut found = self.variance_at(parameters, parts.clone());
        if !self.is_constrained(id) {
            return found;
        }
        let declared: Vec<_> = self.data[id]
            .variance
            .iter()
            .map(|it| Variance { certain: it.possible, injective: true, ..*it })
            .collect();
        let positions: Positions = parameters.iter().copied().zip(declared).collect();
        for (at, _) in self.constrained(parameters).into_iter().enumerate().filter(|it| it.1) {
            let inner = self.types.free_variables(&parameters[at..=at]);
            let [used, allowed] =
                [&parts, &positions].map(|it| self.variance_at(&inner, it.clone()));
            let is_covered = used.iter().zip(allowed).all(|(used, allowed)| {
                used.is_within(Variance { possible: allowed.certain, ..allowed })
            });
            let injective = used.iter().all(|it| it.injective);
            found[at] = Variance {
                injective,
                ..if is_covered { Variance::default() } else { Variance::INVARIANT }
            };
        }
        found
    }

    /// A variable of the parts of a type that equal arguments do not make equal, if there is one.
    pub(super) fn undeducible(&self, arguments: &[TypeId], parts: &[TypeId]) -> Option<TypeId> {
        let variables = self.types.free_variables(arguments);
        let [given, used] = [arguments, parts].map(|types| {
            self.variance_at(
                &variables,
                types.iter().map(|&ty| (ty, Variance::COVARIANT)).collect(),
            )
        });
        let is_lost = |at: &usize| !given[*at].injective && used[*at].possible != Signs::default();
        (0..variables.len()).find(is_lost).map(|at| variables[at])
    }

    fn constructor_positions(&self, id: ConstructorId) -> Positions {
        let constructor = &self.constructors[id];
        match constructor.inline_record {
            Some(record) => self.field_positions(record),
            None => constructor.fields.iter().map(|&ty| (ty, Variance::COVARIANT)).collect(),
        }
    }

    fn field_positions(&self, record: DataId) -> Positions {
        let position = |mutable| if mutable { Variance::INVARIANT } else { Variance::COVARIANT };
        self.fields(record).iter().map(|field| (field.ty, position(field.mutable))).collect()
    }

    fn variance_at(&self, variables: &[TypeId], mut pending: Positions) -> Vec<Variance> {
        let mut seen = FxHashMap::<TypeId, Variance>::default();
        while let Some((ty, position)) = pending.pop() {
            let known = seen.entry(self.types.follow(ty)).or_default();
            if *known | position == *known {
                continue;
            }
            *known = *known | position;
            let position = *known;
            // A parameter may be a row that a synonym names.
            if self.types.as_row(ty).is_some_and(|row| row.is_variable()) {
                pending.push((self.types.find(ty), position));
            }
            // A synonym has a variance of its own, so it is not expanded.
            let synonym = self.types.as_alias(ty).map(|(data, given)| View::Data(data, given));
            match synonym.unwrap_or(self.types.view(ty)) {
                View::Variable { .. } => {}
                View::Arrow(from, to) => {
                    pending.extend([
                        (from, position.compose(Variance::CONTRAVARIANT)),
                        (to, position),
                    ]);
                }
                // A tag that may be absent tells nothing of its argument.
                View::Row(row) => pending.extend(row.fields.iter().flat_map(|field| {
                    let position =
                        Variance { injective: position.injective && field.is_required, ..position };
                    field.types.iter().map(move |&part| (part, position))
                })),
                view @ (View::Tuple(_) | View::Forall(..)) => {
                    pending.extend(view.parts().into_iter().map(|part| (part, position)))
                }
                View::Package(_, parts) => pending
                    .extend(parts.iter().map(|&it| (it, position.compose(Variance::INVARIANT)))),
                View::Data(data, arguments) => {
                    let inner = self.data[data].variance.iter().map(|&it| position.compose(it));
                    pending.extend(arguments.iter().copied().zip(inner));
                }
            }
        }
        let of = |&variable| seen.get(&self.types.find(variable)).copied().unwrap_or_default();
        variables.iter().map(of).collect()
    }
}
