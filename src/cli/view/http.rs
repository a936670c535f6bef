//! As much HTTP as one page needs: a request for each connection, bounded in size and in time.

use std::borrow::Cow;
use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use super::guard::{self, Guard};

const LARGEST_HEAD: usize = 32 << 10;
const LARGEST_BODY: usize = 256 << 10;
const MAX_CONNECTIONS: usize = 64;
const TIMEOUT: Duration = Duration::from_secs(10);

pub struct Request {
    pub is_post: bool,
    /// What follows the token.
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

pub fn serve(listener: &TcpListener, guard: &Guard, answer: impl Fn(Request) -> Response + Sync) {
    let (open, answer) = (&AtomicUsize::new(0), &answer);
    std::thread::scope(|scope| {
        for mut stream in
            listener.incoming().flatten().filter(|_| open.load(Ordering::Relaxed) < MAX_CONNECTIONS)
        {
            open.fetch_add(1, Ordering::Relaxed);
            scope.spawn(move || {
                let response = read(&mut stream, guard).map_or_else(|refusal| refusal, answer);
                // A browser that has gone away needs no answer.
                let _ = write(&mut stream, &response);
                open.fetch_sub(1, Ordering::Relaxed);
            });
        }
    });
}

fn read(stream: &mut TcpStream, guard: &Guard) -> Result<Request, Response> {
    let (deadline, mut bytes) = (Instant::now() + TIMEOUT, Vec::new());
    let mut read_more = |bytes: &mut Vec<u8>| {
        let mut chunk = [0; 4096];
        let in_time =
            stream.set_read_timeout(Some(deadline.saturating_duration_since(Instant::now())));
        let count = in_time.and_then(|()| stream.read(&mut chunk)).ok().filter(|&count| count > 0);
        count
            .map(|count| bytes.extend_from_slice(&chunk[..count]))
            .ok_or_else(|| Response::text(408, "the request broke off"))
    };
    let (mut request, head, length) = loop {
        read_more(&mut bytes)?;
        let mut headers = [httparse::EMPTY_HEADER; 64];
        let mut parsed = httparse::Request::new(&mut headers);
        match parsed.parse(&bytes) {
            Ok(httparse::Status::Complete(head)) => {
                break admit(&parsed, guard).map(|(request, length)| (request, head, length))?;
            }
            Ok(_) if bytes.len() < LARGEST_HEAD => {}
            Ok(_) => return Err(Response::text(431, "the request's head is too large")),
            Err(error) => return Err(Response::text(400, error.to_string())),
        }
    };
    while bytes.len() < head + length {
        read_more(&mut bytes)?;
    }
    request.body = bytes[head..head + length].into();
    Ok(request)
}

/// The request so far, and the length of its body.
fn admit(parsed: &httparse::Request<'_, '_>, guard: &Guard) -> Result<(Request, usize), Response> {
    let header = |name: &str| {
        parsed
            .headers
            .iter()
            .find(|header| header.name.eq_ignore_ascii_case(name))
            .map(|header| str::from_utf8(header.value).unwrap_or_default())
    };
    let path = guard.admit(parsed.path.unwrap_or_default(), header("host"), header("origin"));
    let path =
        path.ok_or_else(|| Response::text(403, "use the address that `swfgeom view` printed"))?;
    let length = header("content-length")
        .unwrap_or("0")
        .parse()
        .ok()
        .filter(|&length| length <= LARGEST_BODY && header("transfer-encoding").is_none());
    let length = length.ok_or_else(|| {
        Response::text(
            413,
            format!("a request must state its length, of at most {LARGEST_BODY} bytes"),
        )
    })?;
    match parsed.method {
        Some(method @ ("GET" | "POST")) => {
            Ok((Request { is_post: method == "POST", path: path.into(), body: Vec::new() }, length))
        }
        _ => Err(Response::text(405, "only GET and POST are answered")),
    }
}

fn write(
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
    // Closing with unread bytes would reset the connection, and lose a refusal on its way.
    stream.shutdown(Shutdown::Write)?;
    stream.set_read_timeout(Some(Duration::from_millis(200)))?;
    io::copy(&mut stream.take(64 * LARGEST_BODY as u64), &mut io::sink()).map(drop)
}
