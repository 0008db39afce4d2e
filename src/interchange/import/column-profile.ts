// What the values of a field have in common.
import { encodeText } from '../../io/text.js';
import { str2et } from '../../time/str2et.js';
import { readList } from './lists.js';
import { type DecimalMark, isInexact, isInteger32, isLossy, isNotANumber, isPlaceholder, numeral } from './numbers.js';
import { CLOCK_DIGITS } from './plain-number.js';
import { DATE_ORDERS, type DateOrder, writtenTime } from './times.js';

/** The first value that showed something. */
export interface Example {
  /** Given if there are several inputs. */
  readonly file?: string;
  readonly line: number;
  /** Trimmed. */
  readonly text: string;
}

/** A value, which stands for `count` that are written alike. */
export interface Sighting extends Example {
  readonly count: number;
  readonly isQuoted: boolean;
  readonly wordsAreNull?: boolean;
  /** The decimal mark, if the format or an option has settled it. */
  readonly mark: DecimalMark | undefined;
}

/** How many values are of a kind, and the first that is not. */
class Tally {
  count = 0;
  misfit: Example | undefined;

  protected note(fits: boolean, seen: Sighting): boolean {
    if (fits) this.count += seen.count;
    else this.misfit ??= seen;
    return fits;
  }
}

export class NumberTally extends Tally {
  areIntegers = true;
  hasDigits = false;
  /** A value such as 007. */
  lossy: Example | undefined;
  /** A whole number with more digits than a double keeps. */
  inexact: Example | undefined;
  /** Values that are numbers only under this decimal mark. */
  readonly needs: { point?: Example; comma?: Example } = {};
  /** Values such as 1.234 and 1,234, by the mark that they have. */
  readonly doubts: { point?: Example; comma?: Example } = {};

  add(seen: Sighting): boolean {
    const read = seen.mark ? numeral(seen.text, seen.mark) : this.#weigh(seen);
    if (read === undefined) return this.note(false, seen);
    this.areIntegers &&= isInteger32(read);
    this.hasDigits ||= /\d/.test(read);
    if (!this.lossy && isLossy(read)) this.lossy = seen;
    if (!this.inexact && isInexact(read)) this.inexact = seen;
    return this.note(true, seen);
  }

  /** A value in doubt counts as the integer that it may be. */
  #weigh(seen: Sighting): string | undefined {
    const { text } = seen;
    const [point, comma] = [numeral(text, 'point'), numeral(text, 'comma')];
    if (point === comma) return point;
    if (point === undefined || comma === undefined) {
      this.needs[point === undefined ? 'comma' : 'point'] ??= seen;
      return point ?? comma;
    }
    this.doubts[text.includes('.') ? 'point' : 'comma'] ??= seen;
    return text.includes('.') ? comma : point;
  }
}

function isValidTime(text: string): boolean {
  try {
    str2et(text);
    return true;
  } catch {
    return false;
  }
}

export class TimeTally extends Tally {
  /** The orders of day, month and year under which all dates so far exist. */
  orders: readonly DateOrder[];
  /** The first date whose order mattered, and the first that is another day under another order. */
  ordered: Example | undefined;
  doubt: Example | undefined;
  customary: DateOrder | undefined;
  shortYear: Example | undefined;
  readonly #isOrderGiven: boolean;

  constructor(order: DateOrder | undefined) {
    super();
    this.orders = order ? [order] : DATE_ORDERS;
    this.#isOrderGiven = order !== undefined;
  }

  add(seen: Sighting): boolean {
    const time = writtenTime(seen.text);
    if (!time) return this.note(false, seen);
    const { readings } = time;
    if (time.hasShortYear) this.shortYear ??= seen;
    if (typeof readings === 'string') return this.note(isValidTime(readings), seen);
    const orders = this.orders.filter((order) => readings[order] !== undefined);
    if (orders.length === 0 || !isValidTime(readings[orders[0]] as string)) return this.note(false, seen);
    this.orders = orders;
    if (!this.#isOrderGiven) this.ordered ??= seen;
    if (!this.doubt && orders.some((order) => readings[order] !== readings[orders[0]])) {
      this.doubt = seen;
      this.customary = time.customary;
    }
    return this.note(true, seen);
  }
}

/** Single values: the cells of a field, or the elements of its arrays. */
export class ValueProfile {
  count = 0;
  first: Example | undefined;
  readonly numbers = new NumberTally();
  readonly times: TimeTally;

  constructor(order: DateOrder | undefined) {
    this.times = new TimeTally(order);
  }

  add(seen: Sighting): void {
    this.count += seen.count;
    this.first ??= seen;
    if (this.numbers.add(seen)) this.times.misfit ??= seen;
    else this.times.add(seen);
  }
}

export class FieldProfile {
  /** Cells that are not null. */
  count = 0;
  /** The most bytes in one of them. */
  longest = 0;
  /** Of those, blanks and words such as NA, which are null unless the column is text. */
  placeholders = 0;
  placeholder: Example | undefined;
  /** Cells that say NaN. They count among the numbers, but are null among times. */
  nans = 0;
  nan: Example | undefined;
  /** Some of the other cells have no quotes around them. */
  hasBare = false;
  /** While they are all digits with at most a point among them: the first with a point, and whether any is long. */
  clock: { pointed?: Example; isLong: boolean } | undefined = { isLong: false };
  readonly scalars: ValueProfile;
  readonly elements: ValueProfile;
  lists = 0;
  emptyLists = 0;
  /** The size of all arrays that are not empty, or 0 if there are none. */
  listSize: number | 'variable' = 0;
  /** All elements were written as strings. */
  hasTextLists = true;
  longestElement = 1;

  constructor(order?: DateOrder) {
    this.scalars = new ValueProfile(order);
    this.elements = new ValueProfile(order);
  }

  add(seen: Sighting): void {
    const { text, count } = seen;
    const { scalars } = this;
    this.count += count;
    if (isPlaceholder(text, seen.wordsAreNull)) {
      this.placeholders += count;
      if (text !== '') this.placeholder ??= seen;
      return;
    }
    if (isNotANumber(text)) {
      this.nans += count;
      this.nan ??= seen;
      scalars.count += count;
      scalars.numbers.add(seen);
      return;
    }
    this.hasBare ||= !seen.isQuoted;
    this.#weighClock(seen);
    if (text[0] === '[' && this.#addList(seen)) {
      scalars.numbers.misfit ??= seen;
      scalars.times.misfit ??= seen;
    } else {
      scalars.add(seen);
    }
  }

  /** Counts an array of plain numbers that shows nothing new. */
  addLikeArray(elementCount: number, longestElement: number): void {
    this.count++;
    this.#countList(elementCount);
    this.elements.count += elementCount;
    this.elements.numbers.count += elementCount;
    if (longestElement > this.longestElement) this.longestElement = longestElement;
  }

  #weighClock(seen: Sighting): void {
    if (!this.clock) return;
    const [, whole, decimals] = /^(\d+)(\.\d+)?$/.exec(seen.text) ?? [];
    if (decimals) this.clock.pointed ??= seen;
    if (whole) this.clock.isLong ||= whole.length >= CLOCK_DIGITS;
    else this.clock = undefined;
  }

  #addList({ text, file, line }: Sighting): boolean {
    const list = readList(text);
    if (!list?.isJson) return false;
    const { elements, isText } = list;
    for (const element of elements) {
      this.elements.add({ text: element.trim(), line, file, mark: 'plain', isQuoted: isText, count: 1 });
      if (3 * element.length <= this.longestElement) continue;
      const bytes = /^[ -~]*$/.test(element) ? element.length : encodeText(element).length;
      this.longestElement = Math.max(this.longestElement, bytes);
    }
    this.#countList(elements.length);
    if (elements.length > 0) this.hasTextLists &&= isText;
    return true;
  }

  #countList(size: number): void {
    this.lists++;
    if (size === 0) this.emptyLists++;
    else if (size !== this.listSize) this.listSize = this.listSize === 0 ? size : 'variable';
  }
}
