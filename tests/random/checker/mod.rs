//! Programs that try the type checker: modules, labels, polymorphism and recursive values. Two in
//! three have a small edit, which often makes them ill typed. [`judge`] says what must hold of each.
//!
//! A program is built from the outside in: the [`builder`] chooses a type or a signature, and then
//! a form that has it. A run of one program prints it.

mod binding;
mod builder;
mod call;
mod counts;
mod declaration;
mod edit;
mod expression;
mod functor;
mod item;
mod judge;
mod library;
mod matching;
mod module;
mod pattern;
mod recursive;
mod scope;
mod signature;
mod spelling;
mod statement;
mod types;
mod value;
mod writing;

use crate::generator::Program;
use crate::support::{Sandbox, consults_oracle};
use crate::term::Term;
use crate::{FAILED, kept_file, setting, try_seeds};
use builder::Builder;
use counts::Counts;
use edit::{EDITS, Edit};
use fastrand::Rng;
use judge::Judge;
use std::collections::BTreeSet;
use std::fs;
use std::sync::Mutex;

struct Sample {
    seed: u64,
    program: Program,
    edit: Option<Edit>,
    features: BTreeSet<&'static str>,
}

fn sample(seed: u64) -> Sample {
    let mut rng = Rng::with_seed(seed);
    let edit = rng.choice(EDITS).filter(|_| !seed.is_multiple_of(3));
    loop {
        let mut builder = Builder::new(rng.fork(), edit);
        let mut term = builder.program();
        if edit.is_none() || term.edit(&mut rng).is_some() {
            let features = builder.features.into_iter().collect();
            return Sample {
                seed,
                program: Program { term, file: crate::FILE, flag: None },
                edit,
                features,
            };
        }
    }
}

#[test]
fn random_programs_are_judged_as_in_ocaml() {
    if consults_oracle() {
        let sandbox = Sandbox::default();
        let version = sandbox.finish(sandbox.command("ocamlc").arg("-version")).success();
        assert!(version.starts_with("5.3."), "this needs OCaml 5.3 on the PATH, not {version}");
    }
    let (count, counts) = (setting("STILT_CHECKER_COUNT", 30), Mutex::new(Counts::default()));
    let outcomes = try_seeds(count, |sandbox, seed| {
        let mut sample = sample(seed);
        if count == 1 {
            println!("{}", sample.program.term);
        }
        let judge = Judge::new(sandbox, &sample);
        let outcome = judge.outcome(&sample.program.term);
        counts.lock().unwrap().add(&sample, &outcome);
        let keep = |term: &Term| {
            if let Some(file) = kept_file(seed, "ml") {
                fs::write(file, term.to_string()).unwrap();
            }
        };
        if outcome == Ok("skipped") {
            keep(&sample.program.term);
        }
        outcome.map_err(|fault| {
            // Shrinking takes as long as hundreds of programs.
            if counts.lock().unwrap().takes_example(
                &fault,
                seed,
                setting("STILT_CHECKER_SHRINKS", 2),
            ) {
                judge.shrink(&fault, &mut sample.program.term);
            }
            keep(&sample.program.term);
            judge.report(&fault, &sample.program.term)
        })
    });
    println!("{}", counts.into_inner().unwrap());
    assert!(!outcomes.contains_key(FAILED), "{outcomes:?}");
    let share = |outcome| outcomes.get(outcome).map_or(0, |found| found * 100 / count);
    assert!(count < 30 || share("finished") > 33, "too few programs run to their end");
    assert!(count < 30 || share("refused") > 15, "too few edits are refused");
}

#[test]
fn a_short_run_has_every_main_feature() {
    let mut missing = BTreeSet::from([
        "functors applied twice",
        "nested functors",
        "local functors",
        "generative functors",
        "sealing",
        "commuted labels",
        "omitted options",
        "local exceptions",
        "(type a)",
        "let module under (type a)",
        "lazy",
        "recursive values",
        "cycles",
    ]);
    let is_complete = (0..100).any(|seed| {
        missing = &missing - &sample(seed).features;
        missing.is_empty()
    });
    assert!(is_complete, "no program has {missing:?}");
}
