use dispatch_forms::{enum_form, forms};

use crate::{block_on, sent};

#[forms(dyn = DynLink)]
trait Link: Send {
    async fn send(&mut self, text: &str, log: &mut Vec<&str>) -> &str;
    async fn close(self) -> usize;
}

trait Soon<T>: Future<Output = T> + Send {}

impl<T, F: Future<Output = T> + Send> Soon<T> for F {}

#[forms(dyn = DynDialer)]
trait Dialer: Send + Sync {
    #[forms(dyn = DynLink)]
    type Link: Link;

    async fn dial(&self) -> Option<Self::Link>;
    fn redial(&self, to: &str) -> impl Future<Output = Result<Self::Link, String>> + Send;
    fn ping(&self) -> impl Future<Output = u8> + Send + 'static;
    fn echo<'a>(&'a self, text: &'a str) -> impl Future<Output = &'a str> + Send + 'a;
    #[forms(future)]
    fn id(&self) -> impl Soon<u8>;
}

struct Line<const N: u8>;
struct Wire<const N: u8>(String);

impl<const N: u8> Link for Wire<N> {
    async fn send(&mut self, text: &str, log: &mut Vec<&str>) -> &str {
        log.push("sent");
        self.0.push_str(text);
        &self.0
    }

    async fn close(self) -> usize {
        self.0.len()
    }
}

impl<const N: u8> Dialer for Line<N> {
    type Link = Wire<N>;

    async fn dial(&self) -> Option<Wire<N>> {
        Some(Wire(N.to_string()))
    }

    async fn redial(&self, to: &str) -> Result<Wire<N>, String> {
        Ok(Wire(format!("{N}{to}")))
    }

    fn ping(&self) -> impl Future<Output = u8> + Send + 'static {
        std::future::ready(N)
    }

    async fn echo<'a>(&'a self, text: &'a str) -> &'a str {
        text
    }

    fn id(&self) -> impl Soon<u8> {
        async { N }
    }
}

#[enum_form(Dialer)]
enum AnyDialer {
    One(Line<1>),
    Two(Line<2>),
}

async fn check(dialer: impl Dialer) {
    let (mut link, mut log) = (dialer.dial().await.unwrap(), Vec::new());
    assert_eq!(link.send("a", &mut log).await, "2a");
    assert_eq!(log, ["sent"]);
    assert_eq!(sent(dialer.redial("abc")).await.unwrap().close().await, 4);
    assert_eq!(dialer.echo("hello").await, "hello");
    assert_eq!(sent(dialer.id()).await, 2);
    assert_eq!(dialer.ping().await, 2);
}

#[test]
fn futures_work_in_every_form_and_keep_their_bounds() {
    block_on(check(&Line::<2>));
    block_on(sent(check(AnyDialer::from(Line::<2>))));
    block_on(check(DynDialer::new(Line::<2>)));
}
