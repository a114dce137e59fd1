//! The open files, their analyses, and the problems that the editor has been told of.

use super::convert;
use crate::flags::Flags;
use ls_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    PublishDiagnosticsParams, Uri,
};
use std::collections::{BTreeMap, BTreeSet};
use std::mem::take;
use std::path::{Path, PathBuf, absolute};
use stilt::editor::{Analysis, Completion, Location, Point, Problem};
use stilt::{Compiler, Reading, real_path};

pub struct Documents {
    flags: Flags,
    open: BTreeMap<PathBuf, Document>,
    /// What the editor was last told.
    published: BTreeMap<PathBuf, Vec<Problem>>,
    /// The files to tell it of next, even if their problems are the same.
    touched: BTreeSet<PathBuf>,
}

struct Document {
    uri: Uri,
    version: i32,
    text: String,
    reading: Reading,
    analysis: Option<Analysis>,
}

impl Documents {
    pub fn new(flags: Flags) -> Self {
        let (open, published, touched) = Default::default();
        Self { flags, open, published, touched }
    }

    pub fn open(&mut self, params: DidOpenTextDocumentParams) {
        let ls_types::TextDocumentItem { uri, language_id, version, text } = params.text_document;
        let path = convert::path(&uri);
        let is_ocaml = path.extension().is_none() && language_id == "ocaml";
        let reading =
            self.flags.reading(if is_ocaml { "a.ml" } else { path.to_str().unwrap_or_default() });
        self.open.insert(path.clone(), Document { uri, version, text, reading, analysis: None });
        self.forget_analyses();
    }

    pub fn change(&mut self, params: DidChangeTextDocumentParams) {
        let path = convert::path(&params.text_document.uri);
        let Some(Document { text, version, .. }) = self.open.get_mut(&path) else { return };
        *version = params.text_document.version;
        for change in params.content_changes {
            let [start, end] = change.range.map_or([0, text.len()], |range| {
                [range.start, range.end].map(|it| convert::point(it).offset_in(text))
            });
            text.replace_range(start..end.max(start), &change.text);
        }
        let changed = real_path(&path);
        let is_changed = |file: &Path| real_path(file) == changed;
        for (own, document) in &mut self.open {
            document.analysis.take_if(|it| *own == path || it.files().any(is_changed));
        }
        self.touched.insert(path);
    }

    pub fn close(&mut self, params: &DidCloseTextDocumentParams) {
        let path = convert::path(&params.text_document.uri);
        self.open.remove(&path);
        self.touched.insert(path);
        self.forget_analyses();
    }

    /// For when any file may have changed, or come into being.
    pub fn forget_analyses(&mut self) {
        self.open.values_mut().for_each(|document| document.analysis = None);
        self.touched.extend(self.open.keys().cloned());
    }

    fn compiler(&self) -> Compiler {
        let mut compiler = self.flags.compiler();
        for (path, Document { text, .. }) in &self.open {
            // A byte-order mark in the editor's text takes a column, as a space does.
            let spaced = text.strip_prefix('\u{feff}').map(|rest| format!(" {rest}"));
            compiler.provide(path, spaced.as_ref().unwrap_or(text).as_bytes());
        }
        compiler
    }

    pub fn analysis(&mut self, path: &Path) -> Option<&mut Analysis> {
        let compiler = self.open.get(path)?.analysis.is_none().then(|| self.compiler());
        let Document { analysis, reading, .. } = self.open.get_mut(path)?;
        if let Some(compiler) = compiler {
            *analysis = Some(compiler.analyse(path, *reading));
        }
        analysis.as_mut()
    }

    pub fn complete(&self, path: &Path, at: Point) -> Option<(Point, Vec<Completion>)> {
        Some(self.compiler().complete(path, self.open.get(path)?.reading, at))
    }

    /// As the editor spells it, if the file is open.
    pub fn uri(&self, path: &Path) -> Option<Uri> {
        self.document(path).map(|document| document.uri.clone()).or_else(|| convert::uri(path))
    }

    /// The file, if it is open under any of its paths.
    fn document(&self, path: &Path) -> Option<&Document> {
        self.open.get(path).or_else(|| {
            let wanted = real_path(path);
            self.open.iter().find(|(other, _)| real_path(other) == wanted).map(|(_, it)| it)
        })
    }

    /// The problems of each file that has been touched, or whose problems are not what they were.
    pub fn changed_problems(&mut self) -> Vec<PublishDiagnosticsParams> {
        let mut paths = take(&mut self.touched);
        if paths.is_empty() {
            return vec![];
        }
        let problems = self.problems();
        let all = problems.keys().chain(self.published.keys());
        paths.extend(all.filter(|&path| problems.get(path) != self.published.get(path)).cloned());
        self.published = problems;
        let params = |path: &PathBuf| {
            let problems = self.published.get(path).into_iter().flatten();
            let diagnostics = problems.map(|it| convert::diagnostic(it, self)).collect();
            let version = self.open.get(path).map(|document| document.version);
            // What was said under another path of an open file is taken back under that path.
            let uri =
                self.open.get(path).map(|it| it.uri.clone()).or_else(|| convert::uri(path))?;
            Some(PublishDiagnosticsParams::new(uri, diagnostics, version))
        };
        paths.iter().filter_map(params).collect()
    }

    /// An open file speaks for itself. Several others may find the same problem in a closed one.
    fn problems(&mut self) -> BTreeMap<PathBuf, Vec<Problem>> {
        let (mut by_file, mut spellings) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::new());
        for path in self.open.keys().cloned().collect::<Vec<_>>() {
            for mut problem in self.analysis(&path).map(|it| it.problems()).unwrap_or_default() {
                let is_own = problem.labels[0].0.path == path;
                if !is_own && self.document(&problem.labels[0].0.path).is_some() {
                    continue;
                }
                let places =
                    problem.labels.iter_mut().chain(&mut problem.fixes).filter(|_| !is_own);
                for (Location { path, .. }, _) in places {
                    let whole = || absolute(&path).unwrap_or_else(|_| path.clone());
                    *path = spellings.entry(real_path(path)).or_insert_with(whole).clone();
                }
                let known = by_file.entry(problem.labels[0].0.path.clone()).or_default();
                known.extend(Some(problem).filter(|it| !known.contains(it)));
            }
        }
        by_file
    }
}
