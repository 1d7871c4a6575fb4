import type { Progress } from '../pipeline/local/run.ts';

const WIDTH = 30;
const REDRAW_MS = 100;

type Shown = Omit<Progress, 'stage'> & { stage: Progress['stage'] | 'upload' | 'fit' | 'write' };

const STAGES: Record<Shown['stage'], [doing: string, units?: string]> = {
  upload: ['Uploading', 'tiles'],
  fit: ['Fitting', 'spans'],
  write: ['Writing', 'files'],
  plan: ['Planning'],
  convert: ['Converting', 'tiles'],
  evaluate: ['Evaluating', 'cells'],
  merge: ['Writing', 'reports'],
};

/** One line that is redrawn on a terminal. Elsewhere it prints nothing. */
export function progressBar(stream: NodeJS.WriteStream = process.stderr) {
  let drawn = 0;
  const draw = (text: string) => stream.isTTY && stream.write(`\r\x1b[K${text}`);
  return {
    update: ({ stage, done, total }: Shown): void => {
      if (done > 0 && done < total && Date.now() - drawn < REDRAW_MS) return;
      drawn = Date.now();
      const [doing, units] = STAGES[stage];
      const bar = '█'.repeat(Math.round((WIDTH * done) / Math.max(1, total))).padEnd(WIDTH, '░');
      draw(units ? `${doing} ${bar} ${done}/${total} ${units}` : `${doing}…`);
    },
    clear: (): void => void draw(''),
  };
}
