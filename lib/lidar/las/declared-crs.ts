import { horizontalOfGeoKeys, withHeightsOfGeoKeys } from './geo-key-crs.ts';
import { readGeoKeys } from './geo-keys.ts';
import type { VlrContent } from './vlrs.ts';

type AnyVlr = Omit<VlrContent, 'data'> & { data?: Uint8Array };

const PROJECTION = 'LASF_Projection';
const WKT_RECORD = 2112;

/**
 * The coordinate system that a tile says it is in, with the units of its heights, as WKT for
 * `resolveCrs`. GeoTIFF keys that cannot be understood are a WayleaveError that gives the cause.
 */
export async function declaredCrs(vlrs: readonly AnyVlr[]): Promise<string | undefined> {
  const keys = readGeoKeys((recordId) => dataOf(vlrs, PROJECTION, recordId)[0]);
  const wkt = wktOf(vlrs, PROJECTION) ?? (await horizontalOfGeoKeys(keys)) ?? wktOf(vlrs, 'liblas');
  if (wkt === undefined || /\bVERT(_?CS|CRS|ICALCRS)\s*[[(]/i.test(wkt)) return wkt;
  return withHeightsOfGeoKeys(wkt, keys);
}

export const isCrsRecord = ({ userId, recordId }: AnyVlr): boolean =>
  userId === PROJECTION || (userId === 'liblas' && recordId === WKT_RECORD);

export const wktRecord = (wkt: string): VlrContent => ({
  userId: PROJECTION,
  recordId: WKT_RECORD,
  description: 'WKT',
  data: Buffer.from(`${wkt}\0`),
});

/** Writers with no CRS leave a record that is empty, holds only quotes, or is an unnamed system. */
function wktOf(vlrs: readonly AnyVlr[], userId: string): string | undefined {
  return dataOf(vlrs, userId, WKT_RECORD)
    .map((data) => Buffer.from(data).toString('utf8').split('\0')[0]!.trim())
    .findLast((text) => /[a-z]/i.test(text) && !/^(LOCAL_CS|ENGCRS)\["(un|")/i.test(text));
}

const dataOf = (vlrs: readonly AnyVlr[], userId: string, recordId: number): Uint8Array[] =>
  vlrs.flatMap((vlr) =>
    vlr.userId === userId && vlr.recordId === recordId && vlr.data ? [vlr.data] : [],
  );
