//! `serve`, over plain sockets. `tests/page/` has the tests that need a browser.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use serde_json::{Value, json};

use crate::harness::{Desk, PNETC, files_in, project};

const LAMP: &str = "place off = 1, on; transition up: off -> on; transition down: on -> off;";

/// A server of the test's own, for `net.pnet`.
struct Served {
    desk: Desk,
    child: Child,
    port: u16,
    token: String,
}

impl Served {
    fn new(text: &str) -> Self {
        Served::at(Desk::with(text), "")
    }

    fn at(desk: Desk, flags: &str) -> Self {
        let mut command = Command::new(PNETC);
        command.args(["serve", "net.pnet", "--port", "0", "--no-open"]).args(flags.split_whitespace());
        let mut child =
            command.current_dir(desk.path("")).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let address = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let (port, token) = address.strip_prefix("http://127.0.0.1:").unwrap().split_once('/').unwrap();
        Served { desk, child, port: port.parse().unwrap(), token: token.trim_end_matches('/').to_owned() }
    }

    /// Sends the start of a request, with `PORT` and `TOKEN` filled in.
    fn send(&self, request: &str) -> TcpStream {
        let mut stream = TcpStream::connect((Ipv4Addr::LOCALHOST, self.port)).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
        // The server may refuse before it has heard everything.
        _ = stream.write_all(request.replace("PORT", &self.port.to_string()).replace("TOKEN", &self.token).as_bytes());
        stream
    }

    fn response(&self, line: &str, headers: &str, body: &str) -> String {
        let mut response = Vec::new();
        _ = self
            .send(&format!("{line} HTTP/1.1\r\nConnection: close\r\n{headers}\r\n{body}"))
            .read_to_end(&mut response);
        String::from_utf8(response).unwrap()
    }

    fn status(&self, line: &str, headers: &str) -> u16 {
        self.response(line, headers, "")[9..12].parse().unwrap()
    }

    fn post(&self, call: &str, body: &str) -> String {
        self.response(&format!("POST /TOKEN/{call}"), &format!("{HOST}Content-Length: {}\r\n", body.len()), body)
    }

    fn ask(&self, call: &str, question: Value) -> Value {
        let response = self.post(call, &question.to_string());
        serde_json::from_str(response.split_once("\r\n\r\n").unwrap().1).unwrap_or_else(|_| panic!("{response}"))
    }

    /// The first news that `is_wanted`.
    #[track_caller]
    fn news(&self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        let mut serial = json!(0);
        loop {
            let news = self.ask("news", json!({ "serial": serial }));
            if is_wanted(&news) {
                return news;
            }
            assert_ne!(news["serial"], serial, "nothing came after {news}");
            serial = news["serial"].clone();
        }
    }

    #[track_caller]
    fn shows(&self, name: &str) -> Value {
        self.news(|news| news["net"]["name"] == name && news["isBroken"] == false)["net"].take()
    }
}

impl Drop for Served {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

const HOST: &str = "Host: 127.0.0.1:PORT\r\n";

#[test]
fn only_the_whole_address_from_its_own_origin_is_served() {
    let served = Served::new(LAMP);
    assert!(served.token.len() == 32 && served.token != Served::new(LAMP).token);
    for headers in [HOST, "Host: localhost:PORT\r\n", "Host: 127.0.0.1:PORT\r\nOrigin: http://127.0.0.1:PORT\r\n"] {
        assert_eq!(served.status("GET /TOKEN/", headers), 200, "{headers}");
    }
    let short = format!("GET /{}/", &served.token[..31]);
    for line in
        ["GET /", "GET //", "GET /main.js", "POST /news", "GET /TOKEN0/", "GET /x/TOKEN/", "GET /?TOKEN", &short]
    {
        assert_eq!(served.status(line, HOST), 403, "{line}");
    }
    for host in
        ["", "Host: example.invalid:PORT\r\n", "Host: 127.0.0.1\r\n", "Host: 127.0.0.1.example.invalid:PORT\r\n"]
    {
        assert_eq!(served.status("GET /TOKEN/", host), 403, "{host}");
    }
    for origin in ["null", "http://example.invalid", "http://127.0.0.1:1", "https://127.0.0.1:PORT"] {
        assert_eq!(served.status("POST /TOKEN/news", &format!("{HOST}Origin: {origin}\r\n")), 403, "{origin}");
    }
}

#[test]
fn it_serves_the_page_under_a_strict_policy_and_nothing_from_the_disk() {
    let served = Served::new(LAMP);
    for file in files_in("src/serve/page").iter().filter(|file| !file.ends_with(".d.ts")) {
        let response = served.response(&format!("GET /TOKEN/{}", file.rsplit('/').next().unwrap()), HOST, "");
        let (head, body) = response.split_once("\r\n\r\n").unwrap();
        assert!(head.contains("content-security-policy: default-src 'none';") && !head.contains("unsafe"), "{head}");
        assert_eq!(body, fs::read_to_string(project(file)).unwrap());
    }
    let whole_path = served.desk.path("net.pnet").display().to_string().replace(' ', "%20");
    for path in ["net.pnet", "../net.pnet", "%2e%2e/net.pnet", "samples/", &whole_path] {
        assert_eq!(served.status(&format!("GET /TOKEN/{path}"), HOST), 404, "{path}");
    }
    assert_eq!(served.status("PUT /TOKEN/net.pnet", HOST), 405);
}

#[test]
fn requests_have_a_size_limit() {
    let served = Served::new(LAMP);
    assert_eq!(served.status("POST /TOKEN/play", &format!("{HOST}Content-Length: 9999999999\r\n")), 413);
    let chunks = format!("1000\r\n{}\r\n", " ".repeat(0x1000)).repeat(33);
    let response = served.response("POST /TOKEN/play", &format!("{HOST}Transfer-Encoding: chunked\r\n"), &chunks);
    assert!(response.starts_with("HTTP/1.1 413"), "{response}");
    assert_eq!(served.status("GET /TOKEN/", &format!("{HOST}Cookie: {}\r\n", "x".repeat(70_000))), 431);
}

#[test]
fn a_question_that_makes_no_sense_is_refused() {
    let served = Served::new(LAMP);
    let edition = &served.shows("net")["edition"];
    let choice = json!({ "encoding": "standard", "optimise": false, "static": false });
    let cases = [
        ("play", "[".repeat(10_000), 400),
        ("play", json!({ "edition": 99, "run": [], "cursor": 0 }).to_string(), 409),
        ("play", json!({ "edition": edition, "run": [0], "cursor": 0 }).to_string(), 400),
        ("play", json!({ "edition": edition, "run": [4], "cursor": 0 }).to_string(), 400),
        ("play", json!({ "edition": edition, "run": [2], "cursor": -1 }).to_string(), 400),
        ("follow", json!({ "edition": edition, "run": [3], "choice": choice }).to_string(), 400),
        ("follow", json!({ "edition": edition, "run": [2], "choice": choice }).to_string(), 200),
        ("process", json!({ "edition": edition, "choice": 7 }).to_string(), 400),
        ("save", "{}".to_owned(), 404),
    ];
    for (call, body, status) in cases {
        assert!(served.post(call, &body).starts_with(&format!("HTTP/1.1 {status}")), "{call} {body:.80}");
    }
}

#[test]
fn neither_a_slow_client_nor_long_work_blocks_another() {
    let vast = "place p[0..3] = 100000, q[0..3]; for i in 0..3 { transition t[i]: p[i] -> q[i]; }
        assert always (q[0] implies eventually (q[1] and not p[2]));";
    let served = Served::at(Desk::with(vast), "--timeout 3600 --max-states 100000000");
    let edition = &served.shows("net")["edition"];
    let question =
        json!({ "edition": edition, "choice": { "encoding": "rollback", "optimise": false, "static": true } });
    let question = question.to_string();
    let _waiting = [
        served.send(&format!(
            "POST /TOKEN/process HTTP/1.1\r\n{HOST}Content-Length: {}\r\n\r\n{question}",
            question.len()
        )),
        served.send(&format!("POST /TOKEN/play HTTP/1.1\r\n{HOST}Content-Length: 100\r\n\r\n{{")),
    ];
    let _slow: Vec<_> = (0..50).map(|_| served.send("GET /TOKEN/ HT")).collect();
    assert_eq!(served.ask("play", json!({ "edition": edition, "run": [6], "cursor": 1 }))["enabled"], json!([6, 7, 8]));

    served.desk.save("net.pnet", format!("net lamp; {LAMP}"));
    let news = served.news(|news| news["net"]["name"] == "lamp" && news["verdicts"].as_array().unwrap().len() == 2);
    assert!(news["verdicts"].as_array().unwrap().iter().all(|verdict| verdict["holds"] == true));
}

#[test]
fn every_way_to_save_is_seen() {
    let served = Served::new(LAMP);
    let (desk, named) = (&served.desk, |name: &str| format!("net {name}; {LAMP}"));
    served.shows("net");
    desk.save("net.pnet", named("in_place"));
    served.shows("in_place");
    desk.save("new", named("renamed"));
    fs::rename(desk.path("new"), desk.path("net.pnet")).unwrap();
    served.shows("renamed");
    fs::rename(desk.path("net.pnet"), desk.path("old")).unwrap();
    assert_eq!(served.news(|news| news["isBroken"] == true)["net"]["name"], "renamed");
    desk.save("net.pnet", named("back"));
    served.shows("back");
    #[cfg(unix)]
    {
        fs::remove_file(desk.path("net.pnet")).unwrap();
        desk.save("samples/real", named("linked"));
        std::os::unix::fs::symlink("samples/real", desk.path("net.pnet")).unwrap();
        served.shows("linked");
        desk.save("samples/real", named("behind_the_link"));
        served.shows("behind_the_link");
    }
}

#[test]
fn the_usual_options_apply() {
    let served = Served::at(Desk::with(LAMP), "--mark off=3 --hide up --encoding rollback -O --assert safe");
    let mut news = served.news(|news| news["verdicts"][0].is_object());
    let net = news["net"].take();
    assert_eq!(net["choice"], json!({ "encoding": "rollback", "optimise": true, "static": false }));
    assert_eq!((&net["nodes"][2]["kind"], &net["assertions"][0]["title"]), (&json!("silent"), &json!("safe")));
    assert_eq!(news["verdicts"][0]["holds"], false);
    let standing = served.ask("play", json!({ "edition": net["edition"], "run": [2, 3, 3], "cursor": 1 }));
    assert_eq!(standing, json!({ "fired": 2, "tokens": [2, 1], "enabled": [2, 3], "isFinal": false }));
}

#[test]
fn a_missing_file_or_a_taken_port_is_trouble() {
    let served = Served::new(LAMP);
    served.desk.pnetc("serve nothing.pnet --no-open").exits(2).says("cannot read `nothing.pnet`");
    served
        .desk
        .pnetc(&format!("serve net.pnet --no-open --port {}", served.port))
        .exits(2)
        .says("cannot listen on port");
}
