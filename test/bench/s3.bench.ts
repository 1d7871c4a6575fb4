// The clearance report with its tiles in an S3 emulator, behind a proxy that adds 30 ms a request.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { startEmulators } from '../support/emulators.ts';
import { startProxy } from '../support/proxy.ts';
import { demoSurvey, SPANS } from './demo-survey.ts';
import { neededNodes } from './needed-nodes.ts';
import { remoteSurvey } from './remote-survey.ts';
import { figure, medians, sameRows, timedRun } from './timed-runs.ts';

const DELAY = 30;

const survey = await demoSurvey(SPANS);
const { folder } = survey;
const needed = await neededNodes(folder);
const aws = await startEmulators();
const proxy = await startProxy(aws.endpoints.s3, { delay: DELAY });
const relay = await startRelay(aws.endpoints.s3);
try {
  const project = await remoteSurvey(survey, aws);
  const through = ({ url }) => timedRun(project, { env: { AWS_ENDPOINT_URL_S3: url } });
  const { local, remote } = await medians({
    local: () => timedRun(folder),
    remote: () => through(relay),
  });
  const counted = await through(proxy);
  for (const run of [remote, counted]) sameRows(local, run, 'over S3');
  const bytes = proxy.requests.reduce((sum, { bytes }) => sum + bytes, 0);
  const times = ({ seconds, cpu }) =>
    `${figure(seconds)} s, ${figure(cpu)} of CPU: ${figure(seconds / local.seconds)} times local`;
  console.log(
    [
      `Local: ${figure(local.seconds)} s, ${figure(local.cpu)} of CPU`,
      `S3: ${times(remote)} (target 1.3)`,
      `S3 through the counting proxy: ${times(counted)}`,
      `${proxy.requests.length} requests, ${bytes} bytes: ` +
        `${figure(bytes / needed.bytes, 3)} times those needed (target 1.1)`,
    ].join('\n'),
  );
} finally {
  relay.stop();
  await proxy.stop();
  await aws.stop();
}

/** Delays each request without parsing it, so as to take little of the cores that the run needs. */
async function startRelay(target) {
  const server = createServer({ noDelay: true }, (client) => {
    const far = connect({ host: '127.0.0.1', port: new URL(target).port, noDelay: true });
    client.on('data', (bytes) => setTimeout(() => far.write(bytes), DELAY));
    far.pipe(client);
    for (const socket of [client, far]) {
      socket.on('error', () => {}).on('close', () => [client, far].forEach((s) => s.destroy()));
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}`, stop: () => server.close() };
}
