//! What a view can be told to do, whichever terminal library reads the keys.

use ratatui::layout::Position as Point;

use crate::position::Row;

/// A key or a mouse action.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Input {
    /// The up arrow.
    Up,
    /// The down arrow.
    Down,
    /// The left arrow.
    Left,
    /// The right arrow.
    Right,
    /// To the row before, even across the lines of a grid. It has no key of its own.
    Previous,
    /// To the row after, likewise.
    Next,
    /// Page Up.
    PageUp,
    /// Page Down.
    PageDown,
    /// Home.
    Home,
    /// End.
    End,
    /// Enter: clicks the selected row.
    Activate,
    /// Space: checks the selected row.
    Check,
    /// Escape: closes a spinner.
    Cancel,
    /// The left button went down here.
    Click(Point),
    /// The mouse moved here with the left button down.
    Drag(Point),
    /// The wheel turned up here.
    ScrollUp(Point),
    /// The wheel turned down here.
    ScrollDown(Point),
}

impl Input {
    /// Where the mouse was, unless this is a key.
    pub fn point(self) -> Option<Point> {
        match self {
            Self::Click(at) | Self::Drag(at) | Self::ScrollUp(at) | Self::ScrollDown(at) => {
                Some(at)
            }
            _ => None,
        }
    }

    /// The usual meaning of a crossterm event. Keys with Control or Alt are left to the program.
    #[cfg(feature = "crossterm")]
    pub fn from_crossterm(event: &ratatui::crossterm::event::Event) -> Option<Self> {
        use ratatui::crossterm::event::{
            Event, KeyCode, KeyModifiers, MouseButton::Left, MouseEventKind,
        };

        Some(match event {
            Event::Key(key) if key.is_release() => return None,
            Event::Key(key) if (key.modifiers - KeyModifiers::SHIFT).is_empty() => match key.code {
                KeyCode::Up => Self::Up,
                KeyCode::Down => Self::Down,
                KeyCode::Left => Self::Left,
                KeyCode::Right => Self::Right,
                KeyCode::PageUp => Self::PageUp,
                KeyCode::PageDown => Self::PageDown,
                KeyCode::Home => Self::Home,
                KeyCode::End => Self::End,
                KeyCode::Enter => Self::Activate,
                KeyCode::Char(' ') => Self::Check,
                KeyCode::Esc => Self::Cancel,
                _ => return None,
            },
            Event::Mouse(mouse) => {
                let at = Point::new(mouse.column, mouse.row);
                match mouse.kind {
                    MouseEventKind::Down(Left) => Self::Click(at),
                    MouseEventKind::Drag(Left) => Self::Drag(at),
                    MouseEventKind::ScrollUp => Self::ScrollUp(at),
                    MouseEventKind::ScrollDown => Self::ScrollDown(at),
                    _ => return None,
                }
            }
            _ => return None,
        })
    }
}

/// What a view made of an [`Input`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// It was not for this view, so the program may use it.
    Ignored,
    /// The view took it, and should be drawn again.
    Handled,
    /// A row was clicked or chosen. Its check has already changed.
    Clicked(Row),
}
