//! Asks the peers what a benchmark asserts. Each gets one process for a net, and a file in its own format.

use crate::claims::{self, Claim};
use crate::lab::{Lab, Time, Verdicts};

/// The verdicts that LoLA 2 gives within so many seconds: all or none. `None` if it is not installed.
pub fn lola(lab: &Lab, file: &str, seconds: u32) -> Option<(Verdicts, Time)> {
    let text = lab.read(file);
    let places = text.lines().filter_map(|line| line.strip_prefix("place ")?.split([' ', ';']).next());
    let crowded = places.map(|place| format!("{place} > 1")).collect::<Vec<_>>().join(" OR ");
    let asserted = claims::read(&text, |_| true);
    let question =
        |claim: &Claim| if matches!(claim, Claim::Safe) { format!("EF ({crowded})") } else { claim.for_lola() };
    lab.save("net.formula", &asserted.iter().map(|(_, claim)| question(claim)).collect::<Vec<_>>().join(" : "));
    lab.pnetc(&["convert", file, "-o", "net.lola"]);
    // Without `--nolog` it reports each run to its authors.
    let (output, time) = lab.run(seconds, &["lola", "net.lola", "--nolog", "--formula=net.formula"])?;
    let report = String::from_utf8_lossy(&output.stderr);
    let answers = summary(&report).filter(|_| output.status.success());
    let verdict = |((name, claim), yes): ((String, Claim), bool)| (name, Some(yes != matches!(claim, Claim::Safe)));
    Some((asserted.into_iter().zip(answers).map(verdict).collect(), time))
}

/// LoLA's answers, in the order of the questions.
fn summary(report: &str) -> impl Iterator<Item = bool> {
    let line =
        report.lines().rev().find_map(|line| Some(line.split_once("summary:").or(line.split_once("result:"))?.1));
    line.into_iter()
        .flat_map(str::split_whitespace)
        .filter(|word| ["yes", "no"].contains(word))
        .map(|word| word == "yes")
}

/// The verdicts that verifypn gives within so many seconds, with its defaults or with a second at most for each of
/// its reductions, whichever are more. `None` if it is not installed.
pub fn verifypn(lab: &Lab, file: &str, is_wanted: impl Fn(&str) -> bool, seconds: u32) -> Option<Verdicts> {
    let asserted = claims::read(&lab.read(file), is_wanted);
    let property = |(name, claim): &(String, Claim)| {
        format!("<property><id>{name}</id><description/><formula>{}</formula></property>\n", claim.for_contest())
    };
    lab.save(
        "net.xml",
        &format!("<property-set>\n{}</property-set>\n", asserted.iter().map(property).collect::<String>()),
    );
    lab.pnetc(&["convert", file, "-o", "net.pnml"]);
    let all = (1..=asserted.len()).map(|number| number.to_string()).collect::<Vec<_>>().join(",");
    let run = |flags: &[&str]| {
        let (output, _) =
            lab.run(seconds, &[&["verifypn", "-n", "-x", &all], flags, &["net.pnml", "net.xml"]].concat())?;
        let verdict = |line: &str| {
            let mut words = line.strip_prefix("FORMULA ")?.split_whitespace();
            Some((words.next()?.to_owned(), Some(words.next()?.to_lowercase().parse().ok()?)))
        };
        Some(String::from_utf8_lossy(&output.stdout).lines().filter_map(verdict).collect::<Verdicts>())
    };
    Some(std::cmp::max_by_key(run(&[])?, run(&["-q", "1", "-d", "1"])?, Verdicts::len))
}
