import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { TableRow } from '../../api.ts';
import { report } from '../state/project.ts';
import { chooseRow, rowId } from '../state/view.ts';
import { useSize } from '../use-size.ts';
import { lacksLidar } from '../wording.ts';
import { activateCell, Cell, Status } from './cell.tsx';
import { placesOf, widthsOf } from './column-layout.ts';
import { Heading } from './heading.tsx';
import { listed } from './listed-rows.ts';

/** In pixels, of the heading too. */
const ROW_HEIGHT = 32;
const SPARE_ROWS = 6;
/** The id and the status come before the report's own columns. */
const LEADING = 2;
const STATUS_EMS = 6.6;

/** Only the rows in sight are in the document, so its size does not follow the report's. */
export function ReportTable({ all }: { all: readonly TableRow[] }) {
  const { columns, name } = report.value!;
  const { rows } = listed.value;
  const grid = useRef<HTMLDivElement>(null);
  const { height } = useSize(grid);
  const [top, setTop] = useState(0);
  const [cursor, setCursor] = useState({ row: 0, column: 0 });
  const places = useMemo(() => columns.map((_, at) => placesOf(all, at)), [all, columns]);
  const [idEms, ...ems] = useMemo(() => widthsOf(all, columns), [all, columns]);
  const inSight = Math.max(1, Math.floor(height / ROW_HEIGHT) - 1);

  function moveCursor(row: number, column: number): void {
    const within = (at: number, length: number) => Math.max(0, Math.min(length - 1, at));
    const next = {
      row: within(row, rows.length),
      column: within(column, LEADING + columns.length),
    };
    setCursor(next);
    const element = grid.current!;
    const [least, most] = [
      (next.row + 2) * ROW_HEIGHT - element.clientHeight,
      next.row * ROW_HEIGHT,
    ];
    element.scrollTop = Math.min(most, Math.max(least, element.scrollTop));
    setTop(element.scrollTop);
  }

  const chosen = rowId.value;
  const chosenAt = useMemo(() => rows.findIndex(({ id }) => id === chosen), [rows, chosen]);
  const listedBefore = useRef(rows);
  useLayoutEffect(() => {
    // A new order or filter is read from the top.
    moveCursor(listedBefore.current === rows ? chosenAt : 0, cursor.column);
    listedBefore.current = rows;
  }, [rows, chosenAt]);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.target !== grid.current) return;
    const { row, column } = cursor;
    const moves: Record<string, [row: number, column: number]> = {
      ArrowUp: [row - 1, column],
      ArrowDown: [row + 1, column],
      ArrowLeft: [row, column - 1],
      ArrowRight: [row, column + 1],
      PageUp: [row - inSight, column],
      PageDown: [row + inSight, column],
      Home: [0, column],
      End: [Infinity, column],
    };
    const move = moves[event.key];
    if (move) {
      moveCursor(...move);
      const heading = grid.current!.querySelectorAll('[role=columnheader]')[move[1]];
      heading?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
    } else if (event.key !== 'Enter' && event.key !== ' ') return;
    else if (rows[row]) activateCell(rows[row], column - LEADING);
    event.preventDefault();
  }

  const first = Math.max(0, Math.floor(top / ROW_HEIGHT) - SPARE_ROWS);
  const cellProps = (row: number, column: number) => ({
    id: cursor.row === row && cursor.column === column ? 'cursor' : undefined,
    onPointerDown: () => setCursor({ row, column }),
  });
  return (
    <div
      ref={grid}
      class="grid"
      role="grid"
      tabIndex={0}
      aria-label={`Rows of ${name}`}
      aria-rowcount={rows.length + 1}
      aria-activedescendant="cursor"
      style={{
        '--columns': `${[idEms, STATUS_EMS, ...ems].map((width) => `${width}em`).join(' ')} 1fr`,
        '--id-width': `${idEms}em`,
        '--row-height': `${ROW_HEIGHT}px`,
        scrollPaddingLeft: `${idEms! + STATUS_EMS}em`,
      }}
      onScroll={({ currentTarget }) => setTop(currentTarget.scrollTop)}
      onKeyDown={onKeyDown}
    >
      <div class="row head" role="row" aria-rowindex={1}>
        <Heading column={{ name: 'id', isNumeric: false }} />
        <Heading column={{ name: '_coverage', isNumeric: false }} title="LiDAR" />
        {columns.map((column) => (
          <Heading key={column.name} column={column} />
        ))}
      </div>
      <div
        role="rowgroup"
        style={{ height: `${rows.length * ROW_HEIGHT}px`, paddingTop: `${first * ROW_HEIGHT}px` }}
      >
        {rows.slice(first, first + inSight + 2 * SPARE_ROWS).map((row, at) => (
          <div
            key={row.id}
            class={`row ${row.error ? 'has-error' : lacksLidar(row) ? 'lacks-lidar' : ''}`}
            role="row"
            aria-rowindex={first + at + 2}
            aria-selected={row.id === chosen}
            onClick={() => chooseRow(row.id)}
          >
            <div class="cell" role="rowheader" {...cellProps(first + at, 0)}>
              <span title={row.id}>{row.id}</span>
            </div>
            <div class="cell" role="gridcell" {...cellProps(first + at, 1)}>
              <Status row={row} />
            </div>
            {columns.map(({ name, isNumeric, draws }, column) => (
              <div
                key={name}
                class={isNumeric && draws !== 'Selection' ? 'cell number' : 'cell'}
                role="gridcell"
                {...cellProps(first + at, LEADING + column)}
              >
                <Cell row={row} column={column} places={places[column]} />
              </div>
            ))}
          </div>
        ))}
      </div>
      {rows.length === 0 && (
        <p class="empty">
          {all.length > 0 ? 'No row passes the filter.' : 'The report has no rows.'}
        </p>
      )}
    </div>
  );
}
