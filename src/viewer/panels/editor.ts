import { byId, offer, selectById, showText } from '../dom.ts';
import { startWorker } from '../live/live-source.ts';
import type { Request, Verdict } from '../live/messages.ts';
import type { Start } from '../source.ts';

type NamedText = NonNullable<Start['case']>;

const MILLISECONDS_BEFORE_CHECK = 250;

/** The case that the page's address holds, as `#case=<name>` and perhaps `&text=<its text>`. */
function linkedCase(): NamedText | undefined {
  const link = new URLSearchParams(location.hash.slice(1));
  const name = link.get('case') ?? 'case';
  const text =
    link.get('text') ?? (Object.hasOwn(BUNDLED_CASES, name) ? BUNDLED_CASES[name] : undefined);
  return text === undefined ? undefined : { name, text };
}

/** The text of a case, checked as it is typed, with a fault shown on its line. */
export class Editor {
  private readonly area = byId<HTMLTextAreaElement>('text');
  private readonly choice = selectById('cases');
  /** The text of each case, which keeps its edits while another is chosen. */
  private readonly texts = new Map(Object.entries(BUNDLED_CASES));
  private checker?: Worker;
  private booked = 0;

  constructor(given: Start['case'], onRun: () => void) {
    const first = linkedCase() ?? given;
    if (first) this.texts.set(first.name, first.text);
    offer(
      this.choice,
      [...this.texts.keys()].map((name) => [name, name]),
    );
    this.choice.value = first?.name ?? 'cavity';
    this.open();

    this.choice.addEventListener('input', () => this.open());
    this.area.addEventListener('input', () => this.edited());
    this.area.addEventListener('keydown', (event) => {
      if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) onRun();
    });
    byId('share').addEventListener('click', () => this.share());
    byId('toggle-editor').addEventListener('click', () =>
      this.setOpen(byId('editor').hidden === true),
    );
  }

  get case(): NamedText {
    return { name: this.choice.value, text: this.area.value };
  }

  setOpen(isOpen: boolean): void {
    byId('editor').hidden = !isOpen;
    byId('toggle-editor').setAttribute('aria-expanded', String(isOpen));
  }

  showFault(fault: Verdict['fault']): void {
    const line = fault?.line;
    showText(byId('fault'), fault && (line ? `Line ${line}: ${fault.message}` : fault.message));
    for (const [index, row] of [...byId('lines').children].entries()) {
      row.classList.toggle('faulty', index + 1 === line);
    }
  }

  /** Keeps a check of the text from hiding a fault that only the solver can find. */
  cancelCheck(): void {
    clearTimeout(this.booked);
    if (this.checker) this.checker.onmessage = null;
  }

  private open(): void {
    this.area.value = this.texts.get(this.choice.value) ?? '';
    this.edited();
  }

  private edited(): void {
    const { name, text } = this.case;
    this.texts.set(name, text);
    // An unseen copy of the text lies under the box, to number its lines and give it its size.
    const rows = text
      .split('\n')
      .map((line) => Object.assign(document.createElement('div'), { textContent: line }));
    byId('lines').replaceChildren(...rows);
    this.area.scrollTo(0, 0);
    this.cancelCheck();
    this.booked = window.setTimeout(() => this.check(), MILLISECONDS_BEFORE_CHECK);
  }

  private check(): void {
    if (byId('editor').hidden) return;
    this.checker ??= startWorker();
    this.checker.onmessage = ({ data }: MessageEvent<Verdict>) => this.showFault(data.fault);
    this.checker.postMessage({ task: 'check', text: this.area.value } satisfies Request);
  }

  private async share(): Promise<void> {
    const { name, text } = this.case;
    const link = new URLSearchParams({ case: name });
    if (text !== BUNDLED_CASES[name]) link.set('text', text);
    location.hash = link.toString();
    const button = byId('share');
    try {
      await navigator.clipboard.writeText(location.href);
      button.textContent = 'Copied';
    } catch {
      button.textContent = 'See the address';
    }
    setTimeout(() => button.replaceChildren('Copy link'), 2000);
  }
}
