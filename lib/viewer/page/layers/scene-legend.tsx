import { Swatch } from '../icons.tsx';
import { Ramp } from '../map/map-legend.tsx';
import { typeColour, typeTitle } from '../palette.ts';
import { styledSelections } from '../scene/contents.ts';
import { heightRange, typesInView } from '../scene/director.ts';
import { report } from '../state/project.ts';
import { colouring, isHidden } from '../state/view.ts';
import { lengthText, lengthUnitOf } from '../wording.ts';

const LABELS_LISTED = 8;

/** It names what is hidden too, so that a preview of a trim is not taken for the survey. */
export function SceneLegend() {
  const unit = lengthUnitOf(report.value!);
  const heights = colouring.value === 'height' && heightRange.value;
  const drawn = styledSelections.value;
  const labels = [...new Map(drawn.map(({ selection, style }) => [selection.label, style]))].sort(
    ([a], [b]) => a.localeCompare(b),
  );
  const types = typesInView.value.filter((type) => !isHidden(`type/${type}`));
  const hidden = [
    ...labels.filter(([, style]) => style.hidden).map(([label]) => label),
    ...typesInView.value.filter((type) => !types.includes(type)).map(typeTitle),
  ];
  const coloured = labels.filter(([, { color, hidden }]) => color && !hidden);
  return (
    <div class="legend" role="group" aria-label="Legend">
      {hidden.length > 0 && <strong>Hidden: {hidden.join(', ')}</strong>}
      {coloured.slice(0, LABELS_LISTED).map(([label, { color }]) => (
        <b key={label}>
          <Swatch color={color} /> <span>{label}</span>
        </b>
      ))}
      {heights ? (
        <Ramp least={lengthText(heights[0], unit, 0)} most={lengthText(heights[1], unit, 0)} />
      ) : (
        types.map((type) => (
          <span key={type}>
            <Swatch color={typeColour(type)} /> {typeTitle(type)}
          </span>
        ))
      )}
    </div>
  );
}
