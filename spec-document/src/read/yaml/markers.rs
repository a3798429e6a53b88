//! The lines that may frame a file's one document, for the fast reader to step over.

/// Where the line after a `---` starts, if only comments and a version stand before that; else 0.
pub(super) fn body_start(text: &str) -> usize {
    let (mut at, mut has_version) = (0, false);
    for line in text.split_inclusive('\n') {
        at += line.len();
        match without_comment(line) {
            "" => {}
            "%YAML 1.1" | "%YAML 1.2" if !has_version => has_version = true,
            "---" => return at,
            _ => break,
        }
    }
    0
}

/// `text` without a last line of `...`.
pub(super) fn without_end(text: &str) -> &str {
    let before = text.trim_end_matches('\n').strip_suffix("...");
    before.filter(|before| before.ends_with('\n')).unwrap_or(text)
}

fn without_comment(line: &str) -> &str {
    if line.starts_with('#') {
        return "";
    }
    line.split_once(" #").map_or(line, |(content, _)| content).trim_end_matches([' ', '\n'])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_body_lies_between_the_markers() {
        for start in ["", "---\n", "# note\n\n--- # more\n", "%YAML 1.2\n  # note\n---\n"] {
            let text = format!("{start}a: 1\n...\n");
            assert_eq!(&without_end(&text)[body_start(&text)..], "a: 1\n", "{start}");
        }
        for text in ["a: 1\n---\n", "--- a\n", "%TAG ! x\n---\n", "a: wait...\n"] {
            assert_eq!((body_start(text), without_end(text)), (0, text));
        }
    }
}
