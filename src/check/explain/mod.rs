//! Why a schema refuses a value: one finding for each mistake.
//!
//! A walk goes over schema and value together. It asks the judge only yes or no, enters only what
//! is refused, and takes one branch of each union. So it meets each value once.

mod alternatives;
mod answers;
mod expected;
mod forbidden;
mod frame;
mod gather;
mod homes;
mod idle;
mod items;
mod keys;
mod members;
mod oracle;
mod retype;
mod said;
mod unions;
mod values;
mod walk;

pub(super) use walk::explain;
