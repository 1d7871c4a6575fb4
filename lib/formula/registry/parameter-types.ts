import { didYouMean } from '../../suggest.ts';
import { quote } from '../../wording.ts';
import { FormulaError } from '../errors.ts';
import { itemOf, leafOf, type Type } from '../types.ts';
import { ANGLE, LENGTH, PLAIN, TEMPERATURE, type Dimension } from '../units/dimension.ts';
import * as Q from '../units/quantity.ts';
import { parseUnit, type Unit } from '../units/unit.ts';
import { HostValue, type HostClass } from '../values/host.ts';
import { toText } from '../values/text.ts';
import { parseIsoTimestamp, Timestamp } from '../values/timestamp.ts';
import { flatten, isList, isRecord, Lambda, type List, type Value } from '../values/value.ts';
import { Vector } from '../values/vector.ts';

/** Names that a project adds to a choice, under the choice's noun: `{ 'point type': ['hedge'] }`. */
export type Choices = Readonly<Record<string, readonly string[]>>;

/** What a parameter takes, and the form in which it reaches the function. */
export interface ParameterType<Arrives> {
  /** Completes "must be …". */
  readonly name: string;
  /** It takes one thing, so a list of them broadcasts. */
  readonly scalar: boolean;
  /** Null is a value like any other here. */
  readonly takesNull?: boolean;
  readonly choices?: readonly string[];
  /** A choice may be written without quotes. */
  readonly bareWords?: boolean;
  /** False only when no value of that type could do. It is not asked about `any` or null. */
  accepts(type: Type): boolean;
  /** Undefined when the value does not fit. It may throw to say why. */
  coerce(value: NonNullable<Value>, choices: Choices): Arrives | undefined;
}

export const fits = (parameter: ParameterType<unknown>, type: Type): boolean =>
  type.kind === 'any' || type.kind === 'null' || parameter.accepts(type);

function scalar<Arrives>(
  name: string,
  kinds: readonly Type['kind'][],
  coerce: ParameterType<Arrives>['coerce'],
): ParameterType<Arrives> {
  return { name, scalar: true, accepts: (type) => kinds.includes(type.kind), coerce };
}

function measure(dimension: Dimension, absolute?: boolean): ParameterType<number> {
  return {
    name: Q.measureName(dimension, absolute),
    scalar: true,
    accepts: (type) =>
      type.kind === 'number' && (type.dimension === dimension || type.constant === 0),
    coerce(value) {
      if (typeof value === 'number') return value === 0 || dimension === PLAIN ? value : undefined;
      if (!(value instanceof Q.Quantity) || value.dimension !== dimension) return undefined;
      if (dimension !== TEMPERATURE) return value.value;
      const reading = absolute ? Q.asReading(value) : value;
      return reading.absolute === absolute ? reading.value : undefined;
    },
  };
}

function choice<const Name extends string>(
  noun: string,
  names: readonly Name[],
  { bareWords = false } = {},
): ParameterType<Name> {
  const coerce = (value: Value, extra: Choices) => {
    if (typeof value !== 'string') return undefined;
    const all = [...names, ...(extra[noun] ?? [])];
    const found = all.find((name) => name.toLowerCase() === value.toLowerCase());
    if (found !== undefined) return found as Name;
    const hint = didYouMean(value, all) || ` Choose from: ${all.join(', ')}.`;
    throw new FormulaError(`Unknown ${noun} ${quote(value)}.${hint}`);
  };
  const name = `${/^[aeio]/.test(noun) ? 'an' : 'a'} ${noun}`;
  return { ...scalar(name, ['text'], coerce), choices: names, bareWords };
}

function many<Item>(item: ParameterType<Item>): ParameterType<Item[]> {
  return {
    name: `${item.name}, or a list of them`,
    scalar: false,
    choices: item.choices,
    accepts: (type) => fits(item, leafOf(type)),
    coerce(value, choices) {
      const items = flatten([value]).filter((each) => each !== null);
      const coerced = items.map((each) => item.coerce(each, choices));
      return coerced.includes(undefined) ? undefined : (coerced as Item[]);
    },
  };
}

function listOf<Item>(item: ParameterType<Item>): ParameterType<Item[]> {
  return {
    name: `a list (each ${item.name})`,
    scalar: false,
    accepts: (type) => itemOf(type) !== undefined && fits(item, itemOf(type)!),
    coerce(value, choices) {
      if (!isList(value)) return undefined;
      const coerced = value.map((each) => (each === null ? undefined : item.coerce(each, choices)));
      return coerced.includes(undefined) ? undefined : (coerced as Item[]);
    },
  };
}

function either<const Options extends readonly ParameterType<unknown>[]>(...options: Options) {
  type Arrives = Options[number] extends ParameterType<infer Each> ? Each : never;
  const type: ParameterType<Arrives> = {
    name: options.map(({ name }) => name).join(' or '),
    scalar: options.every((option) => option.scalar),
    accepts: (given) => options.some((option) => option.accepts(given)),
    coerce(value, choices) {
      for (const option of options) {
        const coerced = option.coerce(value, choices);
        if (coerced !== undefined) return coerced as Arrives;
      }
      return undefined;
    },
  };
  return type;
}

function host<Host extends HostValue>(
  hostClass: HostClass<Host>,
  name: string,
): ParameterType<Host> {
  const includes = (a: object, b: object) => a === b || Object.prototype.isPrototypeOf.call(a, b);
  return {
    name,
    scalar: true,
    accepts: (type) =>
      type.kind === 'host' &&
      (includes(hostClass.prototype, type.class.prototype) ||
        includes(type.class.prototype, hostClass.prototype)),
    coerce: (value) =>
      value instanceof HostValue && includes(hostClass.prototype, value)
        ? (value as Host)
        : undefined,
  };
}

function vector(name: string, dimensions?: readonly Dimension[]): ParameterType<Vector> {
  const allows = (dimension: Dimension) => dimensions?.includes(dimension) ?? true;
  return {
    name,
    scalar: true,
    accepts: (type) => type.kind === 'vector' && allows(type.dimension),
    coerce: (value) => (value instanceof Vector && allows(value.dimension) ? value : undefined),
  };
}

const anyOrFunction: ParameterType<Value> & { takesNull: true } = {
  name: 'any value',
  scalar: false,
  takesNull: true,
  accepts: () => true,
  coerce: (value) => value,
};

const anyValue: typeof anyOrFunction = {
  ...anyOrFunction,
  accepts: (type) => type.kind !== 'function',
  coerce: (value) => (value instanceof Lambda ? undefined : value),
};

const text: ParameterType<string> = {
  name: 'text',
  scalar: true,
  accepts: (type) => ['text', 'number', 'boolean', 'timestamp'].includes(type.kind),
  coerce(value) {
    const isSimple =
      typeof value !== 'object' || value instanceof Q.Quantity || value instanceof Timestamp;
    return isSimple ? toText(value) : undefined;
  },
};

const integer: ParameterType<number> = {
  ...measure(PLAIN),
  name: 'a whole number',
  coerce: (value) => (Number.isInteger(value) ? (value as number) : undefined),
};

const list: ParameterType<List> = {
  name: 'a list',
  scalar: false,
  accepts: (type) => itemOf(type) !== undefined,
  coerce: (value) => (isList(value) ? value : undefined),
};

/** The types of parameters. */
export const P = {
  /** Any value but a function, null and lists included. */
  any: anyValue,
  anyOrFunction,
  boolean: scalar('true or false', ['boolean'], (v) => (typeof v === 'boolean' ? v : undefined)),
  /** Numbers, booleans and timestamps arrive as their text. */
  text,
  number: measure(PLAIN),
  integer,
  /** A number or a quantity of any dimension, as it is. */
  numeric: scalar('a number or a quantity', ['number'], (v) => (Q.isNumeric(v) ? v : undefined)),
  /** In metres. A coordinate will do too. */
  length: measure(LENGTH),
  /** In radians. */
  angle: measure(ANGLE),
  /** Whatever the unit measures, in SI (and °C): `P.quantity('s')`. */
  quantity(unitName: string) {
    const { dimension, freezing } = parseUnit(unitName);
    return measure(dimension, freezing !== undefined);
  },
  /** A unit's name, or `unit("ft")`. */
  unit: scalar<Unit>('a unit', ['text', 'number'], (value) => {
    if (value instanceof Q.UnitValue) return value.unit;
    return typeof value === 'string' ? parseUnit(value) : undefined;
  }),
  /** A timestamp, or ISO 8601 text. */
  timestamp: scalar('a date', ['timestamp', 'text'], (value) => {
    if (value instanceof Timestamp) return value;
    return typeof value === 'string' ? parseIsoTimestamp(value) : undefined;
  }),
  vector: vector('a vector'),
  /** A vector of lengths, 2D or 3D, in metres. */
  position: vector('a position', [LENGTH]),
  /** A vector of lengths or of plain numbers. */
  axis: vector('a direction or an offset', [LENGTH, PLAIN]),
  list,
  record: scalar('a map', ['record'], (value) => (isRecord(value) ? value : undefined)),
  function: scalar('a function', ['function'], (v) => (v instanceof Lambda ? v : undefined)),
  /** One of some names, in any case. It arrives as declared. */
  choice,
  /** An instance of the class or of a subclass. */
  host,
  /** One item or lists of them, as one flat array without nulls. */
  many,
  /** Exactly a list, with every item fitting. */
  listOf,
  /** The first of these that fits. */
  either,
};
