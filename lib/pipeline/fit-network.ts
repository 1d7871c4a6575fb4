import { mapConcurrently } from '../concurrency.ts';
import { WayleaveError } from '../errors.ts';
import { compareIds } from '../id-order.ts';
import type { SpanFit } from '../lidar/fit/fit-wires.ts';
import { csvLine } from '../output/csv.ts';
import { fitOf, PROBLEM_COLUMN } from '../spatial/objects/fitted-wires.ts';
import { objectOf } from '../spatial/objects/objects.ts';
import type { OpenSnapshot } from './snapshot/open-snapshot.ts';

export interface FittedSpan extends SpanFit {
  span: string;
  /** Set when its LiDAR could not be read. */
  failed?: true;
}

/** Fits every span, whether or not it has rows in a wires table. They come in order of id. */
export async function fitNetwork(
  open: OpenSnapshot,
  onProgress?: (done: number, total: number) => void,
) {
  const [spans, warnings] = [new Array<FittedSpan>(), new Set<string>()];
  for await (const page of open.network.pages.pages()) {
    const scope = open.scope();
    await mapConcurrently(
      page.filter(({ type }) => type === 'Spans'),
      4,
      async (entry) => {
        const fit = await fitOf(objectOf(scope.world, 'Spans', entry)).catch((error: unknown) => {
          if (!(error instanceof WayleaveError)) throw error;
          return { wires: [], problem: error.message, failed: true as const };
        });
        spans.push({ span: entry.id, ...fit });
        onProgress?.(spans.length, open.snapshot.network.counts.Spans);
      },
    );
    for (const warning of scope.warnings) warnings.add(warning);
  }
  return { spans: spans.sort((a, b) => compareIds(a.span, b.span)), warnings: [...warnings] };
}

/** The lines of a wires table. A project in feet would read bare numbers as feet. */
export function* wiresTable(spans: readonly FittedSpan[], isInMetres: boolean): Generator<string> {
  const length = (name: string) => (isInMetres ? name : `${name} (m)`);
  yield csvLine([
    'span',
    'name',
    ...SHAPE.map(length),
    'points',
    length('rms'),
    'seen',
    PROBLEM_COLUMN,
  ]);
  for (const { span, wires, problem = null } of spans) {
    for (const wire of wires) {
      const { name, points, rms, seen } = wire;
      yield csvLine([span, name, ...SHAPE.map((key) => wire[key]), points, rms, seen, problem]);
    }
  }
}

const SHAPE = ['offset1', 'z1', 'offset2', 'z2', 'sag'] as const;
