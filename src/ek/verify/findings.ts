// The kinds of fault that a check can find, and the list that gathers them.
import { EkError, placed } from '../../errors.js';

/** One kind of fault in one part of a file. */
export interface Finding {
  /** An error can lose or falsify data. A note is residue or a quirk that readers need not mind. */
  readonly severity: 'error' | 'note';
  /** Stable across releases. For a structure that cannot be read, it is the code of the `EkError` that says so. */
  readonly code: string;
  readonly message: string;
  /** The defect of CSPICE that is known to cause this, such as `D1`. */
  readonly defect?: string;
  /** How often it was found in this segment. The message describes the first case. */
  readonly count: number;
}

interface FindingTraits {
  severity: Finding['severity'];
  defect?: string;
  /** An edit can go ahead in spite of this error. */
  isEditable?: true;
}

const KINDS = {
  DAMAGED: { severity: 'error' },
  MISBUILTTREE: { severity: 'error', defect: 'D1', isEditable: true },
  FREEDPAGEINUSE: { severity: 'error', defect: 'D2, D3', isEditable: true },
  OVERWRITTEN: { severity: 'error', defect: 'D3' },
  SHAREDENTRY: { severity: 'error', defect: 'D2, D3' },
  BADFREELIST: { severity: 'error', isEditable: true },
  FORBIDDENNULL: { severity: 'error', defect: 'D4', isEditable: true },
  INDEXEDTWICE: { severity: 'error', defect: 'D5' },
  INDEXORDER: { severity: 'error' },
  INDEXEDNAN: { severity: 'error', defect: 'D10', isEditable: true },
  BADDECLARATION: { severity: 'error', defect: 'D13', isEditable: true },
  MISSINGDIRECTORY: { severity: 'error', defect: 'D17', isEditable: true },
  UNFILLED: { severity: 'error', isEditable: true },
  BADSCHEMA: { severity: 'error', isEditable: true },
  TIEORDER: { severity: 'note', defect: 'D8, D9' },
  LOWLINKCOUNT: { severity: 'note', defect: 'D2, D3' },
  LEAKEDPAGE: { severity: 'note', defect: 'D11, D12' },
  UNUSEDPAGE: { severity: 'note' },
  DEADRECORDS: { severity: 'note' },
  NOSEGMENTS: { severity: 'note' },
} as const satisfies Record<string, FindingTraits>;

export type FindingKind = keyof typeof KINDS;

/** Errors that say nothing about the file's content. */
const ACCESS_CODES = /CLOSED|NETWORK|FILECHANGED|FILENOTFOUND|FILEOPENFAIL|INVALIDARGUMENT|BLANKFILENAME|UNSUPPORTED\)/;

/** Whether an error is about what a file holds, and not about reaching it. */
export function isFaultOfFile(error: unknown): error is EkError {
  return error instanceof EkError && error.cause === undefined && !ACCESS_CODES.test(error.code);
}

/** Gathers findings, counting those of one kind in one place instead of repeating them. */
export class Findings {
  /** The first error that rules out editing. */
  blocker: string | undefined;
  readonly #file: string;
  readonly #found = new Map<string, { -readonly [K in keyof Finding]: Finding[K] }>();

  constructor(file: string) {
    this.#file = file;
  }

  get all(): Finding[] {
    const all = [...this.#found.values()];
    return [
      ...all.filter(({ severity }) => severity === 'error'),
      ...all.filter(({ severity }) => severity === 'note'),
    ];
  }

  /** `place` is a segment, a column, or nothing for the file as a whole. */
  add(kind: FindingKind, place: string, what: string, count = 1): void {
    this.#record(KINDS[kind], `EKERNEL(${kind})`, place, what, count);
  }

  /** Runs a check. If that meets something unreadable, it becomes a finding, and the result is false. */
  async attempt(place: string, check: () => unknown, kind: FindingKind = 'DAMAGED'): Promise<boolean> {
    try {
      await check();
      return true;
    } catch (error) {
      if (!isFaultOfFile(error)) throw error;
      const what = error.file === this.#file ? placed({ ...error, file: undefined }, error.reason) : error.message;
      const code =
        error.code === 'EKERNEL(DAMAGED)' || KINDS[kind] === KINDS.BADDECLARATION ? `EKERNEL(${kind})` : error.code;
      this.#record(KINDS[kind], code, place, what, 1);
      return false;
    }
  }

  #record(
    { severity, defect, isEditable }: FindingTraits,
    code: string,
    place: string,
    what: string,
    count: number,
  ): void {
    const message = place ? `${place}: ${what}` : what;
    if (severity === 'error' && !isEditable) this.blocker ??= message;
    const key = `${code} ${place}`;
    const known = this.#found.get(key);
    if (known) known.count += count;
    else this.#found.set(key, { severity, code, message, ...(defect && { defect }), count });
  }
}
