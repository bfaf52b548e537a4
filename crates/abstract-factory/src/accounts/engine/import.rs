use super::system::Accounts;
use crate::accounts::{
    AccountId, Contact, Error, Family, Identity, Phone, UserInfo, password::PasswordHash,
};

/// A user of another system, for [`Accounts::import`]. Nothing is verified again, so add only the
/// addresses and numbers that the user has proved to be theirs.
///
/// ```
/// use abstract_factory::accounts::{Family, Identity, Import};
///
/// let hash = "$2b$04$EGdrhbKUv8Oc9vGiXX0HQOxSg445d458Muh7DAHskb6QbtCvdxcie".parse()?;
/// let wechat = Identity::new("wx5a9db0c5000000a1:oA-1_x")?.union_id(Some("oU_7"))?;
/// let user = Import::default().password("ming@example.com".parse()?, hash).link(Family::WECHAT, wechat);
/// # Ok::<(), abstract_factory::accounts::Error>(())
/// ```
#[derive(Debug, Default)]
#[must_use]
pub struct Import {
    contacts: Vec<(Family, Contact, Option<PasswordHash>)>,
    links: Vec<(Family, Identity)>,
    info: UserInfo,
}

impl Import {
    /// Lets the user sign in with their old password. Its hash is replaced at their first login.
    pub fn password(mut self, contact: Contact, hash: PasswordHash) -> Self {
        self.contacts.push((Family::PASSWORD, contact, Some(hash)));
        self
    }

    /// Lets the user sign in with a code sent to `phone`.
    pub fn sms(mut self, phone: Phone) -> Self {
        self.contacts.push((Family::SMS, phone.into(), None));
        self
    }

    /// Lets the user sign in through a provider, or a family of your own. The subject is
    /// `appid:openid` for WeChat and QQ, and the `uid` for Weibo.
    pub fn link(mut self, family: Family, identity: Identity) -> Self {
        self.links.push((family, identity));
        self
    }

    /// Sets the nickname and the avatar.
    pub fn info(mut self, info: UserInfo) -> Self {
        self.info = info;
        self
    }
}

impl Accounts {
    /// Makes an account for `user`, whole or not at all. If any of its ways in has an account
    /// already, that is [`Error::Taken`], so an import that was interrupted can be run again.
    pub async fn import(&self, user: Import) -> Result<AccountId, Error> {
        let Import { contacts, mut links, info } = user;
        links.iter().try_for_each(|(family, identity)| check(family, &identity.subject))?;
        for (family, contact, hash) in contacts {
            let mut identity = Identity::new(&self.subject(&family, &contact).await?)?;
            identity.password = hash.map(|hash| hash.0);
            links.push((family, identity));
        }
        if links.is_empty() {
            return Err(Error::invalid("imported user", "needs at least one way to sign in"));
        }
        let mut tx = self.store().begin().await?;
        for (family, identity) in &links {
            if tx.claim(&self.change(family, identity), None).await?.rows().next().is_some() {
                return Err(Error::Taken);
            }
        }
        let account = tx.add_account(self.now()).await?;
        tx.save(&account, &info).await?;
        for (family, identity) in &links {
            self.record(&mut tx, &account, family, identity, None).await?;
        }
        tx.commit().await.map(|()| account)
    }
}

/// A subject in another shape would never be signed in to, and its user would get a new account.
fn check(family: &Family, subject: &str) -> Result<(), Error> {
    let is_pair =
        subject.split_once(':').is_some_and(|(app, user)| !app.is_empty() && !user.is_empty());
    let problem = match family.as_str() {
        "password" | "sms" => "of this family is added with Import::password or Import::sms",
        "wechat" | "qq" if !is_pair => "of a WeChat or QQ user must be appid:openid",
        "weibo" if !subject.bytes().all(|byte| byte.is_ascii_digit()) => {
            "of a Weibo user must be the uid"
        }
        _ => return Ok(()),
    };
    Err(Error::invalid("subject", problem))
}
