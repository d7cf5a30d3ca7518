import { AdmissionCache } from '../base/admission-cache.js';
import type { BackEnd } from '../document.js';
import { cacheSizeOf, FAMILY_CACHE_SIZE, familyOf } from '../form/family.js';
import type { Form } from '../form/model.js';
import { LayoutCache } from '../layout/index.js';
import type { PipelineCache } from '../pipeline.js';
import { ReadCache } from '../read/index.js';

/** Back ends by the path to their assets. Each has its own caches. */
export type BackEnds = Map<string | undefined, Promise<BackEnd>>;

/** The caches that the instances of one form share. */
export interface FormCaches {
  readonly pipeline: PipelineCache | undefined;
  readonly backEnds: BackEnds;
}

const FALLBACK_SIZE = FAMILY_CACHE_SIZE / 4;
/** Entries for items that only some instances have accumulate, so a form's caches are dropped after this many uses. */
const MAX_USES = 1000;

/** The caches of one thread that converts saved instances. Their total size is bounded. */
export class InstanceCache {
  readonly read = new ReadCache();
  readonly #families = new AdmissionCache<FormCaches & { uses: number }>(FAMILY_CACHE_SIZE);
  #fallback: (FormCaches & { size: number }) | undefined;
  #current: FormCaches | undefined;

  /** Call it before the next file is read. */
  endFile(): void {
    this.#current?.pipeline?.layout.endFile();
    this.#current = undefined;
  }

  cachesFor(form: Form): FormCaches {
    const [family, size] = [familyOf(form), cacheSizeOf(form)];
    const caches = this.#families.lookUp(family, size, () => ({
      pipeline: { layout: new LayoutCache(), account: new Map() },
      backEnds: new Map(),
      uses: 0,
    }));
    if (!caches) return this.#fallbackFor(size);
    if (++caches.uses === MAX_USES) this.#families.delete(family);
    this.#current = caches;
    return caches;
  }

  /**
   * Forms that were not admitted share back ends, to load templates and fonts only once. A back end caches what it
   * writes, so these are replaced when the forms they have written exceed `FALLBACK_SIZE`.
   */
  #fallbackFor(size: number): FormCaches {
    if (!this.#fallback || this.#fallback.size > FALLBACK_SIZE)
      this.#fallback = { pipeline: undefined, backEnds: new Map(), size: 0 };
    this.#fallback.size += size;
    return this.#fallback;
  }
}
