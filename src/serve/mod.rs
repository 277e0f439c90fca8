//! The page that shows a net, and its server. It is handed each reading of the file, and touches none itself.
//!
//! The page keeps the run and the view. The server keeps the last net that could be read, and answers
//! questions about it: `page/protocol.d.ts` has their shapes.

mod calls;
mod edition;
mod game;
mod guard;
mod http;
mod problems;
mod process;
mod routes;
mod verdicts;

use std::num::NonZero;
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use serde_json::Value;
use tokio::sync::watch;

pub(crate) use http::Server;

use crate::diagnostic::Diagnostics;
use crate::net::Net;
use crate::net::claim::Assertion;
use crate::options::Options;
use crate::prove::{self, Outcome, prove};
use crate::source::Source;
use edition::Edition;

/// The passes recurse as deep as `limits::NESTING`, which takes the stack of a main thread.
pub(crate) const STACK_BYTES: usize = 8 << 20;

/// What every open page shows.
#[derive(Clone)]
pub(crate) struct Stage {
    settings: Settings,
    scene: watch::Sender<Scene>,
}

#[derive(Clone, Copy)]
pub(crate) struct Settings {
    /// What the page starts with.
    pub(crate) options: Options,
    /// For the proofs of one edition, and for each translation.
    pub(crate) timeout: Duration,
}

#[derive(Clone, Default)]
struct Scene {
    /// Counts the changes.
    serial: u64,
    file: String,
    /// Those of the last reading.
    problems: Arc<Value>,
    /// Whether the last reading gave no edition.
    is_broken: bool,
    edition: Option<Arc<Edition>>,
    /// Those of the edition, in the order of their arrival.
    verdicts: Vec<Arc<Value>>,
}

impl Stage {
    pub(crate) fn new(settings: Settings) -> Self {
        Stage { settings, scene: watch::Sender::default() }
    }

    /// Shows a reading of the file. Without a net, the last one stays. A net must state its final markings.
    pub(crate) fn show(&self, source: &Source, read: Option<(Net, Vec<Assertion>)>, diagnostics: &mut Diagnostics) {
        let number = self.scene.borrow().serial;
        let edition = read.and_then(|(net, assertions)| {
            let edition = Edition::new(number, source, net, assertions, self.settings);
            edition.map(Arc::new).map_err(|refusal| diagnostics.reject(refusal)).ok()
        });
        self.scene.send_modify(|scene| {
            scene.serial += 1;
            scene.file = source.name().to_owned();
            scene.problems = Arc::new(problems::list(&diagnostics.to_vec(), source));
            scene.is_broken = edition.is_none();
            if let Some(edition) = &edition {
                scene.edition.replace(edition.clone()).inspect(|old| old.cancel());
                scene.verdicts.clear();
            }
        });
        if let Some(edition) = edition {
            let stage = self.clone();
            thread::spawn(move || stage.prove(&edition));
        }
    }

    fn prove(&self, edition: &Edition) {
        // One core is left to the page and the editor.
        let threads = thread::available_parallelism().ok().and_then(|cores| NonZero::new(cores.get() - 1));
        let settings = prove::Settings { threads: threads.or(Some(NonZero::<usize>::MIN)), ..Default::default() };
        let announce = |position: usize, outcome: &Outcome| {
            let verdict = Arc::new(verdicts::describe(edition, position, outcome));
            self.scene.send_if_modified(|scene| {
                let is_current = scene.edition.as_ref().is_some_and(|shown| shown.number == edition.number);
                if is_current {
                    scene.serial += 1;
                    scene.verdicts.push(verdict);
                }
                is_current
            });
        };
        prove(&edition.net, &edition.assertions, settings, &edition.budget(), announce);
    }
}
