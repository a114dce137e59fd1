//! Working through an exercise a move at a time. The verifier judges each move.
//!
//! Nothing is kept between moves but the lines of the answer so far, which the caller holds.

mod generate;
mod steps;
mod tree;

pub use generate::{Size, generate};

use super::assignment::{Assignment, Remark, Solution, Task};
use serde::{Deserialize, Serialize};

/// A term of a trace, or a judgement of a tree.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Line {
    /// How many conclusions are under it. Each comes before its premises.
    pub depth: usize,
    pub text: String,
    /// It is empty for the first term, and for a goal that is open.
    pub rule: String,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Move {
    Look,
    Undo,
    /// Picks one of the parts that were offered.
    Redex {
        index: usize,
    },
    Term {
        text: String,
    },
    /// For the first goal that is open.
    Rule {
        rule: String,
    },
    Premises {
        rule: String,
        texts: Vec<String>,
    },
}

#[derive(Debug, Serialize)]
pub struct Position {
    pub lines: Vec<Line>,
    /// The lines, as `verify` reads them.
    pub answer: String,
    /// The drawing of a tree, in HTML.
    pub figure: Option<String>,
    /// Why the move was not made.
    pub fault: Option<String>,
    pub next: Next,
    /// For the next move. Each gives more away than the last.
    pub hints: Vec<String>,
}

#[derive(Debug, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Next {
    /// The parts that could be picked, each with the text before and after it.
    Step {
        parts: Vec<[String; 3]>,
    },
    Rule {
        goal: String,
        rules: Vec<String>,
    },
    /// So many are wanted. Each is likely to begin with the `start`.
    Premises {
        goal: String,
        rule: String,
        count: usize,
        start: String,
    },
    /// The end of a sentence that says why.
    Done {
        reason: String,
    },
}

/// Makes a move in the exercise that a task sets, or says why it sets none. Lines that are no
/// beginning of an answer are dropped.
pub fn play(name: &str, task: Task, lines: Vec<Line>, chosen: &Move) -> Result<Position, String> {
    let set = Assignment::new(name, task)?;
    match &set.solution {
        Solution::Trace(study, _) => Ok(steps::play(&set, study, lines, chosen)),
        Solution::Tree(_, model) => Ok(tree::play(&set, task, model, lines, chosen)),
        _ => Err("error: only steps and trees are made a move at a time\n".into()),
    }
}

/// Whether the verifier accepts a text as the beginning of an answer. It gives no answer away.
fn judge(set: &Assignment, text: &str) -> Result<(), String> {
    set.judge(text, true).map_err(|Remark { cause, .. }| cause)
}
