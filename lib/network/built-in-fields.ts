import { isNetworkType } from './records.ts';
import type { NetworkType } from './records.ts';

/** What a built-in number measures, which decides what it means without a unit. */
export type Measure = 'coordinate' | 'elevation' | 'length' | 'voltage' | 'tension';

export interface BuiltIn {
  name: string;
  /** Absent from text. */
  measure?: Measure;
  /** What any real line keeps within, in SI units. Beyond it lies a slip or a wrong unit. */
  range?: readonly [least: number, most: number];
  required?: boolean;
  /** Other headers that hold it, the likeliest first. */
  aliases: readonly string[];
}

export const SI_UNITS: Record<Measure, string> = {
  coordinate: 'm',
  elevation: 'm',
  length: 'm',
  voltage: 'V',
  tension: 'N',
};

export function builtInsOf(type: string): readonly BuiltIn[] {
  return isNetworkType(type) ? BUILT_INS[type] : TABLE_BUILT_INS;
}

/** Whether formulas know the name already, so that a column cannot have it. */
export function isReserved(type: string, name: string): boolean {
  const lower = name.toLowerCase();
  const computed = isNetworkType(type) && COMPUTED[type].includes(lower);
  return computed || builtInsOf(type).some((field) => field.name === lower);
}

export const LONGITUDES = ['longitude', 'lon', 'long', 'lng'];
export const LATITUDES = ['latitude', 'lat'];

const words = (list: string) => list.split(' ').filter(Boolean);
const text = (name: string, aliases = ''): BuiltIn => ({ name, aliases: words(aliases) });
const required = (field: BuiltIn): BuiltIn => ({ ...field, required: true });
const measured =
  (measure: Measure, least: number, most: number) =>
  (name: string, aliases = ''): BuiltIn => ({
    ...text(name, aliases),
    measure,
    range: [least, most],
  });

const coordinate = measured('coordinate', -1e8, 1e8);
const elevation = measured('elevation', -500, 9000);
const height = measured('length', 0, 500);
const offset = measured('length', -500, 500);

/** `pole_id`, `pole_no` and so on, for each noun. */
const idsOf = (nouns: string) =>
  words(nouns)
    .flatMap((noun) => words('_id _no _nr _num _number _name').map((end) => noun + end))
    .join(' ');

const poleAt = (end: string, sides: string) =>
  [...words(sides), end]
    .flatMap((side) =>
      words('pole structure tower node').flatMap((noun) => [side + noun, noun + side]),
    )
    .flatMap((name) => [name, `${name}_id`])
    .concat(words(sides).flatMap((side) => [`${side}_id`, side]))
    .join(' ');

const GIS_IDS = 'asset_id facility_id osm_id';
const conductor = text('conductor', 'conductor_type conductor_name');
// A Shapefile cuts names to ten letters.
const construction = text('construction', 'construction_type constructi framing');
const stringing = [
  height('sag', 'midspan_sag'),
  measured('tension', 1, 1e7)('tension', 'horizontal_tension'),
  measured('length', 0.1, 1e6)('catenary_constant', 'catenary_c catenary_parameter'),
];

const BUILT_INS: Record<NetworkType, BuiltIn[]> = {
  Poles: [
    required(
      text(
        'id',
        `${idsOf('pole structure tower')} pole structure tower ${GIS_IDS} name objectid fid`,
      ),
    ),
    required(
      coordinate('x', `easting east x_coord x_coordinate point_x ${LONGITUDES.join(' ')} e`),
    ),
    required(
      coordinate('y', `northing north y_coord y_coordinate point_y ${LATITUDES.join(' ')} n`),
    ),
    elevation(
      'ground_z',
      'ground_elevation ground_elev ground_level ground base_z elevation elev z',
    ),
    measured(
      'length',
      0.01,
      500,
    )('height', 'pole_height structure_height tower_height height_above_ground pole_heigh hgt ht'),
    construction,
  ],
  Spans: [
    required(text('id', `${idsOf('span')} span ${GIS_IDS} name objectid fid`)),
    required(text('pole1', poleAt('1', 'from start'))),
    required(text('pole2', poleAt('2', 'to end'))),
    measured(
      'voltage',
      0,
      1.5e6,
    )('voltage', 'nominal_voltage operating_voltage line_voltage kv volts'),
    text('section', 'strain_section section_id tension_section'),
    conductor,
    construction,
    ...stringing,
  ],
  Wires: [
    required(text('id')),
    required(text('span', idsOf('span'))),
    required(text('name', `${idsOf('wire')} wire`)),
    required(offset('offset1', 'start_offset offset')),
    required(offset('offset2', 'end_offset')),
    elevation('z1', 'start_z elevation1'),
    elevation('z2', 'end_z elevation2'),
    height('height1', 'start_height height'),
    height('height2', 'end_height'),
    conductor,
    ...stringing,
  ],
};

const TABLE_BUILT_INS = [required(text('id'))];

const COMPUTED: Record<NetworkType, string[]> = {
  Poles: words('location top_z geometry spans longitudinal_direction defaults'),
  Spans: words('length geometry wires cables environments defaults'),
  Wires: words('geometry cables'),
};
