//! Corrects three slips that TOML would reject or misread: `True`, a decimal comma in a weight, and
//! the backslashes of a Windows path.

/// Fixes common slips in TOML text, such as `True` for `true`. Every replacement has the same
/// length in bytes, so that error positions still match the original file.
pub fn repair(text: &str) -> String {
    text.split_inclusive('\n').map(repair_line).collect()
}

fn repair_line(line: &str) -> String {
    let Some((key, value)) = line.split_once('=') else {
        return line.to_owned();
    };
    format!("{key}={}", repair_value(key.trim(), value))
}

/// Fixes common slips in the value of `key`. `value` is the rest of the line after the `=`,
/// including any comment.
fn repair_value(key: &str, value: &str) -> String {
    let bare = value.split('#').next().unwrap_or_default().trim();
    if bare.eq_ignore_ascii_case("true") || bare.eq_ignore_ascii_case("false") {
        return value.replacen(bare, &bare.to_lowercase(), 1);
    }
    match key {
        "weight" if has_decimal_comma(bare) => value.replacen(',', ".", 1),
        "image" | "sample" | "template" | "target" => repair_path(value),
        _ => value.to_owned(),
    }
}

fn has_decimal_comma(number: &str) -> bool {
    let Some((whole, fraction)) = number.split_once(',') else {
        return false;
    };
    let is_number = whole.parse::<u64>().is_ok() && fraction.parse::<u64>().is_ok();
    // A comma before exactly three digits may separate thousands, as in `1,000`, so leave it.
    let may_be_thousands = fraction.len() == 3 && whole != "0";
    is_number && !may_be_thousands
}

/// Replaces each backslash in a Windows path with a slash, unless the backslash starts a Unicode
/// escape.
fn repair_path(value: &str) -> String {
    let mut repaired = String::with_capacity(value.len());
    for (offset, c) in value.char_indices() {
        if c == '\\' && !starts_unicode_escape(value, offset) {
            repaired.push('/');
        } else {
            repaired.push(c);
        }
    }
    repaired
}

/// Whether the backslash at `offset` is followed by a `u` and four hexadecimal digits, and is not
/// itself escaped.
fn starts_unicode_escape(value: &str, offset: usize) -> bool {
    if value[..offset].ends_with('\\') {
        return false;
    }
    let Some(rest) = value[offset + 1..].strip_prefix(['u', 'U']) else {
        return false;
    };
    rest.get(..4)
        .is_some_and(|digits| u16::from_str_radix(digits, 16).is_ok())
}
