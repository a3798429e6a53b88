//! [`Modules`]: finds the file of an import, and those that declare global types.

use std::path::{Path, PathBuf};
use std::{env, fs};

use oxc_resolver::{
    ResolveOptions, Resolver, TsconfigDiscovery, TsconfigOptions, TsconfigReferences,
};

use super::error::{Error, Result};

pub(super) struct Modules {
    /// The resolvers to try in turn. A package's own `exports` may have only one of the conditions.
    resolvers: [Resolver; 2],
    /// The folder of the file that the user has named.
    folder: PathBuf,
    /// Why the `tsconfig.json` that was found is not used.
    pub ignored_config: Option<String>,
}

impl Modules {
    pub(super) fn new(entry: &Path, tsconfig: Option<&Path>) -> Result<Self> {
        let entry = dunce::canonicalize(entry).map_err(|cause| {
            Error::in_file(entry, format_args!("cannot read the file: {cause}"))
        })?;
        let folder = entry.parent().unwrap_or(&entry).to_owned();
        let in_project = folder.ancestors().take_while(|folder| !folder.ends_with("node_modules"));
        let nearest =
            || in_project.map(|folder| folder.join("tsconfig.json")).find(|path| path.is_file());
        let (mut config, mut ignored_config) =
            (tsconfig.map(Path::to_owned).or_else(nearest), None);
        if let Some(path) = &config
            && let Err(cause) = Resolver::default().resolve_tsconfig(absolute(path))
        {
            let error =
                Error::in_file(path, format_args!("the configuration cannot be used: {cause}"));
            if tsconfig.is_some() {
                return Err(error);
            }
            (config, ignored_config) = (None, Some(error.to_string()));
        }
        let options = |condition: &str| ResolveOptions {
            condition_names: vec!["types".to_owned(), condition.to_owned()],
            tsconfig: config.as_deref().map(|path| {
                let references = TsconfigReferences::Disabled;
                TsconfigDiscovery::Manual(TsconfigOptions {
                    config_file: absolute(path),
                    references,
                })
            }),
            ..ResolveOptions::default()
        };
        let first = Resolver::new(options("import"));
        let second = first.clone_with_options(options("require"));
        Ok(Self { resolvers: [first, second], folder, ignored_config })
    }

    /// Returns the TypeScript file that `source` stands for in the file `from`.
    pub(super) fn resolve(&self, source: &str, from: &Path) -> Option<PathBuf> {
        let from = dunce::canonicalize(from).ok()?;
        let resolved =
            self.resolvers.iter().filter_map(|resolver| resolver.resolve_dts(&from, source).ok());
        let path = resolved
            .map(oxc_resolver::Resolution::into_path_buf)
            .find(|path| is_typescript(path))?;
        // Messages are easier to read with a path from the current folder.
        let here = dunce::canonicalize(".").unwrap_or_default();
        Some(path.strip_prefix(here).unwrap_or(&path).to_owned())
    }

    /// Returns the standard library of the project's own `typescript`, without the files that are
    /// alternatives to the DOM.
    pub(super) fn standard_library(&self) -> Vec<PathBuf> {
        let Some(package) = self.package("typescript") else { return Vec::new() };
        // Since version 7, the library is in a package for the platform, beside the main one.
        let native = entries(&package.with_file_name("@typescript"));
        let folders = [package].into_iter().chain(native).map(|package| package.join("lib"));
        let mut files = folders
            .filter(|folder| folder.join("lib.es5.d.ts").is_file())
            .take(1)
            .flat_map(|folder| entries(&folder))
            .collect::<Vec<_>>();
        files.retain(|path| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            name.ends_with(".d.ts") && (name.starts_with("lib.es") || name.starts_with("lib.dom"))
        });
        files
    }

    /// Returns the entry of `@types/node`, if the project has it.
    pub(super) fn node_types(&self) -> Option<PathBuf> {
        Some(self.package("@types/node")?.join("index.d.ts"))
    }

    fn package(&self, name: &str) -> Option<PathBuf> {
        let mut candidates =
            self.folder.ancestors().map(|folder| folder.join("node_modules").join(name));
        candidates.find_map(|folder| dunce::canonicalize(folder).ok())
    }
}

/// Returns whether `path` is part of an installed package.
pub(super) fn is_installed(path: &Path) -> bool {
    path.iter().any(|part| part == "node_modules")
}

fn is_typescript(path: &Path) -> bool {
    path.extension()
        .is_some_and(|own| ["ts", "tsx", "mts", "cts"].iter().any(|known| own == *known))
}

fn absolute(path: &Path) -> PathBuf {
    dunce::canonicalize(path).unwrap_or_else(|_| env::current_dir().unwrap_or_default().join(path))
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut paths: Vec<_> = entries.map(|entry| entry.path()).collect();
    paths.sort();
    paths
}
