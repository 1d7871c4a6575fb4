import { WayleaveError } from '../../errors.ts';
import { defineFunction } from '../../formula/registry/declaration.ts';
import { P } from '../../formula/registry/parameter-types.ts';
import { T } from '../../formula/types.ts';
import { describeValue } from '../../formula/values/type-of.ts';
import type { RecordValue } from '../../formula/values/value.ts';
import { didYouMean } from '../../suggest.ts';
import { checkPositive } from '../geometry/derived.ts';
import { readingLidar } from '../geometry/shapes-of.ts';
import { checkLengths } from '../volumes/parameters.ts';
import { worldOf } from '../world.ts';
import { bodyType, BodyValue } from './body-value.ts';
import { DataFileValue } from './data-file-value.ts';

export const loadBodies = defineFunction({
  name: 'load_bodies',
  summary:
    'The bodies in an OBJ, DXF, KML or KMZ file, one for each layer. A body has at most 65,536 different vertices.',
  parameters: {
    source: {
      type: P.either(P.host(DataFileValue, 'a data file'), P.text),
      nulls: 'error',
      about: 'One of `model().DataFiles`, or its name.',
    },
    partition_layers: {
      type: P.boolean,
      named: true,
      default: true,
      about: 'False joins the layers into one body, whose `layer` is empty.',
    },
    terrain_wrap_height: {
      type: P.length,
      named: true,
      default: 0,
      nulls: 'error',
      about: 'How far above the terrain 2D shapes lie.',
    },
    terrain_wrap_increment: {
      type: P.length,
      named: true,
      optional: true,
      about: 'The longest edge of a 2D shape on the terrain: 10 m by default, and never under 3 m.',
    },
    map_layers: {
      type: P.record,
      named: true,
      optional: true,
      about: 'New names for layers, given before they are picked and parted.',
    },
    only_layers: {
      type: P.many(P.text),
      named: true,
      optional: true,
      about: 'The layers to load. By default, all.',
    },
    extrude_geometry: {
      type: P.length,
      named: true,
      optional: true,
      nulls: 'error',
      about: 'Makes outlines into walls of this height, with no roof.',
    },
    include_relative_geometries: {
      type: P.boolean,
      named: true,
      default: true,
      about: 'False leaves out shapes whose heights are relative to the ground.',
    },
    cull_backface: {
      type: P.boolean,
      named: true,
      optional: true,
      about: 'For the viewer. By default, true of a closed surface.',
    },
    unit: {
      type: P.length,
      named: true,
      optional: true,
      nulls: 'error',
      about:
        "One unit of an OBJ or DXF file, such as `1mm`. By default a metre for OBJ, and the CRS's unit for DXF.",
    },
  },
  returns: T.list(bodyType),
  examples: [
    {
      formula: 'load_bodies("beacon.obj")',
      on: 'Poles',
    },
  ],
  async run({ source, unit, map_layers, ...options }, context) {
    const world = worldOf(context);
    const name = typeof source === 'string' ? source : source.name;
    if (!world.dataFileNames.includes(name)) {
      throw new WayleaveError(
        `source ${JSON.stringify(name)} is not under data_files.${didYouMean(name, world.dataFileNames)}`,
      );
    }
    if (unit !== undefined) checkPositive(unit, 'unit');
    const { terrain_wrap_height, terrain_wrap_increment = 0, extrude_geometry = 0 } = options;
    checkLengths({ terrain_wrap_height, terrain_wrap_increment, extrude_geometry });
    if (options.only_layers?.length === 0) {
      throw new WayleaveError('only_layers names no layer. Leave it out to load them all.');
    }
    const { readDrawing } = await import('../../geometry/bodies/read-drawing.ts');
    const { buildBodies } = await import('../../geometry/bodies/build-bodies.ts');
    const warn = (message: string) => context.warn(message);
    const drawing = await readDrawing(await world.dataFile(name), name, world.crs, { unit, warn });
    const ground = (xs: Float64Array, ys: Float64Array) =>
      readingLidar(context, () => world.cloud.terrain.heightsAt(xs, ys));
    const bodies = await buildBodies(drawing, name, ground, {
      partitionLayers: options.partition_layers,
      onlyLayers: options.only_layers,
      mapLayers: map_layers && layerNames(map_layers),
      wrapHeight: options.terrain_wrap_height,
      wrapIncrement: options.terrain_wrap_increment,
      extrusion: options.extrude_geometry,
      includeRelative: options.include_relative_geometries,
      cullBackface: options.cull_backface,
    });
    return bodies.map((body) => new BodyValue(body));
  },
});

function layerNames(record: RecordValue): Map<string, string> {
  const entries = [...record].map(([from, to]) => {
    if (typeof to === 'string') return [from, to] as const;
    throw new WayleaveError(
      `map_layers must give text for ${JSON.stringify(from)}, not ${describeValue(to)}.`,
    );
  });
  return new Map(entries);
}
