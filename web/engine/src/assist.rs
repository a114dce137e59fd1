//! What the editor asks. It counts UTF-16 units from the start of a text.

use crate::work::{File, Work};
use serde_json::{Value, json};
use stilt::editor::{Completion, Location, Point, Problem};

fn line_starts(text: &str) -> Vec<usize> {
    let ends = text.encode_utf16().enumerate().filter(|&(_, unit)| unit == u16::from(b'\n'));
    [0].into_iter().chain(ends.map(|(at, _)| at + 1)).collect()
}

fn point(file: &File, at: usize) -> Point {
    let starts = line_starts(&file.text);
    let line = starts.partition_point(|&start| start <= at) - 1;
    Point { line: line as u32, column: (at - starts[line]) as u32 }
}

fn offset(file: &File, point: Point) -> usize {
    file.text[..point.offset_in(&file.text)].encode_utf16().count()
}

fn span(work: &Work, location: &Location, text: &str) -> Value {
    let index = work.files.iter().position(|file| file.path() == location.path).unwrap_or(0);
    let [from, to] = [location.start, location.end].map(|point| offset(&work.files[index], point));
    json!({ "file": index, "from": from, "to": to, "text": text })
}

pub fn check(work: &Work, file: &File) -> Value {
    let spans = |all: &[(Location, String)]| -> Value {
        all.iter().map(|(location, text)| span(work, location, text)).collect()
    };
    let problem = |Problem { is_warning, title, labels, hints, fixes, .. }: &Problem| {
        let (labels, fixes) = (spans(labels), spans(fixes));
        json!({ "isWarning": is_warning, "title": title, "labels": labels, "hints": hints, "fixes": fixes })
    };
    work.compiler().analyse(file.path(), file.reading()).problems().iter().map(problem).collect()
}

pub fn hover(work: &Work, file: &File, at: usize) -> Value {
    let found = work.compiler().analyse(file.path(), file.reading()).hover(point(file, at));
    found.map_or(Value::Null, |(location, text)| span(work, &location, &text))
}

pub fn complete(work: &Work, file: &File, at: usize) -> Value {
    let (start, names) = work.compiler().complete(file.path(), file.reading(), point(file, at));
    let option = |it: &Completion| json!({ "label": it.name, "detail": it.detail.as_deref().unwrap_or_default() });
    json!({ "from": offset(file, start), "options": names.iter().map(option).collect::<Value>() })
}
