// Suggests a known name in place of a misspelt one.
const LISTED = 12;

/** Insertions, deletions, replacements and swaps of neighbours that turn one name into the other. */
function editDistance(a: string, b: string): number {
  const table = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replaced = table[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(replaced, table[i - 1][j] + 1, row[j - 1] + 1);
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], table[i - 2][j - 2] + 1);
      }
    }
    table.push(row);
  }
  return table[a.length][b.length];
}

/** The end of a message about an unknown name: the nearest known one or, if none is near, what there is. */
export function suggestion(name: string, known: readonly string[], plural: string): string {
  let nearest: string | undefined;
  let least = Math.max(1, Math.floor(Math.min(name.length, 24) / 3)) + 1;
  for (const candidate of known) {
    const distance = Math.abs(candidate.length - name.length) < least ? editDistance(name, candidate) : least;
    if (distance < least) [nearest, least] = [candidate, distance];
  }
  nearest ??= name.length > 2 ? known.find((candidate) => candidate.includes(name)) : undefined;
  if (nearest !== undefined) return `did you mean ${nearest}?`;
  const names = [...new Set(known)];
  if (names.length === 0) return `there are no ${plural}`;
  return `the ${plural} are ${names.slice(0, LISTED).join(', ')}${names.length > LISTED ? ', ...' : ''}`;
}
