//! The part of the standard library that programs use, and a reader for its types.

use super::builder::Builder;
use super::scope::{
    Access, EXACT, Entry, Functor, Meaning, ModuleType, Origin, Signature, TypeFunction,
};
use super::types::{INVARIANT, Kind, LAZY, POSITIVE};
use crate::types::{BOOL, Constructor, FLOAT, Head, INT, Label, STRING, Type, UNIT};
use std::iter::Peekable;
use std::rc::Rc;
use std::vec::IntoIter;

/// `'a`, `'b` and `'k`, which is comparable. No other variable has these numbers.
pub const GENERIC: [usize; 3] = [0, 1, 2];

/// None of these raises, shows an order that Stilt does not promise, or doubles a size.
const VALUES: &str = "\
List.map :: ('a -> 'b) -> 'a list -> 'b list
List.rev :: 'a list -> 'a list
List.filter :: ('a -> bool) -> 'a list -> 'a list
List.filter_map :: ('a -> 'b option) -> 'a list -> 'b list
List.fold_left :: ('b -> 'a -> 'b) -> 'b -> 'a list -> 'b
List.fold_right :: ('a -> 'b -> 'b) -> 'a list -> 'b -> 'b
List.length :: 'a list -> int
List.split :: ('a * 'b) list -> 'a list * 'b list
List.mem :: 'k -> 'k list -> bool
List.assoc_opt :: 'k -> ('k * 'a) list -> 'a option
(fun l -> List.sort Stdlib.compare l) :: 'k list -> 'k list
ListLabels.map :: f:('a -> 'b) -> 'a list -> 'b list
ListLabels.fold_left :: f:('b -> 'a -> 'b) -> init:'b -> 'a list -> 'b
Array.of_list :: 'a list -> 'a array
Array.to_list :: 'a array -> 'a list
Array.map :: ('a -> 'b) -> 'a array -> 'b array
Array.fold_left :: ('b -> 'a -> 'b) -> 'b -> 'a array -> 'b
(fun x -> Array.make 2 x) :: 'a -> 'a array
Option.map :: ('a -> 'b) -> 'a option -> 'b option
Option.bind :: 'a option -> ('a -> 'b option) -> 'b option
Option.value :: 'a option -> default:'a -> 'a
Option.to_list :: 'a option -> 'a list
Lazy.from_val :: 'a -> 'a lazy_t
Lazy.from_fun :: (unit -> 'a) -> 'a lazy_t
Lazy.map :: ('a -> 'b) -> 'a lazy_t -> 'b lazy_t
Fun.id :: 'a -> 'a
Fun.const :: 'a -> 'b -> 'a
Stdlib.max :: 'k -> 'k -> 'k
fst :: 'a * 'b -> 'a
string_of_int :: int -> string
String.length :: string -> int
(fun k v -> Hashtbl.of_seq (Seq.return (k, v))) :: 'k -> 'a -> 'a t
Hashtbl.replace :: 'a t -> 'k -> 'a -> unit
Hashtbl.find_opt :: 'a t -> 'k -> 'a option
Hashtbl.length :: 'a t -> int";

/// Each lists the names that it shares with other modules, since `open` would hide those.
const INT_MODULE: &str = "compare :: int -> int -> int\nadd :: int -> int -> int";
const MAP: &str = "\
empty :: 'a t
singleton :: key -> 'a -> 'a t
add :: key -> 'a -> 'a t -> 'a t
map :: ('a -> 'b) -> 'a t -> 'b t
find_opt :: key -> 'a t -> 'a option
bindings :: 'a t -> (key * 'a) list
compare :: ('a -> 'a -> int) -> 'a t -> 'a t -> int";

/// Gives the meaning of `t` or `key`, after its arguments.
pub type Names<'a> = &'a dyn Fn(&str, &[Type]) -> Type;

pub fn read_type(text: &'static str, names: Names) -> Type {
    let words = text.split(' ').flat_map(|word| word.split_inclusive(['(', ':']));
    let tokens = words.flat_map(|word| {
        let name = word.trim_end_matches(')');
        std::iter::once(name).chain(word.matches(')'))
    });
    Reader { tokens: tokens.collect::<Vec<_>>().into_iter().peekable(), names }.arrow()
}

struct Reader<'a> {
    tokens: Peekable<IntoIter<&'static str>>,
    names: Names<'a>,
}

impl Reader<'_> {
    fn arrow(&mut self) -> Type {
        let label = self.tokens.next_if(|it| it.ends_with(':'));
        let mut left = self.applied();
        if self.tokens.next_if_eq(&"*").is_some() {
            left = Type(Head::Tuple, vec![left, self.applied()]);
        }
        if let Some(name) = label.and_then(|it| it.strip_suffix(':')) {
            left = Type::of(Head::Label(Label { name, is_optional: false }), &left);
        }
        match self.tokens.next_if_eq(&"->") {
            Some(_) => Type::function(&[left], &self.arrow()),
            None => left,
        }
    }

    fn applied(&mut self) -> Type {
        let mut ty = match self.tokens.next().unwrap() {
            "(" => (self.arrow(), self.tokens.next()).0,
            "'a" => Type::variable(GENERIC[0]),
            "'b" => Type::variable(GENERIC[1]),
            "'k" => Type::variable(GENERIC[2]),
            "int" => INT,
            "float" => FLOAT,
            "bool" => BOOL,
            "string" => STRING,
            "unit" => UNIT,
            name => (self.names)(name, &[]),
        };
        while let Some(name) = self.tokens.next_if(|it| it.starts_with(char::is_alphabetic)) {
            ty = match name {
                "list" => Type::of(Head::List, &ty),
                "option" => Type::of(Head::Option, &ty),
                "array" => Type::of(Head::Array, &ty),
                "lazy_t" => Type::of(LAZY, &ty),
                name => (self.names)(name, &[ty]),
            };
        }
        ty
    }
}

impl Builder {
    pub fn open_library(&mut self) {
        let [a, b, k] = GENERIC;
        self.comparable.insert(k);
        let case =
            |name: &str, id| Constructor { name: name.into(), fields: vec![Type::variable(id)] };
        let result = Kind::Variant(vec![case("Ok", a), case("Error", b)]);
        self.library_type("Lazy.t", &[a], POSITIVE, Kind::Abstract, false);
        self.library_type("exn", &[], POSITIVE, Kind::Abstract, false);
        self.library_type("result", &[a, b], POSITIVE, result, true);
        let table = self.library_type("Hashtbl.t", &[k, a], INVARIANT, Kind::Abstract, false);
        self.library_values(VALUES, &|_, it| table.apply(&[Type::variable(k), it[0].clone()]));
        self.define("Exit", Meaning::Exception(Vec::new()));

        let int = self.library_structure(|b| {
            b.define("t", Meaning::Type(TypeFunction { parameters: Vec::new(), ty: INT }, None));
            b.library_values(INT_MODULE, &|_, _| INT);
        });
        let key = TypeFunction::nominal(self.declarations.len(), &[]);
        let ordered = self.library_structure(|b| {
            b.library_type("t", &[], POSITIVE, Kind::Abstract, true);
            b.library_values("compare :: t -> t -> int", &|_, _| key.ty.clone());
        });
        let result = self.library_structure(|b| {
            b.define("key", Meaning::Type(key.clone(), None));
            let map = b.library_type("t", &[a], POSITIVE, Kind::Abstract, false);
            b.library_values(MAP, &|name, it| {
                if name == "t" { map.apply(it) } else { key.ty.clone() }
            });
        });
        let make =
            ModuleType::Functor(Functor { parameter: Some(ordered), result, needs_path: false });
        for (name, shape) in [("Int", int.shape), ("Map.Make", Rc::new(make))] {
            let module = self.new_module(&shape);
            self.introduce(
                Entry { name: name.into(), meaning: Meaning::Module(module) },
                Origin::Opened,
            );
        }
        self.library = self.scope.len();
        self.context.start = self.library;
    }

    fn library_type(
        &mut self,
        name: &str,
        parameters: &[usize],
        variance: u8,
        kind: Kind,
        is_comparable: bool,
    ) -> TypeFunction {
        let access = (kind != Kind::Abstract).then_some(Access::Public);
        let function =
            self.new_stamp(parameters, vec![variance; parameters.len()], kind, is_comparable);
        self.define(name, Meaning::Type(function.clone(), access));
        function
    }

    fn library_values(&mut self, lines: &'static str, names: Names) {
        for (name, ty) in lines.lines().filter_map(|line| line.split_once(" :: ")) {
            self.define_value(name, &GENERIC, &read_type(ty, names), EXACT);
        }
    }

    fn library_structure(&mut self, define: impl FnOnce(&mut Self)) -> Signature {
        let first = self.declarations.len();
        let shape = self.scoped(|b| {
            b.context.start = b.scope.len();
            define(b);
            b.exports()
        });
        self.signature_since(first, shape)
    }
}
