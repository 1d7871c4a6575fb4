// Stands in for Lambda's runtime: it loads one bundle, and calls its handler for each message.
import { pathToFileURL } from 'node:url';

let skipped = 0;
globalThis.Date = class extends Date {
  constructor(...given) {
    super(...(given.length > 0 ? given : [Date.now()]));
  }
  static now() {
    return super.now() + skipped;
  }
  static [Symbol.hasInstance](value) {
    return value instanceof Object.getPrototypeOf(this);
  }
};

const [file, name] = process.argv.slice(2);
const loading = import(pathToFileURL(file).href);

process.on('disconnect', () => process.exit());
process.on('message', async ({ event, context, skippedMs }) => {
  skipped = skippedMs;
  try {
    const handler = (await loading)[name];
    const result = await handler(event, { ...context, getRemainingTimeInMillis: () => 900_000 });
    process.send({ result });
  } catch ({ name, message, stack = '' }) {
    process.send({ error: { errorType: name, errorMessage: message, trace: stack.split('\n') } });
  }
});
