import { interpreterOf } from './interpreter.ts';
import { refusal } from './small-services.ts';

/** The executions of a deployment's state machines, and Step Functions' API to them. */
export class Machines {
  executions = [];
  #stack;

  constructor(stack) {
    this.#stack = stack;
  }

  api = {
    StartExecution: ({ stateMachineArn, name, input }) => {
      const { executionArn } = this.start(stateMachineArn, name, input);
      return { executionArn, startDate: 0 };
    },
    DescribeExecution: ({ executionArn }) => {
      const found = this.executions.find((one) => one.executionArn === executionArn);
      if (!found) throw refusal('ExecutionDoesNotExist');
      const { status, error, cause, output } = found;
      return { status, error, cause, output: JSON.stringify(output) };
    },
  };

  start(stateMachineArn, name, input) {
    if (!/^[\w-]{1,80}$/.test(name)) throw refusal('InvalidName');
    const executionArn = `${stateMachineArn.replace(':stateMachine:', ':execution:')}:${name}`;
    const twin = this.executions.find((one) => one.executionArn === executionArn);
    if (twin?.status === 'RUNNING' && twin.input === input) return twin;
    if (twin) throw refusal('ExecutionAlreadyExists');

    const stack = this.#stack;
    const { props } = stack.resources.all.find(({ arn }) => arn === stateMachineArn);
    const execution = { executionArn, stateMachineArn, name, input, status: 'RUNNING' };
    const run = interpreterOf(JSON.parse(props.DefinitionString), this.#worldOf(props, execution));
    const Input = JSON.parse(input);
    const { result, abort } = run(Input, { Execution: { Id: executionArn, Name: name, Input } });
    const end = (ending) => {
      if (execution.status !== 'RUNNING') return;
      Object.assign(execution, ending);
      const { status, error = null, cause = null } = execution;
      const detail = { executionArn, stateMachineArn, name, status, error, cause };
      const type = 'Step Functions Execution Status Change';
      stack.pending.push({ source: 'aws.states', 'detail-type': type, detail });
    };
    execution.abort = () => (end({ status: 'ABORTED' }), abort());
    execution.ended = result.then(
      (output) => end({ status: 'SUCCEEDED', output }),
      ({ cause, name, message }) =>
        end({ status: 'FAILED', error: cause?.name ?? name, cause: cause?.message ?? message }),
    );
    this.executions.push(execution);
    return execution;
  }

  #worldOf({ RoleArn }, execution) {
    const stack = this.#stack;
    const need = (action, resource) => stack.judge(RoleArn, 'machine', [{ action, resource }]);
    return {
      clock: stack.clock,
      notePayload(bytes) {
        execution.largestPayload = Math.max(execution.largestPayload ?? 0, bytes);
      },
      invoke(arn, event) {
        need('lambda:InvokeFunction', arn);
        return stack.invoke(arn, event);
      },
      read(bucket, key) {
        need('s3:GetObject', `arn:aws:s3:::${bucket}/${key}`);
        return stack.text(key, bucket);
      },
      write(bucket, key, text) {
        need('s3:PutObject', `arn:aws:s3:::${bucket}/${key}`);
        return stack.blobsOf(bucket).put(key, Buffer.from(text));
      },
    };
  }
}
