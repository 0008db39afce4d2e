// Between the passes: which columns there are, and how each is read from its field.
import type { ColumnSchema, ColumnType } from '../../ek/schema/schema.js';
import { describe, EkError } from '../../errors.js';
import { FieldProfile, type ValueProfile } from './column-profile.js';
import { type ConventionContext, cited, settleMark, settleOrder } from './conventions.js';
import { type CellConverter, cellConverter } from './convert.js';
import { badInput, type Notes } from './faults.js';
import { type ColumnShape, inferShape } from './infer.js';
import type { InputProfile } from './input-profile.js';
import { columnNames, legalName } from './names.js';
import type { ImportOptions } from './options.js';
import type { KnownTable } from './schemas.js';

export interface NamedField {
  readonly name: string;
  readonly header: string;
  /** Where its cell is in a record. */
  readonly position: number;
}

export interface PlannedColumn extends NamedField {
  readonly schema: ColumnSchema;
  readonly convert: CellConverter;
}

/** A column before its conventions are settled. */
interface ColumnOutline extends NamedField {
  readonly profile: FieldProfile;
  readonly schema: ColumnSchema;
  /** An inferred column of numbers, which becomes `integer` if it can. */
  readonly mayNarrow?: boolean;
}

/** Numbers under such a name may be ET, Unix time or a spreadsheet's count of days. */
const TIME_NAME = /(^|_)(ET|UTC|EPOCH|DATE|DATETIME|TIMESTAMP)$|^((BEGIN|START|END|STOP)_)?TIME$/;

/** Leaves out fields with neither a header nor a value, as spreadsheets add them at the right. */
export function nameFields({ fields, profiles }: InputProfile): NamedField[] {
  const headers = fields.map(({ header }) => header);
  const named = columnNames(headers).map((name, position) => ({ name, header: headers[position], position }));
  const isUnused = ({ header, position }: NamedField): boolean =>
    header === '' && profiles[position].count === profiles[position].placeholders && !profiles[position].placeholder;
  return named.filter((field) => !isUnused(field));
}

/** The field that an option means, by its header or its column name. */
function findField<F extends NamedField>(input: string, fields: readonly F[], option: string, key: string): F {
  const field = fields.find(({ header }) => header === key) ?? fields.find(({ name }) => name === legalName(key));
  if (field) return field;
  const known = fields.map(({ name }) => name).join(', ');
  throw new EkError(
    'SPICE(NOCOLUMN)',
    `${input}: --${option} names no column ${describe(key)}; the columns are: ${known}`,
  );
}

function inferDrafts(inputProfile: InputProfile, options: ImportOptions, notes: Notes): ColumnOutline[] {
  const fields = nameFields(inputProfile);
  if (fields.length === 0) throw badInput(inputProfile.name, 'the input is empty');
  const types = new Map<NamedField, ColumnType>(
    Object.entries(options.types ?? {}).map(([key, type]) => [findField(inputProfile.name, fields, 'type', key), type]),
  );
  return fields.map((field) => {
    const profile = inputProfile.profiles[field.position];
    const { isText = false, type: stated, isArray: isList = false } = inputProfile.fields[field.position];
    const shape: ColumnShape = stated ? { type: stated, isArray: isList } : inferShape(profile, isText);
    const { isArray, remark, type: inferred } = shape;
    const type = types.get(field) ?? inferred;
    if (remark && !types.has(field)) notes.add(`column ${field.name} is text because ${remark}; --type overrides that`);
    if (type === 'double' && !types.has(field) && TIME_NAME.test(field.name)) {
      notes.add(`column ${field.name} was kept as numbers; if they are ET seconds, give --type ${field.name}=time`);
    }
    const absent = type === 'character' && !isArray ? 0 : profile.placeholders + profile.emptyLists;
    const schema: ColumnSchema = {
      type,
      nullable: profile.count - absent < inputProfile.rowCount,
      ...(isArray && { size: 'variable' }),
      ...(isArray && type === 'character' && { length: profile.longestElement }),
    };
    return { ...field, profile, schema, mayNarrow: type === 'double' && !stated && !types.has(field) };
  });
}

function declaredDrafts(
  inputProfile: InputProfile,
  { columns }: KnownTable,
  options: ImportOptions,
  notes: Notes,
): ColumnOutline[] {
  const byPosition = (field: NamedField): NamedField => ({
    ...field,
    name: columns[field.position]?.name ?? field.name,
  });
  const fields = options.header === 0 ? nameFields(inputProfile).map(byPosition) : nameFields(inputProfile);
  const stranger = fields.find(({ name }) => !columns.some((column) => column.name === name));
  if (stranger) {
    const known = columns.map(({ name }) => name).join(', ');
    const what = `the table has no column for ${describe(stranger.header || stranger.name)}; its columns are: ${known}`;
    throw new EkError('SPICE(NOCOLUMN)', `${inputProfile.name}: ${what}`);
  }
  return columns.map(({ name, class: _, ...schema }, c) => {
    const field = fields.find((field) => field.name === name);
    if (field) return { ...field, profile: inputProfile.profiles[field.position], schema };
    const isEmpty = options.header === 0 && c < inputProfile.fields.length;
    if (inputProfile.rowCount > 0 && !isEmpty) {
      const lack = `${inputProfile.name}: column ${name} is missing, and does not allow nulls`;
      if (!schema.nullable) throw new EkError('SPICE(EKMISSINGCOLUMN)', lack);
      notes.add(`column ${name} is not in the input, and is null`);
    }
    return {
      name,
      header: name,
      position: inputProfile.fields.length,
      profile: new FieldProfile(undefined, undefined),
      schema,
    };
  });
}

function valuesOf({ profile, schema: { size = 1 } }: ColumnOutline): ValueProfile {
  return size === 1 || profile.lists === 0 ? profile.scalars : profile.elements;
}

function settle(draft: ColumnOutline, context: ConventionContext, { decimal }: ImportOptions): PlannedColumn {
  const { name, header, position, profile, schema } = draft;
  const { notes, isTyped } = context;
  const { numbers, times } = valuesOf(draft);
  const isText = schema.type === 'character';
  const mark = isTyped || isText ? 'plain' : (decimal ?? settleMark(name, numbers, context));
  const order = schema.type === 'time' ? settleOrder(name, times, context) : 'ymd';
  if (profile.placeholder && !(isText && (schema.size ?? 1) === 1)) {
    notes.add(`column ${name}: cells such as ${cited(profile.placeholder)} were read as null`);
  }
  if (profile.emptyLists > 0 && (schema.size ?? 1) !== 1)
    notes.add(`column ${name}: an EK has no empty arrays, so [] is null`);
  if (schema.type === 'time' && numbers.count > 0)
    notes.add(`column ${name}: numbers were read as ET seconds past J2000`);

  const isInteger = draft.mayNarrow && numbers.areIntegers && (mark === 'plain' || !numbers.doubts[mark]);
  const settled: ColumnSchema = isInteger ? { ...schema, type: 'integer' } : schema;
  const convert = cellConverter(settled, { mark, order, emptyMayBeBlank: !isTyped });
  return { name, header, position, schema: settled, convert };
}

/** Without `declared`, the columns are inferred. */
export function planColumns(
  inputProfile: InputProfile,
  declared: KnownTable | undefined,
  options: ImportOptions,
  notes: Notes,
): PlannedColumn[] {
  const drafts = declared
    ? declaredDrafts(inputProfile, declared, options, notes)
    : inferDrafts(inputProfile, options, notes);
  for (const [key, type] of Object.entries(options.types ?? {})) {
    const { name, schema } = findField(inputProfile.name, drafts, 'type', key);
    if (schema.type === type) continue;
    throw new EkError(
      'SPICE(BADATTRIBUTES)',
      `${inputProfile.name}: column ${name} is declared ${schema.type}, which --type cannot change`,
    );
  }
  const indexed = new Set(options.index?.map((key) => findField(inputProfile.name, drafts, 'index', key).name));
  const values = drafts.filter(({ schema }) => schema.type !== 'character').map(valuesOf);
  const context: ConventionContext = {
    name: inputProfile.name,
    isTyped: inputProfile.isTyped,
    customaryMark: inputProfile.customaryMark,
    notes,
    numbers: values.map(({ numbers }) => numbers),
    times: values.map(({ times }) => times),
  };
  return drafts
    .map((draft) => (indexed.has(draft.name) ? { ...draft, schema: { ...draft.schema, indexed: true } } : draft))
    .map((draft) => settle(draft, context, options));
}
