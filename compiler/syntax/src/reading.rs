//! The three ways to read a text.

use std::borrow::Cow;
use std::path::Path;

/// The words that the `.mml` reading writes in capitals.
pub const CAPITALISED: [&str; 13] = [
    "let", "rec", "in", "fun", "if", "then", "else", "match", "with", "true", "false", "fst", "snd",
];

/// Which conventions a program is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reading {
    /// The notation of lecture notes: functions see themselves, and `[1, 2]` has two elements.
    #[default]
    Stilt,
    /// OCaml's.
    Ml,
    /// As [`Reading::Stilt`], with keywords in capitals and pairs in braces.
    Mml,
}

impl Reading {
    /// The reading that a file's extension asks for, in any letter case.
    pub fn of_path(path: &Path) -> Self {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("ml" | "mli") => Self::Ml,
            Some("mml" | "hml") => Self::Mml,
            _ => Self::Stilt,
        }
    }

    /// A word as this reading writes it.
    pub fn spell(self, word: &str) -> Cow<'_, str> {
        if self == Self::Mml && CAPITALISED.contains(&word) {
            word.to_uppercase().into()
        } else {
            word.into()
        }
    }
}
