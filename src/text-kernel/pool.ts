// The kernel pool, which holds what text kernels have assigned.
import { faultAt, type TextKernel, type VariableValues } from './kernel.js';

/** The variables of a sequence of text kernels. */
export class KernelPool {
  readonly #variables = new Map<string, VariableValues>();
  readonly #derived = new Map<string, unknown>();

  /** A pool that holds these kernels, applied in order. */
  constructor(kernels: Iterable<TextKernel> = []) {
    for (const kernel of kernels) this.apply(kernel);
  }

  /** Makes all of the kernel's assignments, or throws and makes none. */
  apply({ file, assignments }: TextKernel): void {
    const staged = new Map<string, (number | string)[]>();
    for (const { name, appends, values, line } of assignments) {
      const list = appends ? (staged.get(name) ?? [...(this.get(name) ?? [])]) : [];
      if (list.length > 0 && typeof list[0] !== typeof values[0]) {
        const what = `${name} holds ${typeof list[0]}s, so ${typeof values[0]}s cannot be added to it`;
        throw faultAt(file, line, 'SPICE(TYPEMISMATCH)', what);
      }
      for (const value of values) list.push(value);
      staged.set(name, list);
    }
    for (const [name, list] of staged) this.#variables.set(name, list as VariableValues);
    this.#derived.clear();
  }

  /** What `make` gives, kept under `key` until the variables change. */
  derived<T>(key: string, make: () => T): T {
    if (!this.#derived.has(key)) this.#derived.set(key, make());
    return this.#derived.get(key) as T;
  }

  /** A pool with the same variables, whose later changes are its own. */
  clone(): KernelPool {
    const copy = new KernelPool();
    for (const [name, values] of this.#variables) copy.#variables.set(name, values);
    return copy;
  }

  names(): string[] {
    return [...this.#variables.keys()];
  }

  get(name: string): VariableValues | undefined {
    return this.#variables.get(name);
  }

  /** The variable, if it exists and holds numbers. */
  numbers(name: string): readonly number[] | undefined {
    const values = this.get(name);
    return typeof values?.[0] === 'number' ? (values as readonly number[]) : undefined;
  }

  /** The variable, if it exists and holds strings. */
  strings(name: string): readonly string[] | undefined {
    const values = this.get(name);
    return typeof values?.[0] === 'string' ? (values as readonly string[]) : undefined;
  }
}
