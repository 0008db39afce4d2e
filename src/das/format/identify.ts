// Tells from its first bytes whether a file is an intact DAS file, and if not, what it is.

import { EkError } from '../../errors.js';
import { decodeLatin1 } from '../../io/text.js';
import { RECORD_BYTES } from './records.js';

/** Bytes that a text-mode transfer would alter, between two markers. */
export const FTP_BYTES = ':\r:\n:\r\n:\r\0:\x81:\x10\xce:';
/** The bytes of the file record in which CSPICE looks for the markers. */
const FTP_SEARCH_RANGE = [499, 1000] as const;

const IMPOSTORS: readonly [pattern: RegExp, code: string, what: string][] = [
  [/^(DAF\/|NAIF\/DAF)/, 'FILARCHMISMATCH', 'a DAF file (an SPK, CK or binary PCK), not a DAS file or EK'],
  [
    /^(\xef\xbb\xbf)?DASETF /m,
    'TRANSFERFILE',
    'a transfer-format file; make it binary with `ekernel convert --to little`',
  ],
  [/^(DAFETF |'NAIF\/DAF')/, 'TRANSFERFILE', 'the transfer format of a DAF file (an SPK, CK or PCK), not an EK'],
  [
    /^(\xef\xbb\xbf)?\s*<(!doctype|!--|\?xml|html|head|body)/i,
    'UNKNOWNFILARC',
    'an HTML page, not a kernel; the download probably failed',
  ],
  [/^(\xef\xbb\xbf)?KPL\/|\\begindata/, 'UNKNOWNFILARC', 'a text kernel, not a DAS file or EK'],
  [/^version https:\/\/git-lfs/, 'UNKNOWNFILARC', 'a Git LFS pointer; fetch the kernel with `git lfs pull`'],
  // biome-ignore lint/suspicious/noControlCharactersInRegex: the magic numbers of gzip, compress and zip
  [/^(\x1f[\x8b\x9d]|PK\x03\x04)/, 'UNKNOWNFILARC', 'a compressed file; unpack it first'],
];

export function hasDasIdWord(head: Uint8Array): boolean {
  return /^(DAS\/|NAIF\/DAS)/.test(decodeLatin1(head.subarray(0, 8)));
}

/** The code and description of a file that is often taken for an EK, but is something else. */
export function impostorOf(head: Uint8Array): { code: string; what: string } | undefined {
  const text = decodeLatin1(head);
  const found = IMPOSTORS.find(([pattern]) => pattern.test(text));
  return found && { code: found[1], what: found[2] };
}

/** What lies between the FTP markers, which a damaged file may have anywhere near their place. */
export function ftpString(head: Uint8Array): string | undefined {
  return /FTPSTR(.*)ENDFTP/s.exec(decodeLatin1(head.subarray(...FTP_SEARCH_RANGE)))?.[1];
}

/** Refuses a file, given its first record, unless that is an intact DAS file record. The error says what it is. */
export function checkIdentity(file: string, head: Uint8Array): void {
  const refuse = (code: string, what: string): never => {
    throw new EkError(`SPICE(${code})`, what, { file });
  };
  if (head.length === 0) refuse('FILEREADFAILED', 'the file is empty');
  const isShort = head.length < RECORD_BYTES;
  if (!hasDasIdWord(head)) {
    const text = decodeLatin1(head);
    const impostor = impostorOf(head);
    if (impostor) refuse(impostor.code, `this is ${impostor.what}`);
    if (!'DAS/'.startsWith(text) && !'NAIF/DAS'.startsWith(text)) {
      const start = JSON.stringify(text.slice(0, 8).replace(/[^ -~]/g, '?'));
      refuse(isShort ? 'FILEREADFAILED' : 'UNKNOWNFILARC', `this is not a DAS file or EK: it starts with ${start}`);
    }
  }
  if (isShort) refuse('FILEREADFAILED', `the file is cut short: ${head.length} bytes, less than its first record`);
  const ftp = ftpString(head);
  if (ftp !== undefined && (ftp === '' || !(FTP_BYTES.includes(ftp) || ftp.includes(FTP_BYTES)))) {
    refuse('FTPXFERERROR', 'the file was damaged by a text-mode (ASCII) transfer; fetch it again in binary mode');
  }
}
