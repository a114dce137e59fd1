//! Running out of stack or heap is an error with a message, whatever runs out first.

use crate::on_every_engine;
use crate::support::{Engine, Job, Ran, Sandbox};

const RECURSION: &str = "let f n = 1 + f n in f 0";
const GROWTH: &str = "List.length (List.init 100000000 (fun i -> [|i; i; i; i|]))";
/// Prints a character for each megabyte that it holds.
const HOARD: &str = "let fill l = print_char 'x'; if List.length l > 999 then l else
    fill (Bytes.create 1048576 :: l) in fill nil";
const CAPPED: Option<&str> = Some("ulimit -v 1500000");

#[test]
fn the_limits_are_named_with_their_values() {
    on_every_engine(RECURSION, Some("export STILT_MAX_STACK=2048k"), |ran| {
        ran.fails(2, &["stack overflow", "; STILT_MAX_STACK sets the limit, now 2M\n"]);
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

/// Keeps a few of 60 MB of short strings, on every page. Then it needs 40 MB in one piece.
#[cfg(native)]
const SCATTERED: &str = "let kept = Array.init 300000 (fun _ -> String.make 184 'x')
        |> Array.to_list |> List.filteri (fun i _ -> i mod 50 = 0);;
    let large = Bytes.make 40000000 'y';;
    print_int (List.length kept + Bytes.length large)";

/// Builds the text, and runs it with these variables.
#[cfg(native)]
fn run_built(text: &str, variables: &[(&str, &str)]) -> Ran {
    let job = Job::new("case.stilt");
    let job = variables.iter().fold(job, |job, (name, value)| job.with_variable(name, value));
    Sandbox::with_file("case.stilt", text).run(Engine::BUILD, &job)
}

/// The most that a process holds beside its heap, in megabytes.
#[cfg(native)]
const BESIDE_HEAP: i64 = 4;

#[cfg(native)]
#[test]
fn the_limit_of_the_heap_bounds_what_is_resident() {
    let ran = run_built(SCATTERED, &[("STILT_MAX_HEAP", "88M")]);
    assert_eq!(ran.success(), "40006000");
    assert!(ran.peak_megabytes <= 88 + BESIDE_HEAP, "{} MB", ran.peak_megabytes);
    let scatter = "let one_of_many _ = List.hd (List.init 20 (fun _ -> String.make 9000 'x')) in
        List.length (Sys.opaque_identity (List.init 10000 one_of_many))";
    for text in [GROWTH, HOARD, scatter, "Array.length (Array.init 3000000 ref)"] {
        let ran = run_built(text, &[("STILT_MAX_HEAP", "48M")]);
        ran.fails(2, &["STILT_MAX_HEAP sets the limit, now 48M"]);
        let peak = ran.peak_megabytes;
        assert!((36..=48 + BESIDE_HEAP).contains(&peak), "{peak} MB for {text}");
    }
}

#[cfg(native)]
#[test]
fn the_statistics_count_what_is_resident() {
    let text = format!(r#"{SCATTERED};; Printf.printf " %d" (Gc.quick_stat ()).Gc.top_heap_words"#);
    let ran = run_built(&text, &[("STILT_GC_STATS", "1")]);
    let last_number = |text: &str| text.rsplit(' ').next().unwrap().parse::<i64>().unwrap();
    let reported = last_number(ran.stderr.split_once(" MB resident").unwrap().0);
    for megabytes in [reported, last_number(&ran.success()) >> 17] {
        let peak = ran.peak_megabytes;
        assert!((peak - megabytes).abs() <= BESIDE_HEAP, "{megabytes} MB of {peak}");
    }
}

#[test]
fn a_cap_on_address_space_is_no_signal() {
    on_every_engine("[1, 2]", CAPPED, |ran| assert_eq!(ran.success(), "[1, 2]\n"));
    let wide = "let f n = [n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, List.hd (f n) + 1] in f 0";
    on_every_engine(wide, CAPPED, |ran| ran.fails(2, &["stack overflow"]));
    let large = "List.init 1000 (fun _ -> Bytes.create 10000000)";
    on_every_engine(large, CAPPED, |ran| ran.fails(2, &["out of memory"]));
}

/// `flag` is `v` for addresses or `d` for data.
fn cap(sandbox: &mut Sandbox, flag: char, megabytes: usize) {
    sandbox.prelude = Some(format!("ulimit -{flag} {}", megabytes << 10).leak());
}

/// Runs the text on each engine, with 64 MB for an executable and 128 MB for `stilt`.
fn capped(text: &str, flag: char, check: impl Fn(Ran, usize)) {
    let mut sandbox = Sandbox::with_file("case.stilt", text);
    for &engine in Engine::MAIN {
        println!("on {}", engine.name);
        sandbox.prelude = None;
        if engine == Engine::BUILD {
            sandbox.stilt(&["build", "case.stilt"]).success();
            cap(&mut sandbox, flag, 64);
            check(sandbox.finish(&mut sandbox.command(sandbox.path("case"))), 64);
        } else {
            cap(&mut sandbox, flag, 128);
            check(sandbox.run(engine, &Job::new("case.stilt")), 128);
        }
    }
}

#[test]
fn every_command_works_under_every_cap() {
    let mut sandbox = Sandbox::default();
    sandbox.set_input("6 * 7\n");
    let build = cfg!(native).then_some("build");
    for flag in ['v', 'd'] {
        for megabytes in [128, 256, 300, 832, 4095, 4096, 100_000] {
            cap(&mut sandbox, flag, megabytes);
            for command in ["run", "interp", "check", "step"].into_iter().chain(build) {
                sandbox.stilt(&[command, "-e", "6 * 7"]).success();
            }
            assert_eq!(sandbox.stilt(&["repl"]).success(), "- : int = 42\n");
        }
    }
}

#[cfg(native)]
#[test]
fn an_executable_starts_under_every_cap() {
    let mut sandbox = Sandbox::default();
    sandbox.stilt(&["build", "-e", "List.length (List.init 200000 succ)"]).success();
    for flag in ['v', 'd'] {
        for megabytes in (24..600).step_by(23).chain([2048, 2100, 100_000]) {
            cap(&mut sandbox, flag, megabytes);
            let ran = sandbox.finish(&mut sandbox.command(sandbox.path("a.out")));
            assert_eq!(ran.success(), "200000\n", "-{flag} {megabytes}");
        }
    }
}

#[test]
fn the_heap_may_fill_most_of_a_cap() {
    for flag in ['v', 'd'] {
        capped(HOARD, flag, |ran, megabytes| {
            let limit = format!("`ulimit -{flag}` sets the limit, now {megabytes}M\n");
            ran.fails(2, &["case.stilt: error: out of memory", &limit]);
            assert!(ran.stdout.len() > megabytes * 3 / 5, "{} MB", ran.stdout.len());
        });
    }
}

#[test]
fn the_stack_may_fill_most_of_a_cap() {
    capped(RECURSION, 'v', |ran, megabytes| {
        ran.fails(2, &["case.stilt:1:5: error: stack overflow in `f`", "`ulimit -v`"]);
        assert!(ran.peak_megabytes as usize > megabytes * 3 / 4, "{} MB", ran.peak_megabytes);
    });
}

#[test]
fn under_a_cap_a_recursion_that_allocates_is_still_named() {
    for text in ["let f n = n :: f (n + 1) in f 0", "let f l = List.rev (f (ref 0 :: l)) in f nil"]
    {
        capped(text, 'v', |ran, _| ran.fails(2, &["stack overflow in `f`", "`ulimit -v`"]));
    }
}

#[test]
fn garbage_makes_way_under_a_cap() {
    let text =
        "for size = 1 to 40 do ignore (Sys.opaque_identity (Bytes.create (size * 1000000))) done";
    capped(text, 'v', |ran, _| drop(ran.success()));
}

#[cfg(native)]
#[test]
fn the_heap_and_the_stack_take_turns_under_a_cap() {
    let text = "let deep n = if n = 0 then 0 else 1 + Sys.opaque_identity deep (n - 1)
        let wide n = List.length (Sys.opaque_identity (List.init n (fun _ -> Bytes.create 1000000)))
        let churn () = for _ = 1 to 100 do ignore (wide 1) done;;
        for _ = 1 to 3 do ignore (wide 44); churn (); print_int (deep 2500000); churn () done";
    let mut sandbox = Sandbox::default();
    sandbox.stilt(&["build", "-e", text]).success();
    cap(&mut sandbox, 'v', 64);
    let ran = sandbox.finish(&mut sandbox.command(sandbox.path("a.out")));
    assert_eq!(ran.success(), "2500000".repeat(3));
}

#[test]
fn a_limit_of_the_heap_that_fits_under_a_cap_is_kept() {
    on_every_engine(HOARD, Some("ulimit -v 262144; export STILT_MAX_HEAP=160M"), |ran| {
        ran.fails(2, &["STILT_MAX_HEAP sets the limit, now 160M"]);
        assert!((135..=160).contains(&ran.stdout.len()), "{} MB", ran.stdout.len());
    });
}

#[test]
fn the_buffers_of_many_files_are_no_signal() {
    let text = r#"for _ = 1 to 900 do ignore (input_char (open_in "/dev/zero")) done"#;
    on_every_engine(text, Some("ulimit -d 131072"), |ran| drop(ran.success()));
    let mut sandbox = Sandbox::with_file("case.stilt", text);
    cap(&mut sandbox, 'd', 48);
    for command in ["interp", "run"] {
        sandbox.stilt(&[command, "case.stilt"]).fails(2, &["out of memory", "`ulimit -d`"]);
    }
}

#[test]
fn the_repl_outlives_a_phrase_that_fills_a_cap() {
    let mut sandbox = Sandbox::default();
    sandbox
        .set_input("let kept = [1, 2]\nlet f l = f (Bytes.create 1000000 :: l) in f nil\nkept\n");
    cap(&mut sandbox, 'v', 128);
    let ran = sandbox.stilt(&["repl"]);
    ran.fails(0, &["out of memory", "`ulimit -v`"]);
    assert!(ran.text().ends_with("- : int list = [1, 2]\n"), "{}", ran.text());
}

#[test]
fn a_program_that_the_compiler_has_no_room_for_is_refused() {
    let nested = format!("let f x = {}x{} in f 1", "x + (".repeat(2000), ")".repeat(2000));
    let long = format!("[{}0]", "1, ".repeat(1_000_000));
    for text in [nested, long] {
        let mut sandbox = Sandbox::with_file("case.stilt", text);
        cap(&mut sandbox, 'd', 4);
        let words = ["too large or nested too deeply", "`ulimit -d` sets the limit, now 4M"];
        sandbox.stilt(&["check", "case.stilt"]).fails(1, &words);
    }
}

#[test]
fn the_compilers_stack_grows_under_a_cap() {
    let nested = format!("{}1{}", "(".repeat(2000), ")".repeat(2000));
    on_every_engine(nested, Some("ulimit -v 262144"), |ran| assert_eq!(ran.success(), "1\n"));
}

#[test]
#[cfg(native)]
fn where_no_memory_may_be_executed_run_names_the_other_engines() {
    use std::os::unix::process::CommandExt;
    let sandbox = Sandbox::default();
    let refusing = |engine: &str| {
        let mut command = sandbox.command(crate::support::binary());
        let refuse = || match unsafe { libc::prctl(libc::PR_SET_MDWE, 1, 0, 0, 0) } {
            0 => Ok(()),
            _ => Err(std::io::Error::last_os_error()),
        };
        unsafe { command.pre_exec(refuse) }.args([engine, "-e", "6 * 7"]).output()
    };
    // Linux has this from 6.3, and an emulator itself needs such memory.
    let (None, Ok(ran)) = (crate::support::emulator(), refusing("run")) else { return };
    let message = String::from_utf8(ran.stderr).unwrap();
    assert_eq!(ran.status.code(), Some(1), "{message}");
    assert!(
        ["executable memory", "stilt build", "stilt interp"].iter().all(|it| message.contains(it))
    );
    assert_eq!(refusing("interp").unwrap().stdout, b"42\n");
}
