//! Who may talk to the server. Any web page can send requests to 127.0.0.1, and so can every user
//! of this machine.

use anyhow::{Context, Result};

use crate::cli::output::rows::hex;

/// Sent with every response. The page runs only its own scripts, and can reach only its own server.
pub const HEADERS: &str = "\
Content-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data: blob:; \
connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'\r\n\
X-Content-Type-Options: nosniff\r\n\
Referrer-Policy: same-origin\r\n\
Cross-Origin-Resource-Policy: same-origin\r\n\
Cross-Origin-Opener-Policy: same-origin\r\n\
Cache-Control: no-store\r\n";

pub struct Guard {
    port: u16,
    token: String,
}

impl Guard {
    pub fn new(port: u16) -> Result<Self> {
        let mut secret = [0; 16];
        getrandom::fill(&mut secret).context("no random numbers for the token")?;
        Ok(Self { port, token: hex(&secret) })
    }

    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.port, self.token)
    }

    /// The rest of the path after the token, if the request may be answered.
    pub fn admit<'a>(
        &self,
        target: &'a str,
        host: Option<&str>,
        origin: Option<&str>,
    ) -> Option<&'a str> {
        // Another name for this address is a page that has rebound its own.
        let is_ours = |host: &&str| {
            let (name, port) = host.split_once(':').unwrap_or((host, "80"));
            matches!(name, "127.0.0.1" | "localhost") && port.parse() == Ok(self.port)
        };
        let host = host.filter(is_ours)?;
        let (token, rest) = target.strip_prefix('/')?.split_once('/')?;
        // Every byte is compared, so the time taken says nothing.
        let difference = token
            .bytes()
            .zip(self.token.bytes())
            .fold(0, |difference, (given, own)| difference | (given ^ own));
        let is_same_origin =
            origin.is_none_or(|origin| origin.strip_prefix("http://") == Some(host));
        (token.len() == self.token.len() && difference == 0 && is_same_origin).then_some(rest)
    }
}
