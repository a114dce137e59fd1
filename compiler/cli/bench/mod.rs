//! `stilt bench`: each engine runs in a process of its own, on the same input.

mod child;
mod replay;
mod table;

use super::flags::Flags;
use super::input::{Invocation, Origin};
use super::terminal::{self, Outcome, Status};
use child::{Run, Runner};
use std::ffi::OsString;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, Instant};
use std::{fs, io};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  stilt bench fib.ml 32
  stilt bench --runs 5 --json words.ml < book.txt")]
pub struct Arguments {
    #[command(flatten)]
    invocation: Invocation,
    /// How many times to run each engine; the median time is shown
    #[arg(long, value_name = "N", default_value = "3")]
    runs: std::num::NonZeroU32,
    /// Stop a run after this long, and show its time as a bound
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: Flags,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a positive number of seconds")
}

/// An engine is named for its command.
const ENGINES: [&str; 3] = ["interp", "run", "build"];

/// The runs of one engine. Only the last can have been stopped.
struct Measurement {
    engine: &'static str,
    runs: Vec<Run>,
}

pub fn bench(arguments: &Arguments) -> Outcome {
    arguments.flags.require_types()?;
    let (origin, program_arguments) = arguments.invocation.split()?;
    let source = origin.read(&arguments.flags)?;
    let failed = |error| terminal::failed("cannot run the engines", &error);
    let mut bench =
        Bench::new(arguments, origin, source.bytes(), program_arguments).map_err(failed)?;
    bench.build().map_err(failed)??;
    let measurements = bench.measure().map_err(failed)?;

    let disagreement = disagreement(&measurements);
    let agree = disagreement.is_none();
    let report = if arguments.json { table::json } else { table::text };
    terminal::output(report(&measurements, agree))?;
    let finished = finished(&measurements).next();
    match (disagreement, finished) {
        (Some(difference), _) => terminal::refuse(difference),
        (None, None) => terminal::refuse("no engine finished; a longer --timeout may help"),
        (None, Some((_, run))) if run.status == Some(0) => return Ok(()),
        (None, Some((_, run))) => {
            terminal::message(
                run.error.as_ref().map(|line| format!("{line}\n")).unwrap_or_default(),
            );
            return Err(run.status.map_or(Status::FAILED, Status));
        }
    };
    Err(Status::FAILED)
}

struct Bench<'a> {
    arguments: &'a Arguments,
    stilt: PathBuf,
    /// The words that give `stilt` the program.
    program: Vec<OsString>,
    /// `Sys.argv`
    argv: Vec<OsString>,
    runner: Runner,
    build_time: Duration,
}

impl<'a> Bench<'a> {
    fn new(
        arguments: &'a Arguments,
        origin: Origin,
        text: &[u8],
        rest: &[OsString],
    ) -> io::Result<Self> {
        let runner = Runner::new(arguments.timeout)?;
        let (program, name) = match origin {
            Origin::Inline(text) => (vec!["-e".into(), text.into()], origin.name().into()),
            Origin::File(path) if path.is_file() => (vec!["--".into(), path.into()], path.into()),
            // A stream can be read only once.
            Origin::File(_) | Origin::StandardInput => {
                let copy = runner.scratch("input");
                fs::write(&copy, text)?;
                (vec![copy.clone().into()], copy.into())
            }
        };
        let (stilt, argv) = (std::env::current_exe()?, [&[name], rest].concat());
        Ok(Self { arguments, stilt, program, argv, runner, build_time: Duration::ZERO })
    }

    fn stilt(&self, command: &str, flag: &str, file: PathBuf) -> Command {
        let mut stilt = Command::new(&self.stilt);
        stilt
            .arg(command)
            .args(self.arguments.flags.words())
            .arg(flag)
            .arg(file)
            .args(&self.program);
        stilt
    }

    /// Makes the executable. This is also what shows the program's errors and warnings, once.
    fn build(&mut self) -> io::Result<Outcome> {
        let start = Instant::now();
        let status = self.stilt("build", "-o", self.runner.scratch("program")).status()?;
        self.build_time = start.elapsed();
        Ok(if status.success() { Ok(()) } else { Err(Status::REFUSED) })
    }

    fn measure(&self) -> io::Result<Vec<Measurement>> {
        let count = u64::from(self.arguments.runs.get());
        let progress = terminal::progress(count * ENGINES.len() as u64);
        let measure = |engine| {
            progress.set_message(engine);
            let mut runs: Vec<Run> = Vec::new();
            for _ in 0..count {
                if runs.last().is_none_or(|run| run.status.is_some()) {
                    runs.push(self.run(engine)?);
                }
                progress.inc(1);
            }
            Ok(Measurement { engine, runs })
        };
        ENGINES.into_iter().map(measure).collect()
    }

    fn run(&self, engine: &str) -> io::Result<Run> {
        if engine == "build" {
            let mut program = Command::new(self.runner.scratch("program"));
            let run = self.runner.run(program.arg0(&self.argv[0]).args(&self.argv[1..]))?;
            return Ok(Run { compile_time: self.build_time, ..run });
        }
        let record = self.runner.scratch(engine);
        let mut stilt = self.stilt(engine, "--compile-time-to", record.clone());
        let run = self.runner.run(stilt.args(&self.argv[1..]))?;
        let recorded = fs::read_to_string(record).ok().and_then(|text| seconds(&text).ok());
        let compile_time = recorded.unwrap_or(run.time);
        Ok(Run { compile_time, time: run.time.saturating_sub(compile_time), ..run })
    }
}

fn finished(measurements: &[Measurement]) -> impl Iterator<Item = (&str, &Run)> {
    let runs = measurements.iter().flat_map(|m| m.runs.iter().map(|run| (m.engine, run)));
    runs.filter(|(_, run)| run.status.is_some())
}

/// How the first run that differs from the first of all does.
fn disagreement(measurements: &[Measurement]) -> Option<String> {
    let mut runs = finished(measurements);
    let (reference, expected) = runs.next()?;
    let (engine, found) = runs.find(|(_, run)| !run.agrees_with(expected))?;
    let problem = if engine == reference {
        format!("two runs of {engine} disagree, so the program is not repeatable")
    } else {
        "the engines disagree".to_owned()
    };
    Some(format!(
        "{problem}\n  {reference}: {}\n  {engine}: {}",
        expected.summary(),
        found.summary()
    ))
}
