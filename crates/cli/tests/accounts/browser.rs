//! Each family in Chromium, as a user would go through it.

use std::{
    path::Path,
    process::Command,
    thread,
    time::{Duration, Instant},
};

use tempfile::tempdir;

use crate::{
    server::{Process, Server},
    webdriver::Browser,
};

const EMAIL: &str = "ming@example.com";
const NICKNAME: &str = "<script>小明😀";

#[test]
#[ignore = "needs Chromium: run .ci/needs/browser.sh"]
fn every_family_works_in_chromium() {
    let folder = tempdir().unwrap();
    let (server, browser) = (Server::sandbox(folder.path()), Browser::start("en-US"));
    browser.open(&server.url);
    browser.screenshot("sign-in");

    browser.click("Create an account");
    enter_code(&browser, "contact", EMAIL);
    let first_code = Instant::now();
    browser.fill("password", "passwordpassword");
    browser.click("Create an account");
    browser.sees("too common");
    browser.screenshot("weak-password");
    browser.fill("password", "tea kettle on a windy pier");
    browser.click("Create an account");
    let by_password = account_id(&browser);
    browser.click_in("//li[contains(., 'Weibo')]", "Link");
    browser.fill("person", "7");
    browser.click("Approve");
    browser.sees("is added");
    browser.screenshot("linked");
    sign_out(&browser);

    browser.click("SMS code");
    enter_code(&browser, "phone", "138 0013 8000");
    browser.screenshot("sms-code");
    browser.click("Sign in");
    browser.sees("+8613800138000");
    browser.click("Unlink");
    browser.sees("only way in");
    sign_out(&browser);

    for provider in ["WeChat", "QQ", "Weibo"] {
        browser.click(provider);
        browser.sees(&format!("Sign in with {provider}"));
        browser.screenshot(&format!("consent-{provider}"));
        browser.fill("nickname", NICKNAME);
        browser.click("Approve");
        assert_ne!(account_id(&browser), by_password);
        browser.sees(NICKNAME);
        browser.screenshot(&format!("account-{provider}"));
        sign_out(&browser);
    }
    browser.click("Weibo");
    browser.click("Deny");
    browser.sees("cancelled");
    browser.screenshot("cancelled");
    browser.click("Back to the start");

    // One address gets one code a minute.
    thread::sleep(Duration::from_mins(1).saturating_sub(first_code.elapsed()));
    browser.click("Recover your account");
    enter_code(&browser, "contact", EMAIL);
    browser.fill("password", "a different kettle entirely");
    browser.click("Recover your account");
    browser.sees("Your account is recovered");
    browser.fill("contact", EMAIL);
    browser.fill("password", "a different kettle entirely");
    browser.click("Sign in");
    assert_eq!(account_id(&browser), by_password);
    browser.click("Outbox");
    browser.sees("still sign in to it: password, Weibo");
    browser.screenshot("outbox");
}

#[test]
#[ignore = "needs Chromium: run .ci/needs/browser.sh"]
fn double_clicks_and_the_history_buttons_strand_nobody() {
    let folder = tempdir().unwrap();
    let (server, browser) = (Server::sandbox(folder.path()), Browser::start("en-US"));
    browser.add_latency(250);
    browser.open(&format!("{}/sms/login", server.url));
    browser.fill("phone", "138 0013 8000");
    browser.double_click("Send a code");
    let code = shown_code(&browser, " is your code");
    for (button, expected) in
        [("refresh", "on its way"), ("back", "Mobile number"), ("forward", "on its way")]
    {
        browser.press(button);
        assert!(!browser.sees(expected).contains("Too many"));
    }
    browser.click("Send another code");
    browser.sees("Too many attempts");
    browser.screenshot("throttled");
    browser.fill("code", &code);
    browser.double_click("Sign in");
    browser.sees("Ways to sign in");
}

#[test]
#[ignore = "needs Chromium: run .ci/needs/browser.sh"]
fn a_chinese_browser_signs_in_and_deletes_its_account_in_chinese() {
    let folder = tempdir().unwrap();
    let (server, browser) = (Server::sandbox(folder.path()), Browser::start("zh-CN"));
    browser.open(&server.url);
    browser.screenshot("chinese-sign-in");
    browser.click("短信验证码");
    browser.fill("phone", "138 0013 8000");
    browser.click("发送验证码");
    browser.fill("code", &shown_code(&browser, " 是您的验证码"));
    browser.click("登录");
    browser.click("解绑");
    browser.sees("短信验证码是该账号唯一的登录方式");
    browser.click("合并另一个账号");
    browser.click("注销账号");
    browser.tick("confirm");
    browser.screenshot("chinese-account");
    browser.click("注销我的账号");
    browser.sees("您的账号已注销");
}

#[test]
#[ignore = "needs Chromium and the built example: run .ci/needs/browser.sh"]
fn the_example_app_signs_in_both_ways_and_comes_back() {
    let example = Path::new(env!("CARGO_BIN_EXE_patterns")).with_file_name("examples/axum_app");
    let (mut app, browser) = (Process::start(&mut Command::new(example)), Browser::start("en-US"));
    let url = app.line();
    browser.open(&url);
    browser.click("Your orders");
    browser.click("WeChat");
    browser.click("Approve");
    let by_wechat = browser.sees("The orders of");
    browser.click("Your account");
    browser.screenshot("example-account");
    sign_out(&browser);

    browser.open(&format!("{url}/orders"));
    browser.click("Create an account");
    enter_code(&browser, "contact", EMAIL);
    browser.fill("password", "tea kettle on a windy pier");
    browser.click("Create an account");
    assert_ne!(browser.sees("The orders of"), by_wechat);
    browser.open(&url);
    browser.sees("Welcome back");
}

fn enter_code(browser: &Browser, field: &str, to: &str) {
    browser.sees("Send a code");
    browser.fill(field, to);
    browser.click("Send a code");
    browser.fill("code", &shown_code(browser, " is your code"));
}

fn shown_code(browser: &Browser, words_after: &str) -> String {
    let text = browser.sees(words_after);
    let end = text.find(words_after).unwrap();
    text[end - 6..end].to_owned()
}

fn account_id(browser: &Browser) -> String {
    let text = browser.sees("Ways to sign in");
    text.lines().find(|line| line.len() == 32 && !line.contains(' ')).unwrap().to_owned()
}

fn sign_out(browser: &Browser) {
    browser.click("Sign out");
    browser.sees("You are signed out");
}
