//! A schema of the user's own, compiled into the program.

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
/// Attributes before the visibility go on the module. After the path, `, map "URL_PREFIX" =
/// "FOLDER"` reads the URLs with that prefix from a folder, and may be repeated.
/// `, primitive_numbers` gives `i64` and `f64` in place of `i128` and `serde_json::Number`.
///
/// A broken schema is a compile error. A keyword that is unknown or has no effect is a warning, and
/// so is a value that stays untyped. Before the visibility, both are silenced by
/// `#[allow(deprecated)]`. A schema in YAML needs the feature `validate`.
#[macro_export]
macro_rules! include_schema {
    ($($arguments:tt)*) => {
        $crate::__private::include_schema! { $crate; $($arguments)* }
    };
}

/// A schema that [`include_schema!`] has embedded. `T` is the type of the files that it describes.
///
/// The macro's page has an example.
pub struct IncludedSchema<T> {
    text: &'static str,
    value: OnceLock<Value>,
    #[cfg(feature = "validate")]
    compiled: OnceLock<Result<crate::check::CustomSchema, crate::check::Report>>,
    file: PhantomData<fn() -> T>,
}

/// Returns the schema whose JSON is `text`.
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
    /// Returns the schema as JSON text. This costs nothing.
    pub fn as_str(&self) -> &'static str {
        self.text
    }

    /// Returns the schema as a value, parsed on first use.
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

/// The methods that read or write a file.
#[cfg(feature = "validate")]
mod files {
    use std::path::Path;

    use serde::Serialize;
    use serde::de::DeserializeOwned;
    use spec_document::edit::AsGiven;
    use spec_document::{Format, read_file};

    use super::IncludedSchema;
    use crate::check::{CustomSchema, Report, serialize};

    impl<T> IncludedSchema<T> {
        /// Returns the compiled schema. The macro has checked it, so only a pattern that the regex
        /// engine cannot handle can fail.
        fn compiled(&self) -> Result<&CustomSchema, Report> {
            self.compiled
                .get_or_init(|| CustomSchema::of_json(self.text))
                .as_ref()
                .map_err(Report::clone)
        }

        /// Checks text or bytes, whose content tells their format.
        pub fn validate(&self, text: impl AsRef<[u8]>) -> Report {
            self.compiled().map_or_else(|report| report, |schema| schema.validate(text))
        }
    }

    impl<T: DeserializeOwned> IncludedSchema<T> {
        /// [Validates](IncludedSchema::validate) a file, and reads it into its type. Serializing that
        /// gives the same content back.
        ///
        /// # Errors
        ///
        /// Returns the report if the file is invalid, has several documents, or has an integer beyond
        /// 64 bits.
        pub fn parse(&self, text: impl AsRef<[u8]>) -> Result<T, Report> {
            self.compiled()?.parse(text.as_ref(), None)
        }

        /// [Parses](IncludedSchema::parse) the file at `path`, whose name tells its format.
        ///
        /// # Errors
        ///
        /// Returns the report, with that path, where [`IncludedSchema::parse`] does and if the file
        /// cannot be read.
        pub fn open(&self, path: impl AsRef<Path>) -> Result<T, Report> {
            let path = path.as_ref();
            let bytes = read_file(path).map_err(|error| Report::unreadable(path, &error))?;
            self.compiled()?
                .parse(&bytes, Format::of_path(path))
                .map_err(|report| report.with_path(path))
        }
    }

    impl<T: Serialize> IncludedSchema<T> {
        /// Returns `file` as YAML, with its keys in the order of the schema. `file` is not validated.
        pub fn to_yaml(&self, file: &T) -> String {
            serialize::to_yaml(file, &AsGiven)
        }

        /// Returns `text`, which is YAML, JSON or JSONC, with only what differs from `file` rewritten.
        /// `file` is not validated.
        ///
        /// # Errors
        ///
        /// Fails if `text` does not parse.
        pub fn update(&self, text: impl AsRef<[u8]>, file: &T) -> Result<String, Report> {
            self.compiled()?.update(text.as_ref(), file)
        }
    }
}
