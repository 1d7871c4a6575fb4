import type { Problem } from '../errors.ts';
import { TransientError } from '../errors.ts';
import type { Crs } from '../geometry/crs/crs.ts';
import { withDefaults } from './defaults.ts';
import { builtInFields } from './fields.ts';
import type { FieldInfo } from './fields.ts';
import type { ProjectFiles } from './project-files.ts';
import { Findings } from './reading/findings.ts';
import type { RecordPart } from './reading/record-file.ts';
import { surveyFiles } from './reading/survey.ts';
import { NETWORK_TYPES } from './records.ts';
import type { DataRecord, RecordOf } from './records.ts';
import type { RecordSettings } from './settings.ts';

export interface NetworkReading {
  problems: Problem[];
  warnings: Problem[];
  /** By type: Poles, Spans, Wires and each table. */
  fields: Record<string, FieldInfo[]>;
  counts: Record<string, number>;
  /** Reads the file again, with defaults filled in. There are none while there are problems. */
  records<Type extends string>(type: Type): AsyncIterable<RecordOf<Type>>;
}

/** Reads and checks the files under `network` and `tables`, with no store. */
export async function readNetwork(
  settings: RecordSettings,
  files: ProjectFiles,
  crs: Crs,
): Promise<NetworkReading> {
  const { findings, parts, madePoles } = await surveyFiles(settings, files, crs);
  const partOf = (type: string) => parts.find((part) => part.type === type);
  const madeOf = (type: string) => (type === 'Poles' ? madePoles : []);
  const byType = <Value>(valueOf: (type: string) => Value) =>
    Object.fromEntries(
      [...NETWORK_TYPES, ...Object.keys(settings.tables)].map((type) => [type, valueOf(type)]),
    );
  return {
    problems: findings.problems,
    warnings: findings.warnings,
    fields: byType((type) => [...builtInFields(type), ...(partOf(type)?.file.extraFields ?? [])]),
    counts: byType((type) => (partOf(type)?.ids.size ?? 0) + madeOf(type).length),
    async *records<Type extends string>(type: Type) {
      if (findings.count > 0) return;
      const part = partOf(type);
      for (const records of [part ? recordsOf(part) : [], madeOf(type)]) {
        for await (const record of records) {
          yield withDefaults(type, record, settings.network?.defaults ?? {}) as RecordOf<Type>;
        }
      }
    },
  };
}

/** The records of a file that has passed its check. */
export async function* recordsOf(
  part: RecordPart & { ids: ReadonlyMap<string, number> },
): AsyncGenerator<DataRecord> {
  const findings = new Findings();
  for await (const { record } of part.drafts(findings)) {
    if (findings.count > 0 || part.ids.get(record.id) !== record.source.row) {
      throw changedWhileRead(part.file.path);
    }
    yield record;
  }
}

export const changedWhileRead = (file: string): TransientError =>
  new TransientError(`${file} changed while it was being read. Try again.`);
