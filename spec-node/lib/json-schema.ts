// Converts bfloo's JSON Schemas for the libraries that ask for them. It is not meant for any other schema.

type JsonObject = Record<string, unknown>;

/** Returns `draft7`, the text of an embedded schema, as a schema of `target` that accepts the same values. */
export function toDraft(draft7: string, target: string): JsonObject {
  switch (target) {
    case "draft-07":
      return mapObjects(draft7, listUnionKeys);
    case "draft-2020-12":
      return {
        ...mapObjects(draft7, (schema) => splitDependencies(listUnionKeys(schema))),
        $schema: "https://json-schema.org/draft/2020-12/schema",
      };
    default:
      throw new TypeError(`unknown target ${JSON.stringify(target)}; expected draft-07, draft-2020-12`);
  }
}

/** No file has a key that is named like one of the keywords below, so each object can pass for a schema. */
function mapObjects(json: string, change: (schema: JsonObject) => JsonObject): JsonObject {
  return JSON.parse(json, (_, value) => (typeof value === "object" && value !== null && !Array.isArray(value) ? change(value) : value));
}

/** The AI SDK adds `additionalProperties: false` to each object, which would leave a union no key at all. */
function listUnionKeys(schema: JsonObject): JsonObject {
  if (schema.type !== "object" || !Array.isArray(schema.oneOf) || "properties" in schema) {
    return schema;
  }
  const keys = schema.oneOf.flatMap((member) => Object.keys(member.properties));
  return { ...schema, properties: Object.fromEntries(keys.map((key) => [key, {}])) };
}

/** Of the keywords that have changed since draft 7, the embedded schemas use only `dependencies`. */
function splitDependencies({ dependencies, ...schema }: JsonObject): JsonObject {
  for (const [key, dependency] of Object.entries(dependencies ?? {})) {
    const keyword = Array.isArray(dependency) ? "dependentRequired" : "dependentSchemas";
    schema[keyword] = Object.assign({}, schema[keyword], { [key]: dependency });
  }
  return schema;
}
