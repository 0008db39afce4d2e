// What a shell remembers between statements, and how it runs a query.
import { namedOutput } from '../../interchange/formats.js';
import { beginOutput } from '../../io/output.js';
import type { KernelSet } from '../../kernels/kernel-set.js';
import { UsageError } from '../command.js';
import { chooseOutput, type OutputValues, type RowOutput, writeRows } from '../row-output.js';
import { writeHits } from '../search-output.js';
import type { Stdio } from '../stdio.js';
import { counted } from '../text.js';

/** The formats to which a further result cannot be added. */
const WHOLE_FORMATS = ['json', 'parquet', 'ek'];

export class Session {
  readonly kernels: KernelSet;
  readonly stdio: Stdio;
  hasQuit = false;
  #settings: OutputValues;
  /** The file that `.output` named, with the settings that hold for it alone, and the format of its results so far. */
  #file: { values: OutputValues; written?: RowOutput['format'] } | undefined;

  constructor(kernels: KernelSet, settings: OutputValues, stdio: Stdio) {
    this.kernels = kernels;
    this.stdio = stdio;
    this.#settings = settings;
  }

  get settings(): OutputValues {
    return { ...this.#settings, ...this.#file?.values };
  }

  /** A change of format holds for the present file as well as afterwards. */
  set(changes: OutputValues): void {
    this.#settings = { ...this.#settings, ...changes };
    if (this.#file && changes.format) this.#file.values = { ...this.#file.values, format: changes.format };
  }

  /** Sends results to a file, in the format that its extension names if it names one, or else to standard output. */
  async redirect(path: string | undefined, force = this.#settings.force): Promise<void> {
    this.#file = undefined;
    if (path === undefined) return;
    const { format } = this.#settings;
    const named = namedOutput(path, false);
    const keepsFormat = !(named.format || named.refusal) || (format === 'json' && named.note !== undefined);
    const output = chooseOutput({ output: path, format: keepsFormat ? format : undefined }, this.stdio);
    if (output.file === undefined) return;
    // A file that cannot be written is better refused now than after a long query.
    await (await beginOutput(path, { overwrite: force })).close();
    this.#file = { values: { output: path, force, format: output.format } };
  }

  async query(text: string, signal?: AbortSignal): Promise<void> {
    const { kernels, stdio } = this;
    const result = await kernels.query(text, { signal });
    await this.#write('row', async (output) => {
      let count = 0;
      await writeRows([result], output, stdio, { kernels, signal, onProgress: (done) => (count = done) });
      return count;
    });
    for (const note of result.notes) stdio.note(note);
  }

  search(text: string, signal?: AbortSignal): Promise<void> {
    return this.#write('hit', (output) => writeHits(this.kernels, text, output, this.stdio, { signal }));
  }

  /** Reports a failure of one statement. One that leaves no way to go on is thrown again. */
  report(error: unknown, line?: number): void {
    if (this.stdio.hasFailed) throw error;
    const place = line === undefined ? undefined : `line ${line}`;
    this.stdio.fail(error, place);
  }

  async #write(noun: string, write: (output: RowOutput) => Promise<number>): Promise<void> {
    const file = this.#file;
    const { settings } = this;
    // The clock is remembered while times are shown in another way.
    const clock = settings.time === 'sclk' ? settings.clock : undefined;
    const output = chooseOutput({ ...settings, clock }, this.stdio);
    const whole = file?.written && [file.written, output.format].find((format) => WHOLE_FORMATS.includes(format));
    if (whole) throw new UsageError(`a file in the format ${whole} holds one result; name another with .output`);
    const count = await write({ ...output, appends: file?.written !== undefined });
    if (file) file.written = output.format;
    if (this.stdio.keyboard) this.stdio.tell(counted(count, noun) + (file ? ` written to ${output.file}` : ''));
  }
}
