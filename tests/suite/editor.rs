//! The language server, over its real protocol.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use lsp_server::{Message, Notification, Request, Response};
use serde_json::{Value, json};

use crate::harness::PNETC;

const URI: &str = "file:///net.pnet";

struct Editor {
    server: Child,
    replies: BufReader<ChildStdout>,
}

impl Editor {
    fn start(options: Value) -> Self {
        let mut server = Command::new(PNETC).arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut editor = Editor { replies: BufReader::new(server.stdout.take().unwrap()), server };
        editor
            .request("initialize", json!({ "capabilities": {}, "initializationOptions": options }))
            .response_result
            .unwrap();
        editor.notify("initialized", json!({}));
        editor
    }

    fn with(text: &str) -> Self {
        let mut editor = Editor::start(Value::Null);
        editor.open(text);
        editor
    }

    fn notify(&mut self, method: &str, parameters: Value) {
        Message::from(Notification::new(method.into(), parameters)).write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn request(&mut self, method: &str, parameters: Value) -> Response {
        Message::from(Request::new(1.into(), method.into(), parameters))
            .write(self.server.stdin.as_mut().unwrap())
            .unwrap();
        match Message::read(&mut self.replies).unwrap() {
            Some(Message::Response(response)) => response,
            other => panic!("expected a response, got {other:?}"),
        }
    }

    /// Returns the diagnostics that follow.
    fn tell(&mut self, method: &str, parameters: Value) -> Value {
        self.notify(&format!("textDocument/{method}"), parameters);
        match Message::read(&mut self.replies).unwrap() {
            Some(Message::Notification(notification)) => notification.params["diagnostics"].clone(),
            other => panic!("expected diagnostics, got {other:?}"),
        }
    }

    fn open(&mut self, text: &str) -> Value {
        self.tell(
            "didOpen",
            json!({ "textDocument": { "uri": URI, "languageId": "pnet", "version": 1, "text": text } }),
        )
    }

    fn edit(&mut self, edit: &Value) -> Value {
        let change = json!({ "range": edit["range"], "text": edit["newText"] });
        self.tell("didChange", json!({ "textDocument": { "uri": URI, "version": 2 }, "contentChanges": [change] }))
    }

    /// With every parameter that any request needs.
    fn ask(&mut self, method: &str, line: u32, character: u32, new_name: &str) -> Result<Value, String> {
        let position = json!({ "line": line, "character": character });
        let parameters = json!({
            "textDocument": { "uri": URI }, "position": position, "range": { "start": position, "end": position }, "newName": new_name,
            "context": { "includeDeclaration": true, "diagnostics": [], "triggerKind": 1 }, "options": { "tabSize": 4, "insertSpaces": true },
        });
        self.request(&format!("textDocument/{method}"), parameters).response_result.map_err(|error| error.message)
    }

    fn at(&mut self, method: &str, line: u32, character: u32) -> Value {
        self.ask(method, line, character, "").unwrap()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        drop(self.server.stdin.take());
        self.server.wait().unwrap();
    }
}

fn each(items: &Value, pointer: &str) -> Vec<String> {
    let show = |value: &Value| {
        value.as_str().map_or_else(|| format!("{}:{}", value["line"], value["character"]), str::to_owned)
    };
    items.as_array().unwrap().iter().map(|item| show(item.pointer(pointer).unwrap())).collect()
}

#[test]
fn a_misspelt_place_is_found_in_utf16_columns_and_fixed() {
    let mut editor = Editor::start(Value::Null);
    let diagnostics = editor.open("place waiting = 1;\ntransition \"é😀\": wiating -> ;");
    assert_eq!(
        [each(&diagnostics, "/code"), each(&diagnostics, "/range/start"), each(&diagnostics, "/range/end")],
        [["E0201"], ["1:18"], ["1:25"]]
    );
    let fixes = editor.at("codeAction", 1, 20);
    assert_eq!(each(&fixes, "/title"), ["Change to `waiting`", "Declare `wiating`"]);
    assert_eq!(editor.edit(&fixes[0]["edit"]["changes"][URI][0]), json!([]));
    editor.open("place waiting = 1;\ntransition \"é😀\": wiating -> waiting;");
    assert_eq!(editor.edit(&fixes[1]["edit"]["changes"][URI][0]), json!([]));
}

#[test]
fn a_declaration_goes_where_the_loops_allow_it() {
    let mut editor = Editor::start(Value::Null);
    for outputs in ["done", "done[0]", "done[i]", "for j in 0..2 { done[i][j] }"] {
        let diagnostics =
            editor.open(&format!("for i in 0..2 {{ place p[i] = 1;\ntransition t[i]: p[i] -> {outputs}; }}"));
        let fixes = editor.at("codeAction", 1, diagnostics[0]["range"]["start"]["character"].as_u64().unwrap() as u32);
        assert_eq!(editor.edit(&fixes[0]["edit"]["changes"][URI][0]), json!([]), "{outputs}");
    }
}

#[test]
fn an_unknown_encoding_is_pointed_out() {
    let mut editor = Editor::start(json!({ "encoding": "Arbiter" }));
    let Some(Message::Notification(warning)) = Message::read(&mut editor.replies).unwrap() else {
        panic!("no message")
    };
    assert!(warning.params["message"].as_str().unwrap().contains("\"Arbiter\""));
}

#[test]
fn a_class_violation_has_related_places_and_depends_on_the_encoding() {
    let text = "place p = 1, q;\ntransition a: p -> ;\ntransition b: p, q -> ;";
    let diagnostics = Editor::start(Value::Null).open(text);
    assert_eq!(each(&diagnostics[0]["relatedInformation"], "/location/range/start"), ["2:14", "1:14"]);
    assert_eq!(Editor::start(json!({ "encoding": "arbiter" })).open(text), json!([]));
}

const FAMILY: &str =
    "const N = 2;\nfor i in 0..N { place fork[i] = 1; }\nplace p;\ntransition p: fork[0], \"fork[1]\" -> N*p;";

#[test]
fn names_lead_to_their_declarations_and_uses() {
    let mut editor = Editor::with(FAMILY);
    assert_eq!(each(&editor.at("definition", 3, 26), "/range/start"), ["1:22"]);
    assert_eq!(each(&editor.at("references", 2, 6), "/range/start"), ["2:6", "3:38"]);
    assert_eq!(each(&editor.at("references", 0, 6), "/range/start"), ["0:6", "1:12", "3:36"]);
    assert_eq!(
        editor.at("hover", 3, 11)["contents"]["value"],
        "transition p\ninputs: fork[0] and fork[1]\noutputs: 2*p"
    );
    assert_eq!(
        editor.at("hover", 3, 26)["contents"]["value"],
        "place fork[1], with 1 token\ninputs: none\noutputs: p\none of a family of 2"
    );
}

#[test]
fn rename_keeps_indices_and_refuses_a_clash() {
    let mut editor = Editor::with(FAMILY);
    let edits = editor.ask("rename", 1, 23, "chop stick").unwrap();
    assert_eq!(each(&edits["changes"][URI], "/newText"), ["\"chop stick\"", "\"chop stick\"", "\"chop stick[1]\""]);
    assert_eq!(editor.ask("rename", 0, 6, "i"), Err("`i` is already declared".into()));
    editor.open("place p = 1; transition t: p ->");
    assert!(editor.ask("rename", 0, 6, "q").unwrap_err().contains("syntax"));
}

#[test]
fn completion_works_in_an_unfinished_statement() {
    let mut editor = Editor::with("const N = 1; place ready = 1, \"in use\", cell[0];\ntransition t: re\n");
    assert_eq!(each(&editor.at("completion", 1, 16), "/label"), ["\"in use\"", "cell", "ready"]);
    assert_eq!(each(&editor.at("completion", 0, 45), "/label"), ["N"]);
    assert!(each(&editor.at("completion", 1, 0), "/label").contains(&"transition".to_owned()));
}

#[test]
fn formatting_and_colours() {
    let mut editor = Editor::with("/* 😀\n*/ place  é=1;");
    assert_eq!(each(&editor.at("formatting", 0, 0), "/newText"), ["/* 😀\n*/\nplace é = 1;\n"]);
    let colours = [[0, 0, 5, 1, 0], [1, 0, 2, 1, 0], [0, 3, 5, 0, 0], [0, 7, 1, 5, 0], [0, 2, 1, 3, 0]];
    assert_eq!(editor.at("semanticTokens/full", 0, 0)["data"], json!(colours.concat()));
}

#[test]
fn it_survives_half_typed_text_and_ends_when_told() {
    let mut editor = Editor::start(Value::Null);
    for (length, _) in FAMILY.char_indices() {
        editor.open(&FAMILY[..length]);
        for method in [
            "hover",
            "completion",
            "definition",
            "references",
            "prepareRename",
            "codeAction",
            "formatting",
            "semanticTokens/full",
        ] {
            assert!(editor.ask(method, 3, 999, "").is_ok(), "{method} after {length}");
        }
    }
    assert!(editor.ask("inlayHint", 0, 0, "").is_err());
    assert!(editor.request("textDocument/hover", json!({ "position": 1 })).response_result.is_err());
    assert_eq!(editor.tell("didClose", json!({ "textDocument": { "uri": URI } })), json!([]));
    editor.request("shutdown", Value::Null).response_result.unwrap();
    editor.notify("exit", Value::Null);
    assert!(editor.server.wait().unwrap().success());
}

impl Editor {
    fn send_raw(&mut self, body: &str) {
        write!(self.server.stdin.as_mut().unwrap(), "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    fn receive_raw(&mut self) -> Value {
        let header: Vec<_> = self.replies.by_ref().lines().map(Result::unwrap).take(2).collect();
        let length = header[0].strip_prefix("Content-Length: ").unwrap().parse().unwrap();
        serde_json::from_reader(self.replies.by_ref().take(length)).unwrap()
    }
}

#[test]
fn a_faulty_message_is_refused_and_the_next_one_is_heard() {
    let mut editor = Editor::start(Value::Null);
    for (body, code) in [("{not json", -32700), ("", -32700), ("[1]", -32600)] {
        editor.send_raw(body);
        assert_eq!(editor.receive_raw()["error"]["code"], code);
    }
    let item = json!({ "uri": URI, "languageId": "pnet", "version": 1, "text": "/*HALF\\ud800*/ final x;" });
    let opening = json!({ "method": "textDocument/didOpen", "params": { "textDocument": item } });
    editor.send_raw(&opening.to_string().replace("HALF", r"\ud83d\ud83d\ude00"));
    assert_eq!(each(&editor.receive_raw()["params"]["diagnostics"], "/range/start"), ["0:20"]);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.server.wait().unwrap().code(), Some(1));
}

#[test]
fn a_class_violation_is_fixed_by_auto_if_fixes_are_wanted() {
    let mut editor = Editor::start(Value::Null);
    for head in ["// n", "net n;", "encoding standard;"] {
        editor.open(&format!("{head}\nplace p = 1, q;\ntransition a: p -> q;\ntransition b: p, q -> ;"));
        let at = json!({ "line": 3, "character": 17 });
        let context = json!({ "diagnostics": [], "only": ["refactor"] });
        let request =
            json!({ "textDocument": { "uri": URI }, "range": { "start": at, "end": at }, "context": context });
        assert_eq!(editor.request("textDocument/codeAction", request).response_result.unwrap(), json!([]));
        let fixes = editor.at("codeAction", 3, 17);
        assert_eq!(each(&editor.edit(&fixes[0]["edit"]["changes"][URI][0]), "/code"), ["N0301"], "{head}");
    }
}

const CLAIMS: &str = "const N = 1; place a = 1, b max 2;
transition go: a, not b -> b;
transition turn as back: b -> a;
assert go before back;
assert always (enabled(go) or tokens(b) <= N);";

fn with_claims(text: &str) -> Editor {
    let mut editor = Editor::start(json!({ "encoding": "direct" }));
    editor.open(text);
    editor
}

#[test]
fn names_in_claims_lead_to_their_declarations() {
    let mut editor = with_claims(CLAIMS);
    assert_eq!(each(&editor.at("references", 1, 11), "/range/start"), ["1:11", "3:7", "4:23"]);
    assert_eq!(each(&editor.at("definition", 3, 18), "/range/start"), ["2:19"]);
    assert_eq!(each(&editor.at("definition", 4, 37), "/range/start"), ["0:26"]);
    let edits = editor.ask("rename", 4, 23, "live").unwrap();
    assert_eq!(each(&edits["changes"][URI], "/newText"), ["live", "\"live\"", "\"live\""]);
    let hovers =
        [(4, 23), (4, 37), (3, 18), (4, 8)].map(|(line, at)| editor.at("hover", line, at)["contents"]["value"].take());
    assert_eq!(
        hovers,
        [
            "transition go\ninputs: a and not b\noutputs: b",
            "place b, with 0 tokens, at most 2\ninputs: go\noutputs: not go and turn",
            "label back\ntransitions: turn",
            "in every marking that can be reached"
        ]
    );
}

#[test]
fn completion_knows_what_a_claim_takes() {
    let offers = |unfinished: &str| {
        let mut editor = with_claims(&format!("{CLAIMS}\n{unfinished}"));
        each(&editor.at("completion", 5, 999), "/label").join(" ")
    };
    assert_eq!(offers("assert go before "), "back go");
    assert_eq!(offers("assert n: never enabled(go, t"), "go turn");
    assert_eq!(offers("assert always (a or tokens("), "a b");
    assert_eq!(offers("assert always tokens(a) < "), "N tokens");
    assert_eq!(offers("assert enabled(go) "), "and before follows implies or until");
    assert_eq!(offers("encoding "), "arbiter auto direct rollback standard");
    assert!(offers("assert ").contains(" b back bounded ") && !offers("assert always (").contains("bounded"));
}

#[test]
fn a_saved_text_is_proved_and_an_edit_takes_the_verdict_away() {
    let mut editor = with_claims(CLAIMS);
    let claim = json!({ "start": { "line": 3, "character": 7 }, "end": { "line": 3, "character": 21 } });
    assert_eq!(editor.edit(&json!({ "range": claim, "newText": "back before go" })), json!([]));
    let failures = editor.tell("didSave", json!({ "textDocument": { "uri": URI } }));
    assert_eq!([each(&failures, "/code"), each(&failures, "/range/start")], [["E0801"], ["3:7"]]);
    assert_eq!(editor.edit(&json!({ "range": claim, "newText": "go before back" })), json!([]));
}
