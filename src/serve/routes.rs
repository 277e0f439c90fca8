//! A request to its response: a file of the page, which the binary holds, or the answer to a call.

use std::time::Duration;

use http_body_util::{BodyExt, Full, LengthLimitError, Limited};
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::{self, HeaderName, HeaderValue};
use hyper::{Method, Request, Response, StatusCode};
use serde_json::Value;

use super::guard::Guard;
use super::{Stage, calls};
use crate::limits;

/// How long a client may take over the head of a request, and over its body.
pub(super) const PATIENCE: Duration = Duration::from_secs(30);

const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
    base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
const SCRIPT: &str = "text/javascript; charset=utf-8";

macro_rules! files {
    ($($name:literal: $kind:expr,)+) => { &[$(($name, $kind, include_str!(concat!("page/", $name)))),+] };
}

/// Each with its name and its media type.
const FILES: &[(&str, &str, &str)] = files! {
    "index.html": "text/html; charset=utf-8",
    "page.css": "text/css; charset=utf-8",
    "icon.svg": "image/svg+xml",
    "assertions.js": SCRIPT,
    "camera.js": SCRIPT,
    "dom.js": SCRIPT,
    "finder.js": SCRIPT,
    "game.js": SCRIPT,
    "keys.js": SCRIPT,
    "listing.js": SCRIPT,
    "main.js": SCRIPT,
    "picture.js": SCRIPT,
    "pointing.js": SCRIPT,
    "problems.js": SCRIPT,
    "process.js": SCRIPT,
    "run.js": SCRIPT,
    "server.js": SCRIPT,
};

pub(super) async fn respond(request: Request<Incoming>, guard: &Guard, stage: &Stage) -> Response<Full<Bytes>> {
    let (status, kind, content) = match route(request, guard, stage).await {
        Ok((kind, content)) => (StatusCode::OK, kind, content),
        Err(status) => (status, "text/plain; charset=utf-8", refusal(status).into()),
    };
    let mut response = Response::new(Full::new(content));
    *response.status_mut() = status;
    let headers = [
        (header::CONTENT_TYPE, kind),
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::REFERRER_POLICY, "same-origin"),
        (header::CACHE_CONTROL, "no-store"),
        (HeaderName::from_static("cross-origin-resource-policy"), "same-origin"),
    ];
    response.headers_mut().extend(headers.map(|(name, value)| (name, HeaderValue::from_static(value))));
    response
}

fn refusal(status: StatusCode) -> String {
    match status {
        StatusCode::FORBIDDEN => format!("{status}. Open the whole address that `pnetc serve` has printed.\n"),
        _ => format!("{status}\n"),
    }
}

/// The media type and the content.
async fn route(request: Request<Incoming>, guard: &Guard, stage: &Stage) -> Result<(&'static str, Bytes), StatusCode> {
    let name = guard.admit(&request)?.to_owned();
    if request.body().size_hint().lower() > limits::REQUEST_BYTES as u64 {
        return Err(StatusCode::PAYLOAD_TOO_LARGE);
    }
    match *request.method() {
        Method::GET | Method::HEAD => {
            let name = if name.is_empty() { "index.html" } else { &name };
            let &(_, kind, text) = FILES.iter().find(|file| file.0 == name).ok_or(StatusCode::NOT_FOUND)?;
            Ok((kind, text.into()))
        }
        Method::POST => {
            let question = read(request.into_body()).await?;
            Ok(("application/json", calls::answer(stage, name, question).await?.into()))
        }
        _ => Err(StatusCode::METHOD_NOT_ALLOWED),
    }
}

async fn read(body: Incoming) -> Result<Value, StatusCode> {
    let whole = tokio::time::timeout(PATIENCE, Limited::new(body, limits::REQUEST_BYTES).collect());
    let whole = whole.await.map_err(|_| StatusCode::REQUEST_TIMEOUT)?.map_err(|error| {
        if error.is::<LengthLimitError>() { StatusCode::PAYLOAD_TOO_LARGE } else { StatusCode::BAD_REQUEST }
    })?;
    serde_json::from_slice(&whole.to_bytes()).map_err(|_| StatusCode::BAD_REQUEST)
}
