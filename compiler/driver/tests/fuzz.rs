//! No text makes the front end panic or hang.
//!
//! Texts come from a grammar that ignores types, and from mutating the test programs and the traces
//! and trees that Stilt prints. The run is short and seeded;
//! `STILT_FUZZ_RUNS` lengthens it and `STILT_FUZZ_SEED` varies it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use stilt::assignment::{Ask, Assignment, Task};
use stilt::editor::Point;
use stilt::practice::{Move, play};
use stilt::{
    Compiler, Format, Reading, Refusal, Rules, Source, Strategy, StudyOptions, Typing,
    VerifySettings,
};
use stilt_syntax::source::{self, File, Sources};
use stilt_types::{Session, annotate};

/// The first rule of each symbol ends the recursion. The letter after a `$` is a symbol.
#[rustfmt::skip]
const GRAMMAR: &[(char, &[&str])] = &[
    ('S', &[";; $E", "$I $S", "$I\n$S", "$I $I $S", "$x : $T, $x : $T |- $E : $T", "|- $E", "$J", "$I ;; $J", "$J"]),
    ('J', &[
        "$E", "$E ⇓ $V", "$E ~> $E", "$x = $V, $x : $V ⊢ $E → $V", "⟨$E, {ℓ1 ↦ $V, ℓ2 ↦ $V}⟩ ⇝", "$E is a value",
        "∅ ⊢ $E : $T | $T = $T, $T = $T", "$x : ∀'a. $T |- $E", "$E[$E/$x][$x := $E]", "[$x ↦ $E]$E",
        "$E ~>* $E", "$E =α $E", "$E =β $E", "$E[$E/$x] = $E", "$E ⇓ₕ $V", "(lambda $x. $E) (λ. 0 #1 $E)", "$E ~> $V\n~>* $V  Beta\n= $V",
        "$E ⇓ $V\n  $E ⇓ $V  by B-App\n  $V ⇓ $V", "Γ ⊢ $E : $T | E\n└ Γ, $x : $T ⊢ $E : $T | ∅\nwhere\n  Γ = $x : $T\n  E = $T = $T",
        "$x = c ⊢ $E → c\n  $x = c ⊢ $x → $V\nwhere c = $V", "⊢ $E : $T\n\t⊢ $E : $T\n\t$x : ∀'a. $T ⊢ $E : $T",
    ]),
    ('V', &["$L", "$E", "ℓ1", "(!ℓ2)", "⟨∅, λ$x. $E⟩", "⟨{$x = $V}, $E⟩", "[< {}, let rec $B in $x >]"]),
    ('I', &[
        "let $x = $E", "let $B", "let rec $B", "let rec $B and $B", "let $B and $B", "type $D",
        "type $D and $D", "type nonrec $D", "exception $C", "exception $C of $T",
        "exception $C = $C", "exception $C of { $f : $T }", "module $M = struct $I $I end",
        "module $M = $O", "open $O", "include $O", "module type S = $G", "module $M : $G = $O", "module $M ($M : $G) = $O",
        ";; $E ;;", "external $x : $T = \"add\"",
        "external $x : $T -> $T = \"%$e\"", "type 'a $t = [] | (::) of $T * $T",
        "module rec $M : $G = $O and $M : $G = $O", "class c $P = $K", "class virtual ['a] c = $K and d = $K", "class type c = object $J $J end",
        "type $t += $C : $T -> $T",
        "type $t += $C of $T | $C = $C", "type 'a $M.$t += private $C of { $f : $T }",
    ]),
    ('K', &["c", "[$T] c", "(c $E)", "object $H end", "object ($P) $H $H $H end", "let $B in $K", "fun $P -> $K", "($K : object $J end)"]),
    ('H', &[
        "method $f = $E", "method private $f $P = $E", "method $f : 'a. $T = $E", "method virtual $f : $T", "val mutable $x = $E",
        "inherit $K as $x", "initializer $E", "constraint $T = $T", "method $f = {< $x = $E >}", "method! $f = $x <- $E",
    ]),
    ('J', &["method $f : $T", "val $x : $T", "inherit c", "constraint $T = $T"]),
    ('O', &["(val $E)", "(val $E : S)", "$M", "$M", "struct $I $I end", "$M ($O)", "$M ()", "($O : $G)", "functor ($M : $G) -> $O", "functor () -> $O"]),
    ('G', &[
        "S", "sig $Q $Q end", "sig $Q end", "$G with type $t = $T", "$G with type 'a $t := $T", "$G with module $M = $M",
        "module type of $O", "functor ($M : $G) -> $G",
    ]),
    ('Q', &[
        "type $t", "val $x : $T", "type $D", "type $t = private $T", "exception $C of $T", "module $M : $G", "module $M = $M",
        "class c : $T -> object $J end", "module rec $M : $G", "include $G", "module type S = $G", "type $t := $T", "type $t += $C of $T", "type 'a $t += $C",
    ]),
    ('B', &["$x $x = $E", "$P = $E", "$x $P $P : $T = $E", "$x : 'a. $T = $E", "$x : type a. $T = $E", "$x (type t) $P = $E", "( $o ) $x $x = $E", "[@tail_mod_cons] $x $P = $E :: $x $E"]),
    ('D', &[
        "$t", "$t = $T", "'a $t = $T", "'a $t = $C | $C of $T * $T", "$t = { $f : $T; mutable $f : $T }",
        "('a, 'b) $t = $C of { $f : $T } | $C of $T", "$t = $T = $C | $C", "'a $t = { $f : $T }",
        "_ $t = $C : $T -> $T u | $C : int u", "_ u = $C : $T * $T -> $T u | $C : { $f : $T } -> $T u", "$t = { $f : 'a. $T }", "'a $t = $T constraint $T = $T", "$t = private $T",
        "$t = ..", "'a $t = $T = ..", "'a $t = $C of $T [@@unboxed]", "$t = { $f : $T } [@@unboxed]",
    ]),
    ('T', &["$t", "'a", "'b", "_", "$T $t", "($T -> $T)", "(x:$T -> ?y:$T -> $T)", "($T * $T)", "($T + $T)", "($T, $T) $t", "$M.t", "$M($M).t", "$T list", "A", "($T * .. as 'b)",
        "[ `$C of $T | $T ]", "[> `$C ]", "[< `$C of $T & $T | `A > `A ]", "< $f : 'a. $T; .. >", "< $f : $T >", "#c", "c", "($T as 'a)", "(module S with type t = $T)",
    ]),
    ('E', &[
        "$x", "$x", "$x", "$L", "$L", "$v", "$C", "($C $E)", "($C ($E, $E))", "($E $E)", "($x $E $E)",
        "`$C", "(`$C $E)", "(object $H $H end)", "($E#$f)", "(new c)", "(module $O : S)", "($E : $T :> $T)",
        "($v $E $E)", "($E ~$x:$E $E)", "($x ?$x $E ~$x)", "(fun ~$x ?($x = $E) $P -> $E)",
        "($E $o $E)", "($E $o $E $o $E)", "(- $E)", "(! $E)", "(fun $P $P -> $E)",
        "(λ$x. $E)", "(rec $x $x. $E)", "(function $A)", "(let $B in $E)", "(let rec $B and $B in $E)",
        "(let open $M in $E)", "$M.($E)", "(let exception $C in $E)", "(let module $M = struct $I end in $E)",
        "($E; $E)", "(if $E then $E else $E)", "(if $E then $E)", "(match $E with $A)", "(try $E with $A)",
        "($E, $E)", "$E.1", "$x.3", "[$E; $E]", "[$E, $E]", "[|$E|]", "{ $f = $E }", "{ $f = $E; $M.$f = $E }",
        "{ $E with $f = $E }", "$x.$f", "($x.$f <- $E)", "$x.($E)", "($x.[$E] <- $E)", "($E : $T)", "($E :> $T)", "(let module $M = $O in $E)",
        "(while $E do $E done)", "(for $x = $E to $E do $E done)", "(assert $E)", "($E\n$E)",
        "(Printf.sprintf \"$F\" $E)", "(Printf.printf \"$F$F\")", "(inl $E)", "__POS__", "__FUNCTION__", "(lazy $E)", "((::) ($E, $E))",
        "(let rec $x = $E :: $x and $x = ($x, lazy $E) in $E)",
        "(Format.asprintf \"$F\" $E)", "(Scanf.sscanf \"1 a\" \"$F\" $E)",
    ]),
    ('A', &["$P -> $E", "$P -> .", "$P -> $E | $A", "$P when $E -> $E | $A", "$P => $E, $P => $E", "$P ↦ $E, $P ↦ $E"]),
    ('P', &[
        "$x", "_", "_", "$L", "$C", "($C $P)", "($C ($P, $P))", "($P, $P)", "($P :: $P)", "[$P; $P]", "[|$P|]",
        "($P | $P)", "($P as $x)", "($P : $T)", "{ $f = $P; _ }", "{ $f; $f }", "'a' .. 'z'", "exception $P",
        "$P | exception $P", "(`$C $P)", "`$C", "#$t", "(module $M : S)", "($C (type a) ($P : $T))", "(lazy $P)", "((::) $P)", "$M.($P)",
    ]),
    ('F', &["%d", "$F$F", "%$w$c", "%$w.$w$c", "%$c", "é", "%", "%_$w$c", "%($F%)", "%{$F%}", "@$c", "@[<$F>", "@<$w>$F"]),
    ('w', &["", "-", "0", "*", "+5", "# ", "99999999999999999999"]),
    ('c', &["d", "s", "a", "t", "f", "!", "%", "c", "B", "ld", "(", "[", "[^]a-]", "r", "n", ";<1 2>", "é", ",", "\\255", "\\n"]),
    ('L', &["1", "0", "2.5", "true", "()", "[]", "\"s\"", "'c'", "nil", "(-1)"]),
    ('x', &["x", "y", "f", "g", "š", "K"]),
    ('v', &["fst", "List.map", "Lazy.force", "ref", "raise", "ignore", "compare", "at_exit", "$M.x", "( + )", "pow", "Array.blit", "fix", "List.sort", "String.make", "print_int", "Hashtbl.hash", "Printexc.to_string", "List.memq"]),
    ('o', &["+", "-", "*", "=", "<", "::", "@", "^", "|>", "@@", ":=", "&&", "||", "+.", "^^", "--", "==", "!="]),
    ('C', &["A", "B", "Some", "None", "Ok", "Error", "Exit", "Failure", "Stack_overflow"]),
    ('e', &["identity", "field0", "setfield0", "ignore", "raise", "apply"]),
    ('f', &["a", "b", "contents"]),
    ('t', &["t", "u", "e", "int", "bool", "unit", "option", "exn", "format"]),
    ('M', &["M", "N", "M", "F", "List", "Stdlib", "Queue"]),
];

/// Binds the names of the grammar, so that most errors are about types.
const PRELUDE: &str = "type t = A | B of t * int type 'a u = { a : 'a; mutable b : int }
    type e = .. module M = struct type t = int type 'a e = .. let x = 1 end module N = M
    module type S = sig type t val x : t end module F (X : S) = struct include X type u = A end
    class c = object method a = 1 end
    let x = 1 let y = [] let f v = v let g a b = (a, b) let š = ref None\n";

/// The part of the prelude that `step` and `derive` take.
const DECLARATIONS: &str = "type t = A | B of t * int type 'a u = { a : 'a; mutable b : int }
    let x = 1 let y = [] let f v = v let g a b = (a, b)";

struct Fuzzer {
    random: fastrand::Rng,
    corpus: Vec<String>,
}

impl Fuzzer {
    fn below(&mut self, limit: usize) -> usize {
        self.random.usize(..limit.max(1))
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
        let words = match self.below(5) {
            0 => self.words(),
            1 => self.derive('S', depth).split_inclusive(' ').map(String::from).collect(),
            2 => return format!("{PRELUDE}{}", self.derive('S', depth)).into_bytes(),
            _ => return format!("{DECLARATIONS} ;; {}", self.derive('J', depth - 1)).into_bytes(),
        };
        self.mutate(words)
    }

    /// Gives whether the text that it tried is a program.
    fn attempt(&mut self) -> bool {
        use {Reading::*, Strategy::*, Typing::*};
        let Ok(text) = source::decode(&self.text()) else { return false };
        let reading = [Ml, Ml, Stilt, Stilt, Mml][self.below(5)];
        let typing = [Polymorphic, Polymorphic, Simple, Untyped][self.below(4)];
        let strategy = [Value, Name, Normal, Applicative][self.below(4)];
        let mut options = StudyOptions::default();
        (options.strategy, options.names, options.limit) = (strategy, self.below(2) == 0, 200);
        (options.eta, options.de_bruijn) = (self.below(4) == 0, self.below(4) == 0);
        let fail =
            |text: &str| -> ! { panic!("with {reading:?}, {typing:?} and {options:?}:\n{text}") };
        let outcome = catch_unwind(|| {
            (
                study(&Source::new("text", &*text, reading), typing, options),
                exercise(&text, reading, typing),
            )
        });
        let (printed, is_program) = outcome.unwrap_or_else(|_| fail(&text));
        let mut answers = vec![text.clone()];
        for answer in printed.iter().filter(|answer| answer.len() < 20_000) {
            let words = answer.split_inclusive(|c: char| !c.is_alphanumeric()).map(String::from);
            answers.extend(source::decode(&self.mutate(words.collect())));
        }
        let ask = [Ask::Steps, Ask::Tree, Ask::Type, Ask::Value, Ask::Term][self.below(5)];
        let given = if ask == Ask::Term { "'a * 'b -> 'a" } else { &text };
        let task =
            Task { ask, given, answer: None, reading, typing, strategy, rules: None, wrap: None };
        // Any longer, and solving it would take most of the test's time.
        let is_short = printed.first().is_some_and(|trace| trace.lines().count() < 50);
        let set = catch_unwind(|| is_short.then(|| practise(task)).flatten());
        let set = AssertUnwindSafe(set.unwrap_or_else(|_| fail(&text)));
        for answer in answers {
            let checked = catch_unwind(|| {
                verify(&Source::new("answer", &*answer, reading), typing, options);
                set.iter().for_each(|set| _ = set.mark(&answer));
            });
            checked.unwrap_or_else(|_| fail(&answer));
        }
        is_program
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
    let mut compiler = Compiler::new(typing);
    let result = compiler.check(&Source::new("text", text, reading));
    let (Ok(diagnostics) | Err(diagnostics)) = &result;
    for diagnostic in diagnostics {
        let (position, _) = diagnostic.labels[0];
        assert!(!compiler.sources().file(position.file).library, "{diagnostic:?}");
        compiler.render(diagnostic, false);
    }
    compiler.bindings();
    compiler.result_type();
    let mut sources = Sources::default();
    let file = sources.add(File::new("text", text, reading));
    // The parser asks it which capitalised names are constructors.
    let mut session = Session::new(typing);
    session.start(&mut sources);
    if let Ok(tree) = stilt_syntax::parse(&sources, file, &session) {
        // The desugarer has limits of its own.
        let is_too_large = diagnostics.iter().any(|it| it.title.contains("the limit on copying"));
        let is_typed = annotate(&mut sources, &tree, typing, false).failure.is_none();
        assert!(is_too_large || is_typed == result.is_ok());
    }
    edit(text, reading, typing);
    result.is_ok()
}

/// Asks all that an editor asks, at a few places.
fn edit(text: &str, reading: Reading, typing: Typing) {
    let path = Path::new("fuzzed");
    let compiler = || {
        let mut compiler = Compiler::new(typing);
        compiler.provide(path, text.as_bytes());
        compiler
    };
    let mut analysis = compiler().analyse(path, reading);
    let problems = analysis.problems().into_iter().map(|problem| problem.labels[0].0.start);
    let names = analysis.outline().into_iter().map(|symbol| symbol.name_location.start);
    let lines =
        (0..).zip(text.lines()).map(|(line, text)| Point { line, column: text.len() as u32 / 2 });
    let points: Vec<_> = problems.chain(names).chain(lines).collect();
    for &point in &points {
        analysis.hover(point);
        analysis.definition(point);
    }
    compiler().complete(path, reading, points.first().copied().unwrap_or_default());
}

/// Does all that the teaching tools can do with a text, and gives the traces and trees that they print.
fn study(source: &Source, typing: Typing, options: StudyOptions) -> Vec<String> {
    use Rules::*;
    let mut compiler = Compiler::new(typing);
    let mut errors = compiler.substitute(source, options.de_bruijn).err().unwrap_or_default();
    let mut printed = vec![];
    match compiler.study(source) {
        Err(more) => errors.extend(more),
        Ok(mut study) => {
            let mut as_page = options;
            as_page.format = Format::Html;
            errors.extend(study.trace(as_page).filter_map(Result::err));
            printed.push(study.trace(options).flatten().map(|line| line + "\n").collect());
            for rules in [Typing, Constraints, BigStep, Environment, SmallStep] {
                let (tree, error) = study.derive(rules, options);
                tree.iter().for_each(|tree| _ = [tree.to_latex(), tree.to_html()]);
                printed.extend(tree.iter().flat_map(|tree| [tree.to_text(60), tree.to_json()]));
                errors.extend(error);
            }
        }
    }
    errors.iter().for_each(|error| _ = compiler.render(error, false));
    printed
}

/// Sets an exercise, and makes a few moves in it.
fn practise(task: Task) -> Option<Assignment> {
    let moves = [
        Move::Redex { index: 1 },
        Move::Term { text: task.given.into() },
        Move::Rule { rule: "Let".into() },
    ];
    moves.iter().for_each(|chosen| _ = play("given", task, vec![], chosen));
    Assignment::new("given", task).ok()
}

fn verify(answer: &Source, typing: Typing, options: StudyOptions) {
    let (mut compiler, mut settings) = (Compiler::new(typing), VerifySettings::default());
    (settings.options, settings.typing) = (options, typing);
    match compiler.verify_answer(answer, settings) {
        Ok(verdict) => _ = verdict.to_text(compiler.sources(), false),
        Err(Refusal::Unreadable(error)) => _ = compiler.render(&error, false),
        Err(Refusal::IllTyped(errors)) => {
            errors.iter().for_each(|it| _ = compiler.render(it, false))
        }
    }
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect("a number"))
}

#[test]
fn no_text_breaks_the_front_end() {
    let thread = std::thread::Builder::new().stack_size(stilt::STACK_SIZE).spawn(|| {
        let random = fastrand::Rng::with_seed(setting("STILT_FUZZ_SEED", 0));
        let mut fuzzer = Fuzzer { random, corpus: vec![PRELUDE.into()] };
        corpus(
            &Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/programs"),
            &mut fuzzer.corpus,
        );
        let runs = setting("STILT_FUZZ_RUNS", 500);
        let accepted = (0..runs).filter(|_| fuzzer.attempt()).count();
        println!("{accepted} of {runs} texts were programs");
        assert!(accepted as u64 > runs / 100, "too few texts get through the type checker");
    });
    thread.expect("a thread starts").join().expect("the work does not panic");
}
