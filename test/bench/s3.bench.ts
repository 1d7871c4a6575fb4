// The clearance report with its tiles in an S3 emulator, behind a proxy that adds 30 ms a request.
import { startEmulators } from '../support/emulators.ts';
import { startProxy } from '../support/proxy.ts';
import { demoSurvey, SPANS } from './demo-survey.ts';
import { neededNodes } from './needed-nodes.ts';
import { remoteSurvey } from './remote-survey.ts';
import { figure, medians, sameRows, timedRun } from './timed-runs.ts';

const survey = await demoSurvey(SPANS);
const { folder } = survey;
const needed = await neededNodes(folder);
const aws = await startEmulators();
const proxy = await startProxy(aws.endpoints.s3, { delay: 30 });
try {
  const project = await remoteSurvey(survey, aws);
  const { local, remote } = await medians({
    local: () => timedRun(folder),
    async remote() {
      proxy.requests.length = 0;
      const run = await timedRun(project, { env: { AWS_ENDPOINT_URL_S3: proxy.url } });
      const bytes = proxy.requests.reduce((sum, { bytes }) => sum + bytes, 0);
      return { ...run, bytes, requests: proxy.requests.length };
    },
  });
  sameRows(local, remote, 'over S3');
  console.log(
    [
      `Local: ${figure(local.seconds)} s, ${figure(local.cpu)} of CPU`,
      `S3: ${figure(remote.seconds)} s, ${figure(remote.cpu)} of CPU, ${remote.requests} requests`,
      `Time: ${figure(remote.seconds / local.seconds)} times local (target 1.3)`,
      `Bytes: ${remote.bytes}, ${figure(remote.bytes / needed.bytes)} times those needed (target 1.1)`,
    ].join('\n'),
  );
} finally {
  await proxy.stop();
  await aws.stop();
}
