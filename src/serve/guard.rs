//! Keeps out other users of the machine, who lack the token, and other sites in the same browser.

use hyper::header::{HOST, HeaderValue, ORIGIN};
use hyper::{Request, StatusCode};

pub(super) struct Guard {
    port: u16,
    token: String,
}

impl Guard {
    pub(super) fn new(port: u16) -> Result<Self, getrandom::Error> {
        let token = format!("{:016x}{:016x}", getrandom::u64()?, getrandom::u64()?);
        Ok(Guard { port, token })
    }

    pub(super) fn address(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.port, self.token)
    }

    /// What the request asks for, which is its path after the token.
    pub(super) fn admit<'r, B>(&self, request: &'r Request<B>) -> Result<&'r str, StatusCode> {
        let names_us = |value: &HeaderValue, scheme: &str| {
            value.to_str().ok().and_then(|value| value.strip_prefix(scheme)).is_some_and(|host| self.is_own(host))
        };
        let headers = request.headers();
        let is_local = headers.contains_key(HOST)
            && headers.get_all(HOST).iter().all(|host| names_us(host, ""))
            && headers.get_all(ORIGIN).iter().all(|origin| names_us(origin, "http://"))
            && request.uri().authority().is_none_or(|authority| self.is_own(authority.as_str()));
        let path = request.uri().path().strip_prefix('/').and_then(|path| path.split_once('/'));
        let admitted = path.filter(|(token, _)| is_local && self.is_token(token));
        admitted.map(|(_, rest)| rest).ok_or(StatusCode::FORBIDDEN)
    }

    fn is_own(&self, host: &str) -> bool {
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        matches!(name, "127.0.0.1" | "localhost") && port == self.port.to_string()
    }

    /// It takes as long for a near miss as for a far one.
    fn is_token(&self, guess: &str) -> bool {
        let difference = guess.bytes().zip(self.token.bytes()).fold(0, |bits, (one, other)| bits | (one ^ other));
        guess.len() == self.token.len() && difference == 0
    }
}
