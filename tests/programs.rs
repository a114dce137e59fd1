//! Runs every program under `tests/programs` and `examples` on every engine.
//!
//! `NAME.out` is what `NAME.ml`, `NAME.stilt` or `NAME.mml` must print, and `NAME.in` is its
//! standard input. A benchmark is given the first line of `NAME.args`, and must print
//! `NAME.small.out`. A folder with a `main.ml` is one program. Comments at the top of a program, one a line, say the rest:
//!
//! | directive | meaning |
//! | --- | --- |
//! | `(* status: 2 *)` | the exit status, if it is not 0 |
//! | `(* stderr: text *)` | text that standard error must hold; repeatable |
//! | `(* args: a b *)` | the program's arguments |
//! | `(* flags: --stlc *)` | Stilt's flags |
//! | `(* env: NAME=value *)` | an environment variable; repeatable |
//! | `(* memory: 100 *)` | a bound on peak memory, in megabytes |
//! | `(* engines: run build *)` | only these of `interp`, `run`, `run-O0` and `build` |
//! | `(* stress: no *)` | too large to collect at every allocation |
//! | `(* oracle: no *)` | OCaml leaves the result open, or lacks what it uses |
//!
//! A test is named `FOLDER/FILE::ENGINE`, so `cargo test --test programs -- ::interp` picks an
//! engine. `STILT_ORACLE=1` checks the expectations of the `.ml` programs against `ocamlopt` 5.3
//! instead. The programs in `everyday` also run as `::shared`, with one copy of each polymorphic
//! definition for all its types.

pub mod support;

use libtest_mimic::{Arguments, Failed, Trial};
use similar::TextDiff;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;
use std::{fs, io};
use support::{Engine, Job, Ran, Sandbox, repository};

const MAIN: &str = "main.ml";
const REFUSED: i32 = 1;

const ENGINES: &[Engine] = if cfg!(native) {
    &[
        Engine::INTERP,
        Engine::INTERP_STRESS,
        Engine::RUN,
        Engine::STRESS,
        Engine::UNOPTIMISED,
        Engine::UNOPTIMISED_STRESS,
        Engine::BUILD,
    ]
} else {
    &[Engine::INTERP, Engine::INTERP_STRESS]
};

fn main() {
    let mut paths = Vec::new();
    for folder in ["tests/programs", "examples"] {
        find_programs(&repository().join(folder), &mut paths);
    }
    paths.sort();
    let engines = if support::consults_oracle() { &[Engine::OCAMLOPT] } else { ENGINES };
    let mut trials = Vec::new();
    for case in paths.into_iter().map(|path| Arc::new(Case::read(path))) {
        for &engine in engines.iter().filter(|&&engine| case.runs_on(engine)) {
            let name = case.path.strip_prefix(repository()).unwrap().display();
            let (name, case) = (format!("{name}::{}", engine.name), Arc::clone(&case));
            trials.push(Trial::test(name, move || case.check(engine)));
        }
        if engines.contains(&Engine::STRESS) && case.runs_on(Engine::STRESS) && case.is_everyday() {
            let name = case.path.strip_prefix(repository()).unwrap().display();
            let mut case = Case::read(case.path.clone());
            case.job = case.job.with_variable("STILT_COPY_BUDGET", "0");
            trials.push(Trial::test(format!("{name}::shared"), move || case.check(Engine::STRESS)));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn find_programs(folder: &Path, found: &mut Vec<PathBuf>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            find_programs(&path, found);
        } else if matches!(extension(&path).as_str(), "ml" | "stilt" | "mml")
            && (path.ends_with(MAIN) || !folder.join(MAIN).exists())
        {
            found.push(path);
        }
    }
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

#[derive(Default)]
struct Case {
    path: PathBuf,
    output: PathBuf,
    job: Job,
    status: i32,
    stderr: Vec<String>,
    megabytes: Option<i64>,
    engines: Option<Vec<String>>,
    no_stress: bool,
    no_oracle: bool,
}

impl Case {
    fn read(path: PathBuf) -> Self {
        let job = Job::new(&path.file_name().unwrap().to_string_lossy());
        let mut case = Self { output: path.with_extension("out"), path, job, ..Self::default() };
        case.no_oracle = case.path.ends_with(MAIN);
        if let Ok(sizes) = fs::read_to_string(case.path.with_extension("args")) {
            case.job.arguments = words(sizes.lines().next().unwrap_or_default());
            (case.output, case.no_stress) = (case.path.with_extension("small.out"), true);
        }
        let bytes = fs::read(&case.path).unwrap();
        let text = String::from_utf8_lossy(&bytes);
        let comments = text.lines().map_while(|line| line.strip_prefix("(* ")?.strip_suffix(" *)"));
        for (key, value) in comments.filter_map(|comment| comment.split_once(": ")) {
            case.apply(key, value);
        }
        case
    }

    fn apply(&mut self, key: &str, value: &str) {
        match (key, value) {
            ("status", _) if let Ok(status) = value.parse() => self.status = status,
            ("stderr", _) => self.stderr.push(value.into()),
            ("args", _) => self.job.arguments = words(value),
            ("flags", _) => self.job.flags = words(value),
            ("env", _) if let Some((name, value)) = value.split_once('=') => {
                self.job.environment.push((name.into(), value.into()));
            }
            ("memory", _) if let Ok(megabytes) = value.parse() => self.megabytes = Some(megabytes),
            ("engines", _) => self.engines = Some(words(value)),
            ("stress", "no") => self.no_stress = true,
            ("oracle", "no") => self.no_oracle = true,
            _ => {
                let is_prose = key.contains(|c: char| !c.is_ascii_lowercase());
                assert!(is_prose, "{}: cannot follow `{key}: {value}`", self.path.display());
            }
        }
    }

    fn runs_on(&self, engine: Engine) -> bool {
        if engine.is_oracle() {
            let is_ocaml = self.path.extension().is_some_and(|extension| extension == "ml");
            return is_ocaml
                && !self.no_oracle
                && self.job.flags.is_empty()
                && self.status != REFUSED;
        }
        let named = |names: &Vec<String>| names.iter().any(|name| name == engine.calm().name);
        let is_wanted = match engine.stress {
            true => self.bears_stress(),
            // An emulator is slow to compile, so there the run under stress stands for both.
            false => {
                engine == Engine::BUILD || !self.bears_stress() || support::emulator().is_none()
            }
        };
        self.engines.as_ref().is_none_or(named) && is_wanted
    }

    fn is_everyday(&self) -> bool {
        self.path.parent().is_some_and(|folder| folder.ends_with("everyday"))
    }

    fn bears_stress(&self) -> bool {
        !self.no_stress && self.megabytes.is_none()
    }

    fn sandbox(&self) -> io::Result<Sandbox> {
        let sandbox = Sandbox::with_file(&self.job.file, fs::read(&self.path)?);
        if self.path.ends_with(MAIN) {
            for file in fs::read_dir(self.path.with_file_name(""))?.flatten() {
                sandbox.write(&file.file_name().to_string_lossy(), fs::read(file.path())?);
            }
        }
        sandbox.set_input(fs::read(self.path.with_extension("in")).unwrap_or_default());
        Ok(sandbox)
    }

    fn check(&self, engine: Engine) -> Result<(), Failed> {
        let expected =
            fs::read(&self.output).map_err(|e| format!("{}: {e}", self.output.display()))?;
        let sandbox = self.sandbox()?;
        let ran = sandbox.run(engine, &self.job);
        let beyond = || self.fault_beyond_output(&ran).filter(|_| !engine.is_oracle());
        if let Some(fault) = self.fault_in_output(&ran, &expected).or_else(beyond) {
            return Err(format!("{fault}\n{}", ran.stderr).into());
        }
        if engine == Engine::BUILD && self.bears_stress() && sandbox.path("program").exists() {
            let fresh = self.sandbox()?;
            fs::rename(sandbox.path("program"), fresh.path("program"))?;
            let ran = fresh.run_executable(&self.job.clone().with_variable("STILT_GC_STRESS", "1"));
            if let Some(fault) = self.fault_in_output(&ran, &expected) {
                return Err(format!("under stress, {fault}\n{}", ran.stderr).into());
            }
        }
        Ok(())
    }

    fn fault_in_output(&self, ran: &Ran, expected: &[u8]) -> Option<String> {
        if ran.status != self.status {
            return Some(format!("the status is {}, not {}", ran.status, self.status));
        }
        (ran.stdout != expected).then(|| difference(&ran.stdout, expected))
    }

    fn fault_beyond_output(&self, ran: &Ran) -> Option<String> {
        // Words in a quoted line of source do not count.
        let message: String = ran.stderr.lines().filter(|line| !is_quoted(line)).collect();
        if let Some(missing) = self.stderr.iter().find(|text| !message.contains(*text)) {
            return Some(format!("standard error lacks {missing:?}"));
        }
        // An emulator's own memory would be counted.
        let bound = self.megabytes.filter(|_| support::emulator().is_none());
        let bound = bound.filter(|&bound| ran.peak_megabytes > bound)?;
        Some(format!("it took {} MB, and the bound is {bound}", ran.peak_megabytes))
    }
}

fn is_quoted(line: &str) -> bool {
    line.split_once('│').is_some_and(|(number, _)| number.trim().parse::<u32>().is_ok())
}

fn words(text: &str) -> Vec<String> {
    text.split_whitespace().map(str::to_owned).collect()
}

/// The start of a unified diff. An output can be huge, so the search for a short diff is cut off.
fn difference(found: &[u8], expected: &[u8]) -> String {
    let escaped = |bytes: &[u8]| bytes.escape_ascii().to_string().replace("\\n", "\n");
    let (found, expected) = (escaped(found), escaped(expected));
    let diff = TextDiff::configure().timeout(Duration::from_secs(1)).diff_lines(&expected, &found);
    format!("{:.2000}", diff.unified_diff().header("expected", "found").to_string())
}
