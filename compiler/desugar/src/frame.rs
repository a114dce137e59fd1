//! Frames: one for the program, and one for each application of a functor.
//!
//! The body of a functor is typed once, against its parameter. It is translated anew in the frame of
//! each application, where the parameter stands for the argument. So Core has no modules: to
//! *locate* a name is to follow the implementations of the modules on its way, until it is defined.

use super::Translator;
use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;
use std::mem::replace;
use std::rc::Rc;
use stilt_core::tree::Statement;
use stilt_syntax::source::Span;
use stilt_types::data::{ConstructorId, DataId};
use stilt_types::modules::{Contents, Implementation};
use stilt_types::resolve::{Meaning, ModuleId, Space};
use stilt_types::tree::{self as typed, Declaration};

/// How many expressions and declarations all the applications of a phrase may copy. A chain of
/// functors that each apply the last twice has no other bound.
const MAX_COPIED: usize = 5_000_000;
/// How many of those a frame counts for.
const FRAME_WEIGHT: usize = 10;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct FrameId(u32);
entity_impl!(FrameId, "frame");

/// Something of the typed tree, with the frame that says what its own names mean.
pub type Located<T> = (FrameId, T);

#[derive(Clone)]
struct Frame {
    /// The functor, in the frame of its definition.
    functor: Located<ModuleId>,
    argument: Located<ModuleId>,
    /// How many functors are around its code.
    depth: u32,
}

#[derive(Clone)]
pub struct Frames {
    /// The first is the program's, which has no functor.
    all: PrimaryMap<FrameId, Option<Frame>>,
    /// The frame of an application is made when its code or one of its types is first needed.
    applications: FxHashMap<Located<ModuleId>, FrameId>,
    located: FxHashMap<Located<ModuleId>, Located<ModuleId>>,
    bodies: FxHashMap<ModuleId, Rc<[typed::Statement]>>,
}

impl Default for Frames {
    fn default() -> Self {
        let (applications, located, bodies) = Default::default();
        Self { all: PrimaryMap::from_iter([None]), applications, located, bodies }
    }
}

impl Frames {
    /// A frame, and those that its functor is defined in.
    pub fn around(&self, frame: FrameId) -> impl Iterator<Item = FrameId> {
        std::iter::successors(Some(frame), |&it| Some(self.all[it].as_ref()?.functor.0))
    }

    fn depth(&self, frame: FrameId) -> u32 {
        self.all[frame].as_ref().map_or(0, |it| it.depth)
    }
}

impl Translator<'_> {
    pub(super) fn in_frame<T>(&mut self, frame: FrameId, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = replace(&mut self.frame, frame);
        let result = work(self);
        self.frame = outer;
        result
    }

    pub(super) fn declare(&mut self, declaration: &Declaration, out: &mut Vec<Statement>) {
        match *declaration {
            // Doing this in order keeps a long chain of declarations from being a deep recursion.
            Declaration::Types(data) => _ = self.declared(data),
            Declaration::Addition { id, ref path, is_repeated, span } => {
                self.declare_addition(
                    id,
                    path.as_deref(),
                    self.sources.file(span.file).library,
                    (is_repeated || self.is_repeated).then_some(span),
                    out,
                );
            }
            Declaration::Functor(functor, ref body) => {
                self.frames.bodies.entry(functor).or_insert_with(|| body[..].into());
            }
            Declaration::Application { result, is_repeated, span } => {
                self.apply_functor(result, is_repeated, span, out);
            }
        }
    }

    /// Copies the body of a functor, for the application that gives `result`.
    fn apply_functor(
        &mut self,
        result: ModuleId,
        is_repeated: bool,
        span: Span,
        out: &mut Vec<Statement>,
    ) {
        let outer = (self.application, self.is_repeated);
        (self.application, self.is_repeated) = (outer.0.or(Some(span)), outer.1 || is_repeated);
        if let Some(frame) = self.frame_of((self.frame, result))
            && let Some(Frame { functor, .. }) = self.frames.all[frame]
            && let Some(body) = self.frames.bodies.get(&functor.1).cloned()
        {
            self.nested(|it| it.in_frame(frame, |it| out.extend(it.statements(&body))));
        }
        (self.application, self.is_repeated) = outer;
    }

    /// Counts what is translated for an application.
    pub(super) fn spend(&mut self, amount: usize) {
        self.copied += amount;
        if self.copied > MAX_COPIED {
            self.fail(
                "this passes the limit on copying functors",
                format!("applications may copy {MAX_COPIED} expressions and declarations in all"),
            );
        }
    }

    /// There is none once a limit is passed.
    fn frame_of(&mut self, (frame, result): Located<ModuleId>) -> Option<FrameId> {
        let known = self.frames.applications.get(&(frame, result)).copied();
        let Implementation::Application(functor, argument) =
            self.checked.modules[result].implementation
        else {
            unreachable!("only an application has a frame")
        };
        if known.is_none() {
            self.spend(FRAME_WEIGHT);
            let functor = self.locate((frame, functor));
            let depth = self.frames.depth(functor.0) + 1;
            let new =
                self.frames.all.push(Some(Frame { functor, argument: (frame, argument), depth }));
            self.frames.applications.insert((frame, result), new);
        }
        self.frames.applications.get(&(frame, result)).copied().filter(|_| self.failure.is_none())
    }

    /// The frame around this one in which a module is declared.
    fn home(&self, (frame, module): Located<ModuleId>) -> FrameId {
        let depth = self.checked.modules[module].depth;
        self.frames.around(frame).find(|&it| self.frames.depth(it) <= depth).unwrap_or_default()
    }

    /// The structure or the functor that a module really is.
    fn locate(&mut self, start: Located<ModuleId>) -> Located<ModuleId> {
        let start = (self.home(start), start.1);
        if let Some(&known) = self.frames.located.get(&start) {
            return known;
        }
        let found = self.nested(|it| it.behind(start).map(|next| it.locate(next)));
        *self.frames.located.entry(start).or_insert(found.flatten().unwrap_or(start))
    }

    /// One step of `locate`.
    fn behind(&mut self, (frame, module): Located<ModuleId>) -> Option<Located<ModuleId>> {
        let modules = &self.checked.modules;
        match &modules[module].implementation {
            Implementation::Own | Implementation::Functor => None,
            Implementation::Same(other) => Some((frame, *other)),
            Implementation::Parameter => Some(self.frames.all[frame].as_ref()?.argument),
            Implementation::Application(..) => {
                let inner = self.frame_of((frame, module))?;
                match modules[self.frames.all[inner].as_ref()?.functor.1].contents {
                    Contents::Functor(_, result) => Some((inner, result)),
                    _ => None,
                }
            }
            Implementation::Member(space, name) => {
                let found = self.member((frame, modules[module].parent?), *space, name)?;
                let (outer, Meaning::Module(inner)) = found else { return None };
                // It may lead to itself in another application, as in `F (F (M))`.
                Some((self.home((outer, inner)), inner)).filter(|&it| it != (frame, module))
            }
        }
    }

    /// The item that a module really has by this name. It may be specified in its turn.
    pub(super) fn member(
        &mut self,
        module: Located<ModuleId>,
        space: Space,
        name: &str,
    ) -> Option<Located<Meaning>> {
        let (frame, module) = self.locate(module);
        Some((frame, self.checked.modules.known(self.checked.item(module, space, name)?)))
    }

    /// The declaration that a structure has for a type. It may be a synonym.
    pub(super) fn locate_type(
        &mut self,
        (mut frame, mut data): Located<DataId>,
    ) -> Located<DataId> {
        loop {
            let about = &self.checked.data[data];
            let Some(owner) = about.owner else { return (FrameId::default(), data) };
            let home = self.home((frame, owner));
            let next = match about.inline_of {
                _ if matches!(self.checked.modules[owner].implementation, Implementation::Own) => {
                    None
                }
                Some(id) => {
                    let (frame, id) = self.locate_constructor((home, id));
                    self.checked.constructors[id].inline_record.map(|record| (frame, record))
                }
                None => (self.member((home, owner), Space::Type, &about.key))
                    .and_then(|(frame, meaning)| Some((frame, meaning.as_type()?))),
            };
            match next.filter(|&next| next != (home, data)) {
                Some(next) => (frame, data) = next,
                None => return (home, data),
            }
        }
    }

    /// The constructor as a structure declares it.
    pub(super) fn locate_constructor(
        &mut self,
        (mut frame, mut id): Located<ConstructorId>,
    ) -> Located<ConstructorId> {
        let checked = self.checked;
        while let Some(module) = checked.constructors[id].member_of {
            match self.member((frame, module), Space::Constructor, &checked.constructors[id].name) {
                Some((home, Meaning::Constructor(real))) if (home, real) != (frame, id) => {
                    (frame, id) = (home, real);
                }
                _ => break,
            }
        }
        if checked.is_added(id) {
            return (frame, id);
        }
        let (mut data, index) =
            ((frame, checked.constructors[id].data), checked.constructors[id].index);
        loop {
            data = self.locate_type(data);
            match checked.root(data.1).filter(|&root| root != data.1) {
                Some(root) => data.1 = root,
                None => break,
            }
        }
        (data.0, checked.variants(data.1).get(index as usize).copied().unwrap_or(id))
    }
}
