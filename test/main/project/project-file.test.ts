import { listAttachments } from '../../../src-main/project/attachments.ts';
import {
  addDataset,
  deleteDataset,
  listDatasets,
  readDataset,
  replaceDataset,
} from '../../../src-main/project/datasets.ts';
import { addParameterSet, listParameterSets } from '../../../src-main/project/parameter-sets.ts';
import {
  changeProject,
  checkProject,
  ensureProject,
  readProject,
  withProject,
} from '../../../src-main/project/project-file.ts';
import { openResult, writeResult } from '../../../src-main/project/results.ts';
import { beginRun, completeRun, listRuns } from '../../../src-main/project/runs.ts';
import { listWatchlists } from '../../../src-main/project/watchlists.ts';
import { MIGRATIONS } from '../../../src-main/project/schema.ts';
import { madeUpBars } from '../../support/bars.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, test } from 'vitest';

const { at, folder, write } = scratchFolder();
const { series } = madeUpBars({ days: 10 });
const run = {
  task: 'fit',
  title: 'Fit',
  input: {},
  seed: 1,
  engineVersion: '0',
  usedRunId: null,
  files: [],
  startedAt: Date.now(),
};
let count = 0;

function projectWithData() {
  const path = at(`project ${count++}.volscope`);
  ensureProject(path);
  return { path, dataset: changeProject(path, (database) => addDataset(database, 'Bars', series)) };
}

function runSql(path: string, statements: string) {
  new Sqlite(path).exec(statements).close();
}

function expectRefusal(path: string, message: RegExp, action = () => checkProject(path)) {
  const before = readFileSync(path);
  expect(action).toThrow(message);
  expect(readFileSync(path).equals(before)).toBe(true);
}

describe('storing', () => {
  test('a data set comes back exactly, and the project at rest is one file', () => {
    const { path, dataset } = projectWithData();
    expect(readProject(path, (database) => readDataset(database, dataset.id)).series).toEqual(series);
    expect(readdirSync(folder).filter((name) => !name.endsWith('.volscope'))).toEqual([]);
  });

  test('a result keeps NaN, infinities, empty columns and columns longer than a chunk', () => {
    const { path, dataset } = projectWithData();
    const long = Float64Array.from({ length: 300_000 }, (_, i) => Math.sin(i));
    const state = { long, part: long.subarray(5, 9), empty: new Float64Array(0), odd: [NaN, Infinity, -Infinity] };
    const report = { headline: 'A', warnings: [], sections: [] };
    changeProject(path, (database) => {
      writeResult(database, beginRun(database, run, { series: [dataset] }), {
        title: 'A',
        summary: { part: Float64Array.of(1, NaN) },
        report,
        state,
      });
    });
    readProject(path, (database) => {
      const result = openResult(database, 1);
      const { long: stored, ...rest } = result.state();
      expect(Buffer.from(stored.buffer).equals(Buffer.from(long.buffer))).toBe(true);
      expect({ ...rest, long: null }).toEqual({ ...state, long: null });
      expect(result.summary()).toEqual({ part: [1, null] });
    });
  });

  test('the same data are stored once, and other data under a taken name get a number', () => {
    const { path } = projectWithData();
    const other = madeUpBars({ days: 10, seed: 2 }).series;
    const names = changeProject(path, (database) =>
      [series, other, other].map((one) => addDataset(database, 'Bars', one).name),
    );
    expect(names).toEqual(['Bars', 'Bars (2)', 'Bars (2)']);
  });

  test("a run's parameter set never overwrites another, and names stay text", () => {
    const { path } = projectWithData();
    const name = `O'Neil"; DROP TABLE runs; --`;
    changeProject(path, (database) => {
      for (const rate of [1, 1, 2]) addParameterSet(database, name, { simulator: 'x', parameters: { rate } });
    });
    expect(readProject(path, listParameterSets).map((set) => set.name)).toEqual([name, `${name} (2)`]);
  });

  test('appending marks runs out of date, and two appends cannot overwrite each other', () => {
    const { path, dataset } = projectWithData();
    changeProject(path, (database) =>
      completeRun(database, beginRun(database, run, { series: [dataset] }), 'Fit', dataset),
    );
    expect(readProject(path, listRuns)[0].outOfDate).toBe(false);
    const append = () => changeProject(path, (database) => replaceDataset(database, dataset, series));
    append();
    expect(readProject(path, listRuns)[0].outOfDate).toBe(true);
    expectRefusal(path, /changed while/, append);
  });

  test('a run is out of date when any of its inputs is, and outlives all but the one that it is about', () => {
    const { path, dataset } = projectWithData();
    const [first, second] = ['A', 'B'].map((name) =>
      changeProject(path, (database) => addDataset(database, name, series)),
    );
    changeProject(path, (database) => {
      for (const other of [first, second]) beginRun(database, run, { series: [dataset], predictor: [other] });
    });
    const outOfDate = () => readProject(path, listRuns).map((one) => one.outOfDate);
    changeProject(path, (database) => replaceDataset(database, first, series));
    expect(outOfDate()).toEqual([true, false]);
    changeProject(path, (database) => deleteDataset(database, second.id));
    expect(outOfDate()).toEqual([true, true]);
    changeProject(path, (database) => deleteDataset(database, dataset.id));
    expect(outOfDate()).toEqual([]);
  });

  test('deleting gives the space back', () => {
    const { path, dataset } = projectWithData();
    ensureProject(at('empty.volscope'));
    changeProject(path, (database) => deleteDataset(database, dataset.id));
    expect(statSync(path).size).toBe(statSync(at('empty.volscope')).size);
  });
});

describe('a file that cannot be used is named and left alone', () => {
  test('not SQLite', () => expectRefusal(write('text.volscope', 'date,close\n'), /is not a Volscope project/));

  test("another program's database", () => {
    runSql(at('other.volscope'), 'CREATE TABLE notes (text)');
    expectRefusal(at('other.volscope'), /another program's SQLite database/);
  });

  test('from a newer version', () => {
    const { path } = projectWithData();
    runSql(path, 'PRAGMA user_version = 99');
    expectRefusal(path, /newer version.*Update Volscope/);
  });

  test('cut short', () => {
    const { path } = projectWithData();
    truncateSync(path, statSync(path).size / 2);
    expectRefusal(path, /is damaged/);
  });

  test('with one changed price, which SQLite itself cannot see', () => {
    const { path, dataset } = projectWithData();
    const bytes = readFileSync(path);
    bytes[bytes.indexOf(Buffer.from(series.columns.close.slice(2000, 2001).buffer))] ^= 1;
    writeFileSync(path, bytes);
    expectRefusal(path, /damaged: the numbers/, () =>
      readProject(path, (database) => readDataset(database, dataset.id)),
    );
  });

  test.each([
    'CREATE TRIGGER wipe AFTER INSERT ON runs BEGIN DELETE FROM datasets; END',
    'DROP TABLE datasets; CREATE VIEW datasets AS SELECT 1 AS id',
    'DROP TABLE datasets',
    'ALTER TABLE datasets ADD COLUMN heavy INTEGER AS (length(zeroblob(1000)))',
    'CREATE INDEX heavy ON runs (length(title))',
    'PRAGMA user_version = 0',
    'UPDATE datasets SET last_time = 1e300',
    `UPDATE datasets SET description = '{'`,
    `UPDATE datasets SET description = json_set(description, '$.market.zone', '<b>')`,
  ])('altered by %s', (statements) => {
    const { path } = projectWithData();
    runSql(path, statements);
    expectRefusal(path, /is damaged/, () => readProject(path, listDatasets));
  });

  test("the user's own views, ANALYZE and VACUUM do no harm", () => {
    const { path } = projectWithData();
    runSql(path, 'CREATE VIEW mine AS SELECT name FROM datasets; ANALYZE; VACUUM');
    expect(readProject(path, listDatasets)).toHaveLength(1);
  });

  test.each([
    ['times that fall', { time: series.time.slice().reverse() }, /out of order/],
    ['a missing time', { time: series.time.map((time, row) => (row === 9 ? NaN : time)) }, /out of order/],
    ['no column of its kind', { kind: 'returns' }, /has no values/],
    [
      'the same hours twice',
      { market: { ...series.market, sessions: [0, 0].map(() => series.market.sessions[0]) } },
      /overlap/,
    ],
  ])('with %s under a true checksum', (_, changes, message) => {
    const { path } = projectWithData();
    const { id } = changeProject(path, (database) => addDataset(database, 'Odd', { ...series, ...changes }));
    expectRefusal(path, message, () => readProject(path, (database) => readDataset(database, id)));
  });

  test.each([
    `UPDATE datasets SET description = json_set(description, '$.barLength', 1)`,
    `UPDATE results SET state = replace(state, '0.25', '1e300')`,
    `UPDATE results SET summary = '{"model":"other"}'`,
    'DELETE FROM run_columns WHERE chunk = 1',
  ])('well formed, but altered by %s', (statements) => {
    const { path, dataset } = projectWithData();
    const result = { summary: {}, report: {}, state: { rate: 0.25, draws: new Float64Array(140_000) } };
    changeProject(path, (database) => writeResult(database, beginRun(database, run, { series: [dataset] }), result));
    const read = () => readProject(path, (database) => [readDataset(database, 1), openResult(database, 1).state()]);
    expect(read).not.toThrow();
    runSql(path, statements);
    expectRefusal(path, /is damaged: .* changed/, read);
  });

  test('a journal that a moved project left behind is not played into a new one', () => {
    const journal = write('left.volscope-journal', 'pages of the other project');
    expectRefusal(journal, /belongs to a project that was moved/, () => ensureProject(at('left.volscope')));
    expect(existsSync(at('left.volscope'))).toBe(false);
  });

  test('moved away', () => {
    expect(() => checkProject(at('gone.volscope'))).toThrow(/was not found.*moved or deleted/);
    expect(existsSync(at('gone.volscope'))).toBe(false);
  });
});

describe('migrations', () => {
  const addNotes = 'ALTER TABLE datasets ADD COLUMN notes TEXT';
  const version = (database) => database.pragma('user_version', { simple: true });

  test('upgrade the file and keep a backup of it', () => {
    const { path, dataset } = projectWithData();
    expect(withProject(path, version, [...MIGRATIONS, addNotes])).toBe(MIGRATIONS.length + 1);
    const backup = `${path}.format-${MIGRATIONS.length}.backup`;
    expect(withProject(backup, version)).toBe(MIGRATIONS.length);
    expect(readProject(backup, (database) => readDataset(database, dataset.id)).series).toEqual(series);
  });

  test('change nothing if a later one fails', () => {
    const { path } = projectWithData();
    expectRefusal(path, /syntax/, () => withProject(path, version, [...MIGRATIONS, addNotes, 'NONSENSE']));
  });

  test('leave the old format whole if the program is killed halfway', () => {
    const { path, dataset } = projectWithData();
    const source = (name: string) => JSON.stringify(import.meta.resolve(`../../../src-main/project/${name}.ts`));
    // A tiny cache makes SQLite write into the file before the commit, and the last statement never ends.
    const script = `
      import { Worker } from 'node:worker_threads';
      import { withProject } from ${source('project-file')};
      import { MIGRATIONS } from ${source('schema')};
      new Worker(\`import { statSync } from 'node:fs';
        const path = \${JSON.stringify(process.argv[1])};
        while (statSync(path).size < 5e6);
        process.kill(process.pid, 'SIGKILL');\`, { eval: true });
      withProject(process.argv[1], () => {}, [...MIGRATIONS, \`PRAGMA cache_size = 1; DELETE FROM dataset_columns;
        CREATE TABLE endless AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 1e8) SELECT i FROM n\`]);`;
    const { signal, status } = spawnSync(process.execPath, ['--input-type=module', '--eval', script, path]);
    // Windows has no signals: a killed process ends with status 1.
    expect(signal ?? status).toBe(process.platform === 'win32' ? 1 : 'SIGKILL');
    expect(existsSync(`${path}-journal`)).toBe(true);
    expect(readProject(path, (database) => readDataset(database, dataset.id)).series).toEqual(series);
    expect(withProject(path, version)).toBe(MIGRATIONS.length);
  });

  test.each(MIGRATIONS.map((_, index) => index + 1))('the saved project of format %i opens whole', (format) => {
    const fixture = join(import.meta.dirname, `../../fixtures/projects/format-${format}`);
    const expected = JSON.parse(readFileSync(`${fixture}.json`, 'utf8'));
    const path = at(`format-${format}.volscope`);
    copyFileSync(`${fixture}.volscope`, path);
    checkProject(path);
    readProject(path, (database) => {
      const contents = {
        datasets: listDatasets(database),
        attachments: listAttachments(database),
        parameterSets: listParameterSets(database),
        runs: listRuns(database),
        watchlists: listWatchlists(database),
      };
      // An upgrade changes the file's size.
      expect({ ...contents, bytes: expected.contents.bytes }).toMatchObject(expected.contents);
      for (const { id, rows } of contents.datasets) expect(readDataset(database, id).series.time).toHaveLength(rows);
      for (const { id } of contents.runs) {
        const result = openResult(database, id);
        expect(result.summary()).toEqual(expected.summaries[id]);
        expect(result.report().sections.length).toBeGreaterThan(0);
        expect(() => [result.exports(), result.state()]).not.toThrow();
      }
    });
  });
});
