//! Helpers for the wording of messages.

/// The first code point of Unicode's Control Pictures block, which has a visible symbol for each
/// ASCII control character below the space, in the same order.
const CONTROL_PICTURES_START: u32 = 0x2400;

/// The length in bytes of the longest name that is considered for a "did you mean" hint.
const MAX_COMPARED_LENGTH: usize = 64;

/// The number of bytes that are kept at each end of a very long message when its middle is cut out.
const KEPT_END_BYTES: usize = 500;

/// Replaces the middle of a very long `message` with "...", as is needed when a message quotes much
/// of a file. Shorter messages are returned unchanged.
pub fn shortened(message: String) -> String {
    if message.len() <= 3 * KEPT_END_BYTES {
        return message;
    }
    let start = head(&message, KEPT_END_BYTES);
    let end = tail(&message, KEPT_END_BYTES);
    format!("{start}...{end}")
}

/// Returns the longest prefix of `text` that fits in `max_bytes` without splitting a character.
pub fn head(text: &str, max_bytes: usize) -> &str {
    &text[..text.floor_char_boundary(max_bytes)]
}

/// Returns the longest suffix of `text` that fits in `max_bytes` without splitting a character.
pub fn tail(text: &str, max_bytes: usize) -> &str {
    &text[text.ceil_char_boundary(text.len().saturating_sub(max_bytes))..]
}

/// Returns whether `c` is unsafe to print, because a terminal would act on it instead of showing
/// it. Examples are Escape and the characters that change the direction of text.
pub fn is_unprintable(c: char) -> bool {
    let is_separator = matches!(c, '\u{2028}' | '\u{2029}');
    let sets_direction = matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let is_noncharacter = matches!(c, '\u{fffe}' | '\u{ffff}');
    c.is_control() || is_separator || sets_direction || is_noncharacter
}

/// Returns `text` with each unprintable character replaced by a visible one.
pub fn printable(text: &str) -> String {
    text.chars().map(printable_char).collect()
}

fn printable_char(c: char) -> char {
    if c < ' ' {
        let picture = char::from_u32(CONTROL_PICTURES_START + u32::from(c));
        picture.unwrap_or(char::REPLACEMENT_CHARACTER)
    } else if is_unprintable(c) {
        char::REPLACEMENT_CHARACTER
    } else {
        c
    }
}

/// Returns the `known` name that `name` is most likely a misspelling of, or `None` if no name is
/// close enough. If several are equally close, the first wins.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if name.len() > MAX_COMPARED_LENGTH {
        return None;
    }
    let best = known
        .into_iter()
        .filter(|candidate| candidate.len() <= MAX_COMPARED_LENGTH)
        .min_by_key(|&candidate| edit_distance(name, candidate))?;

    // Allow about one typo for every three characters of the name.
    let max_distance = (name.chars().count() + 1) / 3;
    (edit_distance(name, best) <= max_distance).then_some(best)
}

/// Counts the typos between two names, ignoring case. A typo is one inserted, deleted or changed
/// character, or a swap of two neighbouring characters.
fn edit_distance(a: &str, b: &str) -> usize {
    strsim::damerau_levenshtein(&a.to_lowercase(), &b.to_lowercase())
}

/// Joins the first `max` names with commas, each in backticks, and adds "and N more" for the rest.
pub fn listed<'a>(names: impl IntoIterator<Item = &'a str>, max: usize) -> String {
    let mut names = names.into_iter();
    let first_names = names.by_ref().take(max);
    let quoted: Vec<String> = first_names
        .map(|name| format!("`{}`", shortened(name.into())))
        .collect();
    let shown = quoted.join(", ");
    match names.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// Formats a count with its noun in the singular or plural, such as `1 tile` or `2 tiles`.
pub fn counted(count: usize, noun: &str) -> String {
    let ending = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{ending}")
}

/// Rewrites each command-line flag in `text` as the option name that `Options::set` takes: `--size`
/// becomes `` `size` ``. Text that is already in backticks quotes the user's input, and is left
/// alone.
pub fn without_flags(text: &str) -> String {
    let mut result = String::new();
    let mut is_quoted = false;
    for word in text.split_inclusive([' ', '(']) {
        let end = word
            .find(|c: char| c != '-' && !c.is_ascii_lowercase())
            .unwrap_or(word.len());
        let (start, rest) = word.split_at(end);
        let name = match start {
            "-n" => Some("pattern-size"),
            _ => start
                .strip_prefix("--")
                .filter(|name| name.starts_with(char::is_alphabetic)),
        };
        match name.filter(|_| !is_quoted) {
            Some(name) => result += &format!("`{name}`{rest}"),
            None => result += word,
        }
        if word.matches('`').count() % 2 == 1 {
            is_quoted = !is_quoted;
        }
    }
    result
}
