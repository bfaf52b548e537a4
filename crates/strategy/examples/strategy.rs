//! Strategy: a lottery ticket's bets are counted by whichever rule it was bought under.

/// How many red and blue balls were picked. One bet is six red balls and one blue.
struct Ticket {
    red: u64,
    blue: u64,
}

/// The strategy.
trait Counting {
    fn bets(&self, ticket: &Ticket) -> Option<u64>;
}

/// A single ticket is exactly one bet.
struct Single;

impl Counting for Single {
    fn bets(&self, ticket: &Ticket) -> Option<u64> {
        (ticket.red == 6 && ticket.blue == 1).then_some(1)
    }
}

/// A compound ticket bets on every six of its red balls, with each of its blue ones.
struct Compound;

impl Counting for Compound {
    fn bets(&self, ticket: &Ticket) -> Option<u64> {
        let sixes = || (0..6).fold(1, |ways, n| ways * (ticket.red - n) / (n + 1));
        (ticket.red >= 6 && ticket.blue >= 1).then(|| sixes() * ticket.blue)
    }
}

/// The context, written once. Given `Single` or `Compound` itself, it is the static form.
fn price(counting: &impl Counting, ticket: &Ticket) -> String {
    let balls = format!("{}+{}", ticket.red, ticket.blue);
    match counting.bets(ticket) {
        Some(bets) => format!("{balls} costs {} yuan", bets * 2),
        None => format!("{balls} is not that kind of ticket"),
    }
}

// Enum: the rule is chosen at run time, from a closed set.

enum AnyCounting {
    Single(Single),
    Compound(Compound),
}

impl Counting for AnyCounting {
    fn bets(&self, ticket: &Ticket) -> Option<u64> {
        match self {
            Self::Single(counting) => counting.bets(ticket),
            Self::Compound(counting) => counting.bets(ticket),
        }
    }
}

// Dyn: the rule is chosen at run time, and may come from any crate.

impl Counting for Box<dyn Counting> {
    fn bets(&self, ticket: &Ticket) -> Option<u64> {
        (**self).bets(ticket)
    }
}

/// Prices a single and a compound ticket in each form.
pub fn three_forms() -> [(&'static str, [String; 2]); 3] {
    let tickets = [Ticket { red: 6, blue: 1 }, Ticket { red: 8, blue: 3 }];
    let chosen = [AnyCounting::Single(Single), AnyCounting::Compound(Compound)];
    let boxed: [Box<dyn Counting>; 2] = [Box::new(Single), Box::new(Compound)];
    [
        ("static: Single, Compound", [price(&Single, &tickets[0]), price(&Compound, &tickets[1])]),
        ("enum: AnyCounting", [0, 1].map(|n| price(&chosen[n], &tickets[n]))),
        ("dyn: Box<dyn Counting>", [0, 1].map(|n| price(&boxed[n], &tickets[n]))),
    ]
}

#[allow(clippy::print_stdout)]
fn main() {
    let forms = three_forms();
    for (form, results) in &forms {
        println!("{form}\n  {}", results.join("\n  "));
        assert_eq!(results, &forms[0].1, "the forms must agree");
    }
}
