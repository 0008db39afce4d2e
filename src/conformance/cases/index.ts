// The list of all the conformance cases, roughly from the simplest to the hardest.
import type { Case } from '../case.js';
import { COLUMN_CASES } from './columns.js';
import { EDIT_CASES } from './edits.js';
import { FILE_CASES } from './files.js';
import { TREE_CASES } from './trees.js';

const LITTLE_ENDIAN = [...COLUMN_CASES, ...TREE_CASES, ...EDIT_CASES, ...FILE_CASES];
const ALSO_BIG_ENDIAN = [
  'classes-1-to-6',
  'classes-7-to-9',
  'pages-fast-load',
  'index-depth-2',
  'comments-short',
  'das-clusters',
];

export const CASES: readonly Case[] = [
  ...LITTLE_ENDIAN,
  ...LITTLE_ENDIAN.filter(({ name }) => ALSO_BIG_ENDIAN.includes(name)).map(
    (original): Case => ({
      ...original,
      name: `big-endian-${original.name}`,
      purpose: `\`${original.name}\` in big-endian order`,
      isBigEndian: true,
    }),
  ),
];
