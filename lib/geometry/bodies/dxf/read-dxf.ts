import { mapPositions, positionsOf, withHeight } from '../../shape.ts';
import { magnitude, scale, subtract } from '../../vectors.ts';
import { frameWithin, IDENTITY, placeIn, turnIn, type Frame } from '../frame.ts';
import type { Drawing } from '../primitive.ts';
import { planeOf, readEntity } from './entities.ts';
import { parseDxf, type DxfRecord } from './records.ts';

/** Blocks within blocks can multiply a small file without end. */
const MAX_BLOCK_DEPTH = 16;
const MAX_EXPANDED = 2_000_000;

const ANNOTATION =
  /^(M?TEXT|RTEXT|ATTDEF|ATTRIB|SEQEND|(ARC_|LARGE_RADIAL_)?DIMENSION|(M|MULTI)?LEADER|TOLERANCE|VIEWPORT|IMAGE|WIPEOUT|XLINE|RAY|SHAPE|LIGHT|ACAD_TABLE|OLE2?FRAME|\w+UNDERLAY)$/;

/** The model space of an ASCII DXF file, in its own units, with curves right to `tolerance`. */
export function readDxf(text: string, fileName: string, tolerance: number): Drawing {
  const { entities, blocks } = parseDxf(text, fileName);
  const drawing: Drawing = { primitives: [], unread: [] };
  let expanded = 0;
  const spend = (amount: number, record: DxfRecord) => {
    expanded += amount;
    if (expanded > MAX_EXPANDED)
      record.refuse(`takes the drawing past ${MAX_EXPANDED.toLocaleString('en')} vertices`);
  };

  function insert(record: DxfRecord, frame: Frame, layer: string, depth: number): void {
    const name = record.text(2) ?? '';
    const block =
      blocks.get(name.toUpperCase()) ??
      record.refuse(`names the block ${JSON.stringify(name)}, which is missing`);
    if (depth >= MAX_BLOCK_DEPTH) record.refuse(`nests blocks more than ${MAX_BLOCK_DEPTH} deep`);
    if (block.number(70, 0) & 4)
      drawing.unread.push({ layer, line: record.line, what: 'a reference to another drawing' });
    const [columns, rows] = [70, 71].map((code) => Math.max(1, record.number(code, 1))) as [
      number,
      number,
    ];
    spend(columns * rows * (1 + block.children.length), record);
    for (let copy = 0; copy < columns * rows; copy++) {
      const placed = frameWithin(
        frame,
        frameOfCopy(record, block, copy % columns, Math.floor(copy / columns)),
      );
      for (const child of block.children) visit(child, placed, layer, depth + 1);
    }
  }

  function visit(record: DxfRecord, frame: Frame, inherited: string, depth: number): void {
    if (ANNOTATION.test(record.type) || record.number(67, 0) === 1) return;
    const own = unescape(record.text(8) ?? '0');
    const layer = own === '0' ? inherited : own;
    if (record.type === 'INSERT') return insert(record, frame, layer, depth);

    const entity = readEntity(
      record,
      tolerance / Math.max(...[frame.x, frame.y, frame.z].map(magnitude)),
    );
    if (!entity) {
      drawing.unread.push({
        layer,
        line: record.line,
        what: `a ${record.type.slice(0, 40)} entity`,
      });
      return;
    }
    const walls = record.number(39, 0) * turnIn(frame, planeOf(record).z).z;
    for (const local of entity.shapes) {
      const shape = mapPositions(local, (point) => placeIn(frame, withHeight(point)));
      const positions = positionsOf(shape);
      spend(positions.length, record);
      const isFlat = entity.kind === 'drawn' && positions.every(({ z }) => z === 0);
      const altitude = isFlat ? 'ground' : 'absolute';
      drawing.primitives.push({
        layer,
        shape,
        altitude,
        isFace: entity.kind === 'surface',
        ...(walls !== 0 && { walls }),
      });
    }
  }

  for (const record of entities) visit(record, IDENTITY, '0', 0);
  return drawing;
}

function frameOfCopy(insert: DxfRecord, block: DxfRecord, column: number, row: number): Frame {
  const angle = (insert.number(50, 0) * Math.PI) / 180;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const turned = {
    x: { x: cos, y: sin, z: 0 },
    y: { x: -sin, y: cos, z: 0 },
    z: IDENTITY.z,
    origin: insert.point(10),
  };
  const scaled = {
    x: scale(IDENTITY.x, insert.number(41, 1)),
    y: scale(IDENTITY.y, insert.number(42, 1)),
    z: scale(IDENTITY.z, insert.number(43, 1)),
    origin: { x: column * insert.number(44, 0), y: row * insert.number(45, 0), z: 0 },
  };
  const base = block.text(10) === undefined ? IDENTITY.origin : block.point(10);
  const fromBase = { ...IDENTITY, origin: subtract(IDENTITY.origin, base) };
  return [turned, scaled, fromBase].reduce(frameWithin, planeOf(insert));
}

const unescape = (name: string) =>
  name.replace(/\\U\+([\dA-F]{4})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
