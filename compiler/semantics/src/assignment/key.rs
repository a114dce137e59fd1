//! The model answers of a sheet, as one document.

use super::{Assignment, Solution};
use crate::Format;
use crate::render::{Entry, document};

/// Each exercise comes with its name. As text, the key is a student's file with full marks.
pub fn key<'a>(
    sheet: impl IntoIterator<Item = (&'a str, &'a Assignment)>,
    format: Format,
) -> String {
    let entries = sheet.into_iter().map(|(name, set)| {
        let tree = match &set.solution {
            Solution::Tree(_, tree) if set.answer.is_none() => Some(tree),
            _ => None,
        };
        let text = set.model().unwrap_or_else(|| "(* The sheet gives no answer. *)".into());
        Entry { name, given: &set.given, text, tree }
    });
    document(&Vec::from_iter(entries), format)
}
