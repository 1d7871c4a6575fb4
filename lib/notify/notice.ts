/** What happened, in plain text. Every channel shows it as it is, whatever characters it holds. */
export interface Notice {
  /** `problems` is work that finished, but left errors or unknowns for someone to look at. */
  outcome: 'succeeded' | 'problems' | 'failed';
  subject: string;
  lines: string[];
}

/** Without line breaks and control characters, which could start another header. */
export function oneLine(text: string, limit: number): string {
  return shorten(text.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, ' ').trim(), limit);
}

/** At most `limit` UTF-16 units, never cut inside a character. */
function shorten(text: string, limit: number): string {
  if (text.length <= limit) return text;
  return `${text.slice(0, limit - 3).replace(/[\uD800-\uDBFF]$/, '')}...`;
}

export function bodyOf({ lines }: Notice, limit: number): string {
  return shorten(lines.join('\n'), limit);
}

/** A long project name must not push the outcome out of a subject. */
export const titled = (project: string | undefined, event: string): string =>
  `${oneLine(project ?? '', 30) || 'Wayleave'}: ${event}`;
