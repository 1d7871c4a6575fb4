// Stand-ins for the services that have no emulator: just the calls we make, with their documented
// refusals.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

export const refusal = (name, message = name) => Object.assign(new Error(message), { name });

/** `states` answers for Step Functions, by operation. */
export async function startSmallServices(states) {
  const [parameters, secrets, tables, schedules] = [new Map(), new Map(), new Map(), new Map()];
  const found = (map, key, error) => {
    if (!map.has(key)) throw refusal(error);
    return map.get(key);
  };
  const operations = {
    ...states,
    GetParameter: ({ Name }) => ({
      Parameter: { Value: found(parameters, Name, 'ParameterNotFound') },
    }),
    GetSecretValue: ({ SecretId }) => ({
      SecretString: found(secrets, SecretId, 'ResourceNotFoundException'),
    }),
    GetTable: ({ Name }) => ({ Table: found(tables, Name, 'EntityNotFoundException') }),
    CreateTable({ TableInput }) {
      if (tables.has(TableInput.Name)) throw refusal('AlreadyExistsException');
      tables.set(TableInput.Name, { ...TableInput, VersionId: '0' });
    },
    UpdateTable({ TableInput, VersionId }) {
      const present = found(tables, TableInput.Name, 'EntityNotFoundException').VersionId;
      if ((VersionId ?? present) !== present) throw refusal('ConcurrentModificationException');
      tables.set(TableInput.Name, { ...TableInput, VersionId: String(Number(present) + 1) });
    },
    // One to a page, so that a caller who does not turn the pages is found out.
    'GET schedules'(_, { searchParams }) {
      const at = Number(searchParams.get('NextToken'));
      const Schedules = [...schedules.keys()].slice(at, at + 1).map((Name) => ({ Name }));
      return { Schedules, NextToken: at + 1 < schedules.size ? String(at + 1) : undefined };
    },
    'POST schedules'(schedule, { pathname }) {
      const name = pathname.split('/').at(-1);
      if (!/^[\w.-]{1,64}$/.test(name)) throw refusal('ValidationException');
      if (schedules.has(name)) throw refusal('ConflictException');
      schedules.set(name, schedule);
    },
    'DELETE schedules'(_, { pathname }) {
      if (!schedules.delete(pathname.split('/').at(-1))) throw refusal('ResourceNotFoundException');
    },
  };

  const server = createServer({ keepAliveTimeout: 0 }, async (request, response) => {
    const url = new URL(request.url, 'http://127.0.0.1');
    const operation =
      request.headers['x-amz-target']?.split('.')[1] ??
      `${request.method} ${url.pathname.split('/')[1]}`;
    try {
      const input = JSON.parse((await text(request)) || '{}');
      response.end(JSON.stringify(operations[operation](input, url) ?? {}));
    } catch ({ name, message }) {
      response.writeHead(400, { 'x-amzn-errortype': name });
      response.end(JSON.stringify({ __type: name, message }));
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;
  const stop = () => server.close().closeAllConnections();
  return { url, parameters, secrets, tables, schedules, stop };
}
