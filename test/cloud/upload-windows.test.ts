import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { updateRun } from '../../lib/pipeline/runs.ts';
import { beginRun } from '../../lib/stack/begin-run.ts';
import { noteChange } from '../../lib/stack/upload-windows.ts';

const PATIENCE = { quiet: 120, longest: 3600 };
const START = Date.parse('2030-01-01T00:00:00Z');

afterEach(() => vi.useRealTimers());

/** As much of a table as the windows and the runs use. */
function memoryTable() {
  const items = new Map();
  const at = ({ pk, sk }) => `${pk} ${sk}`;
  return {
    get: async (key) => items.get(at(key)),
    put: async (item) => !!items.set(at(item), item),
    write: async (batch) => batch.delete.forEach((key) => items.delete(at(key))),
    async query({ pk, descending }) {
      const found = [...items.values()].filter((item) => item.pk === pk);
      return { items: found.sort((a, b) => (a.sk < b.sk === !descending ? -1 : 1)) };
    },
  };
}

/** Plays uploads at these seconds, and gives the second at which each run began. */
async function runsFor(uploads, runSeconds) {
  vi.useFakeTimers({ toFake: ['Date'] });
  const [table, started, runs, agenda] = [memoryTable(), new Set(), [], []];
  const now = () => (Date.now() - START) / 1000;
  const at = (second, act) => agenda.push({ second, act });
  async function begin(name, input) {
    const { next, until, run } = await beginRun(table, name, input, PATIENCE);
    if (next === 'wait') at((Date.parse(until) - START) / 1000, () => begin(name, input));
    if (next !== 'plan') return;
    runs.push(now());
    at(now() + runSeconds, () => updateRun(table, run, () => ({ status: 'succeeded' })));
  }
  const start = async (name, input) => {
    if (!started.has(name)) at(now(), () => begin(name, input));
    started.add(name);
  };
  for (const second of uploads) at(second, () => noteChange(table, PATIENCE, start));
  while (agenda.length > 0) {
    const { second, act } = agenda.sort((a, b) => a.second - b.second).shift();
    vi.setSystemTime(START + second * 1000);
    await act();
  }
  return runs;
}

const delivery = (tiles, seconds) =>
  Array.from({ length: tiles }, (_, at) => (at * seconds) / tiles);

test('2,000 tiles make one run if they come in 40 minutes, and one an hour if slower', async () => {
  expect(await runsFor(delivery(2000, 40 * 60), 300)).toHaveLength(1);
  expect(await runsFor(delivery(2000, 4 * 3600), 300)).toHaveLength(4);
});

test('every upload is soon followed by the start of a run, and no two runs overlap', async () => {
  const gaps = fc.array(fc.oneof(fc.nat(130), fc.nat(600)), {
    minLength: 1,
    maxLength: 80,
    size: 'max',
  });
  const property = fc.asyncProperty(
    gaps,
    fc.integer({ min: 1, max: 5000 }),
    async (gaps, lasts) => {
      let second = 0;
      const uploads = gaps.map((gap) => (second += gap));
      const runs = await runsFor(uploads, lasts);
      const patience = Math.max(PATIENCE.longest, lasts) + 3 * PATIENCE.quiet;
      for (const upload of uploads) {
        expect(runs.find((run) => run > upload) - upload).toBeLessThanOrEqual(patience);
      }
      runs.slice(1).forEach((run, at) => expect(run - runs[at]).toBeGreaterThanOrEqual(lasts));
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 150 });
});
