// SQLite for the keeper's store, whose driver is internal/store/sqlite_js.go. A database is in memory, and the driver saves it.
import initSqlJs from "../../vendor/sql.js/sql.esm.js";

/** @typedef {number | string | Uint8Array | null} Value */

export async function loadSQLite() {
  const locateFile = (/** @type {string} */ name) => new URL(`../../vendor/sql.js/${name}`, import.meta.url).href;
  const { Database } = await initSqlJs({ locateFile }).catch(() => {
    throw new Error("Its database could not be fetched. Check the connection, then reload the page.");
  });

  return class Connection {
    #database;

    /** @param {Uint8Array} file */
    constructor(file) {
      this.#database = new Database(file);
      this.#setUp();
    }

    #setUp() {
      this.#database.run("PRAGMA foreign_keys = 1; PRAGMA secure_delete = 1");
      // SQLite's own lower() knows only ASCII.
      this.#database.create_function("folded", (/** @type {Value} */ text) => String(text).toLowerCase());
    }

    /**
     * Runs statements, of which only the first may have arguments.
     * @param {string} statements
     * @param {Value[]} args
     * @returns {{columns: string[], values: Value[][]}} the first one's rows
     */
    run(statements, args) {
      return this.#database.exec(statements, args)[0] ?? { columns: [], values: [] };
    }

    /** @returns {Uint8Array} */
    file() {
      const file = this.#database.export(); // which opens it afresh
      this.#setUp();
      return file;
    }

    close() {
      this.#database.close();
    }
  };
}
