// A table of body names and codes, and SPICE's rules for comparing names.
export const MAX_NAME_LENGTH = 36;

interface Pair {
  readonly key: string;
  readonly name: string;
  readonly code: number;
}

/** Name and code pairs in the order of definition. A name has one code; a code may have many names. */
export class NameTable {
  readonly #byName = new Map<string, Pair>();
  /** Oldest first. Pairs whose name has been defined again stay here until a look-up meets them. */
  readonly #byCode = new Map<number, Pair[]>();

  define(name: string, code: number): void {
    const spelling = withoutTrailingSpaces(name.slice(0, MAX_NAME_LENGTH));
    const pair = { key: normalName(name), name: spelling, code: code | 0 };
    this.#byName.set(pair.key, pair);
    const pairs = this.#byCode.get(code);
    if (pairs) pairs.push(pair);
    else this.#byCode.set(code, [pair]);
  }

  codeOf(name: string): number | undefined {
    return this.#byName.get(normalName(name))?.code;
  }

  /** The latest name that still means this code. */
  nameOf(code: number): string | undefined {
    const pairs = this.#byCode.get(code) ?? [];
    for (let last = pairs.at(-1); last; last = pairs.at(-1)) {
      if (this.#byName.get(last.key) === last) return last.name;
      pairs.pop();
    }
    return undefined;
  }
}

/** Whether the part of the name that counts is all spaces. */
export function isBlank(name: string): boolean {
  return !/[^ ]/.test(name.slice(0, MAX_NAME_LENGTH));
}

function withoutTrailingSpaces(short: string): string {
  return short.replace(/ +$/, '');
}

/** The form in which names are compared. Only ASCII letters fold, and a tab is not a space. */
function normalName(name: string): string {
  const compressed = name.replace(/ +/g, ' ').replace(/^ /, '').slice(0, MAX_NAME_LENGTH);
  return withoutTrailingSpaces(compressed).replace(/[a-z]+/g, (letters) => letters.toUpperCase());
}
