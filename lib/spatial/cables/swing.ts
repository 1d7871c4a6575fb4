import { WayleaveError } from '../../errors.ts';
import { defineFunction } from '../../formula/registry/declaration.ts';
import { P } from '../../formula/registry/parameter-types.ts';
import { T } from '../../formula/types.ts';
import { Catenary } from '../../geometry/cables/catenary.ts';
import { cableType, CableValue } from './cable-value.ts';

const LEAST_SPACING = 0.01;

export const swingCables = defineFunction({
  name: 'swing_cables',
  summary:
    'The cables, and copies of each blown one at the places that it passes as it swings out. ' +
    'A tree can stand between the still cable and the blown one.',
  parameters: {
    cables: {
      type: P.many(P.host(CableValue, 'a cable')),
      about: 'Those in still air stay as they are.',
    },
    spacing: { type: P.length, default: 0.5, about: 'The most that the copies lie apart.' },
  },
  returns: T.list(cableType),
  examples: [{ formula: 'len(swing_cables(Cables)) = len(Cables)', on: 'Spans', result: 'true' }],
  run({ cables, spacing }) {
    if (!(spacing >= LEAST_SPACING)) throw new WayleaveError('"spacing" must be 1 cm or more.');
    return [...cables, ...cables.flatMap((cable) => onTheWayOut(cable, spacing))];
  },
});

/** They keep the blown cable's sag, which a lighter wind would not exceed. */
function onTheWayOut({ cable }: CableValue, spacing: number): CableValue[] {
  const { data, sag } = cable.catenary;
  const steps = Math.ceil((Math.abs(data.swing) * sag) / spacing);
  return Array.from({ length: Math.max(0, steps - 1) }, (_, at) => {
    const catenary = new Catenary({ ...data, swing: (data.swing * (at + 1)) / steps });
    return new CableValue({ ...cable, catenary });
  });
}
