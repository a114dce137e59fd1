//! The outermost layer of a pattern: how it is tested, and where the pieces inside it are.

use super::{Lowerer, Pattern};
use crate::ir::op::Comparison;
use crate::ir::{Atom, Atoms, BlockId};
use stilt_core::tree::{Literal, PatternKind, VarId};
use stilt_core::types::Type;

/// What a pattern requires of the outermost layer of a value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Head {
    Case(usize),
    Length(usize),
    Int(i64),
    /// A float, a string or a stamp.
    Constant(Atom),
}

/// Where a piece of a value is found.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Source {
    Index(usize),
    Saved(VarId),
}

/// The patterns directly inside one, with the pieces that they match.
pub fn inner_patterns(pattern: &Pattern) -> impl Iterator<Item = (Source, &Pattern)> {
    let parts: Vec<_> = match &pattern.kind {
        PatternKind::Record(fields) => fields.iter().map(|(at, it)| (*at as usize, it)).collect(),
        _ => pattern.parts().into_iter().enumerate().collect(),
    };
    parts.into_iter().map(|(index, part)| match &part.kind {
        PatternKind::Saved(name, inner) => (Source::Saved(*name), &**inner),
        _ => (Source::Index(index), part),
    })
}

impl Lowerer<'_> {
    /// Only a range has more than one.
    pub(super) fn heads(&mut self, pattern: &Pattern) -> Vec<Head> {
        let head = match &pattern.kind {
            &PatternKind::Range(first, last) => {
                return (first..=last).map(|c| Head::Int(c.into())).collect();
            }
            PatternKind::Construct(constructor, _) => Head::Case(self.case_of(*constructor)),
            PatternKind::Stamp(name) => Head::Constant(self.local(*name)[0]),
            PatternKind::Array(items) => Head::Length(items.len()),
            // The two zeros are equal, so they must be one head.
            PatternKind::Literal(Literal::Float(x)) => {
                Head::Constant(Atom::Float((x + 0.0).to_bits()))
            }
            PatternKind::Literal(literal) => match self.literal(literal) {
                Atom::Int(n) => Head::Int(n),
                constant => Head::Constant(constant),
            },
            _ => Head::Case(0),
        };
        vec![head]
    }

    pub(super) fn piece(&mut self, ty: Type, head: Head, source: Source, value: &[Atom]) -> Atoms {
        match (source, head) {
            (Source::Saved(name), _) => self.local(name),
            (Source::Index(index), Head::Case(case)) => self.field(ty, case, index, value),
            (Source::Index(index), _) => {
                self.element(self.forms.item(ty), value[0], Atom::Int(index as i64))
            }
        }
    }

    pub(super) fn switch_on_head(
        &mut self,
        ty: Type,
        value: &[Atom],
        targets: &[(Head, BlockId)],
        default: BlockId,
    ) {
        if let ([(_, target)], true) = (targets, ty == self.forms.any) {
            // The source's types leave only one thing that the box can hold.
            return self.code.jump(*target, &[]);
        }
        let (mut cases, mut keys, mut strings) = (Vec::new(), Vec::new(), Vec::new());
        for &(head, target) in targets {
            match head {
                Head::Case(case) => cases.push((case, target)),
                Head::Length(length) => keys.push((length as i64, target)),
                Head::Int(n) => keys.push((n, target)),
                Head::Constant(string @ Atom::Static(_)) => strings.push((string, target)),
                Head::Constant(constant) => {
                    let equal = match constant {
                        Atom::Float(_) => {
                            self.code.compare(Comparison::FloatEqual, value[0], constant)
                        }
                        _ => self.code.compare(Comparison::Equal, value[0], constant),
                    };
                    self.code.leave_if(equal, target, &[]);
                }
            }
        }
        match targets[0].0 {
            Head::Case(_) => self.switch_on_case(ty, value, &cases, default),
            Head::Length(_) => {
                let length = self.length(value[0]);
                self.code.switch(length, keys, default);
            }
            Head::Int(_) => self.code.switch(value[0], keys, default),
            Head::Constant(_) => self.switch_on_string(value[0], &strings, default),
        }
    }
}
