//! Writes what `build` has made to the place that `-o` names.

use super::terminal::{self, Outcome};
use std::fs::{self, File, Permissions};
use std::io::{self, Write};
use std::os::fd::{FromRawFd, RawFd};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

/// As many links as the system follows.
const MOST_LINKS: usize = 40;

enum Target {
    /// One of this process's descriptors. Opening it again would lose its position, and whether
    /// it appends.
    Descriptor(RawFd),
    /// A device, a pipe, or a file that another process has open. It is added to, not replaced.
    Stream(PathBuf),
    File(PathBuf),
}

/// A file that is made gets this mode.
pub fn write(output: &Path, bytes: &[u8], mode: u32) -> Outcome {
    let written = match target(output) {
        Ok(Target::Descriptor(libc::STDOUT_FILENO)) => return terminal::output(bytes),
        Ok(Target::Descriptor(number)) => duplicate(number).and_then(|mut it| it.write_all(bytes)),
        Ok(Target::Stream(path)) => stream(&path, bytes),
        Ok(Target::File(path)) => replace(&path, bytes, mode),
        Err(error) => Err(error),
    };
    written.map_err(|error| terminal::failed(format!("cannot write {}", output.display()), &error))
}

/// Follows links one at a time, since one that stands for a descriptor must not be followed.
fn target(output: &Path) -> io::Result<Target> {
    if output == "-" {
        return Ok(Target::Descriptor(libc::STDOUT_FILENO));
    }
    let mut path = output.to_owned();
    for _ in 0..=MOST_LINKS {
        let folder = fs::canonicalize(folder_of(&path))?;
        if let Some(number) = descriptor(&folder, &path) {
            let is_ours = fs::canonicalize("/proc/self").is_ok_and(|own| folder.starts_with(own));
            return Ok(if is_ours { Target::Descriptor(number) } else { Target::Stream(path) });
        }
        path = match fs::symlink_metadata(&path) {
            Ok(found) if found.is_symlink() => folder.join(fs::read_link(&path)?),
            Ok(found) if !found.is_file() => return Ok(Target::Stream(path)),
            _ => return Ok(Target::File(path)),
        };
    }
    Err(io::Error::from_raw_os_error(libc::ELOOP))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."))
}

fn descriptor(folder: &Path, path: &Path) -> Option<RawFd> {
    let number = path.file_name()?.to_str()?.parse().ok();
    number.filter(|_| folder.starts_with("/proc") && folder.ends_with("fd"))
}

fn duplicate(number: RawFd) -> io::Result<File> {
    // SAFETY: any number may be asked about, and the copy has no other owner.
    match unsafe { libc::dup(number) } {
        ..0 => Err(io::Error::last_os_error()),
        copy => Ok(unsafe { File::from_raw_fd(copy) }),
    }
}

fn stream(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // The end of a device is not where its contents go.
    let is_file = fs::metadata(path)?.is_file();
    File::options().write(true).append(is_file).open(path)?.write_all(bytes)
}

/// The file holds either what it did or all of the bytes, whatever goes wrong.
fn replace(path: &Path, bytes: &[u8], mode: u32) -> io::Result<()> {
    let mut builder = tempfile::Builder::new();
    let mut file =
        builder.permissions(Permissions::from_mode(mode)).tempfile_in(folder_of(path))?;
    file.as_file_mut().write_all(bytes)?;
    file.persist(path).map(drop).map_err(|failure| failure.error)
}
