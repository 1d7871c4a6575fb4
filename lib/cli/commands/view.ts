import { startViewer } from '../../viewer/viewer.ts';
import { print, printJson, tell } from '../terminal.ts';
import { withWorkspace } from '../workspace.ts';
import type { CommonOptions } from '../workspace.ts';

interface Options extends CommonOptions {
  port?: number;
}

export function view(path: string | undefined, options: Options): Promise<number> {
  return withWorkspace({ ...options, project: path }, async ({ project, store }) => {
    const runCommand = runCommandFor(path, options);
    const viewer = await startViewer({ project, store, runCommand }, options.port);
    const stopped = untilStopped();
    if (options.json) printJson({ url: viewer.url });
    else print(viewer.url);
    tell('Open this address in a browser. Press Ctrl+C to stop.');
    await stopped;
    await viewer.close();
    return 0;
  });
}

function runCommandFor(path: string | undefined, { data, stack }: Options): string {
  const words = [path, data && '--data', data, stack && '--stack', stack].flatMap((w) => w ?? []);
  const quoted = (word: string) =>
    /^[\w./:@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  return ['wayleave run', ...words.map(quoted)].join(' ');
}

/** A second signal ends the process at once. */
function untilStopped(): Promise<void> {
  return new Promise((resolve) => {
    const stop = () => {
      process.off('SIGINT', stop).off('SIGTERM', stop);
      resolve();
    };
    process.on('SIGINT', stop).on('SIGTERM', stop);
  });
}
