// From a reading of a spacecraft clock to ET.
import { describe, EkError } from '../errors.js';
import { requireInt32, requireString } from '../math/arguments.js';
import { nearestInteger, parseDecimal } from '../math/decimal.js';
import type { KernelPool } from '../text-kernel/index.js';
import { type Clock, clockOf, tripleAt } from './clock.js';
import { leapSecondsFrom } from './leap-seconds-kernel.js';
import { hasDate, tdtToEt } from './scales.js';

type Fault = (code: string, why: string) => EkError;

/** ET of a reading of spacecraft `sc`'s clock, written `[partition/]field:field…`. */
export function scs2e(pool: KernelPool, sc: number, text: string): number {
  requireInt32(sc, 'a spacecraft code');
  requireString(text, 'a clock string');
  if (text === '') throw new EkError('SPICE(EMPTYSTRING)', 'the clock string is empty');
  const fault: Fault = (code, why) => new EkError(code, `${describe(text)} is not a time of clock ${sc}: ${why}`);

  const clock = clockOf(pool, sc);
  const slash = text.indexOf('/');
  if (slash === 0) throw fault('SPICE(BADPARTNUMBER)', 'the partition is missing before the slash');
  const ticks = countTicks(clock, text.slice(slash + 1), fault);
  const partition =
    slash < 0 ? partitionHolding(clock, ticks, fault) : namedPartition(clock, text.slice(0, slash), ticks, fault);
  const { start, before } = clock.partitions[partition];
  const encoded = ticks - start + before;

  if (encoded < clock.triples[0].ticks)
    throw fault('SPICE(VALUEOUTOFRANGE)', "it is before the kernel's first coefficients");
  const { ticks: origin, time: epoch, rate } = tripleAt(clock, 'ticks', encoded);
  if (rate <= 0) throw fault('SPICE(VALUEOUTOFRANGE)', `the kernel gives the clock a rate of ${rate} there`);
  const time = epoch + (rate / clock.fields[0].weight) * (encoded - origin);
  if (!hasDate(time)) throw fault('SPICE(VALUEOUTOFRANGE)', 'it is not within 5 million years of J2000');
  return clock.system === 'TDT' ? tdtToEt(time, leapSecondsFrom(pool)) : time;
}

function countTicks({ fields }: Clock, reading: string, fault: Fault): number {
  const invalid = (why: string) => fault('SPICE(INVALIDSCLKSTRING)', why);
  const compact = reading.replace(/ +/g, ' ').replace(/^ | $/g, '');
  if (compact === '') throw invalid('it has no fields');
  const parts = compact.split(/ ?[-.:,] ?| /, fields.length + 1);
  if (parts.length > fields.length) throw invalid(`the clock has only ${fields.length} fields`);

  const ticks = parts.map((part, at) => {
    const { offset, weight } = fields[at];
    const count = part === '' ? offset : parseDecimal(part);
    if (count === undefined) throw invalid(`${describe(part)} is not a number`);
    if (count < offset) throw invalid(`field ${at + 1} counts from ${offset}`);
    return (count - offset) * weight;
  });
  return nearestInteger(ticks.reduceRight((sum, part) => sum + part, 0));
}

function partitionHolding({ partitions }: Clock, ticks: number, fault: Fault): number {
  const at = partitions.findIndex(({ start, end }) => ticks >= start && ticks <= end);
  if (at < 0) throw fault('SPICE(NOPARTITION)', 'it lies in no partition');
  return at;
}

function namedPartition({ partitions }: Clock, label: string, ticks: number, fault: Fault): number {
  const number = Math.trunc(parseDecimal(label) ?? 0);
  if (number < 1 || number > partitions.length) {
    throw fault('SPICE(BADPARTNUMBER)', `the partition must be from 1 to ${partitions.length}`);
  }
  const { start, end } = partitions[number - 1];
  if (!(ticks >= start && ticks <= end)) throw fault('SPICE(NOTINPART)', `it lies outside partition ${number}`);
  return number - 1;
}
