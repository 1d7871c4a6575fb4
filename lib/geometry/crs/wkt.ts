import { WayleaveError } from '../../errors.ts';

/** A keyword and its brackets, in any dialect of well-known text. */
export interface WktNode {
  keyword: string;
  /** The texts, numbers and bare words in the brackets, without quotes. */
  values: string[];
  children: WktNode[];
  source: string;
}

const MAX_DEPTH = 32;

/** The root has no keyword. Esri writes a vertical system as a second child of it. */
export function parseWkt(text: string): WktNode {
  const root: WktNode = { keyword: '', values: [], children: [], source: text };
  const open = [{ node: root, start: 0 }];
  for (const token of text.matchAll(/"((?:[^"]|"")*)"|(\w+)\s*[[(]|([\])])|[^\s,[\]()"]+/g)) {
    const [whole, quoted, keyword, closing] = token;
    const { node, start } = open.at(-1)!;
    if (keyword) {
      const child = { keyword: keyword.toUpperCase(), values: [], children: [], source: '' };
      node.children.push(child);
      if (open.push({ node: child, start: token.index }) > MAX_DEPTH) {
        throw new WayleaveError(`The CRS's WKT is nested more than ${MAX_DEPTH} deep.`);
      }
    } else if (!closing) {
      node.values.push(quoted?.replaceAll('""', '"') ?? whole);
    } else if (open.length > 1) {
      node.source = text.slice(start, token.index + 1);
      open.pop();
    }
  }
  if (open.length > 1) {
    const { keyword } = open.at(-1)!.node;
    throw new WayleaveError(`The CRS's WKT is cut short: the bracket of ${keyword} never closes.`);
  }
  return root;
}

export const childOf = (node: WktNode, keyword: RegExp): WktNode | undefined =>
  node.children.find((child) => keyword.test(child.keyword));

/** In the order of the text. */
export const descendantsOf = (node: WktNode, keyword: RegExp): WktNode[] =>
  node.children.flatMap((child) => [
    ...(keyword.test(child.keyword) ? [child] : []),
    ...descendantsOf(child, keyword),
  ]);

export function epsgCodeOf(node: WktNode): number | undefined {
  const [authority, code] = childOf(node, /^(AUTHORITY|ID)$/)?.values ?? [];
  return /^(EPSG|ESRI)$/i.test(authority ?? '') && Number(code) > 0 ? Number(code) : undefined;
}

/** Metres or radians in the unit of a system's axes. */
export function unitOf(node: WktNode): number | undefined {
  const keyword = /^(LENGTH|ANGLE)?UNIT$/;
  const axis = childOf(node, /^AXIS$/);
  const unit = childOf(node, keyword) ?? (axis && childOf(axis, keyword));
  if (!unit) return undefined;
  const factor = Number(unit.values[1]);
  // Some LiDAR software writes UNIT["US survey foot",1.0].
  const name = unit.values[0] ?? '';
  if (factor === 1 && /f(oo|ee)t|^(us)?.?ft/i.test(name))
    return /us|survey/i.test(name) ? US_SURVEY_FOOT : 0.3048;
  if (factor > 0 && Number.isFinite(factor)) return exactUnit(factor);
  throw new WayleaveError(`The CRS's WKT gives no size for its unit "${unit.values[0]}".`);
}

export const US_SURVEY_FOOT = 1200 / 3937;

/** Files round the survey foot, and seven digits of it are millimetres at a state plane's scale. */
export const exactUnit = (metres: number): number =>
  Math.abs(metres - US_SURVEY_FOOT) < 2e-8 ? US_SURVEY_FOOT : metres;

/** Writers differ in case, spacing and punctuation, and Esri starts a datum with "D_". */
export const comparableName = (name: string): string =>
  name.toLowerCase().replace(/^d_| ensemble$|[^a-z0-9+]/g, '');
