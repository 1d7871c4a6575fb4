// Runs a synthesised definition with aws-local-stepfunctions. That has no Distributed Map, so a
// task stands in for each, driven by the state's own fields. Waits become tasks on the test's clock.
import { StateMachine } from 'aws-local-stepfunctions';
import { randomUUID } from 'node:crypto';
import { mapConcurrently } from '../../../lib/concurrency.ts';
import { refusal } from './small-services.ts';

export const PAYLOAD_LIMIT = 256 * 1024;
const CHILDREN_AT_ONCE = 2;

// The interpreter is written for Node 22, and this is all that it misses in Node 20.
Promise.withResolvers ??= () => {
  const parts = {};
  parts.promise = new Promise((resolve, reject) => Object.assign(parts, { resolve, reject }));
  return parts;
};

/**
 * Gives a function that runs the definition on an input. `world` has `invoke(arn, event)`,
 * `read(bucket, key)`, `write(bucket, key, text)`, `clock` and `notePayload(bytes)`.
 */
export function interpreterOf(definition, world) {
  const [handlers, retryIntervalOverrides] = [{}, {}];
  const measured = (value) => {
    const bytes = Buffer.byteLength(JSON.stringify(value) ?? '');
    world.notePayload(bytes);
    if (bytes > PAYLOAD_LIMIT) throw refusal('States.DataLimitExceeded');
    return value;
  };
  const adapt = (name, state) => {
    const asTask = (fields, handler) => {
      handlers[name] = async (input) => measured(await handler(measured(input)));
      retryIntervalOverrides[name] = 0;
      return { ...fields, Type: 'Task', Resource: 'arn:aws:lambda:::test', TimeoutSeconds: 3600 };
    };
    if (state.Type === 'Task') return asTask(state, (event) => world.invoke(state.Resource, event));
    if (state.Type === 'Wait') return asTask(...waitTask(state, world));
    if (state.Type === 'Parallel') return { ...state, Branches: state.Branches.map(adaptAll) };
    if (state.Type !== 'Map') return state;
    if (state.ItemProcessor.ProcessorConfig?.Mode === 'DISTRIBUTED') {
      return asTask(...mapTask(state, world));
    }
    const MaxConcurrency = Math.min(state.MaxConcurrency || Infinity, CHILDREN_AT_ONCE);
    return { ...state, MaxConcurrency, ItemProcessor: adaptAll(state.ItemProcessor) };
  };
  const adaptAll = ({ States, ...rest }) => ({
    ...rest,
    States: Object.fromEntries(Object.entries(States).map(([name, s]) => [name, adapt(name, s)])),
  });

  // The validators see the real definition, in a test of their own.
  const options = { validationOptions: { noValidate: true } };
  const machine = new StateMachine(adaptAll({ ...definition, TimeoutSeconds: undefined }), options);
  return (input, context) => {
    const overrides = { taskResourceLocalHandlers: handlers, retryIntervalOverrides };
    const { result, abort, eventLogs } = machine.run(measured(input), { context, overrides });
    const watching = (async () => {
      for await (const { state } of eventLogs) measured(state?.output);
    })();
    return { result: Promise.all([result, watching]).then(([output]) => output), abort };
  };
}

function waitTask({ Type: _, Next, TimestampPath, Seconds, ...unknown }, { clock }) {
  refuseAny(unknown);
  const Parameters = TimestampPath ? { 'until.$': TimestampPath } : {};
  const wait = ({ until }) =>
    clock.sleepUntil(until ? Date.parse(until) : clock.now() + Seconds * 1000).then(() => null);
  return [{ Parameters, ResultPath: null, Next }, wait];
}

function mapTask(state, world) {
  const { Type: _, Label: _label, Next, End, Catch = [], ResultPath = '$', ...own } = state;
  const { ItemReader, ItemProcessor, ResultWriter, MaxConcurrency, ...unknown } = own;
  const { ProcessorConfig, ...child } = ItemProcessor;
  const { InputType, ...unknownOfReader } = ItemReader.ReaderConfig;
  refuseAny({ ...unknown, ...unknownOfReader });
  if (InputType !== 'JSON' || !ItemReader.Resource.endsWith(':states:::s3:getObject')) {
    throw new Error('Only a JSON array in S3 can be read.');
  }
  if (ProcessorConfig.ExecutionType !== 'STANDARD') throw new Error('Children must be Standard.');
  const runChild = interpreterOf(child, world);

  async function runMap({ reader, writer }) {
    const items = JSON.parse(await world.read(reader.Bucket, reader.Key));
    const lanes = Math.min(MaxConcurrency || Infinity, CHILDREN_AT_ONCE);
    // As on AWS, the parent is not told why a child failed.
    const outputs = await mapConcurrently(items, lanes, (item) => runChild(item).result).catch(
      () => {
        const cause = 'The specified tolerated failure threshold was exceeded';
        throw refusal('States.ExceedToleratedFailureThreshold', cause);
      },
    );
    if (!writer) return outputs;
    const Key = `${writer.Prefix}/${randomUUID()}/SUCCEEDED_0.json`;
    await world.write(writer.Bucket, Key, JSON.stringify(outputs));
    return { ResultWriterDetails: { Bucket: writer.Bucket, Key } };
  }
  const Parameters = { reader: ItemReader.Parameters, writer: ResultWriter?.Parameters ?? false };
  return [{ Parameters, ResultPath, Catch, ...(End ? { End } : { Next }) }, runMap];
}

function refuseAny(fields) {
  const names = Object.keys(fields).join(', ');
  if (names) throw new Error(`The stand-in does not know what to do with ${names}.`);
}
