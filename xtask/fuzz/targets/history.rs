//! Histories of draws, and settling by what they say.
#![no_main]

use strategy::lottery::{Game, History, Settler};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for &game in Game::ALL {
        let mut history = History::new(game);
        text.lines().for_each(|line| _ = history.read(line.split([',', '\t'])));
        history.announcements().for_each(|announcement| _ = Settler::official(announcement));
    }
});
