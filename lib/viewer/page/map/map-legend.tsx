import { Swatch } from '../icons.tsx';
import { RAMP } from '../palette.ts';
import { NO_VALUE } from './colour-scale.ts';
import type { ColourScale } from './colour-scale.ts';

export function Ramp({ least, most }: { least: string; most: string }) {
  return (
    <span class="ramp">
      {least} <i style={{ background: `linear-gradient(to right, ${RAMP.join()})` }} /> {most}
    </span>
  );
}

interface MapLegendProps {
  scale: ColourScale;
  unit: string | undefined;
  hasBlanks: boolean;
  hasDoubts: boolean;
}

export function MapLegend({
  scale: { range, categories },
  unit = '',
  hasBlanks,
  hasDoubts,
}: MapLegendProps) {
  const brief = (value: number) => value.toLocaleString('en', { maximumSignificantDigits: 4 });
  return (
    <div class="legend">
      {range && <Ramp least={brief(range[0])} most={`${brief(range[1])} ${unit}`} />}
      {categories?.map(([name, colour]) => (
        <span key={name}>
          <Swatch color={colour} /> <span>{name}</span>
        </span>
      ))}
      {hasBlanks && (
        <span>
          <Swatch color={NO_VALUE} /> no value
        </span>
      )}
      {hasDoubts && (
        <span>
          <span class="swatch doubt" /> error or short of LiDAR
        </span>
      )}
    </div>
  );
}
