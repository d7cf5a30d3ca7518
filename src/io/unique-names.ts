/** Makes file names unique, even on a disk that ignores case, by adding `_2`, `_3` and so on to the later ones. */
export class UniqueNames {
  /** Each name in use, with the last number that was added to it. */
  readonly #taken = new Map<string, number>();
  /** Stems whose sheets, `stem-1` and so on, would take a name that is in use. */
  readonly #blocked = new Set<string>();

  /** `numbersSheets`: each name also stands for the files `name-1`, `name-2` and so on. */
  constructor(readonly numbersSheets = false) {}

  claim(wanted: string): string {
    let stem = wanted;
    let number = this.#taken.get(keyOf(wanted)) ?? 1;
    while (!this.#isFree(keyOf(stem))) stem = `${wanted}_${++number}`;
    if (this.#taken.has(keyOf(wanted))) this.#taken.set(keyOf(wanted), number);
    this.#taken.set(keyOf(stem), 1);
    if (this.numbersSheets) this.#blocked.add(withoutSheet(keyOf(stem)));
    return stem;
  }

  #isFree(key: string): boolean {
    if (this.#taken.has(key)) return false;
    return !this.numbersSheets || !(this.#blocked.has(key) || this.#taken.has(withoutSheet(key)));
  }
}

const keyOf = (stem: string): string => stem.normalize().toUpperCase().toLowerCase();
const withoutSheet = (key: string): string => key.replace(/-\d+$/, '');
