//! The forms of terms.

use super::{Operator, Pattern, Term};
use rustc_hash::FxHashSet;
use std::rc::Rc;
use stilt_core::slot::Slot;
use stilt_syntax::Level;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{ArmStyle, Lambda, ListStyle, Literal, Name, Type};

pub type Names = FxHashSet<Rc<str>>;

#[derive(Clone)]
pub enum Kind {
    Literal(Literal),
    /// One that evaluation meets is free, and so an opaque value.
    Variable(Rc<str>),
    Global(Rc<Global>),
    /// Counted from 0.
    Location(usize),
    Function(Function),
    Cases(Arms),
    Apply(Term, Term),
    /// With its sign, `-` or `-.`.
    Negate(&'static str, Term),
    Binary(Operator, Term, Term),
    /// A named function, written as an operator: `a @ b`, `!r`.
    Operation(Term, Vec<Term>),
    If(Term, Term, Option<Term>),
    Let(Definition, Term),
    Match(Term, Arms),
    Try(Term, Arms),
    While(Term, Term),
    For(Box<Loop>),
    Tuple(Vec<Term>),
    /// Counted from 1.
    Project(Term, u32),
    List(ListStyle, Vec<Term>),
    Construct(Constructor, Option<Term>),
    /// `{ base with fields }`. It has a field or more.
    Record(Option<Term>, Vec<(Field, Term)>),
    Field(Term, Field),
    SetField(Term, Field, Term),
    Annotated(Term, Annotation),
    /// A value of the environment semantics alone.
    Closure(Rc<Closure>),
}

/// A function or a constant that stays a name until it has all its arguments.
pub struct Global {
    pub name: Rc<str>,
    pub arity: usize,
    /// Under `--names`, which of the program's definitions it is. Otherwise it is predefined.
    pub definition: Option<usize>,
    /// The free variables of that definition, which no binder may capture.
    pub hides: Names,
}

/// How an [`Kind::Operation`] is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Notated {
    Infix(Level),
    /// `!r`
    Prefix,
    /// `ref v`
    Word,
    /// `s.[i]`
    Index,
}

#[derive(Clone)]
pub struct Function {
    /// The `f` of `rec f x. e`.
    pub name: Option<Pattern>,
    pub parameters: Vec<Pattern>,
    pub body: Term,
    /// None where the source had no λ of its own, as in `let f x = e`.
    pub style: Option<Lambda>,
}

#[derive(Clone)]
pub struct Definition {
    pub recursive: bool,
    pub bindings: Vec<Binding>,
    /// It is an item of the program, and so the scope of the type variables in it.
    pub is_top_level: bool,
}

#[derive(Clone)]
pub struct Binding {
    pub pattern: Pattern,
    pub value: Term,
    /// It is written `f x = e`, and the value is the function.
    pub has_parameters: bool,
    /// The type before the `=`.
    pub annotation: Option<Annotation>,
    pub sees_itself: bool,
}

pub type Annotation = Rc<Type>;

#[derive(Clone)]
pub struct Arms {
    pub style: ArmStyle,
    pub arms: Vec<Arm>,
}

#[derive(Clone)]
pub struct Arm {
    pub pattern: Pattern,
    pub guard: Option<Term>,
    pub body: Term,
}

#[derive(Clone)]
pub struct Loop {
    pub index: Pattern,
    pub from: Term,
    pub to: Term,
    pub upward: bool,
    pub body: Term,
}

#[derive(Clone)]
pub struct Constructor {
    pub name: Rc<str>,
    /// Its place in the declaration of its type, which comparison needs.
    pub index: usize,
    /// For an exception or another added one, its place in OCaml's order of those.
    pub rank: Option<i64>,
    pub span: Span,
}

#[derive(Clone)]
pub struct Field {
    pub name: Rc<str>,
    pub index: usize,
    /// Such a record lives in the store.
    pub in_mutable_record: bool,
    pub is_mutable: bool,
    pub span: Span,
}

/// Names with their values. No name is there twice.
pub type Environment = Vec<(Rc<str>, Term)>;

pub struct Closure {
    pub captured: Environment,
    /// The rest of the environment where it was made, which some books keep in it.
    pub unused: Environment,
    pub function: Term,
    /// The functions that a call binds again: this one, and those defined with it by `and`.
    pub group: Environment,
    /// The function, or `let rec group in f` where the group could not be told from it.
    pub written: Term,
}

impl Global {
    pub fn predefined(name: &str, arity: usize) -> Self {
        Self { name: name.into(), arity, definition: None, hides: Names::default() }
    }
}

impl Constructor {
    /// Whether it is an exception that holds a place in the source.
    pub fn has_position(&self) -> bool {
        self.is_librarys()
            && matches!(self.name.trim_start_matches("Stdlib."), "Match_failure" | "Assert_failure")
    }

    /// Whether it is one of the library's exceptions.
    pub fn is_librarys(&self) -> bool {
        self.rank.is_some() && self.rank == Slot::of_library(&self.name).map(|slot| slot.number)
    }
}

impl Notated {
    /// None if the name cannot be written as an operator with so many operands.
    pub fn of(name: &str, operands: usize) -> Option<Self> {
        match (name, operands) {
            ("ref" | "raise" | "assert", 1) => Some(Self::Word),
            ("String.get", 2) => Some(Self::Index),
            (_, 1) if name != "!=" && name.starts_with(['!', '~', '?']) => Some(Self::Prefix),
            (_, 2) => Level::of(name).map(Self::Infix),
            _ => None,
        }
    }
}

impl Kind {
    pub fn is_function(&self) -> bool {
        matches!(self, Self::Function(_) | Self::Cases(_) | Self::Closure(_))
    }

    /// The name that its symbol has as a function, if it is an operator with rules of its own.
    pub fn operator_name(&self) -> Option<&'static str> {
        match self {
            Self::Binary(Operator::Cons | Operator::Sequence, ..) => None,
            Self::Binary(operator, ..) => Some(operator.symbol()),
            Self::Negate(sign, _) => Some(if *sign == "-" { "~-" } else { "~-." }),
            _ => None,
        }
    }

    /// Whether it catches what its first part raises.
    pub fn is_handler(&self) -> bool {
        match self {
            Self::Match(_, arms) => arms.arms.iter().any(Arm::is_for_exceptions),
            _ => matches!(self, Self::Try(..)),
        }
    }

    /// What the names of its rules are made from.
    pub fn rule(&self) -> &'static str {
        match self {
            Self::Literal(_) | Self::Global(_) | Self::Location(_) | Self::Closure(_) => "Const",
            Self::Variable(_) => "Var",
            Self::Function(Function { name: None, .. }) => "Abs",
            Self::Function(_) => "Rec",
            Self::Cases(_) => "Function",
            Self::Apply(..) => "App",
            Self::Negate(..) => "Neg",
            Self::Binary(operator, ..) => operator.rule(),
            Self::Operation(operator, _) => {
                let own = [
                    ("ref", "Ref"),
                    ("!", "Deref"),
                    (":=", "Assign"),
                    ("raise", "Raise"),
                    ("assert", "Assert"),
                ];
                own.iter()
                    .find(|entry| operator.is_predefined(entry.0))
                    .map_or("Op", |entry| entry.1)
            }
            Self::If(..) => "If",
            Self::Let(..) => "Let",
            Self::Match(..) => "Match",
            Self::Try(..) => "Try",
            Self::While(..) => "While",
            Self::For(_) => "For",
            Self::Tuple(_) => "Tuple",
            Self::Project(..) => "Proj",
            Self::List(..) => "List",
            Self::Construct(..) => "Con",
            Self::Record(None, _) => "Record",
            Self::Record(..) => "With",
            Self::Field(..) => "Field",
            Self::SetField(..) => "SetField",
            Self::Annotated(..) => "Annot",
        }
    }

    /// The size without that of the subterms.
    pub(super) fn own_size(&self) -> usize {
        1 + match self {
            Self::Literal(Literal::String(bytes)) => text_size(bytes),
            Self::Variable(name)
            | Self::Construct(Constructor { name, .. }, _)
            | Self::Field(_, Field { name, .. })
            | Self::SetField(_, Field { name, .. }, _) => text_size(name.as_bytes()),
            Self::Global(global) => text_size(global.name.as_bytes()),
            Self::Record(_, fields) => fields.iter().map(|f| text_size(f.0.name.as_bytes())).sum(),
            Self::Annotated(_, ty) => type_size(ty),
            Self::Function(function) => function.binders().map(Pattern::size).sum(),
            Self::Closure(closure) => {
                let parts = closure.captured.iter().map(|entry| &entry.1).chain([&closure.written]);
                parts.fold(0, |size, part| part.size.saturating_add(size)).min(usize::MAX / 2)
            }
            Self::For(each) => each.index.size(),
            Self::Cases(arms) | Self::Match(_, arms) | Self::Try(_, arms) => {
                arms.arms.iter().map(|arm| arm.pattern.size()).sum()
            }
            Self::Let(definition, _) => definition.bindings.iter().map(Binding::own_size).sum(),
            _ => 0,
        }
    }
}

/// A long name or string counts as several nodes, so that a term's size bounds that of its text.
pub fn text_size(text: &[u8]) -> usize {
    text.len() / 16
}

pub fn type_size(ty: &Type) -> usize {
    (ty.span.end - ty.span.start) as usize / 16
}

impl Function {
    pub fn binders(&self) -> impl Iterator<Item = &Pattern> + Clone {
        self.name.iter().chain(&self.parameters)
    }
}

impl Definition {
    /// `let x = a and y = b`
    pub fn of(recursive: bool, bound: impl IntoIterator<Item = (Rc<str>, Term)>) -> Self {
        let binding = |(text, value): (_, Term)| Binding {
            pattern: Pattern::Variable(Name { text, span: value.span }),
            value,
            has_parameters: false,
            annotation: None,
            sees_itself: false,
        };
        Self { recursive, bindings: bound.into_iter().map(binding).collect(), is_top_level: false }
    }

    /// The name of the rule for a `let` with this definition.
    pub fn rule(&self) -> &'static str {
        match self.bindings.iter().all(|binding| binding.has_parameters) {
            _ if self.recursive => "LetRec",
            true => "LetFun",
            false => "Let",
        }
    }

    /// Whether one of its bindings is a function by its form, with nothing to evaluate.
    pub fn defines_function(&self, binding: &Binding) -> bool {
        self.recursive || binding.has_parameters
    }

    /// Whether each of its bindings gives a name to a function.
    pub fn names_functions(&self) -> bool {
        self.bindings.iter().all(|binding| binding.as_function().is_some())
    }

    pub fn patterns(&self) -> impl Iterator<Item = &Pattern> + Clone {
        self.bindings.iter().map(|binding| &binding.pattern)
    }

    pub fn values(&self) -> impl Iterator<Item = &Term> + Clone {
        self.bindings.iter().map(|binding| &binding.value)
    }
}

impl Binding {
    /// The name and the function, without their annotations, if that is what it binds.
    pub fn as_function(&self) -> Option<(&Rc<str>, &Term)> {
        let (mut pattern, mut value) = (&self.pattern, &self.value);
        while let Pattern::Annotated(inner, _) = pattern {
            pattern = inner;
        }
        while let Kind::Annotated(inner, _) = &value.kind {
            value = inner;
        }
        match pattern {
            Pattern::Variable(name) if value.kind.is_function() => Some((&name.text, value)),
            _ => None,
        }
    }

    fn own_size(&self) -> usize {
        self.pattern.size() + self.annotation.as_deref().map_or(0, type_size)
    }
}

impl Arm {
    /// Whether it is an arm `exception p` of a `match`.
    pub fn is_for_exceptions(&self) -> bool {
        matches!(self.pattern, Pattern::Exception(_))
    }

    pub fn parts(&self) -> impl Iterator<Item = &Term> + Clone {
        self.guard.iter().chain([&self.body])
    }
}

/// The name of a float that no literal can write.
pub fn float_name(x: f64) -> Option<&'static str> {
    match x {
        f64::INFINITY => Some("infinity"),
        f64::NEG_INFINITY => Some("neg_infinity"),
        _ => x.is_nan().then_some("nan"),
    }
}
