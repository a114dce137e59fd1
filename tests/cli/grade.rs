//! `stilt grade`: sheets, the files of a class, and the table of marks.

use crate::support::{Ran, Sandbox, repository};
use serde_json::Value;

const SHEET: &str = r#"
[[exercise]]
name = 1
points = 0.1
ask = "steps"
given = "1 + 2"

[[exercise]]
name = "2b"
points = 0.2
ask = "tree"
given = '|- \x. x : int -> int'
"#;

const RIGHT: &str = "# 1\n1 + 2 ~> 3\n# 2b\n⊢ λx. x : int -> int\n  x : int ⊢ x : int\n";

fn grade(sheet: &str, files: &[(&str, &[u8])], flags: &[&str]) -> Ran {
    let sandbox = Sandbox::with_file("sheet.toml", sheet);
    files.iter().for_each(|(name, bytes)| sandbox.write(&format!("class/{name}"), bytes));
    sandbox.stilt(&[&["grade", "sheet.toml", "class"], flags].concat())
}

/// The total and the remarks.
fn mark(file: &[u8]) -> (f64, String) {
    let table = grade(SHEET, &[("a.txt", file)], &["--format", "json"]).success();
    let row = &serde_json::from_str::<Value>(&table).unwrap()[0];
    (row["total"].as_f64().unwrap(), row["remarks"].as_str().unwrap().into())
}

#[test]
fn the_sample_class_is_marked_and_the_key_gets_full_marks() {
    let (sandbox, sample) = (Sandbox::default(), repository().join("examples/marking"));
    let [sheet, class] =
        ["sheet.toml", "class"].map(|it| sample.join(it).to_str().unwrap().to_owned());
    let table = sandbox.stilt(&["grade", &sheet, &class]).success();
    let starts = [
        "student,1,2,3,4,5,6,total,remarks",
        "careful,2,2,3,1.5,1.5,2,12,",
        "hasty,0,0,3,0,1.5,0,4.5,",
        "late,0,0,0,1.5,0,0,1.5,",
    ];
    assert!(
        table.lines().count() == 4
            && table.lines().zip(starts).all(|(line, it)| line.starts_with(it)),
        "{table}"
    );
    assert!(table.contains("the right line is"));
    assert!(
        !sandbox
            .stilt(&["grade", "--no-answer", &sheet, &class])
            .success()
            .contains("the right line is")
    );
    sandbox.write("class/key.txt", sandbox.stilt(&["grade", "--key", &sheet]).success());
    assert!(sandbox.stilt(&["grade", &sheet, "class"]).success().ends_with(",12,\n"));
    for (format, once, node) in
        [("html", "<body>", "<i>T-"), ("latex", "\\begin{document}", "\\infer[")]
    {
        let key = sandbox.stilt(&["grade", "--key", "--format", format, &sheet]).success();
        assert_eq!((key.matches(once).count(), key.matches(node).count()), (1, 4), "{key}");
    }
}

#[test]
fn a_file_gets_the_same_marks_however_it_is_saved() {
    let utf16 = format!("\u{feff}{RIGHT}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let texts = [
        format!("\u{feff}{}", RIGHT.replace('\n', "\r\n")),
        RIGHT.replace('\n', "\r"),
        RIGHT.replace(' ', "\u{a0}"),
        format!("Number 1234\n# Homework\n{}", RIGHT.trim_end()),
        RIGHT.replace("# 1", "## Exercise 1.").replace("# 2b", " #2B: "),
        RIGHT.replace("\n# 2b\n", "\n```\n# 2b\n```ocaml\n").replace("# 1\n", "# 1\n```\n") + "```",
        format!("# 1\n\n{RIGHT}{RIGHT}"),
    ];
    for file in texts.map(String::into_bytes).into_iter().chain([utf16]) {
        assert_eq!(mark(&file), (0.3, String::new()), "{}", String::from_utf8_lossy(&file));
    }
}

#[test]
fn a_remark_names_the_cause_and_the_line_of_the_file() {
    for (file, total, remarks) in [
        (RIGHT.replace("  x : int ⊢", "  ⊢"), 0.1, "2b: line 4: the context on line 5"),
        (RIGHT.replace("~> 3", "~> (* 3"), 0.2, "1: line 2: "),
        (
            RIGHT.replace("# 2b", "# 2"),
            0.1,
            "2b: there is no answer | line 3: `# 2` names no exercise",
        ),
        (format!("# 1\n1 + 2 ~> 4\n{RIGHT}"), 0.2, "1: there are two answers, at lines 1 and 3"),
        (format!("{RIGHT}(* {} *)", "long ".repeat(300_000)), 0.1, "2b: the answer is longer than"),
        ("%PDF-1.7\0\0".into(), 0.0, "the file is not plain text with lines such as `# 1`"),
        (" \n".into(), 0.0, "the file is empty"),
    ] {
        let found = mark(file.as_bytes());
        assert!(found.0 == total && found.1.starts_with(remarks), "{found:?}");
    }
}

#[test]
fn each_student_has_one_row_and_their_text_stays_text() {
    let right = RIGHT.as_bytes();
    let files = [
        ("=1+1.txt", right),
        ("@a, \"b\".txt", right),
        ("twin.md", right),
        ("twin.txt", right),
        ("in.folder/answers.txt", right),
        ("many/1.txt", right),
        ("many/2.txt", right),
        (".DS_Store", right),
        ("x\ny\x1b[2J.txt", right),
    ];
    let table = grade(SHEET, &files, &[]).success();
    let names: Vec<_> =
        table.lines().filter_map(|line| line.strip_suffix(",0.1,0.2,0.3,")).collect();
    assert_eq!(
        names,
        ["'=1+1", "\"'@a, \"\"b\"\"\"", "in.folder", "twin.md", "twin.txt", "x y [2J"]
    );
    assert!(table.lines().count() == 8 && table.contains("a folder with 2 files"), "{table}");
}

#[test]
fn a_pipe_among_the_files_stops_nobody() {
    let sandbox = Sandbox::with_file("class/sheet.toml", SHEET);
    sandbox.write("class/right.txt", RIGHT);
    sandbox.finish(sandbox.command("mkfifo").arg("class/pipe")).success();
    let table = sandbox.stilt(&["grade", "class/sheet.toml", "class"]).success();
    assert!(table.ends_with("not an ordinary file\nright,0.1,0.2,0.3,\n"), "{table}");
}

#[test]
fn a_mistake_in_the_sheet_stops_the_marking() {
    for (old, new, words) in [
        ("\"steps\"", "\"step\"", &["sheet.toml:5", "`step`", "`steps`"][..]),
        ("points = 0.1", "pionts = 1", &["sheet.toml:4", "`pionts`"]),
        ("points = 0.1", "", &["missing field `points`"]),
        ("0.1", "-1", &["points are from 0"]),
        ("0.1", "nan", &["points are from 0"]),
        ("\"2b\"", "\"1.\"", &["sheet.toml:9", "earlier exercise"]),
        ("\"2b\"", "\"total\"", &["another column"]),
        ("\"1 + 2\"", "\"1 + true\"", &["sheet.toml:6", "exercise 1", "expected `int`"]),
        ("\"1 + 2\"", r#""\y. y""#, &["single quotes"]),
        ("\"1 + 2\"", r#""\f. f""#, &["single quotes"]),
        ("\"tree\"", "\"type\"\nstrategy = \"name\"", &["no strategy"]),
        (SHEET, "", &["no `[[exercise]]`"]),
    ] {
        let ran = grade(&SHEET.replace(old, new), &[("a.txt", RIGHT.as_bytes())], &[]);
        ran.fails(1, words);
        assert_eq!(ran.text(), "");
    }
    grade(SHEET, &[], &[]).fails(1, &["cannot read class"]);
    grade(SHEET, &[("a.txt", b"")], &["--format", "html"]).fails(1, &["csv or json"]);
}
