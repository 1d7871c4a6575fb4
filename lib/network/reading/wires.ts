import type { Crs } from '../../geometry/crs/crs.ts';
import { wireId } from '../records.ts';
import type { Wire } from '../records.ts';
import type { RecordFile, RecordPart } from './record-file.ts';

export function wiresPart(
  file: RecordFile,
  project: Crs,
  hasSpan: (id: string) => boolean,
): RecordPart {
  const { builtIn } = file;
  // One column named `offset` or `height` serves both ends.
  const shared = (['offset', 'height'] as const).filter(
    (stem) => builtIn.get(`${stem}1`)?.alias === stem && !builtIn.has(`${stem}2`),
  );
  const seconds = shared.map((stem) => `${stem}2`);
  file.require(
    'span',
    'offset1',
    ['z1', 'height1'],
    ...[['offset2'], ['z2', 'height2']].filter((names) => !seconds.includes(names.at(-1)!)),
  );
  return {
    type: 'Wires',
    file,
    supplies: [...builtIn.keys(), 'name', ...seconds],
    async *drafts(findings) {
      const counts = new Map<string | undefined, number>();
      for await (const draft of file.drafts(findings, { project, file: project })) {
        const wire = draft.record as Partial<Wire>;
        // `fit` writes an id such as -12 with an apostrophe, so that no spreadsheet runs it.
        if (wire.span?.startsWith("'") && !hasSpan(wire.span)) wire.span = wire.span.slice(1);
        for (const stem of shared) {
          if (wire[`${stem}1`] === undefined) draft.unread.push(`${stem}2`);
          else wire[`${stem}2`] = wire[`${stem}1`];
        }
        if (!builtIn.has('name')) {
          counts.set(wire.span, (counts.get(wire.span) ?? 0) + 1);
          wire.name = `W${counts.get(wire.span)}`;
        }
        if (wire.span && wire.name) wire.id = wireId(wire.span, wire.name);
        yield draft;
      }
    },
  };
}
