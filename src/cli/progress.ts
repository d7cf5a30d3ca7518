import type { Message } from '../base/messages.js';
import { FORM_CONVERTED } from '../io/progress-channel.js';
import type { Terminal } from './terminal.js';

const REDRAW_MILLISECONDS = 100;
/** The rate is measured over this window, so that a slow start does not distort it. */
const RATE_MILLISECONDS = 10_000;
const BAR_WIDTH = 30;

export const count = (number: number): string => number.toLocaleString('en-US');
export const counted = (number: number, noun: string): string => `${count(number)} ${noun}${number === 1 ? '' : 's'}`;

export function duration(seconds: number): string {
  if (seconds < 9.95) return `${seconds.toFixed(1)} s`;
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  const minutes = Math.floor(whole / 60);
  return minutes < 60 ? `${minutes} min ${whole % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export function rate(perSecond: number): string {
  return `${perSecond < 10 ? perSecond.toFixed(1) : count(Math.round(perSecond))} a second`;
}

export interface ProgressState {
  readonly done: number;
  readonly failed: number;
  readonly total: number | undefined;
  readonly perSecond: number;
}

/** On a narrow terminal the bar is shortened or left out before the text is cut. */
export function progressLine({ done, failed, total, perSecond }: ProgressState, columns: number): string {
  const words = [
    total === undefined ? count(done) : `${count(done)} of ${count(total)}`,
    failed > 0 && `${count(failed)} failed`,
    perSecond > 0 && rate(perSecond),
    perSecond > 0 && total !== undefined && `${duration(Math.max(0, total - done) / perSecond)} left`,
  ]
    .filter(Boolean)
    .join(', ');
  const width = Math.min(BAR_WIDTH, columns - words.length - 2);
  if (!total || width < 5) return words.slice(0, columns - 1);
  const filled = Math.floor(Math.min(1, done / total) * width);
  return `${'█'.repeat(filled)}${'░'.repeat(width - filled)} ${words}`;
}

/** Counts the records of a long run, and on a terminal shows a progress line until `stop` is called. */
export class Progress {
  done = 0;
  failed = 0;
  /** Records that `--resume` found up to date. */
  kept = 0;
  readonly #stopping = new AbortController();
  /** Aborted by `interrupt`, which SIGINT and SIGTERM call. */
  readonly signal: AbortSignal = this.#stopping.signal;
  readonly interrupt = (): void => this.#stopping.abort();
  readonly #started = performance.now();
  readonly #samples: { time: number; printed: number }[] = [];
  #timer: NodeJS.Timeout | undefined;
  #isShown = false;
  #converted = 0;
  readonly #onConverted = (): void => void this.#converted++;

  constructor(readonly terminal: Terminal) {
    process.once('SIGINT', this.interrupt).once('SIGTERM', this.interrupt);
  }

  get seconds(): number {
    return (performance.now() - this.#started) / 1000;
  }

  start(total: number | undefined): void {
    if (this.terminal.quiet || !process.stderr.isTTY || process.env.TERM === 'dumb') return;
    FORM_CONVERTED.subscribe(this.#onConverted);
    this.#timer = setInterval(() => this.#draw(total), REDRAW_MILLISECONDS).unref();
  }

  /** Call before printing anything else. The next redraw restores the line. */
  clear(): void {
    if (this.#isShown) process.stderr.write('\r\x1b[K');
    this.#isShown = false;
  }

  report(message: Message): void {
    this.clear();
    this.terminal.report([message]);
  }

  stop(): void {
    process.off('SIGINT', this.interrupt).off('SIGTERM', this.interrupt);
    FORM_CONVERTED.unsubscribe(this.#onConverted);
    clearInterval(this.#timer);
    this.clear();
  }

  #draw(total: number | undefined): void {
    const done = Math.max(this.done, this.kept + this.#converted);
    const now = { time: performance.now(), printed: done - this.kept };
    const samples = this.#samples;
    if (now.printed === 0) samples.length = 0;
    samples.push(now);
    while (now.time - (samples[1]?.time ?? now.time) > RATE_MILLISECONDS) samples.shift();
    const [first = now] = samples;
    const perSecond = first === now ? 0 : ((now.printed - first.printed) * 1000) / (now.time - first.time);
    const line = progressLine({ done, failed: this.failed, total, perSecond }, process.stderr.columns || 80);
    process.stderr.write(`\r${line}\x1b[K`);
    this.#isShown = true;
  }
}
