// Decides which token is which field. The roles are Y year, m month, D day of month, y day of year, and H, M, S.
import type { Tokens } from './tokens.js';

const NONE = [''];
const HOUR = ['i', 'n'];
const COLONS = ['i:i', 'i:n', 'i:i:i', 'i:i:n'];
const BLANKS = ['ii', 'in', 'iii', 'iin'];
const ISO = [...NONE, ...HOUR, ...COLONS].flatMap((time) => [time, `${time}x`]);

/** Date shapes, where `*` places the time; the roles of the date's fields; and the time shapes allowed. */
const LAYOUTS: readonly (readonly [dates: string, roles: string, ...times: string[][]])[] = [
  ['Y-i-it* i-i-it*', 'YmD', ISO],
  ['Y-it* i-it*', 'Yy', ISO],
  ['Y-i/* Y-id* Yid* iid*', 'Yy', NONE, COLONS],
  ['i-i/* i-id*', 'Yy', COLONS],
  ['i-Y/* i-Yd* iYd*', 'yY', NONE, COLONS],
  ['Yii* imi*', 'YmD', NONE, HOUR, COLONS, BLANKS],
  ['Ymi*', 'YmD', NONE, HOUR, COLONS],
  ['Yin* Ymn* imn*', 'YmD', NONE],
  ['iim*', 'YDm', NONE, HOUR, COLONS, BLANKS],
  ['Yim*', 'YDm', NONE, HOUR, COLONS],
  ['Ynm* inm*', 'YDm', NONE],
  ['mii*', 'mDY', NONE, HOUR, COLONS, BLANKS],
  ['iiY* miY*', 'mDY', NONE, HOUR, COLONS],
  ['inY* mnY* mni*', 'mDY', NONE],
  ['i/i/i* i-i-Y*', 'mDY', NONE, COLONS],
  ['i/i/Y*', 'mDY', NONE, ['i:i', '/i:n', 'i:i:i', 'i:i:n']],
  ['imY*', 'DmY', NONE, HOUR, COLONS],
  ['nmY*', 'DmY', NONE],
  ['*imY im*Y', 'DmY', COLONS],
  ['*miY mi*Y *i/i/i *i/i/Y *i-i-Y', 'mDY', COLONS],
];

type Rewrite = readonly [shape: string, roles: string];

const CLOCK_GUESSES: readonly Rewrite[] = [
  ['i:i:i:n', 'D_H_M_S'],
  ['i:i:i:i', 'D_H_M_S'],
  ['i:i:n', 'H_M_S'],
  ['i:i:i', 'H_M_S'],
  ['i:n', 'H_M'],
  ['i:i', 'H_M'],
];

const DATE_GUESSES: readonly (readonly [pattern: RegExp, roles: string])[] = [
  [/^mi/, 'mD'],
  [/Siim$/, 'SYDm'],
  [/im$/, 'Dm'],
  [/miY$/, 'mDY'],
  [/Ymi/, 'YmD'],
  [/Smi/, 'SmD'],
  [/Mmi/, 'MmD'],
  [/imY/, 'DmY'],
  [/imH/, 'DmH'],
  [/Yid/, 'Yy_'],
  [/iYd/, 'yY_'],
  [/Ydi/, 'Y_y'],
];

/** The sets of roles that make a time, in character order. */
const COMPLETE = /^(?:D(?:H|HM|HMS)?Ym|(?:H|HM|HMS)?Yy)$/;
const STRAY_PUNCTUATION = /[-,/:d.]{2}|^[-,/:.]|[-,/:.]$/;

/** Safe to share: it is a constant, built on first use because programs that read only plain ISO strings never need it. */
let rolesByShape: Map<string, string> | undefined;

function expandLayouts(): Map<string, string> {
  const expanded = new Map<string, string>();
  for (const [dates, roles, ...times] of LAYOUTS) {
    for (const date of dates.split(' ')) {
      for (const time of times.flat()) {
        expanded.set(date.replace('*', time), spread(roles, date).replace('*', spread('HMS', time)));
      }
    }
  }
  return expanded;
}

/** Deals the roles out to the fields of a shape, and marks its separators for removal. */
function spread(roles: string, shape: string): string {
  let next = 0;
  return shape.replace(/[^*]/g, (kind) => ('inYm'.includes(kind) ? roles[next++] : '_'));
}

/** Gives every token its role, if the shape is a known layout. */
export function applyLayout(tokens: Tokens): boolean {
  rolesByShape ??= expandLayouts();
  const roles = rolesByShape.get(tokens.shape);
  if (roles !== undefined) tokens.relabel(0, roles);
  return roles !== undefined;
}

/** As `applyLayout`, but overlooks separators and then guesses, as SPICE does. */
export function inferLayout(tokens: Tokens): boolean {
  if (applyLayout(tokens)) return true;
  if (STRAY_PUNCTUATION.test(tokens.shape)) return false;
  for (const separator of ',-/') {
    tokens.dropAll(separator);
    if (applyLayout(tokens)) return true;
  }

  CLOCK_GUESSES.some(([shape, roles]) => tokens.rewrite(shape, roles, 'last'));
  tokens.dropAll(':');
  const guess = DATE_GUESSES.find(([pattern]) => pattern.test(tokens.shape));
  if (guess) tokens.relabel(tokens.shape.search(guess[0]), guess[1]);
  return COMPLETE.test([...tokens.shape].sort().join(''));
}
