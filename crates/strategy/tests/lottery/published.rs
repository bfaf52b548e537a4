//! The figures that the rules and the sellers publish.

use itertools::Itertools;
use strategy::lottery::{
    Announcement, AnyTable, Assumption, Error, Fuyun, Game, Game::*, NumbersError, Quote, Settler,
    Ticket, Tier, Winnings, Yuan, count, prizes, quote,
};

use crate::announcement;

fn first(count: u8) -> String {
    (1..=count).join(" ")
}

fn quoted(game: Game, text: &str) -> Quote {
    quote(count::AnyCount::from(game), &Ticket::parse(game, text).unwrap()).unwrap()
}

fn settled(draw: Announcement, text: &str) -> Result<Winnings, Error> {
    let ticket = Ticket::parse(draw.draw().game(), text).unwrap();
    Settler::official(draw)?.settle(&ticket)
}

fn ssq(issue: Option<&str>) -> Announcement {
    announcement(Ssq, "1 2 3 4 5 6 + 1", issue)
}

fn dlt(issue: Option<&str>) -> Announcement {
    announcement(Dlt, "1 2 3 4 5 + 1 2", issue)
}

fn tier(number: u8) -> Tier {
    Tier::new(number).unwrap()
}

#[test]
fn bets_in_compound_tickets() {
    let ssq =
        [(7, 1, 7), (8, 1, 28), (9, 1, 84), (7, 2, 14), (8, 3, 84), (9, 4, 336), (20, 16, 620_160)];
    let dlt = [(6, 2, 6), (7, 2, 21), (8, 2, 56), (5, 5, 10), (6, 3, 18), (7, 4, 126), (8, 5, 560)];
    for (game, shapes) in [(Ssq, ssq), (Dlt, dlt)] {
        for (main, bonus, bets) in shapes {
            assert_eq!(
                quoted(game, &format!("{} + {}", first(main), first(bonus))).bets().get(),
                bets
            );
        }
    }
    let cost =
        |play: &str, n: u8| quoted(Fc3d, &format!("{play} {}", (0..n).join(" "))).cost().get();
    assert!((2..=10).map(|n| cost("组三", n)).eq([4, 12, 24, 40, 60, 84, 112, 144, 180]));
    assert!((4..=10).map(|n| cost("组六", n)).eq([8, 20, 40, 70, 112, 168, 240]));

    let bets = |play: &str, sum: u8| quoted(Fc3d, &format!("{play} {sum}")).bets().get();
    assert!(
        (0..14)
            .map(|s| bets("直选和值", s))
            .eq([1, 3, 6, 10, 15, 21, 28, 36, 45, 55, 63, 69, 73, 75])
    );
    assert!((1..14).map(|s| bets("组三和值", s)).eq([1, 2, 1, 3, 3, 3, 4, 5, 4, 5, 5, 4, 5]));
    assert!((3..14).map(|s| bets("组六和值", s)).eq([1, 1, 2, 3, 4, 5, 7, 8, 9, 10, 10]));
}

#[test]
fn prices_on_paper_tickets() {
    for (game, text, yuan, over_cap) in [
        (Ssq, "1 2 3 4 # 5 6 7 + 1 2", 12, 0),
        (Ssq, "1 2 3 # 4 5 6 7 8 9 10 11 12 13 + 1", 240, 0),
        (Ssq, &format!("{} + 1", first(17)), 24_752, 1),
        (Dlt, &format!("{} + 1 2 3", first(11)), 2772, 0),
        (Dlt, "1 2 # 3 4 5 6 7 8 + 1 # 2 3", 80, 0),
        (Dlt, "1 2 3 4 5 6 7 + 1 2 追加", 63, 0),
        (Dlt, "1 2 3 4 5 6 + 1 2 追加 3期", 54, 0),
        (Dlt, &format!("{} + 1 2 追加", first(18)), 25_704, 0),
        (Qlc, &first(16), 22_880, 1),
        (Fj115, "前二直选 1 2 | 1 2 3", 8, 0),
    ] {
        let quote = quoted(game, text);
        assert_eq!((quote.cost().get(), quote.over_cap()), (yuan, over_cap), "{text}");
    }
}

/// Buying every bet shows a whole table: each tier's bets, and its amount or 0 if that floats.
#[test]
fn whole_prize_tables() {
    let table = |draw: Announcement, text: &str| {
        let won = settled(draw, text).unwrap();
        let each = |bets: u64, amount: Option<Yuan>| (bets, amount.map_or(0, |y| y.get() / bets));
        won.tiers().map(|t| each(t.bets().get(), t.amount())).collect_vec()
    };
    let all = format!("{} + {}", first(33), first(16));
    assert_eq!(quoted(Ssq, &all).bets().get(), 17_721_088);
    let tiers =
        [(1, 0), (15, 0), (162, 3000), (7695, 200), (137_475, 10), (1_043_640, 5), (877_500, 5)];
    assert_eq!(table(ssq(Some("2026013")), &all), tiers[..6]);
    assert_eq!(table(ssq(Some("2026014")), &all), tiers);

    let all = format!("{} + {}", first(35), first(12));
    assert_eq!(quoted(Dlt, &all).bets().get(), 21_425_712);
    let six = [(1, 0), (20, 0), (195, 0), (7350, 200), (134_350, 10), (1_287_281, 5)];
    assert_eq!(table(dlt(Some("14052")), &all), six);
    let extra = table(dlt(Some("19018")), &format!("{all} 追加"));
    assert_eq!(extra[3..], [(7350, 300), (134_350, 15), (1_287_281, 5)]);
    let nine = [1, 20, 45, 150, 3000, 4350, 6750, 127_600, 1_287_281];
    let amounts = [0, 0, 10_000, 3000, 300, 200, 100, 15, 5];
    assert_eq!(table(dlt(Some("19019")), &all), nine.into_iter().zip(amounts).collect_vec());
    let seven = [1, 20, 195, 3000, 11_100, 127_600, 1_287_281];
    for (pool, amounts) in
        [(799_999_999, [0, 0, 5000, 300, 150, 15, 5]), (800_000_000, [0, 0, 6666, 380, 200, 18, 7])]
    {
        let draw = dlt(Some("26014")).with_pool(Yuan::new(pool));
        assert_eq!(table(draw, &all), seven.into_iter().zip(amounts).collect_vec());
    }

    let qlc = [(1, 0), (7, 0), (154, 0), (462, 200), (4851, 50), (8085, 10), (53_900, 5)];
    assert_eq!(table(announcement(Qlc, &first(8), None), &first(30)), qlc);
}

#[test]
fn single_prizes_of_the_digit_games() {
    let won = |game, drawn: &str, text: &str| {
        settled(announcement(game, drawn, None), text).unwrap().amount().get()
    };
    for (drawn, text, yuan) in [
        ("123", "直选 123", 1040),
        ("122", "组三 1 2", 346),
        ("122", "组三 112", 0),
        ("321", "组六 123", 173),
        ("111", "组选和值 3", 0),
        ("001", "和数 1", 345),
        ("997", "和数 25", 172),
        ("455", "和数 14", 14),
    ] {
        assert_eq!(won(Fc3d, drawn, text), yuan, "{text}");
    }
    let any = (1..=8).map(|k| won(Fj115, &first(5), &format!("任选{k} {}", first(k))));
    assert!(any.eq([13, 6, 19, 78, 540, 90, 26, 9]));
    let plays = [
        "前二直选 1|2",
        "前二组选 2 1",
        "前三直选 1|2|3",
        "前三组选 3 2 1",
        "任选一 2",
        "前二直选 2|1",
    ];
    assert_eq!(plays.map(|text| won(Fj115, &first(5), text)), [130, 65, 1170, 195, 0, 0]);
}

#[test]
fn worked_examples() {
    let high = dlt(None).with_pool(Yuan::new(900_000_000));
    for (draw, text, yuan) in [
        (ssq(None), "1 2 3 4 5 7 8 9 + 1 2", 12_850),
        (ssq(None).with_fuyun(Fuyun::On), "1 2 3 4 5 7 8 9 + 1 2", 12_900),
        (ssq(None), "1 2 3 7 8 9 10 11 + 1 2", 190),
        (ssq(None).with_fuyun(Fuyun::On), "1 2 3 7 8 9 10 11 + 1 2", 240),
        (dlt(Some("26013")), "1 2 3 4 6 7 8 + 1 3 4", 2580),
        (dlt(None), "1 2 3 4 6 7 8 + 1 3 4", 2730),
        (high, "1 2 3 4 6 7 8 + 1 3 4", 3480),
    ] {
        assert_eq!(settled(draw, text).unwrap().amount().get(), yuan, "{text}");
    }
}

#[test]
fn the_draw_picks_the_version_and_owns_up_to_assumptions() {
    let pick =
        |draw| Settler::official(draw).map(|settler| (*settler.table(), settler.assumption()));
    assert_eq!(pick(ssq(Some("2026013")).with_fuyun(Fuyun::On)), Ok((AnyTable::Ssq, None)));
    assert_eq!(pick(ssq(Some("2026075"))), Ok((AnyTable::SsqFuyun, None)));
    assert_eq!(pick(ssq(Some("2026076"))), Ok((AnyTable::Ssq, None)));
    assert_eq!(pick(ssq(Some("2026097"))), Ok((AnyTable::Ssq, Some(Assumption::FuyunOff))));
    assert_eq!(pick(dlt(None)), Ok((AnyTable::DltSevenLow, Some(Assumption::LowPool))));
    assert_eq!(
        pick(dlt(None).with_prize(tier(3), Yuan::new(6666))),
        Ok((AnyTable::DltSevenHigh, None))
    );
    for old in
        [ssq(Some("2003089")), dlt(Some("14051")), announcement(Fc3d, "123", Some("2014357"))]
    {
        assert!(matches!(pick(old), Err(Error::NotCovered { .. })));
    }
}

#[test]
fn floating_prizes_come_from_the_draw_or_stay_unpriced() {
    let text = "1 2 3 4 5 + 1 3 追加 2倍";
    let summary = |draw| {
        let won = settled(draw, text).unwrap();
        (won.amount().get(), won.unpriced_bets().get(), won.has_derived_extra())
    };
    assert_eq!(summary(dlt(None)), (0, 1, false));
    let basic = dlt(None).with_prize(tier(2), Yuan::new(160_748));
    assert_eq!(summary(basic.clone()), (2 * (160_748 + 128_598), 0, true));
    let both = basic.with_extra_prize(tier(2), Yuan::new(128_599));
    assert_eq!(summary(both), (2 * (160_748 + 128_599), 0, false));

    let vast = dlt(None).with_prize(tier(2), Yuan::new(u64::MAX));
    assert_eq!(settled(vast, text), Err(Error::Numbers(NumbersError::Overflow)));
}

#[test]
fn games_cannot_be_mixed() {
    let ticket = Ticket::parse(Qlc, &first(7)).unwrap();
    let wrong = Error::WrongGame { expected: Ssq, found: Qlc };
    assert_eq!(quote(count::Ssq, &ticket), Err(wrong.clone()));
    assert_eq!(Settler::official(ssq(None)).unwrap().settle(&ticket), Err(wrong));
    assert_eq!(Settler::new(prizes::DltNine, ssq(None)).unwrap_err(), Error::WrongTable(Ssq));
}
