//! mCRL2 on the output of `-O`, against the output of `--encoding direct`. Times are user and system seconds.

use std::path::Path;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

const PNETC: &str = env!("CARGO_BIN_EXE_pnetc");
const SIDES: [&str; 2] = ["--encoding=direct", "-O"];
const LPSREACH: &str = "lpsreach --cached --chaining --saturation --groups=simple net.lps";
const LPSREACH_SECONDS: u32 = 15;

pub fn states(nets: &[String]) {
    let bench = Bench::new();
    let mut ratios = Vec::new();
    println!("{:<44}{:>9}{:>10}{:>10}{:>8}", "", "markings", "direct", "-O", "ratio");
    for (net, markings) in nets.iter().filter_map(|net| Some((net, markings(net)?))) {
        let [direct, optimised] = SIDES.map(|side| {
            let run = |command| bench.seconds(command, u32::MAX).expect(command);
            bench.load(net, side) + f64::min(run("lps2lts net.lps"), run("lps2lts --cached net.lps"))
        });
        println!("{:<44}{markings:>9}{direct:>8.2} s{optimised:>8.2} s{:>8.2}", stem(net), optimised / direct);
        ratios.push(optimised / direct);
    }
    assert!(!ratios.is_empty(), "no net has 5,000 to 300,000 markings");
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    println!("geometric mean of {} nets: {mean:.3}  {}", ratios.len(), super::verdict(mean, 0.25));
}

pub fn symbolic(nets: &[String]) {
    let (bench, mut finished) = (Bench::new(), [0; 2]);
    println!("{:<44}{:>10}{:>10}", "", "direct", "-O");
    for net in nets {
        let [direct, optimised] = [0, 1].map(|side| {
            bench.load(net, SIDES[side]);
            let seconds = bench.seconds(LPSREACH, LPSREACH_SECONDS);
            finished[side] += usize::from(seconds.is_some());
            seconds.map_or("-".to_owned(), |seconds| format!("{seconds:.2} s"))
        });
        println!("{:<44}{direct:>10}{optimised:>10}", stem(net));
    }
    println!(
        "{:<44}{:>10}{:>10}",
        format!("finished in {LPSREACH_SECONDS} s, of {}", nets.len()),
        finished[0],
        finished[1]
    );
}

fn markings(net: &str) -> Option<u64> {
    let output = Command::new(PNETC).args(["explore", "--json", "--max-states", "300000", net]).output().ok()?;
    let found: Value = serde_json::from_slice(&output.stdout).ok()?;
    found["states"].as_u64().filter(|&states| states >= 5_000 && found["complete"] == true)
}

fn stem(net: &str) -> String {
    Path::new(net).file_stem().unwrap_or_default().display().to_string()
}

struct Bench {
    folder: TempDir,
}

impl Bench {
    fn new() -> Self {
        Bench { folder: TempDir::new().expect("a scratch folder") }
    }

    /// Makes `net.lps`, and returns the time that `txt2lps` took.
    fn load(&self, net: &str, side: &str) -> f64 {
        let output = Command::new(PNETC).args(["compile", side, net]).output().expect("pnetc is built");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        std::fs::write(self.folder.path().join("net.mcrl2"), output.stdout).expect("room for the process");
        self.seconds("txt2lps net.mcrl2 net.lps", u32::MAX).expect("txt2lps takes the output")
    }

    /// `None` if the command fails, or passes its `limit` of processor seconds.
    fn seconds(&self, command: &str, limit: u32) -> Option<f64> {
        let script = format!("ulimit -c 0 -t {limit}; TIMEFORMAT='%3U %3S'; time {command} >/dev/null 2>&1");
        let output = Command::new("bash").args(["-c", &script]).env("LC_ALL", "C").current_dir(&self.folder).output();
        let output = output.expect("bash is installed");
        assert_ne!(output.status.code(), Some(127), "mCRL2 is not on the path: {command}");
        let times = String::from_utf8_lossy(&output.stderr).into_owned();
        output.status.success().then(|| times.split_whitespace().filter_map(|it| it.parse::<f64>().ok()).sum())
    }
}
