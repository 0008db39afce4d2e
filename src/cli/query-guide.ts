// The query language in a dozen lines, for the help of `query` and of the shell.

export const QUERY_GUIDE: readonly string[] = `  SELECT [DISTINCT] item [AS name], ... FROM table [alias], ...
    [WHERE test] [GROUP BY item, ...] [HAVING test]
    [ORDER BY item [DESC], ...] [LIMIT n] [OFFSET m]
  Items   *, a column, COUNT(*), COUNT([DISTINCT] c), MIN(c), MAX(c), SUM(c),
          AVG(c), DATE_TRUNC('day', t) with any unit from year to second
  Tests   = <> < <= > >=, BETWEEN x AND y, IN (x, y), IS [NOT] NULL, LIKE;
          join them with AND, OR, NOT. Nulls come first, so they pass c < 5
  LIKE    ignores case; * is any text, % is ONE character: c LIKE '*power*'
  Arrays  c LIKE '*two words*' tests the strings joined by blanks;
          ANY(c) = 'X' tests each element
  Times   in quotes, UTC unless labelled: '2004-07-01', '2004-183T04:48'
  Names   in brackets are never keywords: [COUNT], A.[GROUP]`.split('\n');
