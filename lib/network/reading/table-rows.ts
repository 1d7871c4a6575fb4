import type { Crs } from '../../geometry/crs/crs.ts';
import type { FileSettings, TableSettings } from '../settings.ts';
import { squeeze } from './headers.ts';
import type { RecordFile, RecordPart } from './record-file.ts';

/** The key column is a row's id, and a field under its own name too. */
export function withKeyColumn({ key, ...settings }: TableSettings): FileSettings {
  if (key === undefined) return settings;
  const kept = squeeze(key) === 'id' ? {} : { [key]: key };
  return { ...settings, columns: { ...kept, ...settings.columns, id: key } };
}

/** The rows of one of the project's tables. With no id or key, they are numbered from 1. */
export function tablePart(name: string, file: RecordFile, project: Crs): RecordPart {
  return {
    type: name,
    file,
    supplies: [],
    async *drafts(findings) {
      let count = 0;
      for await (const draft of file.drafts(findings, { project, file: project })) {
        if (!file.builtIn.has('id')) draft.record.id = String(++count);
        yield draft;
      }
    },
  };
}
