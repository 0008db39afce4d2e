// Reads a column of times that are not plain UTC: another scale, a count of seconds or days, or a spacecraft clock.
import { BUILT_IN_TIME, type TimeConverter } from '../../ek/input/entry-encoder.js';
import { describe, EkError } from '../../errors.js';
import { NOON, SECONDS_PER_DAY } from '../../time/calendar.js';
import { readPlainIso } from '../../time/plain-iso.js';
import { type ClockNames, clockCode } from '../clock.js';
import { type DecimalMark, numeral } from './numbers.js';
import type { ImportOptions, ImportType, TimeForm } from './options.js';
import { type DateOrder, spiceTime } from './times.js';
import { doubtfulScale, scaleOfCell, scaleOfHeader, type TimeScale, unknownScale } from './times-scale.js';

export interface TimeColumn {
  readonly name: string;
  readonly header: string;
  /** What the option `types` says. */
  readonly type?: ImportType;
  /** The first value that is not null, trimmed. */
  readonly example?: string;
  /** Some values are numbers. */
  readonly hasNumbers?: boolean;
  /** The scale that the file states apart from the header. */
  readonly scale?: string;
}

/** Gives the ET of a trimmed cell. Its errors do not yet name the place. */
type TimeReader = (text: string, order: DateOrder, mark: DecimalMark) => number;

export interface TimeReading {
  /** All that the user should be told, numbers that count as ET included. */
  readonly notes: readonly string[];
  readonly read: TimeReader;
}

const DECLARED_SCALES: Partial<Record<TimeForm, TimeScale>> = {
  jdtdb: 'TDB',
  utc: 'UTC',
  tdb: 'TDB',
  tt: 'TDT',
  tai: 'TAI',
};
const TT_MINUS_TAI = 32.184;
const MJD_OF_1970 = 40_587;
/** A smaller Julian date is before 4400 B.C., and so most likely a modified one. */
const MIN_JULIAN_DATE = 1e5;
const COMPACT_DATE = /^(\d{4})(\d\d)(\d\d)(?:(\d\d)(\d\d)(\d\d(?:\.\d+)?)?)?$/;
/** Export writes UTC in this form, under the name of the column, whatever scale that may have in it. */
const EXPORTED_TIME = /^\d{4}-(?:\d\d-\d\d|\d{3})T\d\d:\d\d:\d\d\.\d{6}$/;

const badTime = (text: string, what: string): EkError =>
  new EkError('SPICE(BADTIMESTRING)', `${describe(text)} ${what}`);

/** `time` is a string for `str2et` without a scale. */
function toEt(time: string, scale: TimeScale, converter: TimeConverter): number {
  if (scale === 'UTC') return converter.str2et(time);
  const plain = scale === 'TDB' && readPlainIso(time);
  if (plain) return plain.day * SECONDS_PER_DAY - NOON + plain.seconds;
  // SPICE takes no scale after an ISO time.
  const spaced = time.replace(/^(\d+-\d{3})T/, '$1//').replace(/(?<=\d)T(?=\d)/, ' ');
  return converter.str2et(`${spaced} ${scale === 'TDB' ? scale : 'TDT'}`) + (scale === 'TAI' ? TT_MINUS_TAI : 0);
}

function numberOf(text: string, mark: DecimalMark, what: string): number {
  const value = Number(numeral(text, mark));
  if (Number.isFinite(value)) return value;
  throw badTime(text, `is not ${what}`);
}

/** The ISO time of a count of seconds from 1970, in days of 86,400. Gives `undefined` outside the years 1000 to 9999. */
function isoTime(wholeSeconds: number, seconds: number): string | undefined {
  const [carry, fraction] = (seconds - Math.floor(seconds)).toFixed(10).split('.');
  const date = new Date(1000 * (wholeSeconds + Math.floor(seconds) + Number(carry)));
  const year = date.getUTCFullYear();
  return year >= 1000 && year <= 9999 ? `${date.toISOString().slice(0, -'000Z'.length)}${fraction}` : undefined;
}

function unixMillisecondReader(converter: TimeConverter): TimeReader {
  return (text, _, mark) => {
    const value = numberOf(text, mark, 'a Unix time');
    const time = isoTime(Math.trunc(value / 1000), (value % 1000) / 1000);
    if (time) return converter.str2et(time);
    throw badTime(text, 'is outside the years 1000 to 9999 as Unix time in milliseconds');
  };
}

function unixReader(converter: TimeConverter): TimeReader {
  return (text, _, mark) => {
    const value = numberOf(text, mark, 'a Unix time');
    // The decimals as written have more digits than a double of this size keeps.
    const [, whole, decimals] = /^(\d+)(\.\d+)$/.exec(text) ?? [];
    const time = whole && mark !== 'comma' ? isoTime(Number(whole), Number(decimals)) : isoTime(0, value);
    if (time) return converter.str2et(time);
    throw badTime(
      text,
      'is outside the years 1000 to 9999 as Unix time, which counts seconds; for milliseconds, give time:unixms',
    );
  };
}

function modifiedJulianReader(scale: TimeScale, converter: TimeConverter): TimeReader {
  return (text, _, mark) => {
    const value = numberOf(text, mark, 'a modified Julian date');
    const days = Math.floor(value);
    const time = isoTime((days - MJD_OF_1970) * SECONDS_PER_DAY, (value - days) * SECONDS_PER_DAY);
    if (time && value < 10 * MIN_JULIAN_DATE) return toEt(time, scale, converter);
    throw badTime(text, 'is out of range for a modified Julian date; for a full one, give time:jd');
  };
}

function julianReader(scale: TimeScale, converter: TimeConverter): TimeReader {
  return (text, _, mark) => {
    const value = numberOf(text, mark, 'a Julian date');
    if (value >= MIN_JULIAN_DATE) return toEt(`JD ${/^\d+\.\d{4,}$/.test(text) ? text : value}`, scale, converter);
    throw badTime(text, 'is too small for a Julian date; for a modified one, give time:mjd');
  };
}

function clockReader({ clock, kernels }: ImportOptions): TimeReader {
  const clocks = kernels as (ClockNames & { scs2e(clock: number, reading: string): number }) | undefined;
  const code = clockCode(clock, clocks);
  return (text) => clocks?.scs2e(code, text) as number;
}

function calendarReader(scale: TimeScale, hasCompactDates: boolean, converter: TimeConverter): TimeReader {
  return (text, order, mark) => {
    const [, year, month, day, hour = '00', minute = '00', second = '00'] =
      (hasCompactDates && COMPACT_DATE.exec(text)) || [];
    if (year) return toEt(`${year}-${month}-${day}T${hour}:${minute}:${second}`, scale, converter);
    if (numeral(text, mark) !== undefined) return numberOf(text, mark, 'a time');
    const own = scaleOfCell(text);
    if (own === 'UTC' && scale !== own) throw badTime(text, `says that it is UTC, but its column is read as ${scale}`);
    return own ? converter.str2et(spiceTime(text, order)) : toEt(spiceTime(text, order), scale, converter);
  };
}

/** The scale of a column for which none was declared, and what to say about the choice. */
function statedScale({ name, header, example = '', scale: stated }: TimeColumn, kind: string): [TimeScale, string?] {
  const unknown = stated === undefined ? unknownScale(header) : scaleOfHeader(stated) ? undefined : stated;
  if (unknown && !scaleOfCell(example)) {
    const advice = `give --type ${name}=character to keep them as text, or --type ${name}=time:utc to ignore that`;
    throw new EkError('EKERNEL(AMBIGUOUS)', `times in ${unknown} cannot be converted; ${advice}`, { column: name });
  }
  const scale = scaleOfHeader(stated ?? header) ?? 'UTC';
  if (scaleOfCell(example)) return ['UTC'];
  if (scale === 'UTC') {
    const doubt = stated === undefined ? doubtfulScale(header) : undefined;
    return ['UTC', doubt && `${kind} were read as UTC, although the header mentions ${doubt}`];
  }
  const shown = scale === 'TDT' ? 'TT' : scale;
  if (stated === undefined && header === name && EXPORTED_TIME.test(example)) {
    const override = `--type ${name}=time:${shown.toLowerCase()} reads them as ${shown}`;
    return ['UTC', `times were read as UTC, since they are written as \`ekernel dump\` writes UTC; ${override}`];
  }
  const override = kind === 'times' ? `; --type ${name}=time:utc reads them as UTC` : '';
  return [scale, `${kind} were read as ${shown}, as the ${stated ? 'file' : 'header'} says${override}`];
}

/** How to read a column of times. Gives `undefined` if they are UTC unless they say otherwise, and numbers are ET. */
export function timeReading(column: TimeColumn, options: ImportOptions): TimeReading | undefined {
  const converter = options.kernels ?? BUILT_IN_TIME;
  const form = column.type?.split(':')[1] as TimeForm | undefined;
  if (form === 'sclk') return { notes: [], read: clockReader(options) };
  if (form === 'unix') return { notes: [], read: unixReader(converter) };
  if (form === 'unixms') return { notes: [], read: unixMillisecondReader(converter) };

  const isJulian = form === 'jd' || form === 'jdtdb' || form === 'mjd';
  const hasCompactDates = options.dates === 'ymd' && column.hasNumbers === true;
  const declared = form && DECLARED_SCALES[form];
  const areAllEt = !isJulian && !hasCompactDates && numeral(column.example ?? '', 'point') !== undefined;
  const [scale, remark]: [TimeScale, string?] = declared
    ? [declared]
    : statedScale(column, isJulian ? 'Julian dates' : 'times');
  const remarks = remark && !areAllEt ? [remark] : [];
  const reading = (read: TimeReader): TimeReading => ({
    notes: remarks.map((remark) => `column ${column.name}: ${remark}`),
    read,
  });
  if (isJulian) return reading((form === 'mjd' ? modifiedJulianReader : julianReader)(scale, converter));
  if (scale === 'UTC' && !remark && !hasCompactDates) return undefined;
  if (hasCompactDates) remarks.push('numbers such as 20200101 were read as dates, and any others as ET seconds');
  else if (column.hasNumbers) remarks.push('numbers were read as ET seconds past J2000');
  return reading(calendarReader(scale, hasCompactDates, converter));
}
