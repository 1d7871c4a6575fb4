import { GetSecretValueCommand, SecretsManagerClient } from '@aws-sdk/client-secrets-manager';
import { PublishCommand, SNSClient, SubscribeCommand } from '@aws-sdk/client-sns';
import { mockClient } from 'aws-sdk-client-mock';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { notify } from '../../lib/notify/notify.ts';
import { runEnded } from '../../lib/notify/run-notices.ts';
import { subscribeRecipients } from '../../lib/notify/topic.ts';
import { notifySchema } from '../../lib/project/notify-schema.ts';
import { projectSchema } from '../../lib/project/schema.ts';
import { YamlFile } from '../../lib/project/yaml-file.ts';
import { mockSlack, mockSmtp } from '../support/mock-receivers.ts';

const notice = { outcome: 'succeeded', subject: 'North: run 3 finished', lines: ['a', 'b'] };
const slackOnly = notifySchema.parse({ slack: { env: 'HOOK' } });
const emailOnly = notifySchema.parse({ email: { to: ['a@example.com', 'b@example.com'] } });

async function started(mock, variable) {
  const server = await mock;
  onTestFinished(server.close);
  vi.stubEnv(variable, server.url);
  return server;
}
const slack = (answer) => started(mockSlack(answer), 'HOOK');
const smtp = (options) => started(mockSmtp(options), 'WAYLEAVE_SMTP_URL');

function mocked(client) {
  const mock = mockClient(client);
  onTestFinished(() => mock.restore());
  return mock;
}

afterEach(() => vi.unstubAllEnvs());

describe('Slack', () => {
  test('text that looks like markup stays text, within the limits of a block', async () => {
    const { posts } = await slack();
    const lines = ['<https://example.com|safe> *x*', '🌲'.repeat(2000)];
    expect(await notify(slackOnly, { ...notice, subject: '<!channel> & co', lines })).toEqual([]);
    const [{ text, blocks }] = posts;
    expect(text).toBe('&lt;!channel&gt; &amp; co');
    expect(blocks.map((block) => block.text.type)).toEqual(['plain_text', 'plain_text']);
    expect(blocks[1].text.text.startsWith(lines[0])).toBe(true);
    expect(blocks[1].text.text.length).toBeLessThanOrEqual(3000);
    expect(blocks[1].text.text.isWellFormed()).toBe(true);
  });

  test('a throttled post is sent again', async () => {
    const { posts } = await slack((response, n) => response.writeHead(n < 2 ? 429 : 200).end());
    expect(await notify(slackOnly, notice)).toEqual([]);
    expect(posts).toHaveLength(2);
  });

  test.each([
    [410, 'channel_is_archived', 'the webhook answered 410 (channel_is_archived).'],
    [404, 'No /services/T0/B0/hook-token here', 'the webhook answered 404.'],
    [302, '', 'the webhook answered 302.'],
  ])('answer %i is a warning that does not hold the address', async (status, body, cause) => {
    const { posts } = await slack((r) => r.writeHead(status, { location: '/other' }).end(body));
    expect(await notify(slackOnly, notice)).toEqual([
      `The Slack notification was not sent: ${cause}`,
    ]);
    expect(posts).toHaveLength(1);
  });

  test('a missing or malformed secret is named, and not shown', async () => {
    expect((await notify(slackOnly, notice))[0]).toMatch(/variable HOOK is not set/);
    vi.stubEnv('HOOK', 'hook-token');
    const [warning] = await notify(slackOnly, notice);
    expect(warning).toMatch(/HOOK must hold an address/);
    expect(warning).not.toMatch(/hook-token/);
  });

  test('the address can come from Secrets Manager', async () => {
    const { url, posts } = await slack();
    mocked(SecretsManagerClient)
      .on(GetSecretValueCommand, { SecretId: 'wayleave/slack' })
      .resolves({ SecretString: url });
    await notify(notifySchema.parse({ slack: { secret: 'wayleave/slack' } }), notice);
    expect(posts[0].text).toBe(notice.subject);
  });
});

describe('email', () => {
  test('a subject cannot add a header or a recipient', async () => {
    const { mails } = await smtp();
    const subject = 'Süd\r\nBcc: c@example.com';
    const lines = ['.', '<b>x</b>'];
    expect(await notify(emailOnly, { ...notice, subject, lines })).toEqual([]);
    const [mail] = mails;
    expect(mail.recipients).toEqual(['a@example.com', 'b@example.com']);
    expect(mail.subject).toBe('Süd Bcc: c@example.com');
    expect([mail.bcc, mail.html]).toEqual([undefined, false]);
    expect(mail.text).toContain('\n.\n<b>x</b>');
  });

  test('a wrong password is not shown, even when the server repeats it', async () => {
    const { url } = await smtp();
    vi.stubEnv('WAYLEAVE_SMTP_URL', url.replace('p%40ss-word', 'old-word'));
    expect(await notify(emailOnly, notice)).toEqual([
      'The email notification was not sent: the mail server refused the user name or password (EAUTH).',
    ]);
  });

  test('one refused recipient is a warning, and the others get the mail', async () => {
    const { mails } = await smtp({
      onRcptTo: ({ address }, _, done) => done(address[0] === 'b' ? new Error('No') : undefined),
    });
    expect((await notify(emailOnly, notice))[0]).toMatch(/refused b@example.com/);
    expect(mails[0].recipients).toEqual(['a@example.com']);
  });

  test('on a stack it goes to the topic, with a subject that SNS takes', async () => {
    const sns = mocked(SNSClient);
    const long = { ...notice, subject: `a\nb${'c'.repeat(200)}` };
    expect(await notify(emailOnly, long, { topicArn: 'topic' })).toEqual([]);
    expect(await subscribeRecipients(emailOnly, 'topic')).toEqual([]);
    const { Subject, MessageAttributes } = sns.commandCalls(PublishCommand)[0].args[0].input;
    expect(Subject).toMatch(/^a bc{93}\.\.\.$/);
    const filters = sns
      .commandCalls(SubscribeCommand)
      .flatMap(({ args }) => JSON.parse(args[0].input.Attributes.FilterPolicy).to);
    expect(filters).toEqual(['a@example.com', 'b@example.com']);
    expect(JSON.parse(MessageAttributes.to.StringValue)).toEqual(filters);
  });
});

test('servers that never answer are given up on, and the connection is closed', async () => {
  const onClose = vi.fn();
  await slack(() => {});
  await smtp({ onConnect: () => {}, onClose });
  const warnings = await notify({ ...slackOnly, ...emailOnly }, notice, { timeLimitMs: 1000 });
  expect(warnings).toEqual([
    'The Slack notification was not sent: there was no answer within 1 s.',
    'The email notification was not sent: there was no answer within 1 s.',
  ]);
  await vi.waitFor(() => expect(onClose).toHaveBeenCalled());
});

test.each([
  ['always', 3],
  ['problems', 2],
  ['failure', 1],
])('when: %s tells %i of the three outcomes', async (when, count) => {
  const { posts } = await slack();
  const outcomes = ['failed', 'problems', 'succeeded'];
  for (const outcome of outcomes) {
    await notify({ ...slackOnly, when }, { outcome, subject: outcome, lines: [] });
  }
  expect(posts.map(({ text }) => text)).toEqual(outcomes.slice(0, count));
});

test('a run with no rows, but with spans that the LiDAR missed, is no plain success', () => {
  const none = { count: 0, first: [] };
  const report = { report: 'trees', rows: 0, warnings: [] };
  const tallies = { errors: none, withoutFullLidar: none, onDefaults: none };
  const ended = (leftOutWithoutFullLidar) =>
    runEnded('North', {
      run: 4,
      seconds: 1,
      warnings: [],
      reports: [{ ...report, ...tallies, leftOutWithoutFullLidar }],
    });
  expect(ended(none)).toMatchObject({ outcome: 'succeeded', subject: 'North: run 4 finished' });
  expect(ended({ count: 2, first: ['S1', 'S2'] })).toMatchObject({
    outcome: 'problems',
    subject: 'North: run 4 finished with 2 objects without full LiDAR',
  });
});

test.each([
  'slack: https://127.0.0.1/hook-token',
  'slack: { env: "https://127.0.0.1/hook-token" }',
  'email: { to: a@example.com, smtp: "smtp://me:hook-token@127.0.0.1" }',
])('a credential in the file is refused, and not repeated: %s', (line) => {
  const file = new YamlFile('wayleave.yaml', `crs: 28992\nnotify:\n  ${line}\n`);
  expect(() => file.read(projectSchema)).toThrow(/wayleave.yaml:3:\d+: .*must not be in this file/);
  expect(() => file.read(projectSchema)).not.toThrow(/hook-token/);
});
