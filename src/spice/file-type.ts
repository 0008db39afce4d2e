// Tells a file's architecture and type from its ID word, as SPICE's GETFAT does.
import { RECORD_BYTES } from '../das/format/records.js';
import { EkError } from '../errors.js';
import { type Input, openSource, readBytes } from '../io/source.js';
import { decodeLatin1 } from '../io/text.js';

/** What `getfat` says of a file, such as `DAS` and `EK`, or `KPL` and `LSK`. What is not known is `?`. */
export interface FileType {
  arch: string;
  type: string;
}

/** SPICE looks for the word within this many bytes, and keeps only the start of it. */
const SEARCHED_BYTES = 12;
const WORD_LENGTH = 8;

/** The ID words that are not of the form `ARCHITECTURE/TYPE`. */
const OTHER_WORDS: readonly [pattern: RegExp, arch: string, type: string][] = [
  [/^DAFETF$/, 'XFR', 'DAF'],
  [/^DASETF$/, 'XFR', 'DAS'],
  [/^'NAIF\/DAF'/, 'DEC', 'DAF'],
  [/^NAIF\/DAS/, 'DAS', 'PRE'],
  [/^NAIF\/(DAF|NIP)/, 'DAF', '?'],
];

function typeOfWord(word: string): FileType {
  const other = OTHER_WORDS.find(([pattern]) => pattern.test(word));
  const [, arch = '?', type] = other ?? /^(DA[FS]|KPL|TXT|ASC)\/(.*)/.exec(word.slice(0, WORD_LENGTH)) ?? [];
  return { arch: arch === 'ASC' ? 'TXT' : arch, type: type || '?' };
}

export async function readFileType(input: Input): Promise<FileType> {
  const source = await openSource(input);
  try {
    const head = decodeLatin1(await readBytes(source, 0, Math.min(source.size, RECORD_BYTES)));
    // A file of less than a record can only be text, of which the first line counts.
    const [line] = head.length < RECORD_BYTES ? head.split('\n') : [head];
    if (line === head && head.length < SEARCHED_BYTES) {
      throw new EkError('SPICE(FILEREADFAILED)', 'the file is too short to have an ID word', { file: source.name });
    }
    return typeOfWord(/[!-~]+/.exec(line.slice(0, SEARCHED_BYTES))?.[0].toUpperCase() ?? '');
  } finally {
    await source.close();
  }
}
