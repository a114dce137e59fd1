//! The source of the standard library, which is in the binary.
//!
//! Only what a program names is parsed. For that, every item of a library file starts with its
//! keyword in the first column, and a `let` binds one name.

/// The module that is open everywhere.
pub const STDLIB: &str = "Stdlib";

macro_rules! source {
    ($($file:literal),+) => {
        concat!($(include_str!(concat!("../../library/", $file))),+)
    };
}

const PUBLIC: &[(&str, &str)] = &[
    (
        STDLIB,
        source!(
            "stdlib/basics.ml",
            "stdlib/text.ml",
            "stdlib/formats.ml",
            "stdlib/system.ml",
            "stdlib/lazy.ml"
        ),
    ),
    ("Arg", source!("arg.ml")),
    ("Array", source!("array.ml")),
    ("ArrayLabels", source!("array_labels.ml")),
    ("Atomic", source!("atomic.ml")),
    ("Bool", source!("bool.ml")),
    ("Buffer", source!("buffer.ml")),
    ("Bytes", source!("bytes.ml")),
    ("BytesLabels", source!("bytes_labels.ml")),
    ("Char", source!("char.ml")),
    ("Complex", source!("complex.ml")),
    ("Digest", source!("digest.ml")),
    ("Dynarray", source!("dynarray.ml")),
    ("Either", source!("either.ml")),
    ("Filename", source!("filename.ml")),
    ("Float", source!("float.ml")),
    ("Format", source!("format/formatters.ml", "format/printing.ml", "format/standard.ml")),
    ("Fun", source!("fun.ml")),
    ("Gc", source!("gc.ml")),
    (
        "Hashtbl",
        source!(
            "hashtbl/table.ml",
            "hashtbl/packed.ml",
            "hashtbl/chained.ml",
            "hashtbl/operations.ml",
            "hashtbl/functors.ml"
        ),
    ),
    ("In_channel", source!("in_channel.ml")),
    ("Int", source!("int.ml")),
    ("Int32", source!("int32.ml", "sized.ml")),
    ("Int64", source!("int64.ml", "sized.ml")),
    ("Lazy", source!("lazy.ml")),
    ("Lexing", source!("lexing.ml")),
    ("List", source!("list.ml")),
    ("ListLabels", source!("list_labels.ml")),
    ("Map", source!("map.ml")),
    ("Nativeint", source!("nativeint.ml", "sized.ml")),
    ("Oo", source!("oo.ml")),
    ("Option", source!("option.ml")),
    ("Out_channel", source!("out_channel.ml")),
    ("Printexc", source!("printexc.ml")),
    ("Printf", source!("printf.ml")),
    ("Queue", source!("queue.ml")),
    ("Random", source!("random.ml")),
    ("Result", source!("result.ml")),
    ("Scanf", source!("scanf.ml")),
    ("Seq", source!("seq.ml")),
    ("Set", source!("set.ml")),
    ("Stack", source!("stack.ml")),
    ("StdLabels", source!("std_labels.ml")),
    ("Str", source!("str.ml")),
    ("String", source!("string.ml")),
    ("StringLabels", source!("string_labels.ml")),
    ("Sys", source!("sys.ml")),
    ("Type", source!("type.ml")),
    ("Uchar", source!("uchar.ml")),
    ("Unit", source!("unit.ml")),
    ("Unix", source!("unix.ml")),
];

/// The modules that only the library itself can name.
const PRIVATE: &[(&str, &str)] = &[
    ("Byte_set", source!("byte_set.ml")),
    ("Externals", source!("externals.ml")),
    ("Layout", source!("format/layout.ml")),
    ("Regexp", source!("regexp.ml")),
    ("Regexp_syntax", source!("regexp_syntax.ml")),
    ("Scanner", source!("scanf/input.ml", "scanf/tokens.ml")),
    ("Sorting", source!("sorting.ml")),
    ("Template", source!("scanf/directives.ml", "scanf/template.ml")),
    ("Tree", source!("tree.ml")),
];

/// The name and the source of each module that programs can use.
pub fn public_modules() -> impl Iterator<Item = (&'static str, &'static str)> {
    PUBLIC.iter().copied()
}

pub fn is_public(name: &str) -> bool {
    public_modules().any(|module| module.0 == name)
}

/// The name and the source of a module. Only the library sees the private ones.
pub fn module(name: &str, with_private: bool) -> Option<(&'static str, &'static str)> {
    let private = if with_private { PRIVATE } else { &[] };
    PUBLIC.iter().chain(private).find(|module| module.0 == name).copied()
}

/// Whether any module of the library seems to declare this constructor.
pub fn declares_constructor(name: &str) -> bool {
    let items = public_modules().flat_map(|(_, text)| items(text));
    let mut words = items
        .filter(|item| deferred_name(item).is_none())
        .flat_map(|item| item.split(|c: char| !c.is_alphanumeric() && c != '_'));
    words.any(|word| word == name)
}

/// Cuts a file before each item.
pub fn items(text: &str) -> impl Iterator<Item = &str> {
    const KEYWORDS: [&str; 6] = ["let ", "external ", "type ", "exception ", "module ", "include "];
    let lines = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1));
    let mut starts =
        lines.filter(|&at| KEYWORDS.iter().any(|word| text[at..].starts_with(word))).peekable();
    std::iter::from_fn(move || Some(&text[starts.next()?..*starts.peek().unwrap_or(&text.len())]))
}

/// The items that are parsed only when they are named.
pub enum Deferred {
    Value,
    Module,
    Signature,
}

/// The name that an item defines, if reading it can wait.
pub fn deferred_name(item: &str) -> Option<(Deferred, &str)> {
    let mut words = item.split_ascii_whitespace();
    let kind = match words.next()? {
        "let" | "external" => Deferred::Value,
        "module" if item.starts_with("module type ") => Deferred::Signature,
        "module" => Deferred::Module,
        _ => return None,
    };
    Some((kind, words.find(|word| !matches!(*word, "rec" | "(" | "type"))?))
}

/// Whether an item is Stilt's own, so that OCaml programs do not see it.
pub fn is_for_notes(item: &str) -> bool {
    item.contains("[@@notes]")
}

/// What the exceptions of a module have before their names.
pub fn name_in_ocaml(module: &str) -> String {
    match module {
        STDLIB | "Str" | "Unix" => module.into(),
        "Lazy" => "CamlinternalLazy".into(),
        _ => format!("{STDLIB}.{module}"),
    }
}
