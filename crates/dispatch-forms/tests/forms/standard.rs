//! Traits that the user does not own.

use std::{
    error::Error,
    fmt::{self, Display},
    hash::{DefaultHasher, Hasher},
    io::{self, BufRead, Cursor, Read, Seek, Write},
};

use dispatch_forms::{enum_form, forms, forward};

use crate::{
    block_on,
    overrides::{calls, record},
};

/// Overrides what `Box<dyn Trait>` passes on.
struct Recorder;

macro_rules! recorded {
    ($(fn $name:ident($($argument:ty),*) -> $result:ty = $value:expr;)*) => {$(
        fn $name(&mut self, $(_: $argument),*) -> $result {
            record(stringify!($name));
            $value
        }
    )*};
}

impl Read for Recorder {
    recorded! {
        fn read(&mut [u8]) -> io::Result<usize> = Ok(0);
        fn read_vectored(&mut [io::IoSliceMut<'_>]) -> io::Result<usize> = Ok(0);
        fn read_to_end(&mut Vec<u8>) -> io::Result<usize> = Ok(0);
        fn read_to_string(&mut String) -> io::Result<usize> = Ok(0);
        fn read_exact(&mut [u8]) -> io::Result<()> = Ok(());
    }
}

impl BufRead for Recorder {
    recorded! {
        fn fill_buf() -> io::Result<&[u8]> = Ok(&[]);
        fn consume(usize) -> () = ();
        fn read_until(u8, &mut Vec<u8>) -> io::Result<usize> = Ok(0);
        fn skip_until(u8) -> io::Result<usize> = Ok(0);
        fn read_line(&mut String) -> io::Result<usize> = Ok(0);
    }
}

impl Write for Recorder {
    recorded! {
        fn write(&[u8]) -> io::Result<usize> = Ok(1);
        fn write_vectored(&[io::IoSlice<'_>]) -> io::Result<usize> = Ok(0);
        fn flush() -> io::Result<()> = Ok(());
        fn write_all(&[u8]) -> io::Result<()> = Ok(());
        fn write_fmt(fmt::Arguments<'_>) -> io::Result<()> = Ok(());
    }
}

impl Seek for Recorder {
    recorded! {
        fn seek(io::SeekFrom) -> io::Result<u64> = Ok(0);
        fn rewind() -> io::Result<()> = Ok(());
        fn stream_position() -> io::Result<u64> = Ok(0);
        fn seek_relative(i64) -> io::Result<()> = Ok(());
    }
}

impl Iterator for Recorder {
    type Item = f64;

    recorded! {
        fn next() -> Option<f64> = None;
        fn nth(usize) -> Option<f64> = None;
    }

    fn count(self) -> usize {
        record("count");
        0
    }
}

impl DoubleEndedIterator for Recorder {
    recorded! {
        fn next_back() -> Option<f64> = None;
        fn nth_back(usize) -> Option<f64> = None;
    }
}

#[forms(dyn = DynFile)]
trait File: BufRead + Write + Seek {}

impl File for Recorder {}

#[forms(dyn = DynRows)]
trait Rows: DoubleEndedIterator<Item = f64> {}

impl Rows for Recorder {}

#[enum_form(Read, BufRead, io::Write, std::io::Seek, Iterator, DoubleEndedIterator)]
enum AnyRecorder {
    One(Recorder),
    Other(Recorder),
}

#[forms]
trait Disk {
    type File: BufRead + Write + Seek;
    fn open(&self) -> Self::File;
    fn rows(&self) -> impl DoubleEndedIterator<Item = f64>;
}

impl Disk for Recorder {
    type File = Self;
    fn open(&self) -> Self {
        Self
    }
    fn rows(&self) -> impl DoubleEndedIterator<Item = f64> {
        Self
    }
}

#[enum_form(Disk)]
enum AnyDisk {
    Recorder,
    Boxed(Box<Recorder>),
}

#[test]
fn each_override_of_an_io_trait_is_reached() {
    fn run(mut file: impl BufRead + Write + Seek) -> io::Result<()> {
        let (bytes, text) = (&mut vec![0], &mut String::new());
        let _ = (file.read(bytes)?, file.read_vectored(&mut [])?, file.read_to_end(bytes)?);
        let _ = (file.read_to_string(text)?, file.read_exact(bytes)?, file.fill_buf()?.len());
        let _ = (file.consume(0), file.read_until(0, bytes)?, file.skip_until(0)?);
        let _ = (file.read_line(text)?, file.write(bytes)?, file.write_vectored(&[])?);
        let _ = (file.flush()?, file.write_all(bytes)?, write!(file, "{text}")?);
        let _ = (file.seek(io::SeekFrom::End(0))?, file.rewind()?, file.stream_position()?);
        file.seek_relative(1)
    }
    let direct = calls(|| run(Recorder).unwrap());
    assert_eq!(direct.len(), 19);
    assert_eq!(calls(|| run(AnyRecorder::One(Recorder)).unwrap()), direct);
    assert_eq!(calls(|| run(AnyDisk::Recorder.open()).unwrap()), direct);
    assert_eq!(calls(|| run(DynFile::new(Recorder)).unwrap()), direct);
}

#[test]
fn each_override_of_an_iterator_is_reached() {
    fn run(mut rows: impl DoubleEndedIterator) -> Vec<&'static str> {
        calls(|| drop((rows.nth(9), rows.nth_back(9), rows.count())))
    }
    assert_eq!(run(AnyRecorder::Other(Recorder)), ["nth", "nth_back", "count"]);
    assert_eq!(run(AnyDisk::Recorder.rows()), ["nth", "nth_back", "count"]);
    assert_eq!(run(DynRows::new(Recorder)), ["nth", "nth_back", "count"]);
}

#[test]
fn an_enum_has_the_other_standard_traits_with_no_declaration() {
    #[enum_form(Display, Error)]
    #[derive(Debug)]
    enum Fault {
        Format(fmt::Error),
        Io(io::Error),
    }

    #[enum_form(Future)]
    enum Soon<F> {
        Now(std::future::Ready<u8>),
        Later(F),
    }

    #[enum_form(Hasher)]
    enum AnyHasher {
        Sip(DefaultHasher),
    }

    #[enum_form(fmt::Write, AsRef<str>)]
    enum Text {
        Owned(String),
    }

    let fault = Fault::from(io::Error::other("full"));
    assert_eq!((fault.to_string(), fault.source().is_none()), ("full".into(), true));
    assert_eq!(block_on(Soon::Later(Box::pin(async { 3 }))), 3);
    assert_eq!(AnyHasher::from(DefaultHasher::new()).finish(), DefaultHasher::new().finish());
    let mut text = Text::from(String::new());
    fmt::Write::write_char(&mut text, 'a').unwrap();
    assert_eq!(text.as_ref(), "a");
}

#[test]
fn forward_fills_in_a_standard_trait() {
    struct Kept(Cursor<Vec<u8>>);

    #[forward(Self(inner) => inner)]
    impl Read for Kept {}

    assert_eq!(io::read_to_string(Kept(Cursor::new("abc".into()))).unwrap(), "abc");
}

mod other_crate {
    pub(crate) trait Clock {
        fn now(&self) -> u8;
        fn zone(&self) -> &str {
            "UTC"
        }
    }

    impl Clock for u8 {
        fn now(&self) -> u8 {
            *self
        }
        fn zone(&self) -> &str {
            "CST"
        }
    }
}

#[forms(foreign = crate::standard::other_crate::Clock, dyn = DynClock)]
trait Clock {
    fn now(&self) -> u8;
    fn zone(&self) -> &str;
}

#[test]
fn a_foreign_trait_gets_its_forms_from_a_declaration() {
    #[enum_form(Clock)]
    enum AnyClock {
        Fixed(u8),
        Other(DynClock),
    }

    let clock = AnyClock::from(DynClock::new(AnyClock::from(9)));
    assert_eq!((other_crate::Clock::now(&clock), other_crate::Clock::zone(&clock)), (9, "CST"));
}

mod namesakes {
    use dispatch_forms::{enum_form, forms};

    #[forms]
    trait Iterator {
        fn has_next(&self) -> bool;
    }

    #[forms]
    trait Write {
        fn pen(&self) -> u8;
    }

    #[forms(dyn = DynAuthor)]
    trait Author: Write + self::Iterator {}

    impl Iterator for u8 {
        fn has_next(&self) -> bool {
            true
        }
    }

    impl Write for u8 {
        fn pen(&self) -> u8 {
            *self
        }
    }

    impl Author for u8 {}

    #[enum_form(Write, Iterator, Author)]
    enum AnyAuthor {
        Number(u8),
    }

    #[test]
    fn the_users_own_trait_wins_over_a_standard_one_of_its_name() {
        let author = DynAuthor::new(AnyAuthor::from(4));
        assert_eq!((author.pen(), author.has_next()), (4, true));
    }
}
