//! The language server. It answers from the compiler's own passes, and keeps only the open texts.

mod colours;
mod completion;
mod document;
mod hover;
mod navigation;
mod outline;
mod problems;
mod proof;
mod server;
mod wire;

use std::io::{self, BufRead, Write};
use std::sync::mpsc::{Sender, channel};
use std::thread;

use gen_lsp_types::{self as lsp, Notification as _, Request as _};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use crate::options::{Encoding, Options};
use server::{Server, capabilities, refuse};
use wire::Incoming;

pub(crate) enum Ending {
    AfterShutdown,
    Abrupt,
}

enum Event {
    Read(io::Result<Option<Incoming>>),
    Proved,
}

pub(crate) fn serve(input: impl BufRead + Send + 'static, output: impl Write) -> io::Result<Ending> {
    let (events, inbox) = channel();
    let mut conversation = Conversation { stage: Stage::Greeting, events: events.clone(), output };
    thread::Builder::new().spawn(move || listen(input, &events))?;
    loop {
        // While more keystrokes are waiting, checking this text would only delay them.
        let event = match inbox.try_recv() {
            Ok(event) => event,
            Err(_) => conversation.publish().and_then(|()| inbox.recv().map_err(io::Error::other))?,
        };
        match (event, &mut conversation.stage) {
            (Event::Read(incoming), _) => match incoming? {
                Some(Incoming::Message(message)) if !is_exit(&message) => conversation.take(message)?,
                Some(Incoming::Faulty(refusal)) => wire::write(&mut conversation.output, &refusal)?,
                _ => return conversation.end(),
            },
            (Event::Proved, Stage::Serving(server)) => server.collect_proofs(),
            (Event::Proved, _) => {}
        }
    }
}

fn listen(mut input: impl BufRead, events: &Sender<Event>) {
    loop {
        let incoming = wire::read(&mut input);
        let is_last = !matches!(incoming, Ok(Some(_)));
        if events.send(Event::Read(incoming)).is_err() || is_last {
            return;
        }
    }
}

fn is_exit(message: &Message) -> bool {
    matches!(message, Message::Notification(it) if it.method == lsp::ExitNotification::METHOD.as_str())
}

struct Conversation<W> {
    stage: Stage,
    events: Sender<Event>,
    output: W,
}

enum Stage {
    Greeting,
    Serving(Server),
    ShutDown,
}

impl<W: Write> Conversation<W> {
    fn take(&mut self, message: Message) -> io::Result<()> {
        match (message, &mut self.stage) {
            (Message::Request(request), _) => return self.answer(request),
            (Message::Notification(notification), Stage::Serving(server)) => _ = server.take_in(notification),
            _ => {}
        }
        Ok(())
    }

    fn answer(&mut self, request: Request) -> io::Result<()> {
        self.publish()?;
        let response = match &self.stage {
            Stage::Greeting if request.method == lsp::InitializeRequest::METHOD.as_str() => return self.greet(request),
            Stage::Greeting => refuse(request, ErrorCode::ServerNotInitialized, "`initialize` comes first".into()),
            Stage::Serving(_) if request.method == lsp::ShutdownRequest::METHOD.as_str() => {
                self.stage = Stage::ShutDown;
                Response::new_ok(request.id, ())
            }
            Stage::Serving(server) => server.answer(request),
            Stage::ShutDown => refuse(request, ErrorCode::InvalidRequest, "the server has shut down".into()),
        };
        self.send(response)
    }

    fn greet(&mut self, request: Request) -> io::Result<()> {
        let about = json!({ "name": "pnetc", "version": env!("CARGO_PKG_VERSION") });
        self.send(Response::new_ok(request.id, json!({ "capabilities": capabilities(), "serverInfo": about })))?;
        let encoding = self.chosen_encoding(&request.params["initializationOptions"]["encoding"])?;
        let options =
            Options { encoding: encoding.unwrap_or_default(), overrides_net: encoding.is_some(), ..Options::default() };
        self.stage = Stage::Serving(Server::new(options, self.events.clone()));
        Ok(())
    }

    fn chosen_encoding(&mut self, wanted: &Value) -> io::Result<Option<Encoding>> {
        let encoding = wanted.as_str().and_then(Encoding::named);
        if encoding.is_none() && !wanted.is_null() {
            let known = Encoding::CHOICES.map(Encoding::name).join(", ");
            let message = format!("pnetc has no encoding {wanted}; it has {known}");
            let warning = json!({ "type": lsp::MessageType::Warning, "message": message });
            self.send(Notification::new(lsp::ShowMessageNotification::METHOD.as_str().into(), warning))?;
        }
        Ok(encoding)
    }

    fn publish(&mut self) -> io::Result<()> {
        let Stage::Serving(server) = &mut self.stage else { return Ok(()) };
        server.publish().into_iter().try_for_each(|notification| self.send(notification))
    }

    fn end(&mut self) -> io::Result<Ending> {
        self.publish()?;
        Ok(if matches!(self.stage, Stage::ShutDown) { Ending::AfterShutdown } else { Ending::Abrupt })
    }

    fn send(&mut self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(&mut self.output)
    }
}
