import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import type { UnstoredResult } from '../../src-main/api/contract.ts';
import { call } from '../api/client.ts';
import { useWorkspace } from './workspace.ts';

/** Finished results that the project would not take. History shows them. */
export const useUnstored = defineStore('unstored', () => {
  const results = shallowRef<UnstoredResult[]>([]);

  function update(next: UnstoredResult[]): void {
    if (next.length > results.value.length) useWorkspace().view = 'history';
    results.value = next;
  }

  // The host keeps them while the page is reloaded.
  void call('unstored.list', {}).then((held) => held.length > 0 && (results.value = held));

  return { results, update };
});
