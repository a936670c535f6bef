//! Decides which requests the server answers. Any web page can send requests to 127.0.0.1, and so
//! can every user of the computer, so a request must have a secret token in its path.

use anyhow::{Context, Result};

use crate::cli::output::rows::hex;

/// The security headers of every response. They let the page run only its own scripts, and connect
/// only to its own server.
pub const HEADERS: &str = "\
Content-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data: blob:; \
connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'\r\n\
X-Content-Type-Options: nosniff\r\n\
Referrer-Policy: same-origin\r\n\
Cross-Origin-Resource-Policy: same-origin\r\n\
Cross-Origin-Opener-Policy: same-origin\r\n\
Cache-Control: no-store\r\n";

const TOKEN_BYTES: usize = 16;

pub struct Guard {
    port: u16,
    token: String,
}

impl Guard {
    /// Creates a guard with a new random token.
    pub fn new(port: u16) -> Result<Self> {
        let mut secret = [0; TOKEN_BYTES];
        getrandom::fill(&mut secret).context("cannot get random numbers for the access token")?;
        Ok(Self { port, token: hex(&secret) })
    }

    /// Returns the page's URL, which includes the token.
    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.port, self.token)
    }

    /// Returns the part of the path after the token, or `None` if the request must be refused.
    pub fn admit<'a>(
        &self,
        target: &'a str,
        host: Option<&str>,
        origin: Option<&str>,
    ) -> Option<&'a str> {
        let host = host?;
        let (token, rest) = target.strip_prefix('/')?.split_once('/')?;
        let is_same_origin =
            origin.is_none_or(|origin| origin.strip_prefix("http://") == Some(host));
        (self.is_own_host(host) && self.is_own_token(token) && is_same_origin).then_some(rest)
    }

    /// Checks the `Host` header. Any other name for this address is a sign of DNS rebinding.
    fn is_own_host(&self, host: &str) -> bool {
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        matches!(name, "127.0.0.1" | "localhost") && port.parse() == Ok(self.port)
    }

    /// Compares every byte, so that the time taken does not reveal how much of a guess is right.
    fn is_own_token(&self, token: &str) -> bool {
        let mut difference = 0;
        for (given, own) in token.bytes().zip(self.token.bytes()) {
            difference |= given ^ own;
        }
        token.len() == self.token.len() && difference == 0
    }
}
