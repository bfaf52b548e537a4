//! The bets of one paper ticket, and the terms that stand above or below them.

use std::mem;

use products::lottery::{Bets, Terms, Ticket, Yuan};

use super::found::{Found, Note, Queue};
use crate::lottery::{LineNumber, Quote, count::AnyCount, error::Error, quote};

/// The most bets that a line below them can reach. Holding more would hold the whole file.
pub(super) const MAX_HELD: usize = 100;

#[derive(Clone, Debug, Default)]
pub(super) struct Paper {
    /// How many bets may wait for the terms below them.
    limit: usize,
    held: Vec<Line>,
    bets: usize,
    terms: Terms,
    /// The first line with terms that change a ticket.
    terms_line: Option<LineNumber>,
    stated: Vec<(LineNumber, Stated)>,
    /// What the bets cost, while all of them are known.
    total: Option<Quote>,
    /// The terms below the bets, if the next bet could as well be meant.
    below: Option<Option<LineNumber>>,
    after_gap: bool,
    /// Whether empty lines stand inside the ticket, and so do not end it.
    is_double_spaced: bool,
}

/// The tickets of one line or row.
#[derive(Clone, Debug)]
pub(super) struct Line {
    pub(super) number: LineNumber,
    pub(super) tickets: Vec<(Ticket, Terms)>,
    /// What a sheet's row says that they come to.
    pub(super) stated: Stated,
}

/// The totals that a file gives.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Stated {
    pub(super) amount: Option<Yuan>,
    pub(super) bets: Option<Bets>,
}

impl Paper {
    pub(super) fn new(limit: usize) -> Self {
        Self { limit, total: Some(Quote::default()), ..Self::default() }
    }

    /// Whether a bet can go straight out, because nothing above or below it can concern it.
    #[inline]
    pub(super) fn lets_through(&mut self) -> bool {
        let is_free = self.bets > self.limit
            && self.terms_line.is_none()
            && self.stated.is_empty()
            && self.below.is_none();
        if is_free {
            (self.total, self.after_gap) = (None, false);
        }
        is_free
    }

    pub(super) fn gap(&mut self) {
        self.after_gap = self.bets > 0 && !self.is_double_spaced;
        self.is_double_spaced |= self.bets == 0 && self.terms_line.is_some();
    }

    pub(super) fn gap_within_bet(&mut self) {
        self.is_double_spaced = true;
    }

    pub(super) fn add_bets(&mut self, line: Line, out: &mut Queue) {
        let is_next = self.below.is_some() || (self.after_gap && self.bets <= self.limit);
        let note = match (self.below, self.after_gap) {
            (Some(Some(between)), false) => Some((between, Note::TermsBetween)),
            (None, true) => self.terms_line.map(|terms| (line.number, Note::TermsEnded(terms))),
            _ => None,
        };
        if is_next || note.is_some() {
            self.close(out);
        }
        out.extend(note.map(|(line, note)| (line, Found::Note(note))));
        (self.bets, self.after_gap) = (self.bets + line.tickets.len(), false);
        self.held.push(line);
        if self.bets > self.limit {
            self.release(out);
        }
    }

    /// Takes a line of terms, which `opens` a ticket if it has the words of a heading.
    pub(super) fn add_terms(
        &mut self,
        line: LineNumber,
        terms: &Terms,
        opens: bool,
        out: &mut Queue,
    ) -> Result<(), Error> {
        let (stated, has_options) = (Stated::of(terms), terms.has_options());
        let is_new = has_options && (self.after_gap || self.terms.and(terms).is_err());
        if self.bets > 0 && (opens || is_new || (has_options && self.names_draw_again(terms))) {
            self.close(out);
        }
        if has_options && self.bets > self.limit {
            return Err(Error::TermsBelow);
        }
        self.terms = self.terms.and(terms)?;
        self.terms_line = self.terms_line.or(has_options.then_some(line));
        self.stated.extend((stated != Stated::default()).then_some((line, stated)));
        if self.bets > 0 && (has_options || stated != Stated::default()) {
            // A total shows where the ticket ends.
            let is_doubtful = stated == Stated::default();
            self.below = Some(self.below.unwrap_or(Some(line)).filter(|_| is_doubtful));
        }
        Ok(())
    }

    fn names_draw_again(&self, terms: &Terms) -> bool {
        terms.issue().and(self.terms.issue()).is_some()
    }

    /// Ends the ticket, unless it has yet to have a bet.
    pub(super) fn end_bets(&mut self, out: &mut Queue) {
        if self.bets > 0 {
            self.close(out);
        }
    }

    /// Notes that a line was lost, so that the totals cannot be checked.
    pub(super) fn lose_line(&mut self) {
        self.total = None;
    }

    pub(super) fn close(&mut self, out: &mut Queue) {
        self.release(out);
        let paper = mem::replace(self, Self::new(self.limit));
        match (paper.bets, paper.total) {
            (_, None) => {}
            (0, _) => out.extend(paper.terms_line.map(|line| (line, Found::Error(Error::NoBets)))),
            (_, Some(total)) => {
                paper.stated.iter().for_each(|(line, stated)| stated.check(*line, total, out));
            }
        }
    }

    fn release(&mut self, out: &mut Queue) {
        for line in self.held.drain(..) {
            let start = out.len();
            let quote = line.report(&self.terms, out).map_err(|error| {
                out.truncate(start);
                out.push((line.number, Found::Error(error)));
            });
            self.total = self.total.zip(quote.ok()).and_then(|(sum, more)| sum.plus(more).ok());
        }
    }
}

impl Line {
    fn report(&self, shared: &Terms, out: &mut Queue) -> Result<Quote, Error> {
        let mut total = Quote::default();
        for (ticket, own) in &self.tickets {
            let terms = own.and(shared)?;
            let ticket = ticket.with_terms(&terms)?;
            let quote = quote(AnyCount::from(ticket.game()), &ticket)?;
            out.push((self.number, Found::Ticket(ticket, terms.issue())));
            Stated::of(own).check(self.number, quote, out);
            total = total.plus(quote)?;
        }
        self.stated.check(self.number, total, out);
        Ok(total)
    }
}

impl Stated {
    pub(super) fn of(terms: &Terms) -> Self {
        Self { amount: terms.amount(), bets: terms.bets() }
    }

    fn check(&self, line: LineNumber, quote: Quote, out: &mut Queue) {
        let amount = self.amount.filter(|&stated| stated != quote.cost());
        let bets = self.bets.filter(|&stated| stated != quote.bets());
        let notes = [
            amount.map(|stated| Note::Amount { stated, counted: quote.cost() }),
            bets.map(|stated| Note::Bets { stated, counted: quote.bets() }),
        ];
        out.extend(notes.into_iter().flatten().map(|note| (line, Found::Note(note))));
    }
}
