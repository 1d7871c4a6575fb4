import { createHash } from 'node:crypto';
import { WayleaveError } from '../../errors.ts';
import type { Context } from '../../formula/evaluate/context.ts';
import { T } from '../../formula/types.ts';
import { metres, quantity } from '../../formula/units/quantity.ts';
import { hostType, type HostField, type HostType } from '../../formula/values/host.ts';
import { parseIsoTimestamp, type Timestamp } from '../../formula/values/timestamp.ts';
import { position } from '../../formula/values/vector.ts';
import { padInPlan } from '../../geometry/boxes.ts';
import { cablesTarget } from '../../geometry/cables/cable-target.ts';
import { SpanFrame } from '../../geometry/cables/span-frame.ts';
import { convexHull, signedArea } from '../../geometry/plane/hull.ts';
import type { Shape } from '../../geometry/shape.ts';
import type { Vec3 } from '../../geometry/space.ts';
import { columnOver, regionOfBox } from '../../lidar/cloud/box-region.ts';
import { partition } from '../../lidar/cloud/partition.ts';
import type { Survey } from '../../lidar/datasets.ts';
import { distanceToLine, holdsPlace, type Patch } from '../../lidar/sites/patches.ts';
import { environmentsOf } from '../../network/weather/environments.ts';
import { cableType, type CableValue } from '../cables/cable-value.ts';
import { measurementType } from '../measure/measurement-value.ts';
import { spanType, SpanValue } from '../objects/span.ts';
import { selectionType, SelectionValue } from '../points/selection-value.ts';
import { SpatialValue } from '../spatial-value.ts';
import type { World } from '../world.ts';
import { greatestHeight } from './heights.ts';
import { nearestCable, type NearestCable } from './nearest-cable.ts';
import { lineOf, NEIGHBOURHOOD, type ObjectClaim, objectsNear } from './neighbours.ts';

/** A cluster of points that one visit can deal with. It is the same whichever object found it. */
export class SiteValue extends SpatialValue {
  readonly type = siteType;
  readonly world: World;
  readonly patch: Patch<ObjectClaim>;
  readonly gap: number;
  readonly points: SelectionValue;
  readonly top: Vec3;
  readonly #id: string;
  #nearest?: Promise<NearestCable>;

  constructor(world: World, patch: Patch<ObjectClaim>, label: string, gap: number) {
    super();
    this.world = world;
    this.patch = patch;
    this.gap = gap;
    const highest = patch.z.reduce((best, z, i) => (z > patch.z[best]! ? i : best), 0);
    this.top = { x: patch.x[highest]!, y: patch.y[highest]!, z: patch.z[highest]! };
    const [first, ...others] = patch.claims.map(({ selection }) => selection);
    const selection = first!
      .union(...others)
      .within(regionOfBox(columnOver(patch.box)))
      .filter(({ x, y }) => Uint8Array.from(x, (east, i) => +holdsPlace(patch, east, y[i]!)));
    this.points = new SelectionValue(label, selection);
    this.#id = idOf(this);
  }

  override key(): string {
    return this.#id;
  }

  override toText(): string {
    return this.#id;
  }

  async shapes(): Promise<Shape[]> {
    const { x, y, z } = await this.points.selection.points();
    return Array.from(x, (east, i) => ({ kind: 'point', point: { x: east, y: y[i]!, z: z[i]! } }));
  }

  override footprint(): Shape[] {
    return [{ kind: 'point', point: this.top }];
  }

  /** The spans that selected it, nearest first; or else the one span that is nearest. */
  async spans(): Promise<SpanValue[]> {
    const own = byDistance(this.patch.claims, this.top).map(({ object }) => object);
    if (own.every((object) => object instanceof SpanValue)) return own;
    const near = await objectsNear(this.world, 'Spans', padInPlan(this.patch.box, NEIGHBOURHOOD));
    const lines = await Promise.all(near.map(async (span) => ({ span, line: await lineOf(span) })));
    const [nearest] = byDistance(lines, this.top);
    if (nearest) return [nearest.span];
    throw new WayleaveError(`Site ${this.#id} has no span within ${NEIGHBOURHOOD} m.`);
  }

  /** Those of its spans, in every environment. */
  async cables(context: Context): Promise<CableValue[]> {
    const cables: CableValue[] = [];
    for (const span of await this.spans()) {
      for (const { name } of environmentsOf(this.world.weather)) {
        cables.push(...(await span.cables(context, name)));
      }
    }
    return cables;
  }

  nearest(context: Context): Promise<NearestCable> {
    return (this.#nearest ??= this.cables(context).then(async (cables) => {
      const all = cablesTarget(cables.map(({ catenary }) => catenary));
      const { point } = (await this.points.selection.nearest(all))!;
      return nearestCable(cables, point);
    }));
  }

  /** The surveys that its points come from. */
  async surveys(): Promise<Survey[]> {
    const { selection } = this.points;
    const parts = await partition(selection, { constituentDataset: true });
    return selection.surveys.filter(({ name }) => parts.some(({ key }) => key.dataset === name));
  }

  async date(): Promise<Timestamp | null> {
    const dates = (await this.surveys()).map(({ date }) => date);
    return dates.includes(undefined) ? null : parseIsoTimestamp(dates.sort()[0]!)!;
  }
}

export const siteType: HostType = hostType(SiteValue, 'Site', () => ({
  id: {
    type: T.text,
    about: 'Its span, station and side, then a digest of its points.',
    get: (site) => site.key(),
  },
  points: { type: selectionType, about: 'Its points.', get: ({ points }) => points },
  location: { type: T.position(3), about: 'Its highest point.', get: ({ top }) => position(top) },
  height: fromLidar(T.length, 'The greatest height of its points above the ground.', async (site) =>
    metres(await greatestHeight(site.world, site.patch)),
  ),
  area: {
    type: T.area,
    about: 'That of its convex hull in plan.',
    get({ patch: { x, y } }) {
      const hull = convexHull(Array.from(x, (east, i) => ({ x: east, y: y[i]! })));
      return quantity(Math.abs(signedArea(hull)), 'm2');
    },
  },
  spans: {
    type: T.list(spanType),
    about: 'The spans that selected its points, nearest first; or else the nearest span.',
    get: (site) => site.spans(),
  },
  span: { type: spanType, about: 'The first of those.', get: async (s) => (await s.spans())[0]! },
  station: {
    type: T.length,
    about: "How far along `span` its location is, from the span's `pole1`.",
    get: async (site) => metres((await frameOf(site)).station(site.top.x, site.top.y)),
  },
  offset: {
    type: T.length,
    about: 'How far its location is to the right of `span`. Negative to the left.',
    get: async (site) => metres((await frameOf(site)).offset(site.top.x, site.top.y)),
  },
  side: {
    type: T.text,
    about: '"left" or "right", seen from `pole1`.',
    get: async (site) => sideOf(await frameOf(site), site.top),
  },
  cable: fromLidar(
    cableType,
    'The nearest cable of its spans, in any environment.',
    async (site, context) => (await site.nearest(context)).cable,
  ),
  measurement: fromLidar(
    measurementType,
    'The shortest line from that cable to its points.',
    async (site, context) => (await site.nearest(context)).line,
  ),
  clearance: fromLidar(T.length, 'The length of that line.', async (site, context) =>
    metres((await site.nearest(context)).line.distance),
  ),
  date: fromLidar(
    T.timestamp,
    'That of the earliest survey that its points come from. Null when one has no date.',
    (site) => site.date(),
  ),
}));

function fromLidar(
  type: HostField['type'],
  about: string,
  get: HostField<SiteValue>['get'],
): HostField<SiteValue> {
  return { type, about, effects: ['lidar'], get };
}

function byDistance<Each extends Pick<ObjectClaim, 'line'>>(all: readonly Each[], { x, y }: Vec3) {
  return all.toSorted((a, b) => distanceToLine(a.line, x, y) - distanceToLine(b.line, x, y));
}

const frameOf = async (site: SiteValue) =>
  new SpanFrame(...(await lineOf((await site.spans())[0]!)));

const sideOf = (frame: SpanFrame, { x, y }: Vec3) => (frame.offset(x, y) < 0 ? 'left' : 'right');

function idOf({ patch, top, points }: SiteValue): string {
  const hash = createHash('sha256').update(points.label);
  for (const values of [patch.x, patch.y, patch.z, patch.bottom]) {
    hash.update(values.map((value) => Math.round(value * 1e4) + 0));
  }
  const digest = hash.digest('hex');
  const { object, line } = byDistance(patch.claims, top)[0]!;
  if (!object) return digest.slice(0, 16);
  if (!(object instanceof SpanValue)) return `${object.key()}-${digest.slice(0, 8)}`;
  const frame = new SpanFrame(...line);
  const station = Math.round(Math.max(0, frame.station(top.x, top.y)));
  const side = sideOf(frame, top).charAt(0).toUpperCase();
  return `${object.key()}-${station}${side}-${digest.slice(0, 8)}`;
}
