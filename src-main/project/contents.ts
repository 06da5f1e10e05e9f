import { statSync } from 'node:fs';
import { listAttachments } from './attachments.ts';
import { listDatasets } from './datasets.ts';
import { listParameterSets } from './parameter-sets.ts';
import { checkProject, ensureProject, readProject } from './project-file.ts';
import type { ProjectContents } from './records.ts';
import { listRuns } from './runs.ts';
import { listWatchlists } from './watchlists.ts';

export function listContents(project: string): ProjectContents {
  return readProject(project, (database) => {
    const datasets = listDatasets(database);
    return {
      datasets,
      attachments: listAttachments(database),
      watchlists: listWatchlists(database, datasets),
      parameterSets: listParameterSets(database),
      runs: listRuns(database),
      bytes: statSync(project).size,
    };
  });
}

export function openProject({ project, create = false }: { project: string; create?: boolean }): ProjectContents {
  if (create) ensureProject(project);
  checkProject(project);
  return listContents(project);
}
