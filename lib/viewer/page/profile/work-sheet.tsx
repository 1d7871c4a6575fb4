import { useEffect, useRef, useState } from 'preact/hooks';
import type { Place, Profile, ReportInfo, TableRow } from '../../api.ts';
import { Icon } from '../icons.tsx';
import { SceneLegend } from '../layers/scene-legend.tsx';
import { stage } from '../scene/director.ts';
import { isSceneBusy } from '../scene/scene-view.tsx';
import { profile, project, report, row, rowInfo } from '../state/project.ts';
import { sceneProblems } from '../state/surroundings.ts';
import { navigate } from '../state/view.ts';
import { Cell } from '../table/cell.tsx';
import { cautionsOf, lengthUnitOf, timeText } from '../wording.ts';
import { Approaches, approachTitle } from './approaches.tsx';
import { closestCase } from './closest-case.ts';
import { SpanPlot } from './span-plot.tsx';

/** One row on one sheet of paper, for the crew that will go there. */
export function WorkSheet() {
  const back = useRef<HTMLButtonElement>(null);
  useEffect(() => back.current!.focus(), []);
  const close = () => navigate({ page: undefined });
  return (
    <div class="desk" onKeyDown={({ key }) => key === 'Escape' && close()}>
      <div class="bar">
        <button ref={back} onClick={close}>
          <Icon name="close" /> Back to the scene
        </button>
        <button class="urgent" disabled={isSceneBusy} onClick={() => print()}>
          <Icon name="print" /> Print
        </button>
      </div>
      {row.value && <Sheet of={report.value!} row={row.value} />}
    </div>
  );
}

function Sheet({ of, row }: { of: ReportInfo; row: TableRow }) {
  const [info, span] = [rowInfo.value, profile.value];
  const closest = span.data && closestCase(span.data)?.closest.place;
  const problems = [info.error, span.error, ...(span.data?.problems ?? []), ...sceneProblems.value];
  const cautions = [...cautionsOf(row).map(({ text }) => text), ...new Set(problems)];
  return (
    <article class="sheet" aria-label="Work sheet">
      <header>
        <h1>
          <small>Work sheet · {of.name}</small> {info.data?.type} {row.id}
        </h1>
        <p>
          <b>{project.value.data?.name}</b> Run {of.run} · {timeText(of.started)}
        </p>
      </header>
      {cautions.filter(Boolean).map((text) => (
        <p key={text} class="note warning">
          {text}
        </p>
      ))}
      <dl>
        {of.columns.map(({ name, unit }, column) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>
              <Cell row={row} column={column} /> {row.cells[column] !== null && unit}
            </dd>
          </div>
        ))}
      </dl>
      <Pictures span={span.data} unit={lengthUnitOf(of)} />
      <h2>
        Coordinates <small>{of.crs.name}, and WGS 84</small>
      </h2>
      <Places places={[...(closest ? [closest] : []), ...(info.data?.places ?? [])]} />
      <footer>
        <span>Done by</span> <span>Date</span> <span>Notes</span>
      </footer>
    </article>
  );
}

function Pictures({ span, unit }: { span: Profile | undefined; unit: string }) {
  const [picture, setPicture] = useState<string>();
  const [own, isBusy] = [stage.value, isSceneBusy.value];
  useEffect(() => {
    if (!isBusy) setPicture(own?.picture());
  }, [own, isBusy]);
  return (
    <>
      {span && <h2>{approachTitle(span)}</h2>}
      {span && <Approaches profile={span} unit={unit} />}
      {span && <SpanPlot profile={span} aspect="side" unit={unit} width={700} height={190} />}
      <div class="pair">
        {span && <SpanPlot profile={span} aspect="section" unit={unit} width={300} height={280} />}
        {picture && (
          <figure>
            <img src={picture} alt="The 3D view" />
            <SceneLegend />
          </figure>
        )}
      </div>
    </>
  );
}

const Places = ({ places }: { places: readonly Place[] }) => (
  <table>
    <thead>
      <tr>
        {['Place', 'Easting', 'Northing', 'Level', 'Latitude', 'Longitude'].map((heading) => (
          <th key={heading}>{heading}</th>
        ))}
      </tr>
    </thead>
    <tbody>
      {places.map(({ name, x, y, z, latitude, longitude }, at) => (
        <tr key={at}>
          <td>{name}</td>
          {[x, y, z].map((value, axis) => (
            <td key={axis}>{value?.toFixed(2)}</td>
          ))}
          <td>{latitude?.toFixed(6)}</td>
          <td>{longitude?.toFixed(6)}</td>
        </tr>
      ))}
    </tbody>
  </table>
);
