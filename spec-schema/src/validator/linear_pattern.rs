//! The keyword [`LINEAR_PATTERN`](crate::prepare::LINEAR_PATTERN).

use jsonschema::paths::Location;
use jsonschema::{Keyword, ValidationError};
use regex::{Regex, RegexBuilder};
use serde_json::{Map, Value};

use super::MAX_PATTERN_SIZE;
use super::instance::{Instance, Tree};

pub(super) fn compile<'a>(
    _: &'a Map<String, Value>,
    pattern: &'a Value,
    _: Location,
) -> Result<Box<dyn for<'i> Keyword<'i, Tree>>, ValidationError<'a>> {
    let regex = RegexBuilder::new(pattern.as_str().unwrap_or_default())
        .size_limit(MAX_PATTERN_SIZE)
        .build()
        .map_err(|_| ValidationError::custom("the pattern does not compile"))?;
    Ok(Box::new(LinearPattern(regex)))
}

struct LinearPattern(Regex);

impl<'i> Keyword<'i, Tree> for LinearPattern {
    fn validate(&self, instance: Instance<'i>) -> Result<(), ValidationError<'i>> {
        if self.is_valid(instance) {
            Ok(())
        } else {
            Err(ValidationError::custom("the string does not match"))
        }
    }

    fn is_valid(&self, instance: Instance<'i>) -> bool {
        instance.node.as_str().is_none_or(|text| self.0.is_match(text))
    }
}
