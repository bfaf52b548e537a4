//! Abstract factory: each way to sign in makes a login and a recovery that belong together.

use std::any::Any;

/// One product. It checks proofs of the type `P`.
trait Login<P> {
    fn accepts(&self, proof: &P) -> bool;
}

/// The other product. It gives a locked-out user a new proof.
trait Recovery<P> {
    fn new_proof(&self) -> P;
}

/// The abstract factory. Both products use the family's own `Proof`, which ties them together.
trait Family {
    type Proof;
    type Login: Login<Self::Proof>;
    type Recovery: Recovery<Self::Proof>;

    fn login(&self) -> Self::Login;
    fn recovery(&self) -> Self::Recovery;
}

struct Password;
struct Secret(&'static str);
struct PasswordLogin;
struct ResetMail;

impl Family for Password {
    type Proof = Secret;
    type Login = PasswordLogin;
    type Recovery = ResetMail;

    fn login(&self) -> PasswordLogin {
        PasswordLogin
    }

    fn recovery(&self) -> ResetMail {
        ResetMail
    }
}

impl Login<Secret> for PasswordLogin {
    fn accepts(&self, proof: &Secret) -> bool {
        proof.0 == "1a2b"
    }
}

impl Recovery<Secret> for ResetMail {
    fn new_proof(&self) -> Secret {
        Secret("1a2b")
    }
}

struct WeChat;
struct QrCode(u32);
struct QrLogin;
struct Rescan;

impl Family for WeChat {
    type Proof = QrCode;
    type Login = QrLogin;
    type Recovery = Rescan;

    fn login(&self) -> QrLogin {
        QrLogin
    }

    fn recovery(&self) -> Rescan {
        Rescan
    }
}

impl Login<QrCode> for QrLogin {
    fn accepts(&self, proof: &QrCode) -> bool {
        proof.0 == 8841
    }
}

impl Recovery<QrCode> for Rescan {
    fn new_proof(&self) -> QrCode {
        QrCode(8841)
    }
}

/// The client, written once. Given `Password` or `WeChat` itself, it is the static form, in which
/// a mix such as `QrLogin.accepts(&ResetMail.new_proof())` does not compile.
fn get_back_in(family: &(impl Family + ?Sized)) -> bool {
    let proof = family.recovery().new_proof();
    family.login().accepts(&proof)
}

// Enum: an enum of families makes an enum of each product.

enum Either<P, W> {
    Password(P),
    WeChat(W),
}

type AnyFamily = Either<Password, WeChat>;
type AnyProof = Either<Secret, QrCode>;

impl Family for AnyFamily {
    type Proof = AnyProof;
    type Login = Either<PasswordLogin, QrLogin>;
    type Recovery = Either<ResetMail, Rescan>;

    fn login(&self) -> Self::Login {
        match self {
            Self::Password(family) => Either::Password(family.login()),
            Self::WeChat(family) => Either::WeChat(family.login()),
        }
    }

    fn recovery(&self) -> Self::Recovery {
        match self {
            Self::Password(family) => Either::Password(family.recovery()),
            Self::WeChat(family) => Either::WeChat(family.recovery()),
        }
    }
}

impl Login<AnyProof> for Either<PasswordLogin, QrLogin> {
    fn accepts(&self, proof: &AnyProof) -> bool {
        match (self, proof) {
            (Self::Password(login), Either::Password(proof)) => login.accepts(proof),
            (Self::WeChat(login), Either::WeChat(proof)) => login.accepts(proof),
            // All proofs now have one type, so a mix compiles and must be refused here.
            (Self::Password(_) | Self::WeChat(_), _) => false,
        }
    }
}

impl Recovery<AnyProof> for Either<ResetMail, Rescan> {
    fn new_proof(&self) -> AnyProof {
        match self {
            Self::Password(recovery) => Either::Password(recovery.new_proof()),
            Self::WeChat(recovery) => Either::WeChat(recovery.new_proof()),
        }
    }
}

// Dyn: `dyn Family` must name its products' types, so each family is wrapped in one that boxes them.

type DynFamily = dyn Family<Proof = DynProof, Login = DynLogin, Recovery = DynRecovery>;
type DynProof = Box<dyn Any>;
struct DynLogin(Box<dyn Fn(&DynProof) -> bool>);
struct DynRecovery(Box<dyn Fn() -> DynProof>);
struct Boxing<F>(F);

impl<F: Family + 'static> Family for Boxing<F> {
    type Proof = DynProof;
    type Login = DynLogin;
    type Recovery = DynRecovery;

    fn login(&self) -> DynLogin {
        let login = self.0.login();
        // A mix compiles here too. The downcast fails for a proof of any other type.
        DynLogin(Box::new(move |proof| proof.downcast_ref().is_some_and(|own| login.accepts(own))))
    }

    fn recovery(&self) -> DynRecovery {
        let recovery = self.0.recovery();
        DynRecovery(Box::new(move || Box::new(recovery.new_proof())))
    }
}

impl Login<DynProof> for DynLogin {
    fn accepts(&self, proof: &DynProof) -> bool {
        (self.0)(proof)
    }
}

impl Recovery<DynProof> for DynRecovery {
    fn new_proof(&self) -> DynProof {
        (self.0)()
    }
}

/// Recovers an account of each family in each form, and then mixes the families.
#[allow(clippy::print_stdout)]
pub fn main() {
    println!("static: Password, WeChat");
    println!("  back in by password: {}", get_back_in(&Password));
    println!("  back in by WeChat: {}", get_back_in(&WeChat));

    println!("enum: AnyFamily");
    let (password, wechat) = (AnyFamily::Password(Password), AnyFamily::WeChat(WeChat));
    println!("  back in by password: {}", get_back_in(&password));
    println!("  back in by WeChat: {}", get_back_in(&wechat));
    let enum_mix = wechat.login().accepts(&password.recovery().new_proof());

    println!("dyn: &DynFamily");
    let (password, wechat): (&DynFamily, &DynFamily) = (&Boxing(Password), &Boxing(WeChat));
    println!("  back in by password: {}", get_back_in(password));
    println!("  back in by WeChat: {}", get_back_in(wechat));
    let dyn_mix = wechat.login().accepts(&password.recovery().new_proof());

    println!("a mix, which the static form would not compile");
    println!("  WeChat accepts a password: {enum_mix} in enum form, {dyn_mix} in dyn form");
}
