// Gives the fields of an input their column names, and finds those that an option means.
import { describe, EkError } from '../../errors.js';
import type { InputProfile } from './input-profile.js';
import { columnNames, legalName } from './names.js';

export interface NamedField {
  readonly name: string;
  readonly header: string;
  /** Where it is among the fields of the input. */
  readonly position: number;
}

/** The field that an option means, by its header or its column name. */
export function findField<F extends NamedField>(file: string, fields: readonly F[], option: string, key: string): F {
  const field = fields.find(({ header }) => header === key) ?? fields.find(({ name }) => name === legalName(key));
  if (field) return field;
  const known = fields.map(({ name }) => name).join(', ');
  throw new EkError('SPICE(NOCOLUMN)', `--${option} names no column ${describe(key)}; the columns are: ${known}`, {
    file,
  });
}

/** All fields but those that `--drop` names or the layout omits. */
export function keptFields({ name: file, fields, drop }: InputProfile): NamedField[] {
  const headers = fields.map(({ header }) => header);
  const named = columnNames(headers).map((name, position) => ({ name, header: headers[position], position }));
  const dropped = drop.map((key) => findField(file, named, 'drop', key));
  return named.filter((field) => !dropped.includes(field) && !fields[field.position].isOmitted);
}

/** Also leaves out fields with neither a header nor a value, as spreadsheets add them at the right. */
export function nameFields(inputProfile: InputProfile): NamedField[] {
  return keptFields(inputProfile).filter(({ header, position }) => {
    const { count, placeholders, placeholder } = inputProfile.profiles[position];
    return header !== '' || count > placeholders || placeholder;
  });
}
