import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { wayleave } from '../support/cli.ts';
import { readCsv } from '../support/csv.ts';
import { lacksGdal, runGdal } from '../support/gdal-tools.ts';
import { scratchFolder } from '../support/scratch.ts';
import { hasSharedData, sharedPath } from '../support/shared-data.ts';

async function run(project, ...flags) {
  const data = scratchFolder();
  const out = join(data, 'out');
  const { code, stderr } = await wayleave(['run', project, '--data', data, '--out', out, ...flags]);
  expect(code, stderr).toBe(0);
  const files = readdirSync(out).filter((name) => !name.startsWith('.'));
  return {
    out,
    files: Object.fromEntries(files.map((name) => [name, readFileSync(join(out, name), 'latin1')])),
  };
}

function expectInRanges(csv, ranges) {
  const rows = readCsv(csv);
  expect(rows.map(({ id }) => id)).toEqual(Object.keys(ranges));
  for (const row of rows) {
    for (const [column, range] of Object.entries(ranges[row.id])) {
      const [cell, place] = [row[column], `${row.id} ${column}`];
      if (range === null) expect(cell, place).toBe('');
      else expect(parseFloat(cell), place).toSatisfy((n) => n >= range[0] && n <= range[1]);
    }
    expect(row._error).toBe('');
  }
}

describe.skipIf(!hasSharedData).each([
  ['corridor', '7415'],
  ['village', '2154'],
])('%s', (name, epsg) => {
  const path = (file = '') => sharedPath('data', name, file);
  const expected = () => JSON.parse(readFileSync(path('expected.json'), 'utf8'));
  let usual;
  beforeAll(async () => void (usual = await run(path(), '--cell-size', '500m', '--workers', '1')));

  test.each(['clearance', 'poles'])('%s lies inside the ranges found by brute force', (report) => {
    expectInRanges(usual.files[`${report}.csv`], expected()[report]);
  });

  test.each([
    ['20m', '1'],
    ['20m', '2'],
    ['500m', '2'],
    ['5000m', '1'],
  ])('cells of %s on %s workers give the same bytes in every file', async (size, workers) => {
    const { files } = await run(path(), '--cell-size', size, '--workers', workers);
    expect(Object.keys(files)).toEqual(Object.keys(usual.files));
    for (const file in files) expect(files[file] === usual.files[file], file).toBe(true);
  });

  test.each(['20m', '500m'])('volumes lies inside its ranges with cells of %s', async (size) => {
    const { files } = await run(path('volumes.yaml'), '--cell-size', size);
    expectInRanges(files['volumes.csv'], expected().volumes);
  });

  test.skipIf(lacksGdal)('GDAL reads the CRS, types and count of every FlatGeobuf file', () => {
    const info = (file) => runGdal('ogrinfo', ['-so', '-al', join(usual.out, file)]);
    const rows = readCsv(usual.files['clearance.csv']);
    const total = (column) => rows.reduce((sum, row) => sum + Number(row[column]), 0);
    const counts = {
      'clearance.fgb': rows.length,
      'clearance.box.fgb': total('box'),
      'clearance.near.fgb': total('near'),
      'poles.fgb': readCsv(usual.files['poles.csv']).length,
    };
    expect(Object.keys(usual.files).filter((file) => file.endsWith('.fgb'))).toHaveLength(4);
    for (const [file, count] of Object.entries(counts)) {
      expect(info(file)).toContain(`Feature Count: ${count}\n`);
      expect(info(file)).toContain(`ID["EPSG",${epsg}]`);
    }
    expect(info('clearance.fgb')).toMatch(/id: String[^]*near: Integer[^]*distance: Real/);
    expect(info('clearance.near.fgb')).toMatch(/3D Point[^]*id: String[^]*label: String/);
  });

  test.skipIf(lacksGdal)('a query through the index finds the points that a scan finds', () => {
    const points = (...flags) => {
      const to = ['-f', 'CSV', '/vsistdout/', '-lco', 'GEOMETRY=AS_XYZ'];
      return readCsv(runGdal('ogr2ogr', [...to, join(usual.out, 'clearance.near.fgb'), ...flags]));
    };
    const all = points();
    const { X, Y } = all[all.length >> 1];
    const box = [X - 3.0004, Y - 3.0004, +X + 3.0004, +Y + 3.0004];
    const inside = all.filter((p) => p.X > box[0] && p.Y > box[1] && p.X < box[2] && p.Y < box[3]);
    expect(inside.length).toBeLessThan(all.length);
    expect(points('-spat', ...box.map(String))).toEqual(inside);
  });
});

describe.skipIf(!hasSharedData)('other forms of the same data', () => {
  function copyOf(name, change) {
    const folder = scratchFolder();
    for (const file of ['poles.csv', 'spans.csv', 'wires.csv']) {
      writeFileSync(join(folder, file), readFileSync(sharedPath('data', name, file)));
    }
    const text = readFileSync(sharedPath('data', name, 'wayleave.yaml'), 'utf8');
    const tiles = JSON.stringify(sharedPath('data', name, 'lidar/*.laz'));
    writeFileSync(
      join(folder, 'wayleave.yaml'),
      change(text.replace('lidar/*.laz', tiles), folder),
    );
    return folder;
  }
  const rowsOf = async (project) => {
    const { files } = await run(project);
    return [files['clearance.csv'], files['poles.csv']];
  };

  test('plain LAZ tiles give the rows that COPC gives', async () => {
    const plain = copyOf('village', (text, folder) => {
      const las = sharedPath('data/formats/las');
      for (const file of readdirSync(las).filter((one) => one.startsWith('test_data_770'))) {
        cpSync(join(las, file), join(folder, 'plain', file));
      }
      return text.replace(/files: .*/, 'files: plain/*.laz');
    });
    expect(await rowsOf(plain)).toEqual(await rowsOf(sharedPath('data/village')));
  });

  describe.skipIf(lacksGdal)('a network exported by GDAL gives the same rows', () => {
    let original;
    beforeAll(async () => void (original = await rowsOf(sharedPath('data/corridor'))));
    const asPoints = ['-oo', 'X_POSSIBLE_NAMES=x', '-oo', 'Y_POSSIBLE_NAMES=y'];
    const placed = [...asPoints, '-oo', 'KEEP_GEOM_COLUMNS=NO', '-s_srs', 'EPSG:28992', '-t_srs'];
    test.each([
      ['xlsx', ['poles', 'spans', 'wires'], []],
      ['shp', ['poles'], [...placed, 'EPSG:28992']],
      ['geojson', ['poles'], [...placed, 'EPSG:4326', '-lco', 'COORDINATE_PRECISION=12']],
    ])('as %s', async (extension, tables, flags) => {
      const project = copyOf('corridor', (text, folder) => {
        for (const table of tables) {
          const [to, from] = [extension, 'csv'].map((end) => join(folder, `${table}.${end}`));
          runGdal('ogr2ogr', [to, from, '-oo', 'AUTODETECT_TYPE=YES', ...flags]);
          text = text.replace(`${table}.csv`, `${table}.${extension}`);
        }
        return text;
      });
      expect(await rowsOf(project)).toEqual(original);
    });
  });
});
