import { metres } from '../formula/units/quantity.ts';
import type { Value } from '../formula/values/value.ts';
import { unionOfBoxes } from '../geometry/boxes.ts';
import { SpanFrame } from '../geometry/cables/span-frame.ts';
import { withHeight } from '../geometry/shape.ts';
import type { Box2, Vec3 } from '../geometry/space.ts';
import { columnOver, regionOfBox } from '../lidar/cloud/box-region.ts';
import { environmentsOf } from '../network/weather/environments.ts';
import type { ResultRow } from '../pipeline/results.ts';
import type { Scope } from '../pipeline/snapshot/open-snapshot.ts';
import type { CableValue } from '../spatial/cables/cable-value.ts';
import { MeasurementValue } from '../spatial/measure/measurement-value.ts';
import { SpanValue } from '../spatial/objects/span.ts';
import { SelectionValue } from '../spatial/points/selection-value.ts';
import type { Profile, WeatherCase } from './api.ts';
import { CURVE_TOLERANCE, pathThrough } from './drawing.ts';
import { noting } from './faults.ts';
import { HttpError } from './http/http-error.ts';
import { standing } from './network-part.ts';
import { placeOf } from './places.ts';
import { gapsAlong, projectedPoints } from './profile-points.ts';
import type { ShownReport } from './shown-report.ts';

/** How far from the cables vegetation is looked for. */
const REACH = 30;
/** How far past the outermost cable the side view takes in points. */
const SIDE_MARGIN = 5;
const SECTION_MARGIN = 12;
const HALF_DEPTH = 3;

/** The side view and cross-section of a row's span, with the closest approach in each weather. */
export async function profileOf(shown: ShownReport, id: string): Promise<Profile> {
  const scope = shown.scope();
  const { world } = scope;
  const { row, self, origin } = await shown.subject(id, scope);
  const span = [self, origin].find((one) => one instanceof SpanValue);
  if (!span) throw new HttpError(404, `Row ${id} is not a span, nor made from one.`);
  const poles = await Promise.all((await span.poles()).map(standing));
  const frame = new SpanFrame(poles[0]!.foot, poles[1]!.foot);
  const local = ({ x, y, z }: Vec3) => ({ x: frame.station(x, y), y: frame.offset(x, y), z });
  const area = self === span ? undefined : areaOfPoints(row);

  const problems = new Set<string>();
  const cases: WeatherCase[] = [];
  let widest = 0;
  for (const { name, reference } of environmentsOf(world.weather)) {
    const cables = (await noting(problems, () => span.cables(undefined, name))) ?? [];
    const curves = cables.map(({ catenary }) => catenary.points(CURVE_TOLERANCE));
    for (const point of curves.flat()) widest = Math.max(widest, Math.abs(local(point).y));
    const gap = await noting(problems, () => closestApproach(scope, cables, area));
    cases.push({
      name,
      isReference: reference,
      cables: curves.map((curve) => ({
        world: pathThrough(curve),
        path: pathThrough(curve.map(local)),
      })),
      closest: gap && {
        world: gap,
        start: local(gap.start),
        end: local(gap.end),
        place: await placeOf(world.crs, `Closest vegetation (${name})`, gap.end),
      },
    });
  }

  const approaches = cases.flatMap(({ closest }) => closest ?? []);
  const [worst] = approaches.sort((a, b) => a.world.distance - b.world.distance);
  const { minS, maxS } = area ? frame.reachOf(area) : { minS: 0, maxS: frame.length };
  const station = worst?.end.x ?? (minS + maxS) / 2;
  const furthest = Math.max(widest, Math.abs(worst?.end.y ?? 0));
  const halfWidth = Math.ceil(furthest + SIDE_MARGIN);
  const strip = (from: number, to: number, half: number, across: 'station' | 'offset') =>
    noting(problems, () => projectedPoints(world, frame, { from, to, half, across }));
  const [from, to] = [Math.min(0, station), Math.max(frame.length, station)];
  const side = await strip(from - SIDE_MARGIN, to + SIDE_MARGIN, halfWidth, 'station');
  const half = furthest + SECTION_MARGIN;
  const section = await strip(station - HALF_DEPTH, station + HALF_DEPTH, half, 'offset');
  return {
    span: span.entry.id,
    length: frame.length,
    poles: poles.map(({ id, foot, top }) => ({ id, foot: local(foot), top: local(top) })),
    cases,
    reach: REACH,
    isLocal: area !== undefined,
    side: { halfWidth, points: side ?? {} },
    section: { station, halfDepth: HALF_DEPTH, points: section ?? {} },
    gaps: (await noting(problems, () => gapsAlong(world, frame))) ?? [],
    problems: [...problems],
  };
}

/** Not of the row's geometry, which may be one point of a wide crown and overstate its clearance. */
function areaOfPoints({ details = {} }: ResultRow): Box2 | undefined {
  const selections = Object.values(details).flatMap(({ selections = [] }) => selections);
  const boxes = selections.flatMap(({ bounds }) => bounds ?? []);
  return boxes.length > 0 ? unionOfBoxes(boxes) : undefined;
}

/** By the same functions as a report would use. */
async function closestApproach({ session }: Scope, cables: CableValue[], area: Box2 | undefined) {
  if (cables.length === 0) return undefined;
  const variables = new Map<string, Value>([
    ['cables', cables],
    ['reach', metres(REACH)],
  ]);
  const near = await session.evaluate('get_points("near", cables, reach, "veg")', { variables });
  if (!(near instanceof SelectionValue)) return undefined;
  const selection = area ? near.selection.within(regionOfBox(columnOver(area))) : near.selection;
  variables.set('near', new SelectionValue(near.label, selection));
  const gap = await session.evaluate('measure_distance(cables, near)', { variables });
  if (!(gap instanceof MeasurementValue)) return undefined;
  return { start: withHeight(gap.start), end: withHeight(gap.end), distance: gap.distance };
}
