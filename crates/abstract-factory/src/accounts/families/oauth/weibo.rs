use url::Url;

use super::{Provider, fixed, page};
use crate::{
    accounts::{
        App, Error, Family, Fault, Grant, Identity, UserInfo,
        remote::{Dialect, Remote},
    },
    rest::{Call, RawReply, service},
};

#[service]
trait Api {
    #[post("oauth2/access_token")]
    #[form]
    fn token(
        &self,
        #[field] client_id: &str,
        #[field] client_secret: &str,
        #[field] grant_type: &str,
        #[field] code: &str,
        #[field] redirect_uri: &str,
    ) -> Call<RawReply>;

    #[get("2/users/show.json")]
    fn user(&self, #[query] access_token: &str, #[query] uid: &str) -> Call<RawReply>;

    #[get("oauth2/revokeoauth2")]
    fn revoke(&self, #[query] access_token: &str) -> Call<RawReply>;
}

const MALFORMED: &str = "finds the request malformed";

static DIALECT: Dialect = Dialect {
    service: "Weibo",
    failure: |reply| reply.get("error_code").filter(|code| *code != "0"),
    codes: &[
        (&["21325"], Fault::Spent, "says the code is wrong, expired or withdrawn"),
        (&["21324"], Fault::Setup, "does not accept the app's id or secret"),
        (&["21322"], Fault::Setup, "does not accept the callback address"),
        (&["21323", "21328", "21329"], Fault::Setup, MALFORMED),
        (&["10006", "10007", "10008", "10012", "10016", "10017"], Fault::Setup, MALFORMED),
        (&["10018", "10020", "10021"], Fault::Setup, MALFORMED),
        (&["21326", "21337", "10005", "10014"], Fault::Setup, "has not approved the app for this"),
        (&["10004"], Fault::Setup, "does not accept this server's address"),
        (&["10002", "10003", "10010", "10011"], Fault::Down, "is out of service"),
        (&["10013", "20003"], Fault::Refused, "does not know the user"),
        (&["21319"], Fault::Spent, "says the user has withdrawn their consent"),
        (
            &["21314", "21315", "21316", "21317", "21327", "21332"],
            Fault::TokenExpired,
            "no longer accepts the token",
        ),
        (&["21321"], Fault::Setup, "has not reviewed the app, so only its test users can sign in"),
        (&["21331", "10001", "10009"], Fault::Busy, "is busy"),
        (&["10022", "10023", "10024"], Fault::Limit, "has been called too often"),
    ],
};

/// Sina Weibo. It gives websites no refresh token, and has no unionid.
#[derive(Clone, Debug)]
pub struct Weibo {
    app: App,
    callback: Url,
    pages: Url,
    remote: Remote,
}

impl Weibo {
    /// Sends users back to `callback`, which must be the one registered with Weibo.
    pub fn new(app: App, callback: Url) -> Self {
        const HOST: &str = "https://api.weibo.com/";
        Self { app, callback, pages: fixed(HOST), remote: Remote::new(&DIALECT, HOST) }
    }

    endpoint_setters!();

    fn api(&self) -> ApiClient {
        ApiClient::new(self.remote.client.clone())
    }
}

impl Provider for Weibo {
    const FAMILY: Family = Family::WEIBO;
    type Request = ();

    fn consent_page(&self, (): &(), state: &str) -> Result<(Url, &str), Error> {
        let query = [
            ("client_id", self.app.id()),
            ("redirect_uri", self.callback.as_str()),
            ("response_type", "code"),
            ("state", state),
        ];
        Ok((page(&self.pages, "oauth2/authorize", &query), self.app.id()))
    }

    async fn exchange(&self, _: &str, code: &str) -> Result<Grant, Error> {
        let (id, secret, callback) = (self.app.id(), self.app.secret(), self.callback.as_str());
        let token = || self.api().token(id, secret, "authorization_code", code, callback);
        let reply = self.remote.call(token).await?;
        let uid = reply.need("uid")?;
        if !uid.bytes().all(|b| b.is_ascii_digit()) {
            return Err(reply.lacks("uid"));
        }
        Ok(Grant::new(id, uid, reply.need("access_token")?)
            .renewal(None, reply.seconds("expires_in")))
    }

    async fn identify(&self, grant: &Grant) -> Result<Identity, Error> {
        let uid = grant.user_id();
        let user = self.remote.call(|| self.api().user(grant.access_token(), uid)).await?;
        user.confirm(if user.get("idstr").is_some() { "idstr" } else { "id" }, uid)?;
        let avatar = user.get("avatar_large").or(user.get("profile_image_url"));
        Ok(Identity::new(uid)?
            .info(UserInfo::lossy(user.get("screen_name").or(user.get("name")), avatar)))
    }

    fn recognize(&self, grant: &Grant) -> Option<Identity> {
        Identity::new(grant.user_id()).ok()
    }

    fn recovery_page(&self) -> Url {
        fixed("https://security.weibo.com/iforgot/loginname")
    }

    async fn revoke(&self, grant: &Grant) -> Result<(), Error> {
        let reply = self.remote.call(|| self.api().revoke(grant.access_token())).await?;
        reply.confirm("result", "true")
    }
}
