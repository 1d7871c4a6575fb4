import { WayleaveError } from '../../errors.ts';
import { defineFunction } from '../../formula/registry/declaration.ts';
import { P, type ParameterType } from '../../formula/registry/parameter-types.ts';
import { T } from '../../formula/types.ts';
import { describeValue } from '../../formula/values/type-of.ts';
import { entryOf, type RecordValue } from '../../formula/values/value.ts';
import { partition, type PartKey } from '../../lidar/cloud/partition.ts';
import { didYouMean } from '../../suggest.ts';
import { SELECTION } from './parameters.ts';
import { selectionType, SelectionValue } from './selection-value.ts';

const flag = (about: string) => ({ type: P.boolean, optional: true, named: true, about }) as const;

const KEYS = {
  by_timestamp: {
    type: P.either(P.number, P.quantity('s')),
    optional: true,
    named: true,
    about: 'Seconds of GPS time. Each part starts at its earliest point and lasts this long.',
  },
  by_dataset: flag('A part for each dataset. A combined dataset counts as one.'),
  by_point_type: flag("A part for each type, after the dataset's `classes`."),
  by_constituent_dataset: flag('A part for each dataset that has files, inside combined ones too.'),
  by_classification: flag('A part for each class code in the files.'),
} as const;

export const partitionPoints = defineFunction({
  name: 'partition_points',
  summary: 'Splits a selection into a list of selections, by one key or more. None is empty.',
  parameters: {
    points: { type: SELECTION, nulls: 'error', about: 'The selection to split.' },
    keys: { type: P.record, optional: true, about: 'The keys as a map, in place of naming them.' },
    ...KEYS,
  },
  returns: T.list(selectionType),
  effects: ['lidar'],
  examples: [
    { formula: 'partition_points(get_points("all", self, 10m), by_point_type: true)', on: 'Poles' },
    { formula: 'partition_points(get_points("all", self, 10m), {by_timestamp: 60})', on: 'Poles' },
  ],
  async run({ points, keys: map = new Map(), ...named }) {
    checkNames(map);
    const flagOf = (name: Exclude<keyof typeof KEYS, 'by_timestamp'>) =>
      named[name] ?? fromMap(map, name, P.boolean);
    const keys = {
      dataset: flagOf('by_dataset'),
      constituentDataset: flagOf('by_constituent_dataset'),
      pointType: flagOf('by_point_type'),
      classification: flagOf('by_classification'),
      seconds: named.by_timestamp ?? fromMap(map, 'by_timestamp', KEYS.by_timestamp.type),
    };
    if (keys.seconds !== undefined && !(keys.seconds > 0)) {
      throw new WayleaveError(`"by_timestamp" must be above 0 seconds, but is ${keys.seconds}.`);
    }
    if (!Object.values(keys).some(Boolean)) {
      throw new WayleaveError(`Give at least one key: ${NAMES.join(', ')}.`);
    }
    return (await partition(points.selection, keys)).map(
      ({ key, selection }) =>
        new SelectionValue(`${points.label} (${describe(key)})`, selection, {
          ...points.part,
          ...key,
        }),
    );
  },
});

const NAMES = Object.keys(KEYS);

function checkNames(map: RecordValue): void {
  const unknown = [...map.keys()].find((name) => !NAMES.includes(name.toLowerCase()));
  if (unknown === undefined) return;
  const hint = didYouMean(unknown, NAMES) || ` Use: ${NAMES.join(', ')}.`;
  throw new WayleaveError(`Unknown partition key "${unknown}".${hint}`);
}

function fromMap<Arrives>(
  map: RecordValue,
  name: string,
  type: ParameterType<Arrives>,
): Arrives | undefined {
  const value = entryOf(map, name) ?? null;
  if (value === null) return undefined;
  const coerced = type.coerce(value, {});
  if (coerced !== undefined) return coerced;
  throw new WayleaveError(`"${name}" must be ${type.name}, not ${describeValue(value)}.`);
}

function describe({ dataset, pointType, classification, startTime }: PartKey): string {
  return [
    dataset,
    pointType === null ? 'no type' : pointType,
    classification === undefined ? undefined : `class ${classification}`,
    startTime === undefined ? undefined : `from ${Number(startTime.toFixed(3))} s`,
  ]
    .filter((part) => part !== undefined)
    .join(', ');
}
