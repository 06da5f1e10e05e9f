import { z } from 'zod';
/** Data sets that go with another whenever it is analysed, such as its implied volatility and its earnings dates. */
import { InputError } from '../../src-engine/core/errors.ts';
import { ATTACHABLE_ROLES, checkRole, ROLE_NAMES, ROLES } from '../../src-engine/tasks/roles.ts';
import { listDatasets } from './datasets.ts';
import type { Database } from './project-file.ts';
import type { Attachment } from './records.ts';
import { checked } from './stored-shapes.ts';

const rowShape = z.object({ datasetId: z.int(), role: z.enum(ROLE_NAMES), attachedId: z.int() });

export function listAttachments(database: Database): Attachment[] {
  const rows = database
    .prepare('SELECT dataset_id AS datasetId, role, attached_id AS attachedId FROM attachments ORDER BY 1, 2, 3')
    .all();
  return checked(z.array(rowShape), rows, 'an attachment');
}

/** In a role that takes one data set, the new one replaces the old. */
export function attach(database: Database, { datasetId, role, attachedId }: Attachment): void {
  const datasets = listDatasets(database);
  const [subject, attached] = [datasetId, attachedId].map((id) => datasets.find((dataset) => dataset.id === id));
  if (!subject || !attached) throw new InputError('That data set is no longer in the project.', 'Choose another.');
  if (subject === attached || !ATTACHABLE_ROLES.some((one) => one === role))
    throw new InputError('A data set cannot be attached to itself.', 'Choose another.');
  checkRole('series', subject.name, subject.holds);
  checkRole(role, attached.name, attached.holds);
  if (!('many' in ROLES[role]))
    database.prepare('DELETE FROM attachments WHERE dataset_id = ? AND role = ?').run(datasetId, role);
  database.prepare('INSERT OR IGNORE INTO attachments VALUES (?, ?, ?)').run(datasetId, role, attachedId);
}

export function detach(database: Database, datasetId: number, attachedId: number): void {
  database.prepare('DELETE FROM attachments WHERE dataset_id = ? AND attached_id = ?').run(datasetId, attachedId);
}
