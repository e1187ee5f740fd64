//! Tells words from rows of a drawing that are made of letters. A drawing repeats its letters, as
//! in `wwwggww`, while a word has many different ones.

use crate::sorting;

/// The fewest different letters that a run of letters needs to count as a word.
const MIN_WORD_LETTERS: usize = 3;

pub fn has_word(text: &str) -> bool {
    most_varied_letters(text) >= MIN_WORD_LETTERS
}

/// Counts the different letters in each unbroken run of letters in `text`, and returns the highest
/// count. For `aaa door` it returns 3.
pub fn most_varied_letters(text: &str) -> usize {
    let runs = text.split(|c: char| !c.is_alphabetic());
    runs.map(distinct_count).max().unwrap_or(0)
}

fn distinct_count(run: &str) -> usize {
    let mut letters: Vec<char> = run.chars().collect();
    sorting::sort(&mut letters);
    letters.dedup();
    letters.len()
}
