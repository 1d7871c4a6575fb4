import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Box2, Vec2 } from '../../../geometry/space.ts';
import type { TableRow } from '../../api.ts';
import { Icon } from '../icons.tsx';
import { queryOf, report, row, rows } from '../state/project.ts';
import { load } from '../state/server.ts';
import { change, chooseRow, mapColumn, view } from '../state/view.ts';
import { listed } from '../table/listed-rows.ts';
import { useSize } from '../use-size.ts';
import type { Size } from '../use-size.ts';
import { count, lacksLidar, lengthUnitOf, metresIn, roundStep } from '../wording.ts';
import { colourScale, likelyColumn, NO_VALUE } from './colour-scale.ts';
import type { ColourScale } from './colour-scale.ts';
import { drawMarks, drawOutline, drawRows, penFor, toWorld } from './draw-map.ts';
import type { Window } from './draw-map.ts';
import { MapLegend } from './map-legend.tsx';
import { boxOfPaths, gapToPlan } from './plans.ts';

const PICK_PIXELS = 12;
const NONE: never[] = [];

export function OverviewMap() {
  const { columns } = report.value!;
  const all = rows.value.data ?? NONE;
  const name = mapColumn.value ?? likelyColumn(all, columns);
  const scale = useMemo(() => colourScale(all, columns, name), [all, columns, name]);
  const hasBlanks = useMemo(
    () => all.some((one) => scale.colourOf(one) === NO_VALUE),
    [all, scale],
  );
  const hasDoubts = useMemo(() => all.some((one) => one.error ?? lacksLidar(one)), [all]);
  return (
    <section class="map" aria-label="Overview map">
      <div class="toolbar">
        <h2>Network</h2>
        <label>
          Colour by{' '}
          <select value={name} onChange={(event) => change({ map: event.currentTarget.value })}>
            {columns.map((column) => (
              <option key={column.name}>{column.name}</option>
            ))}
            <option value="_coverage">LiDAR coverage</option>
          </select>
        </label>
      </div>
      <Chart all={all} scale={scale} />
      <MapLegend
        {...{ scale, hasBlanks, hasDoubts }}
        unit={columns.find((one) => one.name === name)?.unit}
      />
    </section>
  );
}

function Chart({ all, scale }: { all: readonly TableRow[]; scale: ColourScale }) {
  const frame = useRef<HTMLDivElement>(null);
  const [base, marks] = [useRef<HTMLCanvasElement>(null), useRef<HTMLCanvasElement>(null)];
  const size = useSize(frame);
  const outline = load<number[]>('outline', queryOf(report.value!)).value.data ?? NONE;
  const whole = useMemo(
    () => boxOfPaths([outline, ...all.flatMap(({ plan }) => plan?.paths ?? [])]),
    [outline, all],
  );
  const [moved, setMoved] = useState<Vec2 & { scale: number }>();
  const window = useMemo(
    () => ({ ...size, ...(moved ?? fitted(whole, size)) }),
    [moved, whole, size],
  );
  const [shown, chosen, { camera }] = [listed.value.rows, row.value?.plan, view.value];

  useLayoutEffect(() => {
    const drawing = requestAnimationFrame(() => {
      const pen = penFor(base.current!, window);
      drawOutline(pen, window, outline);
      drawRows(pen, window, shown, scale);
    });
    return () => cancelAnimationFrame(drawing);
  }, [window, outline, shown, scale]);
  useLayoutEffect(
    () => drawMarks(penFor(marks.current!, window), window, chosen, camera),
    [window, chosen, camera],
  );

  function zoom(times: number, about: Vec2 = window): void {
    const scale = Math.max(1e-5, Math.min(20, window.scale * times));
    const kept = window.scale / scale;
    const [x, y] = [about.x + (window.x - about.x) * kept, about.y + (window.y - about.y) * kept];
    setMoved({ x, y, scale });
  }
  const zoomIn = () => {
    const [x = window.x, y = window.y] = (!moved && chosen?.paths[0]) || [];
    zoom(2, { x, y });
  };
  const dragged = useRef(0);
  const placeOf = (event: MouseEvent) => toWorld(window, event.offsetX, event.offsetY);

  return (
    <div class="chart" ref={frame}>
      <canvas ref={base} />
      <canvas
        ref={marks}
        role="img"
        aria-label="Map of the rows. The table lists the same rows."
        onWheel={(event) => {
          event.preventDefault();
          zoom(event.deltaY < 0 ? 1.3 : 1 / 1.3, placeOf(event));
        }}
        onPointerDown={({ currentTarget, pointerId }) => {
          currentTarget.setPointerCapture(pointerId);
          dragged.current = 0;
        }}
        onPointerMove={({ currentTarget, pointerId, movementX, movementY }) => {
          if (!currentTarget.hasPointerCapture(pointerId)) return;
          dragged.current += Math.hypot(movementX, movementY);
          setMoved((before = window) => {
            const { x, y, scale } = before;
            return { x: x - movementX / scale, y: y + movementY / scale, scale };
          });
        }}
        onClick={(event) => {
          const picked = dragged.current < 4 && nearest(shown, placeOf(event), window);
          if (picked) chooseRow(picked.id);
        }}
      />
      <ScaleBar scale={window.scale} />
      <div class="buttons">
        <button aria-label="Zoom the map in" onClick={zoomIn}>
          <Icon name="plus" />
        </button>
        <button aria-label="Zoom the map out" onClick={() => zoom(0.5)}>
          <Icon name="minus" />
        </button>
        <button aria-label="Show the whole network" onClick={() => setMoved(undefined)}>
          <Icon name="frame" />
        </button>
      </div>
    </div>
  );
}

function ScaleBar({ scale }: { scale: number }) {
  const unit = lengthUnitOf(report.value!);
  const length = roundStep(40 / scale / metresIn(unit));
  return (
    <span class="scale-bar" style={{ width: `${length * metresIn(unit) * scale}px` }}>
      {count(length)} {unit}
    </span>
  );
}

function fitted(box: Box2 | undefined, { width, height }: Size) {
  if (!box || width < 100 || height < 40) return { x: 0, y: 0, scale: 1 };
  const { minX, minY, maxX, maxY } = box;
  const scale = Math.min(4, (width - 90) / (maxX - minX), (height - 28) / (maxY - minY));
  return { x: (minX + maxX) / 2, y: (minY + maxY) / 2, scale };
}

function nearest(rows: readonly TableRow[], place: Vec2, { scale }: Window): TableRow | undefined {
  let [best, least]: [TableRow | undefined, number] = [undefined, PICK_PIXELS / scale];
  for (const one of rows) {
    const gap = one.plan ? gapToPlan(one.plan, place) : Infinity;
    if (gap < least) [best, least] = [one, gap];
  }
  return best;
}
