//! Abstract factory: each way to sign in makes a login and a recovery that belong together.
#![cfg_attr(rustfmt, rustfmt::skip)]

trait Login {
    fn accepts(&self, proof: &str) -> bool;
}

trait Recovery {
    /// Gives a locked-out user a new proof, which only the same family's login accepts.
    fn new_proof(&self) -> String;
}

/// The abstract factory.
trait Family {
    type Login: Login;
    type Recovery: Recovery;
    fn login(&self) -> Self::Login;
    fn recovery(&self) -> Self::Recovery;
}

struct Password;
struct PasswordLogin;
struct ResetMail;

impl Family for Password {
    type Login = PasswordLogin;
    type Recovery = ResetMail;
    fn login(&self) -> PasswordLogin { PasswordLogin }
    fn recovery(&self) -> ResetMail { ResetMail }
}
impl Login for PasswordLogin { fn accepts(&self, proof: &str) -> bool { proof == "password 1a2b" } }
impl Recovery for ResetMail { fn new_proof(&self) -> String { "password 1a2b".into() } }

struct WeChat;
struct QrLogin;
struct Rescan;

impl Family for WeChat {
    type Login = QrLogin;
    type Recovery = Rescan;
    fn login(&self) -> QrLogin { QrLogin }
    fn recovery(&self) -> Rescan { Rescan }
}
impl Login for QrLogin { fn accepts(&self, proof: &str) -> bool { proof == "QR code 8841" } }
impl Recovery for Rescan { fn new_proof(&self) -> String { "QR code 8841".into() } }

/// The client, written once. Given `Password` or `WeChat` itself, it is the static form.
fn get_back_in(family: &(impl Family + ?Sized)) -> String {
    let proof = family.recovery().new_proof();
    format!("{proof} is {}", if family.login().accepts(&proof) { "accepted" } else { "refused" })
}

// Enum: an enum of families makes an enum of each product.

enum Any<P, W> { Password(P), WeChat(W) }

impl Family for Any<Password, WeChat> {
    type Login = Any<PasswordLogin, QrLogin>;
    type Recovery = Any<ResetMail, Rescan>;
    fn login(&self) -> Self::Login {
        match self {
            Self::Password(family) => Any::Password(family.login()),
            Self::WeChat(family) => Any::WeChat(family.login()),
        }
    }
    fn recovery(&self) -> Self::Recovery {
        match self {
            Self::Password(family) => Any::Password(family.recovery()),
            Self::WeChat(family) => Any::WeChat(family.recovery()),
        }
    }
}
impl Login for Any<PasswordLogin, QrLogin> {
    fn accepts(&self, proof: &str) -> bool {
        match self { Self::Password(p) => p.accepts(proof), Self::WeChat(w) => w.accepts(proof) }
    }
}
impl Recovery for Any<ResetMail, Rescan> {
    fn new_proof(&self) -> String {
        match self { Self::Password(p) => p.new_proof(), Self::WeChat(w) => w.new_proof() }
    }
}

// Dyn: `dyn Family` must name its products' types, so an adapter boxes whatever a family makes.

struct Boxing<F>(F);
type DynFamily = dyn Family<Login = Box<dyn Login>, Recovery = Box<dyn Recovery>>;

impl<F: Family + 'static> Family for Boxing<F> {
    type Login = Box<dyn Login>;
    type Recovery = Box<dyn Recovery>;
    fn login(&self) -> Box<dyn Login> { Box::new(self.0.login()) }
    fn recovery(&self) -> Box<dyn Recovery> { Box::new(self.0.recovery()) }
}
impl Login for Box<dyn Login> {
    fn accepts(&self, proof: &str) -> bool { (**self).accepts(proof) }
}
impl Recovery for Box<dyn Recovery> {
    fn new_proof(&self) -> String { (**self).new_proof() }
}

/// Recovers an account of each family, in each form.
pub fn three_forms() -> [(&'static str, [String; 2]); 3] {
    let chosen = [Any::Password(Password), Any::WeChat(WeChat)];
    let boxed: [Box<DynFamily>; 2] = [Box::new(Boxing(Password)), Box::new(Boxing(WeChat))];
    [
        ("static: Password, WeChat", [get_back_in(&Password), get_back_in(&WeChat)]),
        ("enum: Any", chosen.map(|family| get_back_in(&family))),
        ("dyn: Box<DynFamily>", boxed.map(|family| get_back_in(&*family))),
    ]
}

#[allow(clippy::print_stdout)]
fn main() {
    let forms = three_forms();
    for (form, results) in &forms {
        println!("{form}\n  {}", results.join("\n  "));
        assert_eq!(results, &forms[0].1, "the forms must agree");
    }
}
