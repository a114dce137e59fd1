//! What the editor asks. It counts UTF-16 units from the start of a text.

use crate::work::{File, Work};
use ropey::Rope;
use serde::Serialize;
use stilt::editor::{self, Location, Point};

#[derive(Serialize)]
pub struct Span {
    file: usize,
    from: usize,
    to: usize,
    text: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Problem {
    is_warning: bool,
    title: String,
    labels: Vec<Span>,
    hints: Vec<String>,
    fixes: Vec<Span>,
}

#[derive(Serialize)]
pub struct Completions {
    from: usize,
    options: Vec<Completion>,
}

#[derive(Serialize)]
struct Completion {
    label: String,
    detail: String,
}

fn point(file: &File, at: usize) -> Point {
    let rope = Rope::from_str(&file.text);
    Point::after(
        &file.text[..rope.char_to_byte(rope.utf16_cu_to_char(at.min(rope.len_utf16_cu())))],
    )
}

fn offset(file: &File, point: Point) -> usize {
    file.text[..point.offset_in(&file.text)].encode_utf16().count()
}

fn span(work: &Work, (location, text): (Location, String)) -> Span {
    let file = work.files.iter().position(|file| file.path() == location.path).unwrap_or(0);
    let [from, to] = [location.start, location.end].map(|point| offset(&work.files[file], point));
    Span { file, from, to, text }
}

pub fn check(work: &Work, file: &File) -> Vec<Problem> {
    let spans = |all: Vec<_>| all.into_iter().map(|it| span(work, it)).collect();
    let problem = |editor::Problem { is_warning, title, labels, hints, fixes, .. }| Problem {
        is_warning,
        title,
        labels: spans(labels),
        hints,
        fixes: spans(fixes),
    };
    work.compiler()
        .analyse(file.path(), file.reading())
        .problems()
        .into_iter()
        .map(problem)
        .collect()
}

pub fn hover(work: &Work, file: &File, at: usize) -> Option<Span> {
    let found = work.compiler().analyse(file.path(), file.reading()).hover(point(file, at))?;
    Some(span(work, found))
}

pub fn complete(work: &Work, file: &File, at: usize) -> Completions {
    let (start, names) = work.compiler().complete(file.path(), file.reading(), point(file, at));
    let option = |it: editor::Completion| Completion {
        label: it.name,
        detail: it.detail.unwrap_or_default(),
    };
    Completions { from: offset(file, start), options: names.into_iter().map(option).collect() }
}
