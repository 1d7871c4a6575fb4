import { useRef, useState } from 'preact/hooks';
import type { Profile } from '../../api.ts';
import { Icon } from '../icons.tsx';
import { profile, report, rowInfo } from '../state/project.ts';
import { useSize } from '../use-size.ts';
import { lengthUnitOf } from '../wording.ts';
import { Approaches, approachTitle } from './approaches.tsx';
import type { Aspect } from './plot-frame.ts';
import { SpanPlot } from './span-plot.tsx';

export function ProfilePanel() {
  const [isOpen, setOpen] = useState(true);
  // It stays while the next row loads, so that the scene keeps its size.
  const hasSpan = useRef(true);
  const info = rowInfo.value;
  if (info.data ?? info.error) hasSpan.current = info.data?.span !== undefined;
  if (!hasSpan.current) return null;

  const { data, error } = profile.value;
  const unit = lengthUnitOf(report.value!);
  return (
    <section class="profile" aria-label="Span profile">
      <div class="toolbar">
        <button class="plain fold" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          <Icon name="fold" /> <h2>Span {info.data?.span?.id}</h2>
        </button>
        {data && <span class="faint">{approachTitle(data)}</span>}
        {data && <Approaches profile={data} unit={unit} />}
      </div>
      {isOpen && (
        <div class="plots">
          {data ? (
            <>
              <FittedPlot profile={data} aspect="side" unit={unit} />
              <FittedPlot profile={data} aspect="section" unit={unit} />
            </>
          ) : (
            <p class="empty">{error}</p>
          )}
          {data?.problems[0] && <p class="note warning">{data.problems[0]}</p>}
        </div>
      )}
    </section>
  );
}

function FittedPlot(props: { profile: Profile; aspect: Aspect; unit: string }) {
  const frame = useRef<HTMLDivElement>(null);
  const size = useSize(frame);
  return <div ref={frame}>{size.width > 0 && <SpanPlot {...props} {...size} />}</div>;
}
