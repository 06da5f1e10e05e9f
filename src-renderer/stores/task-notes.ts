import type { ViewName } from '../vocabulary.ts';
import { useWorkspace } from './workspace.ts';

/** What the engine's registry says of a task. One that it does not know, such as an export, is shown in History. */
export function taskOf(name: string): { label: string; view: ViewName; onDataset: boolean } {
  const { tasks } = useWorkspace().catalog;
  if (!Object.hasOwn(tasks, name)) return { label: name, view: 'history', onDataset: false };
  const { label, view, onDataset = false } = tasks[name];
  return { label, view: view as ViewName, onDataset };
}
