import { Duration, Token } from 'aws-cdk-lib';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import { STACK_NAME } from '../lib/stack/layout.ts';

export interface WayleaveProps {
  /**
   * What `--stack` calls it: letters, digits and hyphens, unique in the account and region.
   * @default the name of the stack
   */
  readonly name?: string;
  /**
   * Other buckets that the project names with `s3://`. They are read, but not watched.
   * @default none
   */
  readonly lidarBuckets?: readonly IBucket[];
  /**
   * Other buckets that dataloads name with `s3://`. They may be read and written.
   * @default none
   */
  readonly dataloadBuckets?: readonly IBucket[];
  /**
   * The functions may read the Secrets Manager secrets whose names start with this.
   * @default "wayleave/"
   */
  readonly secretPrefix?: string;
  /**
   * The most Lambdas that one run uses at once. Keep it well under the account's quota.
   * @default 200
   */
  readonly maxConcurrency?: number;
  /**
   * Megabytes for the functions that plan, convert, evaluate and merge.
   * @default 2048
   */
  readonly memorySize?: number;
  /**
   * The estimated points in one Lambda's work. Lower it if slow formulas run out of time.
   * @default 5,000,000
   */
  readonly pointsPerWorkItem?: number;
  /**
   * A run starts when no tile has changed for between one and two of these.
   * @default 2 minutes
   */
  readonly uploadQuietPeriod?: Duration;
  /**
   * A delivery that goes on for longer than this gets a run in the meantime.
   * @default 1 hour
   */
  readonly uploadMaxWait?: Duration;
}

export type Settings = Required<WayleaveProps>;

export function settingsOf(props: WayleaveProps, stackName: string): Settings {
  const {
    name = stackName,
    lidarBuckets = [],
    dataloadBuckets = [],
    secretPrefix = 'wayleave/',
    maxConcurrency = 200,
    memorySize = 2048,
    pointsPerWorkItem = 5_000_000,
    uploadQuietPeriod = Duration.minutes(2),
    uploadMaxWait = Duration.hours(1),
  } = props;
  if (Token.isUnresolved(name) || !STACK_NAME.test(name)) {
    throw new Error(`Give Wayleave a name of up to 48 letters, digits and hyphens, not "${name}".`);
  }
  if (!/^[\w/+=.@-]+$/.test(secretPrefix)) {
    throw new Error(`secretPrefix must be the start of a secret's name, not "${secretPrefix}".`);
  }
  checkRange('maxConcurrency', maxConcurrency, 1, 10_000);
  checkRange('memorySize', memorySize, 1024, 10_240);
  checkRange('pointsPerWorkItem', pointsPerWorkItem, 1000, 1e9);
  checkRange('uploadQuietPeriod in seconds', uploadQuietPeriod.toSeconds(), 30, 3600);
  checkRange('uploadMaxWait in seconds', uploadMaxWait.toSeconds(), 30, 7 * 24 * 3600);
  const work = { maxConcurrency, memorySize, pointsPerWorkItem };
  return {
    name,
    lidarBuckets,
    dataloadBuckets,
    secretPrefix,
    ...work,
    uploadQuietPeriod,
    uploadMaxWait,
  };
}

function checkRange(what: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  throw new Error(`${what} must be a whole number from ${least} to ${most}, not ${value}.`);
}
