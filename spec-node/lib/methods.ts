// Lets a method serve as a callback, as in `texts.map(schema.parse)`.

import { toOptions } from "./options.js";

type Method = (...args: unknown[]) => unknown;

/**
 * Binds each method of the class of `object` to it. One that takes no options then refuses them, where
 * JavaScript would ignore them. So no parameter of a method may have a default, which `length` omits.
 */
export function bindMethods(object: object): void {
  const members = Object.entries(Object.getOwnPropertyDescriptors(Object.getPrototypeOf(object)));
  for (const [name, descriptor] of members.filter(([name]) => name !== "constructor")) {
    const method: Method = descriptor.value;
    const value: Method = (...args) => {
      // A callback gets an index and an array after its item.
      const own = typeof args[1] === "number" && Array.isArray(args[2]) ? args.slice(0, 1) : args;
      toOptions(own[method.length], {});
      return method.apply(object, own);
    };
    Object.defineProperty(object, name, { ...descriptor, value });
  }
}
