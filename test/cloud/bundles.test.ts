import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.ts';
import { hasSharedData, sharedPath } from '../support/shared-data.ts';
import { woods } from '../support/woods.ts';
import { sampleEvent } from './harness/event-rules.ts';
import { handlerName } from './harness/lambdas.ts';
import { latestCsv, publish, runsOf, runToEnd, stackWith } from './harness/outcomes.ts';
import { ROOT } from './harness/synthesis.ts';
import { useCloud } from './harness/use-cloud.ts';

const cloud = useCloud();

const HANDLERS = readdirSync(join(ROOT, 'functions'))
  .filter((name) => name.endsWith('.ts'))
  .map((name) => name.slice(0, -'.ts'.length));

const SHED = `<kml><Placemark><Polygon><altitudeMode>absolute</altitudeMode><outerBoundaryIs><LinearRing>
<coordinates>5.314,52.038,3 5.3141,52.038,3 5.3141,52.0381,3 5.314,52.038,3</coordinates>
</LinearRing></outerBoundaryIs></Polygon></Placemark></kml>`;

/** The text of a module, and of all that it imports at once. */
function loadedWith(path, found = new Map()) {
  if (found.has(path)) return found;
  found.set(path, readFileSync(path, 'utf8'));
  for (const [, name] of found.get(path).matchAll(/(?:from|import)"(\.\.?\/[^"]+\.js)"/g)) {
    loadedWith(join(dirname(path), name), found);
  }
  return found;
}

describe.each(HANDLERS)('the handler %s', (name) => {
  test('takes its sample event, and refuses another', async () => {
    const { eventSchema } = await import(join(ROOT, 'functions', `${name}.ts`));
    expect(eventSchema.safeParse(sampleEvent(name)).error).toBeUndefined();
    expect(eventSchema.safeParse({ run: 'one' }).success).toBe(false);
  });

  test('loads little before its first event', () => {
    const texts = [...loadedWith(join(ROOT, 'dist/lambda', `${name}.js`)).values()];
    expect(texts.length).toBeGreaterThan(1);
    expect(texts.join('').length).toBeLessThan(700_000);
  });
});

test('every handler is deployed, loads from its asset, and logs a bad event as JSON', async () => {
  const stack = await cloud.deploy();
  const deployed = stack.resources.ofType('Lambda::Function').map(handlerName);
  expect([...new Set(deployed)].sort()).toEqual(HANDLERS.toSorted());
  for (const handler of HANDLERS) {
    await expect(stack.invoke(handler, {})).rejects.toMatchObject({ name: 'UsageError' });
    const line = {
      handler,
      level: 'ERROR',
      service: 'wayleave',
      function_request_id: expect.any(String),
    };
    await expect
      .poll(() => stack.lambdas.logs, { timeout: 60_000 })
      .toContainEqual(expect.objectContaining(line));
  }
});

test('the libraries that load on first use work in the bundle as they do outside it', async () => {
  const columns = {
    day: 'format_date("2031-03-09T22:30Z", "d MMM yyyy HH:mm", "Australia/Perth")',
    pattern: 'replace_regex(id, "[0-9]+", "#")',
    number: 'format_number(1234.5, "0,0.00")',
    entities: 'html_decode("&eacute;")',
    colour: 'colored_text("red", id)',
    outline: 'make_outline(geometry, 1m)',
    place: 'reproject(pole1.location, to: "EPSG:32631")',
    body: 'len(load_bodies(find(model().DataFiles, model().DataFiles[].name = "shed.kml")))',
  };
  const formats = ['geojson', 'shapefile', 'parquet'];
  const scene = await woods({
    count: 1,
    reports: { all: { source: 'Spans', columns, formats } },
    data_files: ['shed.kml'],
    files: { 'shed.kml': SHED },
  });
  const { files, reports } = await scene.run();
  expect(reports[0].errors.first).toEqual([]);
  const stack = await stackWith(cloud, scene.folder);
  await runToEnd(stack);
  expect(await latestCsv(stack, 'all')).toBe(scene.csv('all'));
  expect(files).toHaveLength(5);
  for (const path of files) {
    const published = await stack.store.blobs.get(`latest/${path.split(/[/\\]/).at(-1)}`);
    expect(readFileSync(path).equals(published), path).toBe(true);
  }
});

test.skipIf(!hasSharedData)('the upload function converts LAZ of the older kind', async () => {
  const folder = scratchFolder();
  const project = `crs: EPSG:2992
lidar: { old: { files: '*.laz', crs: EPSG:2992 } }
reports: { grid: { source: 'make_grid(10km, false, true)', columns: { points: 'len(get_points("all", self, 1km))' } } }`;
  writeFileSync(join(folder, 'wayleave.yaml'), project);
  const file = 'las/point10.las.laz';
  cpSync(sharedPath('data/formats', file), join(folder, 'old.laz'));
  const stack = await cloud.deploy();
  await publish(stack, folder);
  await stack.settle();
  expect(await stack.deadLetters()).toEqual([]);
  expect(await runsOf(stack)).toMatchObject([{ status: 'succeeded' }]);
  const known = readFileSync(sharedPath('data/formats/expected.jsonl'), 'utf8').trim().split('\n');
  const { points } = known.map((line) => JSON.parse(line)).find((one) => one.file === file);
  expect(await latestCsv(stack, 'grid')).toContain(`,${points},`);
});

test("the installed package's construct synthesises twice in one stack of another app", () => {
  const folder = scratchFolder();
  const installed = join(folder, 'node_modules/wayleave');
  mkdirSync(installed, { recursive: true });
  for (const path of ['package.json', 'dist/cdk.js', 'dist/lambda']) {
    cpSync(join(ROOT, path), join(installed, path), { recursive: true });
  }
  for (const peer of ['aws-cdk-lib', 'constructs']) {
    symlinkSync(join(ROOT, 'node_modules', peer), join(folder, 'node_modules', peer), 'junction');
  }
  const app = `
    import { App, Stack } from 'aws-cdk-lib';
    import { Wayleave } from 'wayleave/cdk';
    const stack = new Stack(new App({ outdir: 'out' }), 'Grid');
    new Wayleave(stack, 'North', { name: 'north' });
    new Wayleave(stack, 'South', { name: 'south', maxConcurrency: 7 });
    for (const props of [{ name: 'a b' }, { memorySize: 128 }]) {
      try {
        new Wayleave(new Stack(), 'Wrong', props);
      } catch ({ message }) {
        console.log(message);
      }
    }
    stack.node.root.synth();`;
  writeFileSync(join(folder, 'app.mjs'), app);
  const { status, stdout, stderr } = spawnSync(process.execPath, ['app.mjs'], {
    cwd: folder,
    encoding: 'utf8',
  });
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/not "a b"\.\nmemorySize must be .* from 1024 to 10240, not 128\./);
  const template = readFileSync(join(folder, 'out/Grid.template.json'), 'utf8');
  for (const part of [
    '/wayleave/north',
    '/wayleave/south',
    'ResultWriter',
    'MaxConcurrency\\":7',
  ]) {
    expect(template).toContain(part);
  }
});
