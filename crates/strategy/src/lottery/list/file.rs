use products::{
    cells::{Delimiter, Quoting},
    lottery::{Game, Terms, Ticket},
    text::narrow,
};

use super::{
    found::{Found, Note, Queue},
    line::{self, Label},
    paper::{Line, MAX_HELD, Paper, Stated},
    sheet::Sheet,
};
use crate::lottery::{LineNumber, error::Error};

/// How many lines at the top may be titles.
const MAX_TITLES: u8 = 5;

/// The most lines that one ticket or one row may take.
const MAX_LINES: usize = 32;

/// Reads the lines of a ticket file in order, from whatever yields them, in bounded memory.
///
/// A ticket's multiple may stand below it, so tickets come out a little after their lines, and the
/// last ones only from [`finish`](Self::finish).
///
/// ```
/// use strategy::lottery::{Found, Game, LineNumber, TicketFile};
///
/// let (mut file, mut tickets) = (TicketFile::new(Game::Ssq), Vec::new());
/// let mut take = |_, found| match found {
///     Found::Ticket(ticket, _) => Ok(tickets.push(ticket.to_string())),
///     Found::Error(error) => Err(error),
///     _ => Ok(()),
/// };
/// for (number, line) in (1..).zip(["红球: 1 2 3 4 5 6", "蓝球: 7 8", "倍数: 2"]) {
///     file.read(LineNumber::new(number), line, &mut take)?;
/// }
/// file.finish(take)?;
/// assert_eq!(tickets, ["01 02 03 04 05 06 + 07 08 2倍"]);
/// # Ok::<(), strategy::lottery::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TicketFile {
    game: Game,
    delimiter: Option<Delimiter>,
    joins_lines: bool,
    titles_left: u8,
    /// The last row label such as `(9)`.
    last_count: u64,
    sheet: Option<Sheet>,
    /// The last heading that named a play.
    play: Terms,
    /// The lines so far of a ticket or a row that takes several.
    unfinished: Vec<(LineNumber, String)>,
    paper: Paper,
    found: Queue,
}

impl TicketFile {
    /// Starts a file of tickets for `game`.
    pub fn new(game: Game) -> Self {
        Self { joins_lines: true, paper: Paper::new(MAX_HELD), ..Self::holding_nothing(game) }
    }

    pub(super) fn holding_nothing(game: Game) -> Self {
        let (delimiter, sheet, play, unfinished, found) = Default::default();
        let (joins_lines, titles_left, paper) = (false, MAX_TITLES, Paper::new(0));
        Self {
            game,
            delimiter,
            joins_lines,
            titles_left,
            last_count: 0,
            sheet,
            play,
            unfinished,
            paper,
            found,
        }
    }

    /// Sets what splits the columns of a sheet. By default its header shows that.
    #[must_use]
    pub fn delimiter(self, delimiter: Delimiter) -> Self {
        Self { delimiter: Some(delimiter), ..self }
    }

    /// Reads the next line, and calls `each` with what is now known, of this line or earlier ones.
    /// It fails only if `each` does.
    #[inline]
    pub fn read<E>(
        &mut self,
        line: LineNumber,
        text: &str,
        mut each: impl FnMut(LineNumber, Found) -> Result<(), E>,
    ) -> Result<(), E> {
        let is_list =
            self.sheet.is_none() && self.delimiter.is_none() && self.unfinished.is_empty();
        if is_list
            && let Some(ticket) = Ticket::parse_plain(self.game, text)
            && self.paper.lets_through()
        {
            return each(line, Found::Ticket(ticket, None));
        }
        self.take(line, text);
        self.found.drain(..).try_for_each(|(line, found)| each(line, found))
    }

    /// Calls `each` with what was still waiting for more lines.
    pub fn finish<E>(
        mut self,
        mut each: impl FnMut(LineNumber, Found) -> Result<(), E>,
    ) -> Result<(), E> {
        while !self.unfinished.is_empty() {
            self.end_unfinished();
        }
        self.paper.close(&mut self.found);
        self.found.into_iter().try_for_each(|(line, found)| each(line, found))
    }

    #[inline(never)]
    fn take(&mut self, line: LineNumber, text: &str) {
        match &self.sheet {
            Some(sheet) => self.take_part_of_row(sheet.delimiter(), line, text),
            None => {
                let narrowed: String = text.chars().map(narrow).collect();
                let narrowed = narrowed.trim_start_matches([' ', '\t', '"', '\u{feff}']);
                if !self.continues_ticket(line, narrowed) {
                    self.end_unfinished();
                    let read = self.take_line(line, text, narrowed);
                    self.report(line, read);
                }
            }
        }
    }

    fn report(&mut self, line: LineNumber, read: Result<(), Error>) {
        if let Err(error) = read {
            self.titles_left = 0;
            self.paper.lose_line();
            self.found.push((line, Found::Error(error)));
        }
    }

    fn note(&mut self, line: LineNumber, note: Note) {
        self.found.push((line, Found::Note(note)));
    }

    fn add_bets(&mut self, number: LineNumber, tickets: Vec<(Ticket, Terms)>, stated: Stated) {
        self.titles_left = 0;
        self.paper.add_bets(Line { number, tickets, stated }, &mut self.found);
    }

    /// Reads a line outside a sheet. `narrowed` is its text without full-width forms.
    fn take_line(&mut self, line: LineNumber, text: &str, narrowed: &str) -> Result<(), Error> {
        let game = self.game;
        let row = line::after_row_number(narrowed).unwrap_or(narrowed);
        let row = self.after_count(row);
        let cells = self.delimiter.filter(|delimiter| matches!(delimiter, Delimiter::Char(_)));
        let cells = cells.map(|delimiter| delimiter.split(row).collect::<Vec<_>>().join("\t"));
        let comment = line::comment(row);
        let error =
            match line::tickets(game, comment.or(cells.as_deref()).unwrap_or(row), &self.play) {
                Ok(tickets) => {
                    match comment {
                        Some(_) => self.note(line, Note::Comment),
                        None if line::is_result(row) => self.note(line, Note::Title),
                        None => self.add_bets(line, tickets, Stated::default()),
                    }
                    return Ok(());
                }
                Err(error) => error,
            };
        if !row.contains(char::is_alphanumeric) {
            self.paper.gap();
        } else if line::is_unused_row(row) || self.take_header(line, text) || comment.is_some() {
            return Ok(());
        } else if let Ok(terms) = Terms::parse(game, row) {
            self.take_terms(line, &terms, terms.has_play() || line::opens_paper(game, row))?;
        } else if self.joins_lines && Label::of(row).is_some() && !self.is_title(row) {
            self.unfinished.push((line, row.to_owned()));
        } else if line::is_small_print(row) || row.contains("上期开奖") {
            self.note(line, Note::Title);
        } else if self.is_title(row) {
            self.titles_left = self.titles_left.saturating_sub(1);
            self.paper.end_bets(&mut self.found);
            self.note(line, Note::Title);
            if let Some(terms) = line::draw_in_title(game, row) {
                self.paper.add_terms(line, &terms, true, &mut self.found)?;
            }
        } else {
            return Err(error.into());
        }
        Ok(())
    }

    /// Drops `(12)` from a row that follows `(11)`. By itself it could be a banker.
    fn after_count<'a>(&mut self, row: &'a str) -> &'a str {
        let label = row.strip_prefix('(').and_then(|rest| rest.split_once(')'));
        let label = label.filter(|(digits, _)| !digits.starts_with('0'));
        let Some((count, rest)) =
            label.and_then(|(digits, rest)| Some((digits.parse::<u64>().ok()?, rest)))
        else {
            return row;
        };
        if count > 9 && count - 1 != self.last_count {
            return row;
        }
        self.last_count = count;
        if count > 9 { rest } else { row }
    }

    fn is_title(&self, text: &str) -> bool {
        // A label may stand alone, above its numbers or for an empty zone.
        let is_label =
            Label::of(text).is_some() && text.chars().filter(|c| c.is_alphabetic()).count() <= 4;
        (self.titles_left > 0 || text.contains(self.game.short_name()))
            && !is_label
            && line::is_title(self.game, text)
    }

    fn take_terms(&mut self, line: LineNumber, terms: &Terms, opens: bool) -> Result<(), Error> {
        self.paper.add_terms(line, terms, opens, &mut self.found)?;
        if terms.has_play() {
            self.play = *terms;
        }
        self.found.push((line, Found::Heading));
        Ok(())
    }

    fn take_header(&mut self, line: LineNumber, text: &str) -> bool {
        let Some((sheet, left_out)) = Sheet::of_header(self.game, text, self.delimiter) else {
            return false;
        };
        self.paper.end_bets(&mut self.found);
        self.found.push((line, Found::Heading));
        if !left_out.is_empty() {
            self.note(line, Note::Columns(left_out));
        }
        self.sheet = Some(sheet).filter(Sheet::has_columns);
        true
    }

    /// Adds a line to the ticket that the lines above began, if it belongs there.
    fn continues_ticket(&mut self, line: LineNumber, text: &str) -> bool {
        let Some((_, last)) = self.unfinished.last().filter(|_| self.unfinished.len() < MAX_LINES)
        else {
            return false;
        };
        let is_whole = || Ticket::parse_under(self.game, &self.joined(), &self.play).is_ok();
        let is_ticket = || Ticket::parse_under(self.game, text, &self.play).is_ok();
        if !text.contains(char::is_alphanumeric) && !is_whole() {
            self.paper.gap_within_bet();
            return true;
        }
        let follows_label = !last.contains(|c: char| c.is_ascii_digit());
        let is_wrapped = line::is_bare_numbers(text)
            && text.contains(char::is_alphanumeric)
            && (follows_label || !is_ticket());
        let is_new_part = Label::of(text).is_some_and(|label| {
            // A line of bankers or drags that names no zone is in the zone above it.
            let mut zone = 0;
            let mut place = |label: Label| {
                zone = label.zone.unwrap_or(zone);
                (zone, label.role)
            };
            let labels = self.unfinished.iter().filter_map(|(_, text)| Label::of(text));
            let taken: Vec<_> = labels.map(&mut place).collect();
            let (zone, role) = place(label);
            let has_zone = taken.iter().any(|&(other, _)| other == zone);
            // Once the ticket is whole, only drags or a zone that it lacks can still be its own.
            let is_drags = role == Some('拖') && !text.contains('胆');
            let starts_another = has_zone && !is_drags && is_whole();
            !taken.contains(&(zone, role)) && !starts_another && (is_drags || !is_ticket())
        });
        if is_wrapped && !follows_label {
            self.note(line, Note::Wrapped);
        }
        self.unfinished.extend((is_wrapped || is_new_part).then(|| (line, text.to_owned())));
        is_wrapped || is_new_part
    }

    fn joined(&self) -> String {
        self.unfinished.iter().map(|(_, text)| text.as_str()).collect::<Vec<_>>().join("\n")
    }

    /// Reads the lines that were kept, now that no more will join them.
    fn end_unfinished(&mut self) {
        let Some(&(line, _)) = self.unfinished.first() else { return };
        let (text, lines) = (self.joined(), std::mem::take(&mut self.unfinished));
        if self.sheet.is_some() {
            self.report(line, Err(Error::UnclosedQuote));
            return lines[1..].iter().for_each(|(line, text)| self.take(*line, text));
        }
        let read = Ticket::parse_under(self.game, &text, &self.play).map_err(Error::from);
        let read = read.map(|ticket| self.add_bets(line, vec![ticket], Stated::default()));
        self.report(line, read);
    }

    /// Reads a line of a sheet, where a quoted cell may go on in the next.
    fn take_part_of_row(&mut self, delimiter: Delimiter, line: LineNumber, text: &str) {
        let before = if self.unfinished.is_empty() { Quoting::Closed } else { Quoting::Open };
        match delimiter.quoting(text, before) {
            Quoting::Closed => {
                self.unfinished.push((line, text.to_owned()));
                let (line, row) = (self.unfinished[0].0, self.joined());
                self.unfinished.clear();
                let read = self.take_row(line, &row);
                self.report(line, read);
            }
            Quoting::Open if !self.joins_lines => self.report(line, Err(Error::UnclosedQuote)),
            Quoting::Open if self.unfinished.len() < MAX_LINES => {
                self.unfinished.push((line, text.to_owned()));
            }
            _ => {
                self.end_unfinished();
                self.take(line, text);
            }
        }
    }

    fn take_row(&mut self, line: LineNumber, text: &str) -> Result<(), Error> {
        let Some(sheet) = self.sheet.as_mut().filter(|_| text.contains(char::is_alphanumeric))
        else {
            return Ok(());
        };
        let read = sheet.read(self.game, text, &self.play);
        if let Some(left_out) = sheet.take_unnamed() {
            self.note(line, Note::Columns(left_out));
        }
        match read {
            Ok((tickets, stated)) => self.add_bets(line, tickets, stated),
            Err(_) if self.take_header(line, text) => {}
            Err(_) if Sheet::is_total(text) => self.note(line, Note::Title),
            Err(_) if text.starts_with("# ") && line::is_title(self.game, text) => {
                self.note(line, Note::Title);
            }
            Err(error) => return Err(error),
        }
        Ok(())
    }
}
