//! Pattern matching, as a decision tree whose leaves share the code of the arms.
//!
//! A tree examines no part of the value twice, but can be exponentially large. So it has a
//! budget, and where that runs out the rows that remain are tried one after another.

use super::expr::Destination;
use super::head::{Head, Source, inner_patterns};
use super::{Arm, Binding, Lowerer, Pattern};
use crate::ir::{Atoms, BlockId};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use stilt_core::tree::{PatternKind, Snapshot, VarId};

/// How many rows the nodes of a tree may have in all: a fixed part, and a part for each arm.
const BUDGET: (usize, usize) = (1000, 12);

/// An index into [`Tree::parts`].
type Part = usize;

/// One way for an arm to match: what is left to test, and what is bound so far.
#[derive(Clone)]
struct Row<'t> {
    tests: Vec<(Part, &'t Pattern)>,
    bound: Vec<(VarId, Part)>,
    arm: usize,
}

impl<'t> Row<'t> {
    fn insert(&mut self, at: usize, part: Part, pattern: &'t Pattern) {
        match &pattern.kind {
            PatternKind::Any => {}
            PatternKind::Variable(name) => self.bound.push((*name, part)),
            PatternKind::Alias(inner, name) => {
                self.bound.push((*name, part));
                self.insert(at, part, inner);
            }
            _ => self.tests.insert(at, (part, pattern)),
        }
    }

    fn test_of(&self, part: Part) -> Option<(usize, &'t Pattern)> {
        let at = self.tests.iter().position(|&(tested, _)| tested == part)?;
        Some((at, self.tests[at].1))
    }

    /// Adds this row, or one for each side of an or-pattern on the part.
    fn split_or(mut self, part: Part, rows: &mut Vec<Self>) {
        let Some((at, Pattern { kind: PatternKind::Or(sides), .. })) = self.test_of(part) else {
            return rows.push(self);
        };
        self.tests.remove(at);
        for side in sides {
            let mut row = self.clone();
            row.insert(at, part, side);
            row.split_or(part, rows);
        }
    }
}

struct Tree<'t> {
    arms: &'t [Arm],
    /// The block of each arm, which takes its variables.
    bodies: Vec<(BlockId, Vec<VarId>)>,
    failed: BlockId,
    /// The value, and the pieces of it that have been loaded.
    parts: Vec<Atoms>,
    budget: usize,
}

impl Lowerer<'_> {
    pub(super) fn match_arms(
        &mut self,
        value: Atoms,
        arms: &[Arm],
        failed: BlockId,
        to: Destination,
    ) {
        let Some(at) = arms.iter().position(|arm| arm.snapshot.is_some()) else {
            return self.match_by_tree(value, arms, failed, to);
        };
        let later = self.code.block();
        self.match_by_tree(value.clone(), &arms[..at], later, to);
        self.code.enter(later);
        arms[at].snapshot.iter().for_each(|snapshot| self.snapshot(snapshot, value.clone()));
        self.match_by_tree(value, &arms[at..], failed, to);
    }

    fn snapshot(&mut self, snapshot: &Snapshot, value: Atoms) {
        self.code.locals.insert(snapshot.subject, Binding::Value(value));
        for (name, read) in &snapshot.parts {
            let part = self.value(read);
            self.code.locals.insert(*name, Binding::Value(part));
        }
    }

    fn match_by_tree(&mut self, value: Atoms, arms: &[Arm], failed: BlockId, to: Destination) {
        let bodies = arms.iter().map(|arm| self.binding_block(&arm.pattern)).collect();
        // A tree may copy a guard, so trees inside guards could multiply.
        let budget = if self.in_guard { 0 } else { BUDGET.0 + BUDGET.1 * arms.len() };
        let mut tree = Tree { arms, bodies, failed, parts: vec![value], budget };
        let rows = arms.iter().enumerate().map(|(arm, Arm { pattern, .. })| {
            let mut row = Row { tests: vec![], bound: vec![], arm };
            row.insert(0, 0, pattern);
            row
        });
        self.decide(&mut tree, rows.collect());
        for (arm, (block, names)) in arms.iter().zip(tree.bodies) {
            self.enter_binding(block, &names);
            self.tail(&arm.body, to);
        }
    }

    /// Binds the variables of a `let`.
    pub(super) fn bind_pattern(&mut self, pattern: &Pattern, value: Atoms) {
        if let PatternKind::Variable(name) = pattern.kind {
            self.code.locals.insert(name, Binding::Value(value));
            return;
        }
        let (matched, failed) = (self.code.block(), self.code.block());
        self.test(pattern, value, failed);
        self.code.jump(matched, &[]);
        self.code.enter(failed);
        self.raise_match_failure(pattern.span);
        self.code.enter(matched);
    }

    /// A block that takes the variables of a pattern.
    fn binding_block(&mut self, pattern: &Pattern) -> (BlockId, Vec<VarId>) {
        let names = pattern.variables();
        let kinds: Vec<_> =
            names.iter().flat_map(|&name| self.forms.words(self.variables[name].ty)).collect();
        (self.code.join(&kinds), names)
    }

    fn jump_binding(&mut self, block: BlockId, names: &[VarId]) {
        let words: Atoms = names.iter().flat_map(|&name| self.local(name)).collect();
        self.code.jump(block, &words);
    }

    fn enter_binding(&mut self, block: BlockId, names: &[VarId]) {
        let mut params = self.code.enter(block).into_iter();
        for &name in names {
            let words = params.by_ref().take(self.forms.words(self.variables[name].ty).len());
            self.code.locals.insert(name, Binding::Value(words.collect()));
        }
    }

    fn decide<'t>(&mut self, tree: &mut Tree<'t>, rows: Vec<Row<'t>>) {
        let mut rest = rows.into_iter().peekable();
        while let Some(first) = rest.next() {
            if let Some(&(part, _)) = first.tests.first()
                && let Some(budget) = tree.budget.checked_sub(rest.len() + first.tests.len())
            {
                let mut rows = Vec::new();
                [first].into_iter().chain(rest).for_each(|row| row.split_or(part, &mut rows));
                let left = budget.checked_sub(self.copies(part, &rows));
                tree.budget = left.unwrap_or(0);
                return if left.is_some() {
                    self.examine(tree, part, rows)
                } else {
                    self.decide(tree, rows)
                };
            }
            let (unmatched, refused) = (self.code.block(), self.code.block());
            let certain = first.tests.is_empty() && tree.arms[first.arm].guard.is_none();
            let mut sides = vec![first];
            while let Some(side) = rest.next_if(|row| row.arm == sides[0].arm) {
                sides.push(side);
            }
            self.try_sides(tree, &sides, unmatched, refused);
            if certain {
                return;
            }
            self.code.enter(unmatched);
            self.code.jump(refused, &[]);
            self.code.enter(refused);
        }
        self.code.jump(tree.failed, &[]);
    }

    /// Tries the rows of one arm in turn. The guard sees only the first that matches.
    fn try_sides(&mut self, tree: &Tree, sides: &[Row], unmatched: BlockId, refused: BlockId) {
        let (arm, (body, names)) = (&tree.arms[sides[0].arm], &tree.bodies[sides[0].arm]);
        let guarded = arm.guard.as_ref().map(|guard| (guard, self.binding_block(&arm.pattern).0));
        for row in sides {
            let next = self.code.block();
            for &(name, part) in &row.bound {
                self.code.locals.insert(name, Binding::Value(tree.parts[part].clone()));
            }
            row.tests.iter().for_each(|&(part, it)| self.test(it, tree.parts[part].clone(), next));
            self.jump_binding(guarded.map_or(*body, |(_, block)| block), names);
            self.code.enter(next);
        }
        self.code.jump(unmatched, &[]);
        if let Some((guard, block)) = guarded {
            self.enter_binding(block, names);
            let (accepted, outer) =
                (self.code.block(), std::mem::replace(&mut self.in_guard, true));
            self.condition(guard, accepted, refused);
            self.in_guard = outer;
            self.code.enter(accepted);
            self.jump_binding(*body, names);
        }
    }

    /// How many rows a branch on the part would copy: each that ignores it goes under every head.
    fn copies(&mut self, part: Part, rows: &[Row]) -> usize {
        let tests: Vec<_> = rows.iter().filter_map(|row| row.test_of(part)).collect();
        let heads: FxHashSet<_> = tests.iter().filter_map(|(_, it)| self.heads(it).pop()).collect();
        (rows.len() - tests.len()) * heads.len().saturating_sub(1)
    }

    /// Branches on the head of one part, and decides among the rows that each head leaves.
    fn examine<'t>(&mut self, tree: &mut Tree<'t>, part: Part, rows: Vec<Row<'t>>) {
        let mut groups = IndexMap::<Head, Vec<usize>, FxBuildHasher>::default();
        let (mut others, mut ty) = (Vec::new(), None);
        for (index, row) in rows.iter().enumerate() {
            let Some((_, pattern)) = row.test_of(part) else {
                others.push(index);
                groups.values_mut().for_each(|group| group.push(index));
                continue;
            };
            ty = Some(pattern.ty);
            for head in self.heads(pattern) {
                groups.entry(head).or_insert_with(|| others.clone()).push(index);
            }
        }
        let Some(ty) = ty else { return self.decide(tree, rows) };
        // Heads that leave the same rows, as those of a range do, share a subtree.
        let mut subtrees = IndexMap::<Vec<usize>, (Head, BlockId), FxBuildHasher>::default();
        let targets: Vec<_> = (groups.into_iter())
            .map(|(head, group)| {
                (head, subtrees.entry(group).or_insert_with(|| (head, self.code.block())).1)
            })
            .collect();
        let (value, default) = (tree.parts[part].clone(), self.code.block());
        self.switch_on_head(ty, &value, &targets, default);
        let complete = matches!(targets[0].0, Head::Case(_))
            && (ty == self.forms.any || targets.len() == self.forms.form(ty).cases.len());
        for (group, (head, block)) in subtrees {
            self.code.enter(block);
            let rows = self.open_rows(
                tree,
                part,
                head,
                group.iter().map(|&at| rows[at].clone()).collect(),
            );
            self.decide(tree, rows);
        }
        if !complete {
            self.code.enter(default);
            self.decide(tree, others.iter().map(|&at| rows[at].clone()).collect());
        }
    }

    /// Replaces each row's test of the part, whose head is now known, by tests of its pieces.
    fn open_rows<'t>(
        &mut self,
        tree: &mut Tree,
        part: Part,
        head: Head,
        mut rows: Vec<Row<'t>>,
    ) -> Vec<Row<'t>> {
        let mut pieces = IndexMap::<Source, Part, FxBuildHasher>::default();
        for row in &mut rows {
            let Some((at, pattern)) = row.test_of(part) else { continue };
            let later = row.tests.split_off(at);
            for (source, inner) in inner_patterns(pattern) {
                let piece = *pieces.entry(source).or_insert_with(|| {
                    let piece = self.piece(pattern.ty, head, source, &tree.parts[part]);
                    tree.parts.push(piece);
                    tree.parts.len() - 1
                });
                row.insert(row.tests.len(), piece, inner);
            }
            row.tests.extend(&later[1..]);
        }
        rows
    }

    /// Matches one pattern by itself, in code no larger than it is.
    fn test(&mut self, pattern: &Pattern, value: Atoms, failed: BlockId) {
        match &pattern.kind {
            PatternKind::Any => {}
            PatternKind::Variable(name) => {
                drop(self.code.locals.insert(*name, Binding::Value(value)))
            }
            PatternKind::Alias(inner, name) => {
                self.code.locals.insert(*name, Binding::Value(value.clone()));
                self.test(inner, value, failed);
            }
            PatternKind::Or(sides) => {
                let (matched, names) = self.binding_block(pattern);
                for side in sides {
                    let next = self.code.block();
                    self.test(side, value.clone(), next);
                    self.jump_binding(matched, &names);
                    self.code.enter(next);
                }
                self.code.jump(failed, &[]);
                self.enter_binding(matched, &names);
            }
            _ => {
                let next = self.code.block();
                let targets: Vec<_> =
                    self.heads(pattern).into_iter().map(|head| (head, next)).collect();
                self.switch_on_head(pattern.ty, &value, &targets, failed);
                self.code.enter(next);
                for (source, inner) in inner_patterns(pattern) {
                    let piece = self.piece(pattern.ty, targets[0].0, source, &value);
                    self.test(inner, piece, failed);
                }
            }
        }
    }
}
