//! Adds a sixth family from outside the crate: staff sign in with the badge number and PIN that
//! their company's directory holds. It only proves who they are, and gets accounts, sessions,
//! logout, linking and throttling from the proxy.

use std::io::{self, Write};

use abstract_factory::accounts::{sms::SmsFactory, *};

const STAFF: Family = Family::new("staff");

/// Stands for a directory service. A real one would keep no PIN readable.
const DIRECTORY: [(&str, &str, &str); 2] =
    [("1001", "4821", "Front desk"), ("1002", "7355", "Kitchen")];

struct StaffFactory {
    accounts: Accounts,
    help_desk: Url,
}

impl Factory for StaffFactory {
    type Login = StaffLogin;
    type Registration = StaffRegistration;
    type Recovery = RecoverElsewhere<Self>;
    type Profile = StoredProfile<Self>;

    fn family(&self) -> Family {
        STAFF
    }

    fn login(&self) -> Proxy<StaffLogin> {
        Proxy::new(&self.accounts, STAFF, StaffLogin)
    }

    fn registration(&self) -> Proxy<StaffRegistration> {
        Proxy::new(&self.accounts, STAFF, StaffRegistration)
    }

    fn recovery(&self) -> Self::Recovery {
        RecoverElsewhere::new(self.help_desk.clone())
    }

    fn profile(&self) -> Self::Profile {
        StoredProfile::new(&self.accounts, STAFF)
    }
}

struct Badge {
    number: String,
    pin: String,
}

impl FromFields for Badge {
    fn from_fields(fields: &Fields) -> Result<Self, Error> {
        Ok(Self { number: fields.require("badge")?.into(), pin: fields.require("pin")?.into() })
    }
}

impl Badge {
    fn verify(&self) -> Result<Identity, Error> {
        let found =
            DIRECTORY.iter().find(|(number, pin, _)| *number == self.number && *pin == self.pin);
        let (number, _, name) = found.ok_or(Error::Denied)?;
        Ok(Identity::new(number)?.info(UserInfo::lossy(Some(name), None)))
    }
}

struct StaffLogin;

impl Login for StaffLogin {
    type Request = ();
    type Credentials = Badge;
    type Outcome = Identity;

    async fn begin(&self, _: &Visitor, (): ()) -> Result<Step, Error> {
        Ok(Step::Ready)
    }

    async fn complete(&self, _: &Visitor, badge: Badge) -> Result<Identity, Error> {
        Ok(badge.verify()?.or_register())
    }

    // A PIN can be guessed, so the proxy is told whose it is.
    fn claim(&self, badge: &Badge) -> Option<String> {
        Some(badge.number.clone())
    }
}

struct StaffRegistration;

impl Registration for StaffRegistration {
    type Request = ();
    type Credentials = Badge;
    type Outcome = Identity;

    async fn begin(&self, _: &Visitor, (): ()) -> Result<Step, Error> {
        Ok(Step::Ready)
    }

    async fn complete(&self, _: &Visitor, badge: Badge) -> Result<Identity, Error> {
        badge.verify()
    }

    fn claim(&self, badge: &Badge) -> Option<String> {
        Some(badge.number.clone())
    }
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut out = io::stdout();
    let store = Store::temporary().await?;
    let accounts = Accounts::builder(store, Key::random()).open().await?;
    let help_desk = "https://help.example.com/badges".parse()?;
    let families = Families::from_iter([
        DynFactory::new(SmsFactory::new(&accounts)),
        DynFactory::new(StaffFactory { accounts: accounts.clone(), help_desk }),
    ]);

    let (staff, visitor) = (families.get("staff")?, Visitor::new(&Token::random()));
    for pin in ["4821", "0000", "1111", "2222", "3333", "4444", "5555"] {
        let badge = Fields::default().with("badge", "1001").with("pin", pin);
        match staff.login().complete(&visitor, badge).await {
            Ok(signed_in) => {
                let info = staff.profile().get(signed_in.session()).await?;
                writeln!(
                    out,
                    "{pin}: signed in as {}",
                    info.nickname().map_or("", Nickname::as_str)
                )?;
            }
            Err(error) => writeln!(out, "{pin}: {error}")?,
        }
    }
    Ok(())
}
