import { computed } from '@preact/signals';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { plural } from '../../../wording.ts';
import { Icon } from '../icons.tsx';
import { LayersPanel } from '../layers/layers-panel.tsx';
import { SceneLegend } from '../layers/scene-legend.tsx';
import { row, rowInfo, rows } from '../state/project.ts';
import { waiting } from '../state/server.ts';
import { cutShort, ROWS_DRAWN, sceneProblems } from '../state/surroundings.ts';
import { cameraWish, rowId } from '../state/view.ts';
import { cautionsOf } from '../wording.ts';
import { direct, stage } from './director.ts';

export const isSceneBusy = computed(
  () => waiting.value > 0 || (stage.value?.isStale.value ?? false),
);

export function SceneView() {
  const [canvas, tags] = [useRef<HTMLCanvasElement>(null), useRef<HTMLDivElement>(null)];
  const [lacksWebGl, setLacksWebGl] = useState(false);
  useLayoutEffect(() => {
    const stop = direct(canvas.current!, tags.current!);
    setLacksWebGl(!stop);
    return stop;
  }, []);
  return (
    <section class="scene" aria-label="Scene" aria-busy={isSceneBusy}>
      <canvas
        ref={canvas}
        tabIndex={lacksWebGl ? -1 : 0}
        role="application"
        aria-label="3D view. Arrow keys turn it, with Shift they move it, and plus and minus zoom."
      />
      <div class="tags" ref={tags} />
      <Notices />
      {lacksWebGl ? (
        <div class="blank" role="alert">
          <h2>The 3D view needs WebGL 2</h2>
          <p>
            Turn on graphics acceleration in this browser’s settings, or open this address in a
            current Chrome, Edge, Firefox or Safari. The table, map and profiles work without it.
          </p>
        </div>
      ) : (
        <>
          <LayersPanel />
          <SceneLegend />
        </>
      )}
    </section>
  );
}

function Notices() {
  const [chosen, { data, error }] = [row.value, rowInfo.value];
  const [problem, ...more] = new Set([...(error ? [error] : []), ...sceneProblems.value]);
  const isLost = !chosen && rowId.value !== undefined && rows.value.data !== undefined;
  const notices: ReturnType<typeof cautionsOf> = [
    ...(isLost ? [{ text: `This report has no row “${rowId.value}”.` }] : []),
    ...(chosen ? cautionsOf(chosen) : []),
    ...(data?.extent.length === 0 ? [{ text: 'This row has no place to go to.' }] : []),
    ...(problem ? [{ text: problem }] : []),
  ];
  return (
    <div class="notices" aria-live="polite">
      {chosen && (
        <button
          class="subject"
          title="Frame this row"
          onClick={() => (cameraWish.value = { to: 'row' })}
        >
          <small>{data?.type}</small> <b>{chosen.id}</b> <Icon name="frame" />
        </button>
      )}
      {notices.map(({ isError, text }) => (
        <p key={text} class={isError ? 'notice error' : 'notice warning'}>
          <Icon name={isError ? 'error' : 'warning'} /> <span>{text}</span>
        </p>
      ))}
      {more.length > 0 && (
        <details class="notice warning">
          <summary>{plural(more.length, 'more problem')} in the scene</summary>
          {more.map((text) => (
            <p key={text}>{text}</p>
          ))}
        </details>
      )}
      {cutShort.value.length > 0 && (
        <p class="notice">
          Only the {ROWS_DRAWN} nearest rows of {cutShort.value.join(' and ')} are drawn.
        </p>
      )}
    </div>
  );
}
