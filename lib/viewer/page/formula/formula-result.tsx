import { Icon } from '../icons.tsx';
import { cornersOf } from '../scene/framing.ts';
import { evaluated } from '../state/project.ts';
import { cameraWish, change } from '../state/view.ts';

export function FormulaResult({ source }: { source: string }) {
  const { data, error: failure } = evaluated.value;
  const error = failure === undefined ? data?.error : { message: failure };
  const bounds = data?.drawing?.bounds;
  return (
    <div class={error ? 'result failed' : 'result'}>
      <output aria-label="Result">
        {error?.start !== undefined && (
          <code>
            {source.slice(0, error.start)}
            <mark>{source.slice(error.start, error.end) || ' '}</mark>
            {source.slice(error.end)}
          </code>
        )}
        <p>{error?.message ?? data?.text ?? 'Evaluating…'}</p>
        {data?.warnings.map((warning) => (
          <p key={warning} class="unknown">
            {warning}
          </p>
        ))}
      </output>
      {bounds && (
        <button onClick={() => (cameraWish.value = { to: 'places', places: cornersOf(bounds) })}>
          <Icon name="frame" /> Go to it
        </button>
      )}
      <button
        class="plain"
        aria-label="Clear the formula"
        onClick={() => change({ formula: undefined })}
      >
        <Icon name="close" />
      </button>
    </div>
  );
}
