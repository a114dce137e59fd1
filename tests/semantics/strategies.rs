//! What the strategies have in common, on generated terms.

use crate::case::{Case, DEPTH, cases, generators};
use crate::generate::{Generator, Type};
use stilt::{Rules, Strategy};

fn pure_generators() -> impl Iterator<Item = Generator> {
    generators().map(|generator| Generator { has_effects: false, ..generator })
}

/// A term of the pure λ-calculus, in which few names clash often and some are free.
pub fn lambda_term(generator: &mut Generator, depth: u32) -> String {
    let name = generator.pick(&["x", "y", "z"]);
    match generator.rng.u32(..if depth == 0 { 1 } else { 7 }) {
        0 => name.into(),
        1 | 2 => format!("(λ{name}. {})", lambda_term(generator, depth - 1)),
        3 | 4 => {
            format!("({} {})", lambda_term(generator, depth - 1), lambda_term(generator, depth - 1))
        }
        _ => format!(
            "((λ{name}. {}) {})",
            lambda_term(generator, depth - 1),
            lambda_term(generator, depth - 1)
        ),
    }
}

/// Typed terms of any type, and untyped ones.
pub fn pure_cases() -> impl Iterator<Item = Case> {
    pure_generators().flat_map(|mut generator| {
        let ty = generator.any_type();
        let mut typed = Case::generate(&mut generator, ty, DEPTH - 1);
        typed.options.limit = 150;
        [typed.with(lambda_term(&mut generator, DEPTH)).untyped(), typed]
    })
}

#[test]
fn normal_and_applicative_order_reach_the_same_normal_form() {
    let (mut both, mut all) = (0, 0);
    for case in pure_cases() {
        all += 1;
        let [Ok(normal), Ok(applicative)] =
            [Strategy::Normal, Strategy::Applicative].map(|order| case.by(order).result())
        else {
            continue;
        };
        both += 1;
        // The claim is checked up to the names of bound variables.
        let (tree, error) = case
            .with(format!("{normal} ⇓ {applicative}"))
            .untyped()
            .by(Strategy::Normal)
            .derive(None);
        assert_eq!((error, &tree["premises"]), (None, &serde_json::json!([])), "{}", case.text);
    }
    assert!(both > all / 2, "only {both} of {all} have a normal form");
}

#[test]
fn call_by_name_agrees_with_call_by_value_on_numbers() {
    let mut both = 0;
    for mut generator in pure_generators() {
        let case = Case::generate(&mut generator, Type::Int, DEPTH);
        if let (Ok(by_value), Ok(by_name)) = (case.result(), case.by(Strategy::Name).result()) {
            assert_eq!(by_value, by_name, "{}", case.text);
            both += 1;
        }
    }
    assert!(both > generators().count() / 2);
}

#[test]
fn big_steps_and_small_steps_agree_under_each_strategy() {
    for mut case in pure_cases().chain(cases().step_by(4)) {
        for strategy in [Strategy::Name, Strategy::Normal, Strategy::Applicative] {
            case.options.limit = 150;
            let Ok(result) = case.by(strategy).result() else { continue };
            case.options.limit = 10_000;
            let (tree, error) = case.by(strategy).derive(Some(Rules::BigStep));
            let found = tree["conclusion"]
                .as_str()
                .and_then(|text| text.rsplit(" ⇓ ").next()?.split("  (* ").next());
            assert_eq!((found, error), (Some(&*result), None), "{strategy:?}: {}", case.text);
        }
    }
}
