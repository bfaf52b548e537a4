//! Aliyun's request signature, ACS3-HMAC-SHA256.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use ring::hmac::{self, HMAC_SHA256};

use crate::accounts::model::secret::sha256;

const ALGORITHM: &str = "ACS3-HMAC-SHA256";
const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~');

/// The `Authorization` header of a POST to `/`. The names of `headers` are in lower case.
pub(crate) fn authorization(
    key_id: &str,
    secret: &str,
    query: &[(&str, &str)],
    headers: &[(&str, &str)],
    body: &[u8],
) -> String {
    let (mut query, mut headers) = (query.to_vec(), headers.to_vec());
    query.sort_unstable();
    headers.sort_unstable();
    let encode = |text| utf8_percent_encode(text, RESERVED);
    let pairs = query.iter().map(|(name, value)| format!("{}={}", encode(name), encode(value)));
    let query = pairs.collect::<Vec<_>>().join("&");
    let block: String =
        headers.iter().map(|(name, value)| format!("{name}:{}\n", value.trim())).collect();
    let names = headers.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(";");

    let request = format!("POST\n/\n{query}\n{block}\n{names}\n{}", hash(body));
    let text = format!("{ALGORITHM}\n{}", hash(request.as_bytes()));
    let signature = hmac::sign(&hmac::Key::new(HMAC_SHA256, secret.as_bytes()), text.as_bytes());
    format!(
        "{ALGORITHM} Credential={key_id},SignedHeaders={names},Signature={}",
        hex::encode(signature)
    )
}

pub(crate) fn hash(bytes: &[u8]) -> String {
    hex::encode(sha256(bytes))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(values: [&str; 5], query: &[(&str, &str)], signature: &str) {
        let names =
            ["host", "x-acs-action", "x-acs-version", "x-acs-date", "x-acs-signature-nonce"];
        let empty = hash(b"");
        let mut headers: Vec<_> = names.into_iter().zip(values).collect();
        headers.push(("x-acs-content-sha256", &empty));
        assert_eq!(
            authorization("YourAccessKeyId", "YourAccessKeySecret", query, &headers, b""),
            format!(
                "ACS3-HMAC-SHA256 Credential=YourAccessKeyId,SignedHeaders=host;x-acs-action;\
                 x-acs-content-sha256;x-acs-date;x-acs-signature-nonce;x-acs-version,\
                 Signature={signature}"
            )
        );
    }

    #[test]
    fn aliyuns_published_example() {
        let (host, nonce) = ("ecs.cn-shanghai.aliyuncs.com", "3156853299f313e23d1673dc12e1703d");
        let image = "win2019_1809_x64_dtc_zh-cn_40G_alibase_20230811.vhd";
        check(
            [host, "RunInstances", "2014-05-26", "2023-10-26T10:22:32Z", nonce],
            &[("RegionId", "cn-shanghai"), ("ImageId", image)],
            "06563a9e1b43f5dfe96b81484da74bceab24a1d853912eee15083a6f0f3283c0",
        );
    }

    #[test]
    fn values_that_need_escaping() {
        let (host, nonce) = ("dysmsapi.aliyuncs.com", "0123456789abcdef0123456789abcdef");
        check(
            [host, "SendSms", "2017-05-25", "2025-01-02T03:04:05Z", nonce],
            &[
                ("TemplateParam", r#"{"code":"012345"}"#),
                ("SignName", "测试 A*~"),
                ("PhoneNumbers", "+8613800138000"),
                ("TemplateCode", "SMS_100000001"),
            ],
            "b3e63601fb04f25d16237733cbc26a52e52778e922d37d09d432060a4edf0292",
        );
    }
}
