import { CATENARY_CONSTANT } from './scene/line.ts';
import { LAYOUTS } from './scene/layouts.ts';
import type { LayoutName } from './scene/layouts.ts';

/** The `conductors` and `constructions` of a project file. */
export function equipmentText(layout: LayoutName): string {
  const wires = LAYOUTS[layout].wires.map(
    ({ name, offset, drop }) => `      ${name}: { offset: ${offset}m, drop: ${drop}m }`,
  );
  return `# A conductor's properties say how it sags when it is hot, iced or blown.
conductors:
  penguin: # 4/0 ACSR, with typical figures
    diameter: 14.3mm
    mass: 0.433kg/m
    area: 125.1mm2
    modulus: 79GPa
    expansion: 19.1e-6 # for each °C

# Where the wires are on a pole, for a span that has no wires of its own.
constructions:
  ${layout}:
    conductor: penguin
    catenary_constant: ${CATENARY_CONSTANT}m
    wires:
${wires.join('\n')}
`;
}
