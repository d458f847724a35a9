//! Messages in and out. lsp-server's own reader stops at the first bad message, and this one goes on.

use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{Receiver, channel};

use lsp_server::{ErrorCode, Message, Notification};
use serde_json::{Value, json};

const LARGEST_MESSAGE: u64 = 256 << 20;
const LONGEST_HEADER: u64 = 64 << 10;
const LENGTH_HEADER: &str = "content-length:";

/// The messages of standard input, until it ends. A bad one is answered here.
pub fn listen() -> Receiver<Message> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Ok(Some(content)) = read_content(&mut input) {
            if parse(&content).is_some_and(|message| sender.send(message).is_err()) {
                break;
            }
        }
    });
    receiver
}

fn read_content(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.take(LONGEST_HEADER).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // After a wrong length, the header stands behind the rest of the last message.
        if let Some((_, number)) = line.rsplit_once(LENGTH_HEADER) {
            length = number.trim().parse::<u64>().ok().filter(|&length| length <= LARGEST_MESSAGE);
            if length.is_none() {
                refuse(Value::Null, ErrorCode::ParseError, "the Content-Length is no number, or over 256 MB");
            }
        } else if let Some(length) = length.filter(|_| line.trim().is_empty()) {
            let mut content = Vec::new();
            input.take(length).read_to_end(&mut content)?;
            return Ok(Some(content));
        }
    }
}

fn parse(content: &[u8]) -> Option<Message> {
    let value = serde_json::from_str::<Value>(&String::from_utf8_lossy(content));
    let value = value.inspect_err(|error| refuse(Value::Null, ErrorCode::ParseError, &error.to_string())).ok()?;
    let id = value["id"].clone();
    match serde_json::from_value(value) {
        // A request with an id that lsp-server cannot hold would pass for a notification.
        Ok(message) if id.is_null() || !matches!(message, Message::Notification(_)) => return Some(message),
        _ => refuse(id, ErrorCode::InvalidRequest, "this is no request, response or notification"),
    }
    None
}

fn refuse(id: Value, code: ErrorCode, message: &str) {
    let text = json!({"jsonrpc": "2.0", "id": id, "error": {"code": code as i32, "message": message}}).to_string();
    let mut output = io::stdout().lock();
    let _ = write!(output, "Content-Length: {}\r\n\r\n{text}", text.len()).and_then(|()| output.flush());
}

/// If the editor has gone, the input ends too.
pub fn send(message: impl Into<Message>) {
    let _ = message.into().write(&mut io::stdout().lock());
}

pub fn notify<N: lsp_types::Notification>(params: N::Params) {
    send(Notification::new(N::METHOD.to_string(), params));
}
