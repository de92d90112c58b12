// How an error passes from the worker that met it to the others.
import { InputError, type Place } from '../errors.ts';

/** The room that a transport keeps for the notice of a failure. */
export const NOTICE_BYTES = 16384;

interface Notice {
  message: string;
  /** Of an `InputError`. */
  input?: [fault: string, remedy: string, place: Place];
  /** Of the file system's errors. */
  code?: string;
  path?: string;
}

/** An error as `NOTICE_BYTES` of text. */
export function encodeFailure(error: unknown, rank: number): Uint8Array {
  const { message = String(error), code, path } = (error ?? {}) as Partial<Notice>;
  const notice: Notice = {
    message: `Worker ${rank} failed: ${message.slice(0, 1000)}`,
    input: error instanceof InputError ? [error.fault, error.remedy, error.place] : undefined,
    code,
    path,
  };
  const encode = (content: Notice): Uint8Array => new TextEncoder().encode(JSON.stringify(content));
  const whole = encode(notice);
  const bytes = new Uint8Array(NOTICE_BYTES).fill(' '.charCodeAt(0));
  bytes.set(whole.length <= NOTICE_BYTES ? whole : encode({ message: notice.message }));
  return bytes;
}

export function decodeFailure(bytes: Uint8Array): Error {
  const { message, input, ...details }: Notice = JSON.parse(
    new TextDecoder().decode(bytes.slice()),
  );
  return input ? new InputError(...input) : Object.assign(new Error(message), details);
}
