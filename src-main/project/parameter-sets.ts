import { z } from 'zod';
import type { ParameterSet } from '../../src-engine/processes/simulator.ts';
import { firstAcceptedName } from './names.ts';
import type { Database } from './project-file.ts';
import type { ParameterSetRecord } from './records.ts';
import { checked, json, valuesShape } from './stored-shapes.ts';

const rowsShape = z.array(
  z.object({ id: z.int(), name: z.string(), simulator: z.string(), parameters: json(valuesShape) }),
);

export function listParameterSets(database: Database): ParameterSetRecord[] {
  return checked(rowsShape, database.prepare('SELECT * FROM parameter_sets ORDER BY id').all(), 'a parameter set');
}

/** Replaces a set of the same name. */
export function saveParameterSet(database: Database, name: string, { simulator, parameters }: ParameterSet): void {
  database
    .prepare(
      `INSERT INTO parameter_sets (name, simulator, parameters) VALUES (?, ?, ?)
       ON CONFLICT (name) DO UPDATE SET simulator = excluded.simulator, parameters = excluded.parameters`,
    )
    .run(name, simulator, JSON.stringify(parameters));
}

/** Keeps a run's parameters without overwriting a different set of the same name. */
export function addParameterSet(database: Database, wantedName: string, set: ParameterSet): void {
  const differs = database.prepare(
    'SELECT 1 FROM parameter_sets WHERE name = ? AND (simulator <> ? OR parameters <> ?)',
  );
  const parameters = JSON.stringify(set.parameters);
  const name = firstAcceptedName(wantedName, (candidate) => !differs.get(candidate, set.simulator, parameters));
  saveParameterSet(database, name, set);
}

export function deleteParameterSet(database: Database, id: number): void {
  database.prepare('DELETE FROM parameter_sets WHERE id = ?').run(id);
}
