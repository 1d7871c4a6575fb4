import { Size } from 'aws-cdk-lib';
import { Construct } from 'constructs';
import { PARTITIONS, PREFIXES } from '../lib/stack/layout.ts';
import type { Access } from './access.ts';
import type { Bi } from './bi.ts';
import type { Foundation } from './foundation.ts';
import { LONGEST_LAMBDA, WayleaveFunction } from './wayleave-function.ts';
import type { WayleaveFunctionProps } from './wayleave-function.ts';

export type RunFunctions = ReturnType<typeof runFunctions>;

/** The partitions in which the record store keeps the network and the tables. */
export const RECORDS = ['records*', 'links/*'];

/** Converting a tile, whether for an upload or for a run. */
export const INGESTING = {
  project: true,
  tiles: true,
  read: ['converted/'],
  write: ['converted/'],
  writeItems: ['tile#*'],
} satisfies Access;

/** What does not fit in memory is sorted on the scratch disk. */
export const heavyWork = ({ settings }: Foundation) => ({
  memorySize: settings.memorySize,
  timeout: LONGEST_LAMBDA,
  ephemeralStorageSize: Size.gibibytes(10),
});

export const patienceOf = ({ settings }: Foundation) => ({
  WAYLEAVE_QUIET_SECONDS: String(settings.uploadQuietPeriod.toSeconds()),
  WAYLEAVE_LONGEST_WAIT_SECONDS: String(settings.uploadMaxWait.toSeconds()),
});

/** The steps of a run, each with just what it reads and writes. */
export function runFunctions(parent: Construct, foundation: Foundation, bi: Bi) {
  const scope = new Construct(parent, 'Functions');
  const { settings } = foundation;
  const heavy = heavyWork(foundation);
  const step = (id: string, props: Omit<WayleaveFunctionProps, 'foundation' | 'handler'>) =>
    new WayleaveFunction(scope, id, { foundation, handler: id.toLowerCase(), ...props });
  const { latest, history, runLog, scratch } = PREFIXES;

  const functions = {
    begin: step('Begin', {
      description: 'Gives an execution its run, once uploads have gone quiet',
      environment: patienceOf(foundation),
      access: { writeItems: ['runs', 'run-token#*', PARTITIONS.uploadWindows] },
    }),
    plan: step('Plan', {
      description: 'Takes a snapshot, and lists the cells that have changed',
      ...heavy,
      environment: { WAYLEAVE_POINTS_PER_WORK_ITEM: String(settings.pointsPerWorkItem) },
      access: {
        project: true,
        tiles: true,
        secrets: true,
        read: ['runs/', 'snapshots/', 'reports/', 'converted/', scratch],
        write: ['runs/', 'snapshots/', scratch],
        readItems: ['runs', 'published'],
        writeItems: [...RECORDS, 'tile#*'],
      },
    }),
    convert: step('Convert', {
      description: 'Converts a LAS or LAZ tile that a run is waiting for',
      ...heavy,
      access: INGESTING,
    }),
    evaluate: step('Evaluate', {
      description: 'Evaluates the cells of one work item',
      ...heavy,
      access: {
        tiles: true,
        secrets: true,
        read: ['runs/', 'snapshots/', 'converted/'],
        write: ['results/'],
        writeItems: ['done#*', 'row#*'],
      },
    }),
    merge: step('Merge', {
      description: "Joins one report's results into its files",
      ...heavy,
      access: {
        read: ['runs/', 'results/', 'reports/'],
        write: ['runs/', 'results/', 'reports/'],
        readItems: ['published'],
        writeItems: ['result#*'],
      },
    }),
    publish: step('Publish', {
      description: "Makes a run's reports current, in one write",
      memorySize: 1024,
      environment: { WAYLEAVE_WORKER_MEGABYTES: String(settings.memorySize) },
      access: {
        read: ['runs/', 'reports/'],
        readItems: ['done#*'],
        writeItems: ['runs', 'published'],
      },
    }),
    export: step('Export', {
      description: 'Updates the latest files, the history and the Glue tables',
      timeout: LONGEST_LAMBDA,
      environment: { WAYLEAVE_DATABASE: bi.databaseName },
      access: {
        read: ['reports/', latest, history],
        write: [latest, history, runLog],
        delete: [latest],
        readItems: ['runs', 'published'],
      },
    }),
    notify: step('Notify', {
      description: 'Tells how a run went',
      access: { notify: true, readItems: ['runs'] },
    }),
    tidy: step('Tidy', {
      description: 'Deletes what only old runs use',
      memorySize: 1024,
      timeout: LONGEST_LAMBDA,
      access: {
        read: ['runs/', 'results/', 'snapshots/'],
        delete: ['runs/', 'results/', 'reports/', 'snapshots/', 'converted/', 'spill/'],
        readItems: ['*'],
        writeItems: ['runs', 'done#*', 'row#*', 'result#*'],
      },
    }),
    fail: step('Fail', {
      description: 'Records why a run failed, and tells of it',
      access: { notify: true, readItems: ['run-token#*'], writeItems: ['runs'] },
    }),
  };
  bi.allowToKeepTables(functions.export);
  return functions;
}
