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
        let data = &mut self.data[id];
        // A lazy value is changed only to hold its own result.
        let is_lazy = data.is_lazy();
        let is_synonym = data.manifest.is_some();
        let is_invariant = matches!(data.definition, Definition::Builtin) || data.is_format();
        for variance in &mut data.variance {
            *variance = match () {
                _ if is_synonym => Variance::default(),
                _ if is_lazy => Variance::COVARIANT,
                _ if is_invariant => Variance::INVARIANT,
                _ if data.extensible || is_concrete && data.private => {
                    *variance | Variance::PHANTOM
                }
                _ if is_concrete => Variance::PHANTOM,
                _ if data.private => Variance { injective: false, ..*variance },
                _ => *variance,
            };
        }
        let is_defined = is_synonym || is_concrete || data.private;
        is_defined && !data.parameters.is_empty() && !data.extensible && !is_lazy
    }

    /// Adds the positions that the definition of a type has. Gives whether any is new.
    fn widen_variance(&mut self, id: DataId) -> bool {
        let behind = self.data[id].manifest.or(self.data[id].representation);
        let arguments = self.variants(id).iter().flat_map(|&it| self.constructor_positions(it));
        let parts = arguments.chain(self.field_positions(id));
        let parts = parts.chain(behind.map(|ty| (ty, Variance::COVARIANT))).collect();
        let found = self.variance_at(&self.data[id].parameters, parts);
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
        let found = self.variance_at(&data.parameters, self.constructor_positions(id));
        found.iter().zip(&data.variance).position(|(found, &declared)| !found.is_within(declared))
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
                View::Tuple(parts) => pending.extend(parts.iter().map(|&part| (part, position))),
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
