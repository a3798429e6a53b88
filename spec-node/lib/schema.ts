import type * as Binding from "../native/binding.js";
import { addon } from "./addon.js";
import { type Source, toBytes, toJson, toOptions, toText } from "./arguments.js";
import * as origins from "./origins.js";
import { type Dialect, type Report, unwrap } from "./report.js";
import { type StandardProps, standardProps } from "./standard-schema.js";

export interface ValidateOptions {
  /** With `cli`, all that the bfloo CLI would refuse or misread gets a warning. */
  dialect?: Dialect | undefined;
}

/**
 * The schema of one kind of bfloo file, whose type is `T`.
 *
 * A method that returns no report throws a `ReportError` if its input is invalid.
 */
export class Schema<T> {
  private readonly native: Binding.Schema;

  /** The Standard Schema interface. */
  readonly "~standard": StandardProps<T> = standardProps((value) => this.validateValue(value));

  /** @internal */
  constructor(path: string) {
    this.native = new addon.Schema(path);
  }

  /** Returns a copy of the JSON Schema, which is of draft 7 and stands alone. */
  jsonSchema(): Record<string, unknown> {
    return JSON.parse(this.native.json());
  }

  /** Checks YAML or JSON: its structure, and then the rules beyond it. */
  validate(text: Source, options: ValidateOptions = {}): Report {
    return JSON.parse(this.native.validate(toBytes(text), toOptions(options, ["dialect"]).dialect));
  }

  /** Checks a value in the same way. The diagnostics have pointers, but no lines. */
  validateValue(value: unknown): Report {
    return JSON.parse(this.native.validateValue(toJson(value)));
  }

  /** Validates a file and returns its value, with the keys in the file's order. */
  parse(text: Source): T {
    return origins.parsed(JSON.parse(unwrap(this.native.parse(toBytes(text)))));
  }

  /** Parses the file at `path`, and remembers what was read for `save`. */
  open(path: string): T {
    const { json, digest } = unwrap(this.native.open(toText(path, "the path")));
    return origins.opened(JSON.parse(json), path, digest);
  }

  /** Returns `file` as the bfloo CLI writes it. It must fit the JSON Schema, but may break a rule. */
  toYaml(file: T): string {
    return unwrap(this.native.toYaml(toJson(file)));
  }

  /**
   * Returns `text` with only what differs from `file` rewritten, so that comments and layout stay.
   * `file` must fit the JSON Schema, but may break a rule.
   */
  update(text: Source, file: T): string {
    return unwrap(this.native.update(toBytes(text), toJson(file)));
  }

  /**
   * Validates `file`, and then updates or creates the file at `path`, whole or not at all. It throws
   * if that file is of another kind, or if someone else has changed it since `open` read `file`.
   */
  save(path: string, file: T): void {
    const json = toJson(file);
    const reading = origins.readingOf(file, toText(path, "the path"));
    if (reading === undefined) {
      unwrap(this.native.save(path, json));
      origins.replaced(path);
    } else {
      origins.saved(reading, unwrap(this.native.saveOpened(path, json, reading.digest)));
    }
  }

  /** Returns a configuration with the spellings of `dialect`. Other files are the same in both. */
  inDialect(file: T, dialect: Dialect): T {
    const json = unwrap(this.native.inDialect(toJson(file), toText(dialect, "the dialect")));
    return origins.derived(JSON.parse(json), file);
  }

  /** Returns a snapshot's content hash, as its manifest records it. */
  contentHash(text: Source): string {
    return unwrap(this.native.contentHash(toBytes(text)));
  }

  /** Returns the content hash of a file that has already been parsed. */
  hashOf(file: T): string {
    return unwrap(this.native.hashOf(toJson(file)));
  }

  /** Returns whether `file` is valid and has this hash. A snapshot without tables has two. */
  hasHash(file: T, hash: string): boolean {
    return this.native.hasHash(toJson(file), toText(hash, "the hash"));
  }

  /** Returns the statements that create a snapshot's tables in PostgreSQL. */
  sql(text: Source): string {
    return unwrap(this.native.sql(toBytes(text)));
  }

  /** Returns a snapshot's tables as an entity-relationship diagram in Mermaid. */
  diagram(text: Source): string {
    return unwrap(this.native.diagram(toBytes(text)));
  }
}

/**
 * Returns the function that returns the embedded schema at `path`.
 *
 * @internal
 */
export function accessor<T>(path: string): () => Schema<T> {
  const schema = new Schema<T>(path);
  return () => schema;
}
