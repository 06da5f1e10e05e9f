import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../src-engine/core/errors.ts';
import { explainFileError } from '../project/file-errors.ts';

const DATA_ENDING = /\.(csv|tsv|txt|dat|prn|asc|xls[xm]?|parquet|jsonl?|gz|zip)$/i;
const NO_DATA = /^(\.|~\$|__MACOSX$|read_?me|licen[cs]e)/i;
const DEEPEST_FOLDER = 4;

function filesUnder(folder: string, depth: number): string[] {
  const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !NO_DATA.test(name));
  return entries
    .sort((one, other) => (one.name < other.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return depth < DEEPEST_FOLDER ? filesUnder(path, depth + 1) : [];
      return DATA_ENDING.test(entry.name) && statSync(path, { throwIfNoEntry: false })?.isFile() ? path : [];
    });
}

/** The paths, with each folder replaced by the data files in it and in its subfolders. */
export function dataFilesAt(paths: string[]): string[] {
  return paths.flatMap((path) => {
    let files;
    try {
      files = statSync(path).isDirectory() ? filesUnder(path, 0) : [path];
    } catch (error) {
      throw explainFileError(error, path);
    }
    if (files.length > 0) return files;
    throw new InputError(`The folder "${path}" holds no data file.`, 'Choose one with CSV, Excel or Parquet files.');
  });
}
