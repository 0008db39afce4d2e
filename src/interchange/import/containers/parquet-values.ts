// The field that each kind of Parquet column makes, and its values as text.
import type { ParquetParsers, SchemaElement, SchemaTree } from 'hyparquet';
import { MONTH_NAMES } from '../../../time/calendar.js';
import type { InputField } from '../cells.js';

export interface ParquetColumn {
  readonly field: InputField;
  /** Takes a value that is not null. */
  text(value: unknown): string;
}

interface Scalar extends Pick<InputField, 'type' | 'scale'> {
  text(value: never): string;
}

const NANOS_PER_SECOND = 1_000_000_000n;
const NANOS = { MILLIS: 1_000_000n, MICROS: 1000n, NANOS: 1n };

// A decoder keeps no state between whole texts, so one serves all imports.
const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

function timestampText(nanos: bigint): string {
  const fraction = ((nanos % NANOS_PER_SECOND) + NANOS_PER_SECOND) % NANOS_PER_SECOND;
  const date = new Date(1000 * Number((nanos - fraction) / NANOS_PER_SECOND));
  const year = date.getUTCFullYear();
  if (Number.isNaN(year)) return nanos < 0 ? '-infinity' : 'infinity';
  const iso = date.toISOString().slice(0, -'.000Z'.length) + (fraction ? `.${String(fraction).padStart(9, '0')}` : '');
  if (year >= 1000 && year <= 9999) return iso;
  // Without an era, SPICE takes a small year for one of our century.
  const era = year > 0 ? `${year} A.D.` : `${1 - year} B.C.`;
  return `${era} ${MONTH_NAMES[date.getUTCMonth()]} ${date.getUTCDate()}, ${iso.split('T')[1]}`;
}

export const PARSERS: Partial<ParquetParsers> = {
  timestampFromMilliseconds: (count) => timestampText(count * NANOS.MILLIS),
  timestampFromMicroseconds: (count) => timestampText(count * NANOS.MICROS),
  timestampFromNanoseconds: timestampText,
  dateFromDays: (days) => timestampText(BigInt(days) * 86_400n * NANOS_PER_SECOND).replace('T00:00:00', ''),
  stringFromBytes: (bytes) => bytes && utf8.decode(bytes),
  jsonFromBytes: (bytes) => bytes && utf8.decode(bytes),
};

const numberText = (value: number | bigint): string => (Object.is(value, -0) ? '-0.0' : String(value));

/** A decimal is a whole number of its smallest unit. Wide ones come as big-endian bytes. */
function decimalText(value: number | bigint | Uint8Array, scale: number): string {
  const units =
    typeof value === 'object'
      ? BigInt.asIntN(
          8 * value.length,
          value.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n),
        )
      : BigInt(value);
  const digits = String(units < 0 ? -units : units).padStart(scale + 1, '0');
  return `${units < 0 ? '-' : ''}${scale > 0 ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits}`;
}

function jsonText(value: unknown): string {
  if (typeof value === 'bigint' || typeof value === 'number') return numberText(value);
  if (typeof value !== 'object' || value === null) return JSON.stringify(value ?? null);
  if (Symbol.iterator in value) return `[${Array.from(value as Iterable<unknown>, jsonText)}]`;
  return `{${Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}:${jsonText(item)}`)}}`;
}

/** Where an EK has no type that surely holds every value, none is stated, and the values decide. */
function scalarOf(element: SchemaElement): Scalar {
  const { type, converted_type: converted, logical_type: logical } = element;
  if (converted === 'DECIMAL' || logical?.type === 'DECIMAL') {
    const scale = logical?.type === 'DECIMAL' ? logical.scale : (element.scale ?? 0);
    // The library would round a decimal to a double, so it is told nothing of it.
    Object.assign(element, { converted_type: undefined, logical_type: undefined });
    return { text: (value) => decimalText(value, scale) };
  }
  if (type === 'INT96' || logical?.type === 'TIMESTAMP' || /^(?:DATE|TIMESTAMP)/.test(converted ?? '')) {
    const isUtc = logical?.type === 'TIMESTAMP' && logical.isAdjustedToUTC;
    return { type: 'time', scale: isUtc ? 'UTC' : undefined, text: String };
  }
  if (logical?.type === 'TIME' || converted === 'TIME_MILLIS' || converted === 'TIME_MICROS') {
    const unit = NANOS[logical?.type === 'TIME' ? logical.unit : converted === 'TIME_MILLIS' ? 'MILLIS' : 'MICROS'];
    const text = (count: bigint): string => timestampText(BigInt(count) * unit).split('T')[1];
    return { type: 'character', text: (count) => text(count).replace(/(\.\d*[1-9])0+$/, '$1') };
  }
  if (type === 'FLOAT' || type === 'DOUBLE' || logical?.type === 'FLOAT16') return { type: 'double', text: numberText };
  if (type === 'INT32' && converted !== 'UINT_32') return { type: 'integer', text: String };
  if (type === 'INT32' || type === 'INT64') return { text: String };
  const text = (value: unknown): string =>
    value instanceof Uint8Array ? utf8.decode(value) : typeof value === 'string' ? value : jsonText(value);
  return { type: 'character', text };
}

/** The element of a list of single values, in any of the ways in which writers have laid lists out. */
function elementOfList({ element, children }: SchemaTree): SchemaElement | undefined {
  if (element.converted_type !== 'LIST' && element.logical_type?.type !== 'LIST') return undefined;
  const [inner, ...others] = children[0]?.children.length > 0 ? children[0].children : children;
  return others.length === 0 && inner?.children.length === 0 ? inner.element : undefined;
}

/** A single value or a list of them has its like in an EK. Anything deeper becomes JSON text. */
export function columnOf(tree: SchemaTree): ParquetColumn {
  const header = tree.element.name;
  const isLeaf = tree.children.length === 0;
  const element = isLeaf ? tree.element : elementOfList(tree);
  if (!element) return { field: { header, type: 'character' }, text: jsonText };
  const { text, ...stated } = scalarOf(element) as Scalar & Pick<ParquetColumn, 'text'>;
  if (isLeaf && element.repetition_type !== 'REPEATED') return { field: { header, ...stated }, text };
  const isString = stated.type === 'character' || stated.type === 'time';
  const item = (value: unknown): string =>
    value === null || value === undefined ? 'null' : isString ? JSON.stringify(text(value)) : text(value);
  return { field: { header, ...stated, isArray: true }, text: (list) => `[${Array.from(list as unknown[], item)}]` };
}
