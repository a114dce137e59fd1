//! Times the programs in `examples/bench` on every engine, beside OCaml and C, and prints the
//! tables of `docs/performance.md`.
//!
//! ```sh
//! cargo bench --bench table -- [--compiled] [--runs N] [--chart FILE] [NAME…]
//! cargo bench --bench table -- --survivors [SIZE…]
//! cargo bench --bench table -- --costs [--runs N]
//! cargo bench --bench table -- --answers [--runs N]
//! ```

mod answers;
mod chart;
mod costs;
mod measure;
mod report;
mod survivors;

use clap::Parser;
use measure::{Cost, measure, median};
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

const STILT: &str = env!("CARGO_BIN_EXE_stilt");

#[derive(Parser)]
struct Options {
    /// The programs to time [default: all]
    names: Vec<String>,
    /// Leave out the two interpreters, which take most of the time
    #[arg(long)]
    compiled: bool,
    /// Runs of each compiled program; an interpreter runs once
    #[arg(long, default_value_t = 3)]
    runs: usize,
    /// Also draw the ratios, as SVG; a relative path starts at the repository
    #[arg(long)]
    chart: Option<PathBuf>,
    /// Instead, compare the peak memory of heaps with scattered survivors; names are sizes
    #[arg(long)]
    survivors: bool,
    /// Instead, time what walking a table, `==` and catching a stack overflow cost
    #[arg(long)]
    costs: bool,
    /// Instead, time `stilt verify` on answers of 1,000 and 10,000 lines, and `stilt grade` on a class
    #[arg(long)]
    answers: bool,
    /// Cargo passes this.
    #[arg(long, hide = true)]
    bench: bool,
}

/// One program's costs. A peer that is not installed, or has no such program, has none.
struct Row {
    name: String,
    interpreter: Option<Cost>,
    bytecode: Option<Cost>,
    jit: Cost,
    executable: Cost,
    ocamlopt: Option<Cost>,
    c: Option<Cost>,
}

impl Row {
    fn ratio(&self) -> Option<f64> {
        Some(self.executable.seconds / self.ocamlopt?.seconds)
    }
}

fn main() {
    let options = Options::parse();
    let repository = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let programs = repository.join("examples/bench");
    let names = if options.names.is_empty() { all_names(&programs) } else { options.names.clone() };
    let scratch = tempfile::tempdir().expect("a temporary folder");
    std::env::set_current_dir(&scratch).expect("the temporary folder");
    if options.survivors {
        let source = repository.join("examples/heap/survivors.ml");
        return print!("{}", survivors::peaks(&source, &options.names));
    }
    if options.answers {
        return print!("{}", answers::times(options.runs));
    }
    if options.costs {
        return print!("{}", costs::ratios(options.runs));
    }
    let rows: Vec<_> = names.iter().map(|name| time_program(&programs, name, &options)).collect();
    println!("{}\n{}", report::run_times(&rows), report::compile_times(&programs));
    if let Some(path) = options.chart {
        fs::write(repository.join(path), chart::draw(&rows)).expect("the chart can be written");
    }
}

fn all_names(programs: &Path) -> Vec<String> {
    let paths = fs::read_dir(programs).expect("the programs").flatten().map(|entry| entry.path());
    let sources = paths.filter(|path| path.extension() == Some(OsStr::new("ml")));
    let mut names: Vec<_> =
        sources.filter_map(|path| Some(path.file_stem()?.to_str()?.to_owned())).collect();
    names.sort();
    names
}

fn time_program(programs: &Path, name: &str, options: &Options) -> Row {
    eprintln!("timing {name}");
    let read = |file: String| {
        fs::read_to_string(programs.join(&file)).unwrap_or_else(|error| panic!("{file}: {error}"))
    };
    let (sizes, expected) = (read(format!("{name}.args")), read(format!("{name}.out")));
    let size = sizes.lines().nth(1).expect("the second line is the timed size");
    fs::write("program.ml", read(format!("{name}.ml"))).expect("a copy of the source");
    let c_source = programs.join(format!("c/{name}.c"));
    let built = |command: &[&str]| measure(command, None).is_some();
    let has_c =
        c_source.exists() && built(&["gcc", "-O2", &c_source.to_string_lossy(), "-o", "c", "-lm"]);
    let has_ocaml =
        built(&["ocamlopt", "-inline", "200", "-w", "-a", "program.ml", "-o", "ocamlopt"]);
    built(&[STILT, "build", "program.ml", "-o", "stilt"]);

    let run = |wanted: bool, command: &[&str]| {
        wanted.then(|| measure(&[command, &[size]].concat(), Some(&expected))).flatten()
    };
    // In turns, so that a slow spell of the machine falls on all alike.
    let turns: Vec<_> = (0..options.runs.max(1))
        .map(|_| {
            [
                run(true, &[STILT, "run", "program.ml"]),
                run(true, &["./stilt"]),
                run(has_ocaml, &["./ocamlopt"]),
                run(has_c, &["./c"]),
            ]
        })
        .collect();
    let [jit, executable, ocamlopt, c] =
        [0, 1, 2, 3].map(|at| median(turns.iter().map(|turn| turn[at])));
    Row {
        name: name.into(),
        interpreter: run(!options.compiled, &[STILT, "interp", "program.ml"]),
        bytecode: run(!options.compiled, &["ocaml", "-w", "-a", "program.ml"]),
        jit: jit.expect("stilt runs"),
        executable: executable.expect("stilt builds"),
        ocamlopt,
        c,
    }
}
