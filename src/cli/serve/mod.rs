//! `pnetc serve`.

mod watch;

use std::thread;
use std::time::Duration;

use clap::Args;

use super::arguments::{Encoder, Messages, NetFile};
use super::claims::Claims;
use super::input::{display_name, is_standard_stream};
use super::job::{Job, Status};
use super::prove::parse_seconds;
use crate::classify::with_implied_final;
use crate::compile::check_options;
use crate::diagnostic::{Code, Diagnostic, Rejected};
use crate::options::Target;
use crate::serve::{STACK_BYTES, Server, Settings, Stage};
use watch::Watch;

/// Show a net in the browser, play it, and watch the CCS follow
#[derive(Args)]
#[command(after_help = "\
The page follows the file as you save it. Ctrl-C stops the server.

Examples:
  pnetc serve order.pnet
  pnetc serve mined.pnml -O --assert sound
  pnetc serve philosophers.pnet -D N=3 --port 8000 --no-open")]
pub(super) struct Serve {
    /// The port to listen on, at 127.0.0.1; 0 picks a free one
    #[arg(long, value_name = "N", default_value_t = 0)]
    port: u16,
    /// Print the address, but open no browser
    #[arg(long)]
    no_open: bool,
    /// Lay the net out afresh, even if the file says where its nodes go
    #[arg(long)]
    rearrange: bool,
    #[command(flatten)]
    claims: Claims,
    /// The most time to spend on the assertions after each save, and on each translation
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, default_value = "30")]
    timeout: Duration,
    #[command(flatten)]
    encoder: Encoder,
    #[command(flatten)]
    file: NetFile,
}

impl Serve {
    pub(super) fn run(self, messages: Messages) -> Status {
        let mut job = Job::new(&display_name(&self.file.path), messages);
        // A rejection has left its reasons in the diagnostics.
        _ = self.serve(&mut job, messages);
        job.finish()
    }

    /// Comes back only if it cannot start.
    fn serve(self, job: &mut Job, messages: Messages) -> Result<(), Rejected> {
        let options = self.encoder.options(Target::Mcrl2);
        check_options(&options).map_err(|conflict| job.reject(conflict))?;
        // The watch comes first, so that no save slips in between. A pipe can be read only once.
        let path = &self.file.path;
        let watch = (!is_standard_stream(path) && path.is_file()).then(|| Watch::new(path));
        let mut first = Job::new(job.source.name(), messages);
        job.load(path)?;
        std::mem::swap(&mut first.source, &mut job.source);

        let listen = format!("listen on port {}", self.port);
        let server = Server::bind(self.port).map_err(|error| job.trouble(&listen, &error))?;
        let address = server.address();
        job.print(&format!("{address}\nThe page at that address shows the net. Ctrl-C stops the server.\n"))?;
        if !self.no_open {
            // Some browsers keep the thread that starts them. Without any, the address has been printed.
            thread::spawn(move || _ = webbrowser::open(&address));
        }

        let stage = Stage::new(Settings { options, timeout: self.timeout });
        let shown = stage.clone();
        let follow = move || self.follow(first, watch, &shown, messages);
        let reader = thread::Builder::new().stack_size(STACK_BYTES).spawn(follow);
        reader.map_err(|error| job.trouble("start a thread", &error))?;
        let Err(error) = server.run(&stage);
        Err(job.trouble(&listen, &error))
    }

    /// Shows the first reading, and then each save that changes anything.
    fn follow(&self, first: Job, watch: Option<Watch>, stage: &Stage, messages: Messages) {
        let mut last_text = Some(first.source.text().to_owned());
        self.show(first, true, stage);
        for () in watch.into_iter().flatten() {
            let mut job = Job::new(&display_name(&self.file.path), messages);
            let text = job.load(&self.file.path).ok().map(|()| job.source.text().to_owned());
            if text.is_none() || text != last_text {
                self.show(job, text.is_some(), stage);
            }
            last_text = text;
        }
    }

    /// Puts a reading of the file on the page, and its diagnostics on the terminal too.
    fn show(&self, mut job: Job, is_loaded: bool, stage: &Stage) {
        let net = is_loaded.then(|| job.read(&self.file).ok()).flatten();
        let read = net.map(with_implied_final).and_then(|mut net| {
            if self.rearrange {
                net.positions = Default::default();
            }
            let Ok(assertions) = self.claims.of(&net, &mut job).map(|assertions| assertions.into_owned()) else {
                let error = Diagnostic::new(Code::Usage, "a claim of `--assert` does not fit the net");
                job.reject(error.note("the terminal says why"));
                return None;
            };
            Some((net, assertions))
        });
        stage.show(&job.source, read, &mut job.diagnostics);
        job.finish();
    }
}
