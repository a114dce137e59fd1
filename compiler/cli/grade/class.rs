//! The files of a class.

use crate::terminal::{self, Outcome};
use std::collections::HashMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::{fs, io};
use stilt_syntax::source::{self, Disk};

pub struct Student {
    pub name: String,
    path: PathBuf,
}

/// In the order of their names. A file is named without its ending, unless another then has that name.
pub fn students(folder: &Path, sheet: &Path) -> Outcome<Vec<Student>> {
    let mut paths = entries(folder)
        .map_err(|error| terminal::failed(format!("cannot read {}", folder.display()), &error))?;
    let sheet = stilt::real_path(sheet);
    paths.retain(|path| stilt::real_path(path) != sheet);
    if paths.is_empty() {
        return Err(terminal::refuse(format!("{} has no files to mark", folder.display())));
    }
    let text = |name: Option<&OsStr>| name.unwrap_or_default().to_string_lossy().into_owned();
    let short = |path: &Path| text(if path.is_dir() { path.file_name() } else { path.file_stem() });
    let mut counts = HashMap::<_, usize>::new();
    paths.iter().for_each(|path| *counts.entry(short(path)).or_default() += 1);
    let student = |path: PathBuf| {
        let name = Some(short(&path)).filter(|name| counts[name] == 1);
        Student { name: name.unwrap_or_else(|| text(path.file_name())), path }
    };
    Ok(paths.into_iter().map(student).collect())
}

/// Without those that systems and editors leave behind.
fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut names =
        fs::read_dir(folder)?.map(|it| Ok(it?.file_name())).collect::<io::Result<Vec<_>>>()?;
    names.retain(|name| {
        !name.as_encoded_bytes().starts_with(b".")
            && !["__MACOSX", "Thumbs.db", "desktop.ini"].iter().any(|it| name == it)
    });
    names.sort();
    Ok(names.into_iter().map(|name| folder.join(name)).collect())
}

impl Student {
    /// Their file, which may be alone in a folder of theirs. Otherwise, why it cannot be read.
    pub fn text(&self) -> Result<String, String> {
        let path = match entries(&self.path).ok().as_deref() {
            None => self.path.clone(),
            Some([only]) => only.clone(),
            Some(all) => {
                return Err(format!("it is a folder with {} files, and not one", all.len()));
            }
        };
        // Reading a pipe could wait for ever.
        if !path.is_file() {
            return Err("it is not an ordinary file".into());
        }
        source::decode(&Disk::default().read(&path)?)
    }
}
