//! A scratch folder in which programs are run and timed.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::Add;
use std::path::Path;
use std::process::{Command, Output};
use std::time::Instant;

use serde_json::Value;
use tempfile::TempDir;

const SHARED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../shared");
/// The exit code of `timeout` for a program that it cannot find.
const NOT_FOUND: i32 = 127;

/// By the name of the assertion.
pub type Verdicts = BTreeMap<String, Option<bool>>;

pub struct Lab {
    folder: TempDir,
    filter: String,
    expected: std::cell::OnceCell<String>,
}

impl Lab {
    pub fn new(filter: String) -> Self {
        Lab { folder: TempDir::new().expect("a scratch folder"), filter, expected: Default::default() }
    }

    pub fn is_wanted(&self, name: &str) -> bool {
        name.contains(&self.filter)
    }

    pub fn benchmarks(&self, set: &str) -> Vec<String> {
        let archive = format!("{SHARED}/benchmarks/benchmarks.tar.gz");
        let (output, _) = self.run(60, &["tar", "xzf", &archive, set, "verdicts.tsv"]).expect("tar is installed");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        self.files(set)
    }

    pub fn corpus(&self) -> Vec<String> {
        let writers = self.entries(&format!("{SHARED}/corpus/pnml"));
        writers.iter().chain([&format!("{SHARED}/corpus/pnet")]).flat_map(|folder| self.files(folder)).collect()
    }

    fn files(&self, folder: &str) -> Vec<String> {
        self.entries(folder).into_iter().filter(|file| self.is_wanted(file)).collect()
    }

    fn entries(&self, folder: &str) -> Vec<String> {
        let entries = self.folder.path().join(folder).read_dir().expect(folder).flatten();
        let mut paths: Vec<_> =
            entries.map(|it| Path::new(folder).join(it.file_name()).display().to_string()).collect();
        paths.sort();
        paths
    }

    pub fn save(&self, name: &str, text: &str) {
        std::fs::write(self.folder.path().join(name), text).expect("room for the file");
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.folder.path().join(name)).expect(name)
    }

    /// How many of the verdicts on a benchmark differ from the known ones.
    pub fn wrong(&self, file: &str, verdicts: &Verdicts) -> usize {
        let rows = self.expected.get_or_init(|| self.read("verdicts.tsv")).lines();
        let rows: BTreeMap<_, _> =
            rows.filter_map(|row| row.strip_prefix(file)?.strip_prefix('\t')?.split_once('\t')).collect();
        let is_wrong = |(name, verdict): &(&String, &Option<bool>)| {
            verdict.is_some_and(|it| rows[name.as_str()] != it.to_string())
        };
        verdicts.iter().filter(is_wrong).count()
    }

    pub fn prove(&self, file: &str, flags: &[&str]) -> (Verdicts, Time) {
        let (output, time) = self.pnetc(&[&["prove", file, "--json"], flags].concat());
        let verdicts = verdicts(&output);
        assert!(!verdicts.is_empty(), "{file}: {}", String::from_utf8_lossy(&output.stderr));
        (verdicts, time)
    }

    pub fn pnetc(&self, arguments: &[&str]) -> (Output, Time) {
        self.run(600, &[&[env!("CARGO_BIN_EXE_pnetc")], arguments].concat()).expect("pnetc is built")
    }

    /// `None` if the program is not installed. After so many seconds it is ended, and its children too.
    pub fn run(&self, seconds: u32, command: &[&str]) -> Option<(Output, Time)> {
        let mut timeout = Command::new("timeout");
        timeout.args(["--signal=KILL", &seconds.to_string()]).args(command).current_dir(&self.folder);
        let (before, start) = (processor_seconds(), Instant::now());
        let output = timeout.output().expect("GNU timeout is installed");
        let time = Time { wall: start.elapsed().as_secs_f64(), processor: processor_seconds() - before };
        (output.status.code() != Some(NOT_FOUND)).then_some((output, time))
    }
}

pub fn verdicts(output: &Output) -> Verdicts {
    let report: Value = serde_json::from_slice(&output.stdout).unwrap_or_default();
    let assertions = report["assertions"].as_array().into_iter().flatten();
    assertions.map(|it| (it["name"].as_str().expect("a name").to_owned(), it["holds"].as_bool())).collect()
}

/// The user and system time of all children so far, which Linux counts in hundredths of a second. Elsewhere it is NaN.
fn processor_seconds() -> f64 {
    let Ok(status) = std::fs::read_to_string("/proc/self/stat") else { return f64::NAN };
    let fields = status.rsplit(')').next().into_iter().flat_map(str::split_whitespace);
    fields.skip(13).take(2).map(|ticks| ticks.parse().unwrap_or(f64::NAN)).sum::<f64>() / 100.0
}

/// In seconds.
#[derive(Clone, Copy, Default)]
pub struct Time {
    pub wall: f64,
    pub processor: f64,
}

impl Time {
    pub fn max(self, other: Time) -> Time {
        Time { wall: self.wall.max(other.wall), processor: self.processor.max(other.processor) }
    }
}

impl Add for Time {
    type Output = Time;

    fn add(self, other: Time) -> Time {
        Time { wall: self.wall + other.wall, processor: self.processor + other.processor }
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.2} s ({:.2} s on the processor)", self.wall, self.processor)
    }
}
