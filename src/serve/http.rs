//! Connections. One thread waits on them all, so a slow one holds up no other.

use std::convert::Infallible;
use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;
use std::time::Duration;

use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};

use super::Stage;
use super::guard::Guard;
use super::routes::{PATIENCE, respond};
use crate::limits;

pub(crate) struct Server {
    listener: TcpListener,
    guard: Arc<Guard>,
}

impl Server {
    /// Listens on the loopback address only. Port 0 is any free one.
    pub(crate) fn bind(port: u16) -> io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
        listener.set_nonblocking(true)?;
        let guard = Guard::new(listener.local_addr()?.port()).map_err(|error| io::Error::other(error.to_string()))?;
        Ok(Server { listener, guard: Arc::new(guard) })
    }

    /// With the token.
    pub(crate) fn address(&self) -> String {
        self.guard.address()
    }

    /// Serves until the process ends.
    pub(crate) fn run(self, stage: &Stage) -> io::Result<Infallible> {
        let runtime =
            tokio::runtime::Builder::new_current_thread().enable_all().thread_stack_size(super::STACK_BYTES).build()?;
        runtime.block_on(async {
            let listener = tokio::net::TcpListener::from_std(self.listener)?;
            loop {
                match listener.accept().await {
                    Ok((stream, _)) => _ = tokio::spawn(converse(stream, self.guard.clone(), stage.clone())),
                    // Out of descriptors, most likely. Idle connections will time out and free some.
                    Err(_) => tokio::time::sleep(Duration::from_millis(100)).await,
                }
            }
        })
    }
}

async fn converse(stream: tokio::net::TcpStream, guard: Arc<Guard>, stage: Stage) {
    _ = stream.set_nodelay(true);
    let service = service_fn(|request| async { Ok::<_, Infallible>(respond(request, &guard, &stage).await) });
    let mut protocol = http1::Builder::new();
    protocol.timer(TokioTimer::new()).header_read_timeout(PATIENCE).max_header_size(limits::REQUEST_HEAD_BYTES);
    // A connection that breaks is its client's affair.
    _ = protocol.serve_connection(TokioIo::new(stream), service).await;
}
