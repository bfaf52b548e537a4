use std::{
    error::Error as StdError,
    fmt, fs, io, mem,
    path::Path,
    pin::{Pin, pin},
    sync::{Mutex, PoisonError},
    task::{Context, Poll, ready},
    time::Duration,
};

use bytes::{Buf, Bytes};
use futures_util::{
    Stream, StreamExt, TryStreamExt,
    future::BoxFuture,
    stream::{self, BoxStream},
};
use tokio::io::{AsyncRead, AsyncReadExt};
use tokio_util::io::ReaderStream;

use super::{
    call::runtime,
    error::{Cause, Error, Timeout},
};
use crate::converter::MediaType;

/// The most that is handed over at once, so that a slow upload is seen to move.
pub(super) const CHUNK: usize = 64 * 1024;

/// Bytes that no converter touches, in memory or as a [`Stream`] of chunks.
///
/// As an argument it is an upload; as the `T` of a [`Call`](super::Call), a streamed download.
#[derive(Default)]
pub struct Body {
    content: Content,
    length: Option<u64>,
    media_type: Option<Box<MediaType>>,
}

enum Content {
    Bytes(Bytes),
    // Never locked: the mutex only makes a stream that is `Send` also `Sync`.
    Stream(Mutex<Chunks>),
}

struct Chunks {
    stream: BoxStream<'static, Result<Bytes, Error>>,
    /// How long a read may wait.
    patience: Option<Duration>,
    /// Exists only while a read waits, which for a small body is never.
    timer: Option<BoxFuture<'static, Result<Bytes, Error>>>,
}

impl Chunks {
    fn poll(&mut self, context: &mut Context<'_>) -> Poll<Option<Result<Bytes, Error>>> {
        let polled = self.stream.poll_next_unpin(context);
        let (Poll::Pending, Some(limit)) = (&polled, self.patience) else {
            self.timer = None;
            return polled;
        };
        let timer = self.timer.get_or_insert_with(|| Box::pin(expire(limit)));
        let expired = ready!(timer.as_mut().poll(context));
        (self.stream, self.timer) = (stream::empty().boxed(), None);
        Poll::Ready(Some(expired))
    }
}

async fn expire<T>(limit: Duration) -> Result<T, Error> {
    let sleep = async {
        tokio::time::sleep(limit).await;
        Err(Error::Timeout(Timeout::Read(limit)))
    };
    runtime::anywhere(pin!(sleep)).await
}

impl Default for Content {
    fn default() -> Self {
        Self::Bytes(Bytes::new())
    }
}

impl Body {
    /// No bytes.
    pub fn empty() -> Self {
        Self::default()
    }

    /// Streams the chunks. The body is sent chunked unless it is given a [length](Self::with_length).
    pub fn from_stream<B, E>(chunks: impl Stream<Item = Result<B, E>> + Send + 'static) -> Self
    where
        B: Into<Bytes> + 'static,
        E: Into<Box<dyn StdError + Send + Sync>> + 'static,
    {
        let chunks = chunks.map_ok(B::into).map_err(|cause| Error::Source(Cause::new(cause)));
        Self::streaming(chunks, None)
    }

    /// Streams what `reader` gives.
    pub fn from_reader(reader: impl AsyncRead + Send + 'static) -> Self {
        Self::from_stream(ReaderStream::with_capacity(reader, CHUNK))
    }

    /// Opens a file now, and streams it when the call runs.
    pub fn file(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let open = || {
            let file = fs::File::open(path)?;
            let metadata = file.metadata()?;
            let file = tokio::fs::File::from_std(file);
            match metadata.len() {
                _ if metadata.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
                // Pipes and the files of /proc claim to be empty.
                0 => Ok(Self::from_reader(file)),
                length => Ok(Self::from_reader(file.take(length)).with_length(length)),
            }
        };
        open().map_err(|cause: io::Error| {
            Error::Source(Cause::new(io::Error::new(cause.kind(), format!("{path:?}: {cause}"))))
        })
    }

    /// States how many bytes a stream holds. Sending fails if it holds more or fewer.
    #[must_use]
    pub fn with_length(mut self, length: u64) -> Self {
        self.length = Some(length);
        self
    }

    /// Labels the body, for its `Content-Type`.
    #[must_use]
    pub fn with_media_type(mut self, media_type: MediaType) -> Self {
        self.media_type = Some(Box::new(media_type));
        self
    }

    /// The body's label, if it has one.
    pub fn media_type(&self) -> Option<&MediaType> {
        self.media_type.as_deref()
    }

    /// How many bytes are left, if that is known.
    pub fn length(&self) -> Option<u64> {
        self.as_bytes().map(|bytes| bytes.len() as u64).or(self.length)
    }

    /// The bytes, unless they are streamed.
    pub fn as_bytes(&self) -> Option<&Bytes> {
        match &self.content {
            Content::Bytes(bytes) => Some(bytes),
            Content::Stream(_) => None,
        }
    }

    /// A copy, unless the body is streamed.
    pub fn try_clone(&self) -> Option<Self> {
        Some(Self { media_type: self.media_type.clone(), ..self.as_bytes()?.clone().into() })
    }

    /// The next chunk, or `None` at the end.
    pub async fn chunk(&mut self) -> Result<Option<Bytes>, Error> {
        self.try_next().await
    }

    /// Reads everything into memory. More than `limit` bytes is [`Error::TooLarge`].
    pub async fn buffer(mut self, limit: usize) -> Result<Bytes, Error> {
        self.drain(limit).await
    }

    pub(super) async fn drain(&mut self, limit: usize) -> Result<Bytes, Error> {
        let too_large = || Error::TooLarge { limit, status: None };
        if self.length().is_some_and(|length| length > limit as u64) {
            return Err(too_large());
        }
        // Most bodies arrive as one chunk, which then need not be copied.
        let (mut first, mut joined) = (Bytes::new(), Vec::new());
        while let Some(chunk) = self.chunk().await? {
            let held = first.len() + joined.len();
            if held + chunk.len() > limit {
                return Err(too_large());
            } else if held == 0 {
                first = chunk;
            } else {
                joined.extend_from_slice(&mem::take(&mut first));
                joined.extend_from_slice(&chunk);
            }
        }
        Ok(if joined.is_empty() { first } else { joined.into() })
    }

    /// Turns the body into a blocking [`io::Read`], for callers with no runtime.
    pub fn into_reader(self) -> BodyReader {
        BodyReader { body: Ok(self), chunk: Bytes::new() }
    }

    /// Makes a read that waits longer than `limit` fail.
    pub(super) fn watch(&mut self, limit: Duration) {
        if let Content::Stream(chunks) = &mut self.content {
            chunks.get_mut().unwrap_or_else(PoisonError::into_inner).patience = Some(limit);
        }
    }

    pub(super) fn streaming(
        chunks: impl Stream<Item = Result<Bytes, Error>> + Send + 'static,
        length: Option<u64>,
    ) -> Self {
        let content = Content::Stream(Mutex::new(Chunks {
            stream: chunks.fuse().boxed(),
            patience: None,
            timer: None,
        }));
        Self { content, length, media_type: None }
    }
}

impl Stream for Body {
    type Item = Result<Bytes, Error>;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let polled = match &mut self.content {
            Content::Bytes(bytes) => {
                let chunk = bytes.split_to(bytes.len().min(CHUNK));
                return Poll::Ready((!chunk.is_empty()).then_some(Ok(chunk)));
            }
            Content::Stream(chunks) => {
                chunks.get_mut().unwrap_or_else(PoisonError::into_inner).poll(context)
            }
        };
        if let (Poll::Ready(Some(Ok(chunk))), Some(left)) = (&polled, &mut self.length) {
            *left = left.saturating_sub(chunk.len() as u64);
        }
        polled
    }
}

macro_rules! from_bytes {
    ($($source:ty),*) => {$(
        impl From<$source> for Body {
            fn from(bytes: $source) -> Self {
                Self { content: Content::Bytes(bytes.into()), length: None, media_type: None }
            }
        }
    )*};
}

from_bytes!(Bytes, Vec<u8>, String, &'static [u8], &'static str);

impl fmt::Debug for Body {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Body").field("length", &self.length()).finish_non_exhaustive()
    }
}

/// A [`Body`] for blocking code. Its errors wrap an [`Error`].
pub struct BodyReader {
    body: Result<Body, Error>,
    chunk: Bytes,
}

impl io::Read for BodyReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.chunk.is_empty() && !buffer.is_empty() {
            let body = self.body.as_mut().map_err(|error| io::Error::other(error.clone()))?;
            let mut body = mem::take(body);
            match runtime::block_on(async { Ok((body.chunk().await?, body)) }) {
                Ok((Some(chunk), body)) => (self.chunk, self.body) = (chunk, Ok(body)),
                Ok((None, _)) => break,
                Err(error) => self.body = Err(error),
            }
        }
        let count = buffer.len().min(self.chunk.len());
        self.chunk.copy_to_slice(&mut buffer[..count]);
        Ok(count)
    }
}

impl fmt::Debug for BodyReader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BodyReader").field("body", &self.body).finish_non_exhaustive()
    }
}
