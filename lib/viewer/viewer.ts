import { UsageError } from '../errors.ts';
import { describeFault } from './faults.ts';
import { listen } from './http/server.ts';
import type { Listening } from './http/server.ts';
import { PAGE_FILES } from './page.generated.ts';
import { viewerRoutes } from './routes.ts';
import type { Viewed } from './routes.ts';

const USUAL_PORT = 4380;

/** Serves a project's last run on 127.0.0.1. Without a port, it takes the usual or a free one. */
export async function startViewer(viewed: Viewed, port?: number): Promise<Listening> {
  const site = { files: PAGE_FILES, routes: viewerRoutes(viewed), describe: describeFault };
  try {
    return await listen(site, port ?? USUAL_PORT);
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    if (!['EADDRINUSE', 'EACCES'].includes(code)) throw error;
    if (port === undefined) return listen(site, 0);
    const cause = code === 'EACCES' ? 'is not open to this user' : 'is in use';
    throw new UsageError(`Port ${port} ${cause}. Choose another with --port.`);
  }
}
