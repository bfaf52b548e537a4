//! A file of tickets, a line at a time.

use products::{
    lottery::{Game, Ticket},
    text::narrow,
};

use super::error::Error;

/// What a line of a ticket list holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Entry {
    /// One ticket.
    Ticket(Ticket),
    /// Several tickets, split by `;` or `^`.
    Tickets(Vec<Ticket>),
    /// A title or a header above the first ticket.
    Heading,
    /// Nothing but signs, an unused row of a paper ticket, or a comment after `#` or `//`.
    Blank,
}

impl Entry {
    /// The tickets on the line.
    #[inline]
    pub fn tickets(&self) -> &[Ticket] {
        match self {
            Self::Ticket(ticket) => std::slice::from_ref(ticket),
            Self::Tickets(tickets) => tickets,
            Self::Heading | Self::Blank => &[],
        }
    }
}

/// Reads the lines of a ticket list in order, from whatever yields them. It keeps none.
///
/// ```
/// use strategy::lottery::{Game, TicketList};
///
/// let mut list = TicketList::new(Game::Ssq);
/// let file = "Office pool\n\n1 2 3 4 5 6+7; 1 2 3 4 5 6+8\n1 1 3 4 5 6+7";
/// let found = file.lines().map(|line| list.read(line).ok().map(|entry| entry.tickets().len()));
/// assert!(found.eq([Some(0), Some(0), Some(2), None]));
/// ```
#[derive(Clone, Debug)]
pub struct TicketList {
    game: Game,
    /// How many more lines may be headings.
    headings_left: u8,
    /// What the header said: the first column counts rows, and the last is the multiple.
    numbered: bool,
    multiplied: bool,
}

const ROW_NUMBER: [&str; 6] = ["序号", "编号", "no", "row", "id", "index"];
const MULTIPLE: [&str; 3] = ["倍", "multiple", "times"];
const COLUMNS: [&str; 17] = [
    "红", "蓝", "前区", "后区", "号码", "球", "玩法", "red", "blue", "front", "back", "ball",
    "number", "ticket", "play", "百位", "个位",
];
const CELL_EDGES: [char; 4] = [',', ';', '\t', ' '];

impl TicketList {
    /// Starts a list of tickets for `game`.
    pub fn new(game: Game) -> Self {
        Self { game, headings_left: 3, numbered: false, multiplied: false }
    }

    /// Reads the next line. After an error, the lines that follow can still be read.
    #[inline]
    pub fn read(&mut self, line: &str) -> Result<Entry, Error> {
        let parsed = if self.numbered || self.multiplied {
            Ticket::parse(self.game, &self.by_header(line))
        } else {
            Ticket::parse(self.game, line)
        };
        match parsed {
            Ok(ticket) if !line.starts_with('#') => {
                self.headings_left = 0;
                Ok(Entry::Ticket(ticket))
            }
            Ok(_) => Ok(Entry::Blank),
            Err(error) => self.other_entry(line).ok_or(error.into()),
        }
    }

    fn by_header(&self, line: &str) -> String {
        let mut line = line.trim_matches(CELL_EDGES);
        if self.numbered {
            line = line.split_once(CELL_EDGES).map_or(line, |(_, rest)| rest);
        }
        match line.rsplit_once(CELL_EDGES).filter(|_| self.multiplied) {
            Some((ticket, multiple)) => {
                format!("{ticket} 倍:{}", multiple.trim_matches(['"', '倍']))
            }
            None => line.to_owned(),
        }
    }

    #[cold]
    fn other_entry(&mut self, line: &str) -> Option<Entry> {
        let text = line.chars().map(narrow).collect::<String>().to_lowercase();
        let text = text.trim_start_matches([' ', '\t', '"']);
        let unused_row = text.contains("--") && text.matches(char::is_alphanumeric).count() == 1;
        let is_comment = text.starts_with('#') || text.starts_with("//");
        if is_comment || unused_row || !text.contains(char::is_alphanumeric) {
            return Some(Entry::Blank);
        }

        let parts = text.split([';', '^']).filter(|part| part.contains(char::is_alphanumeric));
        let tickets: Result<Vec<_>, _> = parts.map(|part| Ticket::parse(self.game, part)).collect();
        if let Some(tickets) = tickets.ok().filter(|_| !self.numbered && !self.multiplied) {
            self.headings_left = 0;
            return Some(Entry::Tickets(tickets));
        }

        let heading = self.headings_left > 0 && (self.read_header(text) || self.is_title(text));
        self.headings_left = if heading { self.headings_left - 1 } else { 0 };
        heading.then_some(Entry::Heading)
    }

    fn read_header(&mut self, text: &str) -> bool {
        let names = text.split(CELL_EDGES).map(|name| name.trim_matches('"'));
        let names: Vec<_> = names.filter(|name| !name.is_empty()).collect();
        let has = |name: &str, words: &[&str]| words.iter().any(|word| name.contains(word));
        // A name may end in one digit, as 红球1 does.
        let is_name = |name: &&str| name.starts_with(char::is_alphabetic) && digits(name) <= 1;
        let is_header = names.iter().all(is_name) && names.iter().any(|name| has(name, &COLUMNS));
        if is_header && let [first, .., last] = names[..] {
            self.numbered = ROW_NUMBER.contains(&first.trim_end_matches('.'));
            self.multiplied = has(last, &MULTIPLE);
        }
        is_header
    }

    /// Whether the line is too far from a ticket to be a mistyped one.
    fn is_title(&self, text: &str) -> bool {
        let numbers = text.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty());
        let is_year = |run: &str| matches!(run.len(), 4 | 5 | 7) && run.starts_with('2');
        // A month and a day, unless one number can be a whole ticket.
        let allowed = if matches!(self.game, Game::Fc3d | Game::Fj115) { 0 } else { 2 };
        let others: Vec<_> = numbers.filter(|run| !is_year(run)).collect();
        text.matches(char::is_alphabetic).count() >= 2
            && others.len() <= allowed
            && others.iter().all(|run| run.len() <= 2)
    }
}

fn digits(text: &str) -> usize {
    text.matches(|c: char| c.is_ascii_digit()).count()
}
