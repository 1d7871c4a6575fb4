import { T } from '../../formula/types.ts';
import { hostType, type HostType, HostValue } from '../../formula/values/host.ts';
import type { Value } from '../../formula/values/value.ts';
import { position } from '../../formula/values/vector.ts';
import type { Box3, Vec3 } from '../../geometry/space.ts';
import type { PartKey } from '../../lidar/cloud/partition.ts';
import type { Selection } from '../../lidar/cloud/selection.ts';

/** Labelled points. In a report it shows as its count. */
export class SelectionValue extends HostValue {
  readonly type = selectionType;
  readonly label: string;
  readonly selection: Selection;
  /** What `partition_points` found its points to share. */
  readonly part: PartKey;

  constructor(label: string, selection: Selection, part: PartKey = {}) {
    super();
    this.label = label;
    this.selection = selection;
    this.part = part;
  }

  override count(): Promise<number> {
    return this.selection.count();
  }

  override toText(): string {
    return this.label;
  }
}

export const selectionType: HostType = hostType(SelectionValue, 'Selection', () => ({
  label: { type: T.text, about: 'The name that it was given.', get: ({ label }) => label },
  count: {
    type: T.number,
    about: 'How many points it has, as `len` gives.',
    effects: ['lidar'],
    get: (value) => value.count(),
  },
  min: corner('The least x, y and z of its points. Null when it has none.', (box) => ({
    x: box.minX,
    y: box.minY,
    z: box.minZ,
  })),
  max: corner('The greatest x, y and z of its points. Null when it has none.', (box) => ({
    x: box.maxX,
    y: box.maxY,
    z: box.maxZ,
  })),
  dataset: {
    type: T.text,
    about: 'For a part made by dataset, that dataset.',
    get: ({ part }) => part.dataset ?? null,
  },
  point_type: {
    type: T.text,
    about: 'For a part made by point type, that type.',
    get: ({ part }) => part.pointType ?? null,
  },
  classification: {
    type: T.number,
    about: 'For a part made by classification, its class code.',
    get: ({ part }) => part.classification ?? null,
  },
  start_time: {
    type: T.number,
    about: 'For a part made by timestamp, the GPS time of its earliest point, in seconds.',
    get: ({ part }) => part.startTime ?? null,
  },
}));

function corner(about: string, pick: (box: Box3) => Vec3) {
  const get = async ({ selection }: SelectionValue): Promise<Value> => {
    const bounds = await selection.bounds();
    return bounds && position(pick(bounds));
  };
  return { type: T.position(3), about, effects: ['lidar'] as const, get };
}
