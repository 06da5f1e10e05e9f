/** "Vols" in ASCII: marks an SQLite file as a project. */
export const APPLICATION_ID = 0x566f6c73;

/** Entry i takes format version i to i + 1. A released entry is never edited: add another, and a fixture for it. */
export const MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE datasets (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE,
    version INTEGER NOT NULL,
    row_count INTEGER NOT NULL,
    first_time REAL,
    last_time REAL,
    description TEXT NOT NULL,
    sha256 BLOB NOT NULL
  ) STRICT;

  CREATE TABLE dataset_columns (
    dataset_id INTEGER NOT NULL REFERENCES datasets ON DELETE CASCADE,
    name TEXT NOT NULL,
    chunk INTEGER NOT NULL,
    sha256 BLOB NOT NULL,
    bytes BLOB NOT NULL,
    PRIMARY KEY (dataset_id, name, chunk)
  ) STRICT;

  CREATE TABLE parameter_sets (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE,
    simulator TEXT NOT NULL,
    parameters TEXT NOT NULL
  ) STRICT;

  CREATE TABLE runs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    task TEXT NOT NULL,
    title TEXT NOT NULL,
    status TEXT NOT NULL,
    input TEXT NOT NULL,
    seed INTEGER NOT NULL,
    engine_version TEXT NOT NULL,
    dataset_id INTEGER REFERENCES datasets ON DELETE CASCADE,
    dataset_version INTEGER,
    used_run_id INTEGER REFERENCES runs ON DELETE SET NULL,
    files TEXT NOT NULL,
    started_at INTEGER NOT NULL,
    finished_at INTEGER,
    owner TEXT,
    error TEXT
  ) STRICT;

  CREATE TABLE results (
    run_id INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
    summary TEXT NOT NULL,
    report TEXT NOT NULL,
    exports TEXT NOT NULL,
    state TEXT NOT NULL,
    sha256 BLOB NOT NULL
  ) STRICT;

  CREATE TABLE run_columns (
    run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    name TEXT NOT NULL,
    chunk INTEGER NOT NULL,
    sha256 BLOB NOT NULL,
    bytes BLOB NOT NULL,
    PRIMARY KEY (run_id, name, chunk)
  ) STRICT;
  `,
  // A run's data sets move to a table of their own, by role. Results keep their text, so each says which format it is in.
  `
  CREATE TABLE run_inputs (
    run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    role TEXT NOT NULL,
    position INTEGER NOT NULL,
    dataset_id INTEGER REFERENCES datasets ON DELETE SET NULL,
    dataset_version INTEGER NOT NULL,
    PRIMARY KEY (run_id, role, position)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX run_inputs_by_dataset ON run_inputs (dataset_id);

  INSERT INTO run_inputs SELECT id, 'series', 0, dataset_id, dataset_version FROM runs WHERE dataset_id IS NOT NULL;
  ALTER TABLE runs DROP COLUMN dataset_id;
  ALTER TABLE runs DROP COLUMN dataset_version;

  CREATE TABLE dataset_lists (
    dataset_id INTEGER PRIMARY KEY REFERENCES datasets ON DELETE CASCADE,
    json_gzip BLOB NOT NULL
  ) STRICT;

  CREATE TABLE attachments (
    dataset_id INTEGER NOT NULL REFERENCES datasets ON DELETE CASCADE,
    role TEXT NOT NULL,
    attached_id INTEGER NOT NULL REFERENCES datasets ON DELETE CASCADE,
    PRIMARY KEY (dataset_id, role, attached_id)
  ) STRICT, WITHOUT ROWID;

  ALTER TABLE results ADD COLUMN format INTEGER NOT NULL DEFAULT 1;

  CREATE TABLE watchlists (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE,
    revision INTEGER NOT NULL
  ) STRICT;

  CREATE TABLE watchlist_entries (
    watchlist_id INTEGER NOT NULL REFERENCES watchlists ON DELETE CASCADE,
    role TEXT NOT NULL,
    dataset_id INTEGER NOT NULL REFERENCES datasets ON DELETE CASCADE,
    PRIMARY KEY (watchlist_id, role, dataset_id)
  ) STRICT, WITHOUT ROWID;

  CREATE TABLE watchlist_pools (
    watchlist_id INTEGER PRIMARY KEY REFERENCES watchlists ON DELETE CASCADE,
    pool BLOB NOT NULL
  ) STRICT;

  CREATE TABLE watchlist_rows (
    watchlist_id INTEGER NOT NULL REFERENCES watchlists ON DELETE CASCADE,
    dataset_id INTEGER NOT NULL REFERENCES datasets ON DELETE CASCADE,
    dataset_version INTEGER NOT NULL,
    refreshed_at INTEGER NOT NULL,
    summary TEXT,
    failure TEXT,
    PRIMARY KEY (watchlist_id, dataset_id)
  ) STRICT;

  CREATE TABLE watchlist_fits (
    watchlist_id INTEGER NOT NULL REFERENCES watchlists ON DELETE CASCADE,
    dataset_id INTEGER NOT NULL REFERENCES datasets ON DELETE CASCADE,
    engine_version TEXT NOT NULL,
    fit BLOB NOT NULL,
    PRIMARY KEY (watchlist_id, dataset_id)
  ) STRICT;

  CREATE TABLE live_forecasts (
    watchlist_id INTEGER NOT NULL REFERENCES watchlists ON DELETE CASCADE,
    origin INTEGER NOT NULL,
    dataset_id INTEGER NOT NULL REFERENCES datasets ON DELETE CASCADE,
    days INTEGER NOT NULL,
    forecast REAL NOT NULL,
    lower_50 REAL NOT NULL,
    upper_50 REAL NOT NULL,
    lower_90 REAL NOT NULL,
    upper_90 REAL NOT NULL,
    move_lower REAL,
    move_upper REAL,
    value_at_risk REAL,
    realized REAL,
    move REAL,
    PRIMARY KEY (watchlist_id, origin, dataset_id, days)
  ) STRICT, WITHOUT ROWID;
  `,
];
