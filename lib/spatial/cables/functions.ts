import { WayleaveError } from '../../errors.ts';
import { checkListLength } from '../../formula/limits.ts';
import { defineFunction, family } from '../../formula/registry/declaration.ts';
import { P } from '../../formula/registry/parameter-types.ts';
import { T } from '../../formula/types.ts';
import type { Catenary } from '../../geometry/cables/catenary.ts';
import { evenSteps } from '../../geometry/ranges.ts';
import { CURVES, curvesOf } from './catenaries-of.ts';
import { catenaryType, CatenaryValue, CurveValue } from './catenary-value.ts';
import { swingCables } from './swing.ts';

const MOST_SLICES = 100;

/** A curve may be carried on by this many of its own spans, at each end. */
const FURTHEST = 100;

export const cableFunctions = family('Catenaries', [
  swingCables,
  defineFunction({
    name: 'slice_catenaries',
    summary:
      'The parts of cables between two shares of their span. A cable that is blown out gives none.',
    parameters: {
      catenaries: { type: CURVES, nulls: 'error', aliases: ['cables'], about: 'What to slice.' },
      start_ratio: { type: P.number, default: 0, about: 'Below 0, the curve is carried on.' },
      end_ratio: { type: P.number, default: 1, about: 'Above 1, the curve is carried on.' },
      num_slices: {
        type: P.integer,
        default: 1,
        about: `How many equal slices to cut each part into, from 1 to ${MOST_SLICES}.`,
      },
    },
    returns: T.list(catenaryType),
    examples: [
      { formula: 'slice_catenaries(Cables, start_ratio: 0.25, end_ratio: 0.75)', on: 'Spans' },
      { formula: 'slice_catenaries(Cables, num_slices: 4)', on: 'Spans' },
    ],
    run({ catenaries, start_ratio, end_ratio, num_slices }, context) {
      if (num_slices < 1 || num_slices > MOST_SLICES) {
        throw new WayleaveError(`"num_slices" must be 1 to ${MOST_SLICES}, not ${num_slices}.`);
      }
      if (!(start_ratio < end_ratio)) {
        throw new WayleaveError(
          `"start_ratio" (${start_ratio}) must be less than "end_ratio" (${end_ratio}).`,
        );
      }
      const all = curvesOf(catenaries, 'catenaries');
      const still = all.filter(({ data }) => data.swing === 0);
      if (still.length < all.length) {
        context.warn('slice_catenaries gives no slices of cables that the wind blows out.');
      }
      checkListLength(still.length * num_slices);
      const cuts = evenSteps(start_ratio, end_ratio, num_slices);
      return still.flatMap((catenary) => {
        checkReach(catenary, start_ratio, 'start_ratio');
        checkReach(catenary, end_ratio, 'end_ratio');
        return cuts.slice(1).map((end, i) => new CatenaryValue(catenary.slice(cuts[i]!, end)));
      });
    },
  }),

  defineFunction({
    name: 'extend_catenary',
    summary: 'The same curve, carried on from its nearer end until it draws level with a location.',
    parameters: {
      catenary: {
        type: P.host(CurveValue, 'a cable or a catenary'),
        nulls: 'error',
        about: 'What to extend.',
      },
      location: {
        type: P.position,
        nulls: 'error',
        about: 'A place in plan. One that is between the ends changes nothing.',
      },
    },
    returns: catenaryType,
    examples: [
      {
        formula:
          'extend_catenary(Cables[0], pole2.location + (pole2.location - pole1.location) / 10)',
        on: 'Spans',
      },
    ],
    run({ catenary: { catenary }, location }) {
      const share = catenary.frame.station(location.x, location.y) / catenary.frame.length;
      if (share >= 0 && share <= 1) return new CatenaryValue(catenary);
      checkReach(catenary, share, 'location');
      return new CatenaryValue(catenary.slice(Math.min(0, share), Math.max(1, share)));
    },
  }),
]);

/** A catenary climbs exponentially, so a far place is a mistake long before it overflows. */
function checkReach({ curve }: Catenary, share: number, argument: string): void {
  const beyond = Math.max(0, -share, share - 1);
  if (!(beyond <= FURTHEST && beyond * curve.run <= 3 * curve.constant)) {
    throw new WayleaveError(
      `"${argument}" lies too far beyond the cable's ends to carry it there.`,
    );
  }
}
