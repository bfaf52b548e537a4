//! `accounts serve`, as a process on loopback.

mod browser;
mod client;
mod crash;
mod mail;
mod server;
mod startup;
#[path = "../support/mod.rs"]
mod support;
mod web;
mod webdriver;
