// Has DuckDB read the Parquet export of every table of some EKs, and compares each cell with the EK's.
//
//   npm run build
//   node scripts/check-parquet.js samples/cruise.bdb [more EKs]
import { openEk } from '../dist/index.js';
import { assertParquetAgrees } from '../test/interchange/duckdb.js';
import { scratchPath } from '../test/support/scratch.js';

const files = process.argv.slice(2);
if (files.length === 0) {
  console.error('Usage: node scripts/check-parquet.js EK...');
  process.exit(2);
}
const path = scratchPath('table.parquet');
for (const file of files) {
  const ek = await openEk(file);
  for (const table of ek.tables.map((name) => ek.table(name))) {
    for (const time of ['utc', 'et']) await assertParquetAgrees(table, time, path);
    console.log(`${file}: ${table.name}: ${table.rowCount * table.columns.length} cells agree, as UTC and as ET`);
  }
  await ek.close();
}
