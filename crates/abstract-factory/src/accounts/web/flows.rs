//! Login, registration, recovery, linking and joining: the same two steps for every family.

use axum::{
    extract::Path,
    http::header::USER_AGENT,
    response::{AppendHeaders, IntoResponse, Redirect, Response},
};

use super::{
    forms::{self, Flow},
    once::{self, Done},
    pages,
    refusal::Refusal,
    site::Cookie,
    visit::{self, Visit},
};
use crate::accounts::{
    Contact, DynFactory, Error, Factory, Family, Fault, Fields, Login, Recovery, Registration, Step,
};

type Names = Path<(String, String)>;
type Answer = Result<Response, Refusal>;

/// Shows a family's first form, or begins at once if it has none.
pub(super) async fn open(Path((family, flow)): Names, visit: Visit) -> Answer {
    let (factory, flow) = find(&visit, &family, &flow)?;
    if flow.changes_an_account() {
        visit.session()?;
    }
    match forms::who(&factory.family()) {
        Some(_) => Ok(pages::begin(&visit, &factory.family(), flow).into_response()),
        // Another site can make a browser follow a link, so these begin only with a post.
        None if flow.changes_an_account() => {
            Ok(Redirect::to(&visit.app.site.home()).into_response())
        }
        None => Ok(depart(&visit, factory, flow).await?),
    }
}

pub(super) async fn begin(Path((family, flow)): Names, visit: Visit) -> Answer {
    let (factory, flow) = find(&visit, &family, &flow)?;
    let (family, route) = (factory.family(), flow.route(&factory.family()));
    let Some(who) = forms::who(&family) else { return Ok(depart(&visit, factory, flow).await?) };
    let work = async {
        let Step::CodeSent(_) = start(&visit, factory, flow, visit.fields.clone()).await? else {
            return finish(&visit, factory, flow, &visit.next).await;
        };
        let page = visit.app.site.path(&format!("{route}/complete"));
        Ok(Done::to(visit::link(&page, Some((who, visit.fields.require(who)?)), &visit.next)))
    };
    Ok(match once::for_form(&visit, &route, work).await {
        Ok(done) => done.response(&visit),
        Err(error) => {
            // A code that was sent earlier still works, so there must be somewhere to type it.
            let may_have_a_code = visit.fields.get("again").is_some()
                || matches!(error, Error::Throttled(_) | Error::OverBudget(_))
                || [Fault::Limit, Fault::Slow].into_iter().any(|fault| error.is(fault));
            let card = match may_have_a_code && flow.sends_a_code(&family) {
                true => pages::enter_code(&visit, &family, flow, false),
                false => pages::begin(&visit, &family, flow),
            };
            Refusal::from(error).on(card)
        }
    })
}

/// The code page has an address of its own, so that Back, Forward and reload send nothing.
pub(super) async fn code_page(Path((family, flow)): Names, visit: Visit) -> Answer {
    let (factory, flow) = find(&visit, &family, &flow)?;
    let family = factory.family();
    let who = forms::who(&family)
        .filter(|_| flow.sends_a_code(&family))
        .ok_or_else(Refusal::not_found)?;
    // Anyone can write this address, so it must not be able to put their words on the page.
    Ok(match visit.fields.parse::<Contact>(who) {
        Ok(_) => pages::enter_code(&visit, &family, flow, true).into_response(),
        Err(_) => Redirect::to(&visit.href(&flow.route(&family))).into_response(),
    })
}

pub(super) async fn complete(Path((family, flow)): Names, visit: Visit) -> Answer {
    let (factory, flow) = find(&visit, &family, &flow)?;
    let (family, work) = (factory.family(), finish(&visit, factory, flow, &visit.next));
    let route = format!("{}/complete", flow.route(&family));
    if !flow.sends_a_code(&family) {
        return Ok(once::for_form(&visit, &route, work).await?.response(&visit));
    }
    Ok(match once::for_fields(&visit, &route, work).await {
        Ok(done) => done.response(&visit),
        Err(error) => Refusal::from(error).on(pages::enter_code(&visit, &family, flow, false)),
    })
}

pub(super) async fn callback(Path(family): Path<String>, visit: Visit) -> Answer {
    let (site, factory) = (&visit.app.site, visit.app.families.get(&family)?);
    let family = factory.family();
    // A family that takes a form must not be signed in to by a link, which has no form token.
    if forms::who(&family).is_some() {
        return Err(Refusal::not_found());
    }
    // The cookie is only a hint: a state made for one flow completes no other.
    let began = site.cookie(&visit.headers, Cookie::Flow).unwrap_or_default();
    let began = Fields::from_form(began.as_bytes()).unwrap_or_default();
    let flow = [Flow::Link, Flow::Join].into_iter().find(|flow| began.get(flow.name()).is_some());
    let next = began.get("next").and_then(|next| site.local(next));
    let work = finish(&visit, factory, flow.unwrap_or(Flow::Login), next.as_deref().unwrap_or("/"));
    // The second callback may bring a new code, so only the state tells that it is a repeat.
    let done = match visit.fields.get("state") {
        Some(state) => once::run(&visit, &["callback", family.as_str(), state], work).await?,
        None => work.await?,
    };
    Ok((AppendHeaders([site.set(Cookie::Flow, "")]), done.response(&visit)).into_response())
}

fn find<'a>(visit: &'a Visit, family: &str, flow: &str) -> Result<(&'a DynFactory, Flow), Refusal> {
    Ok((visit.app.families.get(family)?, Flow::named(flow).ok_or_else(Refusal::not_found)?))
}

/// Begins the flow of a family that asks on a page of its own.
async fn depart(visit: &Visit, factory: &DynFactory, flow: Flow) -> Result<Response, Error> {
    let (family, asked) = (factory.family(), visit.fields.clone());
    let agent =
        visit.headers.get(USER_AGENT).map(|agent| String::from_utf8_lossy(agent.as_bytes()));
    let in_wechat =
        family == Family::WECHAT && agent.is_some_and(|agent| agent.contains("MicroMessenger"));
    // WeChat's own browser cannot scan a code, so it signs in in-app if the site can do that.
    let step = match in_wechat && asked.get("entry").is_none() {
        true => match start(visit, factory, flow, asked.clone().with("entry", "in-app")).await {
            Err(Error::Invalid { .. }) => start(visit, factory, flow, asked).await?,
            step => step?,
        },
        false => start(visit, factory, flow, asked).await?,
    };
    Ok(match step {
        Step::Redirect(url) => {
            let mut began = form_urlencoded::Serializer::new(String::new());
            began.append_pair("next", &visit.next);
            began.extend_pairs(flow.changes_an_account().then_some((flow.name(), "1")));
            let cookie = visit.app.site.set(Cookie::Flow, &began.finish());
            ([cookie], Redirect::to(url.as_str())).into_response()
        }
        Step::Elsewhere(url) => pages::elsewhere(visit, &family, &url).into_response(),
        Step::Ready | Step::CodeSent(_) => Refusal::not_found().into_response(),
    })
}

async fn start(
    visit: &Visit,
    factory: &DynFactory,
    flow: Flow,
    request: Fields,
) -> Result<Step, Error> {
    let visitor = &visit.visitor;
    match flow {
        Flow::Login => factory.login().begin(visitor, request).await,
        Flow::Register => factory.registration().begin(visitor, request).await,
        Flow::Recover => factory.recovery().begin(visitor, request).await,
        Flow::Link => factory.registration().begin_link(visitor, visit.session()?, request).await,
        Flow::Join => factory.login().begin_join(visitor, visit.session()?, request).await,
    }
}

async fn finish(
    visit: &Visit,
    factory: &DynFactory,
    flow: Flow,
    next: &str,
) -> Result<Done, Error> {
    let (visitor, with) = (&visit.visitor, visit.fields.clone());
    let signed_in = match flow {
        Flow::Login => factory.login().complete(visitor, with).await?,
        Flow::Register => factory.registration().complete(visitor, with).await?,
        Flow::Recover => {
            factory.recovery().complete(visitor, with).await?;
            return Ok(Done::to(visit.home_after("recovered")));
        }
        Flow::Link => {
            factory.registration().complete_link(visitor, visit.session()?, with).await?;
            return Ok(Done::to(visit.home_after("linked")));
        }
        Flow::Join => {
            factory.login().complete_join(visitor, visit.session()?, with).await?;
            return Ok(Done::to(visit.home_after("joined")));
        }
    };
    if let Some((replaced, _)) = &visit.signed_in {
        visit.app.accounts.logout(replaced).await?;
    }
    Ok(Done { to: next.into(), session: Some(signed_in.token().clone()) })
}
