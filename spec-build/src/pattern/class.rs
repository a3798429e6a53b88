//! A class of characters between square brackets.

use super::escape::{self, EVERY_CHARACTER, Escape, SURROGATES, literal};

/// Takes the class that `text` starts with, after its `[`.
pub(super) fn read(text: &mut &str) -> Result<String, String> {
    let is_negated = text.starts_with('^');
    *text = &text[usize::from(is_negated)..];
    let mut members = String::new();
    while !text.starts_with(']') {
        let first = atom(text)?;
        let Some(after_dash) = text.strip_prefix('-').filter(|after| !after.starts_with(']'))
        else {
            members += &alone(first);
            continue;
        };
        *text = after_dash;
        let more = match (first, atom(text)?) {
            (Escape::Character(low), Escape::Character(high)) => range(low, high)?,
            (first, second) => format!(r"{}\-{}", alone(first), alone(second)),
        };
        members += &more;
    }
    *text = &text[1..];
    // The engine has no empty class.
    let (members, is_negated) =
        if members.is_empty() { (EVERY_CHARACTER, !is_negated) } else { (&*members, is_negated) };
    Ok(format!("[{}{members}]", if is_negated { "^" } else { "" }))
}

fn atom(text: &mut &str) -> Result<Escape, String> {
    match escape::take(text) {
        None => Err("a `[` is not closed".into()),
        Some('\\') => escape::read(text),
        Some(c) => Ok(Escape::Character(c.into())),
    }
}

fn alone(atom: Escape) -> String {
    match atom {
        Escape::Character(code) => literal(code),
        Escape::Set(set) => set,
    }
}

fn range(low: u32, high: u32) -> Result<String, String> {
    if low > high {
        return Err("the ends of a range in `[…]` are out of order".into());
    }
    let low = if SURROGATES.contains(&low) { SURROGATES.end() + 1 } else { low };
    let high = if SURROGATES.contains(&high) { SURROGATES.start() - 1 } else { high };
    Ok(if low > high { String::new() } else { format!("{}-{}", literal(low), literal(high)) })
}
