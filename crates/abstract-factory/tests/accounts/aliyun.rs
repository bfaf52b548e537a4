use std::time::Duration;

use abstract_factory::accounts::{
    message::*,
    sandbox::{Mishap, Sandbox, Service},
    *,
};

use crate::support::fault;

fn code(to: &str) -> Message {
    let (code, life) = ("012345".parse().unwrap(), Duration::from_mins(5));
    Message::new(to.parse().unwrap(), Content::Code { code, purpose: Purpose::Login, life })
}

fn aliyun(sandbox: &Sandbox, [id, secret, sign_name, template]: [&str; 4]) -> Aliyun {
    let aliyun = Aliyun::new(App::new(id, secret), Template::new(sign_name, template));
    aliyun.base_url(&sandbox.url(Service::Aliyun)).unwrap()
}

const SETTINGS: [&str; 4] =
    ["SandboxAccessKeyId", "sandbox-secret", "沙盒 Sandbox*~", "SMS_100000001"];

#[tokio::test]
async fn signed_requests_deliver_codes_and_notices() {
    let sandbox = Sandbox::start().await.unwrap();
    let (full, plain) = (sandbox.aliyun().security_token("temporary"), aliyun(&sandbox, SETTINGS));
    for to in ["13800138000", "+44 7700 900123", "+1 415 555 0122"] {
        full.send(&code(to)).await.unwrap();
        assert_eq!(
            sandbox.outbox().code_for(to.parse::<Phone>().unwrap()).unwrap().expose(),
            "012345"
        );
    }
    let limited = fault(full.send(&code("13800138000")).await);
    assert_eq!(limited, (Fault::Limit, "isv.BUSINESS_LIMIT_CONTROL".into()));

    let notice = Message::new("13800138000".parse().unwrap(), Content::PasswordChanged);
    full.send(&notice).await.unwrap();
    plain.send(&notice).await.unwrap();
    refused!(
        plain.send(&code("+44 7700 900123")).await,
        Error::Invalid { what: "phone number", .. }
    );
    refused!(plain.send(&code("a@example.com")).await, Error::Invalid { what: "recipient", .. });
    assert_eq!(sandbox.outbox().letters().len(), 4);
}

#[tokio::test]
async fn each_wrong_setting_is_named() {
    let sandbox = Sandbox::start().await.unwrap();
    let codes = [
        "InvalidAccessKeyId.NotFound",
        "SignatureDoesNotMatch",
        "isv.SMS_SIGNATURE_ILLEGAL",
        "isv.SMS_TEMPLATE_ILLEGAL",
    ];
    for (at, expected) in codes.into_iter().enumerate() {
        let mut settings = SETTINGS;
        settings[at] = "wrong";
        let outcome = aliyun(&sandbox, settings).send(&code("13800138000")).await;
        assert!(!format!("{outcome:?}").contains("012345"));
        assert_eq!(fault(outcome), (Fault::Setup, expected.into()));
    }
}

#[tokio::test]
async fn only_a_busy_answer_is_retried() {
    let sandbox = Sandbox::start().await.unwrap();
    let error = |code: &str| Mishap::Error(code.into());
    sandbox.inject(Service::Aliyun, error("isp.SYSTEM_ERROR"));
    sandbox.inject(Service::Aliyun, error("Throttling.User"));
    sandbox.aliyun().send(&code("13800138000")).await.unwrap();

    for (mishap, expected) in [
        (error("isv.MOBILE_NUMBER_ILLEGAL"), Fault::Refused),
        (error("isv.DAY_LIMIT_CONTROL"), Fault::Setup),
        (error("isv.AMOUNT_NOT_ENOUGH"), Fault::Setup),
        (error("InvalidTimeStamp.Expired"), Fault::Setup),
        (error("isv.PRODUCT_UN_SUBSCRIPT"), Fault::Setup),
        (error("isv.SMS_SIGNATURE_SCENE_ILLEGAL"), Fault::Setup),
        (error("InvalidAccessKeyId.Inactive"), Fault::Setup),
        (error("isp.GATEWAY_ERROR"), Fault::Down),
        (Mishap::Down, Fault::Down),
        (Mishap::Reply(br#"{"Message":"OK"}"#.into()), Fault::Nonsense),
        (Mishap::Delay(Duration::from_mins(1)), Fault::Slow),
    ] {
        let before = sandbox.calls(Service::Aliyun).len();
        sandbox.inject(Service::Aliyun, mishap);
        let impatient = sandbox.aliyun().timeout(Duration::from_secs(1));
        assert_eq!(fault(impatient.send(&code("13900139000")).await).0, expected);
        assert_eq!(sandbox.calls(Service::Aliyun).len(), before + 1);
    }
}
