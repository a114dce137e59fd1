//! The marks of each student, and the table of them all.

use super::class::Student;
use super::script::{Section, label, sections};
use super::sheet::{COLUMNS, Exercise};
use serde_json::Value;
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use stilt::assignment::Remark;

/// A spreadsheet's cell holds no more than about 32,000 characters, and a reader needs far fewer.
const LONGEST_REMARK: usize = 500;

/// So many headings that name no exercise are remarked on.
const MAX_STRAYS: usize = 3;

pub struct Row {
    student: String,
    points: Vec<f64>,
    remarks: Vec<String>,
}

impl Row {
    pub fn of(student: Student, sheet: &[Exercise], hides_answers: bool) -> Self {
        let text = student.text().map_err(|cause| format!("cannot read the file: {cause}"));
        let mut row =
            Self { student: student.name, points: vec![0.0; sheet.len()], remarks: vec![] };
        match text.as_deref().map(|text| (text, sections(text))) {
            Err(cause) => row.remarks.push(cause.clone()),
            Ok((text, _)) if text.trim().is_empty() => row.remarks.push("the file is empty".into()),
            Ok((_, sections)) if sections.is_empty() => {
                let first = &sheet[0].name;
                row.remarks
                    .push(format!("the file is not plain text with lines such as `# {first}`"))
            }
            Ok((_, sections)) => row.mark(&sections, sheet, hides_answers),
        }
        row
    }

    fn mark(&mut self, sections: &[Section], sheet: &[Exercise], hides_answers: bool) {
        let mut answers = BTreeMap::<_, Vec<_>>::new();
        for section in sections {
            answers.entry(label(section.name)).or_default().push(section);
        }
        for (exercise, points) in sheet.iter().zip(&mut self.points) {
            let mut own = answers.remove(&label(&exercise.name)).unwrap_or_default();
            own.retain(|section| !section.text.trim().is_empty());
            match judge(exercise, &own, hides_answers) {
                Ok(()) => *points = exercise.points,
                Err(remark) => self.remarks.push(format!("{}: {remark}", exercise.name)),
            }
        }
        // Another heading may be the title of the file, or else the reason for a missing answer.
        if self.remarks.is_empty() {
            return;
        }
        let mut strays: Vec<_> = answers.into_values().flatten().collect();
        strays.sort_by_key(|section| section.line);
        self.remarks.extend(strays.iter().take(MAX_STRAYS).map(
            |Section { name, line, .. }| format!("line {line}: `# {name}` names no exercise"),
        ));
    }

    fn cells(&self) -> impl Iterator<Item = Value> {
        let points = self.points.iter().copied().chain([self.points.iter().sum()]).map(number);
        let remarks: Vec<_> = self.remarks.iter().map(|it| one_line(it, LONGEST_REMARK)).collect();
        let [student, remarks] =
            [one_line(&self.student, usize::MAX), remarks.join(" | ")].map(Value::from);
        [student].into_iter().chain(points).chain([remarks])
    }
}

fn judge(exercise: &Exercise, answers: &[&Section], hides_answers: bool) -> Result<(), String> {
    let Section { line: heading, text, .. } = answers.first().ok_or("there is no answer")?;
    if let Some(other) = answers.iter().find(|other| other.text.trim() != text.trim()) {
        return Err(format!("there are two answers, at lines {heading} and {}", other.line));
    }
    // A fault of Stilt's own is not to cost the others their marks.
    let marked = catch_unwind(AssertUnwindSafe(|| exercise.assignment.mark(text)));
    let marked = marked.or(Err("Stilt has failed on this answer, which needs marking by hand"))?;
    marked.map_err(|Remark { line, cause, answer }| {
        let place = line.map(|line| format!("line {}: ", heading + line)).unwrap_or_default();
        let answer = answer.filter(|_| !hides_answers).map(|it| format!("; {it}"));
        place + &with_lines_from(*heading, &cause) + &answer.unwrap_or_default()
    })
}

/// A message counts lines from the start of its answer, which is after the line `heading`.
fn with_lines_from(heading: u32, message: &str) -> String {
    let mut parts = message.split("on line ");
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |message, part| {
        let rest = part.trim_start_matches(|c: char| c.is_ascii_digit());
        match part[..part.len() - rest.len()].parse::<u32>() {
            Ok(line) => format!("{message}on line {}{rest}", line.saturating_add(heading)),
            Err(_) => format!("{message}on line {part}"),
        }
    })
}

/// Whole points have no decimal point, and sums such as 0.1 + 0.2 no stray digits.
fn number(points: f64) -> Value {
    let points = (points * 1e6).round() / 1e6;
    if points.fract() == 0.0 { (points as u64).into() } else { points.into() }
}

/// A student's text gets to move neither a terminal's cursor nor a table's row.
fn one_line(text: &str, longest: usize) -> String {
    let plain =
        |c: char| if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') { ' ' } else { c };
    text.chars().take(longest).map(plain).chain(text.chars().nth(longest).map(|_| '…')).collect()
}

fn header(sheet: &[Exercise]) -> impl Iterator<Item = Value> {
    let [student, rest @ ..] = COLUMNS;
    [student].into_iter().chain(sheet.iter().map(|it| &*it.name)).chain(rest).map(Value::from)
}

pub fn csv(sheet: &[Exercise], rows: &[Row]) -> Vec<u8> {
    // A spreadsheet would run a cell that starts so, but not after an apostrophe.
    let cell = |value| match value {
        Value::String(text)
            if text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) =>
        {
            format!("'{text}")
        }
        Value::String(text) => text,
        number => number.to_string(),
    };
    let mut table = csv::Writer::from_writer(vec![]);
    let rows = rows.iter().map(|row| row.cells().collect());
    for row in [Vec::from_iter(header(sheet))].into_iter().chain(rows) {
        table.write_record(row.into_iter().map(cell)).expect("the rows are of one length");
    }
    table.into_inner().expect("memory takes all that is written")
}

/// An object for each student, on a line, with its fields in the order of the columns.
pub fn json(sheet: &[Exercise], rows: &[Row]) -> Vec<u8> {
    let object = |row: &Row| {
        let fields = header(sheet).zip(row.cells()).map(|(name, value)| format!("{name}: {value}"));
        format!("  {{{}}}", Vec::from_iter(fields).join(", "))
    };
    format!("[\n{}\n]\n", Vec::from_iter(rows.iter().map(object)).join(",\n")).into()
}
