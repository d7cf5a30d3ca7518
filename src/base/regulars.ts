/** One that has not come for this many visits is a stranger again, and gives up its room to a newcomer. */
const ABSENCE = 200;

interface Regular<Kept> {
  readonly kept: Kept;
  readonly weight: number;
  lastVisit: number;
}

/**
 * Keeps something for each name that comes again and again, up to a total weight. A name that comes once costs nothing.
 * When there are more regulars than room, those that have room keep it: taking turns would help none of them.
 */
export class Regulars<Kept> {
  /** The one that has been away longest comes first. */
  readonly #regulars = new Map<string, Regular<Kept>>();
  /** The names of the latest visits, in a ring. */
  readonly #seen: string[] = [];
  readonly #onLeave: ((kept: Kept) => void) | undefined;
  #room: number;
  #visits = 0;

  constructor(room: number, onLeave?: (kept: Kept) => void) {
    this.#room = room;
    this.#onLeave = onLeave;
  }

  /** What is kept for this name. `make` gives it, from the second visit on, if there is room for `weight`. */
  visit(name: string, weight: number, make: () => Kept): Kept | undefined {
    this.#visits++;
    const regular = this.#regulars.get(name) ?? this.#admit(name, weight, make);
    this.#seen[this.#visits % ABSENCE] = name;
    if (!regular) return undefined;
    regular.lastVisit = this.#visits;
    this.#regulars.delete(name);
    this.#regulars.set(name, regular);
    return regular.kept;
  }

  forget(name: string): void {
    const regular = this.#regulars.get(name);
    if (!regular) return;
    this.#regulars.delete(name);
    this.#room += regular.weight;
    this.#onLeave?.(regular.kept);
  }

  #admit(name: string, weight: number, make: () => Kept): Regular<Kept> | undefined {
    if (!this.#seen.includes(name)) return undefined;
    for (const [other, { lastVisit }] of this.#regulars) {
      if (weight <= this.#room || this.#visits - lastVisit < ABSENCE) break;
      this.forget(other);
    }
    if (weight > this.#room) return undefined;
    const kept = make();
    this.#room -= weight;
    return { kept, weight, lastVisit: this.#visits };
  }
}
