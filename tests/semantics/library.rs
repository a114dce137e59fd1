//! Each function that has equations gives the interpreter's result, and makes its calls in that order.

use crate::support::Sandbox;
use serde_json::Value;

const EQUATIONS: &str = include_str!("../../compiler/semantics/src/rules/library.txt");

/// Functions that show their calls, and lists.
const PRELUDE: &str = "let show x = print_int x; x in let f x = show x * 2 in let p x = show x > 1 in \
    let g x y = show x - show y in let q x y = g x y < 0 in let o x = if p x then Some x else None in \
    let c x = print_char x; Char.uppercase_ascii x in let l = [1, 3, 2] in let m = [4, 0, 2] in \
    let a = [(1, 5), (2, 6), (1, 7)] in let long = [5, 3, 9, 1, 3, 8, 2, 7, 7, 0, 4] in \
    let fails h = try ignore (h ()); \"\" with Failure s | Invalid_argument s -> s | Not_found -> \"none\" in ";

const CALLS: &[&str] = &[
    "(fix (λs n. if n = 0 then 0 else f n + s (n - 1)) 2, 1 |> f, f @@ 2, l @ m, ignore 1, 1 != 2)",
    "List.map fails [λ(). failwith \"a\", λ(). invalid_arg \"b\", λ(). raise_notrace Not_found]",
    "(Fun.id 1, Fun.const 1 2, Fun.compose f f 1, Fun.flip g 1 2, Fun.negate p 1)",
    "(List.length l, List.is_empty l, List.compare_lengths l long, List.compare_length_with l 2)",
    "(List.hd l, List.tl l, List.take 2 l, List.drop 2 l, List.take 9 l, fails (λ(). List.drop (-1) l))",
    "(List.take_while p (List.tl m), List.drop_while p m, List.nth l 1, List.nth_opt l 3)",
    "[fails (λ(). List.hd []), fails (λ(). List.tl []), fails (λ(). List.nth l 3), fails (λ(). List.nth_opt l (-1))]",
    "(List.cons 0 l, List.singleton 1, List.init 3 f, List.append l m, List.rev l, List.rev_append l m)",
    "(List.concat [l, m], List.flatten [m, l], List.concat_map (λx. [f x, x]) l, fails (λ(). List.init (-1) f))",
    "(List.iter print_int l, List.iteri (λi x. ignore (g i x)) l, List.map f l, List.mapi g l, List.rev_map f l)",
    "(List.fold_left g 0 l, List.fold_right g l 0, List.fold_left_map (λs x. (g s x, s)) 0 l)",
    "(List.iter2 (λx y. ignore (g x y)) l m, List.map2 g l m, List.rev_map2 g l m, fails (λ(). List.map2 g l long))",
    "(List.fold_left2 (λs x y. s + g x y) 0 l m, List.fold_right2 (λx y s. s + g x y) l m 0)",
    "(List.exists2 q m l, List.for_all2 q l m, List.combine l m, List.split a, fails (λ(). List.combine l []))",
    "(List.for_all p m, List.exists p l, List.mem 3 l, List.memq 4 l, List.find p l, List.find_opt p [0])",
    "(List.find_map o l, List.find_mapi (λi x. o (i * x)) l, List.find_index p l, fails (λ(). List.find p [0]))",
    "(List.filter p l, List.find_all p m, List.filteri q m, List.filter_map o l, List.partition p l)",
    "List.partition_map (λx. if p x then Either.Left x else Either.Right (-x)) l",
    "(List.assoc 1 a, List.assq 2 a, List.assoc_opt 3 a, List.assq_opt 1 a, fails (λ(). List.assoc 3 a))",
    "(List.mem_assoc 2 a, List.mem_assq 3 a, List.remove_assoc 1 a, List.remove_assq 2 a)",
    "(List.sort g m, List.stable_sort g long, List.fast_sort g l, List.sort_uniq g [2, 1, 2, 3])",
    "(List.sort_uniq g long, List.sort_uniq g [2, 2, 1], List.sort_uniq g [2, 3, 2], List.sort_uniq g l)",
    "List.sort compare [Exit, Failure \"a\", Not_found, Invalid_argument \"b\", Division_by_zero]",
    "(List.merge g l m, List.equal q l m, List.compare g l [1, 3], List.compare g l m)",
    "([Option.none, Option.some 1], Option.is_none None, Option.is_some None, Option.get (o 2), Option.to_list (o 2))",
    "(Option.bind (o 2) o, Option.join (Some (o 1)), Option.map f (o 2), Option.iter print_int (o 3))",
    "(Option.equal q (o 2) (o 3), Option.compare g (o 1) (o 2), fails (λ(). Option.get None))",
    "(String.init 2 (λi. c \"xy\".[i]), String.map c \"ab\", String.mapi (λi x. ignore (f i); c x) \"ab\")",
    "(String.iter print_char \"ab\", String.iteri (λi x. ignore (f i, c x)) \"ab\", fails (λ(). String.init (-1) Char.chr))",
    "(String.fold_left (λs x. c x :: s) [] \"ab\", String.fold_right (λx s. c x :: s) \"ab\" [])",
    "(String.exists (λx. c x = 'A') \"ab\", String.for_all (λx. c x = 'A') \"abc\")",
    "(String.split_on_char ',' \"a,b\", String.sub \"abc\" 1 1, 2.0 ** 0.5, 6 land 3, max_int, fails (λ(). \"a\".[1]))",
];

#[test]
fn every_function_that_has_equations_is_tried() {
    let names =
        EQUATIONS.lines().filter_map(|line| line.trim_start_matches("ml:").split(' ').next());
    for name in names.filter(|name| !name.is_empty() && !name.starts_with(['#', '_'])) {
        let is_tried = |call: &&str| call.split([' ', '(', '[', ',']).any(|word| word == name);
        assert!(CALLS.iter().any(is_tried), "{name}");
    }
}

#[test]
fn the_equations_agree_with_the_library() {
    let stilt = |words: &str, text: &str| {
        Sandbox::default()
            .stilt(&words.split(' ').chain(["-e", text]).collect::<Vec<_>>())
            .success()
    };
    for call in CALLS {
        let program = format!("{PRELUDE}{call}");
        let steps: Vec<Value> =
            serde_json::from_str(&stilt("step --calls --format json", &program)).unwrap();
        let output: String = steps.iter().filter_map(|step| step["output"].as_str()).collect();
        let value = steps[steps.len() - 1]["term"].as_str().unwrap();
        assert_eq!(output + &stilt("interp", value), stilt("interp", &program), "{call}");
        for rules in ["big-step", "env"] {
            stilt(
                &format!("derive --format json --rules {rules}"),
                &format!("∅ ⊢ {program} ⇓ {value}"),
            );
        }
    }
}

#[test]
fn in_ocaml_the_equations_make_their_calls_in_its_order() {
    let program = "let f x = print_int x; x in let l = [1; 2; 3] in \
        ignore (List.map f l, List.concat_map (fun x -> [f x]) l, List.map2 (fun x y -> f x + f (-y)) l l)";
    let stilt = |words: &[&str]| {
        Sandbox::default().stilt(&[words, &["--ocaml", "-e", program]].concat()).success()
    };
    let steps: Vec<Value> = serde_json::from_str(&stilt(&["step", "--format", "json"])).unwrap();
    let output: String = steps.iter().filter_map(|step| step["output"].as_str()).collect();
    assert_eq!([output, stilt(&["interp"])], ["-11-22-33123123"; 2]);
}
