import type { Failure, Request, Responses } from '../../src-main/api/contract.ts';
import { call } from '../api/client.ts';
import { failureOf } from './notices.ts';

type OneSeries = Responses['files.inspect'] | Failure;
type ManySymbols = Responses['files.inspectEach'];

function mayHoldSeveral(outcome: OneSeries): boolean {
  if ('problem' in outcome) return outcome.question?.field === 'sheet';
  return outcome.summary.symbols.length > 1 || outcome.summary.sheets.length > 1;
}

/** The calls and puts of a chain are one data set, and a workbook's notes are none. */
function holdsSeveral({ datasets, failures }: ManySymbols, fileCount: number): boolean {
  const isOfSeries = datasets.length === 0 || datasets.some(({ holds }) => holds === 'series');
  return isOfSeries && datasets.length + (fileCount > 1 ? failures.length : 0) > 1;
}

/** Reads files as one series, or as many symbols if that is what they hold. Each is tried first where it is the likelier. */
export async function previewFiles(
  request: Request<'files.inspect'>,
  isOneSeries: boolean,
  isWanted: () => boolean,
): Promise<OneSeries | ManySymbols> {
  const asOne = () => call('files.inspect', request).catch(failureOf);
  const first = isOneSeries || request.files.length === 1 ? await asOne() : null;
  if (first && (isOneSeries || !mayHoldSeveral(first) || !isWanted())) return first;
  const many = await call('files.inspectEach', request).catch(failureOf);
  if ('problem' in many || !isWanted() || holdsSeveral(many, request.files.length)) return many;
  return first ?? asOne();
}
