//! Every trace and every tree that Stilt prints for a generated term passes `verify`.

use crate::case::{Case, DEPTH, for_each_generator, generators};
use crate::generate::Generator;
use crate::strategies::lambda_term;
use stilt::{Derivation, Format, Reading, Rules, Strategy, Typing};

pub const STRATEGIES: [Strategy; 4] =
    [Strategy::Value, Strategy::Name, Strategy::Normal, Strategy::Applicative];

/// One term in four is of the pure calculus, and open.
pub fn case(generator: &mut Generator) -> Case {
    let (ty, depth) = (generator.any_type(), generator.rng.u32(2..=DEPTH));
    let mut case = Case::generate(generator, ty, depth);
    case.options.limit = 400;
    if generator.rng.u32(..4) == 0 {
        case =
            Case { reading: Reading::Stilt, ..case.with(lambda_term(generator, DEPTH)).untyped() };
        case.options.limit = 60;
    }
    case
}

/// Each strategy, with each kind of rules that it and the case allow.
pub fn kinds(case: &Case) -> impl Iterator<Item = (Case, Rules)> {
    let of_steps =
        STRATEGIES.into_iter().flat_map(|it| [(it, Rules::SmallStep), (it, Rules::BigStep)]);
    let is_typed = case.typing != Typing::Untyped;
    let others = [Rules::Environment, Rules::Typing, Rules::Constraints]
        .into_iter()
        .filter(move |_| is_typed);
    of_steps
        .chain(others.map(|rules| (Strategy::Value, rules)))
        .map(|(strategy, rules)| (case.by(strategy), rules))
}

/// None if the evaluation fails, or meets a limit.
pub fn derivation(case: &Case, rules: Rules) -> Option<Derivation> {
    let (tree, _) = case.study().1.derive(rules, case.options);
    tree.filter(|tree| !tree.to_json().contains(r#""rule":"✗","conclusion""#))
}

#[track_caller]
fn assert_right(case: &Case, answer: &str) {
    let verdict = case.verify(answer);
    assert!(
        verdict.as_ref().is_ok_and(Vec::is_empty),
        "{:?}\n{}\n{answer}\n{verdict:#?}",
        case.options,
        case.text
    );
}

#[test]
fn every_printed_trace_verifies() {
    let mut lines = 0;
    for_each_generator(|mut generator| {
        let case = case(&mut generator);
        for mut case in STRATEGIES.map(|strategy| case.by(strategy)) {
            let rng = &mut generator.rng;
            let options = &mut case.options;
            (options.names, options.calls) = (rng.u32(..4) == 0, rng.u32(..8) == 0);
            (options.eta, options.de_bruijn, options.guarded) =
                (rng.u32(..4) == 0, rng.u32(..6) == 0, rng.bool());
            let answer = case.printed_trace(if rng.bool() { Format::Text } else { Format::Json });
            assert_right(&case, &answer);
            lines += answer.lines().count();
        }
    });
    assert!(lines > 20 * generators().count(), "the traces are too short: {lines}");
}

#[test]
fn every_printed_tree_verifies() {
    let mut trees = 0;
    for_each_generator(|mut generator| {
        for (mut case, rules) in kinds(&case(&mut generator)) {
            let is_strong =
                matches!(case.options.strategy, Strategy::Normal | Strategy::Applicative);
            case.options.eta = is_strong && generator.rng.u32(..4) == 0;
            case.options.de_bruijn = generator.rng.u32(..6) == 0;
            let Some(tree) = derivation(&case, rules) else { continue };
            // The narrow ones are wrapped and abbreviated, and a wide one may be stacked.
            let width = generator.pick(&[None, Some(40), Some(80), Some(300)]);
            assert_right(&case, &width.map_or_else(|| tree.to_json(), |width| tree.to_text(width)));
            trees += 1;
        }
    });
    assert!(trees > 7 * generators().count(), "too few terms have trees: {trees}");
}

/// Inference goes on past a clash, so an ill-typed term has a tree of constraints too.
#[test]
fn the_constraints_of_any_term_verify() {
    for_each_generator(|mut generator| {
        let pure = format!(
            "λx y z. let i = λx. x in {}",
            lambda_term(&mut generator, DEPTH - 1).replace("(y ", "(i ")
        );
        let typed = case(&mut generator);
        let spoilt = typed.with(typed.text.replacen("(1)", "(())", 1).replacen("(true)", "(0)", 1));
        for case in [
            Case { reading: Reading::Stilt, typing: Typing::Polymorphic, ..typed.with(pure) },
            spoilt,
        ] {
            let tree = (case.typing != Typing::Untyped)
                .then(|| derivation(&case, Rules::Constraints))
                .flatten();
            tree.iter().for_each(|tree| assert_right(&case, &tree.to_text(100)));
        }
    });
}
