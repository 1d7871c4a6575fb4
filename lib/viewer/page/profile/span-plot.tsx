import { useId, useMemo } from 'preact/hooks';
import type { Profile } from '../../api.ts';
import { weatherStyle } from '../palette.ts';
import type { Size } from '../use-size.ts';
import { lengthText, metresIn } from '../wording.ts';
import { closestCase } from './closest-case.ts';
import { cableAt, MARGINS, plotFrame, ticks } from './plot-frame.ts';
import type { Aspect, PlotFrame } from './plot-frame.ts';

interface PlotProps extends Size {
  profile: Profile;
  aspect: Aspect;
  unit: string;
}

type PartProps = PlotProps & { frame: PlotFrame };

const PAPER_COLOURS: Record<string, string> = {
  veg: '#3fa487',
  ground: '#8d8274',
  road: '#8d8274',
};

export function SpanPlot(props: PlotProps) {
  const { profile, aspect, unit, width, height } = props;
  const frame = useMemo(() => plotFrame(profile, aspect, props), [profile, aspect, width, height]);
  const clip = useId();
  const { side, section } = profile;
  const title =
    aspect === 'side'
      ? `Side profile · ${lengthText(side.halfWidth, unit, 0)} each side · heights × ${frame.stretch.toFixed(1)}`
      : `Cross-section at ${lengthText(section.station, unit, 0)} ± ${lengthText(section.halfDepth, unit, 0)}`;
  const parts = { ...props, frame };
  return (
    <svg class="plot" viewBox={`0 0 ${width} ${height}`} role="img" aria-label={title}>
      <text class="caption" x={MARGINS.left} y={12}>
        {title}
      </text>
      <Axes {...parts} />
      <clipPath id={clip}>
        <rect
          x={MARGINS.left}
          width={Math.max(0, width - MARGINS.left - MARGINS.right)}
          height={height}
        />
      </clipPath>
      <g clip-path={`url(#${clip})`}>
        <Gaps {...parts} />
        <Dots {...parts} />
      </g>
      {aspect === 'side' ? <SideCables {...parts} /> : <SectionCables {...parts} />}
      <Closest {...parts} />
    </svg>
  );
}

function Axes({ frame: { x, y, left, right, low, high }, unit, width, height }: PartProps) {
  const size = metresIn(unit);
  return (
    <g class="axes">
      {ticks(low / size, high / size, height / 42).map((level) => (
        <g key={level}>
          <path d={`M${x(left)} ${y(level * size)}H${x(right)}`} />
          <text x={MARGINS.left - 5} y={y(level * size) + 3} text-anchor="end">
            {level}
          </text>
        </g>
      ))}
      {ticks(left / size, right / size, width / 60).map((place) => (
        <text key={place} x={x(place * size)} y={height - 6} text-anchor="middle">
          {place}
        </text>
      ))}
      <text x={MARGINS.left - 16} y={height - 6} text-anchor="end">
        {unit}
      </text>
    </g>
  );
}

function Gaps({ profile: { gaps, section }, aspect, frame }: PartProps) {
  const { x, y, left, right, low, high } = frame;
  const isInGap = gaps.some(([from, to]) => from <= section.station && section.station <= to);
  const stretches = aspect === 'side' ? gaps : isInGap ? [[left, right] as const] : [];
  return stretches.map(([from, to]) => (
    <g key={from} class="gap">
      <rect x={x(from)} y={y(high)} width={x(to) - x(from)} height={y(low) - y(high)} />
      {x(to) - x(from) > 56 && (
        <text x={x((from + to) / 2)} y={y(low) - 8} text-anchor="middle">
          No LiDAR
        </text>
      )}
    </g>
  ));
}

/** One path for each type of point, with vegetation over the rest. */
function Dots({ profile, aspect, frame }: PartProps) {
  const paths = useMemo(
    () =>
      Object.entries(profile[aspect].points)
        .sort(([a], [b]) => Number(a === 'veg') - Number(b === 'veg'))
        .map(([type, pairs]) => {
          const dots = new Set<string>();
          for (let at = 0; at < pairs.length; at += 2) {
            dots.add(`M${frame.x(pairs[at]!)} ${frame.y(pairs[at + 1]!)}h.01`);
          }
          return [type, [...dots].join('')] as const;
        }),
    [profile, aspect, frame],
  );
  return paths.map(([type, path]) => (
    <path key={type} class="dots" d={path} stroke={PAPER_COLOURS[type] ?? '#c3cbd5'} />
  ));
}

function SideCables({ profile: { cases, poles }, frame: { x, y } }: PartProps) {
  const trace = (path: readonly number[]) =>
    path
      .map((_, at) => (at % 3 ? '' : `${at ? 'L' : 'M'}${x(path[at]!)} ${y(path[at + 2]!)}`))
      .join('');
  return (
    <>
      {cases.map(({ name, cables }, at) => (
        <path
          key={name}
          class="cable"
          d={cables.map(({ path }) => trace(path)).join('')}
          stroke={weatherStyle(cases, at).paper}
          stroke-dasharray={weatherStyle(cases, at).dash}
        />
      ))}
      {poles.map(({ id, foot, top }, at) => (
        <g key={at} class="pole">
          <path d={`M${x(foot.x)} ${y(foot.z)}V${y(top.z)}`} />
          <text x={x(foot.x) + (at ? -6 : 6)} y={y(foot.z) - 7} text-anchor={at ? 'end' : 'start'}>
            {id}
          </text>
        </g>
      ))}
    </>
  );
}

function SectionCables({ profile: { cases, section }, frame: { x, y } }: PartProps) {
  return cases.map(({ name, cables }, at) => (
    <g key={name} class="cut" fill={weatherStyle(cases, at).paper}>
      {cables.map(({ path }, cable) => {
        const [offset, level] = cableAt(path, section.station);
        return <circle key={cable} cx={x(offset)} cy={y(level)} r={2.6} />;
      })}
    </g>
  ));
}

function Closest({ profile, aspect, unit, width, height, frame: { x, y } }: PartProps) {
  const { start, end, world } = closestCase(profile)?.closest ?? {};
  if (!start || !end || !world) return null;
  const axis = aspect === 'side' ? 'x' : 'y';
  const [x1, y1, x2, y2] = [x(start[axis]), y(start.z), x(end[axis]), y(end.z)];
  const text = lengthText(world.distance, unit);
  // The label hangs below and aside on a leader, away from the cables.
  const half = 4 + 3.6 * text.length;
  const room = 2 * half + 30;
  const isOnLeft = x2 + room > width || (aspect === 'section' && x2 < x1 && x2 > room);
  const tagX = x2 + (isOnLeft ? -1 : 1) * (half + 22);
  const tagY = Math.min(height - MARGINS.bottom - 9, y2 + 0.17 * height);
  return (
    <g class="closest">
      <path d={`M${x1} ${y1}L${x2} ${y2}`} />
      <path d={`M${x2} ${y2}L${tagX} ${tagY}`} class="leader" />
      <circle cx={x2} cy={y2} r={3.5} />
      <rect x={tagX - half} y={tagY - 9} width={2 * half} height={18} rx={4} />
      <text x={tagX} y={tagY + 4} text-anchor="middle">
        {text}
      </text>
    </g>
  );
}
