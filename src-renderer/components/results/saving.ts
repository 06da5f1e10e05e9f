import { csvLines } from '../../../src-engine/presentation/csv.ts';
import type { Table } from '../../../src-engine/core/report.ts';
import { saveBytes } from '../../api/client.ts';
import { exportFile } from '../../commands.ts';
import { useNotices } from '../../stores/notices.ts';

export async function saveAs(title: string, extension: string, content: string | Uint8Array): Promise<void> {
  const stem = title
    .replace(/[^\p{L}\p{N}]+/gu, '-')
    .replace(/^-|-$/g, '')
    .slice(0, 80)
    .toLowerCase();
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  if (await saveBytes(`${stem || 'volscope'}.${extension}`, bytes))
    useNotices().confirm(`Saved as ${extension.toUpperCase()}.`);
}

/** A run's block comes whole from the project, where the window may hold only a thinned copy. */
export function saveCsv(table: Table, runId: number | undefined): Promise<void> {
  if (runId !== undefined) return exportFile({ kind: 'csv', runId, blockId: table.id });
  return saveAs(table.title, 'csv', [...csvLines(table)].join(''));
}
