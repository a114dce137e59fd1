//! Text whose pieces know what they are, so that a page can colour them or give them names.

use serde::Serialize;
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    /// The types of variables, before `⊢`.
    Context,
    /// Their values.
    Environment,
    Term,
    /// A value or a type.
    Outcome,
    Closure,
    Equations,
    /// What the next step contracts.
    Redex,
    /// What the last step gave.
    Contractum,
}

#[derive(Clone, Default, Serialize)]
#[serde(transparent)]
pub struct Text {
    pub plain: String,
    /// Each lies inside, or after, those before it.
    #[serde(skip)]
    pub marks: Vec<(Range<usize>, Role)>,
}

/// A piece of a [`Text`], as it is walked from the left.
pub enum Piece<'a> {
    Open(Role),
    Plain(&'a str),
    Close(Role),
}

impl Text {
    pub fn then(mut self, plain: &str) -> Self {
        self.plain += plain;
        self
    }

    pub fn then_as(mut self, role: Role, more: impl Into<Self>) -> Self {
        let (start, more) = (self.plain.len(), more.into());
        let marks = [(0..more.plain.len(), role)].into_iter().chain(more.marks);
        self.marks
            .extend(marks.map(|(range, role)| (start + range.start..start + range.end, role)));
        self.then(&more.plain)
    }

    /// `Γ ⊢ `, or `⊢ ` if there is nothing before it.
    pub fn before_turnstile(role: Role, context: impl Into<Self>) -> Self {
        match context.into() {
            context if context.plain.is_empty() => context.then("⊢ "),
            context => Self::default().then_as(role, context).then(" ⊢ "),
        }
    }

    pub fn pieces(&self) -> Vec<Piece<'_>> {
        let (mut pieces, mut open, mut at) = (vec![], Vec::<(usize, Role)>::new(), 0);
        let marks = self.marks.iter().map(|(range, role)| (range.clone(), Some(*role)));
        for (range, role) in marks.chain([(self.plain.len()..self.plain.len(), None)]) {
            while let Some((end, role)) = open.pop_if(|last| last.0 <= range.start) {
                pieces.extend([Piece::Plain(&self.plain[at..end]), Piece::Close(role)]);
                at = end;
            }
            pieces.push(Piece::Plain(&self.plain[at..range.start]));
            at = range.start;
            pieces.extend(role.map(Piece::Open));
            open.extend(role.map(|role| (range.end, role)));
        }
        pieces
    }
}

impl From<String> for Text {
    fn from(plain: String) -> Self {
        Self { plain, marks: vec![] }
    }
}
