import { defineStore } from 'pinia';
import { ref } from 'vue';
import type { Failure } from '../../src-main/api/contract.ts';
import { ApiError } from '../api/client.ts';

const CONFIRMATION_MILLISECONDS = 4000;

export function failureOf(error: unknown): Failure {
  if (error instanceof ApiError) return error.failure;
  console.error(error);
  const problem = `The window met an unexpected error: ${error instanceof Error ? error.message : String(error)}`;
  return { kind: 'fault', problem, remedy: 'Try again. Finished work is safe in the project.' };
}

/** Messages over the window's corner. A confirmation fades; a failure stays until it is closed. */
export const useNotices = defineStore('notices', () => {
  const confirmation = ref('');
  const failures = ref<Failure[]>([]);
  let fading: ReturnType<typeof setTimeout> | undefined;

  function confirm(text: string): void {
    confirmation.value = text;
    clearTimeout(fading);
    fading = setTimeout(() => (confirmation.value = ''), CONFIRMATION_MILLISECONDS);
  }

  function dismiss(failure: Failure): void {
    failures.value = failures.value.filter(({ problem }) => problem !== failure.problem);
  }

  function show(failure: Failure): void {
    if (failure.kind === 'cancelled') return;
    dismiss(failure);
    failures.value = [...failures.value.slice(-2), failure];
  }

  return { confirmation, failures, confirm, dismiss, show, fail: (error: unknown) => show(failureOf(error)) };
});
