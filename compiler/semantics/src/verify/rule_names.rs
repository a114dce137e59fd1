//! The names of rules, and the other notes beside a line.

use super::fault::{Checked, Trouble};
use crate::options::Rules;
use crate::print::Notation;
use stilt_syntax::answer::Note;

/// Every name of the manual, without its prefix or the number of a congruence rule.
const NAMES: &str = "β η Abs Add Alpha And AndFalse AndTrue Annot App Assert Assign Beta Bool Call Catch Char \
    Con Cons Const Decompose Delete Delta Deref Div Eliminate Eq Eta Fail Field Float For ForEnd Fun Function Ge \
    Gt Guard If IfFalse IfTrue Int Join Le Let LetFun LetRec List Lt Match Mod Mul Ne Neg Nil Normal Op Or \
    OrFalse OrTrue Print Proj Propagate Raise Rec Record Ref Seq SetField Steps String Sub Try Tuple Unfold Unit \
    Value Var While WhileFalse WhileTrue With";

pub fn is_rule(word: &str) -> bool {
    let numbered = word.split_once('-').filter(|(_, number)| number.parse::<u32>().is_ok());
    let word = numbered.map_or(word, |(name, _)| name);
    NAMES.split(' ').any(|name| name.eq_ignore_ascii_case(word))
}

pub fn prefix(rules: Rules) -> &'static str {
    match rules {
        Rules::Typing => "T-",
        Rules::Constraints => "C-",
        Rules::BigStep => "B-",
        Rules::Environment => "E-",
        Rules::SmallStep => "",
    }
}

/// The rules of evaluation that a name is from.
pub fn rules_of(name: &str) -> Option<Rules> {
    [Rules::BigStep, Rules::Environment].into_iter().find(|&rules| name.starts_with(prefix(rules)))
}

/// A name may lack its prefix, and be in any letter case. The first of the `right` ones is the usual.
pub fn check(note: &Note, prefix: &str, right: &[impl AsRef<str>]) -> Checked {
    let Some(written) = &note.rule else { return Ok(()) };
    let name = match written.strip_prefix(prefix).unwrap_or(written) {
        "β" => "Beta",
        "η" => "Eta",
        name => name,
    };
    if right.iter().any(|right| right.as_ref().eq_ignore_ascii_case(name)) {
        return Ok(());
    }
    let answer = format!("the rule is {prefix}{}", right[0].as_ref());
    Err(Trouble::wrong(format!("this is not by the rule {written}")).answer(answer))
}

/// What a line is said to print, if that is said. In JSON, bytes that are no text have been replaced.
pub fn check_output(note: &Note, printed: &[u8], notation: Notation) -> Checked {
    let right = notation.output(printed);
    let is_right = |text: &&String| {
        **text == right || **text == notation.output(String::from_utf8_lossy(printed).as_bytes())
    };
    match note.output.as_ref().filter(|text| !is_right(text)) {
        Some(text) => Err(Trouble::wrong(format!("this does not print {text}"))
            .answer(format!("it prints {right}"))),
        None => Ok(()),
    }
}
