import { quote } from '../suggest.ts';
import { refuse } from './scope.ts';

/** Such a name is plain text in XML, HTML and CSV, and harmless as part of a path. */
const SAFE_NAME = /^\p{L}[\p{L}\p{N}_-]{0,63}$/u;

/** Refuses a name that the user chose, unless it is safe in every output and not yet taken. */
export function requireName(name: string, key: string, reserved: readonly string[] = []): void {
  if (!SAFE_NAME.test(name)) {
    refuse(
      key,
      `${quote(name)} cannot be a name.`,
      'Start with a letter, and use up to 64 letters, digits, _ and -.',
    );
  }
  if (reserved.includes(name) || name in Object.prototype) {
    refuse(key, `The name "${name}" is reserved.`, 'Choose another.');
  }
}
