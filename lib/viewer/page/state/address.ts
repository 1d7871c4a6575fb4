/** All that a link to the page reproduces. docs/viewer.md gives its form in the address. */
export interface View {
  report?: string;
  row?: string;
  /** The open eyes: "report" and "report/column". Absent until the page has chosen them. */
  show?: readonly string[];
  /** Built-in layers that are off, such as "cables", "weather/hot" and "type/ground". */
  hide: readonly string[];
  colour?: 'height';
  /** The column that colours the map. */
  map?: string;
  sort?: string;
  order?: 'descending';
  filter?: string;
  formula?: string;
  /** The eye's x, y and z, then those of the point that it looks at. */
  camera?: readonly number[];
  page?: 'sheet';
}

const TEXTS = ['report', 'row', 'map', 'sort', 'filter', 'formula'] as const;

export function viewOf(fragment: string): View {
  const query = new URLSearchParams(fragment.replace(/^#/, ''));
  const choice = <Word extends string>(key: string, word: Word) =>
    query.get(key) === word ? word : undefined;
  const camera = query.get('camera')?.split(',').map(Number);
  const isCamera = camera?.length === 6 && camera.every((number) => Math.abs(number) < 1e9);
  return {
    ...Object.fromEntries(TEXTS.map((key) => [key, query.get(key) || undefined])),
    show: query.has('show') ? query.getAll('show').filter(Boolean) : undefined,
    hide: query.getAll('hide'),
    colour: choice('colour', 'height'),
    order: choice('order', 'descending'),
    page: choice('page', 'sheet'),
    camera: isCamera ? camera : undefined,
  };
}

export function fragmentOf(view: View): string {
  const { report, row, show, hide, camera, ...rest } = view;
  const pairs: (readonly [string, string | undefined])[] = [
    ['report', report],
    ['row', row],
    ...(show?.length === 0 ? [''] : (show ?? [])).map((layer) => ['show', layer] as const),
    ...hide.map((layer) => ['hide', layer] as const),
    ...Object.entries(rest),
    ['camera', camera?.map((metres) => metres.toFixed(2)).join(',')],
  ];
  const query = new URLSearchParams(
    pairs.flatMap(([key, value]) => (value === undefined ? [] : [[key, value]])),
  );
  return `#${query.toString().replaceAll('%2F', '/').replaceAll('%2C', ',')}`;
}
