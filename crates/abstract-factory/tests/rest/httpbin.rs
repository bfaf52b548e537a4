//! Against a server written elsewhere. `.ci/needs/httpbin.sh` starts it and runs these.

use std::{env, io::Read, time::Duration};

use abstract_factory::{
    converter::{Json, Xml},
    rest::{Body, Call, Client, Error, Part, RawReply, Response, service},
};
use serde_json::{Value, json};

use crate::Item;

const AWKWARD: &str = "茶 & milk+1=2 %/?#\"";

#[service]
trait Httpbin {
    #[get("anything/{id}")]
    #[headers("X-Fixed: a")]
    fn echo(&self, #[path] id: &str, #[query] q: &[&str], #[header] x_tag: &str) -> Call<Value>;
    #[post("post")]
    #[form]
    fn form(&self, #[field] text: &str, #[field] n: &[u8]) -> Call<Value>;
    #[post("post")]
    #[multipart]
    fn parts(
        &self,
        #[part("text")] text: &str,
        #[part("item")] item: &Item,
        #[part] file: Part,
    ) -> Call<Value>;
    #[http("DELETE", "delete", body)]
    fn delete(&self, #[body] item: &Item) -> Call<Value>;
    #[get]
    fn value(&self, #[url] url: &str) -> Call<Response<Value>>;
    #[get]
    fn raw(&self, #[url] url: &str) -> Call<RawReply>;
    #[get("stream-bytes/{count}?seed=1")]
    fn stream(&self, #[path] count: usize) -> Call<Body>;
}

fn httpbin() -> HttpbinClient {
    let base = env::var("HTTPBIN_URL").expect("HTTPBIN_URL names an httpbin on loopback");
    HttpbinClient::new(
        Client::builder().base_url(base).converter(Json).converter(Xml).build().unwrap(),
    )
}

#[test]
#[ignore = "needs httpbin: run .ci/needs/httpbin.sh"]
fn it_reads_our_requests_as_they_were_meant() {
    let seen = httpbin().echo("red mug?", &[AWKWARD, ""], "b").execute().unwrap();
    assert!(seen["url"].as_str().unwrap().contains("/anything/red%20mug%3F?"), "{seen}");
    assert_eq!(seen["args"], json!({"q": [AWKWARD, ""]}));
    assert_eq!(
        (&seen["headers"]["X-Fixed"], &seen["headers"]["X-Tag"]),
        (&json!("a"), &json!("b"))
    );

    let seen = httpbin().form(AWKWARD, &[1, 2]).execute().unwrap();
    assert_eq!(seen["form"], json!({"text": AWKWARD, "n": ["1", "2"]}));

    let file = Part::new("file", "one\r\n--two").file_name("茶\"\r\n.txt");
    let seen = httpbin().parts(AWKWARD, &Item { id: 7 }, file).execute().unwrap();
    assert_eq!(seen["form"], json!({"text": AWKWARD, "item": r#"{"id":7}"#}));
    assert_eq!(seen["files"], json!({"file": "one\r\n--two"}));

    assert_eq!(httpbin().delete(&Item { id: 7 }).execute().unwrap()["json"], json!({"id": 7}));
}

#[test]
#[ignore = "needs httpbin: run .ci/needs/httpbin.sh"]
fn we_read_its_replies() {
    let value = |url| httpbin().value(url).execute().unwrap();
    assert_eq!(value("gzip").body().unwrap()["gzipped"], true);
    assert_eq!(value("xml").body().unwrap()["@title"], "Sample Slide Show");
    assert_eq!(value("redirect/20").redirected_to().unwrap().path(), "/get");
    assert!(value("status/418").error_body().unwrap().text().unwrap().contains("teapot"));
    assert!(httpbin().raw("image/png").execute().unwrap().bytes().starts_with(b"\x89PNG"));

    let mut streamed = Vec::new();
    httpbin().stream(90_000).execute().unwrap().into_reader().read_to_end(&mut streamed).unwrap();
    assert_eq!(streamed.len(), 90_000);
}

#[test]
#[ignore = "needs httpbin: run .ci/needs/httpbin.sh"]
fn its_faults_are_told_apart() {
    let value = |url| httpbin().value(url);
    assert!(matches!(value("redirect/21").execute(), Err(Error::RedirectLoop { .. })));
    assert!(matches!(value("html").execute(), Err(Error::Decode { .. })));
    assert!(matches!(value("status/204").execute(), Err(Error::NoContent(_))));
    let slow = value("delay/5").timeout(Duration::from_millis(200));
    assert!(matches!(slow.execute(), Err(Error::Timeout(_))));
}
