export const plural = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

/** A user's text for a message: quoted, on one line, and short. */
export function quote(value: string | number | boolean | null): string {
  const text = String(value);
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}

/** A length for a message, to the centimetre. */
export const metresText = (amount: number): string => `${Number(amount.toFixed(2))} m`;
