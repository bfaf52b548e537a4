//! Which families are offered: all five from the sandbox, or those that the environment sets up.

use abstract_factory::accounts::{
    App, Builder, Family,
    message::{Aliyun, Outbox, Smtp, Template},
    oauth::{Qq, WeChat, Weibo},
    password::PasswordFactory,
    sandbox::Sandbox,
    sms::SmsFactory,
    web::{self, SignIn},
};
use anyhow::{Context, bail};

use super::variable;

/// The outside services, checked before the database is touched.
pub(super) struct Offer {
    outbox: Option<Outbox>,
    smtp: Option<Smtp>,
    aliyun: Option<Aliyun>,
    wechat: Option<WeChat>,
    qq: Option<Qq>,
    weibo: Option<Weibo>,
}

impl Offer {
    pub(super) fn sandbox(sandbox: &Sandbox, site: &web::Site) -> Self {
        Self {
            outbox: Some(sandbox.outbox()),
            smtp: None,
            aliyun: Some(sandbox.aliyun()),
            wechat: Some(sandbox.wechat(site.callback(&Family::WECHAT))),
            qq: Some(sandbox.qq(site.callback(&Family::QQ)).with_union_id()),
            weibo: Some(sandbox.weibo(site.callback(&Family::WEIBO))),
        }
    }

    pub(super) fn from_environment(site: &web::Site) -> anyhow::Result<Self> {
        let smtp = group("SMTP", ["URL", "FROM"])?.map(|[url, from]| Smtp::new(&url, &from));
        let (website, official) = (app("WECHAT")?, app("WECHAT_OFFICIAL")?);
        let wechat = (website.is_some() || official.is_some()).then(|| {
            let wechat = WeChat::new(site.callback(&Family::WECHAT));
            official
                .into_iter()
                .fold(website.into_iter().fold(wechat, WeChat::website), WeChat::official_account)
        });
        let qq = app("QQ")?.map(|app| Qq::new(app, site.callback(&Family::QQ)));
        let qq = match variable("PATTERNS_QQ_UNION_ID")?.as_deref() {
            None | Some("0") => qq,
            Some("1") => qq.map(Qq::with_union_id),
            Some(_) => bail!("PATTERNS_QQ_UNION_ID must be 0 or 1"),
        };
        Ok(Self {
            outbox: None,
            smtp: smtp.transpose().context("PATTERNS_SMTP_URL or PATTERNS_SMTP_FROM")?,
            aliyun: aliyun()?,
            wechat,
            qq,
            weibo: app("WEIBO")?.map(|app| Weibo::new(app, site.callback(&Family::WEIBO))),
        })
    }

    pub(super) async fn open(
        self,
        builder: Builder,
        site: web::Site,
    ) -> anyhow::Result<web::Builder> {
        let sends_sms = self.aliyun.is_some();
        let sends_anything = sends_sms || self.smtp.is_some() || self.outbox.is_some();
        let builder = self.smtp.into_iter().fold(builder, Builder::email);
        let builder = self.outbox.clone().into_iter().fold(builder, Builder::email);
        let accounts = self.aliyun.into_iter().fold(builder, Builder::sms).open().await?;

        let mut pages = SignIn::builder(&accounts, site);
        if sends_anything {
            pages = pages.password(PasswordFactory::new(&accounts));
        }
        if sends_sms {
            pages = pages.sms(SmsFactory::new(&accounts));
        }
        let pages = self.wechat.into_iter().fold(pages, web::Builder::provider);
        let pages = self.qq.into_iter().fold(pages, web::Builder::provider);
        let pages = self.weibo.into_iter().fold(pages, web::Builder::provider);
        Ok(self.outbox.into_iter().fold(pages, web::Builder::show_outbox))
    }
}

fn aliyun() -> anyhow::Result<Option<Aliyun>> {
    let required = group("ALIYUN", ["KEY_ID", "SECRET", "SIGN_NAME", "TEMPLATE"])?;
    let Some([id, secret, sign_name, code]) = required else { return Ok(None) };
    let mut aliyun = Aliyun::new(App::new(&id, &secret), Template::new(&sign_name, &code));
    if let Some(code) = variable("PATTERNS_ALIYUN_TEMPLATE_CHINESE")? {
        aliyun = aliyun.chinese(Template::new(&sign_name, &code));
    }
    if let Some(code) = variable("PATTERNS_ALIYUN_TEMPLATE_ABROAD")? {
        aliyun = aliyun.abroad(Template::new(&sign_name, &code));
    }
    if let Some(code) = variable("PATTERNS_ALIYUN_TEMPLATE_NOTICE")? {
        aliyun = aliyun.notice(Template::new(&sign_name, &code));
    }
    if let Some(token) = variable("PATTERNS_ALIYUN_SECURITY_TOKEN")? {
        aliyun = aliyun.security_token(&token);
    }
    Ok(Some(aliyun))
}

fn app(service: &str) -> anyhow::Result<Option<App>> {
    Ok(group(service, ["APP_ID", "SECRET"])?.map(|[id, secret]| App::new(&id, &secret)))
}

/// Variables that are set together or not at all.
fn group<const N: usize>(service: &str, names: [&str; N]) -> anyhow::Result<Option<[String; N]>> {
    let (mut values, mut missing) = (Vec::new(), Vec::new());
    for name in names.map(|name| format!("PATTERNS_{service}_{name}")) {
        match variable(&name)? {
            Some(value) => values.push(value),
            None => missing.push(name),
        }
    }
    if !values.is_empty() && !missing.is_empty() {
        bail!("PATTERNS_{service}_* is only partly set; it also needs {}", missing.join(" and "));
    }
    Ok(values.try_into().ok())
}
