import type { Crs } from '../../geometry/crs/crs.ts';
import type { FeatureGeometry } from '../../geometry/features.ts';
import type { Vec2 } from '../../geometry/space.ts';
import { planDistance } from '../../geometry/vectors.ts';
import { quote } from '../../wording.ts';
import type { Pole, Span } from '../records.ts';
import type { NetworkFileSettings } from '../settings.ts';
import { badFile } from '../tables/table.ts';
import { Findings } from './findings.ts';
import { idMaker } from './made-ids.ts';
import { partsOf, placementOf } from './placement.ts';
import type { Placement } from './placement.ts';
import { ROUNDING } from './pole-grid.ts';
import type { PlacedPole } from './pole-grid.ts';
import type { Draft, RecordFile, RecordPart } from './record-file.ts';
import { snapVertices } from './vertices.ts';
import type { Snapping, Vertex } from './vertices.ts';

interface Context {
  project: Crs;
  snap: number;
  /** Absent when the network has no file of poles. */
  poles?: ReadonlyMap<string, PlacedPole>;
  sharesFile: boolean;
}

/** Spans from rows that name their poles, or from lines, whose bare vertices become poles. */
export async function spansPart(
  file: RecordFile,
  settings: NetworkFileSettings,
  context: Context,
  findings: Findings,
): Promise<RecordPart & { madePoles: Pole[] }> {
  const { builtIn, path, table } = file;
  const { project, snap, poles } = context;
  if (!table.spatial) file.require('pole1', 'pole2');
  if (!table.spatial && !poles) {
    throw badFile(path, 'Its spans have no lines, so "network.poles" must give their poles.');
  }
  await dropNamesThatRepeat(file);
  const placement = await placementOf(file, { stated: settings.crs, project }, findings);
  const followsLine = ({ record, geometry }: Draft) => {
    const { pole1, pole2 } = record as Partial<Span>;
    return geometry !== undefined && !(poles && pole1 && pole2);
  };
  const rows = async function* (findings: Findings) {
    let [kept, skipped] = [0, 0];
    const isWanted = (geometry: FeatureGeometry | null | undefined) => {
      const wanted = !geometry || partsOf(geometry, 'LineString').length > 0;
      if (wanted) kept++;
      else skipped++;
      return wanted;
    };
    yield* file.drafts(findings, placement.systems, isWanted);
    if (kept === 0 && skipped > 0) throw badFile(path, 'It holds no lines to be spans.');
    if (skipped > 0 && !context.sharesFile) {
      findings.warn(path, undefined, `Features that are not lines were left out: ${skipped}.`);
    }
  };

  const vertices: Vertex[] = [];
  // The next pass reports whatever is wrong with the rows.
  const bent: number[] = [];
  const named = new Set<string>();
  for await (const draft of table.spatial ? rows(new Findings()) : []) {
    if (followsLine(draft)) {
      for (const vertex of verticesOf(draft, placement, !poles)) vertices.push(vertex);
      continue;
    }
    const { pole1, pole2, source } = draft.record as Draft['record'] & Span;
    named.add(pole1).add(pole2);
    if (leavesItsPoles(draft, placement, context)) bent.push(source.row);
  }
  if (bent.length > 0) {
    findings.warn(
      path,
      bent[0],
      `Lines that stray over ${snap} m from the straight span between the poles that they name: ${bent.length}. ` +
        'To follow the lines, set "columns: { pole1: null, pole2: null }".',
    );
  }
  const snaps = vertices.length > 0;
  const known = snaps && poles ? poles : new Map<string, PlacedPole>();
  const snapping = snapVertices(vertices, known, { snap, file: path });
  const bypassed = bypassedPoles(known, vertices, snapping).filter((id) => !named.has(id));
  vertices.length = 0;
  if (bypassed.length > 0) {
    findings.warn(
      path,
      undefined,
      `Poles with no vertex within ${snap} m carry none of its lines: ${bypassed.length}, such as ${quote(bypassed[0]!)}. ` +
        'A line that runs past one is a single span there. Add the vertex, or raise "snap".',
    );
  }
  if (poles && snapping.made.length > 0) {
    const message = `Vertices with no pole within ${snap} m became poles: ${snapping.made.length}.`;
    findings.warn(path, snapping.made[0]!.source?.row, message);
  }

  return {
    type: 'Spans',
    file,
    snaps,
    madePoles: snapping.made,
    supplies: [...builtIn.keys(), 'pole1', 'pole2'],
    async *drafts(findings) {
      const makeId = idMaker();
      for await (const draft of rows(findings)) {
        const span = draft.record as Draft['record'] & Span;
        if (!followsLine(draft)) {
          if (!builtIn.has('id')) span.id = makeId(`${span.pole1}-${span.pole2}`);
          yield draft;
          continue;
        }
        const lines = linesOf(draft, placement);
        const ends =
          'fault' in lines
            ? []
            : lines.flatMap((line) => pairsAlong(line.map((at) => snapping.poleAt(at))));
        if (ends.length === 0) {
          const collapsed = `It has zero length: all its vertices lie within ${snap} m of one pole.`;
          findings.add(path, span.source.row, 'fault' in lines ? lines.fault : collapsed);
          const { id, fields, source } = span;
          yield { record: { id, fields, source }, unread: ['id', 'pole1', 'pole2'] };
        }
        for (const [at, [pole1, pole2]] of ends.entries()) {
          const numbered = ends.length > 1 ? `${span.id}-${at + 1}` : span.id;
          const id = span.id ? numbered : makeId(`${pole1}-${pole2}`);
          yield { record: { ...span, id, pole1, pole2 } as typeof span, unread: draft.unread };
        }
      }
    },
  };
}

/** `name` is often the circuit's, shared by many spans. Then it is only an extra field. */
async function dropNamesThatRepeat({ builtIn, table }: RecordFile): Promise<void> {
  const column = builtIn.get('id');
  if (column?.alias !== 'name') return;
  const names = new Set<unknown>([null]);
  for await (const { cells, geometry } of table.rows()) {
    if (geometry && partsOf(geometry, 'LineString').length === 0) continue;
    if (names.size < names.add(cells[column.at]).size) continue;
    builtIn.delete('id');
    return;
  }
}

function linesOf({ geometry }: Draft, placement: Placement): Vec2[][] | { fault: string } {
  const lines: Vec2[][] = [];
  for (const positions of partsOf(geometry, 'LineString')) {
    if (!Array.isArray(positions) || positions.length < 2) {
      return { fault: 'Its line has fewer than two vertices.' };
    }
    const placed = positions.map((position) => placement.place(position));
    const failed = placed.find((vertex) => 'fault' in vertex);
    if (failed) return failed;
    lines.push(placed as Vec2[]);
  }
  return lines.length > 0 ? lines : { fault: 'It has no line, and does not name two poles.' };
}

function leavesItsPoles(draft: Draft, placement: Placement, { poles, snap }: Context): boolean {
  const { pole1, pole2 } = draft.record as Draft['record'] & Span;
  const [from, to, lines] = [poles?.get(pole1), poles?.get(pole2), linesOf(draft, placement)];
  if (!from || !to || 'fault' in lines) return false;
  const [east, north] = [to.x - from.x, to.y - from.y];
  return lines.flat().some((vertex) => {
    const along =
      ((vertex.x - from.x) * east + (vertex.y - from.y) * north) / (east ** 2 + north ** 2);
    const share = Math.min(1, Math.max(0, along));
    const nearest = { x: from.x + share * east, y: from.y + share * north };
    return planDistance(vertex, nearest) > snap + ROUNDING;
  });
}

function bypassedPoles(
  poles: ReadonlyMap<string, PlacedPole>,
  vertices: Vertex[],
  snapping: Snapping,
): string[] {
  if (poles.size === 0) return [];
  const used = new Set(vertices.map((vertex) => snapping.poleAt(vertex)));
  return [...poles.keys()].filter((id) => !used.has(id));
}

function* verticesOf(draft: Draft, placement: Placement, namesEnds: boolean): Generator<Vertex> {
  const lines = linesOf(draft, placement);
  if ('fault' in lines) return;
  const { pole1, pole2 } = draft.record as Partial<Span>;
  const { row } = draft.record.source;
  for (const line of lines) {
    for (const [at, { x, y }] of line.entries()) {
      const isEnd = at === 0 || at === line.length - 1;
      const isNamed = namesEnds && isEnd && lines.length === 1;
      yield { x, y, row, isEnd, name: isNamed ? (at === 0 ? pole1 : pole2) : undefined };
    }
  }
}

/** Neighbouring vertices that snap to one pole make no span. */
function pairsAlong<Id>(poles: Id[]): [Id, Id][] {
  return poles
    .slice(1)
    .flatMap((pole, at): [Id, Id][] => (pole === poles[at] ? [] : [[poles[at]!, pole]]));
}
