//! Each snapshot shows a source, and the functions that a pass changes, before and after.

use super::*;
use crate::{lower, specialise};
use stilt::{Compiler, Reading, Source, Typing};

fn lowered(source: &str) -> Module {
    let mut compiler = Compiler::new(Typing::Polymorphic);
    compiler.check(&Source::new("test.stilt", source, Reading::Stilt)).unwrap();
    let program = compiler.program();
    lower::lower(program, specialise::specialise(program, None), compiler.sources()).unwrap()
}

fn run(module: &mut Module, passes: &[Pass]) {
    for pass in passes {
        (pass.run)(module);
        verify(module).unwrap();
    }
}

/// The functions called `f`, which is what the tests call those of interest.
fn subjects(module: &Module) -> String {
    let ids = module.functions.iter().filter(|(_, function)| &*function.name == "f");
    ids.map(|(id, _)| module.function_text(id)).collect()
}

/// `f` is given arguments that the optimiser knows nothing about: `n`, and the list `l`.
fn change(definitions: &str, call: &str, before: &[Pass], passes: &[Pass]) -> String {
    let unknown = "let n = Hashtbl.hash \"\" let l = [n; -n]";
    let mut module = lowered(&format!("{definitions}\n{unknown} let _ = {call}"));
    run(&mut module, &[CLEAN, PRUNE]);
    run(&mut module, before);
    let old = subjects(&module);
    run(&mut module, passes);
    let new = subjects(&module);
    assert_ne!(old, new, "the pass did nothing");
    format!("{definitions}\n\n-- before\n{old}\n-- after\n{new}")
}

macro_rules! local {
    ($run:expr) => {
        Pass { name: "", run: |module| each_function(module, |_, function| $run(function)) }
    };
}

const FOLD: Pass = Pass {
    name: "",
    run: |module| {
        for id in module.functions.keys() {
            let mut function = module.take(id);
            let mut statics = crate::ir::statics::Extended::new(&module.statics);
            fold::run(&mut function, &module.functions, &mut statics);
            module.statics.adopt(statics.added, &mut function);
            module.functions[id] = function;
        }
    },
};

/// Insta's macro is long, so all the tests share one copy.
fn check_snapshot(name: &str, text: &str) {
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, text);
    });
}

macro_rules! snapshots {
    ($($name:ident: $definitions:literal, $call:literal, $before:expr => $passes:expr;)*) => {$(
        #[test]
        fn $name() {
            check_snapshot(stringify!($name), &change($definitions, $call, &$before, &$passes));
        }
    )*};
}

snapshots! {
    fold_constants_and_repeats: "let f x = (x * x) + (2 + 3) + (x * x)", "f n", [] => [FOLD, CLEAN];
    fold_keeps_an_overflow: "let f x = x + (1 + 1) + (9223372036854775807 + 1)", "f n", [] => [FOLD, CLEAN];
    fold_a_known_constructor: "let f x l = match x :: l with [] -> 0 | h :: _ -> h", "f n l", [] => [FOLD, CLEAN];
    fold_a_load_unless_a_store_may_change_it:
        "let f a b = a := 1; let x = !a in b := 2; (x, !a)", "f (ref n) (ref n)", [] => [FOLD, CLEAN];
    thread_an_option_away:
        "let f x = match (if x > 0 then Some x else None) with Some y -> y | None -> 7", "f n",
        [FOLD, CLEAN] => [local!(thread::run), FOLD, CLEAN];
    objects_become_variables:
        "let f n = let sum = ref 0 in for i = 1 to n do sum := !sum + i done; !sum", "f n", [] => [local!(objects::run)];
    loops_from_tail_calls: "let rec f n a = if n = 0 then a else f (n - 1) (a + n)", "f n 0", [] => [LOOPS];
    globals_that_are_constant: "let k = 10\nlet f x = x mod k", "f n", [SIMPLIFY] => [GLOBALS];
    inline_a_raise_into_a_jump:
        "let g x = if x < 0 then raise Exit else x\nlet f x = try g x with Exit -> 0", "f n", [SIMPLIFY] => [INLINE];
    absorb_a_local_loop:
        "let f n = let rec go i = if i * i > n then i else go (i + 1) in go 0", "f n, f 1", [SIMPLIFY] => [ABSORB];
    higher_order_calls_become_direct:
        "let rec f g = function [] -> 0 | h :: t -> g h + f g t", "f (fun x -> x + 1) l", [SIMPLIFY] => [HIGHER_ORDER, PRUNE];
    params_that_are_constant_or_unused:
        "let rec f k unused x = if x < k then x else 1 + f k unused (x - k)", "f 3 n n", [SIMPLIFY] => [PARAMS];
    handlers_of_calls_that_cannot_raise:
        "let rec g x = if x = 0 then 0 else 1 + g (x - 1)\nlet f x = try g x with Exit -> 0", "f n", [SIMPLIFY] => [HANDLERS];
    tail_cons_builds_a_list_in_a_loop:
        "let rec f = function [] -> [] | h :: t -> h + 1 :: f t", "f l", [SIMPLIFY] => [TAIL_CONS];
    tail_cons_leaves_one_frame_under_a_tail_call:
        "let rec f k = function [] -> k () | h :: t -> h :: f k t", "f (fun () -> l) l", [SIMPLIFY] => [TAIL_CONS];
    closures_are_flat: "let f a b = Some (fun x -> (x, a, b))", "f n l", [SIMPLIFY] => [CLOSURES];
    rotate_a_test_to_the_end: "let rec f a = function [] -> a | h :: t -> f (a + h) t", "f n l", [SIMPLIFY] => [ROTATE];
    recursion_is_peeled_and_unrolled:
        "let rec f n = if n = 0 then 1 else n lxor f (n - 1)", "f n", [SIMPLIFY] => [RECURSION, ASSUMPTIONS];
    ranges_remove_checks:
        "let f x = if x < 0 || x > 999 then 0 else (x * x + 1) mod 7", "f (n - 9)", [SIMPLIFY, CLOSURES] => [RANGES];
    ranges_keep_a_check_that_may_fail:
        "let f x = if x > 0 then (x - 1, x + 1) else (0, 0)", "f (n lsl n)", [SIMPLIFY, CLOSURES] => [RANGES];
    select_the_smaller: "let f (a : int) b = if a < b then a else b", "f n n", [SIMPLIFY] => [SELECT];
    sink_an_allocation: "let f x l = let longer = x :: l in if x > 0 then longer else l", "f n l", [SIMPLIFY] => [SINK];
    sink_a_load_only_past_calls_that_do_not_allocate:
        "let rec count = function [] -> 0 | _ :: t -> 1 + count t\nlet f = function [] -> 0 | h :: t -> let n = count t in count (List.rev t) + n + h",
        "f l", [SIMPLIFY] => [SINK];
    outline_a_report:
        "let f x y = if x > y then (print_int x; print_char ' '; print_int y; print_char ' '; print_int (x - y); print_newline ()); x * y",
        "f n n", [SIMPLIFY] => [OUTLINE];
    dispatch_among_two_closures:
        "let f g = g 1 + 1\nlet two n = [| (fun x -> x + n); (fun x -> x * n) |]", "f (two n).(n)", [SIMPLIFY, CLOSURES] => [DISPATCH];
    ranges_relate_an_index_to_a_length:
        "let f a = for i = 0 to Array.length a - 1 do a.(i) <- i done", "f (Array.make n 0)", [SIMPLIFY, CLOSURES] => [RANGES];
    ranges_relate_two_equal_lengths:
        "let f a b = if Array.length a = Array.length b then for i = 0 to Array.length a - 1 do b.(i) <- i done",
        "f (Array.make n 0) (Array.make (n + n) 0)", [SIMPLIFY, CLOSURES] => [RANGES];
    extensions_leave_a_loop:
        "let f n = let sum = ref 0l in for _ = 1 to n do sum := Int32.add !sum 3l done; !sum", "f n", [SIMPLIFY, GLOBALS, INLINE] => [EXTENSIONS, SINK];
    hoist_a_row_and_test_its_bounds_once:
        "let f rows r n = for i = 0 to n do rows.(r).(i) <- i done", "f [| Array.make n 0 |] n n", [SIMPLIFY, CLOSURES] => [HOIST];
    hoist_nothing_that_a_store_may_change:
        "let f a b c n = for i = 0 to n do a.(i) <- b.(0) + c.(0) done", "let a = [| n |] in f a a [| 1 |] n", [SIMPLIFY, CLOSURES] => [HOIST];
    vectors_unless_a_turn_reads_its_neighbour:
        "let f a b n = for i = 1 to n do a.(i) <- 0.5 *. b.(i - 1) done", "f (Array.make n 0.) (Array.make n 1.) n",
        [SIMPLIFY, CLOSURES, HOIST] => [VECTORS];
    reload_after_a_seldom_call:
        "let rec f a b c n = for i = 0 to n do if i > a then if i = b then f i a b c done", "f n n n n", [SIMPLIFY, CLOSURES] => [RELOAD];
    pin_a_long_sum:
        "let rec f a b c d e = let s = a lxor b lxor c lxor d lxor e in f b c d e a lor s", "f n n n n n", [SIMPLIFY] => [PIN];
}

/// The added frame would wait at every level of the recursion.
#[test]
fn outline_leaves_a_report_that_recurs() {
    let functions_added = |call: &str| {
        let mut module = lowered(&format!(
            "let rec g x y = if x = y then 0 else 1 + g (x - 1) y
             let rec f x y =
               if x > y then (print_int x; print_char ' '; print_int y; print_char ' ';
                              print_int ({call} (x - 1) y); print_newline ());
               x * y
             let n = Hashtbl.hash \"\" let _ = f n n"
        ));
        run(&mut module, &[CLEAN, PRUNE, SIMPLIFY]);
        let before = module.functions.len();
        run(&mut module, &[OUTLINE]);
        module.functions.len() - before
    };
    assert_eq!(functions_added("g"), functions_added("f") + 1);
}

/// No pass may rely on another having run.
#[test]
fn any_pass_can_be_left_out() {
    let source = include_str!("../../../../examples/bench/backtrack.ml");
    for pass in OPTIMISING.iter().filter(|pass| PLAIN.iter().all(|it| it.name != pass.name)) {
        let settings = Settings { optimise: true, skip: &[pass.name.into()], verify: true };
        optimise(&mut lowered(source), settings).unwrap();
    }
}

#[test]
fn the_verifier_finds_a_pointer_passed_as_an_int() {
    let mut module = lowered("let f l = 1 :: l let _ = f []");
    let function = module.functions.values_mut().find(|function| &*function.name == "f").unwrap();
    let list = function.params()[0];
    function.vars[list] = crate::ir::Kind::Int;
    assert!(verify(&module).unwrap_err().contains("where [Pointer, Int] is expected"));
}
