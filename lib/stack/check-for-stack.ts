import { isAbsolute, posix, sep } from 'node:path';
import type { Problem } from '../errors.ts';
import { isS3Address, isWebAddress } from '../lidar/source/tile-source.ts';
import type { Findings } from '../project/check-formulas.ts';
import type { Project } from '../project/project.ts';
import type { SecretSource } from '../storage/secrets.ts';
import type { StackAddress } from './address.ts';
import { historyTableNameOf, PREFIXES, RUNS_TABLE, tableNameOf } from './layout.ts';

/** What works on a laptop, and would not on this stack. */
export function checkForStack(project: Project, stack: StackAddress): Findings {
  return {
    problems: [...unreachableTiles(project, stack), ...clashingTables(project)],
    warnings: unreachableSecrets(project, stack),
  };
}

function unreachableTiles({ settings, yaml }: Project, stack: StackAddress): Problem[] {
  const faultOf = (pattern: string) => {
    if (isWebAddress(pattern)) return undefined;
    if (isS3Address(pattern)) {
      const [bucket = ''] = pattern.slice('s3://'.length).split('/');
      if ([stack.uploadBucket, ...stack.lidarBuckets].includes(bucket)) return undefined;
      return `The stack may not read the bucket ${bucket}. Deploy it with that in lidarBuckets.`;
    }
    const path = posix.normalize(pattern);
    if (isAbsolute(pattern) || /^\.\.(\/|$)/.test(path)) {
      return `${pattern} is outside the project's folder, so it has no place in the upload bucket.`;
    }
    if (pattern.includes(sep) && sep !== '/') return `Write ${pattern} with / between its parts.`;
    if (path.startsWith(PREFIXES.dataloads)) {
      return `A stack keeps ${PREFIXES.dataloads} for dataloads. Move the tiles to another folder.`;
    }
    return undefined;
  };
  return Object.entries(settings.lidar).flatMap(([dataset, { files }]) =>
    files
      .flatMap((pattern) => faultOf(pattern) ?? [])
      .map((fault) => yaml.problem(['lidar', dataset, 'files'], fault)),
  );
}

function clashingTables({ settings, yaml }: Project): Problem[] {
  const owners = new Map([[RUNS_TABLE, 'the list of runs']]);
  return Object.keys(settings.reports).flatMap((report) => {
    const names = [tableNameOf(report), historyTableNameOf(report)];
    const taken = names.find((name) => owners.has(name));
    if (taken === undefined) {
      for (const name of names) owners.set(name, `the report ${report}`);
      return [];
    }
    const message = `Its Athena table, ${taken}, would also be that of ${owners.get(taken)}. Rename it.`;
    return [yaml.problem(['reports', report], message)];
  });
}

function unreachableSecrets({ settings, yaml }: Project, { secretPrefix }: StackAddress) {
  const sources: [path: string[], source: SecretSource | undefined][] = [
    [['notify', 'slack'], settings.notify?.slack],
    ...Object.entries(settings.services).map(([name, { credential }]): (typeof sources)[number] => [
      ['services', name],
      credential,
    ]),
  ];
  const isReadable = (source: SecretSource) =>
    'secret' in source && source.secret.replace(/^arn:.*:secret:/, '').startsWith(secretPrefix);
  const advice =
    'The stack cannot read this credential. Keep it in Secrets Manager, ' +
    `as { secret: ${secretPrefix}NAME }.`;
  return sources.flatMap(([path, source]) =>
    source && !isReadable(source) ? [yaml.problem(path, advice)] : [],
  );
}
