// Prints a Rust program that uses the whole public API of some crates: each item, signature, field,
// variant and implemented trait. A later version keeps that API if the program still compiles.
//
// usage: node api-probe.js RUSTDOC_JSON...

import fs from "node:fs";

/** @typedef {any} Rustdoc A part of rustdoc's JSON, which has no published types for JavaScript. */

/** Traits that a stable compiler cannot name. */
const UNSTABLE = ["Freeze", "StructuralPartialEq", "UnsafeUnpin", "TrivialClone"];

/** @type {Rustdoc[]} */
const crates = process.argv.slice(2).map((file) => JSON.parse(fs.readFileSync(file, "utf8")));
/** @type {Map<string, string>} The public path of each item, by the path of its definition. */
const publicPaths = new Map();
/** @type {{crate: Rustdoc, item: Rustdoc, path: string}[]} */
const items = [];
/** @type {Rustdoc} The crate, and the type that `Self` stands for, of the item being printed. */
const scope = {};
let probes = 0;

/** @type {(crate: Rustdoc, module: Rustdoc, prefix: string) => void} */
function collect(crate, module, prefix) {
  for (const member of module.inner.module.items.map((/** @type {number} */ id) => crate.index[id])) {
    const { use } = member.inner;
    const [item, path] = [use ? crate.index[use.id] : member, `${prefix}::${use?.name ?? member.name}`];
    if (use?.is_glob) {
      if (item) collect(crate, item, prefix);
      continue;
    }
    console.log(`use ${path} as Item${probes++};`);
    if (item?.inner.module) {
      collect(crate, item, path);
    } else if (item && crate.paths[item.id]) {
      publicPaths.set(crate.paths[item.id].path.join("::"), path);
      items.push({ crate, item, path });
    }
  }
}

/** @type {(path: Rustdoc) => string} */
function pathOf({ id, args }) {
  const parts = scope.crate.paths[id].path;
  const [crate, module, name] = [parts[0], parts[1], parts.at(-1)];
  const library = { core: "std", alloc: "std", std: "std", serde_core: "serde" }[crate];
  const head = publicPaths.get(parts.join("::")) ?? (library ? `${library}::${module}::${name}` : `${crate}::${name}`);
  if (args?.parenthesized) {
    const { inputs, output } = args.parenthesized;
    return `${head}(${inputs.map(typeOf)})${output ? ` -> ${typeOf(output)}` : ""}`;
  }
  const { args: given = [], constraints = [] } = args?.angle_bracketed ?? {};
  const all = [
    ...given.map((/** @type {Rustdoc} */ arg) => arg.lifetime ?? typeOf(arg.type)),
    ...constraints.map((/** @type {Rustdoc} */ { name, binding }) => `${name} = ${typeOf(binding.equality.type)}`),
  ];
  return all.length ? `${head}<${all}>` : head;
}

/** Returns whether an item of the crate being printed has no path outside a hidden module. */
/** @type {(path: Rustdoc) => boolean} */
function isHidden({ id }) {
  const { crate_id: crate, path } = scope.crate.paths[id];
  return crate === 0 && !publicPaths.has(path.join("::"));
}

/** @type {(bounds: Rustdoc[]) => string} */
function boundsOf(bounds) {
  const text = (/** @type {Rustdoc} */ { outlives, trait_bound: bound }) =>
    outlives ?? (bound && (bound.modifier === "maybe" ? "?" : "") + pathOf(bound.trait));
  return bounds.map(text).filter(Boolean).join(" + ");
}

/** @type {(type: Rustdoc) => string} */
function typeOf(type) {
  const [kind, inner] = Object.entries(type)[0];
  switch (kind) {
    case "primitive":
      return inner;
    case "generic":
      return inner === "Self" ? scope.self : inner;
    case "resolved_path":
      return pathOf(inner);
    case "borrowed_ref":
      return `&${inner.lifetime ?? ""} ${inner.is_mutable ? "mut " : ""}(${typeOf(inner.type)})`;
    case "tuple":
      return `(${inner.map((/** @type {Rustdoc} */ part) => `${typeOf(part)},`).join("")})`;
    case "slice":
      return `[${typeOf(inner)}]`;
    case "array":
      return `[${typeOf(inner.type)}; ${inner.len}]`;
    case "impl_trait":
      return `impl ${boundsOf(inner)}`;
    case "dyn_trait":
      return `dyn ${pathOf(inner.traits[0].trait)}`;
    case "function_pointer": {
      // Written out, a lifetime that an alias has left to inference would become higher-ranked.
      const part = (/** @type {Rustdoc} */ type) => (typeOf(type).includes("'_") ? "_" : typeOf(type));
      return `fn(${inner.sig.inputs.map((/** @type {Rustdoc} */ [, input]) => part(input))}) -> ${part(inner.sig.output)}`;
    }
    default:
      throw new Error(`cannot print a type of the kind ${kind}`);
  }
}

/** @type {(generics: Rustdoc[]) => {names: string[], params: string[], clauses: string}} */
function genericsOf(generics) {
  const all = generics.flatMap(({ params }) => params).filter(({ kind }) => !kind.type?.is_synthetic);
  const [lifetimes, types] = [all.filter(({ kind }) => kind.lifetime), all.filter(({ kind }) => kind.type)];
  const predicates = generics.flatMap((each) => each.where_predicates).flatMap((each) => each.bound_predicate ?? []);
  return {
    names: types.map(({ name }) => name),
    params: [...lifetimes.map(({ name }) => name), ...types.map(({ name, kind }) => `${name}: ${boundsOf(kind.type.bounds)}`)],
    clauses: `where ${predicates.map(({ type, bounds }) => `${typeOf(type)}: ${boundsOf(bounds)}`)}`,
  };
}

/** @type {(generics: Rustdoc[], inputs: string[], body: string) => void} */
function probe(generics, inputs, body) {
  const { params, clauses } = genericsOf(generics);
  console.log(`fn probe_${probes++}<${params}>(${inputs}) ${clauses} { ${body} }`);
}

/** @type {(callee: string, declaration: Rustdoc, outer: Rustdoc[]) => void} */
function probeCall(callee, { sig, generics }, outer) {
  const inputs = sig.inputs.map((/** @type {Rustdoc} */ [, type], /** @type {number} */ at) => `a${at}: ${typeOf(type)}`);
  const call = `${callee}(${inputs.map((/** @type {string} */ input) => input.split(":")[0])})`;
  const output = sig.output ? typeOf(sig.output) : "()";
  const item = /^impl std::iter::\w*Iterator<Item = (.*)>$/.exec(output)?.[1];
  const body = item ? `let _: Option<${item}> = ${call}.next();` : `let _: ${output.includes("impl ") ? "_" : output} = ${call};`;
  probe([...outer, generics], inputs, body);
}

/** Returns a pattern for a struct or a variant, and the statements that check its fields' types. */
/** @type {(path: string, item: Rustdoc, kind: Rustdoc) => [string, string]} */
function destructure(path, item, kind) {
  const named = kind.plain ?? kind.struct;
  /** @type {Rustdoc[]} */
  const ids = named?.fields ?? kind.tuple ?? [];
  const fields = ids.flatMap((id) => scope.crate.index[id] ?? []);
  const isOpen = named?.has_stripped_fields || fields.length < ids.length || item.attrs.includes("non_exhaustive");
  const pattern = `${path} { ${fields.map(({ name }) => `${name}: f_${name},`).join("")} ${isOpen ? ".." : ""} }`;
  return [pattern, fields.map(({ name, inner }) => `let _: &(${typeOf(inner.struct_field)}) = f_${name};`).join("")];
}

/** @type {(path: string, item: Rustdoc, type: Rustdoc) => void} */
function probeType(path, item, { generics, kind, variants, impls }) {
  const arms = variants
    ? variants.map((/** @type {number} */ id) => scope.crate.index[id]).map((/** @type {Rustdoc} */ variant) => destructure(`${path}::${variant.name}`, variant, variant.inner.variant.kind))
    : [destructure(path, item, kind)];
  const rest = variants && item.attrs.includes("non_exhaustive") ? "_ => {}" : "";
  scope.self = `${path}<${generics.params.map((/** @type {Rustdoc} */ { name }) => name)}>`;
  probe([generics], [`value: &${scope.self}`], `match value { ${arms.map((/** @type {string[]} */ [pattern, checks]) => `${pattern} => { ${checks} }`).join("")} ${rest} }`);

  for (const impl of impls.map((/** @type {number} */ id) => scope.crate.index[id].inner.impl)) {
    if (impl.blanket_impl || impl.is_negative || UNSTABLE.includes(impl.trait?.path)) continue;
    if (impl.trait && isHidden(impl.trait)) continue;
    scope.self = typeOf(impl.for);
    if (impl.trait) {
      const { names, params, clauses } = genericsOf([impl.generics]);
      // A bound cannot leave a lifetime out.
      const bound = pathOf(impl.trait).replaceAll("& ", "&'static ").replaceAll("'_", "'static");
      const check = `fn check<${[...params, `Probed: ${bound}`]}>() ${clauses} {}`;
      probe([impl.generics], [`_: ${scope.self}`], `${check} check::<${[...names, scope.self]}>();`);
      continue;
    }
    for (const { name, inner } of impl.items.map((/** @type {number} */ id) => scope.crate.index[id])) {
      if (inner.function) probeCall(`<${scope.self}>::${name}`, inner.function, [impl.generics]);
      else probe([impl.generics], [], `let _: ${typeOf(inner.assoc_const.type)} = <${scope.self}>::${name};`);
    }
  }
}

console.log("#![allow(warnings)]");
for (const crate of crates) collect(crate, crate.index[crate.root], crate.index[crate.root].name);
for (const { crate, item, path } of items) {
  scope.crate = crate;
  const { inner } = item;
  const value = inner.constant ?? inner.static;
  if (inner.function) probeCall(path, inner.function, []);
  else if (value) probe([], [], `let _: &(${typeOf(value.type)}) = &${path};`);
  else if (inner.struct ?? inner.enum) probeType(path, item, inner.struct ?? inner.enum);
}
