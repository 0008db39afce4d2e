// What a conformance case is: a name, and the SPICE calls that write its file.

/** A number or a string. Bytes stand for a string that is not UTF-8. */
export type Element = number | string | Uint8Array;

/** What one call gives one cell: its elements, even if there is just one, or null. */
export type EntryValues = readonly Element[] | null;

/** A routine and its arguments as `ekernel/spice` takes them, less the handle and the file's name. */
export type Call = readonly [routine: string, ...args: unknown[]];

export interface Case {
  readonly name: string;
  /** What it tests, for the exported README. */
  readonly purpose: string;
  readonly extension: 'bdb' | 'das';
  /** The exported file is CSPICE's with its numbers turned round. */
  readonly isBigEndian?: true;
  /** Always gives the same calls. */
  calls(): Call[];
}

/** How a writer or a reader did in one case. */
export interface CaseVerdict {
  readonly passed: boolean;
  /** After a failure: the first structure or cell that differs, and both values. */
  readonly reason?: string;
  /** After a writer's failure: the first byte that differs. */
  readonly offset?: number;
  /** After a writer's failure: whether its file still holds the same tables, or arrays, and comments. */
  readonly sameContents?: boolean;
  /** After a writer's failure: the same in words, with the first cell that differs or the fault that stops a reader. */
  readonly effect?: string;
}

export function fileNameOf({ name, extension }: Case): string {
  return `${name}.${extension}`;
}

/** `body` gives the calls between `ekopn` and `ekcls`. */
export function ekCase(name: string, purpose: string, body: () => Call[], commentCharacters = 0): Case {
  return {
    name,
    purpose,
    extension: 'bdb',
    calls: () => [['ekopn', 'Conformance case', commentCharacters], ...body(), ['ekcls']],
  };
}

/** `body` gives the calls between `dasonw` and `dascls`. */
export function dasCase(name: string, purpose: string, body: () => Call[], commentRecords = 0): Case {
  return {
    name,
    purpose,
    extension: 'das',
    calls: () => [['dasonw', 'TEST', 'Conformance case', commentRecords], ...body(), ['dascls']],
  };
}

/** The same case, but closed so that its records stay in the order in which they were made. */
export function unsegregated(original: Case): Case {
  return { ...original, calls: () => [...original.calls().slice(0, -1), ['daswbr'], ['dasllc']] };
}

export function times<T>(count: number, make: (i: number) => T): T[] {
  return Array.from({ length: count }, (_, i) => make(i));
}
