const [ANY_RUN, ANY_ONE] = [Symbol('%'), Symbol('_')];

/** SQL's LIKE, in any case. Unlike a regular expression, no pattern can make it slow. */
export function likeMatcher(pattern: string): (text: string) => boolean {
  const parts = [...pattern.toLowerCase().matchAll(/\\[%_]|[^]/gu)].map(([part]) =>
    part === '%' ? ANY_RUN : part === '_' ? ANY_ONE : part.replace(/^\\(?=.)/, ''),
  );
  return (text) => {
    const letters = [...text.toLowerCase()];
    let [at, part, lastRun, runEnd] = [0, 0, -1, 0];
    while (at < letters.length) {
      if (parts[part] === ANY_RUN) [lastRun, runEnd] = [part++, at];
      else if (parts[part] === ANY_ONE || parts[part] === letters[at])
        [at, part] = [at + 1, part + 1];
      else if (lastRun >= 0) [at, part] = [++runEnd, lastRun + 1];
      else return false;
    }
    return parts.slice(part).every((left) => left === ANY_RUN);
  };
}
