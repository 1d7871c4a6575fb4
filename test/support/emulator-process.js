// The process behind emulators.ts. It tells its parent the ports, and ends when the parent does.
import dynalite from 'dynalite';
import { once } from 'node:events';
import { register } from 'node:module';

process.on('disconnect', () => process.exit());

// fauxqs imports node:sqlite, which Node 20 lacks, only to keep its state on disk. Ours stays in
// memory, so an empty stand-in lets it run on every Node that we support.
const asModule = (source) => `data:text/javascript,${encodeURIComponent(source)}`;
const standIn = asModule('export const DatabaseSync = undefined;');
register(
  asModule(`export const resolve = (name, context, next) =>
    next(name === 'node:sqlite' ? ${JSON.stringify(standIn)} : name, context);`),
);
const { buildApp } = await import('fauxqs');

// fauxqs lists keys in the locale's order, and S3 in that of their UTF-8 bytes.
String.prototype.localeCompare = function (other) {
  return Buffer.compare(Buffer.from(this), Buffer.from(other));
};

const fauxqs = buildApp({ logger: false, ordering: { seed: 1 } });
await fauxqs.listen({ host: '127.0.0.1', port: 0 });

const dynamo = dynalite({ createTableMs: 0, deleteTableMs: 0, updateTableMs: 0 });
// A busy client would otherwise reuse a connection just as the server drops it.
dynamo.keepAliveTimeout = 0;
await once(dynamo.listen(0, '127.0.0.1'), 'listening');

process.send({ fauxqs: fauxqs.server.address().port, dynamo: dynamo.address().port });
