//! Random well-typed programs must print the same, and end the same, on every engine.
//!
//! The interpreter is compared with optimised and unoptimised native code, one of the two under
//! `STILT_GC_STRESS`. On every other program, one of the two also shares all polymorphic code. A
//! program on which they differ is shrunk and printed.
//!
//! | variable | meaning | default |
//! | --- | --- | --- |
//! | `STILT_RANDOM_COUNT` | how many programs to try | 150 |
//! | `STILT_ROOM_COUNT` | the same for the programs of [`room`] | 120 |
//! | `STILT_OCAML_COUNT` | the same for those of [`ocaml`] | 20 |
//! | `STILT_CHECKER_COUNT` | the same for those of [`checker`] | 30 |
//! | `STILT_CHECKER_SHRINKS` | how many of its failures of each kind to shrink | 2 |
//! | `STILT_RANDOM_SEED` | the seed of the first; the rest count up from it | 0 |
//! | `STILT_RANDOM_GROUPS` | the most groups of functions in a program; fewer are quicker | 3 |
//! | `STILT_RANDOM_FAILURES` | how many failures to report before stopping | 1 |
//! | `STILT_RANDOM_KEEP` | a folder that receives every failure, in which case the run does not stop | |
//! | `STILT_BINARY` | the `stilt` to test | Cargo's |

#[macro_use]
mod term;

mod checker;
mod effect;
mod expression;
mod function;
mod generator;
mod kernel;
mod ocaml;
mod pattern;
#[cfg(native)]
mod room;
#[path = "../support/mod.rs"]
pub mod support;
mod types;
mod value;

use generator::Program;
use std::collections::BTreeMap;
use std::env::{var, var_os};
use std::fs;
use std::path::PathBuf;
use std::sync::Mutex;
use std::thread;
use support::{Engine, Job, Ran, Sandbox};
use term::Term;

const FILE: &str = "random.ml";
const NOTES_FILE: &str = "random.stilt";
const MOST_GROUPS: u64 = 3;
const FAILED: &str = "failed";

/// How many programs had each outcome.
type Outcomes = BTreeMap<&'static str, u64>;

fn setting(name: &str, default: u64) -> u64 {
    var(name).map_or(default, |text| text.parse().expect(name))
}

fn most_groups() -> usize {
    setting("STILT_RANDOM_GROUPS", MOST_GROUPS).max(1) as usize
}

/// Where failures go, if a run is to go on after them.
fn kept_file(seed: u64, extension: &str) -> Option<PathBuf> {
    let folder = PathBuf::from(var_os("STILT_RANDOM_KEEP")?);
    fs::create_dir_all(&folder).unwrap();
    Some(folder.join(format!("{seed}.{extension}")))
}

/// Tries as many seeds as a variable says, none of which may fail.
fn each_seed(
    variable: &str,
    default: u64,
    attempt: impl Fn(&Sandbox, u64) -> Result<&'static str, String> + Sync,
) -> Outcomes {
    let outcomes = try_seeds(setting(variable, default), attempt);
    assert!(!outcomes.contains_key(FAILED), "{outcomes:?}");
    outcomes
}

/// Tries seeds on every core, and reports each failure.
fn try_seeds(
    count: u64,
    attempt: impl Fn(&Sandbox, u64) -> Result<&'static str, String> + Sync,
) -> Outcomes {
    let first = setting("STILT_RANDOM_SEED", 0);
    let (seeds, outcomes) = (Mutex::new(first..first + count), Mutex::new(BTreeMap::new()));
    let next_seed = || {
        let failures = outcomes.lock().unwrap().get(FAILED).copied().unwrap_or(0);
        let goes_on =
            failures < setting("STILT_RANDOM_FAILURES", 1) || var_os("STILT_RANDOM_KEEP").is_some();
        seeds.lock().unwrap().next().filter(|_| goes_on)
    };
    let work = || {
        let mut sandbox = Sandbox::default();
        sandbox.seconds = 20;
        while let Some(seed) = next_seed() {
            let outcome =
                attempt(&sandbox, seed).inspect_err(|report| match kept_file(seed, "txt") {
                    Some(file) => fs::write(file, report).unwrap(),
                    None => println!("seed {seed}: {report}"),
                });
            let mut outcomes = outcomes.lock().unwrap();
            *outcomes.entry(outcome.unwrap_or(FAILED)).or_insert(0) += 1;
            let done: u64 = outcomes.values().sum();
            if done.is_multiple_of(1000) || done == count {
                println!("{done} programs: {outcomes:?}");
            }
        }
    };
    let cores = thread::available_parallelism().map_or(1, usize::from);
    thread::scope(|scope| (0..cores).for_each(|_| _ = scope.spawn(work)));
    outcomes.into_inner().unwrap()
}

#[test]
fn the_engines_agree_on_random_programs() {
    let endings = each_seed("STILT_RANDOM_COUNT", 150, compare_engines);
    let (count, finished) = (endings.values().sum::<u64>(), endings.get("finished").unwrap_or(&0));
    assert!(count < 100 || *finished > count / 2, "too few programs run to their end");
}

/// Gives how the program ends, or a report on what it has shrunk to.
fn compare_engines(sandbox: &Sandbox, seed: u64) -> Result<&'static str, String> {
    let mut program = generator::program(seed, most_groups());
    let trial = Trial::new(sandbox, &program).sharing(seed);
    let expected = trial.run(Engine::INTERP, &program.term);
    if ending(&expected) == "refused" {
        return Err(format!("it is refused:\n{}\n{}", program.term, expected.stderr));
    }
    let differs = |&engine: &Engine| trial.differs(engine, &program.term, &expected);
    let Some(engine) = rivals(seed).into_iter().find(differs) else {
        return Ok(ending(&expected));
    };
    println!("seed {seed} fails on {}; shrinking", engine.name);
    program.term.shrink(&mut |term| trial.differs(engine, term, &trial.run(Engine::INTERP, term)));
    Err(trial.report(engine, &program.term))
}

#[test]
fn a_failure_shrinks_to_a_short_program() {
    let sandbox = Sandbox::default();
    let mut programs = (0..)
        .map(|seed| generator::program(seed, MOST_GROUPS as usize))
        .filter(|program| program.flag.is_none());
    let overflows =
        |trial: &Trial, term: &Term| ending(&trial.run(Engine::INTERP, term)) == "overflow";
    let mut program =
        programs.find(|program| overflows(&Trial::new(&sandbox, program), &program.term)).unwrap();
    let (trial, before) = (Trial::new(&sandbox, &program), program.term.to_string().len());
    program.term.shrink(&mut |term| overflows(&trial, term));
    assert!(overflows(&trial, &program.term));
    assert!(program.term.to_string().len() < before / 4, "{}", program.term);
}

/// Compiling is most of the cost, so stress goes to each kind of code in turn. Few are linked.
fn rivals(seed: u64) -> Vec<Engine> {
    match seed % 2 {
        _ if !cfg!(native) => vec![Engine::INTERP_STRESS],
        _ if seed % 16 == 1 => vec![Engine::BUILD, Engine::UNOPTIMISED_STRESS],
        0 => vec![Engine::STRESS, Engine::UNOPTIMISED],
        _ => vec![Engine::RUN, Engine::UNOPTIMISED_STRESS],
    }
}

fn ending(ran: &Ran) -> &'static str {
    let says = |words| error_line(ran).contains(words);
    match ran.status {
        0 => "finished",
        1 => "refused",
        2 if says("uncaught exception") => "exception",
        2 if says("integer overflow") => "overflow",
        _ if ran.timed_out() || says("STILT_MAX") || says("File too large") => "too large",
        _ => "crashed",
    }
}

/// Warnings come before it.
fn error_line(ran: &Ran) -> &str {
    ran.stderr.lines().last().filter(|_| ran.status != 0).unwrap_or_default()
}

struct Trial<'a> {
    sandbox: &'a Sandbox,
    job: Job,
    /// The engine that compiles one copy of each polymorphic definition for all its types.
    sharer: Option<Engine>,
}

impl<'a> Trial<'a> {
    fn new(sandbox: &'a Sandbox, program: &Program) -> Self {
        let mut job = Job::new(program.file).with_variable("STILT_MAX_HEAP", "64M");
        job.flags.extend(program.flag.map(String::from));
        Self { sandbox, job, sharer: None }
    }

    /// Every other program has a sharer, and each of the [`rivals`] takes its turn.
    fn sharing(self, seed: u64) -> Self {
        let turn = [None, None, Some(0), Some(0), None, None, Some(1), Some(1)][seed as usize % 8];
        Self { sharer: turn.and_then(|turn| rivals(seed).get(turn).copied()), ..self }
    }

    fn job(&self, engine: Engine) -> Job {
        match self.sharer == Some(engine) {
            true => self.job.clone().with_variable("STILT_COPY_BUDGET", "0"),
            false => self.job.clone(),
        }
    }

    fn run(&self, engine: Engine, term: &Term) -> Ran {
        self.sandbox.write(&self.job.file, term.to_string());
        self.sandbox.run(engine, &self.job(engine))
    }

    fn differs(&self, engine: Engine, term: &Term, expected: &Ran) -> bool {
        match ending(expected) {
            "refused" | "too large" => false,
            "crashed" => true,
            _ => {
                // A busy machine can make one run time out.
                let found = Some(self.run(engine, term)).filter(|ran| !ran.timed_out());
                let found = found.unwrap_or_else(|| self.run(engine, term));
                let outcome = |ran| (Ran::text(ran), ran.status, error_line(ran));
                outcome(&found) != outcome(expected)
            }
        }
    }

    fn report(&self, engine: Engine, term: &Term) -> String {
        let describe = |engine: Engine| {
            let ran = self.run(engine, term);
            // A blank line ends each warning.
            let error = ran.stderr.trim_end().rsplit("\n\n").next().filter(|_| ran.status != 0);
            let error = error.unwrap_or_default();
            format!("{}: status {}, output {:?}\n{error}", engine.name, ran.status, ran.text())
        };
        format!(
            "flags {:?}, environment {:?}\n{term}\n{}\n{}",
            self.job.flags,
            self.job(engine).environment,
            describe(Engine::INTERP),
            describe(engine)
        )
    }
}
