// Damages valid text, token by token.
const ODD_TOKENS = [
  '',
  ' ',
  '\n',
  '\t',
  '\0',
  "'",
  '"',
  '(',
  ')',
  ',',
  '=',
  '-',
  '.',
  '@',
  '^',
  '$',
  '+',
  '*',
  'é',
  '\ud800',
  '0',
  '-1',
  '1e999',
  '2147483648',
  '7FFFFFFF',
  '9'.repeat(400),
  '__proto__',
  'constructor',
];

export function mutate(random, samples) {
  const tokensOf = (text) => text.match(/\w+|\W/g) ?? [];
  const tokens = tokensOf(random.pick(samples));
  const others = tokensOf(random.pick(samples));
  for (let n = random.pick([1, 1, 2, 4]); n > 0; n--) {
    // Headers, which hold the counts, get more than their share.
    const at = random.int(0, random.chance(0.3) ? Math.min(tokens.length, 140) : tokens.length);
    const piece = tokens
      .slice(at, at + random.int(1, 6))
      .join('')
      .slice(0, 700);
    const added = random.pick([
      random.pick(ODD_TOKENS),
      random.pick(others) ?? '',
      '',
      piece.repeat(random.pick([2, 3, 3000])),
    ]);
    tokens.splice(at, random.int(0, 2), added);
  }
  return tokens.join('');
}
