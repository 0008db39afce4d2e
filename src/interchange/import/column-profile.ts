// What the values of a field have in common.
import { encodeText } from '../../io/text.js';
import { str2et } from '../../time/str2et.js';
import { readList } from './lists.js';
import { type DecimalMark, isInteger32, isLossy, isPlaceholder, numeral } from './numbers.js';
import { DATE_ORDERS, type DateOrder, writtenTime } from './times.js';

/** The first value that showed something. */
export interface Example {
  readonly line: number;
  readonly text: string;
}

/** How many values are of a kind, and the first that is not. */
class Tally {
  count = 0;
  misfit: Example | undefined;

  protected note(fits: boolean, text: string, line: number): boolean {
    if (fits) this.count++;
    else this.misfit ??= { line, text };
    return fits;
  }
}

export class NumberTally extends Tally {
  areIntegers = true;
  hasDigits = false;
  /** A value such as 007. */
  lossy: Example | undefined;
  /** Values that are numbers only under this decimal mark. */
  readonly needs: { point?: Example; comma?: Example } = {};
  /** Values such as 1.234 and 1,234, by the mark that they have. */
  readonly doubts: { point?: Example; comma?: Example } = {};
  readonly #mark: DecimalMark | undefined;

  constructor(mark: DecimalMark | undefined) {
    super();
    this.#mark = mark;
  }

  add(text: string, line: number): boolean {
    if (/^(?:0|-?[1-9]\d{0,8})$/.test(text)) {
      this.hasDigits = true;
      return this.note(true, text, line);
    }
    const read = this.#mark ? numeral(text, this.#mark) : this.#weigh(text, line);
    if (read !== undefined) {
      this.areIntegers &&= isInteger32(read);
      this.hasDigits ||= /\d/.test(read);
      if (!this.lossy && isLossy(read)) this.lossy = { line, text };
    }
    return this.note(read !== undefined, text, line);
  }

  /** A value in doubt counts as the integer that it may be. */
  #weigh(text: string, line: number): string | undefined {
    const [point, comma] = [numeral(text, 'point'), numeral(text, 'comma')];
    if (point === comma) return point;
    if (point === undefined || comma === undefined) {
      this.needs[point === undefined ? 'comma' : 'point'] ??= { line, text };
      return point ?? comma;
    }
    this.doubts[text.includes('.') ? 'point' : 'comma'] ??= { line, text };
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

  add(text: string, line: number): boolean {
    const time = writtenTime(text);
    if (!time) return this.note(false, text, line);
    const { readings } = time;
    if (time.hasShortYear) this.shortYear ??= { line, text };
    if (typeof readings === 'string') return this.note(isValidTime(readings), text, line);
    const orders = this.orders.filter((order) => readings[order] !== undefined);
    if (orders.length === 0 || !isValidTime(readings[orders[0]] as string)) return this.note(false, text, line);
    this.orders = orders;
    if (!this.#isOrderGiven) this.ordered ??= { line, text };
    if (!this.doubt && orders.some((order) => readings[order] !== readings[orders[0]])) {
      this.doubt = { line, text };
      this.customary = time.customary;
    }
    return this.note(true, text, line);
  }
}

/** Single values: the cells of a field, or the elements of its arrays. */
export class ValueProfile {
  count = 0;
  readonly numbers: NumberTally;
  readonly times: TimeTally;

  constructor(mark: DecimalMark | undefined, order: DateOrder | undefined) {
    this.numbers = new NumberTally(mark);
    this.times = new TimeTally(order);
  }

  add(trimmed: string, line: number): void {
    this.count++;
    if (this.numbers.add(trimmed, line)) this.times.misfit ??= { line, text: trimmed };
    else this.times.add(trimmed, line);
  }
}

export class FieldProfile {
  /** Cells that are not null. */
  count = 0;
  /** Of those, blanks and words such as NA, which are null unless the column is text. */
  placeholders = 0;
  placeholder: Example | undefined;
  readonly scalars: ValueProfile;
  readonly elements: ValueProfile;
  lists = 0;
  emptyLists = 0;
  /** All elements were written as strings. */
  hasTextLists = true;
  longestElement = 1;

  constructor(mark: DecimalMark | undefined, order: DateOrder | undefined) {
    this.scalars = new ValueProfile(mark, order);
    this.elements = new ValueProfile('plain', order);
  }

  add(cell: string, line: number): void {
    const text = cell.trim();
    this.count++;
    if (isPlaceholder(text)) {
      this.placeholders++;
      if (text !== '') this.placeholder ??= { line, text };
    } else if (text[0] === '[' && this.#addList(text, line)) {
      this.scalars.numbers.misfit ??= { line, text };
      this.scalars.times.misfit ??= { line, text };
    } else {
      this.scalars.add(text, line);
    }
  }

  #addList(text: string, line: number): boolean {
    const list = readList(text);
    if (!list) return false;
    const { elements, isText } = list;
    // Bare words between brackets are text, not an array.
    if (!text.includes('"') && elements.some((element) => numeral(element, 'plain') === undefined)) return false;
    for (const element of elements) {
      this.elements.add(element.trim(), line);
      if (3 * element.length <= this.longestElement) continue;
      const bytes = /^[ -~]*$/.test(element) ? element.length : encodeText(element).length;
      this.longestElement = Math.max(this.longestElement, bytes);
    }
    this.lists++;
    if (elements.length === 0) this.emptyLists++;
    else this.hasTextLists &&= isText;
    return true;
  }
}
