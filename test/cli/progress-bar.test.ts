import { expect, test } from 'vitest';
import { progressBar } from '../../lib/cli/progress-bar.ts';

function drawn(isTTY) {
  const written = [];
  const bar = progressBar({ isTTY, write: (text) => written.push(text) });
  bar.update({ stage: 'evaluate', done: 2, total: 4 });
  bar.clear();
  return written;
}

test('a terminal gets one line, which is cleared at the end', () => {
  const half = '█'.repeat(15) + '░'.repeat(15);
  expect(drawn(true)).toEqual([`\r\x1b[KEvaluating ${half} 2/4 cells`, '\r\x1b[K']);
});

test('a file or a pipe gets nothing', () => expect(drawn(false)).toEqual([]));
