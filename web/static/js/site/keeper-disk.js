// The browser's storage, as the disk under keeper-files.js. It is IndexedDB, which needs no secure context.
//
// This layout is a stored format. "files" has an Entry under each id. "blocks" has a file's bytes under [id, index], and a block
// that is missing is zeros. "holder" has a count of the programs that have opened it, of which only the latest may use it.

const format = 1;

/** Chromium keeps larger values in files of their own, which is slower. */
export const blockBytes = 32 << 10;

/** @typedef {{id: number, path: string, size: number}} Entry A file that was deleted while it was open has an empty path. */
/** @typedef {{index: number, bytes: Uint8Array}} Block */
/** @typedef {{entry: Entry, keep: number, blocks: Block[]}} Change Of the file's old blocks, only the first `keep` stay. */

/** @param {string} site its path, since sites on one host share their storage */
const nameOf = (site) => `gradlab ${site}`;

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function resultOf(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** @param {IDBTransaction} transaction */
function endOf(transaction) {
  return new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error ?? new Error("The storage is no longer this program's."));
  });
}

/** @param {number} id */
const blocksOf = (id, from = 0, to = Infinity) => IDBKeyRange.bound([id, from], [id, to], false, true);

/**
 * Deletes all that a site keeps.
 * @param {string} site
 */
export const erase = (site) => resultOf(indexedDB.deleteDatabase(nameOf(site)));

export class Disk {
  #database;
  #holder;
  #onLost;
  #news;

  /**
   * Takes the site's storage from whichever program has it.
   * @param {string} site
   * @param {() => void} onLost is called when a later program has taken it, or it has been erased
   * @returns {Promise<{disk: Disk, entries: Entry[]}>}
   */
  static async take(site, onLost) {
    const opening = indexedDB.open(nameOf(site), format);
    opening.onupgradeneeded = () => {
      for (const name of ["holder", "files", "blocks"]) opening.result.createObjectStore(name);
    };
    const database = await resultOf(opening);
    const transaction = database.transaction(["holder", "files"], "readwrite");
    const holders = transaction.objectStore("holder");
    const [last, files] = [holders.get("count"), transaction.objectStore("files").getAll()];
    last.onsuccess = () => holders.put((last.result ?? 0) + 1, "count");
    await endOf(transaction);
    return { disk: new Disk(database, (last.result ?? 0) + 1, onLost), entries: files.result };
  }

  /**
   * @param {IDBDatabase} database
   * @param {number} holder
   * @param {() => void} onLost
   */
  constructor(database, holder, onLost) {
    this.#database = database;
    this.#holder = holder;
    this.#onLost = onLost;
    database.onversionchange = database.onclose = () => this.#lose();
    // The earlier holder is told at once. Should it miss that, its next transaction finds out.
    this.#news = new BroadcastChannel(database.name);
    this.#news.onmessage = ({ data }) => data > holder && this.#lose();
    this.#news.postMessage(holder);
  }

  #lose() {
    this.#database.close();
    this.#news.close();
    this.#onLost();
  }

  /**
   * Makes requests that succeed together, and only while this program is the holder.
   * @template T
   * @param {IDBTransactionMode} mode
   * @param {(files: IDBObjectStore, blocks: IDBObjectStore) => T} request
   * @returns {Promise<T>}
   */
  async #transact(mode, request) {
    const transaction = this.#database.transaction(["holder", "files", "blocks"], mode);
    const holder = transaction.objectStore("holder").get("count");
    holder.onsuccess = () => {
      if (holder.result === this.#holder) return;
      transaction.abort();
      this.#lose();
    };
    try {
      const result = request(transaction.objectStore("files"), transaction.objectStore("blocks"));
      return endOf(transaction).then(() => result);
    } catch (error) {
      transaction.abort(); // or the requests before the one that threw would be committed
      throw error;
    }
  }

  /**
   * @param {number} id
   * @param {number} from
   * @param {number} to which is left out
   * @returns {Promise<Block[]>}
   */
  async read(id, from, to) {
    return (await this.#transact("readonly", (_, blocks) => blocks.getAll(blocksOf(id, from, to)))).result;
  }

  /**
   * Saves a file and removes others: all of that, or none.
   * @param {Change | undefined} change
   * @param {number[]} removed
   */
  write(change, removed) {
    return this.#transact("readwrite", (files, blocks) => {
      for (const id of removed) {
        files.delete(id);
        blocks.delete(blocksOf(id));
      }
      if (!change) return;
      const { id } = change.entry;
      files.put(change.entry, id);
      blocks.delete(blocksOf(id, change.keep));
      for (const block of change.blocks) blocks.put(block, [id, block.index]);
    });
  }
}
