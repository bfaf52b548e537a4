use url::Url;

use super::{Provider, fixed, page, user_of_app};
use crate::{
    accounts::{
        App, Error, Family, Fault, Grant, Identity, UserInfo,
        remote::{Dialect, Remote, Reply},
    },
    rest::{Call, RawReply, service},
};

#[service]
trait Api {
    #[get("oauth2.0/token?grant_type=authorization_code&fmt=json")]
    fn token(
        &self,
        #[query] client_id: &str,
        #[query] client_secret: &str,
        #[query] code: &str,
        #[query] redirect_uri: &str,
    ) -> Call<RawReply>;

    #[get("oauth2.0/token?grant_type=refresh_token&fmt=json")]
    fn refresh(
        &self,
        #[query] client_id: &str,
        #[query] client_secret: &str,
        #[query] refresh_token: &str,
    ) -> Call<RawReply>;

    #[get("oauth2.0/me?fmt=json")]
    fn me(&self, #[query] access_token: &str, #[query] unionid: Option<u8>) -> Call<RawReply>;

    #[get("user/get_user_info")]
    fn user(
        &self,
        #[query] access_token: &str,
        #[query] oauth_consumer_key: &str,
        #[query] openid: &str,
    ) -> Call<RawReply>;
}

static DIALECT: Dialect = Dialect {
    service: "QQ",
    failure: |reply| {
        ["error", "ret", "code"].iter().filter_map(|key| reply.get(key)).find(|code| *code != "0")
    },
    codes: &[
        (
            &["100000", "100001", "100002", "100004", "100005", "100006", "100007"],
            Fault::Setup,
            "finds the request incomplete",
        ),
        (&["100008", "100009"], Fault::Setup, "does not accept the app's id or secret"),
        (&["100010"], Fault::Setup, "does not accept the callback address"),
        (&["100011", "100031"], Fault::Setup, "has not approved the app for this"),
        (&["100048"], Fault::Setup, "has not let the app ask for unionids"),
        (&["100019", "100020", "100021"], Fault::Spent, "says the code or token is wrong or used"),
        (&["100013", "100014", "100016"], Fault::TokenExpired, "no longer accepts the token"),
        (&["100015", "100030"], Fault::Spent, "says the user has not allowed this"),
        (&["1001", "-6"], Fault::Busy, "is busy"),
    ],
};

/// QQ Connect. It has no way to revoke a grant.
#[derive(Clone, Debug)]
pub struct Qq {
    app: App,
    callback: Url,
    union_id: bool,
    pages: Url,
    remote: Remote,
}

impl Qq {
    /// Sends users back to `callback`, whose host and path must be registered with QQ.
    pub fn new(app: App, callback: Url) -> Self {
        const HOST: &str = "https://graph.qq.com/";
        Self {
            app,
            callback,
            union_id: false,
            pages: fixed(HOST),
            remote: Remote::new(&DIALECT, HOST),
        }
    }

    /// Asks for each user's unionid too. Every sign-in fails unless QQ has allowed the app that.
    pub fn with_union_id(mut self) -> Self {
        self.union_id = true;
        self
    }

    endpoint_setters!();

    fn api(&self) -> ApiClient {
        ApiClient::new(self.remote.client.clone())
    }

    fn grant(&self, openid: &str, reply: &Reply) -> Result<Grant, Error> {
        let grant = Grant::new(self.app.id(), openid, reply.need("access_token")?);
        Ok(grant.renewal(reply.id("refresh_token")?, reply.seconds("expires_in")))
    }
}

impl Provider for Qq {
    const FAMILY: Family = Family::QQ;
    type Request = ();

    fn consent_page(&self, (): &(), state: &str) -> Result<(Url, &str), Error> {
        let query = [
            ("response_type", "code"),
            ("client_id", self.app.id()),
            ("redirect_uri", self.callback.as_str()),
            ("state", state),
        ];
        Ok((page(&self.pages, "oauth2.0/authorize", &query), self.app.id()))
    }

    async fn exchange(&self, _: &str, code: &str) -> Result<Grant, Error> {
        let (id, secret, callback) = (self.app.id(), self.app.secret(), self.callback.as_str());
        let tokens = self.remote.call(|| self.api().token(id, secret, code, callback)).await?;
        let access = tokens.need("access_token")?;
        let me = self.remote.call(|| self.api().me(access, self.union_id.then_some(1))).await?;
        me.confirm("client_id", id)?;
        let mut grant = self.grant(me.need("openid")?, &tokens)?;
        grant.0.union_id = me.id("unionid")?.map(str::to_owned);
        Ok(grant)
    }

    async fn identify(&self, grant: &Grant) -> Result<Identity, Error> {
        let (app, openid) = (grant.app_id(), grant.user_id());
        let user = self.remote.call(|| self.api().user(grant.access_token(), app, openid)).await?;
        user.confirm("ret", "0")?;
        // The gender, place and year are the same filler for everyone. The pictures often come as
        // `http:`, which a secure page would not show.
        let avatar = user.get("figureurl_qq_2").or(user.get("figureurl_qq_1"));
        let avatar = avatar.map(|url| {
            url.strip_prefix("http:").map_or(url.into(), |rest| format!("https:{rest}"))
        });
        let info = UserInfo::lossy(user.get("nickname"), avatar.as_deref());
        Ok(user_of_app(grant)?.info(info))
    }

    fn recognize(&self, grant: &Grant) -> Option<Identity> {
        user_of_app(grant).ok()
    }

    fn recovery_page(&self) -> Url {
        fixed("https://accounts.qq.com/find/password")
    }

    async fn refresh(&self, old: &Grant) -> Result<Option<Grant>, Error> {
        let Some(token) = old.refresh_token() else { return Ok(None) };
        let reply =
            self.remote.call(|| self.api().refresh(self.app.id(), self.app.secret(), token));
        self.grant(old.user_id(), &reply.await?).map(Some)
    }
}
