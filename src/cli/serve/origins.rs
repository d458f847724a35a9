//! Keeps other sites' pages from using the server through the writer's browser.

use std::net::IpAddr;

use super::http::{Head, Response};

pub struct Origins {
    pub allowed: Vec<String>,
    /// The server listens on this machine only.
    pub is_local: bool,
}

impl Origins {
    /// Returns the headers that let an allowed origin read the answer.
    pub fn admit(&self, head: &Head) -> Result<Vec<(&'static str, String)>, Response> {
        let host = head.header("host");
        // A site can point its own name at 127.0.0.1, and would then seem to be our origin.
        if self.is_local && host.is_some_and(|host| !is_local_name(host) && !self.names_host(host)) {
            return Err(Response::text(403, "the Host is not this machine; call 127.0.0.1 or localhost"));
        }
        let is_own = |origin: &&str| host.is_some() && origin.strip_prefix("http://") == host;
        let Some(origin) = head.header("origin").filter(|origin| !is_own(origin)) else { return Ok(Vec::new()) };
        if !self.allowed.iter().any(|it| it == "*" || it.trim_end_matches('/').eq_ignore_ascii_case(origin)) {
            return Err(Response::text(403, "this origin is not allowed; start `ucp serve` with `--allow-origin`"));
        }
        let asked = head.header("access-control-request-headers").unwrap_or("Content-Type");
        Ok(vec![
            ("Access-Control-Allow-Origin", origin.to_owned()),
            ("Access-Control-Allow-Methods", "GET, POST".to_owned()),
            ("Access-Control-Allow-Headers", asked.to_owned()),
            ("Access-Control-Allow-Private-Network", "true".to_owned()),
            ("Vary", "Origin".to_owned()),
        ])
    }

    /// A proxy in front of the server passes its own name on.
    fn names_host(&self, host: &str) -> bool {
        self.allowed.iter().any(|it| it.split_once("://").is_some_and(|(_, own)| own.trim_end_matches('/') == host))
    }
}

fn is_local_name(host: &str) -> bool {
    let name = host.rsplit_once(':').filter(|(_, port)| !port.contains(']')).map_or(host, |(name, _)| name);
    name.eq_ignore_ascii_case("localhost")
        || name.trim_matches(['[', ']']).parse().is_ok_and(|it: IpAddr| it.is_loopback())
}
