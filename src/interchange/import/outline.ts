// Which columns the table has and which field feeds each: inferred from the profiles, or matched with declared columns.
import type { ColumnInfo, ColumnSchema } from '../../ek/schema/schema.js';
import { describe, EkError } from '../../errors.js';
import { clockEvidence } from './clock-readings.js';
import { FieldProfile } from './column-profile.js';
import { badInput, type Notes } from './faults.js';
import { findField, keptFields, type NamedField, nameFields } from './fields.js';
import { type ColumnShape, inferShape, JSON_STRINGS } from './infer.js';
import type { InputProfile } from './input-profile.js';
import { baseType, type ImportOptions, type ImportType } from './options.js';

/** A column before its conventions are settled. */
export interface ColumnOutline extends NamedField {
  readonly profile: FieldProfile;
  readonly schema: ColumnSchema;
  /** What the option `types` says. */
  readonly given?: ImportType;
  /** An inferred column of numbers, which becomes `integer` if it can. */
  readonly mayNarrow?: boolean;
  readonly isClock?: boolean;
  readonly nanIsNull?: boolean;
}

/** Numbers under such a name may be ET, Unix time or a spreadsheet's count of days. */
const TIME_NAME = /(^|_)(ET|UTC|EPOCH|DATE|DATETIME|TIMESTAMP)$|^((BEGIN|START|END|STOP)_)?TIME$/;

function givenTypes(
  file: string,
  fields: readonly NamedField[],
  { types = {} }: ImportOptions,
): Map<string, ImportType> {
  return new Map(Object.entries(types).map(([key, type]) => [findField(file, fields, 'type', key).name, type]));
}

function clockRemark({ inputs, profiles, fields }: InputProfile, { name, position }: NamedField): string | undefined {
  if (fields[position].type) return undefined;
  return clockEvidence(name, profiles[position], inputs.some(({ isTyped }) => isTyped) ? [] : profiles);
}

/** NaN stands for a missing time, except beside ET seconds, where export writes it for itself. */
function isNanNull({ nans, scalars }: FieldProfile, given: ImportType | undefined): boolean {
  return nans > 0 && (scalars.numbers.count === nans || /^time:(?!tdb|utc)/.test(given ?? ''));
}

/** The narrowest column for a field, or one of the type that was given. */
export function inferOutline(
  inputProfile: InputProfile,
  field: NamedField,
  given: ImportType | undefined,
  notes: Notes,
): ColumnOutline {
  const { name, position } = field;
  const profile = inputProfile.profiles[position];
  const { isText = false, type: stated, isArray: isStatedArray = false } = inputProfile.fields[position];
  const strings = inputProfile.inputs[0].format === 'jsonl' ? JSON_STRINGS : 'declared as strings';
  const shape: ColumnShape = stated
    ? { type: stated, isArray: isStatedArray }
    : inferShape(profile, isText ? strings : undefined);
  const clock = shape.type === 'double' && !given ? clockRemark(inputProfile, field) : undefined;
  const type = given ? baseType(given) : clock ? 'character' : shape.type;
  const { isArray } = shape;
  const remark = clock ?? shape.remark;
  if (remark && !given) notes.add(`column ${name} is text because ${remark}; --type overrides that`);
  if (type === 'double' && !given && TIME_NAME.test(name)) {
    notes.add(`column ${name} was kept as numbers; if they are ET seconds, give --type ${name}=time`);
  }
  const isClock = clock !== undefined;
  const nanIsNull = isClock || (type === 'time' && isNanNull(profile, given));
  const isPlainText = type === 'character' && !isArray && !isClock;
  const absent = isPlainText ? 0 : profile.placeholders + profile.emptyLists + (nanIsNull ? profile.nans : 0);
  const schema: ColumnSchema = {
    type,
    nullable: profile.count - absent < inputProfile.rowCount,
    ...(isArray && { size: 'variable' }),
    ...(isArray && type === 'character' && { length: profile.longestElement }),
  };
  return { ...field, profile, schema, given, isClock, nanIsNull, mayNarrow: type === 'double' && !given && !stated };
}

export function inferOutlines(inputProfile: InputProfile, options: ImportOptions, notes: Notes): ColumnOutline[] {
  const fields = nameFields(inputProfile);
  if (fields.length === 0) throw badInput({ file: inputProfile.name }, 'the input is empty');
  const types = givenTypes(inputProfile.name, fields, options);
  return fields.map((field) => inferOutline(inputProfile, field, types.get(field.name), notes));
}

/** The fields, named by the columns in their order if the input has no header. */
export function fieldsFor(inputProfile: InputProfile, columns: readonly ColumnInfo[]): NamedField[] {
  const named = nameFields(inputProfile);
  if (inputProfile.fields.some(({ header }) => header !== '')) return named;
  const kept = keptFields(inputProfile);
  return kept.flatMap((field, c) => {
    if (c < columns.length) return { ...field, name: columns[c].name };
    return named.some(({ position }) => position === field.position) ? field : [];
  });
}

/** A declared column with the field that feeds it. */
export function declaredOutline(
  inputProfile: InputProfile,
  field: NamedField,
  schema: ColumnSchema,
  given: ImportType | undefined,
  isExisting: boolean,
): ColumnOutline {
  const profile = inputProfile.profiles[field.position];
  // Rows that are appended are read as the table's first rows were. Under a schema, text stays exactly as it is.
  const isText = schema.type === 'character' && schema.size === 1;
  const isClock =
    isExisting && isText && !profile.scalars.numbers.lossy && clockRemark(inputProfile, field) !== undefined;
  const mayBeNull = isExisting || (schema.nullable && (profile.scalars.times.count > 0 || given !== undefined));
  const nanIsNull = isClock || (schema.type === 'time' && mayBeNull && isNanNull(profile, given));
  return { ...field, profile, schema, given, isClock, nanIsNull };
}

/** A table's types were inferred from its first rows, which may have misled, as a column with no values does. */
function mismatch(inputProfile: InputProfile, field: NamedField, schema: ColumnSchema): string | undefined {
  const { isText, type: stated } = inputProfile.fields[field.position];
  const type = stated ?? inferShape(inputProfile.profiles[field.position], isText ? JSON_STRINGS : undefined).type;
  const clock = type === 'double' ? clockRemark(inputProfile, field) : undefined;
  if (clock) return schema.type === 'double' ? `holds numbers, although ${clock}` : undefined;
  if (schema.type !== 'character' || !schema.nullable || type === 'character') return undefined;
  return `is text in the table, so its ${type === 'time' ? 'times' : 'numbers'} were stored as text`;
}

/** `isExisting` says that the columns are those of the table appended to, rather than of a schema. */
export function declaredOutlines(
  inputProfile: InputProfile,
  columns: readonly ColumnInfo[],
  isExisting: boolean,
  options: ImportOptions,
  notes: Notes,
): ColumnOutline[] {
  const { name: file, inputs } = inputProfile;
  const advice = (what: string): string => (isExisting && !options.widen ? `; give --widen to ${what}` : '');
  const fields = fieldsFor(inputProfile, columns);
  const stranger = fields.find(({ name }) => !columns.some((column) => column.name === name));
  if (stranger) {
    const known = columns.map(({ name }) => name).join(', ');
    const what = `the table has no column for ${describe(stranger.header || stranger.name)}; its columns are: ${known}`;
    const place = { file: inputs.find(({ positions }) => positions.includes(stranger.position))?.name };
    throw new EkError('SPICE(NOCOLUMN)', what + advice('add it, or --drop to leave it out'), place);
  }
  const all = columns.map(({ name }) => {
    const field = fields.find((field) => field.name === name);
    return field ?? { name, header: name, position: -1 };
  });
  const types = givenTypes(file, all, options);
  return columns.map(({ name, class: _, ...schema }, c) => {
    const given = types.get(name);
    if (given && baseType(given) !== schema.type) {
      const what = `column ${name} is declared ${schema.type}, which --type cannot change`;
      throw new EkError('SPICE(BADATTRIBUTES)', what, { file });
    }
    if (all[c].position >= 0) {
      const remark = isExisting && !given && mismatch(inputProfile, all[c], schema);
      if (remark) notes.add(`column ${name} ${remark}; the first import sets the type, which --type can declare`);
      return declaredOutline(inputProfile, all[c], schema, given, isExisting);
    }
    if (inputProfile.rowCount > 0) {
      const lack = `column ${name} is missing, and does not allow nulls${advice('allow them')}`;
      if (!schema.nullable) throw new EkError('SPICE(EKMISSINGCOLUMN)', lack, { file });
      notes.add(`column ${name} is not in the input, and is null`);
    }
    return { ...all[c], profile: new FieldProfile(), schema };
  });
}
