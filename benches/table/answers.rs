//! How the time of `stilt verify` grows with the length of an answer, and that of `stilt grade`.

use crate::STILT;
use crate::measure::{measure, median};
use crate::report::table;
use std::fs;
use std::process::Command;

const STUDENTS: usize = 300;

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
    table(&["answer", "1,000 lines", "10,000 lines"], rows) + &marking(runs)
}

/// Two exercises of each kind, for a class that hands in the key.
fn marking(runs: usize) -> String {
    let factorial = "(rec f x. if x = 0 then 1 else x * f (x - 1))";
    let exercises = [
        ("steps", format!("{factorial} 3"), ""),
        ("steps", "let twice = λf. λx. f (f x) in twice (λn. n * n) (1 + 2)".into(), ""),
        ("tree", format!("⊢ {factorial} 3 : int"), ""),
        ("tree", format!("{factorial} 2 ⇓ 2"), ""),
        ("type", "λf. λg. λx. f x (g x)".into(), ""),
        ("type", "λl. List.map fst l".into(), ""),
        ("value", format!("{factorial} 10"), ""),
        ("value", "List.rev [1, 2, 3]".into(), ""),
        ("term", "A * B -> B * A".into(), "λp. (snd p, fst p)"),
        ("term", "A + B -> B + A".into(), "λs. match s with inl a -> inr a | inr b -> inl b"),
    ];
    let entry = |(name, (ask, given, answer)): (usize, &(&str, String, &str))| {
        let answer =
            if answer.is_empty() { String::new() } else { format!("answer = '{answer}'\n") };
        format!(
            "[[exercise]]\nname = {name}\npoints = 1\nask = '{ask}'\ngiven = '{given}'\n{answer}"
        )
    };
    let sheet: String = exercises.iter().enumerate().map(entry).collect();
    fs::write("sheet.toml", sheet).expect("the sheet can be written");
    let key =
        Command::new(STILT).args(["grade", "--key", "sheet.toml"]).output().expect("it starts");
    fs::create_dir_all("class").expect("the folder can be made");
    for student in 0..STUDENTS {
        fs::write(format!("class/{student}.txt"), &key.stdout).expect("the file can be written");
    }
    let costs = (0..runs).map(|_| measure(&[STILT, "grade", "sheet.toml", "class"], None));
    let seconds = median(costs).expect("the class is marked").seconds;
    format!("\nMarking {STUDENTS} files of {} answers takes {seconds:.1} s.\n", exercises.len())
}
