//! A message about a program, as data.

mod render;

use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub title: String,
    /// The first label is the position of the diagnostic.
    pub labels: Vec<(Span, String)>,
    pub hints: Vec<String>,
    /// Exact replacements, any one of which does what a hint says.
    pub fixes: Vec<(Span, String)>,
}

/// A hint about one piece of text, and what it would have written there, if it says that exactly.
pub struct Suggestion {
    words: String,
    texts: Vec<String>,
}

impl Suggestion {
    pub fn meant(texts: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let texts: Vec<_> = texts.into_iter().map(Into::into).collect();
        Self { words: format!("did you mean `{}`?", texts.join("` or `")), texts }
    }

    pub fn exact(words: String, text: String) -> Self {
        Self { words, texts: vec![text] }
    }

    pub fn words(words: impl Into<String>) -> Self {
        Self { words: words.into(), texts: vec![] }
    }
}

impl Diagnostic {
    pub fn error(title: impl Into<String>) -> Self {
        let (labels, hints, fixes) = Default::default();
        Self { severity: Severity::Error, title: title.into(), labels, hints, fixes }
    }

    pub fn warning(title: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(title) }
    }

    pub fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push((span, text.into()));
        self
    }

    pub fn hint(mut self, text: impl Into<String>) -> Self {
        self.hints.push(text.into());
        self
    }

    pub fn fix(mut self, span: Span, text: impl Into<String>) -> Self {
        self.fixes.push((span, text.into()));
        self
    }

    pub fn suggest(mut self, span: Span, suggestion: Option<Suggestion>) -> Self {
        if let Some(Suggestion { words, texts }) = suggestion {
            self.hints.push(words);
            self.fixes.extend(texts.into_iter().map(|text| (span, text)));
        }
        self
    }
}
