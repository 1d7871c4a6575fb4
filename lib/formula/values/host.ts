import type { Context, Effect } from '../evaluate/context.ts';
import type { Maybe } from '../maybe.ts';
import type { Type } from '../types.ts';
import type { Json, List, Value } from './value.ts';

/** A value that the language itself does not know: a pole, a volume, a selection of points. */
export abstract class HostValue {
  abstract readonly type: HostType;

  /** Values of one type with the same key are the same object: equal, and with shared fields. */
  key?(): string;
  /** It equals this text. Without this, its text is its type and key. */
  toText?(): string;
  /** Without this, its JSON is its text. */
  toJson?(): Json;
  /** A field that its type does not declare, such as a column of a file. `name` is in lower case. */
  extraField?(name: string, context: Context): Maybe<Value> | undefined;
  extraFieldNames?(): Iterable<string>;
  /** Makes it a lazy collection, which turns into this list wherever a list is needed. */
  expand?(context: Context): Maybe<List>;
  /** Answers `len`. A value that counts 0 is also false as a condition. */
  count?(context: Context): Maybe<number>;
}

/** A class of host values. It may be abstract. */
export interface HostClass<Host extends HostValue = HostValue> {
  readonly prototype: Host;
}

export interface HostField<Host extends HostValue = HostValue> {
  readonly type: Type;
  readonly about: string;
  /** Marked whenever the field is read. */
  readonly effects?: readonly Effect[];
  get(object: Host, context: Context): Maybe<Value>;
}

export interface HostType {
  readonly kind: 'host';
  /** "Pole". User-defined fields are declared under this name. */
  readonly name: string;
  readonly class: HostClass;
  /** By name in lower case. */
  fields(): ReadonlyMap<string, HostField & { readonly name: string }>;
  /** The type of a lazy collection's items. */
  readonly item?: () => Type;
  /** It may have extra fields that the checker is not told of. */
  readonly open?: boolean;
}

/** The fields come from a function so that types can refer to each other. */
export function hostType<Host extends HostValue>(
  hostClass: HostClass<Host>,
  name: string,
  declareFields: () => Record<string, HostField<Host>> = () => ({}),
  options: Pick<HostType, 'item' | 'open'> = {},
): HostType {
  let fields: ReturnType<HostType['fields']> | undefined;
  const index = () =>
    new Map(
      Object.entries(declareFields()).map(([name, field]) => [
        name.toLowerCase(),
        { ...field, name },
      ]),
    );
  return { kind: 'host', name, class: hostClass, fields: () => (fields ??= index()), ...options };
}

/** A lazy collection as its list; any other value as it is. */
export function expanded(value: Value, context: Context): Maybe<Value> {
  return value instanceof HostValue && value.expand ? value.expand(context) : value;
}
