import { WayleaveError } from '../../errors.ts';
import { checkedRows, inOwnUnits } from '../checked-rows.ts';
import { csvLine } from '../csv.ts';
import type { Layer, Rows } from '../layer.ts';
import { fieldNames, fieldText, MAX_FIELDS } from './dbf.ts';
import { FileSet } from './file-set.ts';
import { prjOf } from './prj.ts';
import { KINDS, pathsOfKind, type Kind } from './shapes.ts';
import { zipped, type ZippedFile } from './zip.ts';

/** A zip with a Shapefile for each kind of geometry, since one cannot hold two kinds. */
export async function* writeShapefile(
  layer: Layer,
  rows: Rows,
  { fileBytes = 2 ** 31 - 1, zipBytes = 2 ** 32 - 1 } = {},
): AsyncGenerator<Uint8Array> {
  const { name, columns } = layer;
  const tooMuch = (reason: string) =>
    new WayleaveError(
      `${name} does not fit in a Shapefile: ${reason}. ` +
        'Take shapefile out of its formats, or split the report.',
    );
  if (columns.length > MAX_FIELDS) {
    throw tooMuch(`it has ${columns.length} columns, and the format allows ${MAX_FIELDS}`);
  }

  const sets = new Map<Kind, FileSet>();
  const shapeless = new FileSet('points', columns);
  const add = (set: FileSet, paths: number[][][], fields: string[]) => {
    set.add(paths, fields);
    if (set.largestFileBytes > fileBytes) throw tooMuch("it passes the format's limit of 2 GB");
  };
  try {
    for await (const { values, geometry } of checkedRows(layer, rows, inOwnUnits(layer))) {
      const fields = values.map((value, at) => fieldText(value, columns[at]!.type));
      if (!geometry) add(shapeless, [], fields);
      for (const kind of KINDS) {
        const paths = geometry ? pathsOfKind(geometry, kind) : [];
        if (paths.length === 0) continue;
        if (!sets.has(kind)) sets.set(kind, new FileSet(kind, columns));
        add(sets.get(kind)!, paths, fields);
      }
    }
    const [first] = sets.values();
    if (first) for (const fields of shapeless.fields()) add(first, [], fields);
    else sets.set('points', shapeless);

    let written = 0;
    for (const chunk of zipped(filesOf(layer, sets, await prjOf(layer.crs)))) {
      if ((written += chunk.length) > zipBytes) throw tooMuch('its zip passes 4 GB');
      yield chunk;
    }
  } finally {
    for (const set of [shapeless, ...sets.values()]) set.close();
  }
}

function* filesOf(layer: Layer, sets: Map<Kind, FileSet>, prj: string): Generator<ZippedFile> {
  const name = layer.name.replace(/[\\/:*?"<>|]|^\./g, '_');
  for (const [kind, set] of sets) {
    const stem = sets.size > 1 ? `${name}_${kind}` : name;
    yield [`${stem}.shp`, set.shp()];
    yield [`${stem}.shx`, set.shx()];
    yield [`${stem}.dbf`, set.dbf()];
    yield [`${stem}.prj`, [Buffer.from(prj)]];
    yield [`${stem}.cpg`, [Buffer.from('UTF-8')]];
  }
  const names = fieldNames(layer.columns).map((field, at) => [field, layer.columns[at]!.name]);
  const lines = [['field', 'column'], ...names].map((line) => Buffer.from(csvLine(line)));
  yield [`${name}.fields.csv`, lines];
}
