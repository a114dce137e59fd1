//! What derivations conclude reads back, and inference by constraints gives the checker's answer.

use crate::case::{Case, DEPTH, cases, generators};
use crate::strategies::pure_cases;
use serde_json::Value;
use stilt::{Reading, Rules, Strategy, Typing};

/// So many nodes of each tree are read back, evenly spread.
const SAMPLE: usize = 6;

fn conclusions(tree: &Value) -> Vec<&str> {
    let premises = tree["premises"].as_array().into_iter().flatten();
    tree["conclusion"].as_str().into_iter().chain(premises.flat_map(conclusions)).collect()
}

/// Gives how many it has read.
#[track_caller]
fn assert_reads_back(case: &Case, rules: Rules) -> usize {
    let (tree, _) = case.derive(Some(rules));
    let mut all = conclusions(&tree);
    all.retain(|conclusion| !conclusion.ends_with('?'));
    let sample = all.iter().step_by(all.len().div_ceil(SAMPLE).max(1));
    let read = sample.inspect(|&&conclusion| {
        let (again, error) = case.with(conclusion).derive(None);
        assert!(
            error.is_none() && again.is_object(),
            "{:?}: {conclusion}\n{error:?}",
            case.options.strategy
        );
    });
    read.count()
}

#[test]
fn every_printed_judgement_reads_back_and_holds() {
    for rules in
        [Rules::Typing, Rules::Constraints, Rules::BigStep, Rules::Environment, Rules::SmallStep]
    {
        let read: usize = cases().map(|case| assert_reads_back(&case, rules)).sum();
        assert!(read > cases().count(), "{rules:?}");
    }
}

#[test]
fn so_do_those_of_the_other_strategies() {
    for case in pure_cases().step_by(3).map(Case::untyped) {
        for strategy in [Strategy::Name, Strategy::Normal, Strategy::Applicative] {
            assert_reads_back(&case.by(strategy), Rules::BigStep);
            assert_reads_back(&case.by(strategy), Rules::SmallStep);
        }
    }
}

/// Each type variable becomes the number of the first of its name.
fn with_numbered_variables(ty: &str) -> String {
    let mut seen = vec![];
    let words = ty.split_inclusive(|c: char| !c.is_alphanumeric() && c != '\'').map(|word| {
        let name = word.trim_end_matches(|c: char| !c.is_alphanumeric());
        if !name.starts_with('\'') {
            return word.to_owned();
        }
        seen.push(name);
        format!("'{}{}", seen.iter().position(|&other| other == name).unwrap(), &word[name.len()..])
    });
    words.collect()
}

/// The type that the equations give, and not the checker's on the last line.
fn solved_type(case: &Case) -> Option<String> {
    let (_, mut study) = case.study();
    let text = study.derive(Rules::Constraints, case.options).0.unwrap().to_text(usize::MAX / 2);
    let after = |words| text.lines().find_map(|line| line.strip_prefix(words));
    after("so the type is ")
        .or(after("most general type: "))
        .filter(|_| !text.contains('✗'))
        .map(with_numbered_variables)
}

/// Some variables become others, and some numbers variables, which may spoil the type or widen it.
fn mutants() -> impl Iterator<Item = Case> {
    generators().flat_map(|mut generator| {
        let ty = generator.any_type();
        let case = Case::generate(&mut generator, ty, DEPTH - 1);
        let open = ["(1)", "(2)", "(true)"]
            .iter()
            .fold(case.text.clone(), |text, old| text.replace(old, "(u)"));
        let mixed = case.text.replacen("(x)", "(y)", 1).replacen("(0)", "(())", 1);
        [case.with(format!("fun u -> {open}")), case.with(format!("fun y -> {mixed}")), case]
    })
}

#[test]
fn the_solution_of_the_constraints_is_the_checkers_type() {
    let lambda_terms = pure_cases().filter(|case| case.typing == Typing::Untyped).map(|case| {
        let closed =
            case.with(format!("let i = λx. x in λy z. let x = λz. (i y, i z) in {}", case.text));
        Case { typing: Typing::Polymorphic, reading: Reading::Stilt, ..closed }
    });
    let mut verdicts = [0, 0];
    for case in mutants().chain(lambda_terms) {
        let checked = case.check().ok().flatten().map(|ty| with_numbered_variables(&ty));
        assert_eq!(solved_type(&case), checked, "{}", case.text);
        verdicts[usize::from(checked.is_some())] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > generators().count() / 4), "{verdicts:?}");
}
