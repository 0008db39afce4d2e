// Cuts JSON text into its objects, without parsing them.

import { MAX_RECORD_LENGTH } from './cells.js';
import { badInput, type Notes } from './faults.js';

export interface JsonText {
  readonly json: string;
  /** Where it starts. */
  readonly line: number;
}

export interface Cutter {
  /** The objects that end in this piece. */
  cut(piece: string): JsonText[];
  end(): JsonText[];
}

function checkLength(name: string, line: number, unfinished: string): void {
  if (unfinished.length > MAX_RECORD_LENGTH) throw badInput(`${name}: line ${line}`, 'the object is too long');
}

/** An object on each line. */
function lineCutter(name: string, head: string, notes: Notes): Cutter {
  // Within a line a carriage return is white space, so it ends lines only where nothing else does.
  const lineEnd = head.includes('\r') && !head.includes('\n') ? /[\r\n]/ : '\n';
  let line = 0;
  let unfinished = '';
  const cut = (piece: string): JsonText[] => {
    const lines = piece.split(lineEnd);
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() as string;
    checkLength(name, line + 1, unfinished);
    const objects: JsonText[] = [];
    for (const text of lines) {
      const json = text.trim();
      line++;
      if (json[0] === '#' || json.startsWith('//')) notes.add('a comment was skipped', line);
      else if (json !== '') objects.push({ json, line });
    }
    return objects;
  };
  return { cut, end: () => cut('\n') };
}

/** Objects of any number of lines, in an array or one after another. */
function documentCutter(name: string): Cutter {
  let [line, firstLine, depth, openArrays] = [1, 1, 0, 0];
  let [isInString, isEscaped] = [false, false];
  let unfinished = '';

  function passBetween(character: string): void {
    if (character === '[' && openArrays === 0) openArrays++;
    else if (character === ']' && openArrays > 0) openArrays--;
    else if (!/[\s,]/.test(character)) throw badInput(`${name}: line ${line}`, 'expected an object, as in {"ID": 1}');
  }

  function cut(piece: string): JsonText[] {
    const objects: JsonText[] = [];
    let start = 0;
    for (let at = 0; at < piece.length; at++) {
      const character = piece[at];
      if (character === '\n') line++;
      if (isInString) {
        isInString = isEscaped || character !== '"';
        isEscaped = !isEscaped && character === '\\';
      } else if (character === '{') {
        if (depth++ === 0) [start, firstLine] = [at, line];
      } else if (depth === 0) {
        passBetween(character);
      } else if (character === '"') {
        isInString = true;
      } else if (character === '}' && --depth === 0) {
        objects.push({ json: unfinished + piece.slice(start, at + 1), line: firstLine });
        unfinished = '';
      }
    }
    if (depth > 0) unfinished += piece.slice(start);
    checkLength(name, firstLine, unfinished);
    return objects;
  }

  function end(): JsonText[] {
    if (depth + openArrays === 0) return [];
    throw badInput(`${name}: line ${depth > 0 ? firstLine : line}`, 'the text breaks off before its closing bracket');
  }
  return { cut, end };
}

/** `head` is the start of the text. */
export function cutterFor(name: string, head: string, notes: Notes): Cutter {
  return /^\s*(\[|\{[ \t]*[\r\n])/.test(head) ? documentCutter(name) : lineCutter(name, head, notes);
}
