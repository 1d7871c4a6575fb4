import type { Cell } from '../output/layer.ts';
import { csvLine } from '../output/csv.ts';
import { Random, STREAM } from './random.ts';
import type { Scene } from './scene/scene.ts';

/** A scene's network as a utility's records have it, by file name. */
export function networkTables({ settings, poles, spans }: Scene): [string, string][] {
  const random = new Random(settings.seed, STREAM.poleError);
  const poleRows = poles.map(({ id, x, y, z, height }) => {
    const [angle, error] = [random.within(Math.PI), settings.poleError * Math.sqrt(random.next())];
    const place = { x: x + error * Math.cos(angle), y: y + error * Math.sin(angle) };
    return { id, ...place, ...(settings.poleHeights && { ground_z: z, height }) };
  });
  const spanRows = spans.map(({ id, pole1, pole2, branch }) => ({
    id,
    pole1: pole1.id,
    pole2: pole2.id,
    voltage: '12.47kV',
    conductor: 'penguin',
    construction: settings.layout,
    feeder: branch === 0 ? 'Main line' : `Lateral ${branch}`,
  }));
  const wireRows = spans.flatMap(({ id, wires }) =>
    wires.map(({ name, curve }) => {
      const { offset1, z1, offset2, z2 } = curve.data;
      return { span: id, name, offset1, z1, offset2, z2, sag: curve.sag };
    }),
  );
  const tables: [string, string][] = [
    ['poles.csv', csvOf(poleRows)],
    ['spans.csv', csvOf(spanRows)],
  ];
  return settings.wires === 'table' ? [...tables, ['wires.csv', csvOf(wireRows)]] : tables;
}

function csvOf(rows: Record<string, Cell>[]): string {
  const rounded = (cell: Cell) => (typeof cell === 'number' ? Number(cell.toFixed(3)) : cell);
  const lines = [Object.keys(rows[0]!), ...rows.map((row) => Object.values(row).map(rounded))];
  return lines.map(csvLine).join('');
}
