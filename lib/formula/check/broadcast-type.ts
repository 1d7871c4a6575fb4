import { itemOf, orList, T, type Type } from '../types.ts';

/** What broadcasting does to types: `each` is asked about one call, and the lists are put back. */
export function broadcastType(
  args: readonly Type[],
  each: (args: readonly Type[]) => Type,
  takesPart?: readonly boolean[],
): Type {
  const parts = args.map((type, index) => (takesPart?.[index] === false ? T.null : type));
  if (parts.some(itemOf)) {
    const items = args.map((type, index) => itemOf(parts[index]!) ?? type);
    return T.list(broadcastType(items, each, takesPart));
  }
  const result = each(
    args.map((type, i) => (parts[i]!.orList ? { ...type, orList: false } : type)),
  );
  return parts.some((type) => type.kind === 'any' || type.orList) ? orList(result) : result;
}
