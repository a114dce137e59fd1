//! Runs the examples of a Markdown page.
//!
//! A fenced block that starts with `(* NAME *)`, or in TOML with `# NAME`, is saved as that file. In a `console` block, each
//! line that starts with `$ ` is run, and the lines after it are what it must print.

use super::{Sandbox, binary, repository};
use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TextMergeStream};
use std::{env, fs};

pub fn follow(page: &str) {
    let text = fs::read_to_string(repository().join(page)).unwrap();
    let sandbox = Sandbox::default();
    let mut transcripts = 0;
    let events: Vec<_> = TextMergeStream::new(Parser::new(&text)).collect();
    for pair in events.windows(2) {
        let [Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(kind))), Event::Text(body)] = pair
        else {
            continue;
        };
        let (kind, body) = (&**kind, &**body);
        if let Some(name) = file_name(body) {
            sandbox.write(name, body);
        } else if kind == "console" && (cfg!(native) || !body.contains("$ stilt build")) {
            assert_eq!(transcript(&sandbox, body), body, "in {page}");
            transcripts += 1;
        }
    }
    assert!(transcripts > 0, "{page} has nothing to run");
}

fn file_name(block: &str) -> Option<&str> {
    let first = block.lines().next()?;
    let in_toml = first.strip_prefix("# ").filter(|name| name.ends_with(".toml"));
    let comment = in_toml.or_else(|| first.strip_prefix("(* ")?.strip_suffix(" *)"))?;
    (!comment.contains(' ')).then_some(comment)
}

/// The block's commands, each followed by what it prints now.
fn transcript(sandbox: &Sandbox, block: &str) -> String {
    let search_path = env::var("PATH").unwrap_or_default();
    let search_path = format!("{}:{search_path}", binary().parent().unwrap().display());
    let run = |line: &str| {
        let mut shell = sandbox.command("sh");
        shell.env("PATH", &search_path).args(["-c", &format!("exec 2>&1; {line}")]);
        let exchange = format!("$ {line}\n{}", sandbox.finish(&mut shell).text());
        format!("{}\n", exchange.trim_end())
    };
    block.lines().filter_map(|line| line.strip_prefix("$ ")).map(run).collect()
}
