/** Every failure that ekernel reports. The message names the file and the cause. */
export class EkError extends Error {
  override readonly name: string = 'EkError';
  /** Stable across releases: SPICE's short message, as `SPICE(INVALIDCOUNT)`, or ours, as `EKERNEL(DAMAGED)`. */
  readonly code: string;

  constructor(code: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** A structure in `file` contradicts the format. */
export function damaged(file: string, what: string): EkError {
  return new EkError('EKERNEL(DAMAGED)', `${file}: damaged file: ${what}`);
}

/** The caller passed something of the wrong type or shape. */
export function invalidArgument(message: string): EkError {
  return new EkError('SPICE(INVALIDARGUMENT)', message);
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
