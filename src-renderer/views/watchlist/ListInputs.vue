<script setup lang="ts">
import { computed } from 'vue';
import type { Attachment } from '../../../src-main/api/contract.ts';
import { chooseFiles } from '../../api/client.ts';
import InputChips from '../../components/forms/InputChips.vue';
import { useRuns } from '../../stores/runs.ts';
import { useWatchlist } from '../../stores/watchlist.ts';
import { useWorkspace } from '../../stores/workspace.ts';

type Role = Attachment['role'];

const workspace = useWorkspace();
const watchlist = useWatchlist();
const runs = useRuns();
const attached = computed(() => watchlist.list?.inputs ?? []);
const idsIn = (role: Role) => attached.value.flatMap((input) => (input.role === role ? input.datasetId : []));

function attach(role: Role, datasetId: number): unknown {
  return watchlist.setEntries(role, [...(workspace.catalog.roles[role].many ? idsIn(role) : []), datasetId]);
}

async function attachFiles(role: Role): Promise<void> {
  const files = (await chooseFiles()).map(({ id }) => id);
  const run =
    files.length > 0 &&
    (await runs.execute({ task: 'import', input: { holds: workspace.catalog.roles[role].holds }, files }));
  if (run && run.datasetId !== null) await attach(role, run.datasetId);
}
</script>

<template>
  <InputChips
    task="watchlist"
    :attached="attached"
    @attach="attach"
    @choose-files="attachFiles"
    @detach="
      (role, id) =>
        watchlist.setEntries(
          role,
          idsIn(role).filter((other) => other !== id),
        )
    "
  >
    <slot />
  </InputChips>
</template>
