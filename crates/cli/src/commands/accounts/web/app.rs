use abstract_factory::accounts::{Accounts, Families, message::Outbox, password::PasswordFactory};

use super::site::Site;

/// What every request shares.
pub(crate) struct App {
    pub(crate) site: Site,
    pub(crate) accounts: Accounts,
    pub(crate) families: Families,
    /// Also in `families`. Changing a password is this family's alone, so it takes the static form.
    pub(crate) passwords: PasswordFactory,
    /// Only in the sandbox.
    pub(crate) outbox: Option<Outbox>,
    pub(crate) wechat_in_app: bool,
}
