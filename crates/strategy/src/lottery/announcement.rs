use products::lottery::{Draw, Issue, Yuan};

use super::prize::Tier;

/// Whether SSQ's 福运奖 is paid in a draw. The state is carried from draw to draw, so no one
/// figure for the pool gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fuyun {
    /// Three red balls without the blue win 5 yuan.
    On,
    /// They win nothing.
    Off,
}

/// A draw, with whatever was published about it that its numbers cannot tell.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Announcement {
    draw: Draw,
    issue: Option<Issue>,
    prizes: [Option<Yuan>; Tier::COUNT],
    extra_prizes: [Option<Yuan>; Tier::COUNT],
    pool: Option<Yuan>,
    fuyun: Option<Fuyun>,
}

impl Announcement {
    /// A draw of which only the numbers are known.
    pub fn new(draw: Draw) -> Self {
        let unknown = [None; Tier::COUNT];
        Self { draw, issue: None, prizes: unknown, extra_prizes: unknown, pool: None, fuyun: None }
    }

    /// Sets the draw's number, which picks the version of the rules.
    pub fn with_issue(self, issue: Issue) -> Self {
        Self { issue: Some(issue), ..self }
    }

    /// Sets what one bet in `tier` was paid. A fixed tier pays what its table says, regardless.
    pub fn with_prize(mut self, tier: Tier, amount: Yuan) -> Self {
        self.prizes[tier.index()] = Some(amount);
        self
    }

    /// Sets what 追加 paid on top of one bet in a floating `tier`.
    pub fn with_extra_prize(mut self, tier: Tier, amount: Yuan) -> Self {
        self.extra_prizes[tier.index()] = Some(amount);
        self
    }

    /// Sets the pool *before* the draw, as the previous draw left it.
    pub fn with_pool(self, pool: Yuan) -> Self {
        Self { pool: Some(pool), ..self }
    }

    /// Sets whether 福运奖 was paid.
    pub fn with_fuyun(self, fuyun: Fuyun) -> Self {
        Self { fuyun: Some(fuyun), ..self }
    }

    /// The numbers drawn.
    #[inline]
    pub fn draw(&self) -> &Draw {
        &self.draw
    }

    /// The draw's number.
    pub fn issue(&self) -> Option<Issue> {
        self.issue
    }

    /// What one bet in `tier` was paid.
    #[inline]
    pub fn prize(&self, tier: Tier) -> Option<Yuan> {
        self.prizes[tier.index()]
    }

    /// What 追加 paid on top of one bet in `tier`.
    #[inline]
    pub fn extra_prize(&self, tier: Tier) -> Option<Yuan> {
        self.extra_prizes[tier.index()]
    }

    /// The pool before the draw.
    pub fn pool(&self) -> Option<Yuan> {
        self.pool
    }

    /// Whether 福运奖 was paid.
    pub fn fuyun(&self) -> Option<Fuyun> {
        self.fuyun
    }
}
