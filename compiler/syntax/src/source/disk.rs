//! Where source files are read from: texts that have been provided, and else the host's files.

use super::decode::{cause, read};
use crate::host::{self, FOLDER, Host};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Clone)]
pub struct Disk {
    host: Arc<dyn Host>,
    /// By their real paths.
    provided: BTreeMap<PathBuf, Arc<[u8]>>,
}

impl Default for Disk {
    fn default() -> Self {
        Self { host: host::usual(), provided: BTreeMap::new() }
    }
}

impl Disk {
    pub fn provide(&mut self, path: &Path, bytes: &[u8]) {
        self.provided.insert(self.real(path), bytes.into());
    }

    /// The same for all the names of one file.
    pub fn real(&self, path: &Path) -> PathBuf {
        let in_folder = || Some(self.host.real(path.parent()?)?.join(path.file_name()?));
        self.host.real(path).or_else(in_folder).unwrap_or_else(|| path.into())
    }

    /// A link that leads nowhere is a file that cannot be read.
    pub fn has(&self, path: &Path) -> bool {
        self.host.real(path).is_some()
            || !self.provided.is_empty() && self.provided.contains_key(&self.real(path))
    }

    /// The bytes of a file, or in a few words why they cannot be had.
    pub fn read(&self, path: &Path) -> Result<Vec<u8>, String> {
        if let Some(bytes) = self.provided.get(&self.real(path)) {
            return Ok(bytes.to_vec());
        } else if self.host.kind(path).is_ok_and(|kind| kind == FOLDER) {
            return Err("it is a folder, not a file".into());
        }
        read(self.host.open(path, 0, 0).map_err(cause)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_cannot_be_read_is_explained() {
        let cause = |path: &str| Disk::default().read(Path::new(path)).unwrap_err();
        assert!(cause(".").contains("folder"));
        assert!(cause("absent.stilt").contains("no such file"));
    }
}
