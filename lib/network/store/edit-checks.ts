// What an edit must ask before it writes. Ask while holding the lease, so that the answer stays true.
import type { Vec2 } from '../../geometry/space.ts';
import { quote } from '../../wording.ts';
import type { DataRecord, Pole, Span, Wire } from '../records.ts';
import type { RecordSettings } from '../settings.ts';
import { recordProblems } from '../validation.ts';
import type { RecordStore } from './record-store.ts';

/** Why a new, changed or restored record cannot be saved, as sentences. */
export async function problemsOfSaving(
  records: RecordStore,
  type: string,
  record: DataRecord,
  { conductors, constructions }: Pick<RecordSettings, 'conductors' | 'constructions'>,
): Promise<string[]> {
  const moved = type === 'Poles' ? await spansMovedBy(records, record as Pole) : [];
  const spans = type === 'Spans' ? [record as Span] : moved;
  const ids = spans.flatMap(({ pole1, pole2 }) => [pole1, pole2]).filter(Boolean);
  const poles = new Map<string, Vec2>();
  for (const pole of ids.length > 0 ? await records.getMany('Poles', ids) : []) {
    if (pole) poles.set(pole.record.id, pole.record);
  }
  if (type === 'Poles') poles.set(record.id, record as Pole);
  const hasSpan = type === 'Wires' && !!(await records.get('Spans', (record as Wire).span ?? ''));
  const surroundings = {
    conductors,
    constructions,
    poleAt: (id: string) => poles.get(id),
    hasSpan: () => hasSpan,
  };
  return [
    ...recordProblems(type, record, surroundings),
    ...moved.flatMap(({ id, pole1, pole2 }) =>
      recordProblems('Spans', { id, pole1, pole2, fields: {} } as Span, surroundings).map(
        (problem) => `Span ${quote(id)}: ${problem}`,
      ),
    ),
  ];
}

/** Why a record cannot be deleted. A span's wires lie unused while it is gone, and return with it. */
export async function problemsOfDeleting(
  records: RecordStore,
  type: string,
  id: string,
): Promise<string[]> {
  const spans = type === 'Poles' ? await records.spansOf(id) : [];
  if (spans.length === 0) return [];
  const names = spans.map(({ record }) => quote(record.id)).join(', ');
  return [`Pole ${quote(id)} still carries ${names}. Delete or move those spans first.`];
}

async function spansMovedBy(records: RecordStore, pole: Pole): Promise<Span[]> {
  const old = (await records.get('Poles', pole.id ?? ''))?.record;
  if (!old || (old.x === pole.x && old.y === pole.y)) return [];
  return (await records.spansOf(pole.id)).map(({ record }) => record);
}
