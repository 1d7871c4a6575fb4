import { PREFIXES } from '../layout.ts';

export const DATALOAD_PREFIXES = {
  /** In the upload bucket. A file under `inbox/<dataload>/` starts that dataload. */
  inbox: `${PREFIXES.dataloads}inbox/`,
  files: `${PREFIXES.dataloads}files/`,
  /** In the store's bucket. */
  jobs: `${PREFIXES.dataloads}jobs/`,
  requests: `${PREFIXES.scratch}dataloads/`,
};
