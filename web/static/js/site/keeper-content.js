// The bytes of one file: those that are changed stay in memory until it is saved, and the rest come from the disk as they are read.
import { blockBytes } from "./keeper-disk.js";

/** @typedef {import("./keeper-disk.js").Disk} Disk */

const mostAhead = (1 << 20) / blockBytes;
const mostCached = (12 << 20) / blockBytes;

/** All files' blocks that are as on the disk, the least recently used first. @type {Map<Uint8Array, () => void>} */
const cached = new Map();

/** @param {number} bytes */
const blocksIn = (bytes) => Math.ceil(bytes / blockBytes);

export class Content {
  /** @type {Map<number, Uint8Array>} */
  #blocks = new Map();
  /** The blocks that have changed since the last save began. @type {Set<number>} */
  #changed = new Set();
  /** How many of the first blocks on the disk are still the file's. */
  #kept;
  /** The blocks that were last fetched. */
  #fetched = { from: 0, to: 0 };
  #saving = Promise.resolve();
  #disk;

  /**
   * @param {Disk | undefined} disk without which all stays in memory
   * @param {import("./keeper-disk.js").Entry} entry
   */
  constructor(disk, { id, path, size }) {
    this.#disk = disk;
    this.#kept = blocksIn(size);
    this.id = id;
    this.path = path;
    this.size = size;
  }

  get lasts() {
    return this.#disk !== undefined;
  }

  get unsavedBytes() {
    return this.#changed.size * blockBytes;
  }

  /**
   * Does some work on a stretch of the file, at once if that is in memory.
   * @template T
   * @param {number} from
   * @param {number} to
   * @param {() => T} work
   * @returns {T | Promise<T>}
   */
  #withLoaded(from, to, work) {
    const end = Math.min(blocksIn(to), this.#kept);
    let first = Math.floor(from / blockBytes);
    while (first < end && this.#blocks.has(first)) first++;
    if (first < end) {
      // A chain's draws lie among other chains', so only a reader who goes straight on is given more than it asks for.
      const more = first === this.#fetched.to ? Math.min(2 * (first - this.#fetched.from), mostAhead) : 0;
      const ahead = Math.min(Math.max(end, first + more), this.#kept);
      this.#fetched = { from: first, to: ahead };
      return this.#load(first, ahead).then(() => this.#withLoaded(from, to, work));
    }
    const result = work();
    for (const forget of cached.values()) {
      if (cached.size <= mostCached) break;
      forget();
    }
    return result;
  }

  /**
   * @param {number} from
   * @param {number} to
   */
  async #load(from, to) {
    const wanted = Array.from({ length: to - from }, (_, i) => from + i).filter((index) => !this.#blocks.has(index));
    const found = new Map((await this.#disk?.read(this.id, from, to))?.map(({ index, bytes }) => [index, bytes]));
    for (const index of wanted) {
      if (index >= this.#kept || this.#blocks.has(index)) continue; // the file changed meanwhile
      this.#blocks.set(index, found.get(index) ?? new Uint8Array(blockBytes));
      this.#cache(index);
    }
  }

  /** @param {number} index */
  #cache(index) {
    const block = this.#blocks.get(index);
    if (block && !this.#changed.has(index)) cached.set(block, () => this.#forget(index));
  }

  /** @param {number} index */
  #forget(index) {
    const block = this.#blocks.get(index);
    if (block) cached.delete(block);
    this.#blocks.delete(index);
    this.#changed.delete(index);
  }

  /** @param {number} index */
  #toChange(index) {
    const block = this.#blocks.get(index) ?? new Uint8Array(blockBytes);
    cached.delete(block);
    this.#blocks.set(index, block);
    this.#changed.add(index);
    return block;
  }

  /**
   * @param {Uint8Array} into which is zeros
   * @param {number} at
   */
  read(into, at) {
    return this.#withLoaded(at, at + into.length, () => {
      const end = Math.min(at + into.length, this.size);
      for (let from = at; from < end; from += blockBytes - (from % blockBytes)) {
        const [index, within] = [Math.floor(from / blockBytes), from % blockBytes];
        const block = this.#blocks.get(index);
        if (!block) continue;
        into.set(block.subarray(within, within + end - from), from - at);
        if (cached.delete(block)) this.#cache(index);
      }
      return Math.max(0, end - at);
    });
  }

  /**
   * @param {Uint8Array} bytes
   * @param {number} at
   */
  write(bytes, at) {
    const end = at + bytes.length;
    return this.#withLoaded(at, end, () => {
      for (let from = at; from < end; from += blockBytes - (from % blockBytes)) {
        const within = from % blockBytes;
        const piece = bytes.subarray(from - at, from - at + blockBytes - within);
        this.#toChange(Math.floor(from / blockBytes)).set(piece, within);
      }
      this.size = Math.max(this.size, end);
      return bytes.length;
    });
  }

  /** @param {number} size */
  truncate(size) {
    return this.#withLoaded(size, size, () => {
      if (size < this.size && size % blockBytes > 0) this.#toChange(blocksIn(size) - 1).fill(0, size % blockBytes);
      for (const index of this.#blocks.keys()) if (index >= blocksIn(size)) this.#forget(index);
      [this.size, this.#kept] = [size, Math.min(this.#kept, blocksIn(size))];
    });
  }

  /**
   * Saves the file as it is, wholly or not at all.
   * @param {number[]} removed the ids of files that go in the same step
   */
  save(removed = []) {
    const saved = this.#saving.then(() => this.#disk && this.#saveTo(this.#disk, removed));
    this.#saving = saved.catch(() => {}); // the caller is told
    return saved;
  }

  /**
   * @param {Disk} disk
   * @param {number[]} removed
   */
  async #saveTo(disk, removed) {
    const [changed, keep, { id, path, size }] = [[...this.#changed], this.#kept, this];
    const blocks = changed.map((index) => ({ index, bytes: this.#toChange(index) }));
    this.#changed.clear();
    this.#kept = blocksIn(size);
    try {
      await disk.write({ entry: { id, path, size }, keep, blocks }, removed);
    } catch (error) {
      this.#kept = Math.min(this.#kept, keep);
      for (const index of changed) if (this.#blocks.has(index)) this.#toChange(index);
      throw error;
    }
    for (const index of changed) this.#cache(index);
  }

  /** Frees the file's memory and its room on the disk. */
  async remove() {
    await this.#saving;
    this.truncate(0);
    await this.#disk?.write(undefined, [this.id]);
  }
}
