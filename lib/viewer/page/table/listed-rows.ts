import { computed } from '@preact/signals';
import { report, rows } from '../state/project.ts';
import { filterText, sortColumn, sortOrder } from '../state/view.ts';
import { filterRows, sortRows } from './arrange-rows.ts';

const columns = computed(() => report.value?.columns ?? []);

// Sorted first, so that typing a filter does not sort again.
const sorted = computed(() =>
  sortRows(rows.value.data ?? [], columns.value, {
    sort: sortColumn.value,
    isDescending: sortOrder.value === 'descending',
  }),
);

/** The rows that the table lists, which are also those that the map colours. */
export const listed = computed(() => filterRows(sorted.value, columns.value, filterText.value));
