use std::time::{Duration, SystemTime};

use secrecy::{ExposeSecret, SecretString};
use serde_json::json;
use url::{Position, Url};

use super::{Sender, aliyun_codes::DIALECT, content::Message, signature};
use crate::{
    accounts::{
        Language, Phone,
        error::Error,
        model::{contact::Contact, secret::random},
        remote::{App, Remote},
    },
    rest::{Call, RawReply, service},
};

#[service]
trait Api {
    #[post("/")]
    #[headers("Accept: application/json")]
    fn send_sms(
        &self,
        #[query_map] query: &[(&str, &str)],
        #[header] host: &str,
        #[header_map] signed: &[(&str, &str)],
        #[header] authorization: &str,
    ) -> Call<RawReply>;
}

/// An approved sign name and template. One for codes has the single variable `${code}`.
#[derive(Clone, Debug)]
pub struct Template {
    sign_name: String,
    code: String,
}

impl Template {
    /// Holds a `SignName`, and a `TemplateCode` such as `SMS_100000001`.
    pub fn new(sign_name: &str, template_code: &str) -> Self {
        Self { sign_name: sign_name.to_owned(), code: template_code.to_owned() }
    }
}

/// Sends text messages through Aliyun's `SendSms`. One that timed out is never sent again, since
/// it may have gone.
#[derive(Clone, Debug)]
pub struct Aliyun {
    key: App,
    security_token: Option<SecretString>,
    mainland: Template,
    chinese: Option<Template>,
    abroad: Option<Template>,
    notice: Option<Template>,
    host: String,
    remote: Remote,
}

impl Aliyun {
    /// Sends codes to mainland China numbers with `template`.
    pub fn new(access_key: App, template: Template) -> Self {
        Self {
            key: access_key,
            security_token: None,
            mainland: template,
            chinese: None,
            abroad: None,
            notice: None,
            host: "dysmsapi.aliyuncs.com".into(),
            remote: Remote::new(&DIALECT, "https://dysmsapi.aliyuncs.com/"),
        }
    }

    /// Sends codes to mainland numbers with `template` when their user reads Chinese. Aliyun sends
    /// only approved templates, so without one every language gets the first.
    pub fn chinese(mut self, template: Template) -> Self {
        self.chinese = Some(template);
        self
    }

    /// Sends codes to other regions with `template`. Without one, their numbers are refused.
    pub fn abroad(mut self, template: Template) -> Self {
        self.abroad = Some(template);
        self
    }

    /// Tells mainland numbers of a password change or a recovery with `template`, which has no
    /// variables. Without one, they are not told.
    pub fn notice(mut self, template: Template) -> Self {
        self.notice = Some(template);
        self
    }

    /// Adds the token that comes with a temporary access key.
    pub fn security_token(mut self, token: &str) -> Self {
        self.security_token = Some(token.into());
        self
    }

    /// Calls the host of `url` instead of Aliyun's.
    pub fn base_url(mut self, url: &Url) -> Result<Self, Error> {
        self.remote.rebase(url)?;
        self.host = url[Position::BeforeHost..Position::AfterPort].to_owned();
        Ok(self)
    }

    /// Sets how long a call may take: 10 seconds.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.remote.timeout = timeout;
        self
    }

    /// Makes one try, with its own date and nonce.
    fn signed(&self, query: &[(&str, &str)]) -> Call<RawReply> {
        let date = humantime::format_rfc3339_seconds(SystemTime::now()).to_string();
        let (nonce, no_body) = (hex::encode(random::<16>()), signature::hash(b""));
        let mut headers = vec![
            ("host", &*self.host),
            ("x-acs-action", "SendSms"),
            ("x-acs-version", "2017-05-25"),
            ("x-acs-date", &date),
            ("x-acs-signature-nonce", &nonce),
            ("x-acs-content-sha256", &no_body),
        ];
        let token = self.security_token.as_ref();
        headers.extend(token.map(|token| ("x-acs-security-token", token.expose_secret())));
        let proof =
            signature::authorization(self.key.id(), self.key.secret(), query, &headers, b"");
        ApiClient::new(self.remote.client.clone()).send_sms(
            query,
            &self.host,
            &headers[1..],
            &proof,
        )
    }
}

impl Sender for Aliyun {
    async fn send(&self, message: &Message) -> Result<(), Error> {
        let Contact::Phone(phone) = message.to() else {
            return Err(Error::invalid("recipient", "of a text message must be a phone number"));
        };
        let template = match (message.code(), phone.is_mainland(), &self.notice) {
            (Some(_), true, _) => match (message.language(), &self.chinese) {
                (Language::SimplifiedChinese, Some(chinese)) => chinese,
                _ => &self.mainland,
            },
            (Some(_), false, _) => self.abroad.as_ref().ok_or_else(|| {
                Error::invalid("phone number", "must be a mainland China one on this site")
            })?,
            (None, true, Some(notice)) => notice,
            (None, ..) => return Ok(()),
        };
        // The code is a JSON string, which keeps its leading zeros.
        let variables = message.code().map(|code| json!({ "code": code.expose() }).to_string());
        let number = number(phone);
        let mut query = vec![
            ("PhoneNumbers", &*number),
            ("SignName", &template.sign_name),
            ("TemplateCode", &template.code),
        ];
        query.extend(variables.as_deref().map(|variables| ("TemplateParam", variables)));
        self.remote.call(|| self.signed(&query)).await?.confirm("Code", "OK")
    }
}

/// Other regions' numbers are documented as a country code and the number, with no plus sign. One
/// of `+1` would then read as a mainland number, so it takes the `00` of Aliyun's older documents.
fn number(phone: &Phone) -> String {
    match &phone.as_str()[1..] {
        _ if phone.is_mainland() => phone.to_string(),
        digits if digits.starts_with('1') => format!("00{digits}"),
        digits => digits.to_owned(),
    }
}
