import type { Crs } from '../../geometry/crs/crs.ts';
import { didYouMean } from '../../suggest.ts';
import { quote } from '../../wording.ts';
import type { ProjectFiles } from '../project-files.ts';
import type { Pole } from '../records.ts';
import type { FileSettings, RecordSettings } from '../settings.ts';
import { badFile } from '../tables/table.ts';
import { recordProblems } from '../validation.ts';
import type { Surroundings } from '../validation.ts';
import { Findings } from './findings.ts';
import type { PlacedPole } from './pole-grid.ts';
import { polesPart } from './poles.ts';
import { RecordFile } from './record-file.ts';
import type { Draft, RecordPart } from './record-file.ts';
import { spansPart } from './spans.ts';
import { tablePart, withKeyColumn } from './table-rows.ts';
import { WireLevels } from './wire-levels.ts';
import { wiresPart } from './wires.ts';

/** A file that has been checked, and can be read again for its records. */
export interface SurveyedPart extends RecordPart {
  /** The row of each id. */
  ids: ReadonlyMap<string, number>;
}

export interface Survey {
  findings: Findings;
  /** Poles come before the spans that need them, and spans before wires. */
  parts: SurveyedPart[];
  /** The poles that were made from the vertices of the spans' lines. */
  madePoles: Pole[];
}

export const MAX_RECORDS = 10_000_000;

/** Checks every row of every file, keeping only the ids and the poles' places. */
export async function surveyFiles(
  settings: RecordSettings,
  files: ProjectFiles,
  project: Crs,
): Promise<Survey> {
  const survey: Survey = { findings: new Findings(), parts: [], madePoles: [] };
  const { findings, parts } = survey;
  const { poles, spans, wires, snap = 0 } = settings.network ?? {};
  const places = new Map<string, PlacedPole>();
  /** Types whose file failed as a whole: every reference to them would only echo that. */
  const failed = new Set<string>();
  const idsOf = (type: string) => parts.find((part) => part.type === type)?.ids;
  const surroundings: Surroundings = {
    conductors: settings.conductors,
    constructions: settings.constructions,
    poleAt: (id) => places.get(id) ?? (failed.has('Poles') ? NOWHERE : undefined),
    hasSpan: (id) => failed.has('Spans') || (idsOf('Spans')?.has(id) ?? false),
    advise(type, id) {
      const known = (type === 'Poles' ? places : idsOf(type)) ?? new Map<string, unknown>();
      return findings.count * known.size < 1e6 ? adviseOn(id, [...known.keys()]) : '';
    },
  };
  const levels = wires && wires !== 'fit' ? new WireLevels(findings) : undefined;
  const read = async (
    type: string,
    source: FileSettings,
    partOf: (file: RecordFile) => RecordPart | Promise<RecordPart>,
  ) => {
    const part = await findings.during(async () => {
      const opened = await partOf(await RecordFile.open(files, type, source, findings));
      return checkPart(opened, surroundings, findings, (draft) => {
        if (type === 'Poles') places.set(draft.record.id, placeOf(draft));
        levels?.add(type, draft);
      });
    });
    if (part) parts.push(part);
    else failed.add(type);
  };

  const sharesFile = poles?.file === spans?.file;
  if (poles) {
    await read('Poles', poles, (file) => polesPart(file, poles, { project, sharesFile }, findings));
  }
  if (spans) {
    await read('Spans', spans, async (file) => {
      const context = { project, snap, sharesFile, poles: poles && places };
      const part = await spansPart(file, spans, context, findings);
      for (const pole of part.madePoles) {
        places.set(pole.id, pole);
        for (const problem of recordProblems('Poles', pole, surroundings)) {
          findings.add(file.path, pole.source?.row, `The pole at one of its vertices: ${problem}`);
        }
      }
      survey.madePoles = part.madePoles;
      return part;
    });
  }
  if (wires && wires !== 'fit')
    await read('Wires', wires, (file) =>
      wiresPart(file, project, (id) => surroundings.hasSpan(id)),
    );
  for (const [name, table] of Object.entries(settings.tables)) {
    await read(name, withKeyColumn(table), (file) => tablePart(name, file, project));
  }
  places.clear();
  return survey;
}

const NOWHERE = { x: NaN, y: NaN };
const NOUNS = new Map([
  ['Poles', 'Pole'],
  ['Spans', 'Span'],
  ['Wires', 'Wire'],
]);

async function checkPart(
  part: RecordPart,
  surroundings: Surroundings,
  findings: Findings,
  keep: (draft: Draft) => void,
): Promise<SurveyedPart> {
  const { type, file } = part;
  const ids = new Map<string, number>();
  // A line that is many spans would otherwise repeat each fault of its row.
  let said = { row: 0, problems: new Set<string>() };
  for await (const draft of part.drafts(findings)) {
    const { id, source } = draft.record;
    const problems = recordProblems(type, draft.record, surroundings, draft.unread);
    const first = ids.get(id);
    if (first !== undefined) problems.push(`This is a duplicate id: row ${first} has it too.`);
    else if (id) {
      ids.set(id, source.row);
      keep(draft);
    }
    for (const problem of problems) {
      if (said.row !== source.row) said = { row: source.row, problems: new Set() };
      if (said.problems.size === said.problems.add(problem).size) continue;
      const subject = id ? `${NOUNS.get(type) ?? 'Row'} ${quote(id)}: ` : '';
      findings.add(file.path, source.row, subject + problem);
    }
    if (ids.size > MAX_RECORDS) {
      throw badFile(file.path, `It has over ${MAX_RECORDS} records. Split the project by region.`);
    }
  }
  file.settle(findings);
  if (ids.size === 0 && findings.count === 0)
    findings.warn(file.path, undefined, 'It has no rows.');
  return { ...part, ids };
}

function placeOf({ record, unread }: Draft): PlacedPole {
  const { x = NaN, y = NaN } = unread.includes('x') ? {} : (record as Partial<Pole>);
  return { id: record.id, x, y };
}

/** A spreadsheet that has turned `007` into 7 is the commonest cause. */
function adviseOn(id: string, known: string[]): string {
  const bare = (text: string) => text.replace(/^0+/, '').replace(/\.0+$/, '').toLowerCase();
  const same = known.find((other) => bare(other) === bare(id));
  if (same !== undefined) return ` Did you mean ${quote(same)}? Ids must match exactly.`;
  // Among short ids, every one is a single slip from another.
  return id.length > 4 && known.length < 10_000 ? didYouMean(id, known) : '';
}
