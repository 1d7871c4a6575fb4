import { useMemo } from 'preact/hooks';
import { plural } from '../../../wording.ts';
import { Icon } from '../icons.tsx';
import { report, rows } from '../state/project.ts';
import { change, filterText } from '../state/view.ts';
import { count } from '../wording.ts';
import { FLAGS } from './arrange-rows.ts';
import { listed } from './listed-rows.ts';
import { ReportTable } from './report-table.tsx';

export function ReportPanel() {
  const { leftOut, warnings, columns } = report.value!;
  const { data, error } = rows.value;
  const { rows: shown, mistake } = listed.value;
  const example = columns.find(({ unit }) => unit) ?? columns.find(({ isNumeric }) => isNumeric);
  return (
    <section class="report" aria-label="Report">
      <div class="toolbar">
        <label class="search">
          <Icon name="search" />
          <input
            type="search"
            aria-label="Filter rows"
            placeholder={example ? `Filter, such as ${example.name} < 4` : 'Filter'}
            value={filterText.value ?? ''}
            onInput={({ currentTarget }) => change({ filter: currentTarget.value || undefined })}
          />
        </label>
        <Flag word="is:error" kind="error" text={(amount) => plural(amount, 'error')} />
        <Flag word="is:unsurveyed" kind="warning" text={(n) => `${count(n)} short of LiDAR`} />
        <span class="tally" role="status">
          {data && shown.length < data.length && `${count(shown.length)} of `}
          {data && plural(data.length, 'row')}
        </span>
      </div>
      {mistake && <p class="note error">{mistake}</p>}
      {leftOut.count > 0 && (
        <p class="note warning">
          {plural(leftOut.count, 'object')} without full LiDAR got no row, and may not be clear:{' '}
          {leftOut.first.join(', ')}
          {leftOut.count > leftOut.first.length && '…'}
        </p>
      )}
      {warnings.length > 0 && (
        <details class="note warning">
          <summary>{plural(warnings.length, 'warning')} from the run</summary>
          {warnings.map((warning) => (
            <p key={warning}>{warning}</p>
          ))}
        </details>
      )}
      {data ? <ReportTable all={data} /> : <p class="empty">{error ?? 'Reading the rows…'}</p>}
    </section>
  );
}

interface FlagProps {
  word: keyof typeof FLAGS;
  kind: 'error' | 'warning';
  text: (amount: number) => string;
}

function Flag({ word, kind, text }: FlagProps) {
  const all = rows.value.data;
  const amount = useMemo(() => all?.filter(FLAGS[word]).length ?? 0, [all, word]);
  if (amount === 0) return null;
  const filter = filterText.value ?? '';
  const isOn = filter.includes(word);
  const toggled = (isOn ? filter.replace(word, '') : `${filter} ${word}`).trim();
  return (
    <button
      class={`chip ${kind}`}
      aria-pressed={isOn}
      onClick={() => change({ filter: toggled || undefined })}
    >
      <Icon name={kind} /> {text(amount)}
    </button>
  );
}
