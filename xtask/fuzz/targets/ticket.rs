//! The ticket notation, and files of tickets.
#![no_main]

use strategy::lottery::{Draw, Found, Game, Issue, LineNumber, Ticket, TicketFile};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for &game in Game::ALL {
        let mut check = |_, found| {
            if let Found::Ticket(ticket, _) = found {
                assert_eq!(Ticket::parse(game, &ticket.to_string()).as_ref(), Ok(&ticket));
            }
            Ok::<_, ()>(())
        };
        let mut file = TicketFile::new(game);
        text.lines()
            .try_for_each(|line| file.read(LineNumber::default(), line, &mut check))
            .unwrap();
        file.finish(check).unwrap();
        _ = (Ticket::parse(game, text), Draw::parse(game, text), Issue::parse(game, text));
    }
});
