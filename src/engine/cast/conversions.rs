//! [`Conversion`]: how a value of each type becomes one of each other.

#![deny(clippy::wildcard_enum_match_arm)]

use super::{CastContext, EnumRelation};
use crate::engine::column_type::{ColumnType, Family, Measure, ValueKind};
use crate::engine::data_type::{DataType, Modifier};
use crate::engine::model::EnumType;
use crate::engine::number::FloatWidth;
use crate::engine::sizes::Sizes;

/// The change of one value that is no array. The default one is PostgreSQL's cast, and keeps all.
#[derive(Default)]
pub(super) struct Conversion {
    pub method: Method,
    /// The settings of the session that would change the result.
    pub settings: &'static [Setting],
    pub guard: Option<Guard>,
    pub lost: Option<&'static str>,
    pub refused: Option<&'static str>,
    /// The sizes of the values that convert whole all the same.
    pub exact_sizes: Option<Sizes>,
    /// Whether two times may stand for one moment, since the zone's clocks skip one of them.
    pub is_ambiguous: bool,
}

/// How a conversion is written.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Method {
    /// PostgreSQL's cast for assignments, which refuses what an explicit one would cut off.
    Assignment,
    #[default]
    Operator,
    /// Two casts, by way of this type.
    Via(ColumnType),
    PrintDate,
    PrintTimestamp,
    ParseYearFirst,
    AtTimeZone,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Setting {
    DateStyle,
    IntervalStyle,
    FloatDigits,
    ByteaOutput,
    /// The time zone is UTC.
    Utc,
    /// The time zone is that of the migration.
    TimeZone,
    ZoneAbbreviations,
}

/// The values that must be refused, although PostgreSQL would make something of them.
#[derive(Clone, Copy)]
pub(super) enum Guard {
    /// Even an assignment cuts off the spaces that make a text too long.
    TooLong(u32),
    /// A text such as `now` is a time too.
    NoClockTime,
    NotYearFirst,
    /// The time of an infinite timestamp is null.
    Infinite,
}

const ANY_TEXT: &str = "a text that does not convert to";
const ANY_VALUE: &str = "a value that does not convert to";

impl Conversion {
    /// Returns `None` if there is no conversion.
    pub(super) fn between(
        from: DataType<'_>,
        to: DataType<'_>,
        context: CastContext<'_>,
    ) -> Option<Self> {
        let mut conversion = match (is_text(from), is_text(to)) {
            (_, true) => to_text(from, to, context.old_enum),
            (true, false) => from_text(from, to),
            (false, false) => without_text(from, to, context)?,
        };
        let rounds_seconds =
            from.seconds_precision() > to.seconds_precision() && to.seconds_precision().is_some();
        conversion.lost = conversion.lost.or(rounds_seconds.then_some("fractions of a second"));
        Some(conversion)
    }

    pub(super) fn uses_zone(&self) -> bool {
        self.method == Method::AtTimeZone || self.settings.contains(&Setting::TimeZone)
    }

    pub(super) fn requirement(&self) -> Option<&'static str> {
        match (self.method, self.guard) {
            (Method::ParseYearFirst, _) => Some("the year must come first, as in `2024-03-04`"),
            (_, Some(Guard::NoClockTime)) => Some("the hour must come first, as in `09:30`"),
            _ => None,
        }
    }

    fn by(method: Method) -> Self {
        Self { method, ..Self::default() }
    }

    fn under(settings: &'static [Setting]) -> Self {
        Self { settings, ..Self::default() }
    }

    fn losing(self, lost: &'static str) -> Self {
        Self { lost: Some(lost), ..self }
    }

    fn refusing(self, refused: &'static str) -> Self {
        Self { refused: Some(refused), ..self }
    }

    fn guarded(self, guard: Guard) -> Self {
        Self { guard: Some(guard), ..self }
    }

    fn exact_for(self, sizes: Sizes) -> Self {
        Self { exact_sizes: Some(sizes), ..self }
    }
}

fn is_text(ty: DataType<'_>) -> bool {
    ty.base.measure() == Some(Measure::Length)
}

/// Returns whether the text of a value of `ty` can end in a space.
pub(super) fn may_end_in_space(ty: DataType<'_>, own_enum: Option<&EnumType<'_>>) -> bool {
    matches!(ty.base.family(), Family::Text | Family::JsonText)
        || (ty.enum_name.is_some() && own_enum.is_none_or(|own| own.has_trailing_space))
}

fn to_text(from: DataType<'_>, to: DataType<'_>, old_enum: Option<&EnumType<'_>>) -> Conversion {
    use ColumnType as T;
    let mut conversion = match from.base {
        T::Text | T::Varchar | T::Char => Conversion::by(Method::Assignment),
        T::Real | T::DoublePrecision => Conversion::under(&[Setting::FloatDigits]),
        T::Date => Conversion::by(Method::PrintDate),
        T::Timestamp => Conversion::by(Method::PrintTimestamp),
        T::Timestamptz => Conversion::under(&[Setting::DateStyle, Setting::Utc]),
        T::Interval => Conversion::under(&[Setting::IntervalStyle]),
        T::Bytea => Conversion::under(&[Setting::ByteaOutput]),
        T::Smallint
        | T::Integer
        | T::Bigint
        | T::Smallserial
        | T::Serial
        | T::Bigserial
        | T::Numeric
        | T::Boolean
        | T::Time
        | T::Uuid
        | T::Json
        | T::Jsonb
        | T::Inet
        | T::Cidr
        | T::Tsvector
        | T::Enum => Conversion::default(),
    };
    if may_end_in_space(from, old_enum) {
        let is_too_short = |&limit: &u32| from.max_length().is_none_or(|old| old > limit);
        conversion.guard = to.max_length().filter(is_too_short).map(Guard::TooLong);
        conversion.lost = (to.base.family() == Family::PaddedText).then_some("its trailing spaces");
    }
    conversion
}

fn from_text(from: DataType<'_>, to: DataType<'_>) -> Conversion {
    use ColumnType as T;
    // The padding of a `char` is no part of its value.
    let is_padded = from.base.family() == Family::PaddedText;
    let parse = Conversion::by(if is_padded { Method::Via(T::Text) } else { Method::Operator });
    let year_first = Conversion::by(Method::ParseYearFirst);
    let conversion = match to.base {
        T::Smallint | T::Integer | T::Bigint | T::Smallserial | T::Serial | T::Bigserial => {
            parse.losing("leading zeros, plus signs and spaces")
        }
        T::Numeric | T::Real | T::DoublePrecision => {
            parse.losing("leading zeros, spaces and the digits that are rounded off")
        }
        T::Boolean => parse.losing("spellings such as `yes` and `off`"),
        T::Date => year_first.losing("times of day and offsets"),
        T::Time => parse.guarded(Guard::NoClockTime).losing("offsets and time zones"),
        T::Timestamp => year_first.losing("offsets and time zones"),
        T::Timestamptz => {
            Conversion { settings: &[Setting::TimeZone, Setting::ZoneAbbreviations], ..year_first }
                .losing("offsets and time zones")
        }
        T::Interval => {
            Conversion { settings: &[Setting::IntervalStyle], ..parse }.losing("its spelling")
        }
        T::Uuid | T::Bytea | T::Inet | T::Cidr => parse.losing("its spelling"),
        T::Jsonb => parse.losing(JSON_LAYOUT),
        T::Tsvector => parse.losing("the order of its words"),
        T::Text | T::Varchar | T::Char | T::Json | T::Enum => parse,
    };
    conversion.refusing(ANY_TEXT)
}

const JSON_LAYOUT: &str = "spaces, repeated keys and the order of keys";

fn without_text(
    from: DataType<'_>,
    to: DataType<'_>,
    context: CastContext<'_>,
) -> Option<Conversion> {
    use ColumnType as T;
    let plain = Conversion::default();
    if from.base == to.base && (to.enum_name.is_none() || context.enums == EnumRelation::Same) {
        return Some(Conversion {
            lost: rounded_digits(from, to),
            ..Conversion::by(Method::Assignment)
        });
    }
    let (source, is_fixed) = (from.base, context.zone.is_fixed());
    let in_zone = Conversion::by(Method::AtTimeZone);
    let of_moment = if source == T::Timestamptz {
        Conversion::by(Method::AtTimeZone)
    } else {
        Conversion::default()
    };
    let has_day_and_time = matches!(source, T::Timestamp | T::Timestamptz);
    match to.base {
        T::Smallint
        | T::Integer
        | T::Bigint
        | T::Smallserial
        | T::Serial
        | T::Bigserial
        | T::Numeric
        | T::Real
        | T::DoublePrecision => to_number(from, to),
        T::Boolean => to_boolean(from),
        T::Date => has_day_and_time.then(|| of_moment.losing("its times of day")),
        T::Time if source == T::Interval => {
            Some(plain.losing("its days and signs").refusing(ANY_VALUE))
        }
        T::Time => has_day_and_time
            .then(|| of_moment.losing("its dates").refusing(ANY_VALUE).guarded(Guard::Infinite)),
        T::Timestamp if source == T::Timestamptz && !is_fixed => {
            Some(in_zone.losing("the order of the hour that repeats when clocks go back"))
        }
        T::Timestamp => matches!(source, T::Date | T::Timestamptz).then_some(of_moment),
        T::Timestamptz => matches!(source, T::Date | T::Timestamp)
            .then_some(Conversion { is_ambiguous: !is_fixed, ..in_zone }),
        T::Interval => (source == T::Time).then_some(plain),
        T::Json => (source == T::Jsonb).then_some(plain),
        T::Jsonb => (source == T::Json).then(|| plain.losing(JSON_LAYOUT).refusing(ANY_VALUE)),
        T::Inet => (source == T::Cidr).then_some(plain),
        T::Cidr => (source == T::Inet).then(|| plain.losing("the hosts within its networks")),
        T::Enum => (source == T::Enum).then(|| Conversion {
            refused: (context.enums == EnumRelation::Unrelated).then_some(ANY_VALUE),
            ..Conversion::by(Method::Via(T::Text))
        }),
        T::Text | T::Varchar | T::Char | T::Uuid | T::Bytea | T::Tsvector => None,
    }
}

fn rounded_digits(from: DataType<'_>, to: DataType<'_>) -> Option<&'static str> {
    let rounds = to.scale().is_some_and(|new| from.scale().is_none_or(|old| old > new));
    rounds.then_some("the digits that are rounded off")
}

fn to_number(from: DataType<'_>, to: DataType<'_>) -> Option<Conversion> {
    let rounding = Conversion { lost: rounded_digits(from, to), ..Conversion::default() };
    match (from.base.properties().values, to.base.properties().values) {
        (ValueKind::Boolean, ValueKind::Integer { .. }) => Some(by_way_of_integer(to)),
        (
            ValueKind::Integer { .. } | ValueKind::Numeric | ValueKind::Float(_),
            ValueKind::Float(width),
        ) => Some(to_float(from, width)),
        // The direct cast would keep only the digits that each decimal has as such a float.
        (ValueKind::Float(_), ValueKind::Numeric) => Some(Conversion {
            method: Method::Via(ColumnType::Text),
            settings: &[Setting::FloatDigits],
            ..rounding
        }),
        (ValueKind::Integer { .. } | ValueKind::Numeric | ValueKind::Float(_), _) => Some(rounding),
        _ => from_jsonb(from).map(|own| Conversion {
            lost: (to.base.family() != Family::Integer)
                .then_some("the digits that are rounded off"),
            ..own
        }),
    }
}

fn to_float(from: DataType<'_>, width: FloatWidth) -> Conversion {
    let rounding = Conversion::default().losing("the digits that are rounded off");
    match (from.base.properties().values, from.modifier) {
        (ValueKind::Integer { max }, _) if max <= width.max_integer() => Conversion::default(),
        (ValueKind::Integer { .. }, _) => {
            rounding.exact_for(Sizes::between(-width.max_integer(), width.max_integer()))
        }
        (ValueKind::Float(FloatWidth::Single), _) => Conversion::default(),
        (_, Some(Modifier::Digits { precision, scale }))
            if i32::from(scale).max(i32::from(precision) - i32::from(scale))
                <= width.max_exponent() =>
        {
            if precision <= width.decimal_digits() {
                Conversion::default()
            } else {
                rounding
            }
        }
        _ => rounding.refusing("a number that is out of the range of"),
    }
}

fn to_boolean(from: DataType<'_>) -> Option<Conversion> {
    let ValueKind::Integer { max } = from.base.properties().values else {
        return from_jsonb(from).map(|own| own.losing("the difference between `1` and `true`"));
    };
    let conversion = by_way_of_integer(from).losing("all numbers but 0 and 1");
    let refused =
        (max > i32::MAX.into()).then_some("a number beyond 32 bits, which does not convert to");
    Some(Conversion { refused, ..conversion }.exact_for(Sizes::between(0, 1)))
}

/// Of the whole numbers, PostgreSQL casts only `integer` to and from `boolean`.
fn by_way_of_integer(number: DataType<'_>) -> Conversion {
    let is_direct = number.base == ColumnType::Integer;
    Conversion::by(if is_direct { Method::Operator } else { Method::Via(ColumnType::Integer) })
}

/// The direct cast turns JSON's null into SQL's from PostgreSQL 18 on, and fails before.
fn from_jsonb(from: DataType<'_>) -> Option<Conversion> {
    (from.base == ColumnType::Jsonb)
        .then(|| Conversion::by(Method::Via(ColumnType::Text)).refusing(ANY_VALUE))
}
