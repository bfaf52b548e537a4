use url::Url;

use super::{Provider, fixed, page, user_of_app};
use crate::{
    accounts::{
        App, Error, Family, Fault, Fields, FromFields, Grant, Identity, UserInfo,
        remote::{Dialect, Remote, Reply},
    },
    rest::{Call, RawReply, service},
};

#[service]
trait Api {
    #[get("sns/oauth2/access_token?grant_type=authorization_code")]
    fn token(
        &self,
        #[query] appid: &str,
        #[query] secret: &str,
        #[query] code: &str,
    ) -> Call<RawReply>;

    #[get("sns/oauth2/refresh_token?grant_type=refresh_token")]
    fn refresh(&self, #[query] appid: &str, #[query] refresh_token: &str) -> Call<RawReply>;

    #[get("sns/userinfo?lang=zh_CN")]
    fn user(&self, #[query] access_token: &str, #[query] openid: &str) -> Call<RawReply>;
}

static DIALECT: Dialect = Dialect {
    service: "WeChat",
    failure: |reply| reply.get("errcode").filter(|code| *code != "0"),
    codes: &[
        (&["-1", "45011"], Fault::Busy, "is busy"),
        (
            &["40029", "40163", "42003", "41008"],
            Fault::Spent,
            "says the code is wrong, used or expired",
        ),
        (&["42001", "40001", "40014"], Fault::TokenExpired, "no longer accepts the credentials"),
        (&["40030", "42002", "42007"], Fault::Spent, "no longer accepts the refresh token"),
        (&["40013", "40125"], Fault::Setup, "does not accept the appid or the secret"),
        (&["40003"], Fault::Refused, "does not know the openid"),
        (&["48001"], Fault::Setup, "has not granted this scope"),
        (&["45009"], Fault::Limit, "says the app's quota is spent"),
    ],
};

/// Where a WeChat sign-in happens. As a request it is the optional field `entry`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Entry {
    /// `qr`: in any browser, by scanning a code. It uses the website app.
    #[default]
    Qr,
    /// `in-app`: in WeChat's own browser. It uses the official account.
    InApp,
    /// `silent`: like `in-app` without asking, which yields an openid and nothing else.
    Silent,
}

impl FromFields for Entry {
    fn from_fields(fields: &Fields) -> Result<Self, Error> {
        match fields.optional("entry")? {
            None | Some("qr") => Ok(Self::Qr),
            Some("in-app") => Ok(Self::InApp),
            Some("silent") => Ok(Self::Silent),
            Some(_) => Err(Error::invalid("entry", "must be qr, in-app or silent")),
        }
    }
}

/// WeChat. A user has one openid for each app, and is one account here if both apps give the
/// same unionid. WeChat has no way to revoke a grant.
#[derive(Clone, Debug)]
pub struct WeChat {
    website: Option<App>,
    official_account: Option<App>,
    callback: Url,
    pages: Url,
    remote: Remote,
}

impl WeChat {
    /// Sends users back to `callback`. Add one app or both.
    pub fn new(callback: Url) -> Self {
        let pages = fixed("https://open.weixin.qq.com/");
        let remote = Remote::new(&DIALECT, "https://api.weixin.qq.com/");
        Self { website: None, official_account: None, callback, pages, remote }
    }

    /// Adds the website app, for [`Entry::Qr`].
    pub fn website(mut self, app: App) -> Self {
        self.website = Some(app);
        self
    }

    /// Adds the official account, for [`Entry::InApp`] and [`Entry::Silent`].
    pub fn official_account(mut self, app: App) -> Self {
        self.official_account = Some(app);
        self
    }

    endpoint_setters!();

    fn api(&self) -> ApiClient {
        ApiClient::new(self.remote.client.clone())
    }
}

impl Provider for WeChat {
    const FAMILY: Family = Family::WECHAT;
    type Request = Entry;

    fn consent_page(&self, entry: &Entry, state: &str) -> Result<(Url, &str), Error> {
        let (app, path, scope) = match entry {
            Entry::Qr => (&self.website, "connect/qrconnect", "snsapi_login"),
            Entry::InApp => (&self.official_account, "connect/oauth2/authorize", "snsapi_userinfo"),
            Entry::Silent => (&self.official_account, "connect/oauth2/authorize", "snsapi_base"),
        };
        let app = app.as_ref().ok_or_else(|| match entry {
            Entry::Qr => Error::invalid("sign-in", "works only inside WeChat on this site"),
            _ => Error::invalid("sign-in", "works only by QR code on this site"),
        })?;
        // Inside WeChat, this order and the fragment are both required.
        let query = [
            ("appid", app.id()),
            ("redirect_uri", self.callback.as_str()),
            ("response_type", "code"),
            ("scope", scope),
            ("state", state),
        ];
        let mut page = page(&self.pages, path, &query);
        page.set_fragment(Some("wechat_redirect"));
        Ok((page, app.id()))
    }

    async fn exchange(&self, app_id: &str, code: &str) -> Result<Grant, Error> {
        let app = self.website.iter().chain(&self.official_account).find(|app| app.id() == app_id);
        let app = app.ok_or(Error::WrongState)?;
        let reply = self.remote.call(|| self.api().token(app_id, app.secret(), code)).await?;
        if reply.get("is_snapshotuser").is_some_and(|flag| !matches!(flag, "0" | "false")) {
            return Err(Error::SnapshotUser);
        }
        grant(app_id, &reply)
    }

    async fn identify(&self, grant: &Grant) -> Result<Identity, Error> {
        let (openid, union_id) = (grant.user_id(), grant.0.union_id.as_deref());
        let identity = user_of_app(grant)?;
        if grant.0.id_only {
            return Ok(identity);
        }
        let user = self.remote.call(|| self.api().user(grant.access_token(), openid)).await?;
        user.confirm("openid", openid)?;
        let info = UserInfo::lossy(user.get("nickname"), user.get("headimgurl"));
        identity.info(info).union_id(union_id.or(user.id("unionid")?))
    }

    fn recognize(&self, grant: &Grant) -> Option<Identity> {
        user_of_app(grant).ok()
    }

    fn recovery_page(&self) -> Url {
        fixed("https://help.wechat.com/")
    }

    async fn refresh(&self, old: &Grant) -> Result<Option<Grant>, Error> {
        let Some(token) = old.refresh_token() else { return Ok(None) };
        let reply = self.remote.call(|| self.api().refresh(old.app_id(), token)).await?;
        reply.confirm("openid", old.user_id())?;
        grant(old.app_id(), &reply).map(Some)
    }
}

fn grant(app_id: &str, reply: &Reply) -> Result<Grant, Error> {
    let mut grant = Grant::new(app_id, reply.need("openid")?, reply.need("access_token")?)
        .renewal(reply.id("refresh_token")?, reply.seconds("expires_in"));
    grant.0.union_id = reply.id("unionid")?.map(str::to_owned);
    let is_base =
        |scope: &str| scope.split(',').all(|one| matches!(one.trim(), "snsapi_base" | ""));
    grant.0.id_only = reply.get("scope").is_some_and(is_base);
    Ok(grant)
}
