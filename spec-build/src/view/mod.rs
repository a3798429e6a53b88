//! The schemas that apply to one value, read as one. Types and samples are both made from these.

mod conjunction;
mod fork;
mod kinds;

pub(crate) use conjunction::{
    ARRAY_KEYWORDS, Identity, OBJECT_KEYWORDS, View, asks_only, has_any, just_values,
};
pub(crate) use fork::{Fork, Tagged};
pub(crate) use kinds::Kinds;
