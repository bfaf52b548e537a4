//! Errors and lengths of time, in each language. An error's English is its `Display`.

use std::time::Duration;

use super::{Error, Fault, Language, ServiceError, Weakness};

const CHINESE: Language = Language::SimplifiedChinese;

/// A time as a person would say it, rounded up.
pub(super) fn in_words(time: Duration, language: Language) -> String {
    let (count, english, chinese) = match time.as_secs_f64().ceil() as u64 {
        seconds @ ..120 => (seconds, "second", "秒"),
        seconds @ ..7200 => (seconds.div_ceil(60), "minute", "分钟"),
        seconds => (seconds.div_ceil(3600), "hour", "小时"),
    };
    let plural = if count == 1 { "" } else { "s" };
    language.pick(format!("{count} {english}{plural}"), format!("{count} {chinese}"))
}

impl Error {
    /// The message in `language`. What only an operator would see stays in English.
    pub fn text(&self, language: Language) -> String {
        language.pick(None, self.chinese()).unwrap_or_else(|| self.to_string())
    }

    fn chinese(&self) -> Option<String> {
        Some(match self {
            Self::Invalid { what, problem } => invalid(what, problem)?,
            Self::WeakPassword(Weakness::Short(least)) => {
                format!("密码太短，请至少使用 {least} 个字符")
            }
            Self::WeakPassword(Weakness::Common) => {
                "密码太常见或太有规律，请试试几个不相关的词".into()
            }
            Self::WeakPassword(Weakness::OwnName) => "密码不能是账号自己的邮箱或手机号".into(),
            Self::Denied => "账号或密码不正确".into(),
            Self::WrongCode => "验证码不正确或已过期，请核对或重新获取".into(),
            Self::WrongState => {
                "本次登录已过期、已使用，或是在其他浏览器中发起的，请重新开始".into()
            }
            Self::Declined => "登录已取消".into(),
            Self::SnapshotUser => "微信当前只显示预览，请打开完整页面后重新登录".into(),
            Self::Throttled(wait) => {
                format!("尝试次数过多，请在 {}后重试", in_words(*wait, CHINESE))
            }
            Self::OverBudget(wait) => {
                format!("本站今日的发送量已达上限，请在 {}后重试", in_words(*wait, CHINESE))
            }
            Self::Suspended => "该账号已被停用".into(),
            Self::SameAccount => "这就是当前登录的账号，请使用另一个账号的登录方式".into(),
            Self::Locked => "连续失败次数过多，请先找回账号再登录".into(),
            Self::Busy => "服务器繁忙，请稍后重试".into(),
            Self::SignedOut => "登录已失效，请重新登录".into(),
            Self::StaleSession => "此操作需要最近登录过，请先重新登录".into(),
            Self::Taken => "该身份已属于一个账号，请直接用它登录".into(),
            Self::NoAccount => "没有以这种方式登录的账号，请先注册".into(),
            Self::AlreadyLinked(family) => {
                format!("该账号已绑定{}，请先解绑", family.label(CHINESE))
            }
            Self::NotLinked(family) => format!("该账号未绑定{}", family.label(CHINESE)),
            Self::LastFamily(family) => {
                format!("{}是该账号唯一的登录方式，请先绑定其他方式", family.label(CHINESE))
            }
            Self::RecoverElsewhere(page) => format!("请前往 {page} 找回该账号"),
            Self::UnknownFamily(_) => "没有这种登录方式".into(),
            Self::Service(error) => service(error),
            Self::NewerSchema { .. } | Self::WrongKey | Self::KeyFile { .. } | Self::Store(_) => {
                return None;
            }
        })
    }
}

/// A field's name, and what it must be. An app's own fields have no translation.
fn invalid(what: &str, problem: &str) -> Option<String> {
    let (name, rule) = match what {
        "contact" => ("邮箱或手机号", "不正确"),
        "email address" => ("邮箱地址", "应形如 name@example.com，且不超过 254 字节"),
        "phone" | "phone number" => {
            ("手机号", "应形如 138 0013 8000，境外号码请以 + 和国家代码开头")
        }
        "code" => ("验证码", "应为六位数字"),
        "password" => ("密码", "不能超过 1024 字节"),
        "current" => ("当前密码", "不正确"),
        "confirm" => ("确认项", "不正确"),
        "nickname" => ("昵称", "应为 1 至 64 个字符，且不含控制字符"),
        "avatar" => ("头像", "应为不超过 2048 字节的 http 或 https 地址"),
        "form" => ("表单", "过大、有重复的字段，或不是 UTF-8 编码"),
        "next" | "return address" => ("返回地址", "必须是本站的一个页面"),
        "state" | "entry" | "error" => ("请求参数", "不正确"),
        "sign-in" if problem.contains("inside") => ("本站的微信登录", "只能在微信内使用"),
        "sign-in" => ("本站的微信登录", "只支持扫码"),
        _ => return None,
    };
    let rule = match problem {
        "field is missing" => "不能为空",
        _ if problem.starts_with("cannot be used") => "无法使用，本站不向它发送消息",
        _ if problem.contains("mainland") => "必须是中国大陆的号码",
        _ => rule,
    };
    Some(format!("{name}{rule}"))
}

fn service(error: &ServiceError) -> String {
    let name = match error.service {
        "WeChat" => "微信",
        "Weibo" => "微博",
        "Aliyun SMS" => "短信服务",
        "the mail server" => "邮件服务器",
        "the provider" | "the provider's permission" => "第三方平台",
        other => other,
    };
    let what = match error.fault() {
        Fault::Down | Fault::Nonsense => "暂时不可用，请稍后重试",
        Fault::Slow => "未能及时响应，请稍后重试",
        Fault::Busy => "繁忙，请稍后重试",
        Fault::Limit => "的请求次数已达上限，请稍后重试",
        Fault::Spent | Fault::TokenExpired => "的授权已失效，请重新登录",
        Fault::Setup => "的配置有误，请联系网站管理员",
        Fault::Refused => "拒绝了请求",
    };
    let code = error.code().map(|code| format!("（代码 {code}）")).unwrap_or_default();
    format!("{name}{what}{code}")
}
