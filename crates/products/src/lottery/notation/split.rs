//! From tokens to zones, each with its bankers and its other numbers.

use std::mem;

use super::lexer::Token;

/// The runs of digits in one zone.
#[derive(Default)]
pub(super) struct Written<'a> {
    pub(super) bankers: Vec<&'a str>,
    pub(super) picks: Vec<&'a str>,
    state: State,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Unlabelled,
    InBankers,
    InDrags,
}

/// Splits `tokens`, of which the caller hopes for `wanted` zones. The error is a sign that has no
/// one meaning where it stands.
pub(super) fn zones<'a>(
    tokens: Vec<Token<'a>>,
    wanted: usize,
) -> Result<Vec<Written<'a>>, &'static str> {
    let (mut zones, mut current) = (vec![Written::default()], 0);
    for token in resolve_signs(between_numbers(tokens), wanted)? {
        match token {
            Token::Mark(_) => current = zones.len(),
            Token::Zone(index) => current = index,
            _ => {}
        }
        zones.resize_with(zones.len().max(current + 1), Written::default);
        zones[current].take(token)?;
    }
    Ok(zones)
}

impl<'a> Written<'a> {
    pub(super) fn of(picks: &[&'a str]) -> Self {
        Self { picks: picks.to_vec(), ..Self::default() }
    }

    fn take(&mut self, token: Token<'a>) -> Result<(), &'static str> {
        self.state = match (token, self.state) {
            (Token::Digits(digits), state) => {
                let list =
                    if state == State::InBankers { &mut self.bankers } else { &mut self.picks };
                list.push(digits);
                state
            }
            (Token::EndOfBankers, State::InDrags) => return Err("#"),
            // A label after its numbers: `01 02 胆 03 …` or `01 02 拖 03 …`.
            (Token::EndOfBankers | Token::Drags | Token::Bankers, State::Unlabelled)
                if !self.picks.is_empty() =>
            {
                self.bankers = mem::take(&mut self.picks);
                State::InDrags
            }
            (Token::Bankers, _) => State::InBankers,
            (Token::EndOfBankers | Token::Drags, _) => State::InDrags,
            (Token::Zone(_), State::InBankers) if !self.bankers.is_empty() => State::InDrags,
            (_, state) => state,
        };
        Ok(())
    }
}

/// Keeps at most one sign in each gap, and only where it splits something.
fn between_numbers(tokens: Vec<Token<'_>>) -> Vec<Token<'_>> {
    let (mut kept, mut sign) = (Vec::new(), None);
    for token in tokens {
        match (token, sign) {
            (Token::Mark(_) | Token::Cell(_), None) | (Token::Mark(_), Some(Token::Cell(_))) => {
                sign = Some(token);
            }
            (Token::Mark(_) | Token::Cell(_), _) => {}
            _ => {
                let splits = match (kept.last(), sign, token) {
                    (None, ..) | (_, _, Token::Zone(_)) => false,
                    (Some(Token::Digits(_)), _, Token::Digits(_)) => true,
                    // A colon next to a label is punctuation.
                    (_, Some(Token::Cell(_) | Token::Mark(':')), _) => false,
                    (Some(last), ..) => !matches!(last, Token::Zone(_)),
                };
                kept.extend(sign.take().filter(|_| splits));
                kept.push(token);
            }
        }
    }
    kept
}

/// Decides which signs split zones, and drops those that only split numbers.
fn resolve_signs(
    mut tokens: Vec<Token<'_>>,
    wanted: usize,
) -> Result<Vec<Token<'_>>, &'static str> {
    let count = |tokens: &[Token<'_>], is: &dyn Fn(&Token<'_>) -> bool| {
        tokens.iter().filter(|token| is(token)).count()
    };
    let all_split =
        !tokens.windows(2).any(|pair| matches!(pair, [Token::Digits(_), Token::Digits(_)]));
    // As in `01-02-03-04-05-06+07`.
    if let Some(&Token::Mark(first)) = tokens.iter().find(|token| matches!(token, Token::Mark(_)))
        && all_split
        && count(&tokens, &|token| *token == Token::Mark(first)) >= wanted.max(2)
    {
        tokens.retain(|token| *token != Token::Mark(first));
    }

    let marks = count(&tokens, &|token| matches!(token, Token::Mark(_) | Token::Zone(_)));
    let cells = count(&tokens, &|token| matches!(token, Token::Cell(_)));
    if marks == 0 && cells + 1 == wanted {
        let promote = |token| if let Token::Cell(sign) = token { Token::Mark(sign) } else { token };
        return Ok(tokens.into_iter().map(promote).collect());
    }
    if !all_split && tokens.contains(&Token::Cell(';')) {
        return Err(";");
    }
    tokens.retain(|token| !matches!(token, Token::Cell(_)));
    Ok(tokens)
}
