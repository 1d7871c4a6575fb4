import { T } from '../../types.ts';
import { HostValue, hostType, type HostType } from '../../values/host.ts';

/** Text with a colour, a link or both. It holds no markup, so a page can show it safely. */
export class StyledText extends HostValue {
  readonly type = styledTextType;
  readonly text: string;
  /** Six or eight hexadecimal digits. */
  readonly color: string | undefined;
  /** An http, https or mailto address. */
  readonly href: string | undefined;

  constructor({ text, color, href }: { text: string; color?: string; href?: string }) {
    super();
    this.text = text;
    this.color = color;
    this.href = href;
  }

  override key(): string {
    return JSON.stringify([this.text, this.color, this.href]);
  }

  /** A file cannot hide an address behind a title, so it gets both. */
  override toText(): string {
    return this.href === undefined || this.href === this.text
      ? this.text
      : `${this.text} (${this.href})`;
  }
}

export const styledTextType: HostType = hostType(StyledText, 'StyledText', () => ({
  text: { type: T.text, about: 'The words that are shown.', get: ({ text }) => text },
  color: { type: T.text, about: 'The colour, in hexadecimal.', get: ({ color }) => color ?? null },
  href: { type: T.text, about: 'The address of the link.', get: ({ href }) => href ?? null },
}));
