import { useState } from 'preact/hooks';
import { Eye, Icon } from './icons.tsx';
import { chooseReport, newerProject, project, report, reports } from './state/project.ts';
import { row, showNewerRun } from './state/project.ts';
import { isShown, navigate, setShown } from './state/view.ts';
import { count, timeText } from './wording.ts';

export function Header() {
  const current = report.value;
  return (
    <header class="bar">
      <h1>
        <img src="/icon.svg" alt="" />
        Wayleave <span>{project.value.data?.name}</span>
      </h1>
      <nav aria-label="Reports">
        {reports.value.map((one) => (
          <div key={one.name} class={one === current ? 'tab current' : 'tab'}>
            <button
              class="plain"
              aria-current={one === current}
              onClick={() => one !== current && chooseReport(one)}
            >
              {one.name} <small>{count(one.rows)}</small>
            </button>
            <Eye
              of={`report ${one.name}`}
              isOpen={isShown(one.name)}
              onToggle={(isOpen) => setShown([one.name], isOpen)}
            />
          </div>
        ))}
      </nav>
      {newerProject.value && (
        <button class="urgent" onClick={showNewerRun}>
          Show the newer run
        </button>
      )}
      {current && (
        <>
          <p class="run">
            Run {current.run} · {timeText(current.started)}
          </p>
          <CopyLink />
          <button disabled={!row.value} onClick={() => navigate({ page: 'sheet' })}>
            <Icon name="print" /> Work sheet
          </button>
        </>
      )}
    </header>
  );
}

function CopyLink() {
  const [outcome, setOutcome] = useState<string>();
  const copy = () =>
    void navigator.clipboard.writeText(location.href).then(
      () => setOutcome('Copied'),
      () => setOutcome('Copy the address bar'),
    );
  return (
    <button onClick={copy} onBlur={() => setOutcome(undefined)} aria-live="polite">
      <Icon name="link" /> {outcome ?? 'Copy link'}
    </button>
  );
}
