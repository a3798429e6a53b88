//! The roles and the settings under which a migration must give the same result.

/// Creates the role that owns the tables, and one that may alter them as its member. Roles belong to
/// the cluster, so another test may be creating them too.
pub(crate) const ROLES: &str = "
DO $roles$ BEGIN
    CREATE ROLE \"Table Owner\";
    CREATE ROLE migrator IN ROLE \"Table Owner\";
EXCEPTION WHEN duplicate_object OR unique_violation THEN NULL;
END $roles$;
GRANT CREATE ON SCHEMA public TO \"Table Owner\";";

pub(crate) const AS_OWNER: &str = "SET ROLE \"Table Owner\";\n";

/// The owner with the default settings, and then a member and a superuser with odd ones.
pub(crate) const SESSIONS: [&str; 3] = [
    AS_OWNER,
    "SET ROLE migrator; SET DateStyle = 'SQL, DMY'; SET TimeZone = 'Pacific/Apia';\n\
     SET standard_conforming_strings = off; SET escape_string_warning = off;\n\
     SET IntervalStyle = sql_standard; SET extra_float_digits = -3; SET bytea_output = escape;\n\
     SET timezone_abbreviations = 'Australia'; SET array_nulls = off;\n",
    "RESET ROLE; SET DateStyle = 'German, YMD'; SET TimeZone = 'Etc/GMT+12';\n",
];

/// Undoes any of the [`SESSIONS`].
pub(crate) const DEFAULTS: &str = "RESET ROLE; RESET DateStyle; RESET TimeZone; RESET standard_conforming_strings;\n\
     RESET IntervalStyle; RESET extra_float_digits; RESET bytea_output; RESET array_nulls;\n";
