//! What an editor wants to know, noted as the checker goes: the type of each phrase, the meaning of
//! each name, and the names that could stand at the cursor. Nothing is noted unless it is asked for.

use super::{Checker, Home};
use crate::data::DataId;
use crate::resolve::{Entry, Meaning, ModuleId, Space};
use crate::store::TypeId;
use rustc_hash::FxHashMap;
use std::path::PathBuf;
use std::rc::Rc;
use stilt_load::library::public_modules;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::{FileId, Sources, Span};
use stilt_syntax::tree::{Name, Program};
use stilt_syntax::{self as syntax, Surroundings};

#[derive(Clone, Default)]
pub struct Index {
    pub types: FxHashMap<Span, TypeId>,
    /// The types of the phrases that lack the ones expected of them, which are those in `types`.
    pub misfits: FxHashMap<Span, TypeId>,
    pub mentions: FxHashMap<Span, Mention>,
    /// The modules that are files.
    pub files: FxHashMap<ModuleId, FileId>,
    /// Other errors may be only their consequences.
    pub syntax_errors: Vec<Diagnostic>,
    pub cursor: Option<(PathBuf, u32)>,
    /// What could stand there, starting with what hides the rest.
    pub offers: Vec<Entry>,
    /// The same after a `#`, with their types.
    pub methods: Vec<(Rc<str>, TypeId)>,
}

/// A name, where it is defined or used.
#[derive(Clone)]
pub struct Mention {
    pub name: Rc<str>,
    pub meaning: Meaning,
    pub definition: Option<Span>,
    /// The type of a value in this place.
    pub instance: Option<TypeId>,
}

impl Index {
    /// A text with errors is salvaged.
    pub fn parse(&mut self, sources: &Sources, file: FileId, around: &dyn Surroundings) -> Program {
        syntax::parse(sources, file, around).unwrap_or_else(|errors| {
            self.syntax_errors.extend(errors);
            syntax::salvage(sources, file, around)
        })
    }
}

/// The spaces of the names that may stand where one of this space is looked for. A path may start there.
fn spaces_at(space: Space) -> [Space; 3] {
    [space, Space::Module, if space == Space::Value { Space::Constructor } else { space }]
}

impl Checker<'_> {
    pub(super) fn index_mut(&mut self) -> Option<&mut Index> {
        self.environment.index.as_deref_mut().filter(|_| !self.in_library)
    }

    /// Some names are made up by the checker, and have the span of something else.
    fn is_indexed(&self, name: &str, span: Span) -> bool {
        self.environment.index.is_some()
            && !self.in_library
            && self.sources.text(span).contains(name)
    }

    pub(super) fn index_definition(&mut self, entry: &Entry) {
        // In `let* x in`, one name is both a use and a definition. The use leads somewhere.
        let mentions = self.environment.index.as_deref().map(|index| &index.mentions);
        let is_use = |span: Span| {
            let earlier = mentions.and_then(|all| all.get(&span));
            earlier
                .is_some_and(|it| it.meaning.space() == Space::Value && it.definition != Some(span))
        };
        if let Some(span) = entry.span.filter(|&it| self.is_indexed(&entry.name, it) && !is_use(it))
        {
            self.mention(&Name { text: entry.name.clone(), span }, entry.meaning, Some(span));
        }
    }

    pub(super) fn index_use(&mut self, home: &Home, name: &Name, meaning: Meaning) {
        if !self.is_indexed(&name.text, name.span) {
            return;
        }
        let member = self.program.owner(meaning).map(|data| (data, name.text.clone()));
        let member = member.and_then(|key| self.program.members.get(&key));
        let entry =
            member.or_else(|| self.names().entries(home, meaning.space(), &name.text).next());
        self.mention(name, meaning, entry.and_then(|entry| entry.span));
    }

    fn mention(&mut self, name: &Name, meaning: Meaning, definition: Option<Span>) {
        if let Some(index) = self.index_mut() {
            let mention = Mention { name: name.text.clone(), meaning, definition, instance: None };
            index.mentions.insert(name.span, mention);
        }
    }

    pub(super) fn index_instance(&mut self, name: &Name, ty: TypeId) {
        if let Some(mention) = self.index_mut().and_then(|index| index.mentions.get_mut(&name.span))
        {
            mention.instance.get_or_insert(ty);
        }
    }

    /// If the cursor is in this name, notes the others that could be in its place.
    pub(super) fn offer(&mut self, home: &Home, space: Space, name: &Name) {
        if !self.has_cursor(name) {
            return;
        }
        let mut offers = self.names().visible_entries(home);
        if matches!(home, Home::Module(_)) {
            offers.reverse();
        }
        offers.retain(|entry| spaces_at(space).contains(&entry.meaning.space()));
        let unread = |(name, _): (&str, _)| Entry::new(name.into(), Meaning::Broken(Space::Module));
        let library = public_modules().filter(|_| self.names().has_library(home)).map(unread);
        let offers = offers.into_iter().cloned().chain(library).collect();
        self.set_offers(offers);
    }

    /// As `offer`, for a field of a record whose type is known.
    pub(super) fn offer_fields(&mut self, data: DataId, name: &Name) {
        if self.has_cursor(name) {
            let fields =
                self.program.fields(data).iter().map(|field| (data, field.name.as_str().into()));
            let entries = fields.filter_map(|key| self.program.members.get(&key));
            let offers = entries.filter(|entry| self.names().sees(entry)).cloned().collect();
            self.set_offers(offers);
        }
    }

    /// As `offer`, for a method.
    pub(super) fn offer_methods(
        &mut self,
        name: &Name,
        methods: impl FnOnce(&Self) -> Vec<(Rc<str>, TypeId)>,
    ) {
        if self.has_cursor(name) {
            let methods = methods(self);
            if let Some(index) = self.index_mut().filter(|index| index.methods.is_empty()) {
                index.methods = methods;
            }
        }
    }

    fn set_offers(&mut self, offers: Vec<Entry>) {
        if let Some(index) = self.index_mut() {
            index.offers = offers;
        }
    }

    fn has_cursor(&self, Name { text, span }: &Name) -> bool {
        let Some(index) = self.environment.index.as_deref() else { return false };
        index.cursor.as_ref().is_some_and(|(path, at)| {
            (span.start..span.end).contains(at)
                && index.offers.is_empty()
                && self.is_indexed(text, *span)
                && self.sources.origin(span.file).and_then(|origin| origin.path()) == Some(path)
        })
    }
}
