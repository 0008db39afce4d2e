import { MemoryFile } from 'ekernel';
import { importFile } from 'ekernel/interchange';
import { mutate } from '../mutate.js';

const CSV = [
  'ID,ET,NOTE,PARAMS\n1,2031-03-14T09:26:53.5,"a ""b""\nc","[1.5,2]"\r\n2,2031-073T00:00:00,\'=1,[3]\n,,,\n3,NaT,é,[]\n',
  'sep=;\nlevel;day;tags\n1.234,5;25.03.2020;"[""x"",9007199254740993]"\n# note\nUNK;03.04.2020;\nTotal;;\n',
  'T, SCLK, V\n2031-063T05:06:07, "1100000000.230  " ,  1.5e3\n"N/A"  , "1100000007.023", -0\n',
];

const JSON_TEXTS = [
  '{"ID":1,"ET":"2031-03-14T09:26:53","A":[1.5,NaN],"S":"\\u00e9\\"\\ud83d\\ude80"}\n// note\n{"id":2,"O":{"k":[null,{}]},"A":[]}\n',
  '[\n  {"A": 1, "B": ["x", 1e999]},\n  {"A": -Infinity, "B": null}\n]\n',
  '{"A":{"0":1,"5":2},"B":{"0":"x","5":null}}',
  '{"count":2,"result":{"data":[{"A":1},{"A":2}]}}',
  '{"columns":["A","B"],"index":[3,4],"data":[[1,"x"],[2,"y"]]}',
];

const importing = (samples, name) => (random) =>
  importFile(Buffer.from(mutate(random, samples)), new MemoryFile(), { name });

export const PARSERS = {
  csv: importing(CSV, 'in.csv'),
  json: importing(JSON_TEXTS, 'in.json'),
};
