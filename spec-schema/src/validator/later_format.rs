//! The keyword [`LATER_FORMAT`](crate::prepare::LATER_FORMAT).

use jsonschema::paths::Location;
use jsonschema::{Keyword, PatternCache, ValidationError};
use referencing::Draft;
use serde_json::{Map, Value, json};

use super::instance::{Instance, Tree};
use crate::prepare::Prepared;

pub(super) fn compile<'a>(
    _: &'a Map<String, Value>,
    format: &'a Value,
    _: Location,
) -> Result<Box<dyn for<'i> Keyword<'i, Tree>>, ValidationError<'a>> {
    let schema = Prepared::alone(Draft::Draft202012, json!({"format": format}));
    let validator = super::compile(schema, None, PatternCache::default());
    Ok(Box::new(LaterFormat(validator.map_err(ValidationError::custom)?)))
}

struct LaterFormat(jsonschema::Validator<Tree>);

impl<'i> Keyword<'i, Tree> for LaterFormat {
    fn validate(&self, instance: Instance<'i>) -> Result<(), ValidationError<'i>> {
        if self.is_valid(instance) {
            Ok(())
        } else {
            Err(ValidationError::custom("the string is not of the format"))
        }
    }

    fn is_valid(&self, instance: Instance<'i>) -> bool {
        self.0.is_valid(instance)
    }
}
