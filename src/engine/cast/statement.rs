//! The SQL of a cast, whose result depends on no setting of the session.

use super::conversions::{Guard, Method, Setting};
use super::{Cast, CastKind};
use crate::engine::column_type::{ColumnType, Family, Measure};
use crate::engine::data_type::DataType;
use crate::engine::quoting::{sql_block, sql_block_declaring, sql_comment, sql_name, sql_text};
use crate::engine::search_path::SearchPath;

/// Matches the texts that PostgreSQL reads alike under every `DateStyle` and `TimeZone`. The first
/// setting decides what `04/03/2024` means, and the second what `today` does.
const YEAR_FIRST: &str = "^[[:space:]]*([0-9]{4,}[-/.]|-?infinity)";
const HOUR_FIRST: &str = "^[[:space:]]*[0-9]{1,2}:";

impl Cast<'_> {
    /// Returns the statements that convert `column` of `table`, which has no default. `comments` are
    /// the lines to write above them.
    pub(crate) fn statements(
        &self,
        table: &str,
        column: &str,
        comments: &str,
        path: &SearchPath<'_>,
    ) -> String {
        let writer = Writer { cast: self, table, column, path };
        let mut lines = Vec::from_iter(writer.reason().as_deref().map(sql_comment));
        lines.extend(comments.lines().map(str::to_owned));
        lines.extend(writer.guard_block());
        lines.push(writer.under_settings(writer.alter_type()));
        lines.join("\n")
    }
}

struct Writer<'a> {
    cast: &'a Cast<'a>,
    table: &'a str,
    column: &'a str,
    path: &'a SearchPath<'a>,
}

impl Writer<'_> {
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

    fn alter_type(&self) -> String {
        let [table, column] = [self.table, self.column].map(sql_name);
        let expression = match (self.cast.from.is_array, self.cast.to.is_array) {
            // This is a hazard that stops the migration, unless the column is new and all null.
            _ if self.cast.kind == CastKind::Impossible => "NULL".to_owned(),
            (false, true) => format!(
                "CASE WHEN {column} IS NOT NULL THEN ARRAY[{}] END",
                self.converted(&column)
            ),
            (true, false) => self.converted(&format!("{column}[1]")),
            _ => self.converted(&column),
        };
        let using =
            if expression == column { String::new() } else { format!(" USING {expression}") };
        let ty = self.path.type_name(self.cast.to);
        format!("ALTER TABLE {table} ALTER COLUMN {column} TYPE {ty}{using};")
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

    /// Runs `statement` with fixed values of the settings that it depends on, and then restores those.
    fn under_settings(&self, statement: String) -> String {
        let conversion = &self.cast.conversion;
        let for_array = match conversion.method {
            _ if !self.is_between_arrays() => None,
            Method::PrintDate | Method::PrintTimestamp => Some(Setting::DateStyle),
            Method::AtTimeZone => Some(Setting::TimeZone),
            _ => None,
        };
        let (mut variables, mut lines, mut restoring) = (Vec::new(), Vec::new(), Vec::new());
        for setting in conversion.settings.iter().copied().chain(for_array) {
            let (name, value) = match setting {
                Setting::DateStyle => ("DateStyle", "ISO"),
                Setting::IntervalStyle => ("IntervalStyle", "postgres"),
                Setting::FloatDigits => ("extra_float_digits", "3"),
                Setting::ByteaOutput => ("bytea_output", "hex"),
                Setting::Utc => ("TimeZone", "UTC"),
                Setting::TimeZone => ("TimeZone", self.cast.context.zone.name()),
                Setting::ZoneAbbreviations => ("timezone_abbreviations", "Default"),
            };
            let current = self.path.function("current_setting");
            variables.push(format!("old_{name} varchar := {current}('{name}');"));
            lines.push(format!("SET LOCAL {name} = {};", sql_text(value)));
            restoring.push(format!("PERFORM set_config('{name}', old_{name}, true);"));
        }
        if variables.is_empty() {
            return statement;
        }
        lines.push(statement);
        sql_block_declaring(&variables, &[lines, restoring].concat().join("\n  "))
    }
}
