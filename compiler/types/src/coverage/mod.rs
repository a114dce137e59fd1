//! Which values a match misses, and which of its arms no value reaches.
//!
//! The arms form a matrix of patterns. Splitting it by the heads in its first column, again and
//! again, visits every class of values that the arms tell apart. A class reaches its first row,
//! and a class without rows is missed. That can take exponential time, so there is a budget, and
//! what was not found within it is not reported.

mod example;
mod tags;

pub use example::describe;
pub use tags::rows_to_close;

use super::data::{ConstructorId, DataId};
use super::store::{MAX_DEPTH, Row as Variant, TypeId};
use super::tree::{Arm, Literal, Pattern, PatternKind, Program};
use rustc_hash::FxHashMap;
use std::rc::Rc;
use stilt_syntax::tree as syntax;

const BUDGET: usize = 50_000;
const BUDGET_PER_ARM: usize = 500;

pub struct Coverage {
    /// Classes of values that no arm matches.
    pub missing: Vec<Witness>,
    /// Whether those are all.
    pub is_complete: bool,
    /// Indices of arms.
    pub unreachable: Vec<usize>,
}

/// As much of an arm as coverage depends on.
#[derive(Clone, Copy)]
pub struct Case<'a> {
    pub pattern: &'a Pattern,
    /// The type of the value, which the pattern of a GADT's constructor does not have.
    pub matched: TypeId,
    pub is_guarded: bool,
    /// Its body is `.`
    pub is_refuted: bool,
}

impl<'a> Case<'a> {
    pub fn of(arm: &'a Arm, written: &syntax::Arm, matched: TypeId) -> Self {
        let is_refuted = matches!(written.body.kind, syntax::ExprKind::Unreachable);
        Self { pattern: &arm.pattern, matched, is_guarded: arm.guard.is_some(), is_refuted }
    }

    pub fn plain(pattern: &'a Pattern) -> Self {
        Self { pattern, matched: pattern.ty, is_guarded: false, is_refuted: false }
    }
}

/// What to find examples of.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    /// Up to so many classes that no arm matches.
    Missed(usize),
    /// Up to so many that reach the last arm.
    Last(usize),
}

/// The `exception` patterns must have been [split](Pattern::split) off.
pub fn of_cases(program: &Program, patterns: &[Case], goal: Goal) -> Coverage {
    let (mut search, rows) = Search::new(program, patterns, goal);
    let missing = search.explore(rows, 1, 0);
    let finished = search.budget > 0;
    Coverage {
        is_complete: finished && missing.len() < search.most(),
        missing,
        unreachable: (0..patterns.len()).filter(|&arm| finished && !search.reached[arm]).collect(),
    }
}

/// What a pattern asks of the outside of a value.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Head {
    Tuple(usize),
    Record(DataId),
    Lazy,
    Constructor(ConstructorId),
    /// With whether it has an argument.
    Tag(Rc<str>, bool),
    Array(usize),
    Bool(bool),
    Char(u8),
    Int(i64),
    Float(u64),
    String(Rc<[u8]>),
}

impl Head {
    fn of(literal: &Literal) -> Self {
        match literal {
            Literal::Int(value) => Self::Int(*value),
            // The two zeros are equal, and adding zero gives both the same bits.
            Literal::Float(value) => Self::Float((value + 0.0).to_bits()),
            Literal::Sized(..) => unreachable!("the checker makes it a record"),
            Literal::Bool(value) => Self::Bool(*value),
            Literal::Char(value) => Self::Char(*value),
            Literal::String(value) => Self::String(value.clone()),
        }
    }
}

/// A value for each column, as heads in reverse prefix order. `None` is any value.
pub type Witness = Vec<Option<Head>>;

#[derive(Clone, Copy)]
struct Row {
    arm: usize,
    guarded: bool,
    /// Its first cell.
    first: Option<usize>,
    /// How many of its cells hold a pattern.
    tests: usize,
}

/// A pattern, or `None` for a wildcard, and the next cell. Rows share their tails.
type Cell<'a> = (Option<&'a Pattern>, Option<usize>);

/// A matrix split by its first column.
#[derive(Default)]
struct Split {
    classes: Vec<(Head, Vec<Row>)>,
    index: FxHashMap<Head, usize>,
    /// The rows for values with any other head.
    others: Vec<Row>,
    /// Of the column, if it has a tag.
    ty: Option<TypeId>,
}

struct Search<'a> {
    program: &'a Program,
    cells: Vec<Cell<'a>>,
    reached: Vec<bool>,
    budget: usize,
    goal: Goal,
}

impl<'a> Search<'a> {
    fn new(program: &'a Program, patterns: &[Case<'a>], goal: Goal) -> (Self, Vec<Row>) {
        let (reached, budget) =
            (vec![false; patterns.len()], BUDGET + BUDGET_PER_ARM * patterns.len());
        let mut search = Self { program, cells: vec![], reached, budget, goal };
        let rows =
            patterns.iter().enumerate().map(|(arm, &Case { pattern, is_guarded: guarded, .. })| {
                search.push(Row { arm, guarded, first: None, tests: 0 }, Some(pattern))
            });
        let rows = rows.collect();
        (search, rows)
    }

    fn most(&self) -> usize {
        let (Goal::Missed(most) | Goal::Last(most)) = self.goal;
        most
    }

    fn explore(&mut self, mut rows: Vec<Row>, width: usize, depth: u32) -> Vec<Witness> {
        let target = matches!(self.goal, Goal::Last(_)).then(|| self.reached.len() - 1);
        if let Some(last) = rows.iter().position(|row| row.tests == 0 && !row.guarded) {
            rows.truncate(last + 1);
        }
        let matched = rows.iter().take_while(|row| row.tests == 0).count();
        for row in rows.drain(..matched) {
            self.reached[row.arm] = true;
            if !row.guarded {
                return if target == Some(row.arm) { vec![vec![None; width]] } else { vec![] };
            }
        }
        if target.is_some() && rows.last().map(|row| row.arm) != target {
            return vec![];
        }
        if depth > MAX_DEPTH {
            self.budget = 0;
        }
        let mut split = Split::default();
        rows.iter().for_each(|&row| self.sort(row, &mut split));
        if self.budget == 0 {
            return vec![];
        }
        if rows.is_empty() {
            self.spend(width);
            return vec![vec![None; width]];
        }
        let (mut found, absent) = (vec![], self.absent(&split));
        if !absent.is_empty() {
            for witness in self.explore(split.others, width - 1, depth + 1) {
                for head in absent.iter().take(self.most() - found.len()) {
                    let parts = vec![None; head.as_ref().map_or(0, |head| self.arity(head))];
                    found.push([&witness[..], &parts, std::slice::from_ref(head)].concat());
                }
            }
        }
        for (head, rows) in split.classes {
            let witnesses = self.explore(rows, width - 1 + self.arity(&head), depth + 1);
            for mut witness in witnesses.into_iter().take(self.most() - found.len()) {
                witness.push(Some(head.clone()));
                found.push(witness);
            }
        }
        found
    }

    fn spend(&mut self, cost: usize) {
        self.budget = self.budget.saturating_sub(cost);
    }

    fn push(&mut self, row: Row, mut pattern: Option<&'a Pattern>) -> Row {
        while let Some(PatternKind::Alias(inner, _) | PatternKind::Rebuilt(inner, _)) =
            pattern.map(|pattern| &pattern.kind)
        {
            pattern = Some(inner);
        }
        let test = pattern.filter(|p| {
            !matches!(p.kind, PatternKind::Any | PatternKind::Variable(_) | PatternKind::Unpack(_))
        });
        self.spend(1);
        self.cells.push((test, row.first));
        Row {
            first: Some(self.cells.len() - 1),
            tests: row.tests + usize::from(test.is_some()),
            ..row
        }
    }

    /// Adds a row, less its first cell, to the classes of values that the cell matches.
    fn sort(&mut self, row: Row, split: &mut Split) {
        let Some(first) = row.first.filter(|_| self.budget > 0) else { return };
        let (pattern, next) = self.cells[first];
        let rest = Row { first: next, tests: row.tests - usize::from(pattern.is_some()), ..row };
        let Some(pattern) = pattern else {
            self.spend(1 + split.classes.len());
            for (head, rows) in &mut split.classes {
                rows.push(self.pad(rest, head));
            }
            return split.others.push(rest);
        };
        match &pattern.kind {
            PatternKind::Or(sides) => {
                for side in sides {
                    let row = self.push(rest, Some(side));
                    self.sort(row, split);
                }
            }
            PatternKind::Range(first, last) => {
                (*first..=*last).for_each(|byte| self.add(Head::Char(byte), rest, split));
            }
            _ => {
                let (head, parts) = self.take_apart(pattern);
                split.ty = matches!(head, Head::Tag(..)).then_some(pattern.ty);
                let row = parts.into_iter().rev().fold(rest, |row, part| self.push(row, part));
                self.add(head, row, split);
            }
        }
    }

    fn add(&mut self, head: Head, row: Row, split: &mut Split) {
        let class = *split.index.entry(head.clone()).or_insert_with(|| {
            self.spend(split.others.len());
            let rows = split.others.iter().map(|&row| self.pad(row, &head)).collect();
            split.classes.push((head, rows));
            split.classes.len() - 1
        });
        self.spend(1);
        split.classes[class].1.push(row);
    }

    /// Puts a wildcard for each part of `head` before the row.
    fn pad(&mut self, row: Row, head: &Head) -> Row {
        (0..self.arity(head).min(self.budget)).fold(row, |row, _| self.push(row, None))
    }

    fn take_apart(&self, pattern: &'a Pattern) -> (Head, Vec<Option<&'a Pattern>>) {
        let all = |parts: &'a [Pattern]| parts.iter().map(Some).collect();
        match &pattern.kind {
            PatternKind::Literal(literal) => (Head::of(literal), vec![]),
            PatternKind::Tuple(parts) => (Head::Tuple(parts.len()), all(parts)),
            PatternKind::Construct(id, parts) => (Head::Constructor(*id), all(parts)),
            PatternKind::Array(parts) => (Head::Array(parts.len()), all(parts)),
            PatternKind::Tag(name, argument) => (
                Head::Tag(name.clone(), argument.is_some()),
                argument.as_deref().map(Some).into_iter().collect(),
            ),
            PatternKind::Lazy(inner) => (Head::Lazy, vec![Some(inner)]),
            PatternKind::Record(fields) => {
                let data = self.program.types.as_data(pattern.ty).expect("a record has its type");
                let mut parts = vec![None; self.program.fields(data).len()];
                fields.iter().for_each(|(index, part)| parts[*index as usize] = Some(part));
                (Head::Record(data), parts)
            }
            _ => unreachable!("the pattern has no single head"),
        }
    }

    fn arity(&self, head: &Head) -> usize {
        match *head {
            Head::Tuple(width) | Head::Array(width) => width,
            Head::Record(data) => self.program.fields(data).len(),
            Head::Constructor(id) => self.program.constructors[id].fields.len(),
            Head::Lazy | Head::Tag(_, true) => 1,
            _ => 0,
        }
    }

    /// The variant that the tags of a column belong to.
    fn variant(&self, split: &Split) -> Option<&'a Variant> {
        let (program, ty) = (self.program, split.ty?);
        let behind = program.types.as_data(ty).and_then(|data| program.data[data].representation);
        program.types.as_row(behind.unwrap_or(ty))
    }

    /// Examples of the heads that values may have besides those in the column.
    fn absent(&self, split: &Split) -> Vec<Option<Head>> {
        let Some((present, _)) = split.classes.first() else { return vec![None] };
        let possible: Box<dyn Iterator<Item = Head>> = match *present {
            Head::Tuple(_) | Head::Record(_) | Head::Lazy => return vec![],
            Head::Tag(..) => match self.variant(split).filter(|row| row.is_closed) {
                Some(row) => Box::new(
                    row.fields.iter().map(|it| Head::Tag(it.name.clone(), !it.is_constant)),
                ),
                None => return vec![None],
            },
            Head::Constructor(id) => match self.program.constructors[id].data {
                _ if self.program.is_added(id) => return vec![None],
                data => {
                    Box::new(self.program.variants(data).iter().map(|&id| Head::Constructor(id)))
                }
            },
            Head::Array(_) => Box::new((0..).map(Head::Array)),
            Head::Bool(_) => Box::new([false, true].into_iter().map(Head::Bool)),
            Head::Char(_) => {
                Box::new((b'a'..=b'z').chain(b' '..=255).chain(0..b' ').map(Head::Char))
            }
            Head::Int(_) => Box::new((0..).map(Head::Int)),
            Head::Float(_) => Box::new((0..).map(|n: u32| Head::Float(f64::from(n).to_bits()))),
            Head::String(_) => Box::new((0..).map(|n| Head::String(vec![b'*'; n].into()))),
        };
        let most = if matches!(present, Head::Constructor(_)) { self.most() } else { 1 };
        possible.filter(|head| !split.index.contains_key(head)).take(most).map(Some).collect()
    }
}
