// The one error class, and helpers that make its commonest kinds.

/** Where a failure lies. Rows and segments count from 0, lines of text from 1. */
export interface ErrorPlace {
  readonly file?: string;
  /** Stands in for the file where the subject is something else, such as a query's result. */
  readonly subject?: string;
  readonly table?: string;
  readonly segment?: number;
  readonly row?: number;
  readonly line?: number;
  readonly column?: string;
  /** A byte of the file. */
  readonly offset?: number;
}

const INNER_FIELDS = ['table', 'segment', 'row', 'line', 'column', 'offset'] as const;

/** Writes a place and what is wrong there, as in `a.bdb: table T, row 3: the entry was never written`. */
export function placed(place: ErrorPlace, reason: string): string {
  const inner = INNER_FIELDS.filter((field) => place[field] !== undefined).map((field) => `${field} ${place[field]}`);
  const within = [place.subject, ...inner].filter(Boolean).join(', ');
  return [place.file, within || undefined, reason].filter((part) => part !== undefined).join(': ');
}

/** Every failure that ekernel reports. Its message is made of the place, where that is known, and the reason. */
export class EkError extends Error implements ErrorPlace {
  override readonly name: string = 'EkError';
  /** Stable across releases: SPICE's short message, as `SPICE(INVALIDCOUNT)`, or ours, as `EKERNEL(DAMAGED)`. */
  readonly code: string;
  /** What is wrong, without the place. */
  readonly reason: string;
  declare readonly file?: string;
  declare readonly subject?: string;
  declare readonly table?: string;
  declare readonly segment?: number;
  declare readonly row?: number;
  declare readonly line?: number;
  declare readonly column?: string;
  declare readonly offset?: number;

  constructor(code: string, reason: string, options: ErrorOptions & ErrorPlace = {}) {
    const isDamagedFile = code === DAMAGED && options.file !== undefined;
    super(placed(options, isDamagedFile ? `damaged file: ${reason}` : reason), options);
    this.code = code;
    this.reason = reason;
    for (const field of ['file', 'subject', ...INNER_FIELDS] as const) {
      if (options[field] !== undefined) Object.assign(this, { [field]: options[field] });
    }
  }
}

const DAMAGED = 'EKERNEL(DAMAGED)';

/** A new file would replace one that is there. */
export class FileExistsError extends EkError {
  constructor(file: string) {
    super('SPICE(FILEOPENFAIL)', 'the file exists already', { file });
  }
}

/** A structure in `file` contradicts the format. */
export function damaged(file: string, what: string): EkError {
  return new EkError(DAMAGED, what, { file });
}

/** The caller passed something of the wrong type or shape. */
export function invalidArgument(reason: string, place?: ErrorPlace): EkError {
  return new EkError('SPICE(INVALIDARGUMENT)', reason, place);
}

/** Gives a place to a refusal that was made without one. */
export function located(place: ErrorPlace, error: unknown): unknown {
  return error instanceof EkError ? new EkError(error.code, error.message, place) : error;
}

/** A value as an error message shows it: short, and on one line. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 57)}...` : value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return `an array of ${value.length}`;
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'an invalid Date' : 'a Date';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}
