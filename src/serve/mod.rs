//! The page that shows a net, and its server.
