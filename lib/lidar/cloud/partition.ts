import { WayleaveError } from '../../errors.ts';
import { compareIds } from '../../id-order.ts';
import { type PointType, typeOfCode } from '../point-types.ts';
import { EVERYWHERE } from './box-region.ts';
import { filtered, intersectionOf, membersOf, pointsIn } from './point-set.ts';
import { scan } from './scan.ts';
import type { Selection } from './selection.ts';

export interface PartitionKeys {
  /** A combined dataset counts as one. */
  dataset?: boolean | undefined;
  constituentDataset?: boolean | undefined;
  pointType?: boolean | undefined;
  classification?: boolean | undefined;
  /** A part starts at its earliest point and lasts this many seconds. */
  seconds?: number | undefined;
}

/** What a part's points share. It has only the keys that were asked for. */
export interface PartKey {
  dataset?: string;
  /** Null for classes that no type names. */
  pointType?: PointType | null;
  classification?: number;
  /** The GPS time of its earliest point. */
  startTime?: number;
}

export interface Part {
  key: PartKey;
  selection: Selection;
}

/** The parts that have points, in order of dataset, type, class and time. */
export async function partition(selection: Selection, keys: PartitionKeys): Promise<Part[]> {
  const keyOf = (name: string, code: number): PartKey => {
    const { group, settings } = selection.surveys.find((survey) => survey.name === name)!;
    return {
      ...(keys.dataset && { dataset: group }),
      ...(keys.constituentDataset && { dataset: name }),
      ...(keys.pointType && { pointType: typeOfCode(code, settings.classes) ?? null }),
      ...(keys.classification && { classification: code }),
    };
  };
  const found = new Map<string, { key: PartKey; count: number; classes: Set<string> }>();
  await scan(selection.set, selection.reader, (group, sieve) => {
    const { length } = membersOf(group, sieve);
    if (length === 0) return;
    const key = keyOf(group.node.dataset, group.extent.code);
    const name = Object.values(key).join('\0');
    const part = found.get(name) ?? { key, count: 0, classes: new Set() };
    found.set(name, part);
    part.count += length;
    part.classes.add(`${group.extent.code} ${group.node.dataset}`);
  });

  const parts: Part[] = [];
  for (const [, { key, count, classes }] of [...found].sort(([a], [b]) => compareIds(a, b))) {
    const wants = (dataset: string, code?: number) =>
      code === undefined || classes.has(`${code} ${dataset}`);
    const set = intersectionOf(selection.set, pointsIn(EVERYWHERE, [], wants));
    const part = { key, selection: selection.narrowedTo(set, count) };
    parts.push(...(keys.seconds === undefined ? [part] : await splitByTime(part, keys.seconds)));
  }
  return parts;
}

const MAX_INTERVALS = 10_000;

/** Intervals start at a point, not on the clock, so that a short pass is never cut in two. */
async function splitByTime({ key, selection }: Part, seconds: number): Promise<Part[]> {
  const times = (await selection.points({ gpsTime: true })).gpsTime!.sort();
  if (!Number.isFinite(times[0]! + times.at(-1)!)) {
    throw new WayleaveError('Some points have a GPS time that is not a number.');
  }
  const parts: Part[] = [];
  for (let first = 0, next = 1; first < times.length; first = next++) {
    while (next < times.length && times[next]! - times[first]! < seconds) next++;
    if (parts.length === MAX_INTERVALS) {
      throw new WayleaveError(
        `by_timestamp gives more than ${MAX_INTERVALS} parts. Use a longer interval.`,
      );
    }
    const set = takenBetween(selection, times[first]!, times[next - 1]!);
    parts.push({
      key: { ...key, startTime: times[first]! },
      selection: selection.narrowedTo(set, next - first),
    });
  }
  return parts;
}

function takenBetween({ set, reader }: Selection, from: number, to: number) {
  return filtered(set, async ({ node }, indices) => {
    const times = await reader.gpsTimes(node);
    return Uint8Array.from(indices, (index) =>
      Number(times[index]! >= from && times[index]! <= to),
    );
  });
}
