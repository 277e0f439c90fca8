//! What an earlier release read, wrote or offered still works. `tests/releases/1/` holds a net, what
//! release 2dc80f5 converted it to, and that release's answers for each of those files.

use serde_json::Value;

use crate::harness::{Desk, files_in, project};

fn desk_with_the_files() -> Desk {
    let desk = Desk::new();
    for file in files_in("tests/releases/1") {
        desk.save(file.rsplit('/').next().unwrap(), std::fs::read(project(&file)).unwrap());
    }
    desk
}

/// Comments may change, and an object may gain keys.
fn keeps(old: &str, new: &str) -> bool {
    fn includes(old: &Value, new: &Value) -> bool {
        match (old, new) {
            (Value::Object(old), Value::Object(new)) => {
                old.iter().all(|(key, value)| new.get(key).is_some_and(|it| includes(value, it)))
            }
            _ => old == new,
        }
    }
    let code = |text: &str| text.lines().filter(|line| !line.starts_with(['%', '*'])).collect::<Vec<_>>().join("\n");
    match (serde_json::from_str(old), serde_json::from_str(new)) {
        (Ok(old), Ok(new)) => includes(&old, &new),
        _ => code(old).trim() == code(new).trim(),
    }
}

#[test]
fn the_files_of_version_1_open_whole_and_give_the_same_answers() {
    let desk = desk_with_the_files();
    let answers = desk.load("answers.txt");
    let runs: Vec<_> = answers.split("$ pnetc ").skip(1).map(|run| run.split_once('\n').unwrap()).collect();
    assert!(runs.len() > 10);
    for (command, old) in runs {
        let new = desk.pnetc(command).ok();
        assert!(keeps(old, &new), "{command}\n{old}\n{new}");
    }
}

#[test]
fn the_first_library_example_of_version_1() -> Result<(), Box<dyn std::error::Error>> {
    use pnetc::{Diagnostics, Options, ReadOptions, Source, Target};

    let source = Source::new("lamp.pnet", "place off = 1, on; transition up: off -> on; transition down: on -> off;");
    let mut diagnostics = Diagnostics::default();
    let net = pnetc::read(&source, &ReadOptions::default(), &mut diagnostics)?;

    let mut options = Options::default();
    options.target = Target::Cwb;
    let mut text = Vec::new();
    pnetc::compile(net, &options, &mut diagnostics)?.write(&mut text)?;
    assert!(String::from_utf8(text)?.contains("agent X_off = up.X_on;"));
    Ok(())
}

#[test]
fn the_second_library_example_of_version_1() -> Result<(), pnetc::Rejected> {
    use pnetc::{Class, Diagnostics, MessageFormat, Options, ReadOptions, Source};

    let source = Source::new("n.pnet", "place p = 1, q = 1; transition a: p -> ; transition b: p, q -> ;");
    let mut diagnostics = Diagnostics::default();
    let net = pnetc::read(&source, &ReadOptions::default(), &mut diagnostics)?;
    assert!(!pnetc::classify(&net).contains(&Class::GroupChoice));

    let mut options = Options::default();
    assert!(pnetc::reduce(net.clone(), &options, &mut diagnostics).is_err());
    assert!(diagnostics.render(&source, MessageFormat::Short).starts_with("n.pnet:1:59: error[E0301]"));

    options.encoding = pnetc::Encoding::Arbiter;
    let reduced = pnetc::reduce(net, &options, &mut diagnostics)?;
    assert!(pnetc::encode(&reduced).to_string().contains("X_a_holds_1_1 = a.X_a_holds_0_1 + b.X_a_holds_0_0;"));
    Ok(())
}
