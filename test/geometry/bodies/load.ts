import { buildBodies } from '../../../lib/geometry/bodies/build-bodies.ts';
import { readDrawing } from '../../../lib/geometry/bodies/read-drawing.ts';
import { resolveCrs } from '../../../lib/geometry/crs/resolve.ts';
import { trianglesOf } from '../../../lib/geometry/shape.ts';
import { cross, magnitude, subtract } from '../../../lib/geometry/vectors.ts';

export async function load(
  content,
  name,
  { crs = 32631, ground = () => 100, unit, ...options } = {},
) {
  const drawing = await readDrawing(Buffer.from(content), name, await resolveCrs(crs), { unit });
  return buildBodies(
    drawing,
    name,
    async (xs, ys) => xs.map((x, at) => ground(x, ys[at])),
    options,
  );
}

export const areaOf = ({ mesh }) =>
  trianglesOf(mesh).reduce(
    (sum, [a, b, c]) => sum + magnitude(cross(subtract(b, a), subtract(c, a))) / 2,
    0,
  );

/** Groups are written "code value", parted by commas. */
export const dxf = (entities, blocks = '') =>
  [
    '0 SECTION, 2 HEADER, 0 ENDSEC, 0 SECTION, 2 BLOCKS',
    blocks,
    '0 ENDSEC, 0 SECTION, 2 ENTITIES',
    entities,
    '0 ENDSEC, 0 EOF',
  ]
    .flatMap((part) => part.split(','))
    .filter((group) => group.trim())
    .map((group) => group.trim().replace(' ', '\n'))
    .join('\n');

export const kml = (body) =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2">\n${body}\n</kml>`;
