import type { ComponentChildren } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Divider } from './divider.tsx';
import { FormulaBar } from './formula/formula-bar.tsx';
import { Header } from './header.tsx';
import { OverviewMap } from './map/overview-map.tsx';
import { ProfilePanel } from './profile/profile-panel.tsx';
import { WorkSheet } from './profile/work-sheet.tsx';
import { SceneView } from './scene/scene-view.tsx';
import { readRules } from './state/labels.ts';
import { project, report, reports } from './state/project.ts';
import { pageName, reportName } from './state/view.ts';
import { ReportPanel } from './table/report-panel.tsx';

export function App() {
  const { data, error } = project.value;
  const isSheet = pageName.value === 'sheet' && report.value !== undefined;
  useEffect(() => {
    if (data) document.title = `${data.name} · Wayleave`;
  }, [data]);
  return (
    <>
      <div class={isSheet ? 'app behind' : 'app'} inert={isSheet}>
        <Header />
        {report.value ? (
          <Workbench />
        ) : error ? (
          <Blank title="The last run cannot be read">{error}</Blank>
        ) : !data ? null : reports.value.length > 0 ? (
          <Blank title={`No run has published a report named “${reportName.value}”`}>
            Choose one of the reports above.
          </Blank>
        ) : (
          <Blank title="No run yet">
            Evaluate the project’s reports, and they will appear here.
            <code>{data.runCommand}</code>
          </Blank>
        )}
      </div>
      {isSheet && <WorkSheet />}
    </>
  );
}

function Workbench() {
  const [share, setShare] = useState(innerWidth > 1900 ? 38 : 43);
  useEffect(() => {
    // A statement may have edited them while the user was in the terminal.
    readRules();
    addEventListener('focus', readRules);
    return () => removeEventListener('focus', readRules);
  }, []);
  return (
    <main style={{ gridTemplateColumns: `${share}% 1px minmax(0, 1fr)` }}>
      <div class="left">
        <ReportPanel key={report.value!.name} />
        <OverviewMap />
      </div>
      <Divider share={share} onMove={setShare} />
      <div class="right">
        <FormulaBar />
        <SceneView />
        <ProfilePanel />
      </div>
    </main>
  );
}

const Blank = ({ title, children }: { title: string; children: ComponentChildren }) => (
  <div class="blank" role="status">
    <img src="/icon.svg" alt="" />
    <h2>{title}</h2>
    <p>{children}</p>
  </div>
);
