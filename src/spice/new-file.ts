// The first record of a file that a routine creates.
import { FileRecord } from '../das/format/file-record.js';
import { MAX_ADDRESS, RECORD_BYTES } from '../das/format/records.js';
import { EkError } from '../errors.js';
import { checkInteger, checkText } from './arguments.js';

export function newHeader(type: string, ifname: string, commentRecords: number): FileRecord {
  if (commentRecords * RECORD_BYTES > MAX_ADDRESS) throw new EkError('EKERNEL(LIMIT)', 'comments are limited to 2 GiB');
  const header = FileRecord.create(`DAS/${type}`, checkText('the internal file name', ifname), 'little');
  return header.withCounts({ commentRecords });
}

export function scratchHeader(): FileRecord {
  return newHeader('TEST', 'DAS SCRATCH FILE', 0);
}

export function checkNotNegative(what: string, count: number): number {
  if (checkInteger(what, count) >= 0) return count;
  throw new EkError('SPICE(INVALIDCOUNT)', `${what} is ${count}, but must not be negative`);
}
