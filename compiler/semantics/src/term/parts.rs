//! The subterms of each form, from left to right. A path is made of indices into these.

use super::{Arm, Binding, Function, Kind, Loop, Term};
use smallvec::{SmallVec, smallvec};

type Parts<T> = SmallVec<[T; 4]>;

/// The one definition, for shared and for mutable references.
macro_rules! parts {
    ($kind:expr, $iter:ident $(, $mutable:tt)?) => {{
        fn of_arm(Arm { guard, body, .. }: &$($mutable)? Arm) -> impl Iterator<Item = &$($mutable)? Term> {
            guard.$iter().chain([body])
        }
        match $kind {
            Kind::Literal(_) | Kind::Variable(_) | Kind::Global(_) | Kind::Location(_) => smallvec![],
            Kind::Closure(_) => smallvec![],
            Kind::Function(Function { body: part, .. })
            | Kind::Negate(_, part)
            | Kind::Project(part, _)
            | Kind::Field(part, _)
            | Kind::Annotated(part, _) => smallvec![part],
            Kind::Apply(a, b)
            | Kind::Binary(_, a, b)
            | Kind::While(a, b)
            | Kind::SetField(a, _, b) => smallvec![a, b],
            Kind::Operation(operator, operands) => [operator].into_iter().chain(operands).collect(),
            Kind::If(test, yes, no) => [test, yes].into_iter().chain(no).collect(),
            Kind::Let(definition, body) => {
                let values = definition.bindings.$iter().map(|Binding { value, .. }| value);
                values.chain([body]).collect()
            }
            Kind::Cases(arms) => arms.arms.$iter().flat_map(of_arm).collect(),
            Kind::Match(first, arms) | Kind::Try(first, arms) => {
                [first].into_iter().chain(arms.arms.$iter().flat_map(of_arm)).collect()
            }
            Kind::For(each) => {
                let Loop { from, to, body, .. } = &$($mutable)? **each;
                smallvec![from, to, body]
            }
            Kind::Tuple(parts) | Kind::List(_, parts) => parts.$iter().collect(),
            Kind::Construct(_, argument) => argument.$iter().collect(),
            Kind::Record(base, fields) => {
                base.$iter().chain(fields.$iter().map(|(_, value)| value)).collect()
            }
        }
    }};
}

impl Kind {
    /// A closure has none, as it is closed and finished.
    pub fn parts(&self) -> Parts<&Term> {
        parts!(self, iter)
    }

    pub(super) fn parts_mut(&mut self) -> Parts<&mut Term> {
        parts!(self, iter_mut, mut)
    }
}
