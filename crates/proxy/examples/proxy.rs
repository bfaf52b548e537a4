//! Proxy: a guard stands in front of a service, and callers cannot tell the two apart.

/// The subject: what callers see. No method has a default, so a new one stops the guard from
/// compiling until someone decides who may call it.
trait Service {
    fn read(&self, page: &str) -> Result<String, Refused>;
    fn history(&self, page: &str) -> Result<String, Refused>;
}

struct Refused;

/// The real subject. It knows nothing about who may do what.
struct Wiki;

impl Service for Wiki {
    fn read(&self, page: &str) -> Result<String, Refused> {
        Ok(format!("the text of {page}"))
    }

    fn history(&self, page: &str) -> Result<String, Refused> {
        Ok(format!("the edits to {page}"))
    }
}

/// Each role may do all that those before it may.
#[derive(PartialEq, PartialOrd)]
enum Role {
    Guest,
    Member,
    Editor,
}

/// The proxy. It has the same trait as the service that it holds, and decides what gets through.
struct Guard<S> {
    service: S,
    role: Role,
}

impl<S> Guard<S> {
    fn require(&self, role: Role) -> Result<&S, Refused> {
        if self.role >= role { Ok(&self.service) } else { Err(Refused) }
    }
}

impl<S: Service> Service for Guard<S> {
    fn read(&self, page: &str) -> Result<String, Refused> {
        self.require(Role::Member)?.read(page)
    }

    fn history(&self, page: &str) -> Result<String, Refused> {
        self.require(Role::Editor)?.history(page)
    }
}

/// The client, written once. Given `Wiki` or `Guard<Wiki>` itself, it is the static form.
fn visit(service: &impl Service) -> String {
    let text = service.read("Recipes").unwrap_or_else(|Refused| "refused".to_owned());
    let edits = service.history("Recipes").unwrap_or_else(|Refused| "refused".to_owned());
    format!("read: {text}; history: {edits}")
}

// Enum: a setting decides at run time whether there is a guard.

enum AnyService {
    Open(Wiki),
    Guarded(Guard<Wiki>),
}

impl Service for AnyService {
    fn read(&self, page: &str) -> Result<String, Refused> {
        match self {
            Self::Open(service) => service.read(page),
            Self::Guarded(service) => service.read(page),
        }
    }

    fn history(&self, page: &str) -> Result<String, Refused> {
        match self {
            Self::Open(service) => service.history(page),
            Self::Guarded(service) => service.history(page),
        }
    }
}

// Dyn: any service, behind any number of proxies from any crate.

impl Service for Box<dyn Service> {
    fn read(&self, page: &str) -> Result<String, Refused> {
        (**self).read(page)
    }

    fn history(&self, page: &str) -> Result<String, Refused> {
        (**self).history(page)
    }
}

/// Visits the wiki with no guard, as a member and as a guest, in each form.
#[allow(clippy::print_stdout)]
pub fn main() {
    let guard = |role| Guard { service: Wiki, role };

    println!("static: Wiki, Guard<Wiki>");
    println!("  {}", visit(&Wiki));
    println!("  {}", visit(&guard(Role::Member)));
    println!("  {}", visit(&guard(Role::Guest)));

    println!("enum: AnyService");
    println!("  {}", visit(&AnyService::Open(Wiki)));
    println!("  {}", visit(&AnyService::Guarded(guard(Role::Member))));
    println!("  {}", visit(&AnyService::Guarded(guard(Role::Guest))));

    println!("dyn: Box<dyn Service>");
    let services: [Box<dyn Service>; 3] =
        [Box::new(Wiki), Box::new(guard(Role::Member)), Box::new(guard(Role::Guest))];
    for service in services {
        println!("  {}", visit(&service));
    }
}
