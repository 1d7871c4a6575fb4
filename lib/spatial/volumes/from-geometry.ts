import { WayleaveError } from '../../errors.ts';
import { defineFunction } from '../../formula/registry/declaration.ts';
import { P } from '../../formula/registry/parameter-types.ts';
import { describeValue } from '../../formula/values/type-of.ts';
import { Vector } from '../../formula/values/vector.ts';
import { convexHull } from '../../geometry/plane/hull.ts';
import { checkPolygon, closeRing } from '../../geometry/plane/validity.ts';
import { isFlat, withHeight, type Shape } from '../../geometry/shape.ts';
import type { Vec2 } from '../../geometry/space.ts';
import { lineVolume } from '../../geometry/volumes/line-volume.ts';
import { boxVolume, Prism } from '../../geometry/volumes/prism.ts';
import { unionOfVolumes } from '../../geometry/volumes/volume.ts';
import { SpatialValue } from '../spatial-value.ts';
import { legsOf, onTerrain } from './on-terrain.ts';
import { checkLengths, checkSizes, shown, size } from './parameters.ts';
import { volumeType, VolumeValue } from './volume-value.ts';

const GEOMETRY = P.host(SpatialValue, 'a geometry');
const POLYGON = { type: GEOMETRY, nulls: 'error', about: 'A polygon, or several.' } as const;
const KEEP_CONCAVE = {
  type: P.boolean,
  default: true,
  about: 'If false, it takes the convex hull, which has no bays or holes.',
};

const TRIANGLE =
  'geo_polygon([[pole1.location, pole2.location, pole2.location + vec2(10m, 10m), pole1.location]])';

export const geometryVolumeFunctions = [
  defineFunction({
    name: 'point_to_volume',
    summary: 'A box round a point, on the axes of the CRS. A 2D point sits on the terrain.',
    parameters: {
      point: { type: P.either(GEOMETRY, P.position), nulls: 'error', about: 'Its centre.' },
      x_extent: size('How far it reaches east, and west.'),
      y_extent: size('How far it reaches north, and south.'),
      z_extent: size('How far it reaches up, and down.'),
      z_offset: { type: P.length, default: 0, nulls: 'error', about: 'Raises the centre.' },
    },
    returns: volumeType,
    effects: ['lidar'],
    examples: [{ formula: 'point_to_volume(location, 3m, 3m, 1.2m, z_offset: 1.2m)', on: 'Poles' }],
    async run({ point, x_extent, y_extent, z_extent, z_offset }, context) {
      checkSizes({ x_extent, y_extent, z_extent });
      checkLengths({ z_offset });
      const places = (await partsOf(point, 'point', 'point')).map((part) => part.point);
      const flat = places.filter(isFlat);
      const centres = [
        ...places.filter((place) => !isFlat(place)).map(withHeight),
        ...(flat.length > 0 ? await onTerrain(flat, 'point', context) : []),
      ];
      const extents = { x: x_extent, y: y_extent, z: z_extent };
      const boxes = centres.map(({ x, y, z }) => boxVolume({ x, y, z: z + z_offset }, extents));
      return new VolumeValue(unionOfVolumes(boxes));
    },
  }),

  defineFunction({
    name: 'linestring_to_volume',
    summary: 'A box along each leg of a line. A 2D line follows the terrain.',
    parameters: {
      linestring: { type: GEOMETRY, nulls: 'error', about: 'A line, or several.' },
      longitudinal_extent: size('How far it reaches past each end of a leg.'),
      transverse_extent: size('How far it reaches to each side.'),
      vertical_extent: size('How far it reaches up, and down.'),
    },
    returns: volumeType,
    effects: ['lidar'],
    examples: [
      {
        formula: 'linestring_to_volume(geometry, 0m, 6m, 2m)',
        on: 'Spans',
      },
    ],
    async run({ linestring, ...sizes }, context) {
      checkSizes(sizes);
      const extents = {
        longitudinal: sizes.longitudinal_extent,
        transverse: sizes.transverse_extent,
        vertical: sizes.vertical_extent,
      };
      const volumes = [];
      for (const { points } of await partsOf(linestring, 'line', 'linestring')) {
        volumes.push(lineVolume(await legsOf(points, 'linestring', context), extents));
      }
      return new VolumeValue(unionOfVolumes(volumes));
    },
  }),

  defineFunction({
    name: 'polygon_to_volume',
    summary: 'A polygon, from under the lowest terrain at its vertices to over the highest.',
    parameters: {
      polygon: POLYGON,
      keep_concave: KEEP_CONCAVE,
      distance_below: size('How far it reaches under the lowest terrain.'),
      distance_above: size('How far it reaches over the highest terrain.'),
    },
    returns: volumeType,
    effects: ['lidar'],
    examples: [{ formula: `polygon_to_volume(${TRIANGLE}, true, 1m, 20m)`, on: 'Spans' }],
    async run({ polygon, keep_concave, distance_below, distance_above }, context) {
      checkSizes({ distance_below, distance_above });
      const prisms = [];
      for (const rings of await footprintsOf(polygon)) {
        const heights = (await onTerrain(rings.flat(), 'polygon', context)).map(({ z }) => z);
        const minZ = heights.reduce((a, b) => Math.min(a, b)) - distance_below;
        const maxZ = heights.reduce((a, b) => Math.max(a, b)) + distance_above;
        prisms.push(new Prism(keep_concave ? rings : hullOf(rings), minZ, maxZ));
      }
      return new VolumeValue(unionOfVolumes(prisms));
    },
  }),

  defineFunction({
    name: 'extrude_polygon',
    summary: 'A polygon, with its holes, between two heights above the datum.',
    parameters: {
      polygon: POLYGON,
      min_z: size('The height of its floor.'),
      max_z: size('The height of its roof.'),
      keep_concave: KEEP_CONCAVE,
    },
    returns: volumeType,
    examples: [
      { formula: `extrude_polygon(${TRIANGLE}, pole1.ground_z, pole1.top_z)`, on: 'Spans' },
    ],
    async run({ polygon, min_z, max_z, keep_concave }) {
      checkLengths({ min_z, max_z });
      if (min_z > max_z) {
        throw new WayleaveError(
          `"min_z" (${shown(min_z)} m) cannot be above "max_z" (${shown(max_z)} m).`,
        );
      }
      const prisms = (await footprintsOf(polygon)).map(
        (rings) => new Prism(keep_concave ? rings : hullOf(rings), min_z, max_z),
      );
      return new VolumeValue(unionOfVolumes(prisms));
    },
  }),
];

type Rings = readonly (readonly Vec2[])[];

const hullOf = (rings: Rings): Rings => [closeRing(convexHull(rings[0]!))];

/** A pole stands for its place on the map, and a span for its centre line. */
async function partsOf<Kind extends Shape['kind']>(
  value: SpatialValue | Vector,
  kind: Kind,
  argument: string,
) {
  const shapes = value instanceof Vector ? [pointAt(value)] : await value.footprint();
  const fits = (shape: Shape): shape is Extract<Shape, { kind: Kind }> => shape.kind === kind;
  const other = shapes.find((shape) => !fits(shape));
  if (shapes.length === 0 || other) {
    const given = `${describeValue(value)} that ${other ? `holds a ${other.kind}` : 'is empty'}`;
    throw new WayleaveError(`"${argument}" must be a ${kind}, not ${given}.`);
  }
  return shapes.filter(fits);
}

async function footprintsOf(polygon: SpatialValue): Promise<Rings[]> {
  const footprints = [];
  for (const { rings } of await partsOf(polygon, 'polygon', 'polygon')) {
    const footprint = rings.map((ring) => ring.map(({ x, y }) => ({ x, y })));
    // A polygon with heights may be sound in its own plane, and yet not from above.
    const fault = await checkPolygon(footprint);
    if (fault) throw new WayleaveError(`Seen from above, "polygon" ${fault}.`);
    footprints.push(footprint);
  }
  return footprints;
}

function pointAt({ x, y, z, components }: Vector): Shape {
  return { kind: 'point', point: components.length === 2 ? { x, y } : { x, y, z } };
}
