import type { Command } from 'commander';
import { describeFields } from '../../../../src-engine/core/options.ts';
import { correctTask } from '../../../../src-engine/tasks/correct.ts';
import { addCommand, type CommonFlags, withPool } from '../command.ts';
import { addFieldFlags, readFields } from '../flags.ts';
import { runAndPrint } from '../running.ts';
import { findSubject, namedProject, withHolidayFiles } from '../source.ts';

export function addCorrectCommand(program: Command): void {
  const fields = describeFields(correctTask.input);
  const description = 'Store corrections with a data set: days to exclude or restore, its unit or its calendar.';
  const command = addCommand(program, 'correct <project>', description, 'correct desk.volscope --exclude 2024-03-01');
  addFieldFlags(command.option('--dataset <name>', "The project's data set, if it has several."), fields);
  command.action((path: string, flags: CommonFlags & { dataset?: string }) =>
    withPool(flags, async (pool) => {
      const { project, ...contents } = await namedProject(pool, path, flags);
      const input = withHolidayFiles(readFields(fields, flags));
      await runAndPrint(
        pool,
        { task: 'correct', input, project, datasetId: findSubject(contents, flags.dataset).id },
        flags,
      );
    }),
  );
}
