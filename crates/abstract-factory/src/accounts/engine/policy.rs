use std::time::Duration;

/// How long things last, and how often they may be tried.
#[derive(Clone, Debug)]
pub struct Policy {
    pub(crate) session_life: Duration,
    pub(crate) session_idle: Duration,
    pub(crate) fresh_for: Duration,
    pub(crate) code_life: Duration,
    pub(crate) code_attempts: u32,
    pub(crate) state_life: Duration,
    pub(crate) free_failures: u32,
    pub(crate) send_limits: Vec<(u32, Duration)>,
    pub(crate) address_send_limits: Vec<(u32, Duration)>,
    pub(crate) address_failures: (u32, Duration),
    pub(crate) daily_messages: u32,
}

impl Default for Policy {
    fn default() -> Self {
        let (minutes, hours) = (Duration::from_mins, Duration::from_hours);
        Self {
            session_life: hours(30 * 24),
            session_idle: hours(7 * 24),
            fresh_for: minutes(10),
            code_life: minutes(5),
            code_attempts: 5,
            state_life: minutes(10),
            free_failures: 5,
            send_limits: vec![(1, minutes(1)), (5, hours(1)), (10, hours(24))],
            address_send_limits: vec![(60, hours(1)), (240, hours(24))],
            address_failures: (100, hours(1)),
            daily_messages: 10_000,
        }
    }
}

macro_rules! setters {
    ($($(#[$doc:meta])* $name:ident: $type:ty,)*) => {$(
        $(#[$doc])*
        pub fn $name(mut self, value: $type) -> Self {
            self.$name = value;
            self
        }
    )*};
}

impl Policy {
    setters! {
        /// How long a session lasts in all: 30 days.
        session_life: Duration,
        /// How long a session lasts unused: 7 days.
        session_idle: Duration,
        /// How long after signing in a user may link, unlink, join and delete: 10 minutes.
        fresh_for: Duration,
        /// How long a code lasts: 5 minutes.
        code_life: Duration,
        /// How often one code may be tried: 5 times.
        code_attempts: u32,
        /// How long a user may take on a provider's page: 10 minutes.
        state_life: Duration,
        /// How many failed logins in a row bring the first wait: 5.
        free_failures: u32,
        /// How many text messages all servers together may send in a rolling day, and how many
        /// emails: 10,000 of each.
        daily_messages: u32,
    }

    /// How many codes one recipient may be sent in each rolling period: 1 a minute, 5 an hour and
    /// 10 a day, as Aliyun allows.
    pub fn send_limits(mut self, limits: impl IntoIterator<Item = (u32, Duration)>) -> Self {
        self.send_limits = limits.into_iter().collect();
        self
    }

    /// How many codes one [address](crate::accounts::Visitor::at) may ask for in each rolling
    /// period: 60 an hour and 240 a day. A code stops counting once it is used, which leaves room
    /// for an office of any size.
    pub fn address_send_limits(
        mut self,
        limits: impl IntoIterator<Item = (u32, Duration)>,
    ) -> Self {
        self.address_send_limits = limits.into_iter().collect();
        self
    }

    /// How many logins from one [address](crate::accounts::Visitor::at) may fail within `period`
    /// of the first: 100 in an hour. The address then waits until the period ends.
    pub fn address_failures(mut self, count: u32, period: Duration) -> Self {
        self.address_failures = (count, period);
        self
    }
}
