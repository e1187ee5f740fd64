//! Telling writing from drawing. A drawing repeats its letters, and a word varies them.

/// How many different letters make a word.
const MIN_WORD_LETTERS: usize = 3;

pub fn has_word(text: &str) -> bool {
    most_varied_letters(text) >= MIN_WORD_LETTERS
}

/// The most different letters that any one run of letters in `text` has.
pub fn most_varied_letters(text: &str) -> usize {
    let runs = text.split(|c: char| !c.is_alphabetic());
    runs.map(distinct_count).max().unwrap_or(0)
}

fn distinct_count(run: &str) -> usize {
    let mut letters: Vec<char> = run.chars().collect();
    letters.sort_unstable();
    letters.dedup();
    letters.len()
}
