// The keeper's file system: as much of Node's `fs` as Go's package os asks of it for a store.
// A file reaches the disk only when it is synced, renamed or deleted, and then as a whole.
import { Content } from "./keeper-content.js";

const constants = {
  O_WRONLY: 1,
  O_RDWR: 2,
  O_CREAT: 64,
  O_EXCL: 128,
  O_TRUNC: 512,
  O_APPEND: 1024,
  O_DIRECTORY: 65536,
};

/** A file with no name holds what did not fit in memory, and is never synced. */
const mostUnsavedOfNameless = 4 << 20;

/** Files in this folder are never saved, nor are any where there is no disk. Together they may hold only so much. */
const [temporary, mostTemporary] = ["/tmp", 96 << 20];

/** @typedef {{path: string, file?: Content, flags: number, position: number}} Descriptor A folder's has no file. */

/**
 * @param {string} code
 * @returns {never}
 */
function fail(code) {
  throw Object.assign(new Error(code), { errno: code });
}

/** @param {string} path */
const folderOf = (path) => path.slice(0, path.lastIndexOf("/")) || "/";

/**
 * @template T
 * @param {T | Promise<T>} value
 * @param {(value: T) => unknown} next is called at once if it can be, since a promise would cost Go a turn
 */
const after = (value, next) => (value instanceof Promise ? value.then(next) : next(value));

/**
 * Gives a function Node's form, which ends in a callback.
 * @param {(...args: any[]) => unknown} operation
 */
function withCallback(operation) {
  return (/** @type {any[]} */ ...args) => {
    const callback = args.pop();
    /** @param {any} error */
    const failed = (error) => {
      if (!error?.errno) console.warn(error);
      callback({ code: error?.errno ?? (error?.name === "QuotaExceededError" ? "ENOSPC" : "EIO") });
    };
    let result;
    try {
      result = operation(...args);
    } catch (error) {
      return failed(error);
    }
    if (result instanceof Promise) result.then((value) => callback(null, value), failed);
    else callback(null, result);
  };
}

let unprinted = "";

/**
 * Sends the program's output to the console, in whole lines.
 * @param {number} _fd
 * @param {Uint8Array} bytes
 */
function print(_fd, bytes) {
  const lines = (unprinted + new TextDecoder().decode(bytes)).split("\n");
  unprinted = lines.pop() ?? "";
  if (lines.length > 0) console.log(lines.join("\n"));
  return bytes.length;
}

/**
 * Returns what takes the place of the `fs` in Go's wasm_exec.js.
 * @param {import("./keeper-disk.js").Disk | undefined} disk without which files last as long as the program
 * @param {import("./keeper-disk.js").Entry[]} entries
 */
export function fileSystem(disk, entries) {
  /** @type {Map<string, Content>} */
  const files = new Map();
  /** Folders are not saved, so an empty one does not last. */
  const folders = new Set(["/", temporary]);
  /** @type {Map<number, Descriptor>} */
  const descriptors = new Map();
  let [lastID, lastDescriptor] = [0, 2];

  for (const entry of entries) {
    lastID = Math.max(lastID, entry.id);
    const file = new Content(disk, entry);
    if (entry.path) files.set(entry.path, file);
    else file.remove().catch(console.warn); // the next start tries again
    for (let above = folderOf(entry.path); above !== "/"; above = folderOf(above)) folders.add(above);
  }

  const named = (/** @type {string} */ path) => files.get(path) ?? fail(folders.has(path) ? "EISDIR" : "ENOENT");
  const opened = (/** @type {number} */ fd) => descriptors.get(fd) ?? fail("EBADF");
  const isOpen = (/** @type {Content} */ file) => [...descriptors.values()].some((open) => open.file === file);
  const checkFolder = (/** @type {string} */ path) => folders.has(path) || fail(files.has(path) ? "ENOTDIR" : "ENOENT");

  /** @param {Content | undefined} file */
  function describe(file) {
    const unused = {
      dev: 0,
      nlink: 1,
      uid: 0,
      gid: 0,
      rdev: 0,
      blksize: 0,
      blocks: 0,
      atimeMs: 0,
      mtimeMs: 0,
      ctimeMs: 0,
    };
    return {
      ...unused,
      ino: file?.id ?? 0,
      size: file?.size ?? 0,
      mode: file ? 0o100600 : 0o40700,
      isDirectory: () => !file,
    };
  }
  const stat = (/** @type {string} */ path) => describe(folders.has(path) ? undefined : named(path));

  /**
   * @param {Content} file
   * @param {number} size that it is to have at least
   */
  function withRoom(file, size) {
    if (file.lasts || size <= file.size) return file;
    const others = [...files.values()].filter((other) => !other.lasts && other !== file);
    return others.reduce((bytes, other) => bytes + other.size, size) > mostTemporary ? fail("ENOSPC") : file;
  }

  /**
   * Reads or writes, at a position or else at the descriptor's own.
   * @param {number} fd
   * @param {number | null} position
   * @param {(file: Content, at: number) => number | Promise<number>} move
   */
  function transfer(fd, position, move) {
    const open = opened(fd);
    const file = open.file ?? fail("EISDIR");
    const at = position ?? (open.flags & constants.O_APPEND ? file.size : open.position);
    return after(move(file, at), (count) => {
      if (position === null) open.position = at + count;
      return !file.path && file.unsavedBytes > mostUnsavedOfNameless ? file.save().then(() => count) : count;
    });
  }

  /** @type {Record<string, (...args: any[]) => unknown>} */
  const operations = {
    stat,
    lstat: stat,
    fstat: (fd) => describe(opened(fd).file),
    mkdir(path) {
      if (folders.has(path) || files.has(path)) fail("EEXIST");
      checkFolder(folderOf(path));
      folders.add(path);
    },
    readdir(path) {
      const within = [...folders, ...files.keys()].filter((other) => other !== "/" && folderOf(other) === path);
      return within.map((other) => other.slice(other.lastIndexOf("/") + 1));
    },
    open(path, flags) {
      const exists = folders.has(path) || files.has(path);
      if (flags & constants.O_DIRECTORY) checkFolder(path);
      if (exists && flags & constants.O_EXCL) fail("EEXIST");
      if (!exists && flags & constants.O_CREAT) {
        checkFolder(folderOf(path));
        files.set(
          path,
          new Content(path.startsWith(`${temporary}/`) ? undefined : disk, { id: ++lastID, path, size: 0 }),
        );
      }
      const file = folders.has(path) ? undefined : named(path);
      if (flags & constants.O_TRUNC) file?.truncate(0);
      descriptors.set(++lastDescriptor, { path, file, flags, position: 0 });
      return lastDescriptor;
    },
    close(fd) {
      const { file } = opened(fd);
      descriptors.delete(fd);
      return file && !file.path && !isOpen(file) ? file.remove() : undefined;
    },
    read: (fd, into, _offset, _length, position) => transfer(fd, position, (file, at) => file.read(into, at)),
    write: (fd, bytes, _offset, _length, position) =>
      fd > 2
        ? transfer(fd, position, (file, at) => withRoom(file, at + bytes.length).write(bytes, at))
        : print(fd, bytes),
    truncate: (path, size) => named(path).truncate(size),
    ftruncate: (fd, size) => (opened(fd).file ?? fail("EISDIR")).truncate(size),
    fsync: (fd) => opened(fd).file?.save(),
    async rename(from, to) {
      const [file, replaced] = [named(from), files.get(to)];
      file.path = to;
      await file.save(replaced ? [replaced.id] : []).catch((error) => {
        file.path = from;
        throw error;
      });
      files.delete(from);
      files.set(to, file);
      replaced?.truncate(0); // which frees its memory
    },
    unlink(path) {
      const file = named(path);
      files.delete(path);
      file.path = "";
      return file.remove(); // even if it is open, since a full store needs the room now
    },
    rmdir: (path) => fail(folders.has(path) ? "ENOTEMPTY" : "ENOENT"),
  };
  return {
    constants,
    writeSync: print,
    ...Object.fromEntries(Object.entries(operations).map(([name, op]) => [name, withCallback(op)])),
  };
}
