import { WayleaveError } from '../../errors.ts';
import type { Context } from '../../formula/evaluate/context.ts';
import { T } from '../../formula/types.ts';
import { coordinate, metres } from '../../formula/units/quantity.ts';
import { hostType } from '../../formula/values/host.ts';
import type { HostType } from '../../formula/values/host.ts';
import { direction, position } from '../../formula/values/vector.ts';
import type { Shape } from '../../geometry/shape.ts';
import type { Vec2 } from '../../geometry/space.ts';
import { GeometryValue, geometryType } from '../geometry/geometry-value.ts';
import { columnOf, NetworkObject } from './network-object.ts';
import type { PoleEntry } from './network-source.ts';
import { objectAt } from './objects.ts';
import { spanType } from './span.ts';
import type { SpanValue } from './span.ts';

export class PoleValue extends NetworkObject<PoleEntry> {
  readonly type = poleType;
  readonly of = 'Poles';
  #terrain?: Promise<number | null>;

  get location(): Vec2 {
    return { x: this.entry.record.x, y: this.entry.record.y };
  }

  /** As the network gives it, or else from the terrain. Null where neither does. */
  async groundZ(context?: Context): Promise<number | null> {
    const { x, y, ground_z } = this.entry.record;
    if (ground_z !== undefined) return ground_z;
    return this.fromLidar(
      () => (this.#terrain ??= this.world.cloud.terrain.heightAt(x, y)),
      context,
    );
  }

  spans(): Promise<SpanValue[]> {
    return Promise.all(this.entry.spans.map((ref) => objectAt(this.world, 'Spans', ref)));
  }

  async shapes(): Promise<Shape[]> {
    const { id, height } = this.entry.record;
    const z = await this.groundZ();
    if (z === null) {
      throw new WayleaveError(
        `Pole ${id} has no ground_z, and there are no ground points near it.`,
      );
    }
    if (height === undefined) {
      throw new WayleaveError(
        `Pole ${id} has no height. Give one, or set network.defaults.height.`,
      );
    }
    const points = [z, z + height].map((level) => ({ ...this.location, z: level }));
    return [{ kind: 'line', points }];
  }

  override footprint(): Shape[] {
    return [{ kind: 'point', point: this.location }];
  }

  async groundShapes(context?: Context): Promise<Shape[]> {
    const z = await this.groundZ(context);
    return z === null ? this.footprint() : [{ kind: 'point', point: { ...this.location, z } }];
  }

  override extraField(name: string) {
    return columnOf(this.entry.record, this.world.columns.Poles, name);
  }

  override extraFieldNames() {
    return this.world.columns.Poles;
  }
}

export const poleType: HostType = hostType(PoleValue, 'Pole', () => ({
  id: { type: T.text, about: 'Its id.', get: ({ entry }) => entry.id },
  location: {
    type: T.position(2),
    about: 'Where it stands, in plan.',
    get: (pole) => position(pole.location),
  },
  x: { type: T.coordinate, about: 'Its easting.', get: (pole) => coordinate(pole.location.x) },
  y: { type: T.coordinate, about: 'Its northing.', get: (pole) => coordinate(pole.location.y) },
  ground_z: {
    type: T.coordinate,
    about: 'The level of its foot: as given, or else from the ground points.',
    get: async (pole, context) => {
      const z = await pole.groundZ(context);
      return z === null ? null : coordinate(z);
    },
  },
  height: {
    type: T.length,
    about: 'From the ground to its top.',
    get: ({ entry: { record } }) => (record.height === undefined ? null : metres(record.height)),
  },
  top_z: {
    type: T.coordinate,
    about: 'The level of its top.',
    get: async (pole, context) => {
      const [z, { height }] = [await pole.groundZ(context), pole.entry.record];
      return z === null || height === undefined ? null : coordinate(z + height);
    },
  },
  construction: {
    type: T.text,
    about: 'The name of its own wire layout.',
    get: ({ entry }) => entry.record.construction ?? null,
  },
  geometry: {
    type: geometryType,
    about: 'The point at its foot.',
    get: async (pole, context) => new GeometryValue(await pole.groundShapes(context)),
  },
  spans: {
    type: T.list(spanType),
    about: 'The spans that end on it.',
    get: (pole) => pole.spans(),
  },
  longitudinal_direction: {
    type: T.direction(2),
    about: 'The way the line runs past it: the mean of the two spans that are most in line.',
    get: async (pole) => {
      const spans = await pole.spans();
      const ways = await Promise.all(spans.map((span) => wayFrom(pole, span)));
      const along = directionThrough(ways);
      return along ? direction(along) : null;
    },
  },
  defaults: {
    type: T.list(T.text),
    about: 'Which of its values come from `network.defaults`.',
    get: ({ entry }) => entry.record.defaulted ?? [],
  },
}));

/** The unit vector from a pole along a span, and whether the span starts there. */
interface Way extends Vec2 {
  leaves: boolean;
}

async function wayFrom(pole: PoleValue, span: SpanValue): Promise<Way> {
  const leaves = span.entry.pole1.id === pole.entry.id;
  const far = (await span.poles())[leaves ? 1 : 0].location;
  return { ...unit(far.x - pole.location.x, far.y - pole.location.y), leaves };
}

function directionThrough(ways: readonly Way[]): Vec2 | undefined {
  const cosine = ([a, b]: [Way, Way]) => a.x * b.x + a.y * b.y;
  const pairs = ways.flatMap((a, i) => ways.slice(i + 1).map((b): [Way, Way] => [a, b]));
  const [straightest] = pairs.sort((a, b) => cosine(a) - cosine(b));
  const [first, second] = straightest ?? ways;
  if (!first) return undefined;
  const sign = first.leaves ? 1 : -1;
  // Two spans that leave the same way have no direction between them.
  const back = second && cosine([first, second]) < 1 - 1e-9 ? second : { x: 0, y: 0 };
  return unit(sign * (first.x - back.x), sign * (first.y - back.y));
}

function unit(x: number, y: number): Vec2 {
  const length = Math.hypot(x, y);
  return { x: x / length, y: y / length };
}
