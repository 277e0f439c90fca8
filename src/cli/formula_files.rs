//! The folder that `--assertions` fills.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use super::job::Job;
use crate::backend::Formulas;
use crate::diagnostic::{Code, Diagnostic, Rejected};
use crate::options::Target;
use crate::support::text::list;

pub(super) fn write(job: &mut Job, folder: &Path, target: Target, formulas: &Formulas) -> Result<(), Rejected> {
    fs::create_dir_all(folder)
        .map_err(|error| job.trouble(&format!("make the folder `{}`", folder.display()), &error))?;
    let mut save = |name: String, text: &str| job.write(Some(&folder.join(name)), |out| out.write_all(text.as_bytes()));
    if target == Target::Cwb {
        return save("assertions.cwb".into(), &formulas.iter().flatten().cloned().collect::<Vec<_>>().join("\n"));
    }
    let numbered = || formulas.iter().zip(1usize..).filter_map(|(text, number)| Some((number, text.as_ref().ok()?)));
    numbered().try_for_each(|(number, text)| save(format!("{number}.mcf"), text))?;
    // Its probes mean something else now, so a checker would answer another question.
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let numbers = entries.filter_map(|entry| entry.file_name().to_str()?.strip_suffix(".mcf")?.parse::<usize>().ok());
    let stale: BTreeSet<_> =
        numbers.filter(|number| !matches!(formulas.get(number.wrapping_sub(1)), Some(Ok(_)))).collect();
    if !stale.is_empty() {
        let files = list(stale.iter().map(|number| format!("`{number}.mcf`")), "and", 8);
        let message = format!("the folder still has {files}, from another process");
        job.diagnostics.push(Diagnostic::new(Code::MisleadingName, message).help("empty it first, or use a new one"));
    }
    Ok(())
}
