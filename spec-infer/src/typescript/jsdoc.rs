//! Descriptions and keywords from `JSDoc` comments.

use spec_document::{Document, Format, Json, Options};

use super::checker::SourcePosition;

const TEXT_TAGS: [&str; 6] =
    ["title", "description", "format", "pattern", "contentMediaType", "contentEncoding"];
/// The tags whose keywords start with `$`.
const DOLLAR_TAGS: [&str; 3] = ["id", "comment", "ref"];
const NUMBER_TAGS: [&str; 11] = [
    "minimum",
    "maximum",
    "exclusiveMinimum",
    "exclusiveMaximum",
    "multipleOf",
    "minLength",
    "maxLength",
    "minItems",
    "maxItems",
    "minProperties",
    "maxProperties",
];
const JSON_TAGS: [&str; 12] = [
    "default",
    "examples",
    "const",
    "uniqueItems",
    "readOnly",
    "writeOnly",
    "required",
    "propertyNames",
    "contains",
    "if",
    "then",
    "else",
];
/// The tags that are only for readers and for documentation tools, so that no schema misses them.
const PROSE_TAGS: &str = "abstract alpha author beta category constant copyright defaultValue \
    discussion experimental export fileoverview group inheritDoc inheritdoc interface internal \
    license link memberof module name note override param private privateRemarks prop property \
    protected public readonly remarks return returns sealed see since summary template throws todo \
    typeParam typedef version virtual";
const TYPES: [&str; 7] = ["string", "integer", "number", "boolean", "object", "array", "null"];

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Docs {
    pub keywords: Vec<(String, Json)>,
    pub is_nullable: bool,
    pub is_hidden: bool,
    /// Whether `@ignore` says that the property is not to be checked.
    pub is_ignored: bool,
    /// The keywords of `@items.` tags.
    pub item_keywords: Vec<(String, Json)>,
    /// Why each tag is left out that is, and the place of the comment.
    pub warnings: Vec<(SourcePosition, String)>,
}

impl Docs {
    /// Parses the comment at `place`.
    pub(super) fn read(comment: &str, place: SourcePosition) -> Self {
        let body = comment.trim_start_matches("/*").trim_end_matches("*/");
        let lines: Vec<&str> =
            body.lines().map(|line| line.trim().strip_prefix('*').unwrap_or(line).trim()).collect();
        let text = lines.join("\n");
        let mut sections = sections(&text).into_iter();

        let mut docs = Self::default();
        let description = unwrapped(sections.next().unwrap_or_default().trim()).replace("\\@", "@");
        docs.keywords.extend(
            (!description.is_empty())
                .then(|| ("description".to_owned(), Json::String(description))),
        );
        let mut examples = Vec::new();
        for section in sections {
            let (tag, text) = section.split_once(char::is_whitespace).unwrap_or((section, ""));
            match (tag.strip_prefix("TJS-").unwrap_or(tag), text.trim()) {
                ("example", text) => examples.extend(value(text)),
                ("nullable", _) => docs.is_nullable = true,
                ("hidden", _) => docs.is_hidden = true,
                ("ignore", _) => docs.is_ignored = true,
                (name, _) if PROSE_TAGS.split_whitespace().any(|own| own == name) => {}
                (name, text) => {
                    let (keywords, name) = match name.strip_prefix("items.") {
                        Some(name) => (&mut docs.item_keywords, name),
                        None => (&mut docs.keywords, name),
                    };
                    match keyword(name, text) {
                        Ok(keyword) => keywords.extend(keyword),
                        Err(cause) => docs
                            .warnings
                            .push((place, format!("`@{tag}` is left out, since {cause}"))),
                    }
                }
            }
        }
        docs.keywords
            .extend((!examples.is_empty()).then(|| ("examples".to_owned(), Json::List(examples))));
        docs
    }

    /// Returns whether it says what the type is.
    pub(super) fn has_type(&self) -> bool {
        self.keywords.iter().any(|(keyword, _)| keyword == "type" || keyword == "$ref")
    }
}

/// Returns the text before the first tag, and then each tag without its `@`.
fn sections(text: &str) -> Vec<&str> {
    let (mut sections, mut start, mut in_code) = (Vec::new(), 0, false);
    for (at, c) in text.char_indices() {
        in_code = (in_code != (c == '`')) && c != '\n';
        let is_tag = c == '@'
            && !in_code
            && text[at + 1..].starts_with(char::is_alphabetic)
            && text[..at].chars().next_back().is_none_or(char::is_whitespace);
        if is_tag {
            sections.push(&text[start..at]);
            start = at + 1;
        }
    }
    sections.push(&text[start..]);
    sections
}

/// Returns the value of a keyword's tag. The error says why there is none.
fn keyword(tag: &str, text: &str) -> Result<Option<(String, Json)>, &'static str> {
    let value = match tag {
        "asType" | "type" if TYPES.contains(&text) => {
            return Ok(Some(("type".to_owned(), text.into())));
        }
        // Between braces, `@type` has one of JavaScript's types, which have no integer.
        "type" if text == "{integer}" => "integer".into(),
        "type" if text.starts_with('{') => return Err("the declared type counts"),
        "asType" | "type" => return Err("it needs one of JSON Schema's types, such as `integer`"),
        "deprecated" => true.into(),
        _ if DOLLAR_TAGS.contains(&tag) => return Ok(Some((format!("${tag}"), text.into()))),
        _ if TEXT_TAGS.contains(&tag) => text.into(),
        _ if NUMBER_TAGS.contains(&tag) => text
            .parse()
            .ok()
            .filter(|number: &f64| number.is_finite())
            .ok_or("it needs a number")?
            .into(),
        // A bare `@required` is only a note that some authors make.
        "required" if !text.starts_with('[') => return Ok(None),
        _ if JSON_TAGS.contains(&tag) && text.is_empty() => true.into(),
        _ if JSON_TAGS.contains(&tag) => value(text).unwrap_or_else(|| text.into()),
        _ => return Err("it is not a keyword that we know"),
    };
    Ok(Some((tag.to_owned(), value)))
}

/// Parses JSON, or a literal with single quotes and bare keys, which YAML reads alike.
fn value(text: &str) -> Option<Json> {
    let formats = [Some(Format::Json), text.starts_with(['[', '{', '\'']).then_some(Format::Yaml)];
    formats.into_iter().flatten().find_map(|format| {
        Document::read(text.as_bytes(), Options::of(format)).0.root().map(Json::from)
    })
}

/// Returns `text` without the line ends inside its paragraphs.
fn unwrapped(text: &str) -> String {
    let mut result = String::new();
    for line in text.lines() {
        let continues =
            !result.ends_with('\n') && !line.is_empty() && !line.starts_with(['*', '-']);
        result.extend([
            if result.is_empty() {
                ""
            } else if continues {
                " "
            } else {
                "\n"
            },
            line,
        ]);
    }
    result
}

#[cfg(test)]
mod tests {
    use super::{Docs, Json, SourcePosition};

    #[test]
    fn a_comment_gives_a_description_and_keywords() {
        let docs = Docs::read(
            "/**\n * Mail a@b or `x @y`,\n * at once.\n *\n * - Or not\n * @minimum 1 @default {a: 'b'}\n * @see c\n */",
            SourcePosition::default(),
        );
        let expected = r#"{"description":"Mail a@b or `x @y`, at once.\n\n- Or not","minimum":1,"default":{"a":"b"}}"#;
        assert_eq!(Json::Map(docs.keywords).to_string(), expected);
        assert!(docs.warnings.is_empty());
    }
}
