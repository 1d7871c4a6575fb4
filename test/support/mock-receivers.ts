import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';

/** A webhook that keeps what is posted. `answer` may reply in its place. */
export async function mockSlack(answer = (response, _count) => response.end('ok')) {
  const posts = [];
  const server = createServer(async (request, response) => {
    answer(response, posts.push(JSON.parse(await text(request))));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}/services/T0/B0/hook-token`;
  const close = () => new Promise((done) => server.close(done).closeAllConnections());
  return { url, posts, close };
}

/** A mail server that keeps each mail, parsed, with the `recipients` of its envelope. */
export async function mockSmtp(options = {}) {
  const mails = [];
  const server = new SMTPServer({
    allowInsecureAuth: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 50,
    onAuth: ({ username, password }, _session, done) =>
      password === 'p@ss-word'
        ? done(null, { user: username })
        : done(new Error(`${password} is wrong`)),
    async onData(stream, { envelope }, done) {
      const recipients = envelope.rcptTo.map(({ address }) => address);
      mails.push({ ...(await simpleParser(stream)), recipients });
      done();
    },
    ...options,
  }).on('error', () => {});
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `smtp://wayleave:p%40ss-word@127.0.0.1:${server.server.address().port}`;
  return { url, mails, close: () => new Promise((done) => server.close(done)) };
}
