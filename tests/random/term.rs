//! A generated program, as text with a tree over it that says how it may shrink or be edited.

use crate::types::Type;
use fastrand::Rng;
use std::fmt;

#[derive(Clone)]
pub enum Term {
    Text(String),
    Sequence(Vec<Term>),
    /// Something that may be left out.
    Optional(Box<Term>),
    /// An expression. It may give way to `simplest`, or to a part that has its type.
    Typed {
        ty: Type,
        simplest: String,
        term: Box<Term>,
    },
    /// A term, and a small change to it that may well be ill typed.
    Editable {
        term: Box<Term>,
        edited: Box<Term>,
    },
}

/// Joins texts and terms.
macro_rules! term {
    ($($part:expr),* $(,)?) => {
        $crate::term::Term::Sequence(vec![$($crate::term::Term::from($part)),*])
    };
}

impl<T: AsRef<str>> From<T> for Term {
    fn from(text: T) -> Self {
        Self::Text(text.as_ref().to_owned())
    }
}

impl Term {
    pub fn optional(self) -> Self {
        Self::Optional(Box::new(self))
    }

    pub fn joined(terms: impl IntoIterator<Item = Self>, separator: &str) -> Self {
        Self::Sequence(
            terms.into_iter().flat_map(|term| [separator.into(), term]).skip(1).collect(),
        )
    }

    fn parts(&self) -> &[Self] {
        match self {
            Self::Text(_) => &[],
            Self::Sequence(parts) => parts,
            Self::Optional(term) | Self::Typed { term, .. } | Self::Editable { term, .. } => {
                std::slice::from_ref(term)
            }
        }
    }

    fn at(&mut self, path: &[usize]) -> &mut Self {
        let [first, rest @ ..] = path else { return self };
        match self {
            Self::Text(_) => unreachable!("a text has no parts"),
            Self::Sequence(parts) => parts[*first].at(rest),
            Self::Optional(term) | Self::Typed { term, .. } | Self::Editable { term, .. } => {
                term.at(rest)
            }
        }
    }

    /// Makes one of the edits that the term offers, if it has any.
    pub fn edit(&mut self, rng: &mut Rng) -> Option<()> {
        let mut found = Vec::new();
        self.find_edits(&mut Vec::new(), &mut found);
        let (path, edited) = rng.choice(found)?;
        *self.at(&path) = edited;
        Some(())
    }

    fn find_edits(&self, path: &mut Vec<usize>, found: &mut Vec<(Vec<usize>, Self)>) {
        if let Self::Editable { term, edited } = self
            && term.to_string() != edited.to_string()
        {
            found.push((path.clone(), (**edited).clone()));
        }
        for (index, part) in self.parts().iter().enumerate() {
            path.push(index);
            part.find_edits(path, found);
            path.pop();
        }
    }

    /// Shorter terms that could stand here. One that leaves a name unbound will be refused.
    fn replacements(&self) -> Vec<Self> {
        let mut found = Vec::new();
        match self {
            Self::Optional(_) => found.push("".into()),
            Self::Typed { ty, simplest, term } => {
                found.extend((simplest.len() < term.to_string().len()).then(|| simplest.into()));
                term.find_outermost(ty, &mut found);
            }
            Self::Text(_) | Self::Sequence(_) | Self::Editable { .. } => {}
        }
        found
    }

    fn find_outermost(&self, wanted: &Type, found: &mut Vec<Self>) {
        match self {
            Self::Typed { ty, .. } if ty == wanted => found.push(self.clone()),
            _ => self.parts().iter().for_each(|part| part.find_outermost(wanted, found)),
        }
    }

    /// Takes every replacement after which the program still fails, until there is none.
    pub fn shrink(&mut self, still_fails: &mut dyn FnMut(&Self) -> bool) {
        while self.shrink_at(&mut Vec::new(), still_fails) {}
    }

    /// Later parts go first, since they use the earlier ones.
    fn shrink_at(
        &mut self,
        path: &mut Vec<usize>,
        still_fails: &mut dyn FnMut(&Self) -> bool,
    ) -> bool {
        for replacement in self.at(path).replacements() {
            let original = std::mem::replace(self.at(path), replacement);
            if still_fails(self) {
                self.shrink_at(path, still_fails);
                return true;
            }
            *self.at(path) = original;
        }
        let mut shrunk = false;
        for index in (0..self.at(path).parts().len()).rev() {
            path.push(index);
            shrunk |= self.shrink_at(path, still_fails);
            path.pop();
        }
        shrunk
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Text(text) => f.write_str(text),
            _ => self.parts().iter().try_for_each(|part| part.fmt(f)),
        }
    }
}
