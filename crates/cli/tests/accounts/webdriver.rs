//! Headless Chromium, through ChromeDriver.

use std::{
    fs,
    path::Path,
    process::Command,
    thread,
    time::{Duration, Instant},
};

use abstract_factory::{
    converter::Json,
    rest::{Client, http::Method},
};
use base64::{Engine, prelude::BASE64_STANDARD};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::server::Process;

pub(crate) struct Browser {
    http: Client,
    session: String,
    _driver: Process,
    _profile: TempDir,
}

impl Browser {
    pub(crate) fn start(language: &str) -> Self {
        let language = format!("--accept-lang={language}");
        let (mut driver, profile) = (Command::new("chromedriver"), TempDir::new().unwrap());
        let mut driver = Process::start(driver.arg("--port=0").env("TMPDIR", profile.path()));
        let port = loop {
            if let Some((_, port)) = driver.line().split_once("successfully on port ") {
                break port.trim_end_matches('.').to_owned();
            }
        };
        let http = Client::builder().base_url(format!("http://127.0.0.1:{port}/")).converter(Json);
        let http = http.read_timeout(Duration::from_mins(2)).build().unwrap();
        let mut args = vec![
            "--headless",
            &language,
            "--disable-gpu",
            "--disable-dev-shm-usage",
            "--disable-background-networking",
            "--disable-component-update",
            "--no-proxy-server",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        ];
        // Chromium will not start as root with its own sandbox on.
        let user = Command::new("id").arg("-u").output().unwrap();
        args.extend((user.stdout == b"0\n").then_some("--no-sandbox"));
        let screen = json!({ "width": 460, "height": 620, "pixelRatio": 1, "mobile": false, "touch": false });
        let options = json!({ "args": args, "mobileEmulation": { "deviceMetrics": screen } });
        let wanted = json!({ "goog:chromeOptions": options, "timeouts": { "implicit": 20_000 } });

        let mut browser =
            Self { http, session: "session".into(), _driver: driver, _profile: profile };
        let made = browser.post("", json!({ "capabilities": { "alwaysMatch": wanted } }));
        browser.session = format!("session/{}", made["sessionId"].as_str().unwrap());
        browser
    }

    pub(crate) fn open(&self, url: &str) {
        self.post("/url", json!({ "url": url }));
    }

    /// Presses `back`, `forward` or `refresh`.
    pub(crate) fn press(&self, button: &str) {
        self.post(&format!("/{button}"), json!({}));
    }

    pub(crate) fn add_latency(&self, milliseconds: u32) {
        let conditions = json!({ "latency": milliseconds, "throughput": 10_000_000 });
        self.post("/chromium/network_conditions", json!({ "network_conditions": conditions }));
    }

    /// Clicks a button, and again before the answer can have come.
    pub(crate) fn double_click(&self, text: &str) {
        let script = "const button = [...document.querySelectorAll('button')]
                          .find(button => button.textContent == arguments[0]);
                      button.click();
                      setTimeout(() => button.click(), 120);";
        self.post("/execute/sync", json!({ "script": script, "args": [text] }));
    }

    /// Clicks the first link, button or summary that has this text, within `scope`, an XPath.
    pub(crate) fn click_in(&self, scope: &str, text: &str) {
        let path = format!("{scope}//*[self::a or self::button or self::summary][.='{text}']");
        self.post(&format!("{}/click", self.find(&path)), json!({}));
    }

    pub(crate) fn click(&self, text: &str) {
        self.click_in("", text);
    }

    pub(crate) fn tick(&self, name: &str) {
        self.post(&format!("{}/click", self.find(&format!("//input[@name='{name}']"))), json!({}));
    }

    pub(crate) fn fill(&self, name: &str, text: &str) {
        let field = self.find(&format!("//input[@name='{name}'][not(@type='hidden')]"));
        self.post(&format!("{field}/clear"), json!({}));
        // Some versions of ChromeDriver cannot type an emoji.
        if text.chars().any(|c| c.len_utf16() > 1) {
            let script = "document.getElementsByName(arguments[0])[0].value = arguments[1]";
            self.post("/execute/sync", json!({ "script": script, "args": [name, text] }));
            return;
        }
        self.post(&format!("{field}/value"), json!({ "text": text }));
    }

    /// Waits until the page shows `text`, and gives all that it shows.
    #[track_caller]
    pub(crate) fn sees(&self, text: &str) -> String {
        let (started, script) =
            (Instant::now(), json!({ "script": "return document.body.innerText", "args": [] }));
        loop {
            // It fails now and then while one page replaces another.
            let shown = self.try_post("/execute/sync", &script).unwrap_or_else(Value::from);
            let shown = shown.as_str().unwrap_or_default();
            if shown.contains(text) {
                return shown.into();
            }
            assert!(started.elapsed() < Duration::from_secs(30), "no {text:?} in {shown:?}");
            thread::sleep(Duration::from_millis(50));
        }
    }

    pub(crate) fn screenshot(&self, name: &str) {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("screenshots");
        let request = self.http.request_url(Method::GET, format!("{}/screenshot", self.session));
        let png = BASE64_STANDARD
            .decode(request.call::<Value>().execute().unwrap()["value"].as_str().unwrap());
        fs::create_dir_all(&folder).unwrap();
        fs::write(folder.join(format!("{name}.png")), png.unwrap()).unwrap();
    }

    fn find(&self, path: &str) -> String {
        let found = self.post("/element", json!({ "using": "xpath", "value": path }));
        format!(
            "/element/{}",
            found.as_object().unwrap().values().next().unwrap().as_str().unwrap()
        )
    }

    fn post(&self, path: &str, body: Value) -> Value {
        self.try_post(path, &body).unwrap_or_else(|error| panic!("{path} {body}: {error}"))
    }

    fn try_post(&self, path: &str, body: &Value) -> Result<Value, String> {
        let request = self.http.request_url(Method::POST, format!("{}{path}", self.session));
        match request.call_with::<Value>(body).execute() {
            Ok(mut reply) => Ok(reply["value"].take()),
            Err(error) => {
                Err(error.reply().map_or(error.to_string(), |reply| reply.text().unwrap()))
            }
        }
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        let _ = self.http.request_url(Method::DELETE, &self.session).call::<()>().execute();
    }
}
