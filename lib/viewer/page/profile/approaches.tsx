import type { Profile } from '../../api.ts';
import { weatherStyle } from '../palette.ts';
import { cameraWish } from '../state/view.ts';
import { lengthText } from '../wording.ts';
import { closestCase } from './closest-case.ts';

/** The key to the weather cases, with the closest approach in each. */
export function Approaches({ profile, unit }: { profile: Profile; unit: string }) {
  const { cases, reach, gaps, problems, isLocal } = profile;
  const worst = closestCase(profile);
  const isSure = gaps.length === 0 && problems.length === 0;
  const nothing = !isSure
    ? 'unknown'
    : isLocal
      ? 'none here'
      : `none within ${lengthText(reach, unit, 0)}`;
  return (
    <div class="approaches">
      {cases.map((one, at) => {
        const { paper, dash } = weatherStyle(cases, at);
        const { start, end, distance = 0 } = one.closest?.world ?? {};
        return (
          <button
            key={one.name}
            class={one === worst ? 'approach worst' : 'approach'}
            title={`Go to the closest approach in ${one.name}`}
            disabled={!one.closest}
            onClick={() =>
              (cameraWish.value = { to: 'places', places: [start!, end!], isAlongSpan: true })
            }
          >
            <svg viewBox="0 0 18 4" aria-hidden="true">
              <path d="M0 2h18" stroke={paper} stroke-dasharray={dash} />
            </svg>
            {one.name}{' '}
            <b>
              {one.closest
                ? lengthText(distance, unit)
                : one.cables.length > 0
                  ? nothing
                  : 'no cables'}
            </b>
          </button>
        );
      })}
    </div>
  );
}

export const approachTitle = ({ isLocal, gaps }: Profile): string =>
  `Closest ${gaps.length > 0 ? 'surveyed ' : ''}vegetation${isLocal ? ' at this row' : ''}`;
