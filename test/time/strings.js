// Seeded time strings: some as people write them, some any sequence of the grammar's tokens.
const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const LABELS = 'TDB TDT UTC (TDB) (UTC) EST PDT (MST) CDT AM P.M. pm (AM) Mon Friday, sat. AD B.C. (BC)'.split(' ');

const pad = (value, width = 2) => String(value).padStart(width, '0');
export const digits = (random, count) => Array.from({ length: count }, () => random.int(0, 9)).join('');

function zone(random) {
  return `UTC${random.pick('+-')}${random.int(0, 13)}${random.pick(['', ':30', ':45', `:${random.int(0, 110)}`])}`;
}

function clock(random, separator) {
  const fields = random.chance(0.2)
    ? [23, 59, random.int(59, 60)]
    : [random.int(0, 24), random.int(0, 60), random.int(0, 60)].slice(0, random.pick([1, 2, 2, 3, 3, 3]));
  return (
    fields.map((field) => pad(field)).join(separator) +
    (random.chance(0.5) ? `.${digits(random, random.int(0, 17))}` : '')
  );
}

export function writtenTime(random) {
  const year = random.pick([
    random.int(1960, 2030),
    random.int(1960, 2030),
    random.int(1, 12000),
    pad(random.int(0, 99)),
  ]);
  const [month, day] = random.chance(0.25)
    ? random.pick([
        [6, 30],
        [12, 31],
        [1, 1],
      ])
    : [random.int(1, 12), random.int(1, 31)];
  const name = MONTHS[month - 1].slice(0, random.int(3, 9));
  const ordinal = pad(random.int(0, 366), 3);
  const time = clock(random, random.chance(0.9) ? ':' : ' ');
  const label = random.chance(0.5) ? '' : ` ${random.chance(0.3) ? zone(random) : random.pick(LABELS)}`;
  return random.pick([
    `${year}-${pad(month)}-${pad(day)}T${time}${random.pick(['', 'Z'])}`,
    `${year}-${ordinal}T${time}`,
    `${year}-${pad(month)}-${pad(day)} ${time}${label}`,
    `${year}-${ordinal}${random.pick([' // ', '::', '/'])}${time}${label}`,
    `${ordinal}-${year}/${time}${label}`,
    `${year}${label} ${name} ${day} ${time}`,
    `${year} ${name} ${day} ${time}${label}`,
    `${day}-${name}-${year}${random.pick(' /')}${time}${label}`,
    `${name}. ${day}, ${random.pick(['', "'"])}${year} ${time}${label}`,
    `${month}/${day}/${year} ${time}${label}`,
    `${time} ${day} ${name} ${year}${label}`,
    `Tue ${name} ${day} ${time}${label} ${year}`,
    `JD ${random.int(-1000, 3000000)}.${digits(random, random.int(0, 10))}${label}`,
    `${random.int(2400000, 2470000)}.${digits(random, random.int(0, 10))} JD${label}`,
  ]);
}

export function tokenSoup(random) {
  const field = () =>
    random.pick([
      ...Array(5).fill(() => random.int(1, 12)),
      () => random.int(0, 99),
      () => random.int(1990, 2010),
      () => random.pick(['Jan', 'FEB', 'dec.']),
      () => random.pick([...LABELS, zone(random), 'JD', "'05", '7.0', '3.', 'Z']),
    ])();
  const gap = () =>
    random.pick([' ', ' ', ' ', ' ', '-', '/', ':', ':', ':', ', ', '//', random.pick(['T', '', '.', '\t', '::'])]);
  const parts = Array.from({ length: random.int(2, 7) }, () => `${field()}${gap()}`).join('');
  return random.chance(0.9) ? parts + field() : parts;
}

/** A written time with one character added, dropped or changed. */
export function mistypedTime(random) {
  const text = writtenTime(random);
  const at = random.int(0, text.length);
  return text.slice(0, at) + random.pick(['', ..." -/:,.T'()0Z"]) + text.slice(at + random.int(0, 1));
}
