// Finds the objects in JSON text: one on each line, or of any number of lines, in an array or one after another.
import { describe, type EkError } from '../../errors.js';
import {
  CLOSE_BRACKET,
  COMMA,
  CR,
  countLineFeeds,
  LF,
  OPEN_BRACE,
  OPEN_BRACKET,
  spaceAt,
  textOf,
  trimmedEnd,
  trimmedStart,
} from './bytes.js';
import { badInput, type Notes } from './faults.js';
import { bracedEnd, INVALID, JsonScanner } from './json-scanner.js';
import { parseJson } from './lists.js';
import type { TextWindow } from './text-window.js';

export interface ObjectCutter {
  /** Holds the members of the object that was cut last. */
  readonly scanner: JsonScanner;
  /** The line on which that object starts, or on which an unfinished one does. */
  readonly line: number;
  /** Takes the next object from the window. Gives false if the window does not hold all of one. */
  cut(): boolean;
}

export interface CutterContext {
  readonly name: string;
  readonly window: TextWindow;
  readonly notes: Notes;
  skips(line: number): boolean;
}

/** The refusal of text that is not a JSON object, in the words of the JavaScript parser. */
function notAnObject(file: string, line: number, json: string): EkError {
  try {
    parseJson(json);
  } catch (error) {
    return badInput({ file, line }, `this is not JSON: ${(error as Error).message}`);
  }
  return badInput({ file, line }, `expected an object, not ${describe(json)}`);
}

/** An object on each line. */
export class LineCutter implements ObjectCutter {
  readonly scanner: JsonScanner;
  line = 0;
  readonly #context: CutterContext;
  /** The character besides the line feed that ends a line. */
  readonly #lineEnd: number;
  #nextLine = 1;

  /** `head` is the start of the text. */
  constructor(context: CutterContext, head: string) {
    // Within a line a carriage return is white space, so it ends lines only where nothing else does.
    const endsInReturns = head.includes('\r') && !head.includes('\n');
    this.#context = context;
    this.#lineEnd = endsInReturns ? CR : LF;
    this.scanner = new JsonScanner(context.window, endsInReturns ? '\r\n' : '\n');
  }

  cut(): boolean {
    const { window, skips } = this.#context;
    const { bytes } = window;
    while (window.at < window.end) {
      const start = window.at;
      this.line = this.#nextLine;
      const objectEnd = bytes[start] === OPEN_BRACE ? this.scanner.scan(start) : INVALID;
      const after = objectEnd === INVALID ? start : this.scanner.skipSpace(objectEnd);
      let end = after;
      while (bytes[end] !== LF && bytes[end] !== this.#lineEnd) end++;
      if (end === window.end && !window.isLast) return false;
      window.at = Math.min(end + 1, window.end);
      this.#nextLine++;
      if (objectEnd !== INVALID && after === end ? !skips(this.line) : this.#readOddLine(start, end)) return true;
    }
    return false;
  }

  /** Tells whether the line holds an object, with odd white space around it. */
  #readOddLine(lineStart: number, lineEnd: number): boolean {
    const { name, window, notes, skips } = this.#context;
    const start = trimmedStart(window.bytes, lineStart, lineEnd);
    const end = trimmedEnd(window.bytes, start, lineEnd);
    if (start === end) return false;
    if (window.bytes[start] === OPEN_BRACE && this.scanner.scan(start) === end) return !skips(this.line);
    const text = textOf(window.bytes, start, end);
    if (text[0] === '#' || text.startsWith('//')) notes.add('a comment was skipped', this.line);
    else if (!skips(this.line)) throw notAnObject(name, this.line, text);
    return false;
  }
}

/** Objects of any number of lines, in an array or one after another. */
export class DocumentCutter implements ObjectCutter {
  readonly scanner: JsonScanner;
  line = 1;
  readonly #context: CutterContext;
  #nextLine = 1;
  #isInArray = false;

  constructor(context: CutterContext) {
    this.#context = context;
    this.scanner = new JsonScanner(context.window);
  }

  cut(): boolean {
    const { name, window, skips } = this.#context;
    while (this.#passToObject()) {
      const start = window.at;
      const scanned = this.scanner.scan(start);
      const end = scanned === INVALID ? bracedEnd(window, start) : scanned;
      if (end === INVALID) break;
      window.at = end;
      this.#nextLine += countLineFeeds(window.bytes, start, end);
      if (skips(this.line)) continue;
      if (scanned === INVALID) throw notAnObject(name, this.line, textOf(window.bytes, start, end));
      return true;
    }
    if (!window.isLast || !(this.#isInArray || window.at < window.end)) return false;
    throw badInput({ file: name, line: this.line }, 'the text breaks off before its closing bracket');
  }

  /** Passes what stands between objects, and tells whether one follows. */
  #passToObject(): boolean {
    const { name, window } = this.#context;
    const { bytes, end, isLast } = window;
    // The last character of a window may be incomplete.
    for (; window.at < (isLast ? end : end - 2); window.at += spaceAt(bytes, window.at) || 1) {
      const byte = bytes[window.at];
      this.line = this.#nextLine;
      if (byte === OPEN_BRACE) return true;
      if (byte === LF) this.line = ++this.#nextLine;
      else if (byte === (this.#isInArray ? CLOSE_BRACKET : OPEN_BRACKET)) this.#isInArray = !this.#isInArray;
      else if (byte !== COMMA && spaceAt(bytes, window.at) === 0) {
        throw badInput({ file: name, line: this.line }, 'expected an object, as in {"ID": 1}');
      }
    }
    this.line = this.#nextLine;
    return false;
  }
}
