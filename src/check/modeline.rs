//! The comment by which a file names its schema, as yaml-language-server and Taplo read it.

/// Returns the schema's path or URL. Only the first modeline above the content counts.
pub(crate) fn schema_location(text: &str) -> Option<&str> {
    let modeline = header_comments(text).find(|comment| is_modeline(comment))?;
    modeline.match_indices("$schema").find_map(|(at, name)| location(&modeline[at + name.len()..]))
}

/// Returns the schema's path or URL in the `#:schema` comment above the content of a TOML file.
pub(crate) fn toml_schema_location(text: &str) -> Option<&str> {
    let mut directives = header_comments(text).filter_map(|comment| comment.strip_prefix(':'));
    let rest = directives.find_map(|directive| directive.trim_start().strip_prefix("schema"))?;
    Some(rest.strip_prefix([' ', '\t'])?.trim()).filter(|location| !location.is_empty())
}

/// Returns the comments before the first content, each without its `#`.
fn header_comments(text: &str) -> impl Iterator<Item = &str> {
    let header = text.lines().map_while(|line| {
        let rest =
            line.strip_prefix("---").or(line.strip_prefix("...")).unwrap_or(line).trim_start();
        if line.starts_with('%') {
            Some(line.split_once(" #").map(|(_, comment)| comment))
        } else if rest.is_empty() || rest.starts_with('#') {
            Some(rest.strip_prefix('#'))
        } else {
            None
        }
    });
    header.flatten()
}

fn is_modeline(comment: &str) -> bool {
    let words = comment.trim_start();
    let after_server = words.strip_prefix("yaml-language-server").map(str::trim_start);
    words.len() < comment.len()
        && (words.starts_with("$schema:") || after_server.is_some_and(|rest| rest.starts_with(':')))
}

/// Returns the word after `=`, or after `:` and any spaces.
fn location(after_name: &str) -> Option<&str> {
    let rest = match after_name.strip_prefix(':') {
        Some(rest) => rest.trim_start(),
        None => after_name.strip_prefix('=')?,
    };
    rest.split(char::is_whitespace).next().filter(|word| !word.is_empty())
}

#[cfg(test)]
mod tests {
    use super::schema_location;

    #[test]
    fn each_form_that_the_editor_reads_is_read() {
        for text in [
            "# yaml-language-server: $schema=a.json",
            "#\tyaml-language-server : other=1 $schema=a.json more",
            "# yaml-language-server:$schema: a.json",
            "# $schema: a.json",
            "# $schema:a.json",
            "# licence\n\n%YAML 1.2\n---\n  # $schema: a.json\nkey: 1",
            "--- # $schema: a.json",
        ] {
            assert_eq!(schema_location(text), Some("a.json"), "{text}");
        }
    }

    #[test]
    fn no_other_form_is() {
        for text in [
            "#yaml-language-server: $schema=a.json",
            "# see yaml-language-server: $schema=a.json",
            "# yaml-language-server $schema=a.json",
            "# yaml-language-server: $schema= a.json",
            "# $schema=a.json",
            "## $schema: a.json",
            "key: 1\n# $schema: a.json",
            "# yaml-language-server: off\n# $schema: a.json",
        ] {
            assert_eq!(schema_location(text), None, "{text}");
        }
    }
}
