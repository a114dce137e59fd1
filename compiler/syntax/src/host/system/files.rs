//! The primitives on files and folders by name, and the shell.

use crate::host::{FOLDER, errno};
use std::ffi::OsStr;
use std::fs;
use std::io;
use std::path::Path;
use std::process::Command;

/// `Primitive::FileKind`
pub fn kind(path: &Path) -> io::Result<i64> {
    path.metadata().map(|it| i64::from(it.is_file()) + FOLDER * i64::from(it.is_dir()))
}

/// `Primitive::FileChange`
pub fn change(change: i64, path: &Path, target: &Path, permissions: i64) -> io::Result<()> {
    match change {
        0 => fs::remove_file(path),
        1 => fs::rename(path, target),
        2 => make_folder(path, permissions),
        3 => fs::remove_dir(path),
        _ => std::env::set_current_dir(path),
    }
}

/// `Primitive::FolderEntries`
pub fn entries(path: &Path) -> io::Result<Vec<u8>> {
    let mut names = Vec::new();
    for entry in path.read_dir()?.map_while(Result::ok) {
        names.extend(entry.file_name().as_encoded_bytes());
        names.push(b'/');
    }
    Ok(names)
}

/// `Primitive::Command`
pub fn command(line: &OsStr) -> io::Result<i64> {
    if line.as_encoded_bytes().contains(&0) {
        return Err(io::Error::from_raw_os_error(errno::INVALID));
    }
    Ok(shell().arg(line).status()?.code().unwrap_or(255).into())
}

#[cfg(unix)]
fn make_folder(path: &Path, permissions: i64) -> io::Result<()> {
    use std::os::unix::fs::DirBuilderExt;
    fs::DirBuilder::new().mode(permissions as u32).create(path)
}

#[cfg(not(unix))]
fn make_folder(path: &Path, _: i64) -> io::Result<()> {
    fs::create_dir(path)
}

#[cfg(unix)]
fn shell() -> Command {
    use std::os::unix::process::CommandExt;
    let mut shell = Command::new("/bin/sh");
    shell.arg0("sh").arg("-c");
    // SAFETY: the hook makes one system call. The shell would inherit the ignoring of the signal.
    unsafe {
        shell.pre_exec(|| {
            libc::signal(libc::SIGXFSZ, libc::SIG_DFL);
            Ok(())
        })
    };
    shell
}

#[cfg(not(unix))]
fn shell() -> Command {
    let mut shell = Command::new("cmd");
    shell.arg("/C");
    shell
}
