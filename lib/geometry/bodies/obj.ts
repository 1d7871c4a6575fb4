import { WayleaveError } from '../../errors.ts';
import { quote } from '../../wording.ts';
import type { DrawnShape } from '../shape.ts';
import type { Vec3 } from '../space.ts';
import type { Drawing } from './primitive.ts';

/** Faces, lines and points. A layer is the latest group or object name. */
export function readObj(text: string, fileName: string): Drawing {
  const vertices: Vec3[] = [];
  const drawing: Drawing = { primitives: [], unread: [] };
  let [layer, object] = ['', ''];
  for (const [line, statement] of statementsOf(text)) {
    const refuse = (cause: string): never => {
      throw new WayleaveError(`${fileName}:${line}: ${cause}`);
    };
    const [keyword = '', ...words] = statement.split(/\s+/);
    const corners = (least: number) => {
      if (words.length < least)
        refuse(`"${keyword}" needs at least ${least} vertices, and has ${words.length}.`);
      return words.map((word) => {
        const number = Number(word.split('/')[0]);
        const vertex = vertices[number < 0 ? vertices.length + number : number - 1];
        return (
          vertex ??
          refuse(`There is no vertex ${quote(word)}: ${vertices.length} come before this line.`)
        );
      });
    };
    const add = (shape: DrawnShape) =>
      drawing.primitives.push({
        layer,
        shape,
        altitude: 'absolute',
        isFace: shape.kind === 'polygon',
      });

    if (keyword === 'v') {
      const [x = NaN, y = NaN, z = NaN] = words.map(Number);
      if (!Number.isFinite(x + y + z))
        refuse(`A vertex needs three numbers with decimal points, not ${quote(statement)}.`);
      vertices.push({ x, y, z });
    } else if (keyword === 'f') {
      const ring = corners(3);
      add({ kind: 'polygon', rings: [[...ring, ring[0]!]] });
    } else if (keyword === 'l') add({ kind: 'line', points: corners(2) });
    else if (keyword === 'p') for (const point of corners(1)) add({ kind: 'point', point });
    else if (keyword === 'o') layer = object = words.join(' ');
    else if (keyword === 'g') layer = words.join(' ') || object;
    else if (keyword === 'surf' || keyword === 'curv')
      drawing.unread.push({ layer, line, what: 'a free-form curve or surface' });
    else if (!IGNORED.test(keyword)) refuse(`${quote(keyword)} is not a statement of OBJ.`);
  }
  return drawing;
}

/** Textures, materials, shading, and the settings of free-form surfaces. */
const IGNORED =
  /^(v[tnpcw]|s|mg|usemtl|mtllib|usemap|maplib|lod|bevel|[cd]_interp|(shadow|trace)_obj|[cs]tech|cstype|deg|bmat|step|curv2|parm|trim|hole|scrv|sp|end|con)$/;

function* statementsOf(text: string): Generator<[line: number, statement: string]> {
  let begun = '';
  for (const [at, line] of text.split(/\r\n|\r|\n/).entries()) {
    const statement = (begun + line.replace(/#.*/, '')).trim();
    begun = statement.endsWith('\\') ? `${statement.slice(0, -1)} ` : '';
    if (statement && !begun && statement !== '\x1a') yield [at + 1, statement];
  }
}
