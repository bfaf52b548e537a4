//! What Aliyun's error codes mean. An `isp.` code is the service's own fault.

use crate::accounts::{Fault, remote::Dialect};

pub(super) static DIALECT: Dialect = Dialect {
    service: "Aliyun SMS",
    failure: |reply| reply.get("Code").filter(|code| *code != "OK"),
    codes: &[
        (
            &[
                "isv.BUSINESS_LIMIT_CONTROL",
                "isv.BUSINESS_LIMIT_HOUR",
                "isv.BUSINESS_LIMIT_DAY",
                "BUSINESS_LIMIT_CONTROL_MINUTE",
                "BUSINESS_LIMIT_CONTROL_PHONE",
            ],
            Fault::Limit,
            "has sent this number too many messages",
        ),
        (
            &[
                "isv.MOBILE_NUMBER_ILLEGAL",
                "isv.PHONE_NUMBER_ILLEGAL",
                "isv.NOT_SUPPORTED_COUNTRY",
                "isv.BLACK_KEY_CONTROL_LIMIT",
            ],
            Fault::Refused,
            "does not accept this number",
        ),
        (&["SignatureNonceUsed"], Fault::Refused, "has seen this request before"),
        (
            &["isp.SYSTEM_ERROR", "Throttling", "Throttling.User", "Throttling.Api"],
            Fault::Busy,
            "is busy",
        ),
        (
            &[
                "isp.UNKNOWN",
                "isp.GATEWAY_ERROR",
                "isv.BILLING_DEDUCTION_ERROR",
                "InternalError",
                "ServiceUnavailable",
            ],
            Fault::Down,
            "has a fault of its own",
        ),
        (
            &["isv.DAY_LIMIT_CONTROL", "isv.MONTH_LIMIT_CONTROL"],
            Fault::Setup,
            "has reached the account's cap",
        ),
        (
            &["isv.AMOUNT_NOT_ENOUGH", "isv.OUT_OF_SERVICE"],
            Fault::Setup,
            "needs the account to be paid up",
        ),
        (
            &["isv.PRODUCT_UN_SUBSCRIPT", "isv.PRODUCT_UNSUBSCRIBE"],
            Fault::Setup,
            "has not been activated for the account",
        ),
        (
            &[
                "isv.ACCOUNT_NOT_EXISTS",
                "isv.ACCOUNT_ABNORMAL",
                "isv.SECURITY_FROZEN_ACCOUNT",
                "isp.RES_OWNER_ID_UNKNOWN",
            ],
            Fault::Setup,
            "finds the account missing or frozen",
        ),
        (
            &[
                "isp.RAM_PERMISSION_DENY",
                "isv.RAM_CHECK_FAILED",
                "isv.FORBIDDEN_ACTION",
                "isv.DENY_IP_RANGE",
                "Forbidden*",
            ],
            Fault::Setup,
            "does not let this key or this server send messages",
        ),
        (
            &[
                "SignatureDoesNotMatch",
                "IncompleteSignature",
                "InvalidAccessKeyId*",
                "InvalidSecurityToken*",
            ],
            Fault::Setup,
            "does not accept the access key",
        ),
        (
            &["InvalidTimeStamp.Expired"],
            Fault::Setup,
            "finds this server's clock over 15 minutes off",
        ),
        (
            &[
                "isv.SMS_SIGN*",
                "isv.SIGN*",
                "isv.EXTEND_CODE_ERROR",
                "isv.ONE_CODE_MULTIPLE_SIGN",
                "isv.CODE_*",
                "isv.SENDERID_ERROR",
                "PORT_NOT_REGISTERED",
                "MissingSignName",
            ],
            Fault::Setup,
            "does not accept the sign name",
        ),
        (
            &[
                "isv.SMS_TEMPLATE*",
                "isv.TEMPLATE*",
                "isv.SMS_CONTENT*",
                "isv.CONTENT_MISSING_PARAMETERS",
                "isv.PARAM_*",
                "isv.INVALID_JSON_PARAM",
                "isv.DOMESTIC_NUMBER_NOT_SUPPORTED",
                "isv.COUNTRY_RESTRICTED",
                "template_parameter_count_illegal",
            ],
            Fault::Setup,
            "does not accept the template or its variables",
        ),
        (
            &["isv.SMS_TEST*"],
            Fault::Setup,
            "sends only to its test numbers with this sign name or template",
        ),
        (
            &[
                "isv.INVALID_PARAMETERS",
                "isv.MOBILE_COUNT_OVER_LIMIT",
                "isv.PHONE_NUMBER_COUNT_OVER_LIMIT",
                "Missing*",
                "Invalid*",
            ],
            Fault::Setup,
            "finds the request malformed",
        ),
        (&["isp.*"], Fault::Down, "has a fault of its own"),
    ],
};
