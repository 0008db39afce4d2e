import { readFileSync } from 'node:fs';
import { openEk } from 'ekernel';
import { collect, fixture } from '../../support/ek-files.js';
import { mutate } from '../mutate.js';

const QUERIES = [
  "SELECT I, V FROM MIXED WHERE (I > 1 OR NOT C LIKE '*a%') AND D IS NOT NULL ORDER BY T DESC, C LIMIT 5;",
  "SELECT A.I, B.C FROM MIXED A, PACKED B WHERE A.I = B.I AND B.T BETWEEN '2000 JAN 1' AND 'GLL SCLK 1/1:0:1'",
  "select count(*) from packed where c in ('a', \"b\", '') and i not between -1.5e0 and (3) and d <> i",
  'SELECT * FROM EMPTY E, MIXED WHERE E.I ^= MIXED.I AND E.T <= MIXED.T',
  "SELECT DATE_TRUNC('day', T) AS [DAY], COUNT(DISTINCT C), SUM(I), AVG(D) FROM MIXED GROUP BY DAY HAVING MAX(C) > 'a' ORDER BY COUNT(*) OFFSET 1",
  "SELECT DISTINCT C, DA, MIN(I) AS MIN FROM MIXED AS M WHERE '2000-002' BETWEEN T AND T OR 5 < I GROUP BY C, DA ORDER BY MIN DESC",
  "SELECT M.[I] FROM MIXED M, PACKED P WHERE NOT ANY(IA) = 1 AND CA LIKE '*a b*' AND 'a' LIKE P.C AND M.I <= P.D AND P.I < M.D AND 1 IN (1, M.I)",
];

const ek = await openEk(readFileSync(fixture('all-classes.bdb')));

export const PARSERS = {
  query: async (random) => collect(await ek.query(mutate(random, QUERIES))),
};
