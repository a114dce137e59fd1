//! What the rules know of the library. A function on any types has equations in `library.txt`. One
//! on numbers, chars and strings is left to the interpreter, so that its results are the engines'.

use super::machine::Ints;
use crate::convert::{Converter, added_constructors};
use crate::fault::Fault;
use crate::print::Notation;
use crate::term::substitute::variables;
use crate::term::{
    Constructor, Environment, Function, Global, Kind, MAX_SIZE, Names, Pattern, Term,
};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::rc::Rc;
use stilt_desugar::Desugarer;
use stilt_interp::{self as interp, Ending};
use stilt_syntax::source::{File, Sources};
use stilt_syntax::tree::{Literal, Program};
use stilt_syntax::{self as syntax, Reading};
use stilt_types::data::DataId;
use stilt_types::shape::{Head, Shape};
use stilt_types::{Session, Typing};

const EQUATIONS: &str = include_str!("library.txt");

/// The functions that have a rule of their own in `delta`, by how many arguments they take.
const PRIMITIVE: [&str; 3] = [
    "pi",
    "not fst snd abs pow sin cos tan exp log sqrt ~- ref ! incr decr raise print_string print_endline \
     print_newline print_char print_int print_float",
    "min max compare == := + - * / mod = <> < > <= >= && || +. -. *. /.",
];

/// The modules, besides `Stdlib`, in which a function on plain data has no effects.
const PURE_MODULES: [&str; 5] = ["String", "Char", "Int", "Float", "Bool"];

/// `name parameters when guard ⇝ result where computed`
pub struct Equation {
    pub parameters: Vec<Pattern>,
    pub guard: Term,
    pub computed: Environment,
    pub result: Term,
}

#[derive(Default)]
pub struct Library {
    checker: RefCell<(Session, Sources)>,
    equations: RefCell<FxHashMap<String, Rc<[Equation]>>>,
    meanings: RefCell<FxHashMap<String, Option<Kind>>>,
    /// The names of the program's own exceptions.
    hidden: Names,
}

impl Library {
    pub fn beside(program: &Program) -> Self {
        Self { hidden: added_constructors(program), ..Self::default() }
    }

    /// `Stdlib.Not_found` for the library's `Not_found`, where the program has one of its own.
    pub fn qualify(&self, term: &Term) -> Term {
        match &term.kind {
            _ if self.hidden.is_empty() => term.clone(),
            Kind::Construct(it, argument) if it.is_librarys() && self.hidden.contains(&it.name) => {
                let name = format!("Stdlib.{}", it.name).into();
                term.with(Kind::Construct(Constructor { name, ..it.clone() }, argument.clone()))
            }
            _ => term.map_parts(|part| self.qualify(part)),
        }
    }

    /// What a name means, if the rules cover it.
    pub fn meaning(&self, name: &str) -> Option<Kind> {
        let known = self.meanings.borrow().get(name).cloned();
        known.unwrap_or_else(|| {
            let meaning = self.find_meaning(name);
            self.meanings.borrow_mut().entry(name.into()).or_insert(meaning).clone()
        })
    }

    fn find_meaning(&self, name: &str) -> Option<Kind> {
        if let Some(float) = constant(name).filter(|_| name != "pi") {
            return Some(Kind::Literal(float));
        }
        let listed = PRIMITIVE.iter().position(|names| names.split(' ').any(|known| known == name));
        let arity =
            listed.or_else(|| lines(name).next().map(arity)).or_else(|| self.plain_arity(name))?;
        Some(Kind::Global(Global::predefined(name, arity).into()))
    }

    pub fn type_of(&self, name: &str) -> Option<Shape> {
        let (session, sources) = &mut *self.checker.borrow_mut();
        session.shape_of(sources, name)
    }

    /// How many arguments a function takes, if they and its result are plain data.
    fn plain_arity(&self, name: &str) -> Option<usize> {
        let (module, _) =
            name.split_once('.').filter(|_| name.starts_with(char::is_uppercase)).unzip();
        if module.is_some_and(|module| !PURE_MODULES.contains(&module)) {
            return None;
        }
        let (mut ty, mut arity) = (self.type_of(name)?, 0);
        while let Shape::Compound(Head::Arrow, sides) = ty.clone() {
            (ty, arity) = (is_plain(&sides[0]).then(|| sides[1].clone())?, arity + 1);
        }
        is_plain(&ty).then_some(arity)
    }

    /// There are none for a function that is primitive, or left to the interpreter.
    /// Some have others for evaluation `from_right`.
    pub fn equations(&self, name: &str, from_right: bool) -> Rc<[Equation]> {
        let own =
            Some(format!("ml:{name}")).filter(|own| from_right && lines(own).next().is_some());
        let name = own.as_deref().unwrap_or(name);
        if let Some(known) = self.equations.borrow().get(name) {
            return known.clone();
        }
        let read = |line| self.equation(line).expect("the library's equations are well formed");
        let all: Rc<[_]> = lines(name).map(read).collect();
        self.equations.borrow_mut().insert(name.into(), all.clone());
        all
    }

    fn equation(&self, line: &str) -> Option<Equation> {
        let (left, right) = line.split_once("⇝ ")?;
        let (patterns, guard) = left.split_once(" when ").unwrap_or((left, "true"));
        let (result, computed) = right.split_once(" where ").unwrap_or((right, "_ = ()"));
        let text = format!("fun () {patterns} -> let {computed} in (({guard}), ({result}))");
        let meaning = |name: &str| match name {
            "_chars" => Some(Kind::Global(Global::predefined(name, 1).into())),
            _ => self.meaning(name),
        };
        let whole = self.qualify(&read(&text, &meaning)?);
        let Kind::Function(Function { parameters, body, .. }) = &whole.kind else { return None };
        let Kind::Let(definition, pair) = &body.kind else { return None };
        let computed = definition.bindings.iter().filter_map(|binding| {
            Some((binding.pattern.names().pop()?.text.clone(), binding.value.clone()))
        });
        let [guard, result] = [0, 1].map(|index| pair.at(&[index]).clone());
        Some(Equation {
            parameters: parameters[1..].into(),
            guard,
            computed: computed.collect(),
            result,
        })
    }
}

impl Equation {
    pub fn has_guard(&self) -> bool {
        self.guard.as_bool().is_none()
    }

    /// Whether the guard, or what is computed, uses the argument with this index.
    pub fn computes_with(&self, index: usize) -> bool {
        let used = variables(self.computed.iter().map(|entry| &entry.1).chain([&self.guard]));
        self.parameters[index].names().iter().any(|name| used.contains(&name.text))
    }
}

/// The equations of a name, each without that.
fn lines(name: &str) -> impl Iterator<Item = &'static str> {
    EQUATIONS.lines().filter_map(move |line| line.strip_prefix(name)?.strip_prefix(' '))
}

/// How many patterns an equation starts with.
fn arity(line: &str) -> usize {
    let mut depth = 0;
    let words = line.split(' ').take_while(|word| !matches!(*word, "when" | "⇝")).filter(|word| {
        depth += word.matches('(').count();
        depth -= word.matches(')').count();
        depth == 0
    });
    words.count()
}

/// `unit` is not, as a function that takes or gives it is there for its effect.
fn is_plain(ty: &Shape) -> bool {
    use DataId as D;
    let is_data = match ty {
        Shape::Compound(Head::Tuple, parts) => !parts.is_empty(),
        Shape::Compound(Head::Named(data, _), _) => {
            [D::INT, D::FLOAT, D::BOOL, D::CHAR, D::STRING, D::LIST, D::OPTION].contains(data)
        }
        _ => false,
    };
    is_data && ty.parts().iter().all(is_plain)
}

/// The floats that have names. Those that no literal can write are printed by them.
pub fn constant(name: &str) -> Option<Literal> {
    Some(Literal::Float(match name {
        "pi" => std::f64::consts::PI,
        "infinity" => f64::INFINITY,
        "neg_infinity" => f64::NEG_INFINITY,
        "nan" => f64::NAN,
        _ => return None,
    }))
}

/// The value that the interpreter finds for `function` applied to plain data.
pub fn interpret(
    place: &Term,
    function: &str,
    arguments: &[&Term],
    ints: Ints,
) -> Result<Term, Fault> {
    const UNDEFINED: Fault = Fault::Stuck("the function is not defined on this value");
    let mut text = format!("try Ok (( {function} )");
    for argument in arguments {
        if argument
            .find(&|part| part.name().is_some() || matches!(part.kind, Kind::Location(_)))
            .is_some()
        {
            return Err(UNDEFINED);
        }
        text += &format!(" ({})", Notation::of(Reading::Stilt).term(argument));
    }
    let (mut sources, mut session) = (Sources::default(), Session::new(Typing::Polymorphic));
    let call = parse(&mut sources, text + ") with e -> Error e").ok_or(Fault::TermSize)?;
    session.interact(if ints.as_ocaml { Reading::Ml } else { Reading::Stilt });
    session.check(&mut sources, &call).map_err(|_| UNDEFINED)?;
    let mut desugarer = Desugarer::default();
    desugarer.wraps = Some(ints.wrap);
    desugarer.add(&session, &sources).map_err(|_| Fault::TermSize)?;
    let value = match interp::evaluate(desugarer.program(), &sources, 16 * MAX_SIZE) {
        Ok(text) => read(&text, &|name| constant(name).map(Kind::Literal)),
        Err(Ending::Failed(message))
            if String::from_utf8_lossy(&message).contains("integer overflow") =>
        {
            return Err(Fault::Overflow);
        }
        Err(_) => None,
    };
    match &at(place, &value.ok_or(Fault::TermSize)?).kind {
        Kind::Construct(constructor, Some(value)) if &*constructor.name == "Ok" => {
            Ok(value.clone())
        }
        Kind::Construct(_, Some(exception)) => Err(Fault::Raised(exception.clone())),
        _ => Err(UNDEFINED),
    }
}

fn parse(sources: &mut Sources, text: String) -> Option<Program> {
    let file = sources.add(File::new("library", text, Reading::Stilt));
    syntax::parse(sources, file, &()).ok()
}

/// A term whose spans mean nothing, until it is put [`at`] a place.
fn read(text: &str, predefined: &dyn Fn(&str) -> Option<Kind>) -> Option<Term> {
    let mut converter = Converter::new();
    converter.predefined = predefined;
    let term = converter.program(&parse(&mut Sources::default(), text.into())?).ok()?;
    Some(converter.resolve(&term, |_| false))
}

/// A term of the library's, as if it came from the `place` where the program calls that.
pub fn at(place: &Term, term: &Term) -> Term {
    let mut kind = term.map_parts(|part| at(place, part)).kind.clone();
    if let Kind::Function(function) = &mut kind {
        function.style = None;
    }
    place.with(kind)
}
