import { messageOf, WayleaveError } from '../errors.ts';
import { TileChangedError } from '../lidar/source/tile-source.ts';

export const changedSince = (name: string): string =>
  `${name} has changed or gone since this run, so its points cannot be shown. Run again.`;

export function describeFault(error: unknown): string {
  if (!(error instanceof TileChangedError)) return messageOf(error);
  return changedSince(error.message.replace(/ was replaced or removed .*/s, ''));
}

/** Whether the fault lies in the data, so that the rest of a picture can still be drawn. */
export const isFaultOfData = (error: unknown): boolean =>
  error instanceof WayleaveError || error instanceof TileChangedError;

/** Undefined when the data is at fault, which is then added to `problems`. */
export async function noting<Out>(
  problems: Set<string>,
  work: () => Promise<Out>,
): Promise<Out | undefined> {
  try {
    return await work();
  } catch (error) {
    if (!isFaultOfData(error)) throw error;
    problems.add(describeFault(error));
    return undefined;
  }
}
