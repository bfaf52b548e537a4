//! A loopback server that keeps the bytes it receives, and answers with the bytes it is given.

use std::{
    io::{self, BufRead, BufReader, Read, Write},
    net::{TcpListener, TcpStream},
    sync::{Arc, Mutex},
    thread,
};

use abstract_factory::{
    converter::Json,
    rest::{Client, ClientBuilder},
};

#[derive(Clone, Debug)]
pub(crate) struct Received {
    pub(crate) head: String,
    pub(crate) body: Vec<u8>,
}

impl Received {
    /// The verb and the target.
    pub(crate) fn line(&self) -> &str {
        self.head.split_once(" HTTP/1.1").unwrap().0
    }

    pub(crate) fn header(&self, name: &str) -> Vec<&str> {
        let values =
            self.head.lines().filter_map(|line| line.strip_prefix(name)?.strip_prefix(':'));
        values.map(str::trim).collect()
    }

    pub(crate) fn text(&self) -> &str {
        str::from_utf8(&self.body).unwrap()
    }
}

pub(crate) struct Server {
    pub(crate) base: String,
    received: Arc<Mutex<Vec<Received>>>,
}

impl Server {
    /// `answer` writes to the connection, which is closed when it returns.
    pub(crate) fn start(
        answer: impl Fn(&Received, &mut TcpStream) -> io::Result<()> + Send + Sync + 'static,
    ) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let base = format!("http://{}/v2/", listener.local_addr().unwrap());
        let shared = Arc::<Mutex<Vec<_>>>::default();
        let (received, answer) = (shared.clone(), Arc::new(answer));
        thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let (received, answer) = (shared.clone(), answer.clone());
                thread::spawn(move || {
                    let request = read(&stream)?;
                    received.lock().unwrap().push(request.clone());
                    answer(&request, &mut stream)
                });
            }
        });
        Self { base, received }
    }

    pub(crate) fn always(reply: Vec<u8>) -> Self {
        Self::start(move |_, stream| stream.write_all(&reply))
    }

    pub(crate) fn ok() -> Self {
        Self::always(reply(200, &[], ""))
    }

    /// Writes `start`, then waits until the client hangs up.
    pub(crate) fn stalling(start: &'static str) -> Self {
        Self::start(move |_, stream| {
            stream.write_all(start.as_bytes())?;
            stream.read(&mut [0]).map(drop)
        })
    }

    pub(crate) fn builder(&self) -> ClientBuilder {
        Client::builder().base_url(&self.base).converter(Json)
    }

    pub(crate) fn client(&self) -> Client {
        self.builder().build().unwrap()
    }

    pub(crate) fn received(&self) -> Vec<Received> {
        self.received.lock().unwrap().clone()
    }

    pub(crate) fn last(&self) -> Received {
        self.received().pop().expect("a request arrived")
    }
}

pub(crate) fn reply(status: u16, headers: &[&str], body: impl AsRef<[u8]>) -> Vec<u8> {
    let lines: String = headers.iter().flat_map(|line| [line, "\r\n"]).collect();
    let length = body.as_ref().len();
    let head = format!(
        "HTTP/1.1 {status} X\r\nconnection: close\r\n{lines}content-length: {length}\r\n\r\n"
    );
    [head.as_bytes(), body.as_ref()].concat()
}

fn read(stream: &TcpStream) -> io::Result<Received> {
    let mut reader = BufReader::new(stream);
    let mut request = Received { head: String::new(), body: Vec::new() };
    while !request.head.ends_with("\r\n\r\n") {
        if reader.read_line(&mut request.head)? == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
    }
    if let [length] = request.header("content-length")[..] {
        request.body = vec![0; length.parse().unwrap()];
        reader.read_exact(&mut request.body)?;
    } else if request.header("transfer-encoding") == ["chunked"] {
        loop {
            let mut size = String::new();
            reader.read_line(&mut size)?;
            let size = usize::from_str_radix(size.trim(), 16).map_err(io::Error::other)?;
            let mut chunk = vec![0; size + 2];
            reader.read_exact(&mut chunk)?;
            request.body.extend(&chunk[..size]);
            if size == 0 {
                break;
            }
        }
    }
    Ok(request)
}
