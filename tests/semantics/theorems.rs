//! The theorems of the semantics, on generated terms. `STILT_THEOREM_COUNT` says how many.

use crate::generate::{Generator, PRELUDE, Type};
use crate::support::{Engine, Job, Sandbox};
use serde_json::Value;
use stilt::{Compiler, Reading, Rules, Source, Study, StudyOptions, Typing};

const DEPTH: u32 = 4;

/// A closed term of a type without functions.
struct Case {
    text: String,
    ty: Type,
    reading: Reading,
}

fn generators() -> impl Iterator<Item = Generator> {
    let count = std::env::var("STILT_THEOREM_COUNT").map_or(80, |count| count.parse().unwrap());
    (0..count).map(Generator::new)
}

fn cases() -> impl Iterator<Item = Case> {
    generators().map(|mut generator| {
        let ty = generator.data_type(2);
        Case { text: generator.term(&vec![], &ty, DEPTH), ty, reading: generator.reading }
    })
}

fn try_study(text: &str, reading: Reading, typing: Typing) -> (Compiler, Result<Study, String>) {
    let mut compiler = Compiler::new(typing);
    let study = compiler.study(&Source::new("term", format!("{PRELUDE}{text}"), reading));
    let study = study.map_err(|errors| compiler.render(&errors[0], false));
    (compiler, study)
}

fn study(text: &str, reading: Reading, typing: Typing) -> (Compiler, Study) {
    let (compiler, study) = try_study(text, reading, typing);
    (compiler, study.unwrap_or_else(|error| panic!("{text}\n{error}")))
}

#[track_caller]
fn assert_typed(text: &str, reading: Reading) {
    let mut compiler = Compiler::new(Typing::Polymorphic);
    if let Err(errors) = compiler.check(&Source::new("term", format!("{PRELUDE}{text}"), reading)) {
        panic!("{}", errors.iter().map(|error| compiler.render(error, false)).collect::<String>());
    }
}

/// The terms of a trace, and the title of the error that ends it.
fn trace(text: &str, reading: Reading, steps: usize) -> (Vec<String>, Option<String>) {
    let (compiler, study) = study(text, reading, Typing::Untyped);
    let mut terms = vec![];
    for line in study.trace(StudyOptions::default()).take(steps.saturating_add(1)) {
        match line {
            Ok(line) => terms.push(line[3..].split("  (* ").next().unwrap().to_owned()),
            Err(error) => {
                return (terms, compiler.render(&error, false).lines().next().map(String::from));
            }
        }
    }
    (terms, None)
}

impl Case {
    fn trace(&self) -> (Vec<String>, Option<String>) {
        trace(&self.text, self.reading, usize::MAX)
    }

    /// The value, or the error.
    fn result(&self) -> Result<String, String> {
        let (mut terms, error) = self.trace();
        error.map_or_else(|| Ok(terms.pop().unwrap()), Err)
    }

    fn derive(&self, text: &str, rules: Rules) -> (Value, Option<String>) {
        let (compiler, mut study) = study(text, self.reading, Typing::Polymorphic);
        let (tree, error) = study.derive(rules, StudyOptions::default());
        let title =
            error.map(|error| compiler.render(&error, false).lines().next().unwrap().into());
        (serde_json::from_str(&tree.unwrap().to_json()).unwrap(), title)
    }
}

#[test]
fn progress() {
    let (mut steps, mut values, mut all) = (0, 0, 0);
    for case in cases() {
        let (terms, error) = case.trace();
        let is_defined =
            |error: &String| error.contains("uncaught exception") || error.contains("overflow");
        assert!(error.iter().all(is_defined), "{}\n{error:?}", case.text);
        (steps, values, all) =
            (steps + terms.len(), values + usize::from(error.is_none()), all + 1);
    }
    assert!(steps > 10 * all && values > all / 2, "the terms are too dull: {steps} {values} {all}");
}

#[test]
fn preservation() {
    for case in cases() {
        let typed = |term| format!("let _ : {} = {term};;\n", case.ty);
        assert_typed(&case.trace().0.iter().map(typed).collect::<String>(), case.reading);
    }
}

/// If `x : A ⊢ e : B` and `⊢ v : A`, then `⊢ e[v/x] : B`.
#[test]
fn substitution_lemma() {
    for mut generator in generators().filter(|generator| generator.reading != Reading::Ml) {
        let (a, b, reading) = (generator.any_type(), generator.any_type(), generator.reading);
        let body = generator.term(&vec![("x", Some(a.clone()))], &b, DEPTH);
        assert_typed(&format!("x : {a} |- {body} : {b}"), reading);
        let (terms, None) = trace(&generator.term(&vec![], &a, 2), reading, usize::MAX) else {
            continue;
        };
        let (terms, _) = trace(&format!("(λx. {body}) ({})", terms[terms.len() - 1]), reading, 1);
        assert_typed(&format!("|- {} : {b}", terms[1]), reading);
    }
}

#[test]
fn the_three_semantics_agree() {
    for case in cases() {
        for (rules, arrow) in [(Rules::BigStep, " ⇓ "), (Rules::Environment, " → ")] {
            let (tree, error) = case.derive(&case.text, rules);
            let value = tree["conclusion"].as_str().unwrap().rsplit(arrow).next().unwrap();
            assert_eq!(error.map_or(Ok(value.to_owned()), Err), case.result(), "{}", case.text);
        }
    }
}

/// One program holds many terms, each compared with its value or caught with its exception.
#[test]
fn the_engines_agree_with_the_semantics() {
    for reading in [Reading::Stilt, Reading::Ml, Reading::Mml] {
        let check = |case: Case| match case.result() {
            Ok(value) => Some(format!("assert (compare {} ({value}) = 0);;\n", case.text)),
            Err(error) => {
                let exception = error.strip_prefix("error: uncaught exception ")?;
                Some(format!("try ignore {}; assert false with {exception} _ -> ();;\n", case.text))
            }
        };
        let checks: Vec<_> =
            cases().filter(|case| case.reading == reading).filter_map(check).collect();
        let file = format!("terms.{reading:?}");
        for checks in checks.chunks(200) {
            let sandbox = Sandbox::with_file(&file, format!("{PRELUDE}{} 42", checks.concat()));
            for &engine in Engine::MAIN {
                assert_eq!(sandbox.run(engine, &Job::new(&file)).success(), "42\n");
            }
        }
    }
}

/// The typing derivation shows the structure of a term, and the trace its meaning.
#[test]
fn printing_then_parsing_gives_the_same_term() {
    for case in cases() {
        // The first λ decides how the functions that steps make are written, so it has to stay.
        let case = Case { text: format!("((λx. x), {})", case.text), ..case };
        let (terms, _) = case.trace();
        assert_eq!(case.derive(&terms[0], Rules::Typing), case.derive(&case.text, Rules::Typing));
        // `nan` and its kin read back as names, which take a step.
        for pair in terms
            .windows(2)
            .filter(|pair| !pair[0].contains("nan") && !pair[0].contains("infinity"))
        {
            assert_eq!(trace(&pair[0], case.reading, 1).0, pair, "{}", case.text);
        }
    }
}

#[test]
fn no_parentheses_are_spare() {
    for case in cases() {
        let text = &trace(&case.text, case.reading, 0).0[0];
        let mut open = vec![];
        for (at, c) in text.char_indices() {
            open.extend((c == '(').then_some(at));
            let Some(start) = open.pop_if(|_| c == ')') else { continue };
            let inside = &text[start + 1..at];
            // By convention a tuple keeps them, and so does a λ or a pattern that is an argument.
            if is_tuple(inside)
                || inside.starts_with(['λ', '\\'])
                || text[..start].ends_with("Ring ")
            {
                continue;
            }
            let fewer = format!("{} {inside} {}", &text[..start], &text[at + 1..]);
            if try_study(&fewer, case.reading, Typing::Untyped).1.is_ok() {
                assert_ne!(&trace(&fewer, case.reading, 0).0[0], text, "({inside}) needs none");
            }
        }
    }
}

fn is_tuple(inside: &str) -> bool {
    let mut depth = 0;
    inside.is_empty()
        || inside.chars().any(|c| {
            depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
            c == ',' && depth == 0
        })
}
