//! The peak memory of heaps with scattered survivors, beside `ocamlopt`'s.

use crate::STILT;
use crate::measure::{measure, run};
use crate::report::table;
use std::fs;
use std::path::Path;

const SIZES: [&str; 10] =
    ["16", "64", "200", "1000", "4000", "16000", "65536", "mixed", "growing", "shrinking"];
const KINDS: [&str; 3] = ["strings", "arrays", "records"];
/// One object in so many survives.
const ODDS: [&str; 4] = ["1000", "100", "10", "2"];
/// The megabytes of a batch.
const SCALES: [&str; 2] = ["5", "50"];

/// For each size of object and each scale, the kind and the odds at which Stilt does worst.
/// If no sizes are given, it takes the usual ones.
pub fn peaks(source: &Path, sizes: &[String]) -> String {
    fs::copy(source, "program.ml").expect("a copy of the source");
    measure(&[STILT, "build", "program.ml", "-o", "stilt"], None).expect("stilt builds");
    measure(&["ocamlopt", "-inline", "200", "program.ml", "-o", "ocamlopt"], None)
        .expect("ocamlopt is installed");
    let headings = SCALES.map(|scale| [format!("ratio at {scale} MB"), "Stilt / OCaml".into()]);
    let header: Vec<_> =
        ["bytes"].into_iter().chain(headings.iter().flatten().map(String::as_str)).collect();
    let row = |size: &str| {
        eprintln!("measuring {size}");
        let cells = SCALES.into_iter().flat_map(|scale| worst(size, scale));
        [size.into()].into_iter().chain(cells).collect()
    };
    let usual = SIZES.into_iter().filter(|_| sizes.is_empty());
    table(&header, sizes.iter().map(String::as_str).chain(usual).map(row))
}

fn worst(size: &str, scale: &str) -> [String; 2] {
    let cases = KINDS.into_iter().flat_map(|kind| ODDS.map(|odds| (kind, odds)));
    let measured = cases.map(|(kind, odds)| {
        let (theirs, printed) = run(&["./ocamlopt", kind, size, odds, scale]).expect("it runs");
        let ours = measure(&["./stilt", kind, size, odds, scale], Some(&printed)).expect("it runs");
        let (ours, theirs) = (ours.megabytes, theirs.megabytes);
        (ours / theirs, format!("{ours:.0} / {theirs:.0} MB: {kind}, 1 in {odds}"))
    });
    let (ratio, case) = measured.max_by(|a, b| a.0.total_cmp(&b.0)).expect("there are cases");
    [format!("{ratio:.2}"), case]
}
