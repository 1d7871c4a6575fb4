/** The order of rows: S2 before S10, and otherwise by code unit, whatever the machine's locale. */
export function compareIds(a: string, b: string): number {
  let [i, j] = [0, 0];
  while (i < a.length && j < b.length) {
    if (isDigit(a, i) && isDigit(b, j)) {
      while (a[i] === '0' && isDigit(a, i + 1)) i++;
      while (b[j] === '0' && isDigit(b, j + 1)) j++;
      let difference = 0;
      for (; isDigit(a, i) && isDigit(b, j); i++, j++) {
        difference ||= a.charCodeAt(i) - b.charCodeAt(j);
      }
      const longer = Number(isDigit(a, i)) - Number(isDigit(b, j));
      if (longer || difference) return longer || difference;
    } else {
      const difference = a.charCodeAt(i++) - b.charCodeAt(j++);
      if (difference) return difference;
    }
  }
  return a.length - i - (b.length - j) || (a < b ? -1 : Number(a > b));
}

function isDigit(text: string, at: number): boolean {
  const code = text.charCodeAt(at);
  return code >= 48 && code <= 57;
}
