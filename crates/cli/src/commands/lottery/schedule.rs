//! Which of the draws each ticket takes part in.

use std::ops::Range;

use strategy::lottery::{Bets, Issue, Quote, Settler, Ticket, Yuan};

use super::{draws::Draws, layout::counted};

/// Picks each ticket's draws, and keeps count of those that tickets had no part in.
pub(super) struct Schedule<'a> {
    draws: &'a Draws,
    /// What the tickets would have added, had each been in every draw.
    pub(super) absent_bets: Bets,
    pub(super) absent_cost: Yuan,
    /// How many tickets were bought for a draw that is not here, and the first such draw.
    unsettled: Option<(u64, Issue)>,
    has_unplaced_count: bool,
    has_unplaced_issue: bool,
}

impl<'a> Schedule<'a> {
    pub(super) fn new(draws: &'a Draws) -> Self {
        let (absent_bets, absent_cost, unsettled, has_unplaced_count, has_unplaced_issue) =
            Default::default();
        Self { draws, absent_bets, absent_cost, unsettled, has_unplaced_count, has_unplaced_issue }
    }

    /// Every draw, unless the ticket names the `first` that it is for.
    #[inline]
    pub(super) fn draws_of(
        &mut self,
        ticket: &Ticket,
        first: Option<Issue>,
        quote: &Quote,
    ) -> anyhow::Result<&'a [Settler]> {
        let all = &self.draws.settlers[..];
        let Some(first) = first.filter(|_| all.iter().next_back().and_then(issue).is_some()) else {
            self.has_unplaced_count |= ticket.draws() > 1;
            self.has_unplaced_issue |= first.is_some();
            return Ok(all);
        };
        let own = &all[self.bought(first, ticket.draws())];
        let absences = (all.len() - own.len()) as u64;
        self.absent_bets = self.absent_bets.plus(quote.bets().times(absences)?)?;
        self.absent_cost = self.absent_cost.plus(quote.cost_per_draw().times(absences)?)?;
        Ok(own)
    }

    fn bought(&mut self, first: Issue, count: u8) -> Range<usize> {
        let all = &self.draws.settlers;
        let issues: Vec<_> = self.draws.history.issues_from(first).take(count.into()).collect();
        let is_missing =
            |&&wanted: &&Issue| all.binary_search_by_key(&Some(wanted), issue).is_err();
        if let Some(&missing) = issues.iter().find(is_missing) {
            self.unsettled.get_or_insert((0, missing)).0 += 1;
        }
        all.partition_point(|draw| issue(draw) < Some(first))
            ..all.partition_point(|draw| issue(draw) <= issues.last().copied())
    }

    pub(super) fn notes(&self) -> impl Iterator<Item = String> {
        let unsettled = self.unsettled.map(|(tickets, first)| {
            format!(
                "{} bought for draws that were not checked, such as {first}",
                counted(tickets, "ticket")
            )
        });
        let count =
            "the cost is for the draws checked, whatever 期 a ticket names without its first draw";
        let issue = "a ticket names its draw, but was checked against draws without numbers; \
            --issue gives --draw its number and its rules";
        let unplaced = [(self.has_unplaced_count, count), (self.has_unplaced_issue, issue)];
        unsettled
            .into_iter()
            .chain(unplaced.into_iter().filter(|note| note.0).map(|note| note.1.to_owned()))
    }
}

fn issue(draw: &Settler) -> Option<Issue> {
    draw.announcement().issue()
}
