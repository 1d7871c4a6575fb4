import { WayleaveError } from '../../errors.ts';
import type { Crs, Datum } from './crs.ts';
import { ELLIPSOIDAL, heightsOf, horizontalFromEntry, unitsAcross } from './from-code.ts';
import { codeNamed, entryOf, singleEntryOf, type SingleEntry } from './table.ts';
import { projectionOf, projectionOptions } from './wkt-projection.ts';
import { childOf, descendantsOf, epsgCodeOf, parseWkt, unitOf, type WktNode } from './wkt.ts';

const HORIZONTAL =
  /^(PROJCS|PROJCRS|PROJECTEDCRS|GEOGCS|GEOGCRS|GEOGRAPHICCRS|GEODCRS|GEODETICCRS)$/;
const VERTICAL = /^(VERT_CS|VERTCS|VERTCRS|VERTICALCRS)$/;

export function crsFromWkt(wkt: string): Crs {
  const root = parseWkt(wkt);
  const [horizontal] = descendantsOf(root, HORIZONTAL);
  const [axes, dimensions] = (horizontal && childOf(horizontal, /^CS$/)?.values) ?? [];
  if (!horizontal || (horizontal.keyword.startsWith('GEOD') && axes === 'Cartesian')) {
    const { keyword, values } = root.children[0]!;
    throw new WayleaveError(
      `The CRS ${JSON.stringify(values[0] ?? '')} (${keyword}) is neither projected nor geographic, so it has no place on a map.`,
    );
  }
  const entry = entryDescribedBy(horizontal);
  const flat = { ...(entry ? horizontalFromEntry(entry) : customSystem(horizontal, root)), wkt };
  const [vertical] = descendantsOf(root, VERTICAL);
  if (vertical) return withVertical(flat, vertical, root);
  return dimensions === '3' ? { ...flat, verticalDatum: ELLIPSOIDAL } : flat;
}

/** Files carry codes that their own numbers contradict, most often after a change of unit. */
function entryDescribedBy(system: WktNode): SingleEntry | undefined {
  const entry = singleEntryOf(epsgCodeOf(system) ?? codeNamed('systems', system.values[0] ?? ''));
  if (!entry) return undefined;
  const listed = parseWkt(entry.wkt).children[0]!;
  if (!entry.datum || !isNear(unitOf(system) ?? 1, unitOf(listed) ?? 1)) return undefined;
  const [given, known] = [projectionOptions(system), projectionOptions(listed)];
  if (!given || !known) return entry;
  const agrees = (key: string) => {
    const [a, b] = [given[key] ?? 0, known[key] ?? 0];
    return typeof a === 'number' && typeof b === 'number' ? isNear(a, b) : a === b;
  };
  return Object.keys({ ...given, ...known }).every(agrees) ? entry : undefined;
}

const isNear = (a: number, b: number) => Math.abs(a - b) <= 1e-9 * Math.max(1, Math.abs(a));

function customSystem(system: WktNode, root: WktNode): Crs {
  return {
    name: system.values[0] || 'unnamed',
    ...unitsAcross(system),
    datum: datumOf(system, root),
    projection: projectionOf(system),
  };
}

function datumOf(system: WktNode, root: WktNode): Datum {
  const base = childOf(system, /^(GEOGCS|BASEGEO[GD]CRS)$/) ?? system;
  const name = childOf(base, /^(DATUM|GEODETICDATUM|TRF|ENSEMBLE)$/)?.values[0] ?? 'unknown';
  const listed =
    singleEntryOf(epsgCodeOf(base))?.datum ??
    singleEntryOf(codeNamed('datums', name))?.datum ??
    singleEntryOf(codeNamed('systems', base.values[0] ?? ''))?.datum;
  if (listed?.toWgs84) return listed;
  const toWgs84 = descendantsOf(base, /^TOWGS84$/)[0]?.values.map(Number) ?? boundShift(root);
  return { name, ...listed, ...(toWgs84 && { toWgs84 }) };
}

/** WKT 2 gives a shift beside the system, with its scale as a ratio. */
function boundShift(root: WktNode): number[] | undefined {
  const [shift] = descendantsOf(root, /^ABRIDGEDTRANSFORMATION$/);
  const values =
    shift && descendantsOf(shift, /^PARAMETER$/).map(({ values }) => Number(values[1]));
  if (!shift || !values || ![3, 7].includes(values.length)) return undefined;
  const turn = /coordinate frame/i.test(childOf(shift, /^METHOD$/)?.values[0] ?? '') ? -1 : 1;
  return values.map((value, at) => (at < 3 ? value : at < 6 ? value * turn : (value - 1) * 1e6));
}

function withVertical({ code: _, ...flat }: Crs, vertical: WktNode, root: WktNode): Crs {
  const found = singleEntryOf(
    epsgCodeOf(vertical) ?? codeNamed('systems', vertical.values[0] ?? ''),
  );
  const entry = found?.datum ? undefined : found;
  const listed = entry && heightsOf(parseWkt(entry.wkt).children[0]!);
  const heights = { ...listed, ...heightsOf(vertical) };
  const isListed = !entry?.esri && listed?.metresPerVerticalUnit === heights.metresPerVerticalUnit;
  const verticalCode = isListed ? entry?.code : undefined;
  const name = `${flat.name} + ${entry && isListed ? entry.name : vertical.values[0]}`;

  const whole = entryOf(epsgCodeOf(root.children[0]!) ?? codeNamed('systems', name) ?? 0);
  const isWhole =
    whole &&
    'horizontal' in whole &&
    whole.horizontal === flat.horizontalCode &&
    whole.vertical === verticalCode;
  return {
    ...flat,
    ...heights,
    ...(listed?.verticalDatum && { verticalDatum: listed.verticalDatum }),
    ...(verticalCode && { verticalCode }),
    ...(isWhole && { code: whole.code }),
    name,
  };
}
