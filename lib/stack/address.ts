import { UsageError } from '../errors.ts';
import { checkFormat } from '../pipeline/stored.ts';
import type { Versioned } from '../pipeline/stored.ts';
import { explain, nameOf } from '../storage/aws/faults.ts';
import { openStore } from '../storage/open-store.ts';
import type { Store } from '../storage/store.ts';
import { addressParameter, STACK_NAME } from './layout.ts';

/** Where a deployed stack's parts are. The stack keeps this in Parameter Store. */
export interface StackAddress extends Versioned {
  name: string;
  uploadBucket: string;
  storeBucket: string;
  table: string;
  runMachine: string;
  dataloadMachine: string;
  topic: string;
  scheduleGroup: string;
  scheduleRole: string;
  /** The other buckets whose tiles the stack may read. */
  lidarBuckets: string[];
  /** The stack may read the secrets whose names start with this. */
  secretPrefix: string;
}

/** Looks in the account and region of the usual AWS settings. */
export async function findStack(name: string): Promise<StackAddress> {
  if (!STACK_NAME.test(name)) throw new UsageError(`"${name}" cannot be the name of a stack.`);
  const { GetParameterCommand, SSMClient } = await import('@aws-sdk/client-ssm');
  const client = new SSMClient({});
  try {
    const { Parameter } = await client.send(
      new GetParameterCommand({ Name: addressParameter(name) }),
    );
    return checkFormat(JSON.parse(Parameter?.Value ?? '') as StackAddress, `The stack ${name}`);
  } catch (error) {
    if (nameOf(error) !== 'ParameterNotFound') throw explain(error, `find the stack ${name}`);
    throw new UsageError(
      `There is no stack named ${name} in ${await client.config.region()}. ` +
        'Check AWS_PROFILE and AWS_REGION, or deploy it with `npx cdk deploy`.',
    );
  } finally {
    client.destroy();
  }
}

export const openStack = (stack: Pick<StackAddress, 'storeBucket' | 'table'>): Promise<Store> =>
  openStore({ kind: 'aws', bucket: stack.storeBucket, table: stack.table });
