//! Login, registration, recovery and linking: the same two steps for every family.

use abstract_factory::accounts::{
    DynFactory, Error, Factory, Fields, Login, Recovery, Registration, Step,
};
use axum::{
    extract::Path,
    http::header::USER_AGENT,
    response::{AppendHeaders, IntoResponse, Redirect, Response},
};

use super::{
    forms::{self, Flow},
    pages,
    refusal::Refusal,
    site::Cookie,
    visit::Visit,
};

type Names = Path<(String, String)>;
type Answer = Result<Response, Refusal>;

/// Shows a family's first form, or begins at once if it has none.
pub(super) async fn open(Path((family, flow)): Names, visit: Visit) -> Answer {
    let (factory, flow) = find(&visit, &family, &flow)?;
    if flow == Flow::Link {
        visit.session()?;
    }
    match forms::who(&factory.family()) {
        Some(_) => Ok(pages::begin(&visit, &factory.family(), flow).into_response()),
        // Another site can make a browser follow a link, so linking begins only with a post.
        None if flow == Flow::Link => Ok(Redirect::to("/").into_response()),
        None => Ok(start(&visit, factory, flow).await?),
    }
}

pub(super) async fn begin(Path((family, flow)): Names, visit: Visit) -> Answer {
    let (factory, flow) = find(&visit, &family, &flow)?;
    let family = factory.family();
    match start(&visit, factory, flow).await {
        Err(error) if forms::who(&family).is_some() => {
            let is_resend = visit.fields.get("again").is_some();
            let page = if is_resend { pages::enter_code } else { pages::begin };
            Ok(Refusal::from(error).on(page(&visit, &family, flow)))
        }
        outcome => Ok(outcome?),
    }
}

pub(super) async fn complete(Path((family, flow)): Names, visit: Visit) -> Answer {
    let (factory, flow) = find(&visit, &family, &flow)?;
    let outcome = finish(&visit, factory, flow, &visit.next).await;
    Ok(outcome.unwrap_or_else(|error| {
        Refusal::from(error).on(pages::enter_code(&visit, &factory.family(), flow))
    }))
}

pub(super) async fn callback(Path(family): Path<String>, visit: Visit) -> Answer {
    let (site, factory) = (&visit.app.site, visit.app.families.get(&family)?);
    // A family that takes a form must not be signed in to by a link, which has no form token.
    if forms::who(&factory.family()).is_some() {
        return Err(Refusal::not_found());
    }
    // The cookie is only a hint: a state made for a link does not complete a login, nor the reverse.
    let began = site.cookie(&visit.headers, Cookie::Flow).unwrap_or_default();
    let began = Fields::from_form(began.as_bytes()).unwrap_or_default();
    let flow = if began.get("link").is_some() { Flow::Link } else { Flow::Login };
    let next = began.get("next").and_then(|next| site.local(next));
    let response = finish(&visit, factory, flow, next.as_deref().unwrap_or("/")).await?;
    Ok((AppendHeaders([site.set(Cookie::Flow, "")]), response).into_response())
}

fn find<'a>(visit: &'a Visit, family: &str, flow: &str) -> Result<(&'a DynFactory, Flow), Refusal> {
    Ok((visit.app.families.get(family)?, Flow::named(flow).ok_or_else(Refusal::not_found)?))
}

async fn start(visit: &Visit, factory: &DynFactory, flow: Flow) -> Result<Response, Error> {
    let (visitor, request, family) = (&visit.visitor, request(visit), factory.family());
    let step = match flow {
        Flow::Login => factory.login().begin(visitor, request).await,
        Flow::Register => factory.registration().begin(visitor, request).await,
        Flow::Recover => factory.recovery().begin(visitor, request).await,
        Flow::Link => factory.registration().begin_link(visitor, visit.session()?, request).await,
    };
    Ok(match step? {
        Step::CodeSent(_) => pages::enter_code(visit, &family, flow).into_response(),
        Step::Elsewhere(url) => pages::elsewhere(visit, &family, &url).into_response(),
        Step::Redirect(url) => {
            let mut began = form_urlencoded::Serializer::new(String::new());
            began
                .append_pair("next", &visit.next)
                .extend_pairs((flow == Flow::Link).then_some(("link", "1")));
            ([visit.app.site.set(Cookie::Flow, &began.finish())], Redirect::to(url.as_str()))
                .into_response()
        }
        _ => finish(visit, factory, flow, &visit.next).await?,
    })
}

async fn finish(
    visit: &Visit,
    factory: &DynFactory,
    flow: Flow,
    next: &str,
) -> Result<Response, Error> {
    let (visitor, with) = (&visit.visitor, visit.fields.clone());
    let signed_in = match flow {
        Flow::Login => factory.login().complete(visitor, with).await?,
        Flow::Register => factory.registration().complete(visitor, with).await?,
        Flow::Recover => {
            factory.recovery().complete(visitor, with).await?;
            return Ok(Redirect::to("/?done=recovered").into_response());
        }
        Flow::Link => {
            factory.registration().complete_link(visitor, visit.session()?, with).await?;
            return Ok(Redirect::to("/?done=linked").into_response());
        }
    };
    if let Some((replaced, _)) = &visit.signed_in {
        factory.login().logout(replaced).await?;
    }
    let cookie = visit.app.site.set(Cookie::Session, &signed_in.token().expose());
    Ok(([cookie], Redirect::to(next)).into_response())
}

/// The fields that were sent. WeChat's own browser cannot scan a code, so it signs in in-app.
fn request(visit: &Visit) -> Fields {
    let agent =
        visit.headers.get(USER_AGENT).map(|agent| String::from_utf8_lossy(agent.as_bytes()));
    let in_wechat = agent.is_some_and(|agent| agent.contains("MicroMessenger"));
    if in_wechat && visit.app.wechat_in_app && visit.fields.get("entry").is_none() {
        return visit.fields.clone().with("entry", "in-app");
    }
    visit.fields.clone()
}
