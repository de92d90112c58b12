/** The minus sign, and the hyphens and dashes that editors put in its place. */
const MINUS_SIGNS = /[\u2010-\u2013\u2212\ufe63\uff0d]/g;

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;

/** Text with every kind of minus sign as the ASCII one. */
export function plainMinus(text: string): string {
  return text.replace(MINUS_SIGNS, '-');
}

/**
 * A finite decimal number as people and Fortran write it (`1E-3`, `1d-3`, `−2`), or undefined.
 * With `decimalComma`, `1,5` is one and a half. Grouped digits are never guessed at.
 */
export function parseNumber(text: string, decimalComma = false): number | undefined {
  const trimmed = plainMinus(text.trim());
  const digits = decimalComma ? trimmed.replace(',', '.') : trimmed;
  if (!DECIMAL.test(digits)) return undefined;
  const value = Number(digits.replace(/d/i, 'e'));
  return Number.isFinite(value) ? value : undefined;
}
