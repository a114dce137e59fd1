//! `stilt build`

use super::flags::Flags;
use super::input::{Input, Origin};
use super::output::write;
use super::terminal::{self, Outcome, Status};
use clap::{ValueEnum, ValueHint};
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use stilt::Emit;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  stilt build fib.ml && ./fib 30
  stilt build --emit asm fib.ml | less

Linking uses `cc`, or the command in $CC.")]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Where to write, or - for standard output [default: FILE's name without its extension]
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// Stop at an earlier stage
    #[arg(long, value_name = "STAGE")]
    emit: Option<Stage>,
    /// The processors that the code must run on
    #[arg(long, value_name = "CPU", default_value = env!("STILT_PROCESSOR"))]
    target_cpu: Cpu,
    #[command(flatten)]
    flags: Flags,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Stage {
    /// An object file, NAME.o
    Obj,
    /// Stilt's optimised IR, on standard output
    Ir,
    /// Cranelift's IR, on standard output
    Clif,
    /// Assembly, on standard output
    Asm,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Cpu {
    /// Any processor of this family
    #[value(name = env!("STILT_PROCESSOR"))]
    Baseline,
    /// Those with every feature of this one
    Native,
}

pub fn build(arguments: &Arguments) -> Outcome {
    arguments.flags.require_types()?;
    let origin = arguments.input.origin();
    let source = origin.read(&arguments.flags)?;
    let output = arguments.output.clone().unwrap_or_else(|| default_output(origin, arguments.emit));
    check_output(&output, origin)?;
    if arguments.output.is_none() && is_source(&output) {
        return Err(refuse_output(&output, "would overwrite another source"));
    }

    let compiler = arguments.flags.load(&source)?;
    compiler.files().try_for_each(|file| check_output(&output, Origin::File(file)))?;
    let mut options = arguments.flags.native()?;
    options.host_cpu = arguments.target_cpu == Cpu::Native;
    let stage = match arguments.emit {
        None | Some(Stage::Obj) => Emit::Object,
        Some(Stage::Ir) => Emit::Ir,
        Some(Stage::Clif) => Emit::Clif,
        Some(Stage::Asm) => Emit::Asm,
    };
    let report = |error| terminal::report(&compiler, &[error]);
    let bytes = compiler.emit(&options, stage).map_err(report)?;
    match arguments.emit {
        Some(_) => write(&output, &bytes, 0o666),
        None => write(&output, &stilt::link(&bytes).map_err(report)?, 0o777),
    }
}

fn default_output(origin: Origin, stage: Option<Stage>) -> PathBuf {
    let stem = match origin {
        Origin::File(path) => path.file_stem().map(PathBuf::from),
        Origin::StandardInput | Origin::Inline(_) => None,
    };
    match stage {
        None => stem.unwrap_or_else(|| "a.out".into()),
        Some(Stage::Obj) => stem.unwrap_or_else(|| "a".into()).with_added_extension("o"),
        Some(_) => "-".into(),
    }
}

/// Files are compared by identity, which sees through links and other spellings.
fn check_output(output: &Path, origin: Origin) -> Outcome {
    let existing = fs::metadata(output).ok().filter(|_| output != "-");
    let Some(existing) = existing else { return Ok(()) };
    let source = match origin {
        Origin::File(path) => fs::metadata(path).ok(),
        Origin::StandardInput => fs::metadata("/dev/stdin").ok(),
        Origin::Inline(_) => None,
    };
    let identity = |file: &fs::Metadata| (file.dev(), file.ino());
    let problem = match source {
        Some(source) if source.is_file() && identity(&source) == identity(&existing) => {
            "would overwrite the source"
        }
        _ if existing.is_dir() => "is a folder",
        _ => return Ok(()),
    };
    Err(refuse_output(output, problem))
}

/// The default output of `fib.ml.orig` is `fib.ml`, which only an earlier build may be.
fn is_source(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    ["ml", "mli", "mml", "hml", "stilt"].iter().any(|known| extension == *known)
        && path.is_file()
        && fs::read(path).is_ok_and(|bytes| !bytes.starts_with(b"\x7fELF"))
}

fn refuse_output(output: &Path, problem: &str) -> Status {
    terminal::refuse(format!("the output {} {problem}; choose another with -o", output.display()))
}
