//! Links an object file with the runtime, through the system's C compiler.

use std::io::{self, ErrorKind};
use std::path::Path;
use std::process::Command;
use stilt_syntax::diagnostic::Diagnostic;

/// Returns the executable. The linker works in a folder of its own, so a failure leaves nothing.
pub fn link(object: &[u8]) -> Result<Vec<u8>, Diagnostic> {
    let scratch =
        |error: io::Error| Diagnostic::error(format!("cannot use a temporary folder: {error}"));
    let folder = tempfile::tempdir().map_err(scratch)?;
    let [program, runtime, executable] =
        ["program.o", "runtime.o", "program"].map(|name| folder.path().join(name));
    std::fs::write(&program, object).map_err(scratch)?;
    std::fs::write(&runtime, stilt_runtime::ARCHIVE).map_err(scratch)?;
    run_linker(&[&program, &runtime], &executable)?;
    std::fs::read(&executable)
        .map_err(|error| Diagnostic::error(format!("the linker wrote no executable: {error}")))
}

fn run_linker(inputs: &[&Path], output: &Path) -> Result<(), Diagnostic> {
    let setting = std::env::var("CC").unwrap_or_default();
    // `CC` is a path, or else a command with flags, as `make` takes it.
    let words: Vec<_> = if Path::new(&setting).is_file() {
        vec![&*setting]
    } else {
        setting.split_whitespace().collect()
    };
    let (name, flags) = words.split_first().unwrap_or((&"cc", &[]));
    let mut command = Command::new(name);
    command
        .args(flags)
        .args(inputs)
        .arg("-o")
        .arg(output)
        // Both inputs are machine code, so the linker need not load GCC's plugin.
        .arg("-fno-lto")
        .args(["-Wl,--gc-sections,--as-needed,--strip-debug", "-lm"]);
    let advice = "install a C compiler, such as with `apt install gcc` or `dnf install gcc`, or set `CC` to one; \
                  `stilt run` needs no linker";
    match command.output() {
        Ok(done) if done.status.success() => Ok(()),
        Ok(done) => {
            let said = String::from_utf8_lossy(&done.stderr);
            let failure =
                Diagnostic::error(format!("the linker `{name}` failed ({})", done.status));
            Err(said.lines().fold(failure, Diagnostic::hint).hint("`stilt run` needs no linker"))
        }
        Err(error) if error.kind() == ErrorKind::NotFound => {
            Err(Diagnostic::error(format!("cannot find the linker `{name}`")).hint(advice))
        }
        Err(error) => {
            Err(Diagnostic::error(format!("cannot run the linker `{name}`: {error}")).hint(advice))
        }
    }
}
