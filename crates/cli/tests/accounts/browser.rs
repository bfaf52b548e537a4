//! Each family in Chromium, as a user would go through it.

use std::{
    thread,
    time::{Duration, Instant},
};

use tempfile::tempdir;

use crate::{server::Server, webdriver::Browser};

const EMAIL: &str = "ming@example.com";
const NICKNAME: &str = "<script>小明😀";

#[test]
#[ignore = "needs Chromium: run .ci/needs/browser.sh"]
fn every_family_works_in_chromium() {
    let folder = tempdir().unwrap();
    let (server, browser) = (Server::sandbox(folder.path()), Browser::start());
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
    browser.sees("still sign in to it: password, weibo");
    browser.screenshot("outbox");
}

fn enter_code(browser: &Browser, field: &str, to: &str) {
    browser.sees("Send a code");
    browser.fill(field, to);
    browser.click("Send a code");
    let text = browser.sees(" is your code");
    let end = text.find(" is your code").unwrap();
    browser.fill("code", &text[end - 6..end]);
}

fn account_id(browser: &Browser) -> String {
    let text = browser.sees("Ways to sign in");
    text.lines().find(|line| line.len() == 32 && !line.contains(' ')).unwrap().to_owned()
}

fn sign_out(browser: &Browser) {
    browser.click("Sign out");
    browser.sees("You are signed out");
}
