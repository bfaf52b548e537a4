use std::ops::Range;

use ratatui::{buffer::Buffer, layout::Rect, style::Style};

/// A scrollbar that counts bands, since only those on screen have a known height.
#[derive(Debug, Default)]
pub(super) struct Scrollbar {
    pub(super) is_wanted: bool,
    pub(super) is_dragged: bool,
    pub(super) track: Rect,
}

impl Scrollbar {
    /// Takes its column from `area`, even while all rows fit, so that they never reflow.
    pub(super) fn reserve(&mut self, area: Rect) -> Rect {
        let width = u16::from(self.is_wanted && area.width > 1);
        self.track = Rect { x: area.right() - width, width, ..area };
        Rect { width: area.width - width, ..area }
    }

    /// Draws the thumb for the lines `shown` out of `total`, in any unit.
    pub(super) fn draw(&self, shown: Range<f64>, total: f64, buf: &mut Buffer) {
        let (hidden, height) = (total - (shown.end - shown.start), f64::from(self.track.height));
        if self.track.is_empty() || (shown.start <= 0.0 && shown.end >= total) {
            return;
        }
        let length = ((total - hidden) / total * height).floor().max(1.0);
        let top = (shown.start / hidden * (height - length)).round();
        for (offset, at) in (0_u16..).zip(self.track.positions()) {
            match (top..top + length).contains(&f64::from(offset)) {
                true => buf[at].set_char('█'),
                false => buf[at].set_char('│').set_style(Style::new().dim()),
            };
        }
    }

    /// How far down the track the screen line `y` is, from 0 to 1.
    pub(super) fn fraction(&self, y: u16) -> f64 {
        let last = self.track.height.saturating_sub(1).max(1);
        f64::from(y.saturating_sub(self.track.y).min(last)) / f64::from(last)
    }
}
