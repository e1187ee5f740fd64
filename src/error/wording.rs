//! Helpers for the wording of messages.

/// Unicode's Control Pictures block, which starts with a symbol for each character below space.
const CONTROL_PICTURES_START: u32 = 0x2400;

/// Names of more bytes than this are not compared for spelling.
const MAX_COMPARED_LENGTH: usize = 64;

/// A long message keeps this many bytes at each end.
const KEPT_END_BYTES: usize = 500;

/// `message` without its middle, if it is very long, as when it quotes much of a file.
pub fn shortened(message: String) -> String {
    if message.len() <= 3 * KEPT_END_BYTES {
        return message;
    }
    let start = head(&message, KEPT_END_BYTES);
    let end = tail(&message, KEPT_END_BYTES);
    format!("{start}...{end}")
}

/// As many of the first characters of `text` as fit in `max_bytes`.
pub fn head(text: &str, max_bytes: usize) -> &str {
    &text[..text.floor_char_boundary(max_bytes)]
}

/// As many of the last characters of `text` as fit in `max_bytes`.
pub fn tail(text: &str, max_bytes: usize) -> &str {
    &text[text.ceil_char_boundary(text.len().saturating_sub(max_bytes))..]
}

/// Whether a terminal would act on `c` rather than show it.
pub fn is_unprintable(c: char) -> bool {
    let is_separator = matches!(c, '\u{2028}' | '\u{2029}');
    let sets_direction = matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let is_noncharacter = matches!(c, '\u{fffe}' | '\u{ffff}');
    c.is_control() || is_separator || sets_direction || is_noncharacter
}

/// `text` with each unprintable character replaced by a visible one.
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

/// The known name that `name` is most likely a misspelling of. Of equally near ones, it is the one
/// that comes first.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if name.len() > MAX_COMPARED_LENGTH {
        return None;
    }
    let best = known
        .into_iter()
        .filter(|candidate| candidate.len() <= MAX_COMPARED_LENGTH)
        .min_by_key(|&candidate| edit_distance(name, candidate))?;

    // About one slip in every three characters.
    let max_distance = (name.chars().count() + 1) / 3;
    (edit_distance(name, best) <= max_distance).then_some(best)
}

/// Ignores case.
fn edit_distance(a: &str, b: &str) -> usize {
    strsim::damerau_levenshtein(&a.to_lowercase(), &b.to_lowercase())
}

/// The first `max` names in quotes, and a count of the rest.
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

/// A number with its noun: `1 tile`, `2 tiles`.
pub fn counted(count: usize, noun: &str) -> String {
    let ending = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{ending}")
}

/// `text` with each flag in it as `Options::set` names it: `--size` becomes `` `size` ``. What is
/// quoted already is the user's own, and stays.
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
