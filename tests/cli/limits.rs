//! Running out of stack or heap is an error with a message, whatever runs out first.

use crate::on_every_engine;
use crate::support::Sandbox;

const RECURSION: &str = "let f n = 1 + f n in f 0";
const GROWTH: &str = "List.length (List.init 100000000 (fun i -> [|i; i; i; i|]))";
const CAPPED: Option<&str> = Some("ulimit -v 1500000");

#[test]
fn the_limits_are_named_with_their_values() {
    on_every_engine(RECURSION, Some("export STILT_MAX_STACK=2048k"), |ran| {
        ran.fails(
            2,
            &["case.stilt: error: stack overflow; STILT_MAX_STACK sets the limit, now 2M\n"],
        );
    });
    on_every_engine(GROWTH, Some("export STILT_MAX_HEAP=32M"), |ran| {
        ran.fails(
            2,
            &["case.stilt: error: out of memory; STILT_MAX_HEAP sets the limit, now 32M\n"],
        );
        assert!(ran.peak_megabytes < 150, "{} MB", ran.peak_megabytes);
    });
}

#[test]
fn a_malformed_limit_is_an_error() {
    on_every_engine("1", Some("export STILT_MAX_HEAP=lots"), |ran| {
        ran.fails(2, &["STILT_MAX_HEAP", "lots"])
    });
    on_every_engine("1", Some("export STILT_MAX_STACK=0"), |ran| {
        ran.fails(2, &["STILT_MAX_STACK"])
    });
}

#[test]
fn handlers_count_towards_the_stack() {
    let nested = "let f n = try f n with Exit -> 0 in f 0";
    on_every_engine(nested, Some("export STILT_MAX_STACK=1M"), |ran| {
        ran.fails(2, &["stack overflow"])
    });
}

#[test]
fn cyclic_garbage_is_collected() {
    let text = "type node = { mutable next : node option; load : int array };;
        for _ = 1 to 20000 do let n = { next = None; load = Array.make 1000 0 } in n.next <- Some n done";
    on_every_engine(text, Some("export STILT_MAX_HEAP=32M"), |ran| drop(ran.success()));
}

#[test]
fn a_cap_on_address_space_is_no_signal() {
    on_every_engine("[1, 2]", CAPPED, |ran| assert_eq!(ran.success(), "[1, 2]\n"));
    let wide = "let f n = [n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, List.hd (f n) + 1] in f 0";
    on_every_engine(wide, CAPPED, |ran| ran.fails(2, &["stack overflow"]));
    let large = "List.init 1000 (fun _ -> Bytes.create 10000000)";
    on_every_engine(large, CAPPED, |ran| ran.fails(2, &["out of memory"]));
}

#[test]
fn a_cap_too_low_for_the_compiler_is_explained() {
    let mut sandbox = Sandbox::default();
    sandbox.prelude = Some("ulimit -v 200000");
    sandbox.stilt(&["check", "-e", "1"]).fails(1, &["stack of 256 MB"]);
}
