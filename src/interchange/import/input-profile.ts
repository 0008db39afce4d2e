// The first pass: reads every input to its end, profiles the fields and spools their cells.
import type { ColumnType } from '../../ek/schema/schema.js';
import { TimeSlice } from '../../io/time-slice.js';
import type { InputField, InputTable } from './cells.js';
import { FieldProfile } from './column-profile.js';
import { leapSecondsOf } from './convert.js';
import { Notes } from './faults.js';
import { FieldReader } from './field-cells.js';
import { openTable } from './layouts/open-table.js';
import { legalName } from './names.js';
import type { ImportOptions } from './options.js';
import type { Spool } from './spool.js';
import type { TextInput } from './text-source.js';

/** An input that has been read. */
export interface ReadInput extends Pick<InputTable, 'name' | 'format' | 'fields' | 'isTyped' | 'customaryMark'> {
  /** For each of its fields, the position among the fields of all inputs. */
  readonly positions: readonly number[];
  readonly rowCount: number;
}

export interface InputProfile {
  /** Of the first input. */
  readonly name: string;
  /** The name is a file's, and can name the table. */
  readonly isFile: boolean;
  readonly inputs: readonly ReadInput[];
  /** Of all inputs, in the order in which they turned up. */
  readonly fields: readonly InputField[];
  /** The fields that the options leave out, as they name them. */
  readonly drop: readonly string[];
  /** One for each field. */
  readonly profiles: readonly FieldProfile[];
  readonly rowCount: number;
  /** Rows with nothing filled in, which `rowCount` leaves out. */
  readonly emptyRows: number;
}

/** The type that all of these fields state, if they agree. */
function sharedType(fields: readonly InputField[]): ColumnType | undefined {
  const types = new Set(
    fields.map(({ type, isArray }) => (Boolean(isArray) === Boolean(fields[0].isArray) ? type : undefined)),
  );
  if (types.size === 2 && types.has('integer') && types.has('double')) return 'double';
  return types.size === 1 ? fields[0].type : undefined;
}

class Profiler {
  readonly #inputs: ReadInput[] = [];
  /** For each position, its field in each input that has one. */
  readonly #namesakes: InputField[][] = [];
  readonly #profiles: FieldProfile[] = [];
  readonly #spool: Spool;
  readonly #options: ImportOptions;
  readonly #reader: FieldReader;
  readonly #slice = new TimeSlice();
  #emptyRows = 0;
  #bytesRead = 0;

  constructor(spool: Spool, options: ImportOptions) {
    this.#spool = spool;
    this.#options = options;
    this.#reader = new FieldReader(options.nulls ?? [], leapSecondsOf(options));
  }

  get result(): InputProfile {
    const [{ name }] = this.#inputs;
    return {
      name,
      isFile: /\.\w+($|\?)/.test(name),
      inputs: this.#inputs,
      fields: this.#namesakes.map((all) => ({
        ...all[0],
        isText: all.every(({ isText }) => isText),
        type: sharedType(all),
      })),
      drop: this.#options.drop ?? [],
      profiles: this.#profiles,
      rowCount: this.#inputs.reduce((sum, { rowCount }) => sum + rowCount, 0),
      emptyRows: this.#emptyRows,
    };
  }

  async read(table: InputTable, isAlone: boolean): Promise<void> {
    const { name, format, fields, isTyped, customaryMark } = table;
    const { decimal, onProgress, signal } = this.#options;
    const traits = { file: isAlone ? undefined : name, mark: isTyped ? ('plain' as const) : decimal };
    const positions: number[] = [];
    let rowCount = 0;
    for await (const block of table.blocks) {
      this.#place(fields, positions);
      const empty = block.empties.subarray(0, block.length).reduce((sum, isEmpty) => sum + isEmpty, 0);
      this.#emptyRows += empty;
      rowCount += block.length - empty;
      await this.#spool.add(this.#inputs.length, block, (field) =>
        this.#reader.read(block, field, this.#profiles[positions[field]], {
          ...traits,
          wordsAreNull: fields[field].wordsAreNull,
        }),
      );
      onProgress?.(this.#bytesRead + table.bytesRead, isAlone ? table.size : undefined, 'reading');
      if (this.#slice.isOver) await this.#slice.yield();
      signal?.throwIfAborted();
    }
    this.#place(fields, positions);
    this.#bytesRead += table.bytesRead;
    onProgress?.(this.#bytesRead, isAlone ? table.size : undefined, 'reading');
    signal?.throwIfAborted();
    this.#inputs.push({ name, format, fields, isTyped, customaryMark, positions, rowCount });
  }

  /** Gives a position to each new field of an input: that of its namesake in an earlier input, or one of its own. */
  #place(fields: readonly InputField[], positions: number[]): void {
    const headers = new Set(fields.map(({ header }) => header));
    for (const field of fields.slice(positions.length)) {
      const { header } = field;
      const find = (fits: (other: string) => boolean): number | undefined => {
        const found = this.#namesakes.findIndex(([other], at) => fits(other.header) && !positions.includes(at));
        return found < 0 ? undefined : found;
      };
      const name = legalName(header);
      const earlier =
        this.#inputs.length === 0
          ? undefined
          : (find((other) => other === header) ??
            find((other) => name !== '' && legalName(other) === name && !headers.has(other)));
      const position = earlier ?? this.#profiles.push(new FieldProfile(this.#options.dates)) - 1;
      this.#namesakes[position] = [...(this.#namesakes[position] ?? []), field];
      positions.push(position);
    }
  }
}

/** `known` has the column names that a schema expects. */
export async function profileInputs(
  inputs: readonly TextInput[],
  spool: Spool,
  known: ReadonlySet<string>,
  options: ImportOptions,
  notes: Notes,
): Promise<InputProfile> {
  const profiler = new Profiler(spool, options);
  const isAlone = inputs.length === 1;
  for (const input of inputs) {
    const own = new Notes();
    const table = await openTable(input, known, options, own);
    // The input may be the very file that is replaced, and some systems cannot replace one that is open.
    await profiler.read(table, isAlone).finally(() => table.close());
    for (const note of own.all) notes.add(isAlone ? note : `${table.name}: ${note}`);
  }
  return profiler.result;
}
