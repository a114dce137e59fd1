//! In a text, `§` marks the point that is asked about.

use super::*;
use crate::Typing;

fn prepared(name: &str, marked: &str) -> (Compiler, Reading, Point) {
    let at = Point::after(marked.split('§').next().unwrap());
    let mut compiler = Compiler::new(Typing::Polymorphic);
    compiler.provide(name.as_ref(), marked.replace('§', "").as_bytes());
    (compiler, Reading::of_path(name.as_ref()), at)
}

fn analysed(name: &str, marked: &str) -> (Analysis, Point) {
    let (compiler, reading, at) = prepared(name, marked);
    (compiler.analyse(name.as_ref(), reading), at)
}

fn hover(name: &str, marked: &str) -> String {
    let (mut analysis, at) = analysed(name, marked);
    analysis.hover(at).map(|it| it.1).unwrap_or_default()
}

fn completions(name: &str, marked: &str) -> Vec<String> {
    let (compiler, reading, at) = prepared(name, marked);
    let all = compiler.complete(name.as_ref(), reading, at).1.into_iter();
    all.map(|it| it.name + &it.detail.map(|ty| format!(" : {ty}")).unwrap_or_default()).collect()
}

#[test]
fn hovering_shows_types_and_declarations() {
    for (text, shown) in [
        ("let §f x y = (y, x)", "f : 'a -> 'b -> 'b * 'a"),
        ("let f x y = (§y, x)", "y : 'b"),
        ("let rec f n = if n = 0 then 1 else §f (n - 1)", "f : int -> int"),
        ("let n = List.§length [1]", "length : 'a list -> int\n(* here: int list -> int *)"),
        ("let s = \"😀\" §^ \"λ\"", "( ^ ) : string -> string -> string"),
        ("let l = §[1.5]", "float list"),
        ("type 'a t = A | B of 'a let x = §B 1", "B of 'a\n(* a constructor of 'a t *)"),
        ("type t = A | B of int let f (x : §t) = x", "type t = A | B of int"),
        ("type p = { mutable x : int } let f p = p.§x", "mutable x : int\n(* a field of p *)"),
        ("let f () = raise §Not_found", "exception Not_found"),
        ("module M = struct let x = 1 end open §M", "module M : sig\n  val x : int\nend"),
        (
            "module F (X : sig type t val x : t end) = struct let §y = X.x end module A = F (struct type t = int let x = 1 end)",
            "y : X.t",
        ),
        ("let f x =\n  let y = x in (* §a comment *)\n  y", ""),
    ] {
        assert_eq!(hover("a.ml", text), shown, "{text}");
    }
}

#[test]
fn hovering_works_beside_an_error() {
    for (text, shown) in [
        ("let f x = x + 1 let e = f true let g = §f", "f : int -> int"),
        ("let f x = §x + true", "x : int"),
        ("let e = (fun x -> x + 1) §true", "bool"),
        ("let e = 1 + (§\"a\")", "string"),
        ("let e = 1 + §[2]", "int list"),
        ("let e = not §(1, 2)", "int * int"),
        ("let e = 1 + (§fun x -> not x)", "bool -> bool"),
        ("let e = 1 + (2 §< 3)", "( < ) : 'a -> 'a -> bool\n(* here: int -> int -> bool *)"),
        ("let e = match 1 with §true -> 0 | _ -> 1", "bool"),
        ("let e = 1 + §unbound", ""),
        ("let e = 1 + (§if true then 'a' else 'b')", ""),
        ("let f x = §x + \nlet g y = y", "x : int"),
        ("let f x = x + \nlet g y = not y\nlet h = 1\nlet k = §g", "g : bool -> bool"),
        ("let f x = (not (not §x\nlet g = 1", "x : bool"),
        ("let f l = match §l with [1] -> 0 | ", "l : int list"),
        ("let f x = if §x\nlet g = 1", "x : bool"),
        ("let a = ) ] 1\nlet §b = 'c'", "b : char"),
        ("let f x =\n  let y = x ^ \"\"\n  in §y ^ \"unclosed", "y : string"),
        ("type t = A of\nlet §b = 2", "b : int"),
        ("module M = struct let §x = 1", "x : int"),
        ("module M = struct\nlet x = 1\nlet y =\nend\nlet §z = M.x", "z : int"),
        ("let x = (if\nlet a = 1\nlet b = a\nlet §c = b\nlet d = c", "c : int"),
        ("let a = 1\nlet b = 2 ) ] )\nlet c = (\nlet §d = a + b", "d : int"),
    ] {
        assert_eq!(hover("a.ml", text), shown, "{text}");
    }
    assert_eq!(hover("a.stilt", "let inc = λx. x + in\nlet two = inc 1 in\n§two"), "two : int");
}

#[test]
fn completion_offers_what_can_stand_there() {
    for (text, first) in [
        ("let f counter = 1 + counter + cou§", &["counter : int"][..]),
        ("let total = 1 let total = 'c' let x = (tot§\nlet y = 2", &["total : char"]),
        ("let x = List.concat_§", &["concat_map : ('a -> 'b list) -> 'a list -> 'b list"]),
        (
            "type p = { x : int; y : bool } type q = { z : int } let f (p : p) = p.§",
            &["x : int", "y : bool"],
        ),
        ("module M = struct let a = 1 end let x = M.§\nlet y = 2", &["a : int"]),
        ("type t = Leaf | Lift of int let f x = match x with Lif§", &["Lift : Lift of int"]),
        ("let o = object method m = 1 method n = 'c' end let x = o#§", &["m : int", "n : char"]),
        (
            "class c = object (self) method private size : int = 1 method m = self#s§ end",
            &["size : int"],
        ),
        (
            "class c = object method m = 1 end class d = object inherit c as up method n = up#§ end",
            &["m : int"],
        ),
        ("let x = Hasht§", &["Hashtbl"]),
        ("type colour = Red let f (x : colo§", &["colour"]),
        ("let f x = let inner = x in§", &[]),
        ("let x = 1 (* pri§ *)", &[]),
        ("let f a = let hidden = a in hidden let g = hidd§", &[]),
        ("let x = Queue._§", &[]),
    ] {
        assert_eq!(completions("a.ml", text), first, "{text}");
    }
    assert_eq!(completions("a.stilt", "λcount. count + cou§"), ["count : int"]);
}

#[test]
fn completion_past_the_end_of_a_line_starts_at_the_name() {
    let (compiler, reading, _) = prepared("a.ml", "let count = 1\nlet x = cou\n");
    let (start, _) = compiler.complete("a.ml".as_ref(), reading, Point { line: 1, column: 99 });
    assert_eq!(start, Point { line: 1, column: 8 });
}

#[test]
fn a_name_leads_to_its_definition() {
    for (text, column) in [
        ("let x = 1 let x = §x", Some(4)),
        ("let f (a, b) = b§", Some(10)),
        ("type a = A type b = A let f (x : a) = match x with §A -> 0", Some(9)),
        ("type p = { x : int } let p = { §x = 1 }", Some(11)),
        ("module M : sig val v : int end = struct let v = 1 end let w = M.§v", Some(44)),
        ("let broken = 1 + \"\" let y = §broken", Some(4)),
        ("let n = List.§length", None),
    ] {
        let (analysis, at) = analysed("a.ml", text);
        assert_eq!(analysis.definition(at).map(|location| location.start.column), column, "{text}");
    }
}

#[test]
fn each_fix_mends_its_error() {
    for text in [
        "let count = 1 let x = cuont",
        "let x = List.lenght []",
        "let x = rev [1]",
        "let x = True",
        "let f (x : boolean) = x",
        "let f n = if n = 0 then 1 else f (n - 1)",
        "type p = { width : int } let f (p : p) = p.widht",
        "let f ~width () = width + 1 let x = f ~widht:1 ()",
        "let f ~width () = width + 1 let widht = 1 let x = f ~widht ()",
        "let x = (\"😀\", 2 – 1)",
    ] {
        let problems = analysed("a.ml", text).0.problems();
        let (location, new) = problems[0].fixes.first().expect(text);
        let mut mended = text.to_owned();
        mended.replace_range(location.start.offset_in(text)..location.end.offset_in(text), new);
        assert_eq!(analysed("a.ml", &mended).0.problems(), [], "{mended}");
    }
}

#[test]
fn a_judgement_is_no_syntax_error() {
    assert_eq!(analysed("a.stilt", "(λx. x + x) 2 ⇓ 4").0.problems(), []);
    assert_eq!(analysed("a.stilt", "1 + true ⇓ 4").0.problems().len(), 1);
}

#[test]
fn nor_is_a_trace_or_a_tree() {
    for answer in ["1 + 2 + 3\n~> 3 + 3\n~> 6", "⊢ λx. x : int -> int  T-Abs\n└ x : int ⊢ x : int"]
    {
        assert_eq!(analysed("a.stilt", answer).0.problems(), []);
    }
    assert_ne!(analysed("a.stilt", "1 + 2\n~> (3").0.problems(), []);
}

#[test]
fn the_outline_nests() {
    fn sketch(symbols: &[Symbol]) -> String {
        symbols
            .iter()
            .map(|it| format!("{:?} {}({})", it.kind, it.name, sketch(&it.children)))
            .collect()
    }
    let text = "type t = A module M = struct let f x = let y = x in y end let a, b = (1,";
    let sketched = "Type t(Constructor A())Module M(Function f(Value y()))Value a()Value b()";
    assert_eq!(sketch(&analysed("a.ml", text).0.outline()), sketched);
    assert_eq!(sketch(&analysed("a.mli", "val f : int -> int").0.outline()), "Function f()");
    let text = "module rec M : sig end = struct class c = object val x = 1 method m = x end end";
    assert_eq!(
        sketch(&analysed("a.ml", text).0.outline()),
        "Module M(Class c(Field x()Method m()))"
    );
    let outline = analysed("a.stilt", "let id x = x in id 1").0.outline();
    assert_eq!(outline[0].detail.as_deref(), Some("'a -> 'a"));
}

#[test]
fn a_point_is_found_after_any_line_end_and_any_character() {
    let text = "a\r\nλ😀b\rc\n";
    for (line, column, offset) in
        [(0, 9, 1), (1, 1, 5), (1, 2, 5), (1, 3, 9), (2, 0, 11), (7, 0, 13)]
    {
        assert_eq!(Point { line, column }.offset_in(text), offset, "{line}:{column}");
    }
}

#[test]
fn without_types_a_free_variable_is_no_problem() {
    for (text, problems) in
        [("(λx. x y) z", 0), ("(λx. x) M", 0), ("(λx. x y", 1), ("List.absent", 1)]
    {
        let mut compiler = Compiler::new(Typing::Untyped);
        compiler.provide("a.stilt".as_ref(), text.as_bytes());
        let analysis = compiler.analyse("a.stilt".as_ref(), Reading::Stilt);
        assert_eq!(analysis.problems().len(), problems, "{text}");
    }
}
