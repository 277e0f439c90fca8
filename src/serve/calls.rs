//! The questions that the page asks.

use std::time::Duration;

use hyper::StatusCode;
use serde_json::{Value, json};

use super::edition::Edition;
use super::process::{self, Choice};
use super::{Scene, Stage, game};
use crate::limits;
use crate::net::TransitionId;
use crate::options::Target;
use crate::prove;

/// How long `news` waits for any. The page then asks again.
const QUIET: Duration = Duration::from_secs(20);

/// `None` for a question that makes no sense.
type Call = fn(&Edition, &Value) -> Option<Value>;

/// The work is done on a thread of its own, since a translation can take long.
pub(super) async fn answer(stage: &Stage, name: String, question: Value) -> Result<String, StatusCode> {
    if name == "news" {
        let mut scenes = stage.scene.subscribe();
        let is_new = |scene: &Scene| scene.serial > question["serial"].as_u64().unwrap_or(0);
        drop(tokio::time::timeout(QUIET, scenes.wait_for(is_new)).await);
    }
    let scene = stage.scene.borrow().clone();
    let work = move || {
        let call: Call = match name.as_str() {
            "news" => return Ok(news(&scene, &question).to_string()),
            "play" => play,
            "hindrance" => hindrance,
            "process" => describe_process,
            "follow" => follow,
            "compile" => compile,
            _ => return Err(StatusCode::NOT_FOUND),
        };
        let edition = scene.edition.filter(|it| question["edition"] == it.number).ok_or(StatusCode::CONFLICT)?;
        Ok(call(&edition, &question).ok_or(StatusCode::BAD_REQUEST)?.to_string())
    };
    tokio::task::spawn_blocking(work).await.map_err(|_| StatusCode::INTERNAL_SERVER_ERROR)?
}

/// Leaves out the net and the verdicts that the page says it has.
fn news(scene: &Scene, question: &Value) -> Value {
    let unseen = scene.edition.as_ref().filter(|edition| question["edition"] != edition.number);
    let heard = if unseen.is_some() { 0 } else { index(&question["verdicts"]).unwrap_or(0) };
    json!({
        "serial": scene.serial,
        "file": crate::support::text::printable(&scene.file),
        "problems": *scene.problems,
        "isBroken": scene.is_broken,
        "net": unseen.map(|edition| &edition.description),
        "verdicts": scene.verdicts.iter().skip(heard).map(|verdict| Value::clone(verdict)).collect::<Value>(),
    })
}

fn play(edition: &Edition, question: &Value) -> Option<Value> {
    Some(game::play(edition, &run(edition, question)?, index(&question["cursor"])?))
}

fn hindrance(edition: &Edition, question: &Value) -> Option<Value> {
    let (net, transition) = (&edition.net, edition.transition(index(&question["transition"])?)?);
    let marking = net.replay(net.initial_marking(), &run(edition, question)?)?;
    Some(prove::hindrance(net, &marking, transition).map(|(_, sentence)| sentence).into())
}

fn describe_process(edition: &Edition, question: &Value) -> Option<Value> {
    Some(edition.with_translation(Choice::read(&question["choice"])?, |it| it.description.clone()))
}

fn follow(edition: &Edition, question: &Value) -> Option<Value> {
    let run = run(edition, question)?;
    edition.net.replay(edition.net.initial_marking(), &run)?;
    edition.with_translation(Choice::read(&question["choice"])?, |translation| translation.follow(&run))
}

fn compile(edition: &Edition, question: &Value) -> Option<Value> {
    let target = Target::ALL.into_iter().find(|target| question["target"] == target.name())?;
    Some(process::text(edition, Choice::read(&question["choice"])?, target))
}

fn run(edition: &Edition, question: &Value) -> Option<Vec<TransitionId>> {
    let steps = question["run"].as_array().filter(|steps| steps.len() <= limits::PLAYED_STEPS)?;
    steps.iter().map(|step| edition.transition(index(step)?)).collect()
}

fn index(value: &Value) -> Option<usize> {
    value.as_u64()?.try_into().ok()
}
