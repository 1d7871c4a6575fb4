import { z } from 'zod';
import type { Project } from '../project/project.ts';
import { projectSchema } from '../project/schema.ts';
import { Database } from '../query/database.ts';
import { readVisibility, writeVisibility } from '../query/visibility.ts';
import type { Store } from '../storage/store.ts';
import type { Visibility } from './api.ts';
import { HttpError } from './http/http-error.ts';
import type { Route } from './http/server.ts';

const edited = z.object({ entries: projectSchema.shape.visibility.unwrap(), version: z.string() });

/** PointCloudVisibilityConfig is read as it now stands: it is no part of a run. */
export function visibilityRoutes(workspace: {
  project: Project;
  store: Store;
}): Record<string, Route> {
  let opened: Database | undefined;
  const database = async () => (opened ??= await Database.open(workspace));
  const read = async (): Promise<Visibility> => readVisibility(await database());
  return {
    'GET /api/visibility': read,
    'PUT /api/visibility': async (input) => {
      const { entries, version } = edited.parse(input);
      if (await writeVisibility(await database(), entries, version)) return read();
      throw new HttpError(409, 'The label settings were changed elsewhere. Try again.');
    },
  };
}
