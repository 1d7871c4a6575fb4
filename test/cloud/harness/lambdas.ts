import { fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { refusal } from './small-services.ts';

const RUNTIME = join(import.meta.dirname, 'sandbox-process.js');

/** Best set to the release of Node that Lambda runs, which the tests' own need not be. */
const NODE = process.env.WAYLEAVE_TEST_LAMBDA_NODE || process.execPath;

export const handlerName = ({ props }) => props.Handler.split('.')[0];

const assetOf = (assembly, { props }) =>
  join(assembly, `asset.${props.Code.S3Key.replace('.zip', '')}`);

export const contextOf = ({ name, arn, props }) => ({
  functionName: name,
  invokedFunctionArn: arn,
  memoryLimitInMB: String(props.MemorySize),
  awsRequestId: randomUUID(),
});

/** Runs each function's synthesised asset in processes that stay warm, as sandboxes do. */
export class Lambdas {
  /** Each line that a function printed, parsed. */
  logs = [];
  /** By access key. */
  sandboxes = new Map();
  #options;

  constructor(options: { assembly; environment; clock }) {
    this.#options = options;
  }

  async invoke(fn, event) {
    const isFree = (one) => one.fn === fn && !one.event && !one.child.killed;
    const sandbox = [...this.sandboxes.values()].find(isFree) ?? this.#start(fn);
    const { child, ended } = sandbox;
    sandbox.event = event;
    child.send({ event, context: contextOf(fn), skippedMs: this.#options.clock.skipped });
    const [answer] = await Promise.race([once(child, 'message'), ended.then(() => [])]);
    sandbox.event = undefined;
    if (!answer) {
      child.kill();
      this.#options.clock.skip(fn.props.Timeout * 1000);
      throw refusal('Sandbox.Timedout', '{"errorMessage":"Task timed out"}');
    }
    if (answer.error) throw refusal(answer.error.errorType, JSON.stringify(answer.error));
    return answer.result ?? null;
  }

  async stop() {
    for (const { child } of this.sandboxes.values()) child.kill();
    await Promise.all([...this.sandboxes.values()].map(({ ended }) => ended));
  }

  #start(fn) {
    const { assembly, environment } = this.#options;
    const [file, name] = fn.props.Handler.split('.');
    const accessKey = `sandbox${this.sandboxes.size}`;
    const child = fork(RUNTIME, [join(assetOf(assembly, fn), `${file}.js`), name], {
      execPath: NODE,
      execArgv: [`--max-old-space-size=${fn.props.MemorySize}`, '--no-warnings'],
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
      env: {
        ...fn.props.Environment.Variables,
        ...environment,
        AWS_LAMBDA_FUNCTION_NAME: fn.name,
        AWS_ACCESS_KEY_ID: accessKey,
      },
    });
    for (const input of [child.stdout, child.stderr]) {
      createInterface({ input }).on('line', (line) => {
        if (line.startsWith('{')) this.logs.push({ handler: file, ...JSON.parse(line) });
        else console.error(`${file}: ${line}`);
      });
    }
    const sandbox = { fn, child, ended: once(child, 'exit'), event: undefined };
    this.sandboxes.set(accessKey, sandbox);
    return sandbox;
  }
}
