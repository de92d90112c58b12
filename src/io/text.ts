import { InputError } from '../errors.ts';

export { parseNumber } from '../case/number.ts';

/** Windows-1252 differs from Latin-1 only in the bytes 0x80 to 0x9f. */
const WINDOWS_1252 = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

/**
 * The text of a file saved as UTF-8, UTF-16 or Windows-1252, without a byte-order mark and with
 * `\n` ending every line.
 */
export function decodeText(bytes: Uint8Array): string {
  const text = decodeUtf16(bytes) ?? decodeUtf8(bytes) ?? decodeMixed(bytes);
  if (text.includes('\0')) {
    throw new InputError('This is not a text file.', 'Save it as plain text in UTF-8.');
  }
  return text.replace(/^\ufeff+/, '').replace(/\r\r?\n|\r/g, '\n');
}

function decodeUtf16(bytes: Uint8Array): string | undefined {
  const encoding = utf16Encoding(bytes);
  return encoding && new TextDecoder(encoding).decode(bytes);
}

/** Without a byte-order mark, UTF-16 shows by the zero half of each ASCII character. */
function utf16Encoding(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';

  const pairs = Math.min(bytes.length >> 1, 512);
  const zeros = [0, 0];
  for (let i = 0; i < 2 * pairs; i++) if (bytes[i] === 0) zeros[i % 2]++;
  if (zeros[1] > pairs / 2) return 'utf-16le';
  return zeros[0] > pairs / 2 ? 'utf-16be' : undefined;
}

function decodeUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/**
 * Windows-1252, unless at least half the runs of bytes above 127 are UTF-8: such a file is UTF-8
 * with stray bytes, which must not garble the rest. UTF-8 has next to no use for the byte of ß.
 */
function decodeMixed(bytes: Uint8Array): string {
  const plain = decodeWindows1252(bytes);
  const readings = new Map<string, string | undefined>();
  let majority = 0;
  const mixed = plain.replace(/[\u0080-\uffff]+/g, (run, at: number) => {
    if (!readings.has(run) && !run.startsWith('ß')) {
      readings.set(run, decodeUtf8(bytes.subarray(at, at + run.length)));
    }
    majority += readings.get(run) === undefined ? -1 : 1;
    return readings.get(run) ?? run;
  });
  return majority >= 0 ? mixed : plain;
}

/** Some versions of Node decode this label as Latin-1, which leaves control characters to map. */
function decodeWindows1252(bytes: Uint8Array): string {
  return new TextDecoder('windows-1252')
    .decode(bytes)
    .replace(/[\u0080-\u009f]/g, (control) => WINDOWS_1252[control.charCodeAt(0) - 0x80]);
}
