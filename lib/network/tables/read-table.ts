import { posix } from 'node:path';
import { Readable } from 'node:stream';
import { InvalidProjectError, WayleaveError } from '../../errors.ts';
import { decodeText } from '../../text-encoding.ts';
import { quote } from '../../wording.ts';
import { isZip, openZip } from '../../zip.ts';
import type { ZipEntry } from '../../zip.ts';
import { isDenied, readWhole } from '../project-files.ts';
import type { ProjectFiles } from '../project-files.ts';
import { readGeoJson } from './geojson.ts';
import { readAttributes, readShapefile, sidecarsOf } from './shapefile.ts';
import { badFile, listNames, pickByName, TABLE_LIMITS } from './table.ts';
import type { SourceTable, TableHints, TableSource } from './table.ts';

/**
 * Opens a table of any supported format, which is told from the content and not the name. A fault
 * of the whole file, here or while reading rows, is an InvalidProjectError that names the file.
 */
export async function readTable(
  files: ProjectFiles,
  source: TableSource,
  hints: TableHints = {},
): Promise<SourceTable> {
  const placed = (error: unknown) => withPlace(error, source.file);
  const table = await open(files, source, hints, false).catch((error: unknown) => {
    throw placed(error);
  });
  return {
    ...table,
    async *rows() {
      try {
        yield* table.rows();
      } catch (error) {
        throw placed(error);
      }
    },
  };
}

const HEAD_BYTES = 2 ** 16;

const UNREAD_FORMATS: [RegExp, string][] = [
  [
    /^\xd0\xcf.\xe0/s,
    'an old .xls workbook, or one with a password. Save it as plain .xlsx or CSV',
  ],
  [/^SQLite format/, 'a GeoPackage or SQLite file. Export the layer as FlatGeobuf or GeoJSON'],
  [/^.\x8b/s, 'compressed with gzip. Unpack it, or use a .zip file'],
  [/^PAR1/, 'a Parquet file. Export it as CSV or FlatGeobuf'],
  [/^%PDF/, 'a PDF document, not a table'],
];

async function open(
  files: ProjectFiles,
  source: TableSource,
  hints: TableHints,
  zipped: boolean,
): Promise<SourceTable> {
  const { file } = source;
  if (!(await files.stat(file))) throw new WayleaveError('There is no such file.');
  const head = await readWhole(files, file, HEAD_BYTES);
  const whole = async () => {
    await refuseOver(TABLE_LIMITS.wholeBytes, files, file);
    return readWhole(files, file);
  };
  if (isZip(head)) {
    if (zipped) throw new WayleaveError('It holds another archive. Unpack it first.');
    return openArchive(await whole(), source, hints);
  }
  const magic = head.toString('latin1', 0, 16);
  if (/\.(shp|dbf)$/i.test(file)) {
    for (const path of [file, ...(await sidecarsOf(files, file))]) {
      await refuseOver(TABLE_LIMITS.wholeBytes, files, path);
    }
    return (/\.shp$/i.test(file) ? readShapefile : readAttributes)(files, source);
  }
  if (/^fgb[^ -~]fgb/.test(magic)) {
    return (await import('./flatgeobuf.ts')).readFlatGeobuf(await whole(), source);
  }
  const start = decodeText(head.subarray(0, 4096), source.encoding);
  if (/^\W?\s*(\{\s*["}]|\[\s*[[{])/.test(start) || /\.(geo)?json$/i.test(file)) {
    return readGeoJson(await whole(), source);
  }
  if (/^\s*<[?!a-z]/i.test(start)) {
    if (/<(\w+:)?kml\b/.test(start) || /\.kml$/i.test(file)) {
      return (await import('./kml.ts')).readKmlTable(await whole(), source);
    }
    throw new WayleaveError('This is a web page or XML, not a table. Save it as .xlsx or CSV.');
  }
  const unread = UNREAD_FORMATS.find(([mark]) => mark.test(magic));
  if (unread && (start.includes('\0') || /^[%P]/.test(magic))) {
    throw new WayleaveError(`This is ${unread[1]}.`);
  }
  await refuseOver(TABLE_LIMITS.streamedBytes, files, file);
  return (await import('./csv.ts')).readCsv(files, source, hints, head);
}

async function openArchive(bytes: Uint8Array, source: TableSource, hints: TableHints) {
  const entries = await openZip(bytes, source.file);
  if (pickByName(entries, 'xl/workbook.xml')) {
    return (await import('./xlsx.ts')).readXlsx(entries, source, hints);
  }
  const having = (extension: RegExp) => entries.filter(({ name }) => extension.test(name));
  const shapefiles = having(/\.shp$/i);
  if (shapefiles.length === 0 && having(/\.kml$/i).length > 0) {
    return (await import('./kml.ts')).readKmlTable(bytes, source);
  }
  const alone = having(/\.dbf$/i).filter(
    ({ name }) => !pickByName(shapefiles, `${name.slice(0, -4)}.shp`),
  );
  const tables = [...shapefiles, ...alone, ...having(/\.(csv|tsv|geojson|fgb)$/i)];
  const layers = tables.map(({ name }) => ({ name: posix.parse(name).name, path: name }));
  if (layers.length === 0) {
    throw new WayleaveError(
      'The archive holds no xlsx workbook, Shapefile, KML, CSV, GeoJSON or FlatGeobuf file.',
    );
  }
  const only = source.layer === undefined && layers.length === 1 ? layers[0] : undefined;
  const layer = only ?? pickByName(layers, source.layer ?? hints.name);
  if (!layer) {
    const fault = source.layer
      ? `There is no layer ${quote(source.layer)}.`
      : 'It has several layers.';
    throw new WayleaveError(`${fault} Set layer to one of: ${listNames(layers)}.`);
  }
  return open(archiveFiles(entries), { ...source, file: layer.path }, hints, true);
}

function archiveFiles(entries: readonly ZipEntry[]): ProjectFiles {
  return {
    stat(path) {
      const entry = pickByName(entries, path);
      return Promise.resolve(entry && { size: entry.size, version: '' });
    },
    stream: (path) => Readable.from([pickByName(entries, path)!.read()]),
  };
}

async function refuseOver(limit: number, files: ProjectFiles, path: string): Promise<void> {
  const size = (await files.stat(path))?.size ?? 0;
  if (size <= limit) return;
  const megabytes = (bytes: number) => `${Math.ceil(bytes / 2 ** 20)} MB`;
  const advice = limit < TABLE_LIMITS.streamedBytes ? ' Export it as CSV, which is streamed.' : '';
  throw new WayleaveError(
    `${path} is ${megabytes(size)}, over this format's limit of ${megabytes(limit)}.${advice}`,
  );
}

function withPlace(error: unknown, file: string): unknown {
  if (error instanceof InvalidProjectError) {
    return new InvalidProjectError(error.problems.map((problem) => ({ ...problem, file })));
  }
  if (error instanceof WayleaveError) {
    const { message } = error;
    return badFile(
      file,
      message.startsWith(`${file}: `) ? message.slice(file.length + 2) : message,
    );
  }
  return isDenied(error)
    ? badFile(file, 'The file cannot be read. Check its permissions, and close it elsewhere.')
    : error;
}
