//! Long programs, which must be checked, and huge types, which must be refused.
//!
//! `STILT_SIZE` sets the length of the long programs, for measuring how the time grows.

use super::{Trial, last_line, on_large_stack};
use crate::Typing;
use stilt_syntax::Reading;
use stilt_syntax::source::Sources;

fn size() -> usize {
    std::env::var("STILT_SIZE").map_or(10_000, |size| size.parse().expect("a number"))
}

/// The template `count` times, with `#` counting from 1 and `§` from 0.
fn times(count: usize, template: &str) -> String {
    let instance =
        |i: usize| template.replace('#', &(i + 1).to_string()).replace('§', &i.to_string());
    (0..count).map(instance).collect()
}

/// Expands each `«template»` to `size()` instances, and `∞` to that number.
fn expand(program: &str) -> String {
    let parts = program.split(['«', '»']).enumerate();
    let parts =
        parts.map(|(index, part)| if index % 2 == 1 { times(size(), part) } else { part.into() });
    parts.collect::<String>().replace('∞', &size().to_string())
}

fn outcome(text: String) -> String {
    on_large_stack(move || last_line(&text, Reading::Ml, Typing::Polymorphic))
}

macro_rules! long {
    ($($name:ident: $program:literal => $ty:literal,)*) => {$(
        #[test]
        fn $name() {
            assert_eq!(outcome(expand($program)), $ty);
        }
    )*};
}

long! {
    local_definitions: "let x = 0 in «let x = x + # in » x" => "int",
    top_level_definitions: "let f0 x = x «let f# x = f§ x » ;; f∞" => "'a -> 'a",
    simultaneous_definitions: "let x0 = 0 «and x# = # » ;; x∞" => "int",
    recursive_group: "let rec f0 x = x «and f# x = if x = x then f§ x else f∞ x » ;; f∞" => "'a -> 'a",
    group_inside_recursive_data: "let rec l = let rec f0 () = 1 «and f# () = f§ () » in f∞ () :: l in l" => "int list",
    statements: "«assert true; Printf.printf \"%d\" #; » ()" => "unit",
    left_operators: "fun x -> x «+ x * #»" => "int -> int",
    right_operators: "fun x -> «[x] @ » []" => "'a -> 'a list",
    pipes: "[] «|> List.map succ » |> ignore; «succ @@ » 0" => "int",
    conditions: "fun x -> «if x = # then x else » 0" => "int -> int",
    elements: "([«(#, None); »], [|«#; »|], «# :: » [])" => "(int * 'a option) list * int array * int list",
    literal_arms: "function «| # -> # » | _ -> 0" => "int -> int",
    alternatives: "function «(#, x) | » (_, x) -> x" => "int * 'a -> 'a",
    unreachable_arms: "function «| 0 -> # »" => "int -> int",
    guarded_arms: "function «| n when n = # -> 0 | # -> 1 »" => "int -> int",
    constructors: "type t = «| C# of int » ;; function «| C# n -> C# n »" => "t -> t",
    exceptions: "«exception E# » ;; try 0 with «| E# -> # »" => "int",
    fields: "type t = { «f# : int; » } let r = { «f# = #; » } let { «f#; » } = r ;; «r.f# + » 0" => "int",
    records_that_share_a_field: "«type t# = { id : int; f# : int } » «let _ = { id = 0; f# = 0 } » ;; ()" => "unit",
    aliases: "type «t§ = t# and » t∞ = int «type u# = t# » ;; (1 : t0) + 1" => "int",
    modules: "module M0 = struct let x = 0 end «module M# = struct let x = M§.x end » ;; M∞.x" => "int",
    opens_of_many_modules: "«module M# = struct let x# = succ 0 end open M# » ;; x1" => "int",
    opens_of_one_module: "module M = struct «let x# = 0 » end «open M open List let y = succ M.(x#) » ;; y" => "int",
    weak_variables: "let r = ref [] «let s# = ref [] let () = s# := !r » ;; r := [1]" => "unit",
    errors: "«let x# = unknown# + true »" => "error: unknown name `unknown20`",
}

const TOO_LARGE: &str = "error: a type is larger than the limit on type size";

#[test]
fn types_that_double_are_refused() {
    let functions = times(40, "let f# x = f§ (f§ x) ");
    assert_eq!(outcome(format!("let f0 x = (x, x) {functions}")), TOO_LARGE);
    let values = times(40, "let x# = (x§, x§) ");
    assert_eq!(outcome(format!("let x0 = [] {values}")), TOO_LARGE);
    let aliases = times(40, "type 'a t# = 'a t§ t§ ");
    assert_eq!(outcome(format!("type 'a t0 = 'a * 'a {aliases}")), TOO_LARGE);
}

#[test]
fn types_that_grow_a_layer_at_a_time_are_refused() {
    assert_eq!(outcome(format!("let x0 = 0 {}", times(10_001, "let x# = [x§] "))), TOO_LARGE);
    assert_eq!(outcome(format!("fun {} -> 0", times(30_000, "x# "))), TOO_LARGE);
}

#[test]
fn a_cycle_that_is_too_long_to_see_is_refused() {
    let chains = times(6_000, "let x# () = x§ in let y# () = y§ in ");
    let program = format!("let f x0 y0 = {chains} ignore ((x0, y0) = (y6000, x6000)); x0 ~a:1");
    assert_eq!(outcome(program), TOO_LARGE);
}

#[test]
fn a_format_with_very_many_substitutions_is_refused() {
    let program = format!("Printf.printf \"{}\"", "%(%)".repeat(1_001));
    assert_eq!(outcome(program), "error: `%(` is used more often than the limit of 1000");
}

#[test]
fn shared_types_stay_small_and_print_briefly() {
    let values = times(60, "let x# = (x§, x§) let y# = (y§, y§) ");
    let printed = outcome(format!("let x0 = 0 let y0 = 0 {values} ;; if true then x60 else y60"));
    assert!(printed.len() < 11_000 && printed.ends_with('…'));
}

#[test]
fn private_aliases_that_double_are_looked_through_once() {
    let aliases = times(60, "type 'a t# = private 'a t§ * 'a list t§ ");
    let text = format!("type 'a t0 = private 'a {aliases} ;; ([] : int t60 list)");
    let mut trial = Trial::new(Reading::Ml, Typing::Polymorphic);
    assert_eq!(trial.outcome(&mut Sources::default(), &text), "int t60 list");
    let program = trial.session.program();
    program.veils(program.result.as_ref().unwrap().ty);
}

#[test]
fn a_very_long_unknown_name_is_reported() {
    assert!(outcome("a".repeat(1_000_000)).starts_with("error: unknown name `aaa"));
}

#[test]
fn a_match_with_exponentially_many_cases_is_accepted() {
    let arm = |i| {
        format!(
            "| {} true, {} true, {}_ -> 0 ",
            "_, ".repeat(i),
            "_, ".repeat(39),
            "_, ".repeat(40 - i)
        )
    };
    let text = format!("ignore (function {})", (0..40).map(arm).collect::<String>());
    assert_eq!(outcome(text), "unit");
}

#[test]
fn the_deepest_nesting_fits_on_the_stack() {
    for (before, after) in [
        ("succ ((); ", ")"),
        ("let f x = ", " in 0"),
        ("let rec f x = ", " in 0"),
        ("match 0 with _ -> ", ""),
        ("0 |> fun _ -> ", ""),
        ("let module M = struct let x = ", " end in 0"),
        ("{ contents = ", " }.contents"),
    ] {
        let program = |depth| format!("{}0{}", before.repeat(depth), after.repeat(depth));
        let mut outcomes = [4_990, 2_490, 1_660].into_iter().map(|depth| outcome(program(depth)));
        assert_eq!(
            outcomes.find(|outcome| !outcome.contains("limit")).as_deref(),
            Some("int"),
            "{before}"
        );
    }
}

#[test]
fn wide_tuples() {
    let text = expand("let («x#, » y) = («#, » ()) in let t = («x#, » y) in «t.# + » 0");
    assert_eq!(
        on_large_stack(move || last_line(&text, Reading::Stilt, Typing::Polymorphic)),
        "int"
    );
}
