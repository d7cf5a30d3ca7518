import type { BackEnd } from '../document.js';
import { cacheSizeOf, FAMILY_CACHE_SIZE, FamilyCache } from '../form/family.js';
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
/** Entries for items that only some instances have accumulate, so a form's caches are emptied after this many uses. */
const MAX_USES = 1000;

const emptyCaches = (): FormCaches & { uses: number } => ({
  pipeline: { layout: new LayoutCache(), account: new Map() },
  backEnds: new Map(),
  uses: 0,
});

/** The caches of one thread that converts saved instances. Their total size is bounded. */
export class InstanceCache {
  readonly read = new ReadCache();
  readonly #families = new FamilyCache<FormCaches & { uses: number }>();
  #fallback: (FormCaches & { size: number }) | undefined;
  #current: FormCaches | undefined;

  /** Call it before a file is read. `moreFollow` says that further instances of its form are known to come next. */
  nextFile(moreFollow = false): void {
    this.#current?.pipeline?.layout.endFile();
    this.#current = undefined;
    this.read.moreFollow = moreFollow;
  }

  cachesFor({ global: { source } }: Form): FormCaches {
    const caches = this.#families.get(source, this.read.moreFollow, emptyCaches);
    if (!caches) return this.#fallbackFor(cacheSizeOf(source));
    if (++caches.uses > MAX_USES) Object.assign(caches, emptyCaches());
    this.#current = caches;
    return caches;
  }

  /**
   * Forms without caches of their own share back ends, to load templates and fonts only once. A back end caches what it
   * writes, so these are replaced when the forms they have written exceed `FALLBACK_SIZE`.
   */
  #fallbackFor(size: number): FormCaches {
    if (!this.#fallback || this.#fallback.size > FALLBACK_SIZE)
      this.#fallback = { pipeline: undefined, backEnds: new Map(), size: 0 };
    this.#fallback.size += size;
    return this.#fallback;
  }
}
