//! Handing a prepared schema to `jsonschema`.

use jsonschema::{PatternCache, PatternOptions, PatternSyntax};
use referencing::Registry;
use serde_json::json;

use super::exact;
use super::instance::Tree;
use crate::pattern;
use crate::prepare::{self, Prepared};

/// Or why the schema does not compile.
pub(super) type Validator = Result<jsonschema::Validator<Tree>, String>;

pub(super) fn compile(
    Prepared { resources, entry, draft }: Prepared,
    syntax: PatternSyntax,
    patterns: PatternCache,
) -> Validator {
    let resources =
        resources.iter().map(|(uri, draft, value)| (uri, draft.create_resource_ref(value)));
    let registry = Registry::new().retrieve_known_draft_meta_schemas(false).extend(resources);
    let registry = registry
        .and_then(referencing::RegistryBuilder::prepare)
        .map_err(|error| error.to_string())?;
    jsonschema::options_for::<Tree>()
        // Even if another crate in the build turns on its HTTP client.
        .offline()
        .with_draft(draft)
        .with_registry(&registry)
        .should_validate_formats(true)
        .with_format("regex", |text: &str| pattern::translate(text).is_ok())
        .with_pattern_options(PatternOptions::fancy_regex().syntax(syntax))
        .with_pattern_cache(patterns)
        .with_keyword(prepare::exact::KEYWORD, exact::compile)
        .build(&json!({"$ref": entry}))
        .map_err(|error| error.masked().to_string())
}
