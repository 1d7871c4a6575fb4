import { WayleaveError } from '../../errors.ts';
import { didYouMean } from '../../suggest.ts';

/** The entry of that name, or else the only one that has it in another case. Never an inherited one. */
export function entryOf<T>(
  entries: Readonly<Record<string, T>> | undefined,
  name: string,
): T | undefined {
  if (!entries) return undefined;
  if (Object.hasOwn(entries, name)) return entries[name];
  const alike = Object.keys(entries).filter((key) => key.toLowerCase() === name.toLowerCase());
  return alike.length === 1 ? entries[alike[0]!] : undefined;
}

/** `kind` is the singular of the project's key: conductor, construction or environment. */
export function requireEntry<T>(entries: Readonly<Record<string, T>>, name: string, kind: string) {
  const entry = entryOf(entries, name);
  if (entry === undefined) throw new WayleaveError(describeUnknown(entries, name, kind));
  return entry;
}

export function describeUnknown(entries: object, name: string, kind: string): string {
  const hint = didYouMean(name, Object.keys(entries)) || ` Add it under "${kind}s".`;
  return `The project has no ${kind} "${name}".${hint}`;
}

/** Puts the place in front of any mistake that `work` finds. */
export function naming<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof WayleaveError)) throw error;
    throw new WayleaveError(`${place}: ${error.message}`, { cause: error });
  }
}
