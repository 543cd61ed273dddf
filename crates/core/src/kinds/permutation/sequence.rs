//! Sequences of named moves, such as `R U' F^2`.

use super::pieces::Pieces;
use super::state::State;

/// What keyboards and word processors write for `'`.
const PRIMES: [char; 4] = ['’', '′', '`', '´'];

impl Pieces {
    /// What some moves make of the goal. Each is a name that is `known`, which may be followed by `'`
    /// for its inverse, or by a power such as `^3`. The error is the word that is neither.
    pub fn sequence<'t, 's>(&self, text: &'t str, known: impl Fn(&str) -> Option<&'s State>) -> Result<State, &'t str> {
        let mut state = self.goal();
        for word in text.split(|c: char| c.is_whitespace() || ",;\"".contains(c)) {
            if word.is_empty() {
                continue;
            }
            let step = self.read_step(&word.replace(PRIMES, "'"), &known).ok_or(word)?;
            state = self.then(&state, &step);
        }
        Ok(state)
    }

    fn read_step<'s>(&self, word: &str, known: &impl Fn(&str) -> Option<&'s State>) -> Option<State> {
        if let Some(step) = known(word) {
            return Some(step.clone());
        }
        if let Some(name) = word.strip_suffix('\'') {
            return Some(self.inverse(known(name)?));
        }
        let (name, exponent) = word.rsplit_once('^')?;
        Some(self.power(known(name)?, exponent.parse().ok()?))
    }

    fn power(&self, step: &State, exponent: i16) -> State {
        let base = if exponent < 0 { self.inverse(step) } else { step.clone() };
        let mut power = self.goal();
        for _ in 0..exponent.unsigned_abs() {
            power = self.then(&power, &base);
        }
        power
    }
}
