//! Which of the values that a match misses can exist. With GADTs, their types may rule them out.

use crate::Typing;
use crate::coverage::{self, Case, Goal, Head, Witness, describe};
use crate::data::{ConstructorId, DataId, Definition};
use crate::infer::Checker;
use crate::store::{TypeId, View};
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;

/// How many classes of values are tried.
const MAX_WITNESSES: usize = 2_000;

/// How far a wildcard is looked into. A choice between constructors takes all of it, as in OCaml.
const FUEL: u32 = 5;

/// A part of a value that is still to be typed.
#[derive(Clone, Copy)]
enum Task {
    /// The witness says what it is.
    Given(TypeId),
    /// It may be anything, and has this much fuel.
    Free(TypeId, u32),
}

#[derive(Clone)]
struct Attempt {
    witness: Witness,
    tasks: Vec<Task>,
    fuel: u32,
}

impl Checker<'_> {
    /// An example of what the arms miss, and the indices of those that nothing reaches.
    pub(in crate::infer) fn coverage(&mut self, arms: &[Case]) -> (Option<String>, Vec<usize>) {
        let may_refine = self.program.erases || arms.len() == 1;
        let found = coverage::of_cases(
            self.program,
            arms,
            Goal::Missed(if may_refine { MAX_WITNESSES } else { 1 }),
        );
        let fuel = if arms.len() == 1 { FUEL } else { 0 };
        let missing =
            found.missing.into_iter().find(|it| !may_refine || self.is_possible(it, arms, fuel));
        (missing.map(|it| describe(self.program, it)), found.unreachable)
    }

    /// Refuses each `p -> .` that a value can reach.
    pub(in crate::infer) fn check_refutations(&mut self, arms: &[Case], failures: usize) {
        for (at, arm) in arms.iter().enumerate().filter(|it| it.1.is_refuted) {
            if self.report.failures > failures || self.typing == Typing::Untyped {
                return;
            }
            let found = coverage::of_cases(self.program, &arms[..=at], Goal::Last(MAX_WITNESSES));
            let label = match found.missing.into_iter().find(|it| self.is_possible(it, arms, FUEL))
            {
                Some(witness) => format!("`{}` would reach it", describe(self.program, witness)),
                None if found.is_complete => continue,
                None => "it has too many cases to rule out".into(),
            };
            let error =
                Diagnostic::error("this arm cannot be refuted").label(arm.pattern.span, label);
            self.error(
                error.hint("`-> .` says that the types allow no such value; give the arm a body"),
            );
        }
    }

    fn is_possible(&mut self, witness: &Witness, arms: &[Case], fuel: u32) -> bool {
        let snapshot = self.program.types.snapshot();
        let ty = self.program.types.instantiate(arms[0].matched, self.level);
        let is_possible =
            self.can_type(Attempt { witness: witness.clone(), tasks: vec![Task::Given(ty)], fuel });
        self.program.types.roll_back(snapshot);
        is_possible
    }

    fn can_type(&mut self, mut attempt: Attempt) -> bool {
        while let Some(task) = attempt.tasks.pop() {
            let (head, ty, fuel) = match task {
                Task::Given(ty) => (attempt.witness.pop().flatten(), ty, attempt.fuel),
                Task::Free(ty, fuel) => (None, ty, fuel),
            };
            let (parts, task): (_, &dyn Fn(TypeId) -> Task) = match (head, &self.possible_heads(ty))
            {
                (Some(head), _) => (self.parts_of(&head, ty), &Task::Given),
                (None, Some(only)) if fuel > 0 && only.len() == 1 => {
                    (self.parts_of(&only[0], ty), &|ty| Task::Free(ty, fuel - 1))
                }
                (None, Some(heads)) if fuel > 0 => {
                    return heads.iter().any(|head| self.can_choose(head, ty, &attempt));
                }
                _ => continue,
            };
            let Some(parts) = parts else { return false };
            attempt.tasks.extend(parts.into_iter().rev().map(task));
        }
        true
    }

    fn can_choose(&mut self, head: &Head, ty: TypeId, rest: &Attempt) -> bool {
        let snapshot = self.program.types.snapshot();
        let is_possible = self.parts_of(head, ty).is_some() && self.can_type(rest.clone());
        self.program.types.roll_back(snapshot);
        is_possible
    }

    /// What a value of this type may be, if that can show that there is none.
    fn possible_heads(&self, ty: TypeId) -> Option<Vec<Head>> {
        let (program, id) = match self.program.types.view(ty) {
            View::Tuple(parts) => return Some(vec![Head::Tuple(parts.len())]),
            View::Data(id, _) => (&*self.program, id),
            _ => return None,
        };
        let is_generalised = |&it: &ConstructorId| program.constructors[it].result.is_some();
        match &program.data[id].definition {
            _ if program.data[id].extensible || program.data[id].opaque => None,
            Definition::Record(_) => Some(vec![Head::Record(id)]),
            Definition::Variant(all) if all.len() == 1 || all.iter().all(is_generalised) => {
                Some(all.iter().map(|&it| Head::Constructor(it)).collect())
            }
            _ => None,
        }
    }

    /// The types of the parts of a value with this head, unless the type has no such value.
    fn parts_of(&mut self, head: &Head, ty: TypeId) -> Option<Vec<TypeId>> {
        let span = Span::default();
        let declared = |it: &mut Self, data: DataId, parts: Vec<TypeId>| {
            let (_, arguments) = it.instance(data, ty, span);
            let parts: Vec<_> =
                parts.into_iter().map(|part| it.part_type(data, &arguments, part)).collect();
            parts.into_iter().map(|part| it.any_instance(part)).collect()
        };
        Some(match *head {
            Head::Tuple(width) => self.tuple_instance(width, ty, span).1,
            Head::Record(data) => {
                declared(self, data, self.program.fields(data).iter().map(|it| it.ty).collect())
            }
            Head::Constructor(id) => match self.program.constructors[id].clone() {
                it if it.result.is_none() => declared(self, it.data, it.fields),
                it => {
                    self.instance(it.data, ty, span);
                    let (_, fields, outcome) = self.refine(id, it.data, ty, span);
                    return outcome.ok().map(|()| fields);
                }
            },
            Head::Array(length) => vec![self.instance(DataId::ARRAY, ty, span).1[0]; length],
            // A lazy value of an empty type exists: it never ends.
            Head::Lazy => vec![self.fresh()],
            Head::Tag(ref name, true) => {
                let known =
                    self.program.row_of(ty).and_then(|row| row.field(name)?.types.first().copied());
                vec![known.unwrap_or_else(|| self.fresh())]
            }
            _ => vec![],
        })
    }
}
