//! [`ImportOptions`]: what an import needs to know besides its dump.

/// What an import needs to know besides its dump.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct ImportOptions {
    pub(crate) name: Option<String>,
    pub(crate) label: Option<String>,
    pub(crate) engine_version: Option<String>,
    target_schema: Option<String>,
}

impl ImportOptions {
    /// Sets the name of the schema in the file. By default a new file has that of the dump's own file.
    pub fn name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Sets the label of the snapshot. By default a new one has `imported`.
    pub fn label(self, label: impl Into<String>) -> Self {
        Self { label: Some(label.into()), ..self }
    }

    /// Sets the version of a new file, which is `v16.0` by default. An existing file has its own.
    pub fn engine_version(self, version: impl Into<String>) -> Self {
        Self { engine_version: Some(version.into()), ..self }
    }

    /// Sets the PostgreSQL schema that is imported, which is `public` by default. A script's names
    /// without a schema are in it too, unless that sets a `search_path`.
    pub fn target_schema(self, name: impl Into<String>) -> Self {
        Self { target_schema: Some(name.into()), ..self }
    }

    pub(crate) fn schema(&self) -> &str {
        self.target_schema.as_deref().unwrap_or("public")
    }
}
