//! Proxy: a guard stands in front of a service, and callers cannot tell the two apart.

/// The subject: what callers see. Give no method a default. A new one then stops the guard from
/// compiling until someone decides who may call it, and no form can forget to pass it on.
trait Service {
    fn read(&self, page: &str) -> Result<String, Refused>;
    fn history(&self, page: &str) -> Result<String, Refused>;
}

#[derive(Debug)]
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
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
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
    let text = service.read("Recipes").unwrap_or_else(|_| "a refusal".to_owned());
    let edits = service.history("Recipes").unwrap_or_else(|_| "a refusal".to_owned());
    format!("read gives {text}, and history gives {edits}")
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

/// Visits the guarded wiki in each role and each form, and then the wiki alone.
#[allow(clippy::print_stdout)]
pub fn main() {
    let roles = [Role::Editor, Role::Member, Role::Guest];

    println!("static: Guard<Wiki>");
    for role in roles {
        let service = Guard { service: Wiki, role };
        println!("  {role:?}: {}", visit(&service));
    }

    println!("enum: AnyService");
    for role in roles {
        let service = AnyService::Guarded(Guard { service: Wiki, role });
        println!("  {role:?}: {}", visit(&service));
    }

    println!("dyn: Box<dyn Service>");
    for role in roles {
        let service: Box<dyn Service> = Box::new(Guard { service: Wiki, role });
        println!("  {role:?}: {}", visit(&service));
    }

    println!("the same enum, with a setting that leaves the guard out");
    println!("  {}", visit(&AnyService::Open(Wiki)));
}
