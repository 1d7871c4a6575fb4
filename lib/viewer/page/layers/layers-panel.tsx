import { useState } from 'preact/hooks';
import { Eye, Icon, Swatch } from '../icons.tsx';
import { typeColour, typeTitle, weatherStyle } from '../palette.ts';
import { typesInView } from '../scene/director.ts';
import { profile } from '../state/project.ts';
import { change, colouring, isHidden, setHidden } from '../state/view.ts';
import { LabelRules } from './label-rules.tsx';

export function LayersPanel() {
  const [isOpen, setOpen] = useState(innerWidth > 1900);
  const cases = profile.value.data?.cases ?? [];
  return (
    <div class="layers">
      <div class="switches">
        <div class="segments" role="group" aria-label="Colour points by">
          {([undefined, 'height'] as const).map((colour) => (
            <button
              key={colour}
              aria-pressed={colouring.value === colour}
              onClick={() => change({ colour })}
            >
              {colour ? 'Height' : 'Class'}
            </button>
          ))}
        </div>
        <button aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          <Icon name="layers" /> Layers
        </button>
      </div>
      {isOpen && (
        <div class="panel">
          <h3>Selections</h3>
          <LabelRules />
          <h3>Network</h3>
          <div class="pairs">
            <Layer layer="poles" title="Poles" />
            <Layer layer="cables" title="Cables" />
            {cases.map(({ name }, at) => (
              <Layer
                key={name}
                layer={`weather/${name}`}
                title={name}
                color={weatherStyle(cases, at).scene}
                isLine
              />
            ))}
            {cases.length > 0 && <Layer layer="closest" title="Closest approach" />}
          </div>
          {typesInView.value.length > 0 && <h3>Point cloud</h3>}
          <div class="pairs">
            {typesInView.value.map((type) => (
              <Layer
                key={type}
                layer={`type/${type}`}
                title={typeTitle(type)}
                color={typeColour(type)}
              />
            ))}
          </div>
        </div>
      )}
    </div>
  );
}

interface LayerProps {
  layer: string;
  title: string;
  color?: string;
  isLine?: boolean;
}

const Layer = ({ layer, title, color, isLine }: LayerProps) => (
  <div class="layer">
    <Eye of={title} isOpen={!isHidden(layer)} onToggle={(isOpen) => setHidden(layer, !isOpen)} />
    {color && <Swatch {...{ color, isLine }} />}
    <span>{title}</span>
  </div>
);
