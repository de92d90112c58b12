import { InputError } from '../errors.ts';

/** An element of index.html. */
export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export const inputById = (id: string): HTMLInputElement => byId(id);
export const selectById = (id: string): HTMLSelectElement => byId(id);

/** Shows text in an element, or hides the element if there is none. */
export function showText(element: HTMLElement, text: string | undefined): void {
  element.textContent = text ?? '';
  element.hidden = !text;
}

/** Offers values with their labels, keeping the choice if it is still among them. */
export function offer(select: HTMLSelectElement, choices: [value: string, label: string][]): void {
  const present = [...select.options].map((option) => [option.value, option.text]);
  // Replacing equal options would close the list under the user's pointer.
  if (JSON.stringify(present) === JSON.stringify(choices)) return;
  const chosen = select.value;
  select.replaceChildren(
    ...choices.map(([value, label]) => new Option(label, value, false, value === chosen)),
  );
}

export function messageOf(error: unknown): string {
  if (error instanceof InputError) return error.message;
  return `Something went wrong: ${error instanceof Error ? error.message : error}`;
}

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
