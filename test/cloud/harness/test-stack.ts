import { SNS } from '@aws-sdk/client-sns';
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { openStack } from '../../../lib/stack/address.ts';
import { S3Blobs } from '../../../lib/storage/aws/s3-blobs.ts';
import { wayleave } from '../../support/cli.ts';
import { startProxy } from '../../support/proxy.ts';
import { Clock } from './clock.ts';
import { objectEvent, targetsOf } from './event-rules.ts';
import { handlerName, Lambdas } from './lambdas.ts';
import { Machines } from './machines.ts';
import { isAllowed, needsOf, statementsOf } from './permissions.ts';
import { Queues } from './queues.ts';
import { startSmallServices } from './small-services.ts';
import { resourcesOf } from './template.ts';

/** One deployment of the synthesised template, on the emulators. */
export class TestStack {
  /** Each AWS request of a function or the command: `{ by, service, needs, event, ...request }`. */
  calls = [];
  /** What was asked for, and is not in the asker's policy. */
  denied = [];
  invocations = [];
  /** Events on their way to EventBridge. */
  pending = [];
  clock = new Clock();
  /** Sees each call first. It may give a fault for the proxy, or end the caller with `kill()`. */
  fault;
  /** Awaited before each invocation. What it gives, if anything, stands for the handler's answer. */
  beforeInvoke;
  #uploaded = new Map();
  #statements = new Map();

  async deploy(aws, { folder, template }, prefix, environment) {
    const resources = (this.resources = resourcesOf(template, prefix));
    const { Name, Value } = resources.one('SSM::Parameter').props;
    const { storeBucket: bucket, table, uploadBucket } = (this.address = JSON.parse(Value));
    this.queues = new Queues(resources);
    this.machines = new Machines(this);
    this.executions = this.machines.executions;
    this.services = await startSmallServices(this.machines.api);
    this.services.parameters.set(Name, Value);
    await Promise.all([
      aws.createStore({ bucket, table }),
      aws.createBucket(uploadBucket),
      this.queues.create(),
      new SNS().createTopic({ Name: resources.one('SNS::Topic').name }),
    ]);
    this.store = await openStack(this.address);
    this.uploads = this.blobsOf(uploadBucket);

    const targets = [aws.endpoints.s3, aws.endpoints.dynamodb, this.services.url];
    this.proxies = await Promise.all(targets.map((target) => startProxy(target)));
    for (const proxy of this.proxies) proxy.fault = (request) => this.#receive(request);
    const [fauxqs, dynalite, others] = this.proxies.map(({ url }) => url);
    this.env = {
      ...aws.env,
      AWS_ENDPOINT_URL: others,
      AWS_ENDPOINT_URL_S3: fauxqs,
      AWS_ENDPOINT_URL_SQS: fauxqs,
      AWS_ENDPOINT_URL_SNS: fauxqs,
      AWS_ENDPOINT_URL_DYNAMODB: dynalite,
    };
    environment = { ...this.env, ...environment };
    this.lambdas = new Lambdas({ assembly: folder, environment, clock: this.clock });
    return this;
  }

  async stop() {
    for (const execution of this.executions) execution.abort();
    await Promise.all([this.lambdas.stop(), this.store.close()]);
    await Promise.all(this.proxies.map((proxy) => proxy.stop()));
    this.services.stop();
  }

  blobsOf = (bucket) => new S3Blobs(bucket);

  async text(key, bucket = this.address.storeBucket) {
    const bytes = await this.blobsOf(bucket).get(key);
    return bytes && Buffer.from(bytes).toString();
  }

  /** Its event follows at the next `deliver` or `settle`, as for any change to the bucket. */
  upload = (key, content) => this.uploads.put(key, Buffer.from(content));

  /** Runs the built command against this stack, with no more than the operator's policy. */
  cli(args, options) {
    const env = { ...this.env, AWS_ACCESS_KEY_ID: 'operator', ...options?.env };
    return wayleave([...args, '--stack', this.address.name], { ...options, env });
  }

  /** `machine` is part of a state machine's logical id. Await `ended` of what this gives. */
  start(machine, input) {
    const { arn } = this.resources.one('StepFunctions::StateMachine', machine);
    return this.machines.start(arn, randomUUID(), JSON.stringify(input));
  }

  /** By ARN, by name, or by the name of its file in functions/. */
  async invoke(name, event) {
    const fn = this.resources
      .ofType('Lambda::Function')
      .find((one) => [one.arn, one.name, handlerName(one)].includes(name));
    const handler = handlerName(fn);
    this.invocations.push({ handler, event });
    return (await this.beforeInvoke?.(handler, event, fn)) ?? this.lambdas.invoke(fn, event);
  }

  /** The events of the upload bucket's changes since this was last asked, not yet delivered. */
  async takeUploadEvents() {
    const [before, now] = [this.#uploaded, new Map()];
    for await (const info of this.uploads.list('')) now.set(info.key, info);
    this.#uploaded = now;
    return [...new Set([...before.keys(), ...now.keys()])]
      .filter((key) => before.get(key)?.version !== now.get(key)?.version)
      .map((key) => objectEvent(this.address.uploadBucket, key, now.get(key)));
  }

  /** Sends every event through the rules, and empties the queues. No time is skipped. */
  async deliver() {
    this.pending.push(...(await this.takeUploadEvents()));
    for (const event of this.pending.splice(0)) {
      for (const { Arn, Input, InputPath, InputTransformer } of targetsOf(this.resources, event)) {
        if (Input ?? InputPath ?? InputTransformer) throw new Error('Cannot reshape an event.');
        const target = this.resources.all.find(({ arn }) => arn === Arn);
        const text = JSON.stringify(event);
        if (target.type === 'AWS::SQS::Queue') await this.queues.send(target, text);
        else if (target.type === 'AWS::Lambda::Function') await this.invoke(Arn, event);
        else this.machines.start(Arn, randomUUID(), text);
      }
    }
    while ((await this.queues.poll((name, event) => this.invoke(name, event))) > 0);
  }

  /** Until every execution has ended or is in a Wait. */
  async idle() {
    while (this.#running() > this.clock.sleepers.length) await sleep(10);
  }

  /** Until nothing is left to happen, skipping the time of each Wait. */
  async settle() {
    for (;;) {
      await this.deliver();
      await this.idle();
      if (this.pending.length > 0) continue;
      if (this.#running() === 0) return;
      this.clock.skipToNext();
    }
  }

  /** What was published to the topic. */
  notices() {
    return this.calls
      .filter(({ service, status }) => service === 'sns' && status === 200)
      .map(({ body }) => Object.fromEntries(new URLSearchParams(body.toString())))
      .filter(({ Action }) => Action === 'Publish')
      .map(({ Subject: subject, Message: message }) => ({ subject, message }));
  }

  deadLetters = () => this.queues.receive(this.resources.one('SQS::Queue', 'UploadsDeadLetters'));

  /** Whether a role or policy allows all that is needed. What it does not is kept in `denied`. */
  judge(principal, by, needs) {
    if (!this.#statements.has(principal)) {
      this.#statements.set(principal, statementsOf(this.resources, principal));
    }
    const refused = needs.filter((need) => !isAllowed(this.#statements.get(principal), need));
    this.denied.push(...refused.map((need) => ({ by, ...need })));
    return refused.length === 0;
  }

  #running = () => this.executions.filter(({ status }) => status === 'RUNNING').length;

  #receive(request) {
    const scope = /Credential=([^,]*)/.exec(request.headers.authorization)[1];
    const [accessKey, , , service] = scope.split('/');
    const sandbox = this.lambdas.sandboxes.get(accessKey);
    const by = sandbox ? handlerName(sandbox.fn) : accessKey;
    const keyOfTopic = () => this.resources.one('SNS::Topic').props.KmsMasterKeyId;
    let needs;
    try {
      needs = needsOf(service, request, { keyOfTopic });
    } catch {
      needs = [{ action: `${service}:(not understood)`, resource: request.path }];
    }
    const kill = () => sandbox.child.kill('SIGKILL');
    const call = Object.assign(request, { by, service, needs, event: sandbox?.event, kill });
    this.calls.push(call);
    const isLet = this.judge(sandbox?.fn.props.Role ?? 'OperatorPolicy', by, needs);
    return isLet ? this.fault?.(call) : { status: 403, code: 'AccessDenied' };
  }
}
