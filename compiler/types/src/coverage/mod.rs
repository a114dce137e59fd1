//! Which values a match misses, and which of its arms no value reaches.
//!
//! The arms form a matrix of patterns. Splitting it by the heads in its first column, again and
//! again, visits every class of values that the arms tell apart. A class reaches its first row,
//! and a class without rows is missed. That can take exponential time, so there is a budget, and
//! what was not found within it is not reported.

mod example;

use super::data::{ConstructorId, DataId};
use super::store::MAX_DEPTH;
use super::tree::{Arm, Literal, Pattern, PatternKind, Program};
use rustc_hash::FxHashMap;
use std::rc::Rc;

const BUDGET: usize = 50_000;
const BUDGET_PER_ARM: usize = 500;

pub struct Coverage {
    /// A pattern for some values that no arm matches.
    pub missing: Option<String>,
    /// Indices of arms.
    pub unreachable: Vec<usize>,
}

/// As much of an arm as coverage depends on.
#[derive(Clone, Copy)]
pub struct Case<'a> {
    pub pattern: &'a Pattern,
    pub is_guarded: bool,
}

impl<'a> Case<'a> {
    pub fn of(arm: &'a Arm) -> Self {
        Self { pattern: &arm.pattern, is_guarded: arm.guard.is_some() }
    }
}

/// The `exception` patterns must have been [split](Pattern::split) off.
pub fn of_cases(program: &Program, patterns: &[Case]) -> Coverage {
    let mut search = Search {
        program,
        cells: vec![],
        reached: vec![false; patterns.len()],
        budget: BUDGET + BUDGET_PER_ARM * patterns.len(),
    };
    let rows = patterns.iter().enumerate().map(|(arm, &Case { pattern, is_guarded: guarded })| {
        search.push(Row { arm, guarded, first: None, tests: 0 }, Some(pattern))
    });
    let rows = rows.collect();
    let witness = search.explore(rows, 1, 0);
    let finished = search.budget > 0;
    Coverage {
        missing: witness.map(|heads| example::describe(program, heads)),
        unreachable: (0..patterns.len()).filter(|&arm| finished && !search.reached[arm]).collect(),
    }
}

/// What a pattern asks of the outside of a value.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Head {
    Tuple(usize),
    Record(DataId),
    Lazy,
    Constructor(ConstructorId),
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
type Witness = Vec<Option<Head>>;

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
}

struct Search<'a> {
    program: &'a Program,
    cells: Vec<Cell<'a>>,
    reached: Vec<bool>,
    budget: usize,
}

impl<'a> Search<'a> {
    fn explore(&mut self, mut rows: Vec<Row>, width: usize, depth: u32) -> Option<Witness> {
        if let Some(last) = rows.iter().position(|row| row.tests == 0 && !row.guarded) {
            rows.truncate(last + 1);
        }
        let matched = rows.iter().take_while(|row| row.tests == 0).count();
        for row in rows.drain(..matched) {
            self.reached[row.arm] = true;
            if !row.guarded {
                return None;
            }
        }
        if depth > MAX_DEPTH {
            self.budget = 0;
        }
        let mut split = Split::default();
        rows.iter().for_each(|&row| self.sort(row, &mut split));
        if self.budget == 0 {
            return None;
        }
        if rows.is_empty() {
            self.spend(width);
            return Some(vec![None; width]);
        }
        let mut found = None;
        if let Some(absent) = self.absent(&split) {
            found = self.explore(split.others, width - 1, depth + 1).map(|mut witness| {
                witness.extend(vec![None; absent.as_ref().map_or(0, |head| self.arity(head))]);
                witness.push(absent);
                witness
            });
        }
        for (head, rows) in split.classes {
            let witness = self.explore(rows, width - 1 + self.arity(&head), depth + 1);
            if let (None, Some(mut witness)) = (&found, witness) {
                witness.push(Some(head));
                found = Some(witness);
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
        let test =
            pattern.filter(|p| !matches!(p.kind, PatternKind::Any | PatternKind::Variable(_)));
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
            Head::Lazy => 1,
            _ => 0,
        }
    }

    /// If values exist that have none of the heads in the column, an example of their head.
    fn absent(&self, split: &Split) -> Option<Option<Head>> {
        let Some((present, _)) = split.classes.first() else { return Some(None) };
        let mut possible: Box<dyn Iterator<Item = Head>> = match *present {
            Head::Tuple(_) | Head::Record(_) | Head::Lazy => return None,
            Head::Constructor(id) => match self.program.constructors[id].data {
                _ if self.program.is_added(id) => return Some(None),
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
        possible.find(|head| !split.index.contains_key(head)).map(Some)
    }
}
