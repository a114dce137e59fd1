//! Patterns, from the syntax tree.

use super::{Converted, Converter, refuse, refuse_label, refuse_list_constructor};
use crate::term::Pattern;
use stilt_syntax::tree::{self, Name, PatternKind};

impl Converter<'_> {
    pub fn pattern(&mut self, pattern: &tree::Pattern) -> Converted<Pattern> {
        let span = pattern.span;
        Ok(match &pattern.kind {
            PatternKind::Any => Pattern::Any,
            // The checker knows a variable by the span of its pattern, parentheses included.
            PatternKind::Variable(name) => Pattern::Variable(Name { span, ..self.binder(name) }),
            PatternKind::Alias(part, name) => Pattern::Alias(self.boxed(part)?, self.binder(name)),
            PatternKind::Literal(literal) => Pattern::Literal(self.literal(literal, span)),
            PatternKind::Range(first, last) => Pattern::Range(*first, *last),
            PatternKind::Tuple(parts) => Pattern::Tuple(self.patterns(parts)?),
            PatternKind::Construct(path, part) => {
                refuse_list_constructor(&path.name)?;
                let part = part.as_deref().map(|part| self.boxed(part)).transpose()?;
                Pattern::Construct(self.declared.constructor(path, self.types), part)
            }
            PatternKind::Record(fields) => Pattern::Record(
                self.declared.fields(fields.iter().map(|field| &field.0), false, self.types),
                self.patterns(fields.iter().map(|field| &field.1))?,
            ),
            PatternKind::Cons(heads, tail) => {
                Pattern::Cons(self.patterns(heads.iter().chain([&**tail]))?)
            }
            PatternKind::List(style, parts) => Pattern::List(*style, self.patterns(parts)?),
            PatternKind::Or(sides) => Pattern::Or(self.patterns(sides)?),
            PatternKind::Annotated(part, ty) => {
                Pattern::Annotated(self.boxed(part)?, self.annotation(ty)?)
            }
            PatternKind::Lazy(_) => return refuse("`lazy` patterns", span),
            PatternKind::Labelled(..) => return refuse_label(span),
            PatternKind::Array(_) => return refuse("arrays", span),
            PatternKind::Exception(_) => return refuse("`exception` patterns inside others", span),
            PatternKind::Tag(..) | PatternKind::Tags(_) => {
                return refuse("polymorphic variants", span);
            }
            PatternKind::Unpack(_) => return refuse("first-class modules", span),
            PatternKind::Abstract(..) => return refuse("GADTs", span),
            PatternKind::Open(..) => return refuse("modules", span),
        })
    }

    pub(super) fn arm_pattern(&mut self, pattern: &tree::Pattern) -> Converted<Pattern> {
        match &pattern.kind {
            PatternKind::Exception(inner) => self.boxed(inner).map(Pattern::Exception),
            _ => self.pattern(pattern),
        }
    }

    pub(super) fn patterns<'p>(
        &mut self,
        patterns: impl IntoIterator<Item = &'p tree::Pattern>,
    ) -> Converted<Vec<Pattern>> {
        patterns.into_iter().map(|pattern| self.pattern(pattern)).collect()
    }

    fn boxed(&mut self, pattern: &tree::Pattern) -> Converted<Box<Pattern>> {
        self.pattern(pattern).map(Box::new)
    }

    pub fn binder(&mut self, name: &Name) -> Name {
        self.bound.insert(name.text.clone());
        name.clone()
    }
}
