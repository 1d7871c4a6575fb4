// Packs the coordinate systems of epsg-index and @esri/proj-codes (24 MB) into one module of
// deflated blocks, so that a look-up inflates a few kilobytes. lib/geometry/crs/table.ts reads it.
import { existsSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { deflateRawSync } from 'node:zlib';

const require = createRequire(import.meta.url);
const output = join(import.meta.dirname, '../../lib/geometry/crs/table.generated.ts');
const shiftsFile = join(import.meta.dirname, '../data/datum-shifts.csv');
const CODES_IN_BLOCK = 256;
const UNKNOWN_ACCURACY = 999;

// EPSG has withdrawn these. GDAL reads each as its replacement, which is another grid, and Esri
// reads it as it was. A file with only the code could mean either.
// prettier-ignore
const REPLACEMENTS = {
  2085: 3795, 2086: 3796, 2155: 3102, 2163: 9311, 2192: 2154, 2984: 3163, 3356: 6128, 3357: 6129,
  3408: 6931, 3409: 6932, 5570: 6381, 5571: 6382, 5572: 6383, 5573: 6384, 5574: 6385, 5575: 6386,
  5576: 6387, 5577: 6381, 5578: 6382, 5579: 6383, 5580: 6384, 5581: 6385, 5582: 6386, 5583: 6387,
  22832: 2214, 26193: 26194, 26801: 5623, 26802: 5624, 26803: 5625, 26811: 6966, 29635: 20135,
  29636: 20136, 31265: 3907, 31266: 3908, 31267: 6316, 31268: 3910,
};

/** Their WKT in epsg-index has lost its axes. */
const FACING_SOUTH_WEST = [8044, 8045];

const inputs = [
  import.meta.filename,
  shiftsFile,
  require.resolve('epsg-index/all.json'),
  require.resolve('@esri/proj-codes'),
];
if (
  !existsSync(output) ||
  inputs.some((file) => statSync(file).mtimeMs > statSync(output).mtimeMs)
) {
  writeFileSync(`${output}.${process.pid}`, moduleText());
  renameSync(`${output}.${process.pid}`, output);
}

function moduleText() {
  const entries = new Map();
  const names = { systems: {}, datums: {} };
  addEpsg(entries, names);
  addEsri(entries, names);
  for (const [code, replacement] of Object.entries(REPLACEMENTS)) {
    const refusal = `was withdrawn, and programs disagree on its grid. Give its WKT, or EPSG:${replacement} if the data is on that one`;
    entries.set(Number(code), { refusal });
  }
  for (const code of FACING_SOUTH_WEST) {
    entries.set(code, {
      refusal: 'counts south and west on a Cassini grid, which is not supported',
    });
  }

  const shifts = readShifts();
  const blocks = {};
  for (const [code, entry] of entries) {
    const shift = bestShift(shifts[entry.datum?.code] ?? [], entry.area);
    if (entry.datum) Object.assign(entry.datum, shift);
    (blocks[Math.floor(code / CODES_IN_BLOCK)] ??= {})[code] = entry;
  }
  const pack = (value) => deflateRawSync(JSON.stringify(value), { level: 9 }).toString('base64');
  const packed = Object.fromEntries(Object.entries(blocks).map(([at, block]) => [at, pack(block)]));
  return `/*! Holds data of the EPSG Geodetic Parameter Dataset, (c) IOGP, by way of epsg-index (ISC), and of @esri/proj-codes (Apache-2.0). */
export const CODES_IN_BLOCK = ${CODES_IN_BLOCK};
export const BLOCKS: Record<number, string> = ${JSON.stringify(packed)};
export const NAMES: string = '${pack(names)}';
`;
}

function addEpsg(entries, names) {
  const systems = Object.values(require('epsg-index/all.json'));
  const flatSystems = systems.filter(({ kind }) => kind === 'CRS-GEOGCRS');
  for (const { code: text, kind, name, wkt: original, proj4, bbox } of systems) {
    const code = Number(text);
    if (kind === 'CRS-GEOG3DCRS') {
      const flat = flatSystems.find((system) => system.name === name);
      if (flat) entries.set(code, { name, horizontal: Number(flat.code) });
    } else if (kind === 'CRS-COMPOUNDCRS' && original) {
      const parts = /"(\d+)"\]\],VERT_CS.*"(\d+)"\]\],AUTHORITY\["EPSG","\d+"\]\]$/.exec(original);
      if (parts)
        entries.set(code, { name, horizontal: Number(parts[1]), vertical: Number(parts[2]) });
    } else if (/^(PROJCS|GEOGCS|VERT_CS)/.test(original)) {
      const wkt = original.replace(/,(TOWGS84\[|EXTENSION\["PROJ4_GRIDS")[^\]]*\]/g, '');
      entries.set(
        code,
        kind === 'CRS-VERTCRS' ? { name, wkt } : horizontalEntry(name, wkt, proj4, bbox),
      );
      const datum = /DATUM\["([^"]*)"/.exec(wkt)[1];
      if (kind === 'CRS-GEOGCRS' && isPlainGeographic(wkt)) names.datums[datum] ??= code;
    }
    if (entries.has(code) && kind !== 'CRS-GEOG3DCRS') names.systems[name] ??= code;
  }
}

function horizontalEntry(name, wkt, proj4, [north, west, south, east]) {
  const datum =
    /GEOGCS\["([^"]*)".*?UNIT\[[^[\]]*(?:\[[^\]]*\])?\](?:,AXIS[^\]]*\])*,AUTHORITY\["EPSG","(\d+)"/.exec(
      wkt,
    );
  const [, axis, flattening] = /SPHEROID\["[^"]*",([\d.]+),([\d.]+)/.exec(wkt);
  // Shifts are kept apart from the projection, and proj4 lacks some named ellipsoids.
  const projection = proj4
    ?.replace(/ \+(towgs84|no_defs|type|wktext|nadgrids=(?!@null))\S*/g, '')
    .replace(
      /\+(datum|ellps)=\S+/,
      `+a=${axis} +${Number(flattening) ? `rf=${flattening}` : `b=${axis}`}`,
    );
  // proj4 takes the first for a sphere, and the second has lost the direction of its axes.
  const isMisread = /=eqc/.test(proj4) || (wkt.includes(',WEST]') && !/\+axis/.test(proj4));
  return {
    name,
    wkt,
    projection: isMisread ? undefined : projection,
    datum: datum ? { name: datum[1], code: Number(datum[2]) } : { name: 'unknown' },
    area: { west, south, east, north },
  };
}

/** Esri's own codes, its names for EPSG's, and the codes that are newer than epsg-index. */
function addEsri(entries, names) {
  const lists = ['geogcs', 'projcs', 'vertcs'].flatMap(
    (list) => Object.values(require(`@esri/proj-codes/pe_list_${list}.json`))[0],
  );
  for (const { wkid, latestWkid, gcsWkid, name, description, wkt, extent, authority } of lists) {
    const box = extent?.[0];
    const datum = /GEOGCS\["([^"]*)",DATUM\["([^"]*)"/.exec(wkt);
    if (!entries.has(latestWkid)) {
      entries.set(latestWkid, {
        name: description,
        wkt,
        esri: authority !== 'EPSG' || undefined,
        datum: datum ? { name: datum[1], code: gcsWkid ?? latestWkid } : undefined,
        area: box && { west: box.llon, south: box.slat, east: box.rlon, north: box.nlat },
      });
    }
    if (!entries.has(wkid)) entries.set(wkid, { name, replacedBy: latestWkid });
    names.systems[name] ??= latestWkid;
    if (isPlainGeographic(wkt)) names.datums[datum[2]] ??= latestWkid;
  }
}

function isPlainGeographic(wkt) {
  return /^GEOGCS.*PRIMEM\["Greenwich"/.test(wkt);
}

function readShifts() {
  const world = { west: -180, south: -90, east: 180, north: 90 };
  const byDatum = { 4326: [{ accuracy: 0, area: world, toWgs84: '0 0 0' }] };
  for (const line of readFileSync(shiftsFile, 'utf8').trim().split(/\r?\n/).slice(2)) {
    const cells = line.split(',');
    const [datum, , accuracy, west, south, east, north] = cells.map(Number);
    const [toWgs84, grid] = cells.slice(7);
    const area = { west, south, east, north };
    (byDatum[datum] ??= []).push({
      accuracy: cells[2] ? accuracy : UNKNOWN_ACCURACY,
      area,
      toWgs84,
      grid,
    });
  }
  return byDatum;
}

/** Of the shifts that cover most of a system's area, the most accurate, and then the last listed. */
function bestShift(shifts, area) {
  const ranked = shifts
    .map((shift) => ({ ...shift, cover: area ? overlap(shift.area, area) : 0 }))
    .reverse()
    .sort((a, b) => a.accuracy - b.accuracy);
  const helmerts = ranked.filter(({ toWgs84 }) => toWgs84);
  const most = Math.max(...helmerts.map(({ cover }) => cover));
  const best = helmerts.find(({ cover }) => cover >= most / 2);
  const toWgs84 = best?.toWgs84.split(' ').map(Number);
  const grid = ranked.find(
    (shift) => shift.grid && shift.cover > 0 && shift.accuracy <= (best?.accuracy ?? Infinity),
  );
  const isNearWgs84 = toWgs84?.every((value) => Math.abs(value) < 2);
  // EPSG's accuracy holds only within the shift's own area.
  const isStretched = best && area && !isNearWgs84 && best.cover < overlap(area, area) / 2;
  const accuracy = isStretched ? UNKNOWN_ACCURACY : best?.accuracy;
  return { toWgs84, accuracy, grid: isNearWgs84 ? undefined : grid?.grid };
}

function overlap(a, b) {
  const east = (box) => (box.east < box.west ? box.east + 360 : box.east);
  const widths = [-360, 0, 360].map(
    (turn) => Math.min(east(a) + turn, east(b)) - Math.max(a.west + turn, b.west),
  );
  const height = Math.min(a.north, b.north) - Math.max(a.south, b.south);
  return Math.max(0, ...widths) * Math.max(0, height);
}
