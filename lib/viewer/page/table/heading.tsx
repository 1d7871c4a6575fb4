import type { ColumnInfo } from '../../api.ts';
import { Eye, Icon } from '../icons.tsx';
import { layerOf, report } from '../state/project.ts';
import { change, isShown, setShown, sortColumn, sortOrder } from '../state/view.ts';

export function Heading({ column, title }: { column: ColumnInfo; title?: string }) {
  const { name, unit, draws, isNumeric } = column;
  const order = sortColumn.value === name ? (sortOrder.value ?? 'ascending') : undefined;
  const sortNext = () =>
    change({
      sort: order === 'descending' ? undefined : name,
      order: order === 'ascending' ? 'descending' : undefined,
    });
  return (
    <div
      role="columnheader"
      class={isNumeric && draws !== 'Selection' ? 'cell number' : 'cell'}
      aria-sort={order}
    >
      {draws && <ColumnEye name={name} />}
      <button class="plain" title={`Sort by ${title ?? name}`} onClick={sortNext}>
        <span>{title ?? name}</span> {unit && <small>{unit}</small>}
        {order && <Icon name={order === 'ascending' ? 'up' : 'down'} />}
      </button>
    </div>
  );
}

/** A column shows only while its report does, so opening its eye opens both. */
function ColumnEye({ name }: { name: string }) {
  const owner = report.value!.name;
  const layer = layerOf(owner, name);
  return (
    <Eye
      of={`column ${name}`}
      isOpen={isShown(owner) && isShown(layer)}
      onToggle={(isOpen) => setShown(isOpen ? [owner, layer] : [layer], isOpen)}
    />
  );
}
