//! Proxy: a guard stands in front of a service, and callers cannot tell the two apart.

/// The subject: what callers see.
trait Service {
    fn read(&self, user: &str, page: &str) -> Result<String, String>;
}

/// The real subject. It knows nothing about who may read what.
struct Wiki;

impl Service for Wiki {
    fn read(&self, _user: &str, page: &str) -> Result<String, String> {
        Ok(format!("the text of {page}"))
    }
}

/// The proxy. It has the same trait as the service that it holds, and decides what gets through.
struct Guard<S> {
    service: S,
    member: &'static str,
}

impl<S: Service> Service for Guard<S> {
    fn read(&self, user: &str, page: &str) -> Result<String, String> {
        if user != self.member {
            return Err(format!("{user} may not read {page}"));
        }
        self.service.read(user, page)
    }
}

/// The client, written once. Given `Wiki` or `Guard<Wiki>` itself, it is the static form.
fn visit(service: &impl Service) -> String {
    let read = |user| match service.read(user, "Recipes") {
        Ok(text) => format!("{user} reads {text}"),
        Err(refusal) => refusal,
    };
    format!("{}; {}", read("Ann"), read("Bob"))
}

// Enum: a setting decides at run time whether there is a guard.

enum AnyService {
    Open(Wiki),
    Guarded(Guard<Wiki>),
}

impl Service for AnyService {
    fn read(&self, user: &str, page: &str) -> Result<String, String> {
        match self {
            Self::Open(service) => service.read(user, page),
            Self::Guarded(service) => service.read(user, page),
        }
    }
}

// Dyn: any service, behind any number of proxies from any crate.

impl Service for Box<dyn Service> {
    fn read(&self, user: &str, page: &str) -> Result<String, String> {
        (**self).read(user, page)
    }
}

/// Visits the wiki without and with its guard, in each form.
pub fn three_forms() -> [(&'static str, [String; 2]); 3] {
    let guarded = || Guard { service: Wiki, member: "Ann" };
    let chosen = [AnyService::Open(Wiki), AnyService::Guarded(guarded())];
    let boxed: [Box<dyn Service>; 2] = [Box::new(Wiki), Box::new(guarded())];
    [
        ("static: Wiki, Guard<Wiki>", [visit(&Wiki), visit(&guarded())]),
        ("enum: AnyService", chosen.map(|service| visit(&service))),
        ("dyn: Box<dyn Service>", boxed.map(|service| visit(&service))),
    ]
}

#[allow(clippy::print_stdout)]
fn main() {
    let forms = three_forms();
    for (form, results) in &forms {
        println!("{form}\n  {}", results.join("\n  "));
        assert_eq!(results, &forms[0].1, "the forms must agree");
    }
}
