//! The server of `pnetc serve`, without a browser.
