/** How a child process's Node and C library trade memory for speed. */
export interface Tuning {
  flags: string[];
  /** glibc's `malloc` tunables, which other C libraries ignore. */
  malloc: Record<string, number>;
}

const MIB = 2 ** 20;

/** V8 would let short-lived objects pile up to 100 MB and more before it collects them. */
const SMALL_YOUNG_HEAP = '--max-semi-space-size=4';
/** glibc would give each of libvips's threads a heap of its own, and never shrink one. */
const FRUGAL_MALLOC = { arena_max: 1, mmap_threshold: MIB };

export const TUNINGS = {
  usual: { flags: [SMALL_YOUNG_HEAP], malloc: FRUGAL_MALLOC },
  /** Decoders stay for as long as a window does, and run little JavaScript. */
  resident: { flags: ['--optimize-for-size'], malloc: FRUGAL_MALLOC },
  /**
   * Keeping a photo's buffers for the next photo, in huge pages, spares a page fault every 4 kB.
   * V8 counts them against its heap, and would otherwise collect all of that every few photos.
   */
  batch: {
    flags: [SMALL_YOUNG_HEAP, '--initial-old-space-size=128'],
    malloc: { arena_max: 1, hugetlb: 1, mmap_threshold: 16 * MIB, trim_threshold: 128 * MIB },
  },
} satisfies Record<string, Tuning>;

export function glibcTunables({ malloc }: Tuning): string {
  return Object.entries(malloc)
    .map(([name, value]) => `glibc.malloc.${name}=${value}`)
    .join(':');
}
