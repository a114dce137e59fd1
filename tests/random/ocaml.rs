//! OCaml programs, full of effects in operands, ints that overflow, `==`, hashes, tables and `Random`.
//! The engines must agree with each other, and under `STILT_ORACLE=1` with `ocamlopt`'s executable.

use crate::support::{Engine, Ran, Sandbox, consults_oracle};
use crate::term::Term;
use crate::{Trial, each_seed, ending, generator, most_groups, rivals};

#[test]
fn random_programs_do_as_in_ocaml() {
    each_seed("STILT_OCAML_COUNT", 20, compare);
}

fn compare(sandbox: &Sandbox, seed: u64) -> Result<&'static str, String> {
    let mut program = generator::ocaml_program(seed, most_groups());
    let trial = Trial::new(sandbox, &program).sharing(seed);
    let expected = trial.run(Engine::INTERP, &program.term);
    if ending(&expected) == "refused" {
        return Err(format!("it is refused:\n{}\n{}", program.term, expected.stderr));
    }
    let mut engines = rivals(seed).into_iter().chain(consults_oracle().then_some(Engine::OCAMLOPT));
    let Some(engine) = engines.find(|&it| differs(&trial, it, &program.term, &expected)) else {
        return Ok(ending(&expected));
    };
    program
        .term
        .shrink(&mut |term| differs(&trial, engine, term, &trial.run(Engine::INTERP, term)));
    Err(trial.report(engine, &program.term))
}

/// OCaml words its errors in its own way.
pub fn differs(trial: &Trial, engine: Engine, term: &Term, expected: &Ran) -> bool {
    if !engine.is_oracle() {
        return trial.differs(engine, term, expected);
    }
    matches!(ending(expected), "finished" | "exception") && {
        let found = trial.run(engine, term);
        // A few matches crash `ocamlopt` itself.
        !found.stderr.contains("Misc.Fatal_error")
            && (found.status, &found.stdout) != (expected.status, &expected.stdout)
    }
}
