//! What `derive`, `step` and `subst` read beyond programs: judgements, and substitutions.

use super::tree::{Expr, Name, Program, Type};
use crate::source::Span;

/// The names of an environment, a store or a substitution, with their values.
pub type Entries = Vec<(Name, Expr)>;

/// A program, or a judgement about its last expression.
#[derive(Clone)]
pub struct Question {
    /// A typing judgement is its last item, as `check` reads it too.
    pub program: Program,
    /// The `x = 2, y = 7` before `⊢`.
    pub environment: Option<Entries>,
    /// The `σ` of `⟨e, σ⟩`.
    pub store: Entries,
    pub arrow: Option<(Arrow, Span)>,
    pub claim: Option<(Claim, Span)>,
}

impl Question {
    pub fn about(program: Program) -> Self {
        Self { program, environment: None, store: vec![], arrow: None, claim: None }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arrow {
    /// `→`
    Plain,
    /// `⇓`
    BigStep,
    /// `⇓ₕ`, which stops at a λ or a constructor.
    WeakStep,
    /// `⇝`
    SmallStep,
    /// `⇝*`
    ManySteps,
    /// `=α`
    Alpha,
    /// `=β`
    Beta,
    /// The `|` of `Γ ⊢ e : A | E`.
    Constraints,
}

/// The right side of a judgement.
#[derive(Clone)]
pub enum Claim {
    /// `v`, or `⟨v, σ⟩`.
    Result(Expr, Entries),
    /// `e is a value`
    NoStep,
    /// `A | E`
    Constraints(Type, Vec<(Type, Type)>),
}

/// `e[v/x][w/y] = e'`
pub struct Substitution {
    pub program: Program,
    /// In the order in which they apply. One bracket may replace several names at once.
    pub brackets: Vec<Entries>,
    /// What it is said to give, after `=`.
    pub claim: Option<Expr>,
}
