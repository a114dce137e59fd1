//! What is wrong with a line.

use serde::Serialize;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::{Sources, Span};

#[derive(Serialize)]
pub struct Fault {
    pub line: u32,
    /// What has gone wrong, and what would be right.
    pub message: String,
    /// The same, with its place.
    #[serde(skip)]
    pub diagnostic: Diagnostic,
}

pub struct Complaint {
    /// It does not give the answer away.
    pub cause: String,
    pub answer: Option<String>,
    /// It is no fault of this line if one of its premises has one.
    pub is_excusable: bool,
}

/// Why a line is not accepted.
pub enum Trouble {
    Wrong(Complaint),
    /// It cannot be judged at all.
    Unreadable(Diagnostic),
}

pub type Checked<T = ()> = Result<T, Trouble>;

impl From<Diagnostic> for Trouble {
    fn from(error: Diagnostic) -> Self {
        Self::Unreadable(error)
    }
}

impl Trouble {
    pub fn wrong(cause: impl Into<String>) -> Self {
        Self::Wrong(Complaint { cause: cause.into(), answer: None, is_excusable: false })
    }

    pub fn answer(mut self, text: impl Into<String>) -> Self {
        if let Self::Wrong(complaint) = &mut self {
            complaint.answer = Some(text.into());
        }
        self
    }

    /// Puts a subject before the cause.
    pub fn about(mut self, subject: &str) -> Self {
        if let Self::Wrong(complaint) = &mut self {
            complaint.cause = format!("{subject} {}", complaint.cause);
        }
        self
    }

    pub fn because(mut self, reason: &str) -> Self {
        if let Self::Wrong(complaint) = &mut self {
            complaint.cause += &format!(": {reason}");
        }
        self
    }

    pub fn excusable(mut self) -> Self {
        if let Self::Wrong(complaint) = &mut self {
            complaint.is_excusable = true;
        }
        self
    }
}

/// The complaint, if the check has one.
pub fn complaint<T>(checked: Checked<T>) -> Result<Result<T, Complaint>, Diagnostic> {
    match checked {
        Ok(value) => Ok(Ok(value)),
        Err(Trouble::Wrong(complaint)) => Ok(Err(complaint)),
        Err(Trouble::Unreadable(error)) => Err(error),
    }
}

#[derive(Default)]
pub struct Faults(Vec<(Span, Complaint)>);

impl Faults {
    pub fn add(&mut self, place: Span, complaint: Complaint) {
        self.0.push((place, complaint));
    }

    /// Gives whether the check has passed.
    pub fn record(&mut self, place: Span, checked: Checked) -> Result<bool, Diagnostic> {
        Ok(complaint(checked)?.map_err(|complaint| self.add(place, complaint)).is_ok())
    }

    pub fn leave_out(&mut self, words: &str) {
        self.0.iter_mut().for_each(|(_, it)| it.cause = it.cause.replace(words, ""));
    }

    /// `locate` gives the place of a span in the user's own text.
    pub fn finish(
        mut self,
        sources: &Sources,
        hides_answers: bool,
        locate: impl Fn(Span) -> Span,
    ) -> Vec<Fault> {
        self.0.iter_mut().for_each(|fault| fault.0 = locate(fault.0));
        self.0.sort_by_key(|fault| fault.0.start);
        let fault = |(place, Complaint { cause, answer, .. })| {
            let answer = answer.filter(|_| !hides_answers);
            let message =
                answer.iter().fold(cause.clone(), |cause, answer| format!("{cause}; {answer}"));
            let diagnostic = Diagnostic {
                hints: answer.into_iter().collect(),
                ..Diagnostic::error(cause).label(place, "")
            };
            Fault { line: sources.position(place).line, message, diagnostic }
        };
        self.0.into_iter().map(fault).collect()
    }
}
