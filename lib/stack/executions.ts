import { DescribeExecutionCommand, SFNClient, StartExecutionCommand } from '@aws-sdk/client-sfn';
import type { ExecutionStatus } from '@aws-sdk/client-sfn';
import { nameOf, withRetries } from '../storage/aws/faults.ts';
import type { Failure } from './failures.ts';

/** Starting twice under one name gives one execution. */
export function startExecution(stateMachineArn: string, name: string, input: object) {
  const command = new StartExecutionCommand({
    stateMachineArn,
    name,
    input: JSON.stringify(input),
  });
  return call(`start ${stateMachineArn}`, async (client) => {
    await client.send(command).catch((error: unknown) => {
      if (nameOf(error) !== 'ExecutionAlreadyExists') throw error;
    });
  });
}

export function describeExecution(
  stateMachineArn: string,
  name: string,
): Promise<{ status: ExecutionStatus; failure: Failure; output?: string }> {
  const executionArn = `${stateMachineArn.replace(':stateMachine:', ':execution:')}:${name}`;
  return call(`follow ${executionArn}`, async (client) => {
    const found = await client.send(new DescribeExecutionCommand({ executionArn }));
    const { status = 'RUNNING', error = status, cause, output } = found;
    return { status, failure: { Error: error, Cause: cause }, output };
  });
}

let shared: SFNClient | undefined;

function call<Result>(what: string, send: (client: SFNClient) => Promise<Result>) {
  return withRetries(what, () => send((shared ??= new SFNClient({ maxAttempts: 1 }))));
}
