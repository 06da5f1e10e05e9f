import { errorCode } from './file-errors.ts';

export function isAlive(processId: number): boolean {
  try {
    return Number.isInteger(processId) && processId > 0 && process.kill(processId, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}
