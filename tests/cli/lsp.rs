//! The language server, through its protocol.

use crate::support::{Sandbox, binary};
use lsp_server::Message;
use serde_json::{Value, json};
use std::collections::HashMap;
use std::io::{BufReader, Write};
use std::process::{Child, ChildStdout, Stdio};

struct Client {
    sandbox: Sandbox,
    server: Child,
    output: BufReader<ChildStdout>,
    /// The latest for each address.
    diagnostics: HashMap<String, Value>,
}

impl Client {
    fn unstarted(flags: &[&str]) -> Self {
        let sandbox = Sandbox::default();
        // The folders that `-I` may name.
        ["bin", "lib"].into_iter().for_each(|it| std::fs::create_dir(sandbox.path(it)).unwrap());
        std::os::unix::fs::symlink("lib", sandbox.path("link")).unwrap();
        let mut command = sandbox.command(binary());
        command.arg("lsp").args(flags).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.stderr(Stdio::null()).spawn().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        Self { sandbox, server, output, diagnostics: HashMap::new() }
    }

    fn new(flags: &[&str]) -> Self {
        let mut client = Self::unstarted(flags);
        let answer = client.request("initialize", json!({ "capabilities": {} }));
        assert_eq!(answer["result"]["capabilities"]["hoverProvider"], true);
        client.notify("initialized", json!({}));
        client
    }

    fn uri(&self, name: &str) -> String {
        format!("file://{}", self.sandbox.path(name).display())
            .replace(' ', "%20")
            .replace('λ', "%CE%BB")
    }

    fn write(&mut self, bytes: impl AsRef<[u8]>) {
        self.server.stdin.as_mut().unwrap().write_all(bytes.as_ref()).unwrap();
    }

    fn send(&mut self, body: &str) {
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()));
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        self.send(
            &json!({ "jsonrpc": "2.0", "id": 1, "method": method, "params": params }).to_string(),
        );
        self.response()
    }

    fn response(&mut self) -> Value {
        loop {
            match Message::read(&mut self.output).unwrap().expect("the server is running") {
                Message::Notification(it) => {
                    let uri = it.params["uri"].as_str().unwrap().into();
                    self.diagnostics.insert(uri, it.params["diagnostics"].clone());
                }
                other => return json!(other),
            }
        }
    }

    fn open(&mut self, name: &str, text: &str) {
        let document =
            json!({ "uri": self.uri(name), "languageId": "stilt", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    fn change(&mut self, name: &str, change: Value) {
        let document = json!({ "uri": self.uri(name), "version": 2 });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        );
    }

    fn ask(&mut self, what: &str, name: &str, [line, character]: [u32; 2]) -> Value {
        let params = json!({
            "textDocument": { "uri": self.uri(name) },
            "position": { "line": line, "character": character },
            "range": range([line, character, line, character]),
            "context": { "diagnostics": [], "triggerKind": 1 },
        });
        let answer = self.request(&format!("textDocument/{what}"), params);
        assert!(answer["error"].is_null(), "{answer}");
        answer["result"].clone()
    }

    /// They are published once nothing is waiting, which is so after one answer and before the next.
    fn problems(&mut self, name: &str) -> Value {
        (0..2).for_each(|_| _ = self.request("unknown", json!({})));
        self.diagnostics.get(&self.uri(name)).cloned().unwrap_or(json!([]))
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        drop(self.server.stdin.take());
        _ = self.server.wait();
    }
}

fn range([line, character, last, end]: [u32; 4]) -> Value {
    json!({ "start": { "line": line, "character": character }, "end": { "line": last, "character": end } })
}

fn says(value: &Value, words: &str) -> bool {
    value.to_string().contains(words)
}

#[test]
fn a_line_end_after_a_message_holds_back_no_problems() {
    let mut client = Client::new(&[]);
    let document =
        json!({ "uri": client.uri("a.ml"), "languageId": "", "version": 1, "text": "x" });
    let body = json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } });
    client.write(format!("Content-Length: {}\r\n\r\n{body}\r\n", body.to_string().len()));
    let published = json!(Message::read(&mut client.output).unwrap());
    assert!(says(&published, "unknown name `x`"), "{published}");
}

#[test]
fn problems_follow_unsaved_text_after_wide_characters() {
    let (mut client, name) = (Client::new(&[]), "λ one.stilt");
    client.sandbox.write(name, "1");
    client.open(name, "let count = 1 in\r\n(\"😀\", λx. cuont)");
    let problems = client.problems(name);
    assert_eq!(problems[0]["range"], range([1, 11, 1, 16]));
    assert!(says(&problems[0]["message"], "hint: did you mean `count`?"), "{problems}");

    let actions = client.ask("codeAction", name, [1, 12]);
    let edit = &actions[0]["edit"]["changes"][client.uri(name)][0];
    client.change(name, json!({ "range": edit["range"], "text": edit["newText"] }));
    assert_eq!(client.problems(name), json!([]));
    assert!(says(&client.ask("hover", name, [1, 11]), "count : int"));
    assert_eq!(client.ask("definition", name, [1, 11])["range"], range([0, 4, 0, 9]));
}

#[test]
fn warnings_and_further_labels_are_passed_on() {
    let mut client = Client::new(&[]);
    client.open("a.ml", "let f = function 0 -> 1");
    assert_eq!(client.problems("a.ml")[0]["severity"], 2);
    client.change("a.ml", json!({ "text": "let x = later\nlet later = 1" }));
    let related = &client.problems("a.ml")[0]["relatedInformation"][0];
    assert_eq!(related["location"]["range"], range([1, 4, 1, 9]));
    assert_eq!(related["message"], "it is defined only here");
}

#[test]
fn the_files_of_a_program_are_checked_together() {
    let mut client = Client::new(&[]);
    client.sandbox.write("util.ml", "let size = 1 + true");
    client.open("main.ml", "let n = Util.size + 1");
    assert_eq!(client.problems("util.ml")[0]["range"], range([0, 15, 0, 19]));

    client.open("util.ml", "\nlet size = 2");
    assert_eq!([client.problems("util.ml"), client.problems("main.ml")], [json!([]), json!([])]);
    let place = json!({ "uri": client.uri("util.ml"), "range": range([1, 4, 1, 8]) });
    assert_eq!(client.ask("definition", "main.ml", [0, 14]), place);
    assert_eq!(client.ask("definition", "main.ml", [0, 9])["uri"], client.uri("util.ml"));

    client.change("util.ml", json!({ "text": "let size = \"two\"" }));
    assert!(says(&client.problems("main.ml"), "string"));
    client.notify(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": client.uri("util.ml") } }),
    );
    assert_eq!(client.problems("main.ml"), json!([]));
    client.notify(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": client.uri("main.ml") } }),
    );
    assert_eq!(client.problems("util.ml"), json!([]));
}

#[test]
fn a_file_is_checked_against_its_interface() {
    let mut client = Client::new(&[]);
    client.open("stock.mli", "val size : int");
    client.open("stock.ml", "let size = \"two\"");
    assert!(says(&client.problems("stock.ml"), "size"));
    assert!(says(&client.ask("hover", "stock.ml", [0, 5]), "size : string"));
    client.change("stock.mli", json!({ "text": "val size : string" }));
    assert_eq!([client.problems("stock.ml"), client.problems("stock.mli")], [json!([]), json!([])]);
    client.change("stock.mli", json!({ "text": "val size : strng" }));
    assert!(says(&client.problems("stock.mli"), "did you mean `string`"));
}

#[test]
fn a_text_with_an_error_still_has_types_completions_and_an_outline() {
    let mut client = Client::new(&[]);
    client.open("a.ml", "let twice f x = f (f x)\nlet s = (\"😀\", twi\nlet last = 1");
    assert_eq!(client.problems("a.ml").as_array().unwrap().len(), 1);
    assert!(says(&client.ask("hover", "a.ml", [0, 5]), "twice : ('a -> 'a) -> 'a -> 'a"));
    let item = &client.ask("completion", "a.ml", [1, 18])["items"][0];
    assert_eq!(item["textEdit"], json!({ "range": range([1, 15, 1, 18]), "newText": "twice" }));
    assert_eq!(item["detail"], "('a -> 'a) -> 'a -> 'a");
    let outline = client.ask("documentSymbol", "a.ml", [0, 0]);
    let names: Vec<_> = outline.as_array().unwrap().iter().map(|it| &it["name"]).collect();
    assert_eq!(names, ["twice", "s", "last"]);
}

#[test]
fn the_flags_say_what_programs_mean() {
    let mut client = Client::new(&["--stlc", "--stdio"]);
    client.open("a.stilt", "let id = λx. x in (id 1, id true)");
    assert_eq!(client.problems("a.stilt").as_array().unwrap().len(), 1);
}

#[test]
fn malformed_messages_are_survived() {
    let mut client = Client::new(&[]);
    client.open("a.ml", "let x = 1");
    client.send(r#"{"id": 7, "method": []}"#);
    assert_eq!(client.response()["id"], 7);
    for (method, code) in [("textDocument/hover", -32602), ("no/such", -32601)] {
        assert_eq!(client.request(method, json!({ "position": -1 }))["error"]["code"], code);
    }
    client.notify("textDocument/didChange", json!(5));
    client.change("absent.ml", json!({ "text": "" }));
    client.change("a.ml", json!({ "range": range([9, 9, 0, 0]), "text": " " }));
    client.write(
        b"nonsense\xff\r\n\r\nContent-Length: 99999999999999\r\n\r\n{}Content-Length: x\r\n\r\n{}",
    );
    assert!(says(&client.ask("hover", "a.ml", [0, 4]), "x : int"));
    assert_eq!(client.ask("hover", "a.ml", [u32::MAX, u32::MAX]), Value::Null);

    let ran = {
        let sandbox = Sandbox::default();
        let initialize = r#"{"id": 1, "method": "initialize", "params": {}}"#;
        let frames =
            ["{oops", initialize].map(|it| format!("Content-Length: {}\r\n\r\n{it}", it.len()));
        sandbox.set_input(frames.concat());
        sandbox.stilt(&["lsp"])
    };
    assert!(
        ran.text().contains("-32700") && ran.text().contains("hoverProvider"),
        "{}",
        ran.text()
    );
}

#[test]
fn it_starts_and_ends_as_the_protocol_says() {
    assert_eq!(Client::unstarted(&[]).request("shutdown", Value::Null)["error"]["code"], -32002);
    for (shuts_down, status) in [(true, 0), (false, 1)] {
        let mut client = Client::new(&[]);
        if shuts_down {
            assert!(client.request("shutdown", Value::Null)["error"].is_null());
        }
        client.notify("exit", Value::Null);
        assert_eq!(client.server.wait().unwrap().code(), Some(status));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn it_does_not_grow_with_edits() {
    let mut client = Client::new(&[]);
    client.open("a.ml", "");
    let mut kilobytes_after = |edits: std::ops::Range<u32>| -> u64 {
        for edit in edits {
            client.change(
                "a.ml",
                json!({ "text": format!("let name{edit} = List.map succ [{edit}") }),
            );
            client.ask("hover", "a.ml", [0, 5]);
        }
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", client.server.id())).unwrap();
        let line = status.lines().find(|line| line.starts_with("RssAnon")).unwrap();
        line.split_whitespace().nth(1).unwrap().parse().unwrap()
    };
    let (early, late) = (kilobytes_after(0..20), kilobytes_after(20..300));
    assert!(late < early + 1000, "from {early} KB to {late} KB");
}

#[test]
fn a_file_under_two_paths_has_its_problems_once() {
    for folder in ["lib", "link", "bin/../lib"] {
        let mut client = Client::new(&["-I", folder]);
        let (geo, main) = ("let area = 1 + true", "let () = print_int Geo.area");
        client.sandbox.write("lib/geo.ml", geo);
        client.sandbox.write("bin/main.ml", main);
        let reported = |client: &mut Client| {
            let own = client.problems("lib/geo.ml").as_array().unwrap().len();
            (own, client.diagnostics.values().flat_map(|it| it.as_array().unwrap()).count())
        };
        client.open("bin/main.ml", main);
        assert_eq!(reported(&mut client).1, 1, "{folder}");
        client.open("lib/geo.ml", geo);
        assert_eq!(reported(&mut client), (1, 1), "{folder}");
        assert_eq!(
            client.ask("definition", "bin/main.ml", [0, 24])["uri"],
            client.uri("lib/geo.ml")
        );
        let document = json!({ "uri": client.uri("bin/main.ml") });
        client.notify("textDocument/didClose", json!({ "textDocument": document }));
        assert_eq!(reported(&mut client), (1, 1), "{folder}");
    }
}

#[test]
fn a_byte_order_mark_and_half_a_surrogate_pair_take_one_column() {
    let mut client = Client::new(&[]);
    client.open("a.ml", "\u{feff}let s = (\"\", x)");
    assert_eq!(client.problems("a.ml")[0]["range"], range([0, 14, 0, 15]));
    let change = json!({ "range": range([0, 11, 0, 11]), "text": "HALVES" });
    let params = json!({ "textDocument": { "uri": client.uri("a.ml"), "version": 2 }, "contentChanges": [change] });
    let body = json!({ "method": "textDocument/didChange", "params": params }).to_string();
    client.send(&body.replace("HALVES", r"\ude00\ud83d\ude00\\\\\ud83d"));
    assert_eq!(client.problems("a.ml")[0]["range"], range([0, 20, 0, 21]));
}

#[test]
fn a_pun_leads_to_what_it_uses() {
    let mut client = Client::new(&[]);
    client.open("a.ml", "let ( let* ) = Option.bind\nlet f x =\n  let* x in\n  Some x");
    assert_eq!(client.ask("definition", "a.ml", [2, 7])["range"], range([1, 6, 1, 7]));
    assert_eq!(client.ask("definition", "a.ml", [3, 7])["range"], range([2, 7, 2, 8]));
}

#[test]
fn only_the_kinds_of_action_that_are_asked_for_are_offered() {
    let mut client = Client::new(&[]);
    client.open("a.ml", "let () = print_itn 1");
    for (only, count) in
        [(json!(["quickfix", "source"]), 1), (json!(["source.organizeImports"]), 0)]
    {
        let (document, context) =
            (json!({ "uri": client.uri("a.ml") }), json!({ "diagnostics": [], "only": only }));
        let params =
            json!({ "textDocument": document, "range": range([0, 0, 0, 20]), "context": context });
        let answer = client.request("textDocument/codeAction", params);
        assert_eq!(answer["result"].as_array().unwrap().len(), count, "{answer}");
    }
}
