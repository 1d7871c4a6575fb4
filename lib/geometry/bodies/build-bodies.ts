import { WayleaveError } from '../../errors.ts';
import { didYouMean } from '../../suggest.ts';
import { densifiedCount, densify, pathsOf } from '../plane/paths.ts';
import { triangulateFace } from '../plane/triangles.ts';
import type { Position } from '../shape.ts';
import { BodyBuilder, MAX_BODY_VERTICES, type GroundHeights, type Vertex } from './body-builder.ts';
import type { Body } from './body.ts';
import type { Drawing, Primitive } from './primitive.ts';

export interface BodyOptions {
  partitionLayers?: boolean;
  onlyLayers?: readonly string[];
  mapLayers?: ReadonlyMap<string, string>;
  wrapHeight?: number;
  wrapIncrement?: number;
  extrusion?: number;
  includeRelative?: boolean;
  cullBackface?: boolean;
}

const DEFAULT_INCREMENT = 10;
const LEAST_INCREMENT = 3;

/** A body for each layer, in the order of the file, or none at all if one cannot be built. */
export async function buildBodies(
  drawing: Drawing,
  fileName: string,
  ground: GroundHeights,
  options: BodyOptions = {},
): Promise<Body[]> {
  const { partitionLayers = true, includeRelative = true, onlyLayers, mapLayers } = options;
  const layerOf = ({ layer }: { layer: string }) => mapLayers?.get(layer) ?? layer;
  const isWanted = (part: { layer: string }) => onlyLayers?.includes(layerOf(part)) ?? true;
  checkLayers(
    onlyLayers ?? [],
    new Set([...drawing.primitives, ...drawing.unread].map(layerOf)),
    fileName,
  );
  const unread = drawing.unread.find(isWanted);
  if (unread) {
    throw new WayleaveError(
      `${fileName}:${unread.line}: The layer ${JSON.stringify(layerOf(unread))} holds ${unread.what}, which is not supported. ` +
        'Export it as faces or lines, or leave the layer out with only_layers.',
    );
  }
  if (drawing.primitives.length === 0)
    throw new WayleaveError(`${fileName} holds no faces, lines or points.`);

  const builders = new Map<string, BodyBuilder>();
  for (const primitive of drawing.primitives) {
    if (!isWanted(primitive) || (primitive.altitude === 'relative' && !includeRelative)) continue;
    const layer = partitionLayers ? layerOf(primitive) : '';
    if (!builders.has(layer)) {
      builders.set(
        layer,
        new BodyBuilder(layer ? `The layer ${JSON.stringify(layer)} of ${fileName}` : fileName),
      );
    }
    addPrimitive(builders.get(layer)!, primitive, options);
  }
  const bodies: Body[] = [];
  for (const [layer, builder] of builders)
    bodies.push(await builder.build(layer, ground, options.cullBackface));
  return bodies;
}

/** A misspelt layer would load nothing, and so look clear. */
function checkLayers(wanted: readonly string[], layers: Set<string>, fileName: string): void {
  const missing = wanted.find((layer) => !layers.has(layer));
  if (missing === undefined) return;
  const listed = [...layers]
    .slice(0, 20)
    .map((layer) => JSON.stringify(layer))
    .join(', ');
  throw new WayleaveError(
    `only_layers names ${JSON.stringify(missing)}, which is not a layer of ${fileName}.` +
      (didYouMean(missing, layers) || ` It has ${listed || 'none'}.`),
  );
}

function addPrimitive(
  builder: BodyBuilder,
  { shape, altitude, isFace, ...primitive }: Primitive,
  options: BodyOptions,
): void {
  const { wrapHeight = 0, wrapIncrement = DEFAULT_INCREMENT } = options;
  const step = altitude === 'ground' ? Math.max(LEAST_INCREMENT, wrapIncrement) : Infinity;
  const vertexAt = ({ x, y, z = 0 }: Position): Vertex => ({
    x,
    y,
    z: altitude === 'ground' ? wrapHeight : z,
    onGround: altitude !== 'absolute',
  });
  const walls = isFace ? undefined : options.extrusion || primitive.walls;

  // A roof stays on the file's own walls, as a map viewer shows it.
  if (shape.kind === 'polygon' && (!walls || walls === 'to ground')) {
    const vertices = shape.rings.flat().map(vertexAt);
    const corners = triangulateFace(shape.rings).map((at) => vertices[at]!);
    for (let at = 0; at < corners.length; at += 3)
      builder.addTriangle(corners.slice(at, at + 3), step);
    // Where triangles miss a vertex, as in a sliver, the outline is kept as a line too.
    if (!walls && new Set(corners.map(keyOf)).size === new Set(vertices.map(keyOf)).size) return;
  }
  for (const path of pathsOf(shape)) {
    if (densifiedCount(path, step) > MAX_BODY_VERTICES && step < Infinity) builder.refuseTooMany();
    const line = densify(path, step).map(vertexAt);
    if (walls) addWalls(builder, line, walls);
    else builder.addPath(line);
  }
}

function addWalls(builder: BodyBuilder, line: Vertex[], walls: number | 'to ground'): void {
  const other = line.map((vertex) =>
    walls === 'to ground'
      ? { ...vertex, z: 0, onGround: true }
      : { ...vertex, z: vertex.z + walls },
  );
  if (line.length === 1) builder.addPath([line[0]!, other[0]!]);
  for (let at = 1; at < line.length; at++) {
    builder.addTriangle([line[at - 1]!, line[at]!, other[at]!]);
    builder.addTriangle([line[at - 1]!, other[at]!, other[at - 1]!]);
  }
}

const keyOf = ({ x, y, z }: Vertex) => `${x} ${y} ${z}`;
