import { writeNewFiles } from './new-files.ts';
import { equipmentText } from './project-text.ts';
import { rulePack } from './rules/rule-packs.ts';
import { CRS } from './scene/land.ts';

/** Writes a small project to edit, and gives the paths of its files. */
export function writeStarter(folder: string, rules = 'generic'): Promise<string[]> {
  const pack = rulePack(rules);
  const files = {
    'poles.csv': POLES,
    'spans.csv': SPANS,
    ...pack.files,
    'wayleave.yaml': [HEAD, equipmentText('flat'), pack.weather, pack.rules].join('\n'),
  };
  return writeNewFiles(folder, new Map(Object.entries(files)));
}

const POLES = `id,x,y,ground_z,height
P1,680000,4290000,420,12
P2,680070,4290010,421.5,12
P3,680145,4290015,422,12
`;

const SPANS = `id,pole1,pole2,voltage
S1,P1,P2,12.47kV
S2,P2,P3,12.47kV
`;

const HEAD = `# Work through steps 1 to 4. \`wayleave check\` finds mistakes, and \`wayleave run\` writes the reports.

# 1. The projected coordinate system of your survey, in metres or feet.
crs: ${CRS}

# 2. Put your own poles and spans in place of the examples. CSV, xlsx, Shapefile, GeoJSON and KML
#    files are read, and every extra column becomes a field. A pole needs only an id and a place.
network:
  poles: poles.csv
  spans: spans.csv
  # wires: fit # finds each span's wires in the LiDAR
  defaults: { construction: flat, conductor: penguin }

# 3. Name your classified LAS, LAZ or COPC tiles. Until then, nothing counts as surveyed.
# lidar:
#   survey:
#     files: lidar/*.laz
#     date: 2024-06-15

# 4. Put your own equipment and rules in place of those below.
`;
