//! [`Modules`]: finds the file of an import, and those that declare global types.

mod compiler_options;
mod package_files;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::{env, fs, mem};

use oxc_resolver::{
    ResolveOptions, Resolver, ResolverGeneric, TsconfigDiscovery, TsconfigOptions,
    TsconfigReferences,
};
use semver::Version;
use spec_document::Json;

use super::error::{Error, Result};
use compiler_options::{CompilerOptions, ModuleResolution};
use package_files::{LATEST, PackageFiles, VERSIONED_TYPES, read_json};

pub(super) struct Modules {
    /// The file that the user has named.
    entry: PathBuf,
    /// The configuration of that file.
    config: Option<PathBuf>,
    /// Each configuration with `references`, and a resolver that knows which of those includes a file.
    solutions: Vec<(PathBuf, Resolver)>,
    projects: HashMap<Option<PathBuf>, Project>,
    /// The folder and the version of the project's `typescript`.
    compiler: Option<(PathBuf, Version)>,
    has_loaded_global_packages: bool,
    /// Why the `tsconfig.json` that was found is not used.
    pub ignored_config: Option<String>,
}

/// How the imports under one configuration are resolved.
struct Project {
    options: CompilerOptions,
    resolution: ModuleResolution,
    /// The resolvers for the conditions `import` and `require`.
    resolvers: [ResolverGeneric<PackageFiles>; 2],
}

impl Modules {
    pub(super) fn new(entry: &Path, tsconfig: Option<&Path>) -> Result<Self> {
        let entry = dunce::canonicalize(entry).map_err(|cause| {
            Error::in_file(entry, format_args!("cannot read the file: {cause}"))
        })?;
        let folders = || entry.ancestors().skip(1);
        let in_project = folders().take_while(|folder| !folder.ends_with("node_modules"));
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
        let config = config.as_deref().map(absolute);
        let compiler = folders()
            .find_map(|folder| dunce::canonicalize(folder.join("node_modules/typescript")).ok());
        let mut modules = Self {
            solutions: config.as_deref().map(solutions).unwrap_or_default(),
            projects: HashMap::new(),
            compiler: compiler.map(|folder| (folder.clone(), version_of(&folder))),
            has_loaded_global_packages: false,
            entry,
            config,
            ignored_config,
        };
        modules.config = modules.config_of(&modules.entry);
        Ok(modules)
    }

    /// Returns the referenced configuration that includes `file`, or else that of the entry.
    fn config_of(&self, file: &Path) -> Option<PathBuf> {
        let including = self.solutions.iter().find_map(|(own, resolver)| {
            Some(resolver.find_tsconfig(file).ok()??.path().to_owned()).filter(|found| found != own)
        });
        including.or_else(|| self.config.clone())
    }

    fn project(&mut self, config: Option<PathBuf>) -> &Project {
        let compiler = self.compiler.as_ref().map_or(LATEST, |(_, version)| version.clone());
        self.projects
            .entry(config)
            .or_insert_with_key(|config| Project::new(config.as_deref(), compiler))
    }

    /// Returns the TypeScript file that `source` stands for in the file `from`.
    pub(super) fn resolve(&mut self, source: &str, from: &Path) -> Option<PathBuf> {
        let from = dunce::canonicalize(from).ok()?;
        let path = self.project(self.config_of(&from)).resolve(source, &from)?;
        // Messages are easier to read with a path from the current folder.
        let here = dunce::canonicalize(".").unwrap_or_default();
        Some(path.strip_prefix(here).unwrap_or(&path).to_owned())
    }

    /// Returns the file for `/// <reference types="package" />` in the file `from`.
    pub(super) fn resolve_types(&mut self, package: &str, from: &Path) -> Option<PathBuf> {
        self.resolve(&format!("@types/{package}"), from).or_else(|| self.resolve(package, from))
    }

    /// Returns the entries of `@types/node` and of the configuration's `types`, the first time.
    pub(super) fn take_global_packages(&mut self) -> Vec<PathBuf> {
        if mem::replace(&mut self.has_loaded_global_packages, true) {
            return Vec::new();
        }
        let listed = self.project(self.config.clone()).options.get("types").unwrap_or_default();
        let (entry, packages) =
            (self.entry.clone(), listed.iter().map(String::as_str).chain(["node"]));
        packages.filter_map(|package| self.resolve_types(package, &entry)).collect()
    }

    pub(super) fn has_standard_library(&self) -> bool {
        self.compiler.is_some()
    }

    /// Returns the standard library of the project's own `typescript`. It has the DOM unless the
    /// configuration's `lib` leaves that out.
    pub(super) fn standard_library(&mut self) -> Vec<PathBuf> {
        let Some((package, _)) = self.compiler.clone() else { return Vec::new() };
        let listed = self.project(self.config.clone()).options.get("lib");
        let has_dom =
            listed.is_none_or(|names| names.iter().any(|name| name.eq_ignore_ascii_case("dom")));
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
            name.ends_with(".d.ts")
                && (name.starts_with("lib.es") || (has_dom && name.starts_with("lib.dom")))
        });
        files
    }
}

impl Project {
    fn new(config: Option<&Path>, compiler: Version) -> Self {
        let options = config.map(CompilerOptions::read).unwrap_or_default();
        let resolution = options.module_resolution(compiler.major);
        let with_condition = |condition: &str| {
            let node = (resolution == ModuleResolution::NodeNext).then_some("node");
            let standard =
                ["types", VERSIONED_TYPES, condition].into_iter().chain(node).map(str::to_owned);
            ResolveOptions {
                condition_names: standard
                    .chain(options.get("customConditions").unwrap_or_default())
                    .collect(),
                tsconfig: config.map(|path| manual(path, TsconfigReferences::Disabled)),
                ..ResolveOptions::default()
            }
        };
        let files = PackageFiles { compiler, has_exports: resolution != ModuleResolution::Node10 };
        let first = ResolverGeneric::new_with_file_system(files.clone(), with_condition("import"));
        // Under `node10`, the second resolver finds a package that has nothing but `exports`.
        let files = PackageFiles { has_exports: true, ..files };
        let second = ResolverGeneric::new_with_file_system(files, with_condition("require"));
        Self { options, resolution, resolvers: [first, second] }
    }

    fn resolve(&self, source: &str, from: &Path) -> Option<PathBuf> {
        let [import, require] = &self.resolvers;
        // The other condition is tried too, since `import x = require("x")` switches to it.
        let resolvers = if self.is_common_js(from) { [require, import] } else { [import, require] };
        let resolved =
            resolvers.into_iter().filter_map(|resolver| resolver.resolve_dts(from, source).ok());
        resolved.map(oxc_resolver::Resolution::into_path_buf).find(|path| is_typescript(path))
    }

    /// Returns whether the imports of `file` are compiled to `require`.
    fn is_common_js(&self, file: &Path) -> bool {
        let is_in_module_package = || {
            let manifest = file
                .ancestors()
                .skip(1)
                .find_map(|folder| fs::read(folder.join("package.json")).ok());
            manifest
                .and_then(|bytes| read_json(&bytes))
                .is_some_and(|own| own.get("type") == Some(&"module".into()))
        };
        match (self.resolution, file.extension().and_then(|extension| extension.to_str())) {
            (ModuleResolution::Node10, _) | (_, Some("mts")) => false,
            (_, Some("cts")) => true,
            (ModuleResolution::NodeNext, _) => !is_in_module_package(),
            (ModuleResolution::Bundler, _) => self
                .options
                .get("module")
                .is_some_and(|own| own.iter().any(|name| name.eq_ignore_ascii_case("commonjs"))),
        }
    }
}

/// Returns each configuration with `references` that `root` leads to, with its resolver.
fn solutions(root: &Path) -> Vec<(PathBuf, Resolver)> {
    let (mut found, mut pending) = (Vec::<(PathBuf, Resolver)>::new(), vec![root.to_owned()]);
    while let Some(path) = pending.pop() {
        let tsconfig = Some(manual(&path, TsconfigReferences::Auto));
        let resolver = Resolver::new(ResolveOptions { tsconfig, ..ResolveOptions::default() });
        let Ok(config) = resolver.resolve_tsconfig(&path) else { continue };
        if !config.references_resolved.is_empty()
            && found.iter().all(|(known, _)| known != config.path())
        {
            pending.extend(config.references_resolved.iter().map(|own| own.path().to_owned()));
            found.push((config.path().to_owned(), resolver));
        }
    }
    found
}

fn manual(config: &Path, references: TsconfigReferences) -> TsconfigDiscovery {
    TsconfigDiscovery::Manual(TsconfigOptions { config_file: config.to_owned(), references })
}

/// Returns the version of the package in `folder`, without any suffix of a prerelease.
fn version_of(folder: &Path) -> Version {
    let manifest = fs::read(folder.join("package.json")).ok().and_then(|bytes| read_json(&bytes));
    let Some(Json::String(text)) = manifest.as_ref().and_then(|own| own.get("version")) else {
        return LATEST;
    };
    Version::parse(text).map_or(LATEST, |own| Version::new(own.major, own.minor, own.patch))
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
