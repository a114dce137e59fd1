//! The theorems of call by value, on generated terms.

use crate::case::{Case, DEPTH, Trace, cases, generators, split_state};
use crate::generate::PRELUDE;
use crate::support::{Engine, Job, Sandbox};
use stilt::{Reading, Rules};

#[track_caller]
fn assert_typed(case: Case) {
    let (compiler, study) = case.study();
    let messages = study.diagnostics().iter().map(|error| compiler.render(error, false));
    assert!(!study.is_ill_typed(), "{}", String::from_iter(messages));
}

#[test]
fn progress() {
    let (mut steps, mut values, mut stores, mut all) = (0, 0, 0, 0);
    for case in cases() {
        let Trace { terms, error, .. } = case.trace();
        let is_defined =
            |error: &String| error.contains("uncaught exception") || error.contains("overflow");
        assert!(error.iter().all(is_defined), "{}\n{error:?}", case.text);
        (steps, values, all) =
            (steps + terms.len(), values + usize::from(error.is_none()), all + 1);
        stores += usize::from(terms.iter().any(|term| term.contains('ℓ')));
    }
    let is_varied = steps > 10 * all && values > all / 2 && stores > all / 10;
    assert!(is_varied, "the terms are too dull: {steps} {values} {stores} {all}");
}

/// After each step the locations can be given types under which the store and the term have theirs.
#[test]
fn preservation() {
    for case in cases() {
        let typed = |state: &String| {
            let (term, cells) = split_state(state);
            let locations: String = (1..=cells.len()).map(|number| format!(" ℓ{number}")).collect();
            let holds = cells.iter().zip(1..).map(|(cell, number)| {
                let make = if cell.starts_with("{ hits") { "" } else { "ref" };
                format!("ignore (ℓ{number} == {make} ({cell})); ")
            });
            format!(
                "let _ = fun (){locations} -> {}(({term}) : {});;\n",
                holds.collect::<String>(),
                case.ty
            )
        };
        // OCaml has no such letter.
        assert_typed(
            case.with(String::from_iter(case.trace().terms.iter().map(typed)).replace('ℓ', "cell")),
        );
    }
}

/// If `x : A ⊢ e : B` and `⊢ v : A`, then `⊢ e[v/x] : B`.
#[test]
fn substitution_lemma() {
    for mut generator in generators().filter(|generator| generator.reading != Reading::Ml) {
        let (a, b) = (generator.any_type(), generator.any_type());
        let body = generator.term(&vec![("x", Some(a.clone()))], &b, DEPTH);
        let argument = Case::generate(&mut generator, a.clone(), 2);
        assert_typed(argument.with(format!("x : {a} |- {body} : {b}")));
        let Some(value) = argument.result().ok().filter(|value| !value.contains('ℓ')) else {
            continue;
        };
        let trace = argument.with(format!("(λx. {body}) ({value})")).steps(1);
        assert_typed(argument.with(format!("|- {} : {b}", trace.terms[1])));
    }
}

#[test]
fn the_three_semantics_agree() {
    for case in cases() {
        let expected = case.result().map(|state| split_state(&state).0.to_owned());
        for (rules, arrow) in [(Rules::BigStep, " ⇓ "), (Rules::Environment, " → ")] {
            let (tree, error) = case.derive(Some(rules));
            let conclusion = tree["conclusion"].as_str().unwrap();
            let state = conclusion.rsplit(arrow).next().unwrap().split("  (* ").next().unwrap();
            assert_eq!(
                error.map_or(Ok(split_state(state).0.to_owned()), Err),
                expected,
                "{}",
                case.text
            );
        }
    }
}

/// One program holds many terms, each compared with its value or caught with its exception.
#[test]
fn the_engines_agree_with_the_semantics() {
    for reading in [Reading::Stilt, Reading::Ml, Reading::Mml] {
        let check = |case: Case| {
            let Trace { terms, output, error } = case.trace();
            let check = match error {
                None => {
                    format!("assert (compare {} ({}) = 0)", case.text, split_state(terms.last()?).0)
                }
                Some(error) => {
                    let exception =
                        error.strip_prefix("error: uncaught exception ")?.split(' ').next()?;
                    format!("try ignore {}; assert false with {exception} _ -> ()", case.text)
                }
            };
            Some((check + ";;\n", output))
        };
        let checks: Vec<_> =
            cases().filter(|case| case.reading == reading).filter_map(check).collect();
        let file = format!("terms.{reading:?}");
        for checks in checks.chunks(200) {
            let (program, output): (String, String) = checks.iter().cloned().unzip();
            let sandbox =
                Sandbox::with_file(&file, format!("{PRELUDE}{program} print_endline \"42\""));
            for &engine in Engine::MAIN {
                let ran = sandbox.run(engine, &Job::new(&file));
                let failure = ran.stderr.lines().last().unwrap_or_default();
                assert_eq!(ran.text(), format!("{output}42\n"), "{failure}\n{PRELUDE}{program}");
            }
        }
    }
}

#[test]
fn a_trace_with_names_ends_in_the_same_value() {
    for case in cases() {
        let ending = |case: &Case| {
            let Trace { terms, output, error } = case.trace();
            (error.unwrap_or_else(|| split_state(&terms[terms.len() - 1]).0.into()), output)
        };
        let (mut named, mut calling) = (case.clone(), case.clone());
        (named.options.names, calling.options.calls) = (true, true);
        assert_eq!(ending(&named), ending(&case), "{}", case.text);
        assert_eq!(ending(&calling).0, ending(&case).0, "{}", case.text);
    }
}

/// The typing derivation shows the structure of a term, and the trace its meaning.
#[test]
fn printing_then_parsing_gives_the_same_term() {
    for case in cases() {
        // The first λ decides how the functions that steps make are written, so it has to stay.
        let case = case.with(format!("((λx. x), (λx. raise x), {})", case.text));
        let terms = case.trace().terms;
        let typing = Some(Rules::Typing);
        assert_eq!(case.with(&terms[0]).derive(typing), case.derive(typing));
        // `nan` and its kin read back as names, which take a step, and some exceptions hold a place.
        let reads_back =
            |term: &String| ["nan", "infinity", "_failure"].iter().all(|word| !term.contains(word));
        for pair in terms.windows(2).filter(|pair| pair.iter().all(reads_back)) {
            assert_eq!(case.with(&pair[0]).untyped().steps(1).terms, pair, "{}", case.text);
        }
    }
}

#[test]
fn no_parentheses_are_spare() {
    for case in cases().map(Case::untyped) {
        let text = &case.steps(0).terms[0];
        let mut open = vec![];
        for (at, c) in text.char_indices() {
            open.extend((c == '(').then_some(at));
            let Some(start) = open.pop_if(|_| c == ')') else { continue };
            let inside = &text[start + 1..at];
            // By convention a tuple keeps them, and so does a construct, a sequence, a signed
            // operand, or a pattern that is an argument.
            let words = ["fun", "function", "rec", "if", "let", "match", "try", "while", "for"];
            let (first, second) = (inside.split(' ').next(), inside.split(' ').nth(1));
            if is_tuple(inside)
                || inside.starts_with(['λ', '\\', '-'])
                || inside.contains("; ")
                || second == Some("↦")
                || first.is_some_and(|first| words.contains(&&*first.to_lowercase()))
                || text[..start].ends_with("Ring ")
            {
                continue;
            }
            let fewer = case.with(format!("{} {inside} {}", &text[..start], &text[at + 1..]));
            if fewer.try_study().is_ok() {
                assert_ne!(&fewer.steps(0).terms[0], text, "({inside}) needs none");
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
