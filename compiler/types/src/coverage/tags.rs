//! Which polymorphic variants a match closes: those where no arm would take another tag.

use super::{Case, Goal, Head, Row, Search, Split};
use crate::store::{MAX_DEPTH, TypeId};
use crate::tree::Program;

pub fn rows_to_close(program: &Program, patterns: &[Case]) -> Vec<TypeId> {
    let ((mut search, rows), mut found) = (Search::new(program, patterns, Goal::Missed(1)), vec![]);
    search.close(rows, &mut found, 0);
    found
}

impl Search<'_> {
    fn split(&mut self, rows: &[Row], depth: u32) -> Option<Split> {
        let mut split = Split::default();
        rows.iter().for_each(|&row| self.sort(row, &mut split));
        (self.budget > 0 && depth < MAX_DEPTH && rows.iter().any(|row| row.tests > 0))
            .then_some(split)
    }

    /// Looks at each class of values that the rows tell apart.
    fn close(&mut self, mut rows: Vec<Row>, found: &mut Vec<TypeId>, depth: u32) {
        let Some(mut split) = self.split(&rows, depth) else { return };
        if split.classes.is_empty() {
            return self.close(split.others, found, depth + 1);
        }
        if self.variant(&split).is_some_and(|it| it.is_flexible())
            && !self.covers(split.others.clone(), depth + 1)
        {
            found.extend(split.ty);
        }
        // Where other heads are possible, a row that asks for one is no arm for the rest of a value.
        if !self.is_full(&split) {
            rows.iter_mut().for_each(|row| {
                row.guarded |= row.first.is_some_and(|it| self.cells[it].0.is_some())
            });
            split = self.split(&rows, depth).unwrap_or_default();
        }
        split.classes.into_iter().for_each(|(_, rows)| self.close(rows, found, depth + 1));
    }

    /// Whether the rows would match every value, once their variants were closed.
    fn covers(&mut self, rows: Vec<Row>, depth: u32) -> bool {
        if rows.iter().any(|row| row.tests == 0 && !row.guarded) {
            return true;
        }
        match self.split(&rows, depth) {
            Some(split) if self.is_full(&split) => {
                split.classes.into_iter().all(|it| self.covers(it.1, depth + 1))
            }
            Some(split) => self.covers(split.others, depth + 1),
            None => false,
        }
    }

    fn is_full(&self, split: &Split) -> bool {
        let Some(row) = self.variant(split).filter(|it| it.is_flexible()) else {
            return self.absent(split).is_empty();
        };
        let mut kept = row.fields.iter().filter(|it| it.is_required || it.is_matched);
        kept.all(|it| split.index.contains_key(&Head::Tag(it.name.clone(), !it.is_constant)))
    }
}
