import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { beforeAll, describe, expect, it } from 'vitest';
import { filesNeeded } from '../../../lib/network/fingerprints.ts';
import { folderFiles } from '../../../lib/network/project-files.ts';
import { lacksGdal } from '../../support/gdal-tools.ts';
import { POLES, readFiles, settingsOf, SPANS, WIRES } from '../../support/network-files.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { hasSharedData, sharedPath } from '../../support/shared-data.ts';

const POINTS = '-oo X_POSSIBLE_NAMES=x -oo Y_POSSIBLE_NAMES=y';
const TYPED = '-oo AUTODETECT_TYPE=YES';
const IN_DEGREES = '-s_srs EPSG:28992 -t_srs EPSG:4326';
const ogr = (cwd, command) => execFileSync('ogr2ogr', command.split(' '), { cwd, stdio: 'pipe' });

/** The network in `folder`, read from each of GDAL's exports, equals the one read from its CSV. */
function itReadsExportsOf(folder) {
  const read = async (network) => {
    const { problems, Poles, Spans, Wires } = await readFiles(
      folderFiles(folder),
      network,
      'EPSG:7415',
    );
    expect(problems).toEqual([]);
    const byId = (records) => records.toSorted((a, b) => a.id.localeCompare(b.id));
    return [Poles, Spans, Wires].map(byId);
  };
  const csv = { poles: 'poles.csv', spans: 'spans.csv', wires: 'wires.csv' };

  beforeAll(() => {
    const rowsOf = (name) =>
      readFileSync(join(folder, name), 'utf8')
        .trim()
        .split('\n')
        .slice(1)
        .map((row) => row.split(','));
    const at = new Map(rowsOf('poles.csv').map(([id, x, y]) => [id, `${x} ${y}`]));
    const lines = rowsOf('spans.csv').map(
      ([id, a, b, ...rest]) => `${id},${rest},"LINESTRING(${at.get(a)},${at.get(b)})"`,
    );
    writeFileSync(join(folder, 'lines.csv'), ['id,voltage,conductor,WKT', ...lines].join('\n'));
  });

  it('reads the sheets of a workbook', async () => {
    ogr(folder, `network.xlsx wires.csv ${TYPED}`);
    for (const name of ['poles', 'spans']) ogr(folder, `-update network.xlsx ${name}.csv ${TYPED}`);
    const file = 'network.xlsx';
    expect(await read({ poles: file, spans: file, wires: file })).toEqual(await read(csv));
  });

  it.each([
    ['shp', '-a_srs EPSG:28992'],
    ['shp.zip', `-a_srs EPSG:28992 ${TYPED}`],
    ['geojson', `${IN_DEGREES} ${TYPED}`],
    ['geojsonl', `${IN_DEGREES} -lco COORDINATE_PRECISION=10`],
    ['fgb', `-s_srs EPSG:28992 -t_srs EPSG:32631 ${TYPED}`],
    ['kml', `${IN_DEGREES} -f KML`],
  ])('reads points and lines from %s', async (extension, options) => {
    ogr(folder, `poles.${extension} poles.csv ${POINTS} ${options}`);
    ogr(folder, `spans.${extension} lines.csv -oo KEEP_GEOM_COLUMNS=NO ${options}`);
    const network = { ...csv, poles: `poles.${extension}`, spans: `spans.${extension}` };
    expect(await read(network)).toEqual(await read(csv));
  });

  it('reads wires from a table with no geometry', async () => {
    ogr(folder, `wires.dbf wires.csv ${TYPED}`);
    ogr(folder, `wires.geojson wires.csv ${TYPED}`);
    for (const wires of ['wires.dbf', 'wires.geojson'])
      expect(await read({ ...csv, wires })).toEqual(await read(csv));
  });
}

describe.skipIf(lacksGdal)('a network as GDAL writes it', () => {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries({ poles: POLES, spans: SPANS, wires: WIRES })) {
    writeFileSync(join(folder, `${name}.csv`), text);
  }
  itReadsExportsOf(folder);
});

describe.skipIf(lacksGdal || !hasSharedData)('the corridor as GDAL writes it', () => {
  const folder = scratchFolder();
  beforeAll(() => {
    for (const name of ['poles.csv', 'spans.csv', 'wires.csv']) {
      copyFileSync(sharedPath('data/corridor', name), join(folder, name));
    }
  });
  itReadsExportsOf(folder);
});

describe.skipIf(lacksGdal)('the oddities of GIS files', () => {
  const folder = scratchFolder();
  const bytes = (name) => readFileSync(join(folder, name));
  const shapefile = (stem = 'p') =>
    Object.fromEntries(
      ['shp', 'dbf', 'prj', 'cpg'].map((end) => [`${stem}.${end}`, bytes(`p.${end}`)]),
    );
  beforeAll(() => {
    writeFileSync(
      join(folder, 'p.csv'),
      'id,x,y,town,built,height\n007,1000,2000,Łódź,2019-03-14,11.9\n008,3000,4000,,,\n',
    );
    writeFileSync(join(folder, 'p.csvt'), 'String,Real,Real,String,Date,Real(Float32)');
    ogr(folder, `p.shp p.csv ${POINTS} -a_srs EPSG:28992 -lco ENCODING=CP1250`);
    ogr(folder, `p.fgb p.csv ${POINTS} -a_srs EPSG:28992 -lco SPATIAL_INDEX=NO`);
    ogr(folder, `p.xlsx p.csv`);
    ogr(folder, `p.kml p.shp -f KML -t_srs EPSG:4326`);
  });

  it.each(['p.shp', 'p.fgb'])(
    'keeps codes, letters, dates and empty values in %s',
    async (poles) => {
      expect((await readFiles(folderFiles(folder), { poles })).Poles).toEqual([
        {
          id: '007',
          x: 1000,
          y: 2000,
          height: 11.9,
          fields: { town: 'Łódź', built: '2019-03-14' },
        },
        { id: '008', x: 3000, y: 4000, fields: {} },
      ]);
    },
  );

  it("lists a Shapefile's sidecars", async () => {
    const needed = await filesNeeded(
      settingsOf({ poles: 'p.shp', spans: 's.csv' }),
      folderFiles(folder),
    );
    expect(needed).toEqual(['p.shp', 'p.dbf', 'p.prj', 'p.cpg', 's.csv']);
  });

  it('leaves out a row that is marked as deleted', async () => {
    const files = shapefile();
    files['p.dbf'][files['p.dbf'].readUInt16LE(8)] = '*'.charCodeAt(0);
    expect((await readFiles(files, { poles: 'p.shp' })).Poles.map(({ id }) => id)).toEqual(['008']);
  });

  it('warns of a missing .prj, and refuses a missing .dbf', async () => {
    const { 'p.prj': _, ...files } = shapefile();
    expect((await readFiles(files, { poles: 'p.shp' })).warnings).toEqual([
      expect.stringContaining('states no CRS'),
    ]);
    delete files['p.dbf'];
    expect((await readFiles(files, { poles: 'p.shp' })).problems).toEqual([
      expect.stringContaining('.dbf file is missing'),
    ]);
  });

  it('reads a KMZ, and one layer of a zip with several', async () => {
    const files = {
      'a.kmz': zipSync({ 'doc.kml': bytes('p.kml') }),
      'a.zip': zipSync({ ...shapefile('gis/old'), ...shapefile('gis/new') }),
    };
    expect((await readFiles(files, { poles: 'a.kmz' })).Poles[1]).toMatchObject({
      id: '008',
      x: 3000,
    });
    expect((await readFiles(files, { poles: 'a.zip' })).problems).toEqual([
      'a.zip: It has several layers. Set layer to one of: "old", "new".',
    ]);
    expect((await readFiles(files, { poles: { file: 'a.zip', layer: 'new' } })).counts.Poles).toBe(
      2,
    );
  });

  it.each(['p.shp', 'p.dbf', 'p.fgb', 'p.xlsx', 'p.kml'])(
    'refuses %s cut short, and survives any damage',
    async (name) => {
      const whole = bytes(name);
      const read = (content) =>
        readFiles({ ...shapefile(), [name]: content }, { poles: name.replace('dbf', 'shp') });
      expect((await read(whole.subarray(0, whole.length - 30))).problems).toHaveLength(1);
      await fc.assert(
        fc.asyncProperty(fc.nat(whole.length - 1), fc.nat(255), async (at, byte) => {
          const { problems, counts, Poles } = await read(Buffer.from(whole).fill(byte, at, at + 1));
          expect(Poles).toHaveLength(problems.length > 0 ? 0 : counts.Poles);
        }),
        { seed: 6, numRuns: Number(process.env.RUNS ?? 60) },
      );
    },
  );
});
