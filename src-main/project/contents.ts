import { statSync } from 'node:fs';
import { listAttachments } from './attachments.ts';
import { listDatasets } from './datasets.ts';
import { listParameterSets } from './parameter-sets.ts';
import { checkProject, ensureProject, readProject } from './project-file.ts';
import type { ProjectContents } from './records.ts';
import { listRuns } from './runs.ts';

export function listContents(project: string): ProjectContents {
  return readProject(project, (database) => ({
    datasets: listDatasets(database),
    attachments: listAttachments(database),
    parameterSets: listParameterSets(database),
    runs: listRuns(database),
    bytes: statSync(project).size,
  }));
}

export function openProject({ project, create = false }: { project: string; create?: boolean }): ProjectContents {
  if (create) ensureProject(project);
  checkProject(project);
  return listContents(project);
}
