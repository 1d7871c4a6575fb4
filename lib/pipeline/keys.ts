// Where everything of a run is kept. docs/architecture.md describes each.

export const blobKeys = {
  run: (run: number) => `runs/${run}/`,
  snapshot: (run: number) => `runs/${run}/snapshot.json`,
  plan: (run: number) => `runs/${run}/plan.json`,
  work: (run: number) => `runs/${run}/work`,
  items: (run: number) => `runs/${run}/items.json`,
  planned: (run: number, report: string) => `runs/${run}/reports/${report}.json`,
  snapshots: 'snapshots/',
  converted: 'converted/',
  resultPrefix: (result: string) => `results/${result}/`,
  result: (result: string) => `results/${result}/rows.json`,
  points: (result: string, part: number) => `results/${result}/${part}.points`,
  pointsFile: (result: string, part: number) => `results/${result}/${part}.fgb`,
  edition: (report: string, edition: number) => `reports/${report}/${edition}/`,
  manifest: (report: string, edition: number) => `reports/${report}/${edition}/_edition.json`,
  parts: (report: string, edition: number) => `reports/${report}/${edition}/_parts.json`,
  rows: (report: string, edition: number) => `reports/${report}/${edition}/_rows.jsonl`,
};

const padded = (count: number) => String(count).padStart(10, '0');

export const tableKeys = {
  published: { pk: 'published', sk: 'reports' },
  run: (run: number) => ({ pk: 'runs', sk: padded(run) }),
  token: (token: string) => ({ pk: `run-token#${token}`, sk: 'run' }),
  done: (run: number, item: number) => ({ pk: `done#${run}`, sk: padded(item) }),
  row: (report: string, id: string, result: string) => ({ pk: `row#${report}#${id}`, sk: result }),
  member: (result: string, edition: number) => ({ pk: `result#${result}`, sk: String(edition) }),
  tile: (file: string, reading: string) => ({ pk: `tile#${file}`, sk: reading }),
};
