use super::{Error, Reader, Row, text::Text};

/// Columns split by runs of spaces.
pub(super) struct Spaced<'a>(pub(super) Text<'a>);

impl Reader for Spaced<'_> {
    fn read(&mut self, row: &mut Row) -> Result<bool, Error> {
        let Some((line, text)) = self.0.read()? else { return Ok(false) };
        row.line = line;
        text.split_whitespace().for_each(|cell| row.push(cell));
        Ok(true)
    }
}
