// Version 1 of Standard Schema (https://standardschema.dev), the interface that zod also has, with
// its extension for JSON Schema.

import { toDraft } from "./json-schema.js";
import type { Report } from "./report.js";

/** A Standard Schema with no other member that a library could take for its own interface. */
export interface StandardSchema<T> {
  readonly "~standard": StandardProps<T>;
}

/** The property `~standard` of a schema whose files have the type `T`. */
export interface StandardProps<T> {
  readonly version: 1;
  readonly vendor: "bfloo-spec";
  readonly validate: (value: unknown) => StandardResult<T>;
  /** Both return the same JSON Schema, since `validate` changes no value. */
  readonly jsonSchema: { readonly input: JsonSchemaConverter; readonly output: JsonSchemaConverter };
  /** This property exists for type inference only. */
  readonly types?: { readonly input: T; readonly output: T } | undefined;
}

/** Returns a JSON Schema of `draft-07` or `draft-2020-12`, and throws for any other target. */
export type JsonSchemaConverter = (options: { readonly target: string }) => Record<string, unknown>;

export type StandardResult<T> =
  | { readonly value: T; readonly issues?: undefined }
  | { readonly issues: readonly StandardIssue[] };

export interface StandardIssue {
  readonly message: string;
  readonly path: readonly (string | number)[];
}

/**
 * Returns the interface over `validate`. Warnings are no issues.
 * @internal
 */
export function standardProps<T>(validate: (value: unknown) => Report, draft7: () => string): StandardProps<T> {
  const convert: JsonSchemaConverter = ({ target }) => toDraft(draft7(), target);
  return {
    version: 1,
    vendor: "bfloo-spec",
    jsonSchema: { input: convert, output: convert },
    validate(value) {
      let report: Report;
      try {
        report = validate(value);
      } catch (error) {
        // A caller expects issues for any value, even one that is not JSON.
        return { issues: [{ message: error instanceof Error ? error.message : "not JSON", path: [] }] };
      }
      const issues = report.diagnostics
        .filter(({ severity }) => severity === "error")
        .map(({ message, help, pointer }) => ({
          message: help === null ? message : `${message}; ${help}`,
          path: toPath(pointer, value),
        }));
      return report.valid ? { value: value as T } : { issues };
    },
  };
}

/** Splits a JSON Pointer into `root`. A position in a list becomes a number. */
function toPath(pointer: string, root: unknown): (string | number)[] {
  let value = root;
  return pointer
    .split("/")
    .slice(1)
    .map((token) => {
      const key = Array.isArray(value) ? Number(token) : token.replaceAll("~1", "/").replaceAll("~0", "~");
      value = (value as Record<string, unknown> | null | undefined)?.[key];
      return key;
    });
}
