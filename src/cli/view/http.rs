//! A minimal HTTP server for the viewer. Each connection carries one request, which is limited in
//! size and in time.

use std::borrow::Cow;
use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use super::guard::{self, Guard};

const MAX_HEADER_BYTES: usize = 32 << 10;
const MAX_BODY_BYTES: usize = 256 << 10;
const MAX_HEADERS: usize = 64;
const MAX_CONNECTIONS: usize = 64;
const TIMEOUT: Duration = Duration::from_secs(10);
/// After a response, at most this much of an unread request is discarded.
const MAX_DISCARDED_BYTES: u64 = 16 << 20;
const DISCARD_TIMEOUT: Duration = Duration::from_millis(200);

const BAD_REQUEST: u16 = 400;
const FORBIDDEN: u16 = 403;
const METHOD_NOT_ALLOWED: u16 = 405;
const REQUEST_TIMEOUT: u16 = 408;
const CONTENT_TOO_LARGE: u16 = 413;
const HEADERS_TOO_LARGE: u16 = 431;

pub struct Request {
    pub is_post: bool,
    /// The part of the path after the token.
    pub path: String,
    pub body: Vec<u8>,
}

pub struct Response {
    pub status: u16,
    pub content_type: &'static str,
    pub body: Cow<'static, [u8]>,
}

impl Response {
    pub fn text(status: u16, text: impl Into<String>) -> Self {
        Self {
            status,
            content_type: "text/plain; charset=utf-8",
            body: text.into().into_bytes().into(),
        }
    }
}

/// Answers requests, each on a thread of its own, until the process ends.
pub fn serve(listener: &TcpListener, guard: &Guard, answer: impl Fn(Request) -> Response + Sync) {
    let connections = &AtomicUsize::new(0);
    let answer = &answer;
    std::thread::scope(|scope| {
        for mut stream in listener.incoming().flatten() {
            if connections.load(Ordering::Relaxed) >= MAX_CONNECTIONS {
                continue;
            }
            connections.fetch_add(1, Ordering::Relaxed);
            scope.spawn(move || {
                let response = match read_request(&mut stream, guard) {
                    Ok(request) => answer(request),
                    Err(refusal) => refusal,
                };
                // Writing fails if the browser has closed the connection, which is harmless.
                let _ = write_response(&mut stream, &response);
                connections.fetch_sub(1, Ordering::Relaxed);
            });
        }
    });
}

/// Reads one request, or returns the response that refuses it.
fn read_request(stream: &mut TcpStream, guard: &Guard) -> Result<Request, Response> {
    let deadline = Instant::now() + TIMEOUT;
    let mut bytes = Vec::new();
    let (mut request, body_range) = loop {
        read_more(stream, deadline, &mut bytes)?;
        let mut headers = [httparse::EMPTY_HEADER; MAX_HEADERS];
        let mut parsed = httparse::Request::new(&mut headers);
        match parsed.parse(&bytes) {
            Ok(httparse::Status::Complete(body_start)) => {
                let (request, body_length) = check_headers(&parsed, guard)?;
                break (request, body_start..body_start + body_length);
            }
            Ok(httparse::Status::Partial) if bytes.len() < MAX_HEADER_BYTES => {}
            Ok(httparse::Status::Partial) => {
                return Err(Response::text(HEADERS_TOO_LARGE, "the request headers are too large"));
            }
            Err(error) => return Err(Response::text(BAD_REQUEST, error.to_string())),
        }
    };
    while bytes.len() < body_range.end {
        read_more(stream, deadline, &mut bytes)?;
    }
    request.body = bytes[body_range].into();
    Ok(request)
}

/// Appends at least one byte from the stream, or fails if it ends or the deadline passes.
fn read_more(
    stream: &mut TcpStream,
    deadline: Instant,
    bytes: &mut Vec<u8>,
) -> Result<(), Response> {
    let mut chunk = [0; 4096];
    // After the deadline this is zero, which `set_read_timeout` rejects with an error.
    let remaining = deadline.saturating_duration_since(Instant::now());
    match stream.set_read_timeout(Some(remaining)).and_then(|()| stream.read(&mut chunk)) {
        Ok(0) | Err(_) => Err(Response::text(REQUEST_TIMEOUT, "the request is incomplete")),
        Ok(count) => {
            bytes.extend_from_slice(&chunk[..count]);
            Ok(())
        }
    }
}

/// Returns the request without its body, and the body's length, if the request is allowed.
fn check_headers(
    parsed: &httparse::Request<'_, '_>,
    guard: &Guard,
) -> Result<(Request, usize), Response> {
    let header = |name: &str| {
        let header = parsed.headers.iter().find(|header| header.name.eq_ignore_ascii_case(name))?;
        Some(str::from_utf8(header.value).unwrap_or_default())
    };
    let target = parsed.path.unwrap_or_default();
    let Some(path) = guard.admit(target, header("host"), header("origin")) else {
        return Err(Response::text(FORBIDDEN, "use the address that `swfgeom view` printed"));
    };
    let body_length = match header("content-length").unwrap_or("0").parse() {
        Ok(length) if length <= MAX_BODY_BYTES && header("transfer-encoding").is_none() => length,
        _ => {
            let message =
                format!("a request needs a Content-Length of at most {MAX_BODY_BYTES} bytes");
            return Err(Response::text(CONTENT_TOO_LARGE, message));
        }
    };
    let is_post = match parsed.method {
        Some("GET") => false,
        Some("POST") => true,
        _ => return Err(Response::text(METHOD_NOT_ALLOWED, "only GET and POST are supported")),
    };
    Ok((Request { is_post, path: path.into(), body: Vec::new() }, body_length))
}

fn write_response(
    stream: &mut TcpStream,
    Response { status, content_type, body }: &Response,
) -> io::Result<()> {
    stream.set_write_timeout(Some(TIMEOUT))?;
    stream.set_nodelay(true)?;
    let head = format!(
        "HTTP/1.1 {status} \r\nContent-Type: {content_type}\r\nContent-Length: {}\r\nConnection: close\r\n{}\r\n",
        body.len(),
        guard::HEADERS
    );
    stream.write_all(head.as_bytes())?;
    stream.write_all(body)?;
    // Closing a socket with unread bytes resets the connection, and the client may then never see
    // an error response. So the rest of the request is read and discarded.
    stream.shutdown(Shutdown::Write)?;
    stream.set_read_timeout(Some(DISCARD_TIMEOUT))?;
    io::copy(&mut stream.take(MAX_DISCARDED_BYTES), &mut io::sink()).map(drop)
}
