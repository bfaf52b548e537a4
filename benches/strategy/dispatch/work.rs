//! The strategies: many types, each doing a chosen amount of work.

use std::marker::PhantomData;

use strategy::{
    Strategy,
    lottery::{Announcement, Draw, Game, Settler, Ticket, prizes},
};

/// What a strategy does. `kind` is a constant wherever this is called.
pub(crate) trait Work: Send + Sync + 'static {
    type Input;

    fn input() -> Self::Input;
    fn run(kind: u8, value: f64, input: &Self::Input) -> f64;
}

/// A strategy type for each `KIND`, holding one number.
pub(crate) struct Op<W, const KIND: u8>(pub(crate) f64, PhantomData<W>);

impl<W, const KIND: u8> Op<W, KIND> {
    pub(crate) fn new(value: f64) -> Self {
        Self(value, PhantomData)
    }
}

impl<W: Work, const KIND: u8> Strategy<W::Input> for Op<W, KIND> {
    type Output = f64;

    #[inline]
    fn apply(&self, input: &W::Input) -> f64 {
        W::run(KIND, self.0, input)
    }
}

/// One of the four arithmetic operations. Later kinds shift the input, so that no two types
/// compile to the same code.
pub(crate) struct Arithmetic;

impl Work for Arithmetic {
    type Input = f64;

    fn input() -> f64 {
        3.0
    }

    #[inline(always)]
    fn run(kind: u8, value: f64, input: &f64) -> f64 {
        let input = if kind < 4 { *input } else { input + f64::from(kind) };
        match kind % 4 {
            0 => input + value,
            1 => input - value,
            2 => input * value,
            _ => input / value,
        }
    }
}

/// A call into the maths library.
pub(crate) struct Maths;

impl Work for Maths {
    type Input = f64;

    fn input() -> f64 {
        0.001
    }

    #[inline(always)]
    fn run(kind: u8, value: f64, input: &f64) -> f64 {
        [f64::sin, f64::cos, f64::exp, f64::ln][usize::from(kind % 4)](input * value)
    }
}

/// Settling a compound ticket by one of DLT's four prize tables.
pub(crate) struct Settling {
    ticket: Ticket,
    six: Settler<prizes::DltSix>,
    nine: Settler<prizes::DltNine>,
    low: Settler<prizes::DltSevenLow>,
    high: Settler<prizes::DltSevenHigh>,
}

impl Work for Settling {
    type Input = Self;

    fn input() -> Self {
        let draw = || Announcement::new(Draw::parse(Game::Dlt, "1 2 3 4 5 + 1 2").unwrap());
        Self {
            ticket: Ticket::parse(Game::Dlt, "1 2 3 4 6 7 8 + 1 3 4").unwrap(),
            six: Settler::new(prizes::DltSix, draw()).unwrap(),
            nine: Settler::new(prizes::DltNine, draw()).unwrap(),
            low: Settler::new(prizes::DltSevenLow, draw()).unwrap(),
            high: Settler::new(prizes::DltSevenHigh, draw()).unwrap(),
        }
    }

    #[inline(always)]
    fn run(kind: u8, value: f64, input: &Self) -> f64 {
        // Otherwise a loop over one type could settle the ticket once for all its items.
        let ticket = std::hint::black_box(&input.ticket);
        let won = match kind % 4 {
            0 => input.six.settle(ticket),
            1 => input.nine.settle(ticket),
            2 => input.low.settle(ticket),
            _ => input.high.settle(ticket),
        };
        won.unwrap().amount().get() as f64 * value
    }
}

/// Parsing a small JSON body, and reading one of its fields.
pub(crate) struct Json;

impl Work for Json {
    type Input = String;

    fn input() -> String {
        r#"{"sku":"MUG-00042","net":29.5,"tax":5.5,"weight":0.4,"stock":112}"#.to_owned()
    }

    #[inline(always)]
    fn run(kind: u8, value: f64, input: &String) -> f64 {
        let body: serde_json::Value = serde_json::from_str(input).unwrap();
        body[["net", "tax", "weight", "stock"][usize::from(kind % 4)]].as_f64().unwrap() * value
    }
}
