// Reads numbers as SPICE does.
import { describe, EkError } from '../errors.js';
import { isInt32, requireString } from './arguments.js';
import { parseDecimal } from './decimal.js';

/** The number in `text`, to the bit as SPICE reads it. `1.5D3`, `1,500` and `pi` are numbers. */
export function prsdp(text: string): number {
  const value = parseArgument(text, 'prsdp');
  if (value !== undefined) return value;
  throw new EkError('SPICE(NOTADPNUMBER)', `${describe(text)} is not a number within the range of doubles`);
}

/** The number in `text`, truncated toward zero. It must fit 32 bits. */
export function prsint(text: string): number {
  const value = Math.trunc(parseArgument(text, 'prsint') ?? Number.NaN);
  if (isInt32(value)) return value | 0;
  throw new EkError('SPICE(NOTANINTEGER)', `${describe(text)} is not a number within the range of 32-bit integers`);
}

function parseArgument(text: string, routine: string): number | undefined {
  requireString(text, `${routine}: the text`);
  if (text === '') throw new EkError('SPICE(EMPTYSTRING)', `${routine}: the text is empty`);
  return parseDecimal(text);
}
