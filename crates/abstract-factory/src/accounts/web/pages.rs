use maud::{Markup, html};

use super::{
    forms::{self, Flow},
    layout::Card,
    refusal::capitalized,
    visit::{self, Visit},
};
use crate::accounts::{
    Account, Contact, Factory, Family, Url,
    message::{Letter, Outbox},
};

/// What `?done=NAME` says. Only these fixed texts can be shown that way.
const DONE: [(&str, &str, &str); 9] = [
    (
        "recovered",
        "Your account is recovered, and every device is signed out. Sign in again.",
        "账号已找回，所有设备均已退出，请重新登录。",
    ),
    ("linked", "That way to sign in is added.", "已添加该登录方式。"),
    ("unlinked", "That way to sign in is removed.", "已移除该登录方式。"),
    ("joined", "The two accounts are now one.", "两个账号已合并。"),
    ("saved", "Your profile is saved.", "资料已保存。"),
    ("refreshed", "Your profile is up to date.", "资料已更新。"),
    (
        "changed",
        "Your password is changed, and your other devices are signed out.",
        "密码已修改，其他设备均已退出。",
    ),
    ("signed-out", "You are signed out.", "您已退出登录。"),
    ("deleted", "Your account is deleted.", "您的账号已注销。"),
];

fn card(visit: &Visit, title: &'static str, body: Markup) -> Card {
    let done = DONE.iter().find(|(name, ..)| visit.fields.get("done") == Some(name));
    let body = html! {
        @if let Some((_, english, chinese)) = done {
            p .done role="status" { (visit.say(english, chinese)) }
        }
        (body)
    };
    Card { title, body }
}

pub(super) fn sign_in(visit: &Visit) -> Card {
    let offered = visit.app.families.iter().map(Factory::family);
    let (password, others): (Vec<_>, Vec<_>) =
        offered.partition(|family| *family == Family::PASSWORD);
    let body = html! {
        @for family in &password { (first_form(visit, family, Flow::Login)) }
        @match (password.is_empty(), others.is_empty()) {
            (false, false) => p .or { (visit.say("or continue with", "其他登录方式")) },
            (true, true) => p {
                (visit.say("No way to sign in is configured on this server.", "本服务器未配置任何登录方式。"))
            },
            _ => {},
        }
        nav .families {
            @for family in &others {
                a .button href=(visit.href(&Flow::Login.route(family))) { (badge(visit, family)) }
            }
        }
    };
    card(visit, Flow::Login.title(visit), body)
}

pub(super) fn begin(visit: &Visit, family: &Family, flow: Flow) -> Card {
    if (family, flow) == (&Family::PASSWORD, Flow::Login) {
        return sign_in(visit);
    }
    let body = html! {
        @if flow == Flow::Join { (join_warning(visit)) }
        (first_form(visit, family, flow))
        (back(visit))
    };
    card(visit, flow.title(visit), body)
}

pub(super) fn enter_code(visit: &Visit, family: &Family, flow: Flow, was_sent: bool) -> Card {
    let to = forms::who(family).and_then(|name| visit.fields.get(name)).unwrap_or_default();
    let (route, contact) = (flow.route(family), to.parse::<Contact>().ok());
    let mut letters = visit.app.outbox.iter().flat_map(Outbox::letters);
    let latest = letters.find(|letter| Some(letter.to()) == contact.as_ref());
    let lead = match was_sent {
        true => visit.say("A code is on its way to ", "验证码已发送至 "),
        false => {
            visit.say("Enter the latest code that reached ", "请输入最近收到的验证码，接收方为 ")
        }
    };
    let body = html! {
        p { (lead) b { (to) } (visit.say(".", "。")) }
        @if let Some(latest) = &latest { (letter(visit, latest)) }
        (visit.form(&format!("{route}/complete"), forms::second(visit, family, flow)))
        (visit.form(&route, html! {
            (forms::recipient(visit, family))
            button name="again" value="1" { (visit.say("Send another code", "重新发送验证码")) }
        }))
        (back(visit))
    };
    card(visit, flow.title(visit), body)
}

pub(super) fn elsewhere(visit: &Visit, family: &Family, url: &Url) -> Card {
    let body = html! {
        p {
            (label(visit, family))
            (visit.say(" keeps that account, so it is recovered there.", "账号由该平台管理，请前往该平台找回。"))
        }
        a .button.primary href=(url) rel="noreferrer" { (visit.say("Go to ", "前往 ")) (url.authority()) }
        (back(visit))
    };
    card(visit, Flow::Recover.title(visit), body)
}

pub(super) fn account(visit: &Visit, account: &Account) -> Card {
    let nickname = account.info().nickname().map(|nickname| nickname.as_str());
    let offered: Vec<_> = visit.app.families.iter().map(Factory::family).collect();
    // One that is no longer offered is still shown, since the account still has it.
    let mut families = offered.clone();
    for link in account.links() {
        if !families.contains(link.family()) {
            families.push(link.family().clone());
        }
    }
    let has_password = account.links().iter().any(|link| *link.family() == Family::PASSWORD);
    let hint = visit.say("Nickname", "昵称");
    let body = html! {
        p .who {
            bdi #nickname { (nickname.unwrap_or(visit.say("No nickname yet", "尚未设置昵称"))) }
            small { (account.id()) }
        }
        (visit.form("/profile", html! {
            .row {
                input name="nickname" value=[nickname] aria-label=(hint) placeholder=(hint);
                button { (visit.say("Save", "保存")) }
            }
        }))
        h2 { (visit.say("Ways to sign in", "登录方式")) }
        ul .links { @for family in &families { li { (way_in(visit, account, family)) } } }
        @if has_password && visit.app.passwords.is_some() { (change_password(visit)) }
        (join(visit, &offered))
        (delete(visit))
        (visit.form("/logout", html! { button { (visit.say("Sign out", "退出登录")) } }))
        @if visit.app.site.home() != "/" {
            p .aside { a href=(visit.next) { (visit.say("Back to the site", "返回网站")) } }
        }
    };
    card(visit, visit.say("Your account", "我的账号"), body)
}

pub(super) fn outbox(visit: &Visit, letters: &[Letter]) -> Card {
    let body = html! {
        @if letters.is_empty() { p { (visit.say("Nothing has been sent yet.", "尚未发送任何消息。")) } }
        @for one in letters { (letter(visit, one)) }
        (back(visit))
    };
    card(visit, visit.say("Outbox", "发件箱"), body)
}

fn way_in(visit: &Visit, account: &Account, family: &Family) -> Markup {
    let links: Vec<_> = account.links().iter().filter(|link| link.family() == family).collect();
    let post =
        |action, text| visit.form(&format!("/{family}/{action}"), html! { button { (text) } });
    let (asks_here, link) = (forms::who(family).is_some(), visit.say("Link", "绑定"));
    html! {
        (dot(family))
        span .name {
            (label(visit, family))
            @if asks_here {
                @for link in &links { small { (link.subject()) } }
            } @else if !links.is_empty() {
                small { (visit.say("linked", "已绑定")) }
            }
        }
        @if visit.app.families.get(family.as_str()).is_err() {
            small { (visit.say("not offered", "已停用")) }
        } @else if !links.is_empty() {
            @if !asks_here { (post("refresh", visit.say("Refresh", "刷新"))) }
            (post("unlink", visit.say("Unlink", "解绑")))
        } @else if asks_here {
            a .button href=(visit.href(&Flow::Link.route(family))) { (link) }
        } @else {
            (post("link", link))
        }
    }
}

fn change_password(visit: &Visit) -> Markup {
    let title = visit.say("Change password", "修改密码");
    html! {
        details {
            summary { (title) }
            (visit.form("/change-password", html! {
                (forms::current_password("current", visit.say("Current password", "当前密码")))
                (forms::new_password(visit))
                button .primary { (title) }
            }))
        }
    }
}

fn join(visit: &Visit, offered: &[Family]) -> Markup {
    html! {
        details #join {
            summary { (Flow::Join.title(visit)) }
            (join_warning(visit))
            .families {
                @for family in offered {
                    @let route = Flow::Join.route(family);
                    @if forms::who(family).is_some() {
                        a .button href=(visit.href(&route)) { (badge(visit, family)) }
                    } @else {
                        (visit.form(&route, html! { button { (badge(visit, family)) } }))
                    }
                }
            }
        }
    }
}

fn join_warning(visit: &Visit) -> Markup {
    let warning = visit.say(
        "Sign in to your other account. Its ways to sign in then move to this one, for good.",
        "请登录您的另一个账号，它的登录方式将永久并入当前账号。",
    );
    html! { p { (warning) } }
}

fn delete(visit: &Visit) -> Markup {
    html! {
        details {
            summary { (visit.say("Delete account", "注销账号")) }
            (visit.form("/delete", html! {
                label .check {
                    input type="checkbox" name="confirm" value="yes" required;
                    (visit.say("I understand that this cannot be undone.", "我已了解此操作无法撤销。"))
                }
                button .danger { (visit.say("Delete my account", "注销我的账号")) }
            }))
        }
    }
}

fn first_form(visit: &Visit, family: &Family, flow: Flow) -> Markup {
    html! {
        (visit.form(&flow.route(family), forms::first(visit, family, flow)))
        @if flow == Flow::Login {
            p .aside {
                @for other in [Flow::Register, Flow::Recover] {
                    a href=(visit.href(&other.route(family))) { (other.title(visit)) }
                }
            }
        }
    }
}

fn letter(visit: &Visit, letter: &Letter) -> Markup {
    let from = visit.say("Sandbox outbox, to ", "沙盒发件箱，发给 ");
    html! { p .letter { small { (from) (letter.to()) } (letter.text()) } }
}

fn label(visit: &Visit, family: &Family) -> String {
    capitalized(family.label(visit.language))
}

fn badge(visit: &Visit, family: &Family) -> Markup {
    html! { (dot(family)) (label(visit, family)) }
}

fn dot(family: &Family) -> Markup {
    html! { span class={ "dot " (family) } {} }
}

fn back(visit: &Visit) -> Markup {
    let home = visit::link(&visit.app.site.home(), None, &visit.next);
    html! { p .aside { a href=(home) { (visit.say("Back", "返回")) } } }
}
