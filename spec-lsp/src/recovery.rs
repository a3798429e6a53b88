//! A tree for a text that is being typed, and may not parse.

use spec_document::{Document, Format, Node, Options};

/// Each attempt reads the whole text.
const MAX_ATTEMPTS: usize = 16;

/// Returns the tree of `text` with the lines that do not parse blanked out, apart from the one that
/// holds the offset `kept`. All that is left keeps its offsets.
pub(crate) fn read(text: &str, kept: Option<usize>) -> Document<'static> {
    let mut text = text.to_owned();
    for attempt in 0..MAX_ATTEMPTS {
        let (document, errors) = Document::read(text.as_bytes(), Options::of(Format::Yaml));
        let error_span = errors.iter().find_map(|error| error.at.span);
        let Some(error_span) = error_span.filter(|_| document.root().is_none()) else {
            return document.into_owned();
        };
        let mut lines = lines(&text);
        lines.retain(|line| kept.is_none_or(|kept| !(line.start..=line.end).contains(&kept)));
        // A parser notices what is left open only later, so those lines go first.
        let open: Vec<_> = lines
            .iter()
            .filter(|&line| attempt == 0 && !closers(&text[line.clone()]).is_empty())
            .cloned()
            .collect();
        if open.is_empty() {
            let Some(line) =
                lines.into_iter().take_while(|line| line.start <= error_span.range().start).last()
            else {
                break;
            };
            text.replace_range(line.clone(), &" ".repeat(line.len()));
        }
        for line in open {
            let value =
                line.start + text[line.clone()].find(['[', '{', '"', '\'']).unwrap_or(0)..line.end;
            text.replace_range(value.clone(), &" ".repeat(value.len()));
        }
    }
    Document::default()
}

/// Returns the lines that are not blank.
fn lines(text: &str) -> Vec<std::ops::Range<usize>> {
    let mut start = 0;
    let ranges = text.split('\n').map(|line| {
        start += line.len() + 1;
        start - line.len() - 1..start - 1
    });
    ranges.filter(|range| !text[range.clone()].trim().is_empty()).collect()
}

/// Returns what would close the quote and the brackets that `line` leaves open.
pub(crate) fn closers(line: &str) -> String {
    let mut open = Vec::new();
    let mut previous = ':';
    for c in line.chars() {
        let starts_value = ":-,[{".contains(previous);
        match (open.last(), c) {
            (Some(&closer), _) if c == closer => _ = open.pop(),
            (Some('"' | '\''), _) => {}
            (_, '#') => break,
            (_, '"' | '\'') if starts_value => open.push(c),
            (_, '[') if starts_value => open.push(']'),
            (_, '{') if starts_value => open.push('}'),
            _ => {}
        }
        if c != ' ' {
            previous = c;
        }
    }
    open.into_iter().rev().collect()
}

/// Returns the key or scalar that is written at `offset`, or ends there.
pub(crate) fn word_at<'d>(document: &'d Document<'_>, offset: usize) -> Option<Node<'d>> {
    let is_there = |node: &Node<'_>| {
        let span = node.span().range();
        !node.is_collection() && (span.start..=span.end).contains(&offset) && !span.is_empty()
    };
    document.roots().flat_map(Node::descendants).find(is_there)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_starts_a_value_can_be_left_open() {
        assert_eq!(
            ["a: [b, {c: 'd", "a: it's [", "a: [b] # [", "- \"[\""].map(closers),
            ["'}]", "", "", ""]
        );
    }

    #[test]
    fn the_lines_that_do_not_parse_are_passed_over() {
        let document = read("a: [1,\nb: 2\noops\nc: \"3\nd: 4: 5\ne: 6\n", None);
        let keys: Vec<_> = document.root().unwrap().members().map(|(key, _)| key.text()).collect();
        assert_eq!(keys, ["a", "b", "c", "e"]);
    }
}
