//! The SQL of a cast, whose result depends on no setting of the session.

use indexmap::IndexSet;

use super::conversions::{Guard, Method, Setting};
use super::{Cast, CastKind};
use crate::engine::column_type::{ColumnType, Family, Measure};
use crate::engine::data_type::DataType;
use crate::engine::quoting::{sql_block, sql_block_declaring, sql_comment, sql_name, sql_text};
use crate::engine::search_path::SearchPath;
use crate::engine::time_zone::UTC;

/// Matches the texts that PostgreSQL reads alike under every `DateStyle` and `TimeZone`. The first
/// setting decides what `04/03/2024` means, and the second what `today` does.
const YEAR_FIRST: &str = "^[[:space:]]*([0-9]{4,}[-/.]|-?infinity)";
const HOUR_FIRST: &str = "^[[:space:]]*[0-9]{1,2}:";

const TIME_ZONE: &str = "TimeZone";

/// The cast of one column, which has no default.
pub(crate) struct TypeChange<'a> {
    pub cast: Cast<'a>,
    pub column: &'a str,
    /// The lines to write above the statement.
    pub comments: String,
}

/// Returns one `ALTER TABLE` with all `changes` and then the `other_actions`, so that `table` is
/// rewritten once. The checks that it needs come before it.
pub(crate) fn alter_types(
    table: &str,
    changes: &[TypeChange<'_>],
    other_actions: &[String],
    path: &SearchPath<'_>,
) -> String {
    let writers =
        || changes.iter().map(|own| Writer { cast: &own.cast, table, column: own.column, path });
    let mut lines = Vec::new();
    for (writer, change) in writers().zip(changes) {
        lines.extend(writer.reason().as_deref().map(sql_comment));
        lines.extend(change.comments.lines().map(str::to_owned));
        lines.extend(writer.guard_block());
    }
    let mut settings: IndexSet<_> = writers().flat_map(|writer| writer.settings()).collect();
    let has_two_zones = settings.iter().filter(|(name, _)| *name == TIME_ZONE).count() > 1;
    if has_two_zones {
        // One of the two is UTC, which stays so that the session's zone is restored.
        settings.retain(|&setting| setting.0 != TIME_ZONE || setting.1 == UTC);
    }
    let actions = writers().map(|writer| writer.action(has_two_zones));
    let actions: Vec<_> = actions.chain(other_actions.iter().cloned()).collect();
    let separator = if actions.len() > 1 { "\n  " } else { " " };
    let statement = format!("ALTER TABLE {}{separator}{};", sql_name(table), actions.join(",\n  "));
    lines.push(under_settings(statement, &settings, path));
    lines.join("\n")
}

/// Runs `statement` with these values of `settings`, and then restores those of the session.
fn under_settings(
    statement: String,
    settings: &IndexSet<(&str, &str)>,
    path: &SearchPath<'_>,
) -> String {
    if settings.is_empty() {
        return statement;
    }
    let (mut variables, mut lines, mut restoring) = (Vec::new(), Vec::new(), Vec::new());
    for (name, value) in settings {
        let current = path.function("current_setting");
        variables.push(format!("old_{name} varchar := {current}('{name}');"));
        lines.push(format!("SET LOCAL {name} = {};", sql_text(value)));
        restoring.push(format!("PERFORM set_config('{name}', old_{name}, true);"));
    }
    lines.push(statement);
    sql_block_declaring(&variables, &[lines, restoring].concat().join("\n  "))
}

struct Writer<'a> {
    cast: &'a Cast<'a>,
    table: &'a str,
    column: &'a str,
    path: &'a SearchPath<'a>,
}

impl<'a> Writer<'a> {
    /// Returns whether one array becomes another. `USING` cannot have a subquery, so only casts of the
    /// whole array are possible. They keep its dimensions.
    fn is_between_arrays(&self) -> bool {
        self.cast.from.is_array && self.cast.to.is_array
    }

    fn method(&self) -> Method {
        match self.cast.conversion.method {
            own @ (Method::Assignment | Method::Via(_)) => own,
            _ if self.is_between_arrays() => Method::Operator,
            own => own,
        }
    }

    /// Returns why the statement is more than a cast.
    fn reason(&self) -> Option<String> {
        let zone = self.cast.context.zone.name();
        Some(match self.method() {
            _ if self.cast.conversion.is_ambiguous => {
                format!("A time that the clocks of {zone} have skipped moves on by their jump.")
            }
            Method::PrintDate | Method::PrintTimestamp => {
                "JSON prints a date in ISO 8601, where a cast would follow DateStyle.".to_owned()
            }
            Method::ParseYearFirst => {
                "The year must come first, or DateStyle would decide what a text means.".to_owned()
            }
            _ => return None,
        })
    }

    /// Returns the part of `ALTER TABLE`. If the statement `has_two_zones`, each conversion sets its own.
    fn action(&self, has_two_zones: bool) -> String {
        let column = sql_name(self.column);
        let mut expression = match (self.cast.from.is_array, self.cast.to.is_array) {
            // This is a hazard that stops the migration, unless the column is new and all null.
            _ if self.cast.kind == CastKind::Impossible => "NULL".to_owned(),
            (false, true) => format!(
                "CASE WHEN {column} IS NOT NULL THEN ARRAY[{}] END",
                self.converted(&column)
            ),
            (true, false) => self.converted(&format!("{column}[1]")),
            _ => self.converted(&column),
        };
        if let Some((name, zone)) = self.settings().find(|own| has_two_zones && own.0 == TIME_ZONE)
        {
            let setting = format!("set_config('{name}', {}, true)", sql_text(zone));
            expression = format!("CASE WHEN {setting} IS NOT NULL THEN {expression} END");
        }
        let using =
            if expression == column { String::new() } else { format!(" USING {expression}") };
        let ty = self.path.type_name(self.cast.to);
        format!("ALTER COLUMN {column} TYPE {ty}{using}")
    }

    /// Returns the expression that converts `value`. It names no modifier, since an explicit cast to
    /// `varchar(3)` would cut a text off where the column's assignment refuses it.
    fn converted(&self, value: &str) -> String {
        let (from, to) = (self.cast.from, self.cast.to);
        let name = |ty: DataType<'_>| {
            self.path.type_name(DataType { is_array: self.is_between_arrays(), ..ty })
        };
        let is_text = to.base.measure() == Some(Measure::Length);
        let ty = name(if is_text { DataType::of(ColumnType::Text) } else { to.without_modifier() });
        match self.method() {
            Method::Assignment => value.to_owned(),
            Method::Operator => format!("{value}::{ty}"),
            Method::Via(other) => format!("{value}::{}::{ty}", name(DataType::of(other))),
            // `to_char` would drop the era, and turn `infinity` into null.
            Method::PrintDate => format!("to_json({value}) #>> '{{}}'"),
            Method::PrintTimestamp => format!("replace(to_json({value}) #>> '{{}}', 'T', ' ')"),
            // The prefix makes the cast fail, and its error then shows the cause and the value.
            Method::ParseYearFirst => format!(
                "(\n  CASE WHEN {value} ~* '{YEAR_FIRST}' THEN {value} \
                 ELSE 'not year first: ' || {value} END\n)::{ty}"
            ),
            Method::AtTimeZone => {
                let zone = sql_text(self.cast.context.zone.name());
                // A date would first become a moment in the session's zone.
                let start = if from.base == ColumnType::Date { "::timestamp" } else { "" };
                let shifted = format!("{value}{start} AT TIME ZONE {zone}");
                let is_whole = matches!(to.base, ColumnType::Timestamp | ColumnType::Timestamptz);
                if is_whole { shifted } else { format!("({shifted})::{ty}") }
            }
        }
    }

    /// Returns a block that fails on the rows which the statement itself would change.
    fn guard_block(&self) -> Option<String> {
        let conversion = &self.cast.conversion;
        let needs_year = self.is_between_arrays() && conversion.method == Method::ParseYearFirst;
        // Without the alias, a column called `found` would clash with PL/pgSQL's variable.
        let column = format!("own.{}", sql_name(self.column));
        let mut refusals = Vec::new();
        if self.cast.unwraps() && self.cast.kind != CastKind::Impossible {
            let is_single = format!("array_dims({column}) = '[1:1]' AND {column}[1] IS NOT NULL");
            let condition = format!("{column} IS NOT NULL AND ({is_single}) IS NOT TRUE");
            refusals.push((condition, "an array without exactly one element".to_owned()));
        }
        if let Some(guard) = conversion.guard.or(needs_year.then_some(Guard::NotYearFirst)) {
            let (condition, what) =
                self.refusal(guard, if self.cast.from.is_array { "item" } else { &column });
            let any_item =
                format!("EXISTS (SELECT FROM unnest({column}) AS item WHERE {condition})");
            refusals.push((if self.cast.from.is_array { any_item } else { condition }, what));
        }
        let table = sql_name(self.table);
        let tests = refusals.into_iter().map(|(condition, what)| {
            let message =
                sql_text(&format!("the column {}.{} holds {what}", self.table, self.column));
            format!(
                "\n  IF EXISTS (SELECT FROM {table} AS own WHERE {condition}) THEN\n    \
                 RAISE data_exception USING MESSAGE = {message};\n  END IF;"
            )
        });
        let tests = Some(tests.collect::<String>()).filter(|tests| !tests.is_empty())?;
        Some(sql_block(&format!("LOCK TABLE {table};{tests}")))
    }

    /// Returns the condition under which `guard` refuses `value`, and the words for such a value.
    fn refusal(&self, guard: Guard, value: &str) -> (String, String) {
        let (condition, what) = match guard {
            Guard::TooLong(length) => {
                let text = self.path.type_name(DataType::of(ColumnType::Text));
                let is_text = self.cast.from.base.family() == Family::Text;
                let value = if is_text { value.to_owned() } else { format!("{value}::{text}") };
                let condition =
                    format!("{}({value}) > {length}", self.path.function("char_length"));
                return (
                    condition,
                    format!("a value too long for the type {}", self.cast.to.element()),
                );
            }
            Guard::NoClockTime => {
                (format!("{value} !~ '{HOUR_FIRST}'"), "a text that does not start with the hour")
            }
            Guard::NotYearFirst => {
                (format!("{value} !~* '{YEAR_FIRST}'"), "a text that does not start with the year")
            }
            Guard::Infinite => (format!("NOT isfinite({value})"), "an infinite timestamp"),
        };
        (condition, what.to_owned())
    }

    /// Returns the name and the value of each setting that the conversion depends on.
    fn settings(&self) -> impl Iterator<Item = (&'static str, &'a str)> + use<'a> {
        let (conversion, zone) = (&self.cast.conversion, self.cast.context.zone.name());
        let for_array = match conversion.method {
            _ if !self.is_between_arrays() => None,
            Method::PrintDate | Method::PrintTimestamp => Some(Setting::DateStyle),
            Method::AtTimeZone => Some(Setting::TimeZone),
            _ => None,
        };
        conversion.settings.iter().copied().chain(for_array).map(move |setting| match setting {
            Setting::DateStyle => ("DateStyle", "ISO"),
            Setting::IntervalStyle => ("IntervalStyle", "postgres"),
            Setting::FloatDigits => ("extra_float_digits", "3"),
            Setting::ByteaOutput => ("bytea_output", "hex"),
            Setting::Utc => (TIME_ZONE, UTC),
            Setting::TimeZone => (TIME_ZONE, zone),
            Setting::ZoneAbbreviations => ("timezone_abbreviations", "Default"),
        })
    }
}
