//! Patterns. Core has no `lazy p`, and no alias of another type than its pattern. So such a part
//! is only named by the pattern, and [`lazy_pattern`](super::lazy_pattern) or
//! [`rebuild`](super::rebuild) deals with it afterwards.

use super::Translator;
use super::build::tuple_pattern;
use rustc_hash::{FxHashMap, FxHashSet};
use stilt_core::tree::{Pattern, PatternKind, Statement, VarId};
use stilt_types::tree::{self as typed, PatternKind as Typed};

/// A part of a pattern, and the variable for the value that stands there.
pub type Part<'t> = (VarId, &'t typed::Pattern);

/// What is left to do once a translated pattern has matched.
#[derive(Default)]
pub struct Rest<'t> {
    /// The outermost parts that force. They have been neither matched nor bound.
    pub forcing: Vec<Part<'t>>,
    /// Variables that have yet to be bound, each with a part that it is found in.
    pub rebuilt: Vec<(typed::VarId, Part<'t>)>,
}

/// Which variables of a pattern its translation is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Names {
    All,
    None,
    /// It binds none, but leaves this one in [`Rest::rebuilt`].
    Find(typed::VarId),
}

struct Walk<'t> {
    names: Names,
    /// The lazy values that it looks at have been forced.
    is_forced: bool,
    /// The sides of an or-pattern share their variables.
    bound: FxHashMap<typed::VarId, VarId>,
    /// The variables in `rest.rebuilt`.
    postponed: FxHashSet<typed::VarId>,
    rest: Rest<'t>,
}

impl Walk<'_> {
    fn new(names: Names, is_forced: bool) -> Self {
        let (bound, postponed, rest) = Default::default();
        Self { names, is_forced, bound, postponed, rest }
    }
}

impl Translator<'_> {
    pub(super) fn pattern<'t>(
        &mut self,
        pattern: &'t typed::Pattern,
        names: Names,
        is_forced: bool,
    ) -> (Pattern, Rest<'t>) {
        let mut walk = Walk::new(names, is_forced);
        (self.walk(pattern, &mut walk), walk.rest)
    }

    /// The pattern of a constructor that is a [view](super::view), as one for what its test gives.
    pub(super) fn viewed_pattern<'t>(
        &mut self,
        pattern: &'t typed::Pattern,
        names: Names,
        is_forced: bool,
    ) -> (Pattern, Rest<'t>) {
        let mut walk = Walk::new(names, is_forced);
        self.assume(pattern);
        let parts = pattern.parts().into_iter().map(|part| self.walk(part, &mut walk)).collect();
        let fields = tuple_pattern(&mut self.program.types, parts, pattern.span);
        (self.some_pattern(fields), walk.rest)
    }

    /// Binds the variables that a pattern has left unbound. What it forces must be forced by now.
    pub(super) fn finish_binding(&mut self, rest: &Rest, out: &mut Vec<Statement>) {
        self.bind_forced(&rest.forcing, out);
        out.extend(rest.rebuilt.iter().map(|&(name, part)| self.bind_rebuilt(name, part)));
    }

    /// Whether [`Self::finish_binding`] looks into a mutable field or an array.
    pub(super) fn reads_mutable(&self, rest: &Rest) -> bool {
        let parts = rest.forcing.iter().chain(rest.rebuilt.iter().map(|it| &it.1));
        parts.flat_map(|part| part.1.everywhere()).any(|pattern| match &pattern.kind {
            Typed::Record(fields) => self.checked.types.as_data(pattern.ty).is_some_and(|data| {
                fields.iter().any(|it| self.checked.fields(data)[it.0 as usize].mutable)
            }),
            kind => matches!(kind, Typed::Array(_)),
        })
    }

    fn walk<'t>(&mut self, pattern: &'t typed::Pattern, walk: &mut Walk<'t>) -> Pattern {
        let (ty, span) = (self.ty(pattern.ty), pattern.span);
        if self.is_deferred(pattern, walk.is_forced) {
            self.assume_all(pattern);
            let whole = self.temporary(ty);
            walk.rest.forcing.push((whole, pattern));
            return self.binder(whole, span);
        }
        let mut postponed = to_postpone(pattern, walk.names);
        postponed.retain(|&name| walk.postponed.insert(name));
        let plain = Pattern { kind: self.pattern_kind(pattern, walk), ty, span };
        if postponed.is_empty() {
            return plain;
        }
        let whole = self.temporary(ty);
        walk.rest.rebuilt.extend(postponed.into_iter().map(|name| (name, (whole, pattern))));
        Pattern { kind: PatternKind::Alias(Box::new(plain), whole), ty, span }
    }

    fn pattern_kind<'t>(
        &mut self,
        pattern: &'t typed::Pattern,
        walk: &mut Walk<'t>,
    ) -> PatternKind {
        use PatternKind::*;
        let mut all =
            |it: &mut Self, parts: &'t [_]| parts.iter().map(|part| it.walk(part, walk)).collect();
        match &pattern.kind {
            Typed::Any => Any,
            Typed::Variable(name) => self.name(*name, walk).map_or(Any, Variable),
            Typed::Alias(inner, name) | Typed::Rebuilt(inner, name) => {
                match (self.walk(inner, walk), self.name(*name, walk)) {
                    (inner, Some(name)) => Alias(Box::new(inner), name),
                    (inner, None) => inner.kind,
                }
            }
            Typed::Literal(literal) => Literal(self.literal(literal, pattern.ty)),
            Typed::Range(first, last) => Range(*first, *last),
            Typed::Tuple(parts) => Tuple(all(self, parts)),
            Typed::Construct(id, fields) => {
                self.assume(pattern);
                let ((id, stamp), span) = (self.constructor(*id), pattern.span);
                let ty = |stamp| self.program.variables[stamp].ty;
                let stamp = stamp.map(|it| Pattern { kind: Stamp(it), ty: ty(it), span });
                let fields: Vec<_> = all(self, fields);
                Construct(id, stamp.into_iter().chain(fields).collect())
            }
            Typed::Record(fields) => {
                Record(fields.iter().map(|(index, part)| (*index, self.walk(part, walk))).collect())
            }
            Typed::Array(items) => Array(all(self, items)),
            Typed::Or(sides) => {
                // A variable has one type, whatever each side shows of it.
                if !self.checked.equations.is_empty() {
                    sides[0].variables().into_iter().for_each(|name| _ = self.name(name, walk));
                }
                Or(sides.iter().map(|side| self.assuming(|it| it.walk(side, walk))).collect())
            }
            Typed::Tag(name, argument) => Construct(
                self.tag(name, argument.is_some()),
                argument.iter().map(|it| self.walk(it, walk)).collect(),
            ),
            Typed::Unpack(_) if walk.names != Names::All => Any,
            Typed::Unpack(module) => self.unpack(*module, (self.frame, *module), pattern.span).kind,
            Typed::Lazy(inner) => {
                let inner = self.walk(inner, walk);
                self.forced_pattern(pattern, inner)
            }
            Typed::Exception(_) => unreachable!("it has been split off"),
        }
    }

    fn name(&mut self, name: typed::VarId, walk: &mut Walk) -> Option<VarId> {
        let is_bound = walk.names == Names::All && !walk.postponed.contains(&name);
        is_bound.then(|| *walk.bound.entry(name).or_insert_with(|| self.bind(name)))
    }
}

/// The variables that are to be found in this part of a pattern afterwards. The sides of an
/// or-pattern may have one at different types, so it is found in the whole of that.
fn to_postpone(pattern: &typed::Pattern, names: Names) -> Vec<typed::VarId> {
    let wanted = |part: &typed::Pattern| match (names, &part.kind) {
        (Names::All, Typed::Rebuilt(_, name)) => Some(*name),
        (Names::Find(name), _) => part.name().filter(|&own| own == name),
        _ => None,
    };
    match pattern.kind {
        Typed::Or(_) => pattern.everywhere().filter_map(wanted).collect(),
        _ => wanted(pattern).into_iter().collect(),
    }
}
