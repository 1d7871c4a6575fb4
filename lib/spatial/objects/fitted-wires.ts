import { SpanFrame } from '../../geometry/cables/span-frame.ts';
import { fitSpan, stripAlong } from '../../lidar/fit/fit-span.ts';
import type { SpanFit } from '../../lidar/fit/fit-wires.ts';
import { MISSED } from '../../lidar/fit/problems.ts';
import { wireId } from '../../network/records.ts';
import type { Wire } from '../../network/records.ts';
import type { SpanSite } from '../../network/weather/layouts.ts';
import { entryOf } from '../../network/weather/named.ts';
import type { WeatherSettings } from '../../network/weather/settings.ts';
import type { NetworkSource, SpanEntry } from './network-source.ts';
import type { SpanValue } from './span.ts';

/** The column in which a fitted table carries a span's doubt. */
export const PROBLEM_COLUMN = 'fit_problem';

/** A span's wires from the LiDAR, rounded as a fitted table has them. */
export async function fitOf(span: SpanValue): Promise<SpanFit> {
  const { cloud, network, weather } = span.world;
  const frame = await frameOf(span.entry, network);
  const near = await network.near('Spans', stripAlong(frame).bounds);
  const others = near.filter(({ id }) => id !== span.entry.id);
  const fit = await fitSpan(
    cloud,
    frame,
    await Promise.all(others.map((one) => frameOf(one, network))),
  );
  const problem = fit.problem ?? shortfall(await span.records(), fit, weather);
  const wires = fit.wires.map((wire) => {
    const rounded = { ...wire };
    for (const key of ROUNDED) rounded[key] = Number(wire[key].toFixed(3));
    // With no sag at all, a wire has no tension to carry into other weather.
    return { ...rounded, sag: Math.max(rounded.sag, 0.001) };
  });
  return { wires, problem };
}

export function withFit(site: SpanSite, { wires, problem }: SpanFit): SpanSite {
  const span = site.span.id;
  const rows = wires.map(({ name, offset1, z1, offset2, z2, sag }): Wire => {
    return { id: wireId(span, name), span, name, offset1, z1, offset2, z2, sag, fields: {} };
  });
  return { ...site, wires: rows, fitProblem: problem };
}

/** From a fit in this run, or from the one that wrote the wires table. */
export function fitProblemOf({ fitProblem, wires }: SpanSite): string | null {
  const noted = wires
    .map(({ fields }) => fields[PROBLEM_COLUMN])
    .find((cell) => typeof cell === 'string');
  return fitProblem ?? noted ?? null;
}

const ROUNDED = ['offset1', 'z1', 'offset2', 'z2', 'sag', 'rms', 'seen'] as const;

async function frameOf({ pole1, pole2 }: SpanEntry, network: NetworkSource): Promise<SpanFrame> {
  const [from, to] = await Promise.all([network.get('Poles', pole1), network.get('Poles', pole2)]);
  return new SpanFrame(from.record, to.record);
}

/** A wire that left no points shows only against the records. A default construction is no record. */
function shortfall(
  { span, pole1, pole2 }: SpanSite,
  { wires }: SpanFit,
  { constructions }: WeatherSettings,
) {
  const own = span.defaulted?.includes('construction') ? undefined : span.construction;
  const name = pole1.construction ?? pole2.construction ?? own;
  const expected = Object.keys((name && entryOf(constructions, name)?.wires) || {}).length;
  if (wires.length >= expected) return undefined;
  return `${MISSED}: its construction "${name}" has ${expected}, and the LiDAR shows ${wires.length}`;
}
