//! The patterns that a gate knows: `^[…]*$` and `^[…][…]*$`.

use proc_macro2::TokenStream;
use quote::quote;

/// Whether `node` is no string or matches `pattern`; `None` for a pattern of another form.
pub(super) fn test(pattern: &str) -> Option<TokenStream> {
    let classes = pattern.strip_prefix("^[")?.strip_suffix("]*$")?;
    let (first, others) = match classes.split_once("][") {
        Some((first, others)) => {
            let first = class(first)?;
            (quote!(bytes.next().is_some_and(|byte| #first) &&), class(others)?)
        }
        None if classes == r"^\x00" => (quote!(), quote!(byte != 0)),
        None => (quote!(), class(classes)?),
    };
    Some(quote!(node.as_str().is_none_or(|text| {
        let mut bytes = text.bytes();
        #first bytes.all(|byte| #others)
    })))
}

/// Whether `byte` is in a class that lists ASCII letters, digits, `_` and ranges of those.
fn class(listed: &str) -> Option<TokenStream> {
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let mut ranges = Vec::new();
    let mut rest = listed.as_bytes();
    while let [low, after @ ..] = rest {
        let (high, after) =
            if let [b'-', high, after @ ..] = after { (high, after) } else { (low, after) };
        rest = after;
        if !is_plain(low) || !is_plain(high) || low > high {
            return None;
        }
        ranges.push(quote!((#low..=#high).contains(&byte)));
    }
    Some(quote!(false #(|| #ranges)*))
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_runs_of_plain_classes_are_known() {
        for known in ["^[a-z][a-z0-9_]*$", "^[ab]*$", r"^[^\x00]*$"] {
            assert!(super::test(known).is_some(), "{known}");
        }
        for other in [
            "[a-z]*$",
            "^[a-z]+$",
            "^[^a]*$",
            r"^[\w]*$",
            "^[a]|[b]*$",
            "^[a][b][c]*$",
            "^[é]*$",
            "^[z-a]*$",
        ] {
            assert!(super::test(other).is_none(), "{other}");
        }
    }
}
