//! Strategy: a till prices lottery tickets, and counts their bets by whichever rule it is set to.

/// How many balls were picked, of 33 red and 16 blue. One bet is six red balls and one blue.
struct Ticket {
    red: u8,
    blue: u8,
}

/// The strategy.
trait Counting {
    /// How many bets the ticket makes, or `None` if this rule does not allow it.
    fn bets(&self, ticket: &Ticket) -> Option<u32>;
}

/// A single ticket is exactly one bet.
struct Single;

impl Counting for Single {
    fn bets(&self, ticket: &Ticket) -> Option<u32> {
        (ticket.red == 6 && ticket.blue == 1).then_some(1)
    }
}

/// A compound ticket bets on every six of its red balls, with each of its blue ones.
struct Compound;

impl Counting for Compound {
    fn bets(&self, ticket: &Ticket) -> Option<u32> {
        let (red @ 6..=33, blue @ 1..=16) = (u32::from(ticket.red), u32::from(ticket.blue)) else {
            return None;
        };
        let sixes = (0..6).fold(1, |ways, n| ways * (red - n) / (n + 1));
        Some(sixes * blue)
    }
}

/// A closure is a strategy too, for a rule that needs no name.
impl<F: Fn(&Ticket) -> Option<u32>> Counting for F {
    fn bets(&self, ticket: &Ticket) -> Option<u32> {
        self(ticket)
    }
}

/// The context, written once. It holds a strategy, and never asks which.
struct Till<C> {
    counting: C,
}

impl<C: Counting> Till<C> {
    fn set_counting(&mut self, counting: C) {
        self.counting = counting;
    }

    fn price(&self, ticket: &Ticket) -> String {
        let Ticket { red, blue } = ticket;
        match self.counting.bets(ticket) {
            Some(bets) => format!("{red}+{blue} costs {} yuan", u64::from(bets) * 2),
            None => format!("{red}+{blue} is not that kind of ticket"),
        }
    }
}

// Static: the rule is part of the till's type, so a `Till<Single>` can never be set to `Compound`.

// Enum: the rule can be replaced at run time, by another of a closed set.

enum AnyCounting {
    Single(Single),
    Compound(Compound),
}

impl Counting for AnyCounting {
    fn bets(&self, ticket: &Ticket) -> Option<u32> {
        match self {
            Self::Single(counting) => counting.bets(ticket),
            Self::Compound(counting) => counting.bets(ticket),
        }
    }
}

// Dyn: the rule can be replaced at run time, by any rule or closure from any crate.

impl Counting for Box<dyn Counting> {
    fn bets(&self, ticket: &Ticket) -> Option<u32> {
        (**self).bets(ticket)
    }
}

/// Prices one ticket under both rules in each form, and then under a closure.
#[allow(clippy::print_stdout)]
pub fn main() {
    let ticket = Ticket { red: 8, blue: 3 };

    println!("static: one till for each rule");
    println!("  {}", Till { counting: Single }.price(&ticket));
    println!("  {}", Till { counting: Compound }.price(&ticket));

    println!("enum: one till, whose rule is replaced");
    let mut till = Till { counting: AnyCounting::Single(Single) };
    println!("  {}", till.price(&ticket));
    till.set_counting(AnyCounting::Compound(Compound));
    println!("  {}", till.price(&ticket));

    println!("dyn: one till, whose rule is replaced");
    let mut till: Till<Box<dyn Counting>> = Till { counting: Box::new(Single) };
    println!("  {}", till.price(&ticket));
    till.set_counting(Box::new(Compound));
    println!("  {}", till.price(&ticket));

    println!("the same till, with a closure that places every bet five times");
    let times = 5;
    till.set_counting(Box::new(move |ticket: &Ticket| Some(Compound.bets(ticket)? * times)));
    println!("  {}", till.price(&ticket));
}
