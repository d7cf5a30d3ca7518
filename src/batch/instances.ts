import { AdmissionCache } from '../base/admission-cache.js';
import type { BackEnd } from '../document.js';
import { cacheSizeOf, FAMILY_CACHE_SIZE, familyOf } from '../form/family.js';
import type { Form } from '../form/model.js';
import { LayoutMemory } from '../layout/index.js';
import type { PipelineMemory } from '../pipeline.js';
import { ReadCache } from '../read/index.js';

/** By the path to their assets. */
export type BackEnds = Map<string | undefined, Promise<BackEnd>>;

/** What the last instance of a form leaves to the next. */
export interface Legacy {
  readonly pipeline: PipelineMemory | undefined;
  readonly backEnds: BackEnds;
}

const ROOM_FOR_STRANGERS = FAMILY_CACHE_SIZE / 4;
/** What stages keep of items that only some instances have adds up, so a form starts afresh after so many. */
const INSTANCES_PER_LEGACY = 1000;

/** All that one thread keeps while it converts forms, within a fixed size. */
export class InstanceMemory {
  readonly reading = new ReadCache();
  readonly #families = new AdmissionCache<Legacy & { uses: number }>(FAMILY_CACHE_SIZE);
  #strangers: (Legacy & { weight: number }) | undefined;
  #last: Legacy | undefined;

  /** Call it before the next file is read. */
  endFile(): void {
    this.#last?.pipeline?.layout.endFile();
    this.#last = undefined;
  }

  legacyFor(form: Form): Legacy {
    const [family, weight] = [familyOf(form), cacheSizeOf(form)];
    const legacy = this.#families.lookUp(family, weight, () => ({
      pipeline: { layout: new LayoutMemory(), account: new Map() },
      backEnds: new Map(),
      uses: 0,
    }));
    if (!legacy) return this.#forStranger(weight);
    if (++legacy.uses === INSTANCES_PER_LEGACY) this.#families.delete(family);
    this.#last = legacy;
    return legacy;
  }

  /** Other forms share back ends, which load templates and fonts. Those hold on to what they have written. */
  #forStranger(weight: number): Legacy {
    if (!this.#strangers || this.#strangers.weight > ROOM_FOR_STRANGERS)
      this.#strangers = { pipeline: undefined, backEnds: new Map(), weight: 0 };
    this.#strangers.weight += weight;
    return this.#strangers;
  }
}
