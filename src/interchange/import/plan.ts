// Between the passes: settles the type of each column, and how each input writes its values.
import type { ColumnSchema } from '../../ek/schema/schema.js';
import { EkError } from '../../errors.js';
import type { ValueProfile } from './column-profile.js';
import { type ConventionContext, cited, settleMark, settleOrder } from './conventions.js';
import type { Conventions } from './convert.js';
import { Notes } from './faults.js';
import { findField, type NamedField } from './fields.js';
import type { InputProfile, ReadInput } from './input-profile.js';
import { legalName } from './names.js';
import type { DecimalMark } from './numbers.js';
import type { ImportOptions } from './options.js';
import {
  type ColumnOutline,
  declaredOutline,
  declaredOutlines,
  fieldsFor,
  inferOutline,
  inferOutlines,
} from './outline.js';
import type { KnownTable } from './schemas.js';
import { type TimeReading, timeReading } from './times-reading.js';

export interface PlannedColumn extends NamedField {
  readonly schema: ColumnSchema;
  conventionsOf(input: ReadInput): Conventions;
}

/** What the columns of one import share. */
interface PlanContext extends ConventionContext {
  readonly inputs: readonly ReadInput[];
  readonly options: ImportOptions;
  /** The columns are those of the table appended to. */
  readonly isExisting: boolean;
}

function valuesOf({ profile, schema: { size = 1 } }: ColumnOutline): ValueProfile {
  return size === 1 || profile.lists === 0 ? profile.scalars : profile.elements;
}

function planContext(
  { name, inputs }: InputProfile,
  outlines: readonly ColumnOutline[],
  rest: Pick<PlanContext, 'options' | 'notes' | 'isExisting'>,
): PlanContext {
  const values = outlines.filter(({ schema }) => schema.type !== 'character').map(valuesOf);
  return {
    ...rest,
    name,
    inputs,
    customaryMarks: inputs.filter(({ isTyped }) => !isTyped).map(({ customaryMark = 'point' }) => customaryMark),
    numbers: values.map(({ numbers }) => numbers),
    times: values.map(({ times }) => times),
  };
}

function markOf(outline: ColumnOutline, context: PlanContext): DecimalMark {
  if (outline.schema.type === 'character' || context.customaryMarks.length === 0) return 'plain';
  return context.options.decimal ?? settleMark(outline.name, valuesOf(outline).numbers, context);
}

function areIntegers(outline: ColumnOutline, mark: DecimalMark): boolean {
  const { numbers } = valuesOf(outline);
  return numbers.areIntegers && (mark === 'plain' || !numbers.doubts[mark]);
}

/** How each input that has the column writes its times. An input may state a scale of its own. */
function timeReadings(
  outline: ColumnOutline,
  { inputs, options }: PlanContext,
): Map<ReadInput, TimeReading | undefined> {
  const { name, position, given, profile, nanIsNull } = outline;
  const { first, numbers } = valuesOf(outline);
  const hasNumbers = numbers.count > (nanIsNull ? profile.nans : 0);
  const readings = new Map<ReadInput, TimeReading | undefined>();
  for (const input of inputs) {
    const field = input.fields[input.positions.indexOf(position)];
    if (!field) continue;
    const { header, scale } = field;
    try {
      readings.set(input, timeReading({ name, header, scale, type: given, example: first?.text, hasNumbers }, options));
    } catch (error) {
      if (!(error instanceof EkError && error.column)) throw error;
      throw new EkError(error.code, error.reason, { file: input.name, column: error.column });
    }
  }
  return readings;
}

function noteNulls(
  { name, position, profile, schema, isClock, nanIsNull }: ColumnOutline,
  { inputs, notes }: PlanContext,
): void {
  const isArray = (schema.size ?? 1) !== 1;
  const keepsWords = schema.type === 'character' && !isArray && !isClock;
  for (const example of [keepsWords ? undefined : profile.placeholder, nanIsNull ? profile.nan : undefined]) {
    if (example) notes.add(`column ${name}: cells such as ${cited(example)} were read as null`);
  }
  if (profile.emptyLists > 0 && isArray) notes.add(`column ${name}: an EK has no empty arrays, so [] is null`);
  const lacking = inputs.filter(
    ({ positions, rowCount }) => position >= 0 && rowCount > 0 && !positions.includes(position),
  );
  if (lacking.length === 0) return;
  const others = lacking.length > 1 ? ` and ${lacking.length - 1} more` : '';
  notes.add(`column ${name} is not in ${lacking[0].name}${others}, and is null there`);
}

function settle(outline: ColumnOutline, context: PlanContext): PlannedColumn {
  const { name, header, position, profile, schema, given, isClock = false, nanIsNull = false } = outline;
  const { notes, isExisting } = context;
  const { numbers, times } = valuesOf(outline);
  const isTime = schema.type === 'time';
  const mark = markOf(outline, context);
  const order = isTime && !/^time:(unix|m?jd|sclk)/.test(given ?? '') ? settleOrder(name, times, context) : 'ymd';
  noteNulls(outline, context);
  const readings = isTime ? timeReadings(outline, context) : undefined;
  const etNotes =
    numbers.count > (nanIsNull ? profile.nans : 0)
      ? [`column ${name}: numbers were read as ET seconds past J2000`]
      : [];
  for (const reading of readings?.values() ?? []) for (const note of reading?.notes ?? etNotes) notes.add(note);
  if (schema.type === 'double' && numbers.inexact) {
    notes.add(`column ${name}: whole numbers such as ${cited(numbers.inexact)} have more digits than a double keeps`);
  }
  return {
    name,
    header,
    position,
    schema: outline.mayNarrow && areIntegers(outline, mark) ? { ...schema, type: 'integer' } : schema,
    conventionsOf: (input) => ({
      mark: input.isTyped ? 'plain' : mark,
      order,
      readTime: readings?.get(input)?.read,
      emptyMayBeBlank: !input.isTyped && !isExisting && input.positions.includes(position),
      nanIsNull,
      wordsAreNull: input.fields[input.positions.indexOf(position)]?.wordsAreNull,
      isClock,
    }),
  };
}

/** Without `declared`, the columns are inferred. `isExisting` says that it is the table appended to, and no schema. */
export function planColumns(
  inputProfile: InputProfile,
  { declared, isExisting = false }: { declared?: KnownTable; isExisting?: boolean },
  options: ImportOptions,
  notes: Notes,
): PlannedColumn[] {
  const outlines = declared
    ? declaredOutlines(inputProfile, declared.columns, isExisting, options, notes)
    : inferOutlines(inputProfile, options, notes);
  const indexed = new Set(options.index?.map((key) => findField(inputProfile.name, outlines, 'index', key).name));
  const context = planContext(inputProfile, outlines, { options, notes, isExisting });
  return outlines
    .map((outline) =>
      indexed.has(outline.name) ? { ...outline, schema: { ...outline.schema, indexed: true } } : outline,
    )
    .map((outline) => settle(outline, context));
}

/** A declared column, widened as far as its field needs and `--widen` allows. */
function widened(outline: ColumnOutline, rowCount: number, context: PlanContext): ColumnSchema {
  const { schema, profile, isClock, nanIsNull } = outline;
  const { type, size, length } = schema;
  const keepsWords = type === 'character' && size === 1 && !isClock;
  const absent = keepsWords ? 0 : profile.placeholders + profile.emptyLists + (nanIsNull ? profile.nans : 0);
  const needsDouble =
    type === 'integer' && !valuesOf(outline).numbers.inexact && !areIntegers(outline, markOf(outline, context));
  const longest = size === 1 || profile.scalars.count > 0 ? profile.longest : profile.longestElement;
  return {
    ...schema,
    type: needsDouble ? 'double' : type,
    size: size === 1 || (profile.scalars.count === 0 && [0, size].includes(profile.listSize)) ? size : 'variable',
    nullable: schema.nullable || profile.count - absent < rowCount,
    ...(typeof length === 'number' && { length: Math.max(length, longest) }),
  };
}

/** The columns that the table needs for the new rows: its own, widened, and then one for each field that it lacks. */
export function neededColumns(
  inputProfile: InputProfile,
  { columns }: KnownTable,
  options: ImportOptions,
  notes = new Notes(),
): (ColumnSchema & { name: string })[] {
  const fields = fieldsFor(inputProfile, columns);
  const typeOf = ({ name, header }: NamedField) =>
    Object.entries(options.types ?? {}).find(([key]) => key === header || legalName(key) === name)?.[1];
  const outlines = fields.map((field) => {
    const column = columns.find(({ name }) => name === field.name);
    if (!column) return inferOutline(inputProfile, field, typeOf(field), notes);
    return declaredOutline(inputProfile, field, column, typeOf(field), true);
  });
  // The plan that follows says all that there is to say about conventions.
  const context = planContext(inputProfile, outlines, { options, notes: new Notes(), isExisting: true });
  const own = columns.map((column) => {
    const outline = outlines.find(({ name }) => name === column.name);
    if (outline) return { ...widened(outline, inputProfile.rowCount, context), name: column.name };
    return { ...column, nullable: column.nullable || inputProfile.rowCount > 0 };
  });
  const added = outlines.filter(({ name }) => !columns.some((column) => column.name === name));
  return [
    ...own,
    ...added.map((outline) => ({ name: outline.name, ...settle(outline, context).schema, nullable: true })),
  ];
}
