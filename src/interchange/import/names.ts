// From headers to legal EK names.
import { MAX_NAME_LENGTH } from '../../ek/schema/limits.js';

/** Empty if nothing of the text can be kept. */
export function legalName(text: string): string {
  const trimmed = text.trim();
  const plain = /^[A-Za-z][\w$]*$/.test(trimmed)
    ? trimmed
    : trimmed
        .normalize('NFKD')
        .replace(/[\p{M}\p{Cf}]/gu, '')
        .replaceAll('μ', 'u')
        .toUpperCase()
        .replace(/[^A-Z\d]+/g, '_')
        .replace(/^_|_$/g, '')
        .replace(/^\d/, 'N$&');
  return plain.toUpperCase().slice(0, MAX_NAME_LENGTH);
}

/** A different name for each header. One that is legal as it stands keeps its name. */
export function columnNames(headers: readonly string[]): string[] {
  const wanted = headers.map((header, i) => legalName(header) || `COLUMN_${i + 1}`);
  const isLegal = (i: number): number => Number(wanted[i] === headers[i].trim().toUpperCase());
  const names = new Array<string>(headers.length);
  const taken = new Set<string>();
  for (const i of [...wanted.keys()].sort((a, b) => isLegal(b) - isLegal(a))) {
    let name = wanted[i];
    for (let n = 2; taken.has(name) || (n > 2 && wanted.includes(name)); n++) {
      name = `${wanted[i].slice(0, MAX_NAME_LENGTH - `_${n}`.length)}_${n}`;
    }
    taken.add(name);
    names[i] = name;
  }
  return names;
}

/** The name of a file without its folder and extensions. */
export function tableNameOf(file: string): string {
  return legalName(/([^/\\.?]*)[^/\\]*$/.exec(file)?.[1] ?? '');
}
