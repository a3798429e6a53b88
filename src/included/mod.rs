//! A schema of the user's own, compiled into the program.

#[cfg(feature = "validate")]
mod files;

use std::fmt;
use std::marker::PhantomData;
use std::sync::OnceLock;

use serde_json::Value;

/// Embeds a JSON Schema, and generates a module with its types.
///
/// ```
/// spec::include_schema!(pub mod settings = "examples/settings.json");
///
/// let value = settings::Settings::new("shop");
/// assert_eq!(serde_json::to_string(&value).unwrap(), r#"{"name":"shop"}"#);
/// assert_eq!(settings::schema().as_str(), settings::JSON);
/// ```
///
/// The path starts at the folder of your `Cargo.toml`. The module has
///
/// - `JSON`, the schema with all that it refers to;
/// - `schema()`, which returns an [`IncludedSchema`];
/// - a type that is named after the module, and all that it uses.
///
/// Attributes before the visibility go on the module. After the path, `, map "URL_PREFIX" = "FOLDER"`
/// reads the URLs with that prefix from a folder, and may be repeated.
///
/// A broken schema is a compile error. A keyword that is unknown or has no effect is a warning, which
/// `#[allow(deprecated)]` silences. A schema in YAML needs the feature `validate`.
#[macro_export]
macro_rules! include_schema {
    ($($arguments:tt)*) => {
        $crate::__private::include_schema! { $crate; $($arguments)* }
    };
}

/// A schema that [`include_schema!`] has embedded. `T` is the type of the files that it describes.
pub struct IncludedSchema<T> {
    text: &'static str,
    value: OnceLock<Value>,
    #[cfg(feature = "validate")]
    compiled: OnceLock<Result<crate::check::CustomSchema, crate::check::Report>>,
    file: PhantomData<fn() -> T>,
}

/// The schema whose JSON is `text`.
pub const fn included<T>(text: &'static str) -> IncludedSchema<T> {
    IncludedSchema {
        text,
        value: OnceLock::new(),
        #[cfg(feature = "validate")]
        compiled: OnceLock::new(),
        file: PhantomData,
    }
}

impl<T> IncludedSchema<T> {
    /// The schema as JSON text. This costs nothing.
    pub fn as_str(&self) -> &'static str {
        self.text
    }

    /// The schema as a value, parsed on first use.
    pub fn as_value(&self) -> &Value {
        // The macro has written the text, so it is well-formed.
        self.value.get_or_init(|| serde_json::from_str(self.text).unwrap_or_default())
    }
}

impl<T> fmt::Debug for IncludedSchema<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("IncludedSchema").finish_non_exhaustive()
    }
}
