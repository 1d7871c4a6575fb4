import { FormulaError } from '../errors.ts';
import { AXES, unknownField } from '../evaluate/fields.ts';
import { describeType, eitherOf, itemOf, orList, T, type Type } from '../types.ts';
import { PLAIN } from '../units/dimension.ts';
import type { HostType } from '../values/host.ts';
import { entryOf } from '../values/value.ts';
import { broadcastType } from './broadcast-type.ts';
import type { Inference } from './inference.ts';

/** The counterpart of `readField`. `nearby` are other names worth suggesting. */
export function fieldType(
  inference: Inference,
  of: Type,
  name: string,
  projects: boolean,
  nearby: readonly string[] = [],
): Type {
  const lower = name.toLowerCase();
  if (of.kind === 'null') return T.null;
  if (of.kind === 'any') {
    for (const owner of inference.checker.ownersOf(name)) {
      inference.fields.add(`${owner}.${lower}`);
      inference.references.push({ owner, name });
    }
    return T.any;
  }
  if (of.orList) {
    if (lower === 'length') return T.any;
    return orList(fieldType(inference, { ...of, orList: false }, name, projects));
  }
  const own = ownFieldType(inference, of, name);
  if (own) return own;
  const item = itemOf(of);
  if (item) {
    if (lower === 'length' && !projects) return T.number;
    const each = fieldType(inference, item, name, true);
    return T.list(eitherOf([itemOf(each) ?? each]));
  }
  const known = [...fieldNamesOf(inference, of), ...nearby];
  throw new FormulaError(unknownField(describeType(of), name, known));
}

/** The counterpart of `readIndex`. */
export function indexType(inference: Inference, of: Type, indexes: Type): Type {
  return broadcastType([indexes], ([index = T.any]) => {
    if (typeof index.constant === 'string') return fieldType(inference, of, index.constant, false);
    if (index.kind !== 'number' || of.kind === 'any' || of.kind === 'null' || of.orList)
      return T.any;
    if (index.dimension !== PLAIN) {
      throw new FormulaError(`An index must be a whole number, not ${describeType(index)}.`);
    }
    if (of.kind === 'text') return T.text;
    if (of.kind === 'list') return eitherOf([of.item]);
    throw new FormulaError(`Cannot take an item of ${describeType(of)}: it is not a list.`);
  });
}

function ownFieldType(inference: Inference, of: Type, name: string): Type | undefined {
  const lower = name.toLowerCase();
  switch (of.kind) {
    case 'host':
      return hostFieldType(inference, of, lower);
    case 'record':
      return of.fields ? entryOf(of.fields, name) : T.any;
    case 'vector':
      if (!AXES.slice(0, of.size).includes(lower)) return undefined;
      return { kind: 'number', dimension: of.dimension, absolute: of.absolute };
    default:
      return of.kind === 'text' && lower === 'length' ? T.number : undefined;
  }
}

function hostFieldType(inference: Inference, type: HostType, name: string): Type | undefined {
  const { checker } = inference;
  const defined = checker.userFieldType(type, name);
  const builtIn = defined ? undefined : type.fields().get(name);
  const found =
    defined ??
    checker.narrowedFieldType(type, name) ??
    builtIn?.type ??
    checker.extraFieldType(type, name) ??
    (type.open ? T.any : undefined);
  if (defined) inference.references.push({ owner: type.name, type, name });
  if (found) inference.fields.add(`${type.name}.${name}`);
  for (const effect of builtIn?.effects ?? []) inference.effects.add(effect);
  return found;
}

function fieldNamesOf({ checker }: Inference, of: Type): string[] {
  if (of.kind === 'host') return checker.fieldNamesOf(of);
  if (of.kind === 'record') return [...(of.fields?.keys() ?? [])];
  return of.kind === 'vector' ? AXES.slice(0, of.size) : [];
}
