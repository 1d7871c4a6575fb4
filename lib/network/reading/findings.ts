import { InvalidProjectError } from '../../errors.ts';
import type { Problem } from '../../errors.ts';

/** The problems and warnings of a set of files. Past a limit, problems are only counted. */
export class Findings {
  readonly warnings: Problem[] = [];
  readonly #problems: Problem[] = [];
  readonly #counts = new Map<string, number>();

  /** File by file, in the order of their rows. */
  get problems(): Problem[] {
    return [...this.#counts].flatMap(([file, count]) => [
      ...this.#problems
        .filter((problem) => problem.file === file)
        .sort((a, b) => (a.line ?? 0) - (b.line ?? 0)),
      ...(count > KEPT ? [{ file, message: `There are ${count - KEPT} more problems.` }] : []),
    ]);
  }

  get count(): number {
    return this.#problems.length;
  }

  add(file: string, line: number | undefined, message: string): void {
    const count = (this.#counts.get(file) ?? 0) + 1;
    this.#counts.set(file, count);
    if (count <= KEPT) this.#problems.push({ file, line, message });
  }

  warn(file: string, line: number | undefined, message: string): void {
    if (this.warnings.some((known) => known.file === file && known.message === message)) return;
    this.warnings.push({ file, line, message });
  }

  /** Undefined when a fault of the whole file stopped the work. */
  async during<Result>(work: () => Promise<Result>): Promise<Result | undefined> {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof InvalidProjectError)) throw error;
      for (const { file, line, message } of error.problems) this.add(file, line, message);
      return undefined;
    }
  }
}

const KEPT = 1000;
