//! How the time of `stilt verify` grows with the length of an answer.

use crate::STILT;
use crate::measure::{measure, median};
use crate::report::table;
use std::fs;

const LINES: [usize; 2] = [1_000, 10_000];

fn trace(lines: usize) -> String {
    let function = "(rec f x. if x = 0 then 0 else f (x - 1))";
    let call = |n: usize| {
        let rest = format!("then 0 else {function} ({n} - 1)");
        format!(
            "{function} {n}\n~> if {n} = 0 {rest}\n~> if false {rest}\n~> {function} ({n} - 1)\n~> "
        )
    };
    (1..lines / 4).rev().map(call).collect::<String>() + &format!("{function} 0\n~>* 0\n")
}

/// A tree for a balanced sum of so many ones. `judgement` gives the line for a sum and its value.
fn tree(ones: usize, depth: usize, judgement: fn(&str, usize) -> String) -> (String, String) {
    let halves = [ones / 2, ones - ones / 2].into_iter().filter(|_| ones > 1);
    let (terms, premises): (Vec<_>, String) =
        halves.map(|half| tree(half, depth + 1, judgement)).unzip();
    let term = if ones == 1 { "1".into() } else { format!("({})", terms.join(" + ")) };
    let lines = format!("{:depth$}{}\n{premises}", "", judgement(&term, ones));
    (term, lines)
}

fn equations(term: &str, ones: usize) -> String {
    let all = vec!["int = int"; 2 * (ones - 1)].join(", ");
    format!("⊢ {term} : int | {{{all}}}")
}

pub fn times(runs: usize) -> String {
    let trees = |judgement| LINES.map(|lines| tree(lines / 2, 0, judgement).1);
    let answers = [
        ("a trace", LINES.map(trace)),
        ("big steps", trees(|term, value| format!("{term} ⇓ {value}"))),
        ("environments", trees(|term, value| format!("x = 2 ⊢ {term} → {value}"))),
        ("typing", trees(|term, _| format!("x : bool ⊢ {term} : int"))),
        ("constraints", trees(equations)),
    ];
    let time = |answer: String| {
        fs::write("answer.txt", answer).expect("the answer can be written");
        let costs = (0..runs).map(|_| measure(&[STILT, "verify", "answer.txt"], None));
        format!("{:.0} ms", 1000. * median(costs).expect("the answer is right").seconds)
    };
    let rows = answers
        .into_iter()
        .map(|(name, sizes)| [name.into()].into_iter().chain(sizes.map(time)).collect());
    table(&["answer", "1,000 lines", "10,000 lines"], rows)
}
