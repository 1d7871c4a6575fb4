import type { Crs } from '../../geometry/crs/crs.ts';
import { resolveCrs } from '../../geometry/crs/resolve.ts';
import { descendantsOf, parseWkt } from '../../geometry/crs/wkt.ts';
import { heightSystemOf, unitNameOf, wktOf } from '../crs-text.ts';

/** A .prj holds WKT 1, with any vertical system after the horizontal one instead of around it. */
export async function prjOf(crs: Crs): Promise<string> {
  const horizontal =
    firstVersionIn(crs) ??
    (crs.horizontalCode ? firstVersionIn(await resolveCrs(crs.horizontalCode)) : undefined) ??
    (crs.projection ? wktOf({ ...crs, wkt: undefined }) : wktOf(crs));
  const heights = heightSystemOf(crs);
  if (!heights) return horizontal;
  const metres = crs.metresPerVerticalUnit;
  return (
    `${horizontal},VERTCS[${quote(heights.name)},VDATUM[${quote(heights.datum)}],` +
    'PARAMETER["Vertical_Shift",0.0],PARAMETER["Direction",1.0],' +
    `UNIT[${quote(unitNameOf(metres))},${metres}]]`
  );
}

const firstVersionIn = ({ wkt = '' }: Crs) =>
  descendantsOf(parseWkt(wkt), /^(PROJCS|GEOGCS)$/)[0]?.source;

const quote = (text: string) => `"${text.replaceAll('"', '')}"`;
