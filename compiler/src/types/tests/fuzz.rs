//! No text makes the front end panic or hang.
//!
//! Texts come from a grammar that ignores types, and from mutating the test programs. The run is
//! short and seeded; `STILT_FUZZ_RUNS` lengthens it and `STILT_FUZZ_SEED` varies it.

use super::{Trial, on_large_stack, parse};
use crate::source::{self, Sources};
use crate::syntax::Reading;
use crate::types::{Typing, annotate};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use std::panic::catch_unwind;
use std::path::Path;

/// Each rule starts with one that ends the recursion. A capital after `$` is a nonterminal.
#[rustfmt::skip]
const GRAMMAR: &[(char, &[&str])] = &[
    ('S', &[";; $E", "$I $S", "$I\n$S", "$I $I $S", "$x : $T, $x : $T |- $E : $T", "|- $E"]),
    ('I', &[
        "let $x = $E", "let $B", "let rec $B", "let rec $B and $B", "let $B and $B", "type $D",
        "type $D and $D", "type nonrec $D", "exception $C", "exception $C of $T",
        "exception $C = $C", "exception $C of { $f : $T }", "module $M = struct $I $I end",
        "module $M = $M", "open $M", "include $M", ";; $E ;;", "external $x : $T = \"add\"",
    ]),
    ('B', &["$x $x = $E", "$P = $E", "$x $P $P : $T = $E", "$x : 'a. $T = $E", "$x : type a. $T = $E", "( $o ) $x $x = $E"]),
    ('D', &[
        "$t", "$t = $T", "'a $t = $T", "'a $t = $C | $C of $T * $T", "$t = { $f : $T; mutable $f : $T }",
        "('a, 'b) $t = $C of { $f : $T } | $C of $T", "$t = $T = $C | $C", "'a $t = { $f : $T }",
    ]),
    ('T', &["$t", "'a", "'b", "_", "$T $t", "($T -> $T)", "($T * $T)", "($T + $T)", "($T, $T) $t", "$M.t", "$T list"]),
    ('E', &[
        "$x", "$x", "$x", "$L", "$L", "$v", "$C", "($C $E)", "($C ($E, $E))", "($E $E)", "($x $E $E)",
        "($v $E $E)", "($E $o $E)", "($E $o $E $o $E)", "(- $E)", "(! $E)", "(fun $P $P -> $E)",
        "(λ$x. $E)", "(rec $x $x. $E)", "(function $A)", "(let $B in $E)", "(let rec $B and $B in $E)",
        "(let open $M in $E)", "$M.($E)", "(let exception $C in $E)", "(let module $M = struct $I end in $E)",
        "($E; $E)", "(if $E then $E else $E)", "(if $E then $E)", "(match $E with $A)", "(try $E with $A)",
        "($E, $E)", "$E.1", "$x.3", "[$E; $E]", "[$E, $E]", "[|$E|]", "{ $f = $E }", "{ $f = $E; $M.$f = $E }",
        "{ $E with $f = $E }", "$x.$f", "($x.$f <- $E)", "$x.($E)", "($x.[$E] <- $E)", "($E : $T)",
        "(while $E do $E done)", "(for $x = $E to $E do $E done)", "(assert $E)", "($E\n$E)",
        "(Printf.sprintf \"$F\" $E)", "(Printf.printf \"$F$F\")", "(inl $E)", "__POS__",
    ]),
    ('A', &["$P -> $E", "$P -> $E | $A", "$P when $E -> $E | $A", "$P => $E, $P => $E"]),
    ('P', &[
        "$x", "_", "_", "$L", "$C", "($C $P)", "($C ($P, $P))", "($P, $P)", "($P :: $P)", "[$P; $P]", "[|$P|]",
        "($P | $P)", "($P as $x)", "($P : $T)", "{ $f = $P; _ }", "{ $f; $f }", "'a' .. 'z'", "exception $P",
        "$P | exception $P", "$M.($P)",
    ]),
    ('F', &["%d", "$F$F", "%$w$c", "%$w.$w$c", "%$c", "é", "%"]),
    ('w', &["", "-", "0", "*", "+5", "# ", "99999999999999999999"]),
    ('c', &["d", "s", "a", "t", "f", "!", "%", "c", "B", "ld", "(", "é", ",", "\\255", "\\n"]),
    ('L', &["1", "0", "2.5", "true", "()", "[]", "\"s\"", "'c'", "nil", "(-1)"]),
    ('x', &["x", "y", "f", "g", "š"]),
    ('v', &["fst", "List.map", "ref", "raise", "ignore", "compare", "at_exit", "$M.x", "( + )", "pow", "Array.blit"]),
    ('o', &["+", "-", "*", "=", "<", "::", "@", "^", "|>", "@@", ":=", "&&", "||", "+.", "^^", "--"]),
    ('C', &["A", "B", "Some", "None", "Ok", "Error", "Exit", "Failure"]),
    ('f', &["a", "b", "contents"]),
    ('t', &["t", "u", "int", "bool", "unit", "option", "exn", "format"]),
    ('M', &["M", "N", "List", "Stdlib", "Queue"]),
];

/// Binds the names of the grammar, so that most errors are about types.
const PRELUDE: &str = "type t = A | B of t * int type 'a u = { a : 'a; mutable b : int }
    module M = struct type t = int let x = 1 end module N = M
    let x = 1 let y = [] let f v = v let g a b = (a, b) let š = ref None\n";

struct Fuzzer {
    random: TestRng,
    corpus: Vec<String>,
}

impl Fuzzer {
    fn below(&mut self, limit: usize) -> usize {
        self.random.next_u32() as usize % limit.max(1)
    }

    fn derive(&mut self, symbol: char, depth: usize) -> String {
        let (_, rules) = GRAMMAR.iter().find(|rule| rule.0 == symbol).expect("a known symbol");
        let leaf = symbol.is_lowercase() || "LCM".contains(symbol);
        let rule = if depth == 0 && !leaf { rules[0] } else { rules[self.below(rules.len())] };
        let mut pieces = rule.split('$');
        let mut text = pieces.next().unwrap_or_default().to_string();
        for piece in pieces {
            let depth = self.below(depth).max(depth.saturating_sub(2));
            text += &self.derive(char::from(piece.as_bytes()[0]), depth);
            text += &piece[1..];
        }
        text
    }

    /// The start of a test program, cut into words.
    fn words(&mut self) -> Vec<String> {
        let (program, length) = (self.below(self.corpus.len()), 10 + self.below(600));
        let text = &self.corpus[program];
        let text = &text[..text.floor_char_boundary(4 * length)];
        let text = text.rfind("\nlet ").map_or(text, |end| &text[..end]);
        text.split_inclusive(|c: char| !c.is_alphanumeric()).map(String::from).collect()
    }

    fn mutate(&mut self, mut words: Vec<String>) -> Vec<u8> {
        for _ in 0..=self.below(3) {
            let (at, other) = (self.below(words.len()), self.below(words.len()));
            match self.below(6) {
                _ if words.is_empty() => {}
                0 => _ = words.remove(at),
                1 => words.swap(at, other),
                2 => words.insert(at, words[other].clone()),
                3 => words[at] = words[other].clone(),
                4 => words[at] = self.derive('E', 2) + " ",
                _ => words.truncate(at.max(other)),
            }
        }
        let mut bytes = words.concat().into_bytes();
        if self.below(8) == 0 {
            bytes.insert(self.below(bytes.len()), self.below(256) as u8);
        }
        bytes
    }

    fn text(&mut self) -> Vec<u8> {
        let depth = 2 + self.below(6);
        let words = match self.below(4) {
            0 => self.words(),
            1 => self.derive('S', depth).split_inclusive(' ').map(String::from).collect(),
            _ => return format!("{PRELUDE}{}", self.derive('S', depth)).into_bytes(),
        };
        self.mutate(words)
    }

    /// Gives whether the text that it tried is a program.
    fn attempt(&mut self) -> bool {
        use {Reading::*, Typing::*};
        let Ok(text) = source::decode(&self.text()) else { return false };
        let reading = [Ml, Ml, Stilt, Stilt, Mml][self.below(5)];
        let typing = [Polymorphic, Polymorphic, Simple, Untyped][self.below(4)];
        let outcome = catch_unwind(|| exercise(&text, reading, typing));
        outcome.unwrap_or_else(|_| panic!("with {reading:?} and {typing:?}:\n{text}"))
    }
}

fn corpus(folder: &Path, programs: &mut Vec<String>) {
    let entries = std::fs::read_dir(folder).into_iter().flatten();
    let mut paths: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    paths.sort();
    for path in paths {
        match path.extension().and_then(|extension| extension.to_str()) {
            Some("ml" | "stilt" | "mml") => programs.extend(std::fs::read_to_string(path)),
            _ => corpus(&path, programs),
        }
    }
}

/// Does all that the front end can do with a text. Gives whether it is a program.
fn exercise(text: &str, reading: Reading, typing: Typing) -> bool {
    let (mut trial, sources) = (Trial::new(reading, typing), &mut Sources::default());
    let result = trial.check(sources, text);
    let (Ok(diagnostics) | Err(diagnostics)) = &result;
    for diagnostic in diagnostics {
        let (position, _) = diagnostic.labels[0];
        assert!(!sources.file(position.file).library, "{diagnostic:?}");
        diagnostic.render(sources, false);
    }
    trial.session.bindings();
    trial.session.result_type();
    if let Ok(tree) = parse(sources, text, reading) {
        assert_eq!(annotate(sources, &tree, typing).failure.is_none(), result.is_ok());
    }
    result.is_ok()
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect("a number"))
}

#[test]
fn no_text_breaks_the_front_end() {
    on_large_stack(|| {
        let seed = setting("STILT_FUZZ_SEED", 0).to_le_bytes().repeat(4);
        let random = TestRng::from_seed(RngAlgorithm::ChaCha, &seed);
        let mut fuzzer = Fuzzer { random, corpus: vec![PRELUDE.into()] };
        corpus(
            &Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/programs"),
            &mut fuzzer.corpus,
        );
        let runs = setting("STILT_FUZZ_RUNS", 500);
        let accepted = (0..runs).filter(|_| fuzzer.attempt()).count();
        println!("{accepted} of {runs} texts were programs");
        assert!(accepted as u64 > runs / 100, "too few texts get through the type checker");
    });
}
