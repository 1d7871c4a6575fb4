import * as D from './units/dimension.ts';
import { measureName } from './units/quantity.ts';
import { parseUnit } from './units/unit.ts';
import type { HostType } from './values/host.ts';
import type { Value } from './values/value.ts';

/**
 * What is known of a value before a run. Any value may also be null. A property that is left out
 * is not known, and `constant` is the value itself where the formula spells it out.
 */
export type Type = Known &
  (
    | HostType
    | { readonly kind: 'any' | 'null' | 'boolean' | 'text' | 'timestamp' }
    | { readonly kind: 'number'; readonly dimension: D.Dimension; readonly absolute?: boolean }
    | VectorType
    | { readonly kind: 'list'; readonly item: Type }
    | { readonly kind: 'record'; readonly fields?: ReadonlyMap<string, Type> }
    | { readonly kind: 'function'; readonly result?: (args: readonly Type[]) => Type }
  );

interface Known {
  readonly constant?: Value;
  /** It is one of these texts. */
  readonly among?: readonly string[];
  /** It may be a list of these instead, since it was broadcast over something unknown. */
  readonly orList?: boolean;
}

interface VectorType {
  readonly kind: 'vector';
  readonly dimension: D.Dimension;
  readonly absolute?: boolean;
  readonly size?: 2 | 3;
}

const simple = (kind: 'any' | 'null' | 'boolean' | 'text' | 'timestamp'): Type => ({ kind });

const measure = (dimension: D.Dimension, absolute = false): Type => ({
  kind: 'number',
  dimension,
  absolute,
});

const vector = (dimension: D.Dimension, absolute: boolean, size?: 2 | 3): Type => ({
  kind: 'vector',
  dimension,
  absolute,
  size,
});

/** The types, for declaring fields and results. */
export const T = {
  any: simple('any'),
  null: simple('null'),
  boolean: simple('boolean'),
  text: simple('text'),
  timestamp: simple('timestamp'),
  number: measure(D.PLAIN),
  length: measure(D.LENGTH),
  coordinate: measure(D.LENGTH, true),
  area: measure(D.AREA),
  angle: measure(D.ANGLE),
  temperature: measure(D.TEMPERATURE, true),
  /** Whatever the unit measures: `T.quantity('kV')`. */
  quantity(unitName: string): Type {
    const unit = parseUnit(unitName);
    return measure(unit.dimension, unit.freezing !== undefined);
  },
  position: (size?: 2 | 3) => vector(D.LENGTH, true, size),
  offset: (size?: 2 | 3) => vector(D.LENGTH, false, size),
  direction: (size?: 2 | 3) => vector(D.PLAIN, false, size),
  list: (item: Type): Type => ({ kind: 'list', item }),
  record: (fields?: Readonly<Record<string, Type>>): Type => ({
    kind: 'record',
    fields: fields && new Map(Object.entries(fields)),
  }),
};

/** For messages: "a length", "a list of Cable". */
export function describeType(type: Type): string {
  switch (type.kind) {
    case 'any':
      return 'any value';
    case 'null':
    case 'text':
      return type.kind;
    case 'boolean':
      return 'true or false';
    case 'number':
      return measureName(type.dimension, type.absolute);
    case 'vector': {
      const size = type.size ? `${type.size}D ` : '';
      if (type.absolute) return `a ${size}position`;
      return `a ${size}vector${type.dimension === D.PLAIN ? '' : ` in ${type.dimension.symbol}`}`;
    }
    case 'list':
      if (type.item.kind === 'any' || type.item.kind === 'null') return 'a list';
      return `a list (each ${describeType(type.item)})`;
    case 'record':
      return 'a map';
    case 'host':
      return `${/^[aeiou]/i.test(type.name) ? 'an' : 'a'} ${type.name}`;
    default:
      return `a ${type.kind}`;
  }
}

/** The type of the items of a list or lazy collection; undefined for any other type. */
export function itemOf(type: Type): Type | undefined {
  const item = type.kind === 'list' ? type.item : type.kind === 'host' ? type.item?.() : undefined;
  return item && type.orList ? orList(item) : item;
}

/** The type of the innermost items of nested lists. */
export function leafOf(type: Type): Type {
  const item = itemOf(type);
  return item ? leafOf(item) : type;
}

export const withoutConstant = (type: Type): Type =>
  type.constant === undefined ? type : { ...type, constant: undefined };

export const orList = (type: Type): Type =>
  type.kind === 'any' ? type : { ...withoutConstant(type), orList: true };

/** The type of a list that is written out item by item. */
export function listType(items: readonly Type[]): Type {
  const type = T.list(eitherOf(items.map(asData)));
  const constants = items.map((item) => (item.kind === 'null' ? null : item.constant));
  // Lists of lists are left out, since sharing could make them huge.
  const isFlat = !items.some(itemOf);
  return !isFlat || constants.includes(undefined)
    ? type
    : { ...type, constant: constants as Value[] };
}

/** A lazy collection's type as that of its list. */
export const asData = (type: Type): Type =>
  type.kind === 'host' && type.item ? { ...T.list(type.item()), orList: type.orList } : type;

/** The type of a value that is one of these. */
export function eitherOf(types: readonly Type[]): Type {
  return types.reduce((a, b) => either(a, b), T.null);
}

/** Maps within maps within maps lose their fields, which bounds the work. */
function either(a: Type, b: Type, maps = 0): Type {
  if (a === b && (a.constant === undefined || a.constant === 0)) return a;
  if (a.orList || b.orList)
    return orList(either({ ...a, orList: false }, { ...b, orList: false }, maps));
  if (a.kind === 'host' && b.kind === 'host' && a.class === b.class && a.name === b.name) return a;
  // A bare 0 keeps its constant beside null, since it still fits any dimension.
  if (a.kind === 'null') return b.constant === 0 ? b : withoutConstant(b);
  if (b.kind === 'null') return either(b, a);
  if (a.kind === 'number' && b.kind === 'number') {
    if (a.constant === 0) return either(T.null, b);
    if (b.constant === 0) return withoutConstant(a);
    if (a.dimension !== b.dimension) return T.any;
    return { kind: 'number', dimension: a.dimension, absolute: shared(a.absolute, b.absolute) };
  }
  if (a.kind === 'vector' && b.kind === 'vector' && a.dimension === b.dimension) {
    const [absolute, size] = [shared(a.absolute, b.absolute), shared(a.size, b.size)];
    return { kind: 'vector', dimension: a.dimension, absolute, size };
  }
  if (a.kind === 'list' && b.kind === 'list') return T.list(either(a.item, b.item, maps));
  if (a.kind === 'record' && b.kind === 'record') {
    if (!a.fields || !b.fields || maps >= 2) return T.record();
    const fields = new Map(a.fields);
    for (const [name, type] of b.fields)
      fields.set(name, either(fields.get(name) ?? T.null, type, maps + 1));
    for (const [name, type] of a.fields)
      if (!b.fields.has(name)) fields.set(name, either(T.null, type));
    return { kind: 'record', fields };
  }
  const isSimple = a.kind === 'boolean' || a.kind === 'text' || a.kind === 'timestamp';
  return isSimple && a.kind === b.kind ? T[a.kind] : T.any;
}

const shared = <Known>(a: Known, b: Known) => (a === b ? a : undefined);
