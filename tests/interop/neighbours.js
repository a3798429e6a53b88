// Values that are a little wrong.

const STRANGERS = [null, false, 0, 7, 1.5, 2 ** 31, "", "xmin", "date", "unique", "A b", [], {}];
const EXTRA_KEYS = { oops: 1, default: null, dbname: "a", sslmode: "allow", on_delete: "cascade" };

/** Every value that differs from `value` in one place. */
export function* neighbours(value) {
  yield* STRANGERS;
  if (Array.isArray(value)) {
    yield [...value, value[0]];
    for (const [index, item] of value.entries()) {
      for (const other of neighbours(item)) yield value.map((own, at) => (at === index ? other : own));
    }
  } else if (value && typeof value === "object") {
    for (const [key, extra] of Object.entries(EXTRA_KEYS)) yield { ...value, [key]: extra };
    for (const [key, member] of Object.entries(value)) {
      for (const other of [undefined, ...neighbours(member)]) yield { ...value, [key]: other };
    }
  }
}
