import { WayleaveError } from '../../errors.ts';
import { fileRow } from '../../pipeline/merge/columns.ts';
import { findEdition, getEdition, publishedReports, readRows } from '../../pipeline/published.ts';
import type { Store } from '../../storage/store.ts';
import { didYouMean } from '../../suggest.ts';
import type { Results } from '../definition/schema.ts';
import { findJob, jobsOf, nameOfJob } from '../jobs/job.ts';
import type { Job } from '../jobs/job.ts';
import { Parts } from '../jobs/parts.ts';
import { PLAIN_NUMBERS } from './source.ts';
import type { Source, SourceRow } from './source.ts';

/** The parts of a run's report, or of a job's step, as one table. */
export function resultsSource(store: Store, wanted: Results, current: Job): Promise<Source> {
  return wanted.report === undefined
    ? stepSource(store, wanted, current)
    : reportSource(store, wanted.report, wanted.run);
}

async function reportSource({ table, blobs }: Store, name: string, run?: number): Promise<Source> {
  const edition = await findEdition(table, name, run);
  if (!edition) {
    const known = (await publishedReports(table)).map(({ report }) => report);
    const hint = didYouMean(name, known) || ' Run it with `wayleave run`.';
    const subject = run === undefined ? 'No run has' : `Run ${run} has not`;
    throw new WayleaveError(`${subject} published a report "${name}".${hint}`);
  }
  const { columns } = await getEdition(blobs, edition);
  const stored = readRows(blobs, edition);
  async function* rows(): AsyncGenerator<SourceRow> {
    let row = 0;
    for await (const found of stored) {
      const cells = fileRow(found, columns).values.slice(0, columns.length + 1);
      yield { row: ++row, id: found.id, cells, fault: found.error, coverage: found.coverage };
    }
  }
  const layout = {
    label: `the report ${edition.report}`,
    columns: ['id', ...columns.map(({ name }) => name)],
    units: [null, ...columns.map(({ unit, type }) => (type === 'number' && unit) || null)],
    numbers: PLAIN_NUMBERS,
  };
  return { layout, rows: rows() };
}

async function stepSource(store: Store, wanted: Results, current: Job): Promise<Source> {
  const { step: name = '', rows: which = 'succeeded' } = wanted;
  const job = await wantedJob(store, wanted, current);
  const finished = job.steps.filter((state) => state.finished);
  const state = finished.find((one) => one.name === name);
  if (!state?.columns) {
    const names = finished.map((one) => one.name);
    const hint = names.length > 0 ? ` It has: ${names.join(', ')}.` : '';
    throw new WayleaveError(`There is no finished step "${name}" in ${nameOfJob(job)}.${hint}`);
  }
  if (job.expired) throw new WayleaveError(`The rows of ${nameOfJob(job)} are no longer kept.`);
  const parts = new Parts(store.blobs, job, state).results(which, state.parts);
  async function* rows(): AsyncGenerator<SourceRow> {
    let row = 0;
    for await (const part of parts) for (const cells of part) yield { row: ++row, cells };
  }
  const numbers = state.staged?.layout.numbers ?? PLAIN_NUMBERS;
  return {
    layout: { label: `step ${name}`, columns: state.columns[which], numbers },
    rows: rows(),
  };
}

async function wantedJob({ table }: Store, { dataload, job: id }: Results, current: Job) {
  if (dataload === undefined && id === undefined) return current;
  const series = dataload ?? current.series;
  if (id !== undefined) {
    const found = await findJob(table, series, id);
    if (found) return found.job;
    throw new WayleaveError(`The dataload "${series}" has no job ${id}.`);
  }
  for await (const { job } of jobsOf(table, series)) if (job.status !== 'running') return job;
  throw new WayleaveError(`The dataload "${series}" has no job that has ended.`);
}
