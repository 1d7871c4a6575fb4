import { unionOfBoxes } from '../../../geometry/boxes.ts';
import type { Box3 } from '../../../geometry/space.ts';
import type { CellDetail, TableRow } from '../../api.ts';
import { Icon, Swatch } from '../icons.tsx';
import { hexOf } from '../palette.ts';
import { cornersOf } from '../scene/framing.ts';
import { styleOf } from '../state/labels.ts';
import { layerOf, report } from '../state/project.ts';
import { chooseRow, navigate, setShown } from '../state/view.ts';
import { cellText, count, coverageText, lacksLidar } from '../wording.ts';

const SELECTIONS_LISTED = 6;

interface CellProps {
  row: TableRow;
  column: number;
  places?: number;
}

export function Cell({ row, column, places }: CellProps) {
  const [value = null, detail] = [row.cells[column], row.details?.[column]];
  if (value === null) return <EmptyCell row={row} name={report.value!.columns[column]!.name} />;
  if (detail?.text !== undefined) return <StyledText {...detail} />;
  if (!detail?.selections) {
    const text = typeof value === 'number' && places ? value.toFixed(places) : cellText(value);
    return <span title={text.length > 20 ? text.slice(0, 500) : undefined}>{text}</span>;
  }
  const more = detail.selections.length - SELECTIONS_LISTED;
  return (
    <>
      {detail.selections.slice(0, SELECTIONS_LISTED).map(({ label, count: amount, bounds }, at) => (
        <button
          key={at}
          class={amount > 0 ? 'selection' : 'selection none'}
          tabIndex={-1}
          onClick={(event) => {
            event.stopPropagation();
            flyToPoints(row, column, bounds);
          }}
        >
          <Swatch color={amount > 0 ? styleOf(label).color : undefined} />
          <span>{label}</span> <b>{count(amount)}</b>
        </button>
      ))}
      {more > 0 && `+${more}`}
    </>
  );
}

/** What Enter does on a cell. */
export function activateCell(row: TableRow, column: number): void {
  const { selections = [], url } = row.details?.[column] ?? {};
  const boxes = selections.flatMap(({ bounds }) => bounds ?? []);
  if (isLink(url)) open(url, '_blank', 'noopener,noreferrer');
  else flyToPoints(row, column, boxes.length > 0 ? unionOfBoxes(boxes) : null);
}

export function Status({ row }: { row: TableRow }) {
  if (row.error) {
    return (
      <span class="chip error" title={row.error}>
        <Icon name="error" /> Error
      </span>
    );
  }
  if (!lacksLidar(row)) return <span class="faint">{row.coverage === 1 && '100%'}</span>;
  return (
    <span class="chip warning" title={coverageText(row)}>
      <Icon name="warning" />{' '}
      {coverageText(row)
        .replace('No ', 'None')
        .replace(/ ?LiDAR ?/, '')}
    </span>
  );
}

function flyToPoints({ id }: TableRow, column: number, bounds: Box3 | null): void {
  if (!bounds) return chooseRow(id);
  const { name, columns } = report.value!;
  navigate({ row: id }, { to: 'places', places: cornersOf(bounds) });
  setShown([name, layerOf(name, columns[column]!.name)], true);
}

/** An empty cell says why, so that it cannot be taken for "nothing found". */
function EmptyCell({ row, name }: { row: TableRow; name: string }) {
  // An error lists the columns that each cause spoiled: "a, b: cause | c: cause".
  const cause = row.error
    ?.split(' | ')
    .find((one) => one.split(': ')[0]!.split(', ').includes(name));
  if (cause) {
    return (
      <span class="failed" title={cause}>
        error
      </span>
    );
  }
  if (row.error || lacksLidar(row)) return <span class="unknown">unknown</span>;
  return <span class="faint">–</span>;
}

function StyledText({ text, color, url }: CellDetail) {
  const hex = color && hexOf(color.slice(0, 6));
  return (
    <span class={hex ? 'coloured' : undefined} style={{ '--colour': hex }}>
      {hex && <Swatch color={hex} />}
      {isLink(url) ? (
        <a href={url} target="_blank" rel="noopener noreferrer" tabIndex={-1}>
          {text}
        </a>
      ) : (
        text
      )}
    </span>
  );
}

const isLink = (url: string | undefined): url is string => /^(https?|mailto):/i.test(url ?? '');
