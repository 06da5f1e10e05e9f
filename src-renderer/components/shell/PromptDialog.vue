<script setup lang="ts">
import { NButton, NInput, NModal } from 'naive-ui';
import { computed, ref, watch } from 'vue';
import { useDialog } from '../../stores/dialog.ts';

const dialog = useDialog();
const name = ref('');
const asksName = computed(() => dialog.prompt?.name !== undefined);
const isIncomplete = computed(() => asksName.value && !name.value.trim());
watch(
  () => dialog.prompt,
  (prompt) => (name.value = prompt?.name ?? ''),
);

const selectAll = (event: FocusEvent) => (event.target as HTMLInputElement).select();
</script>

<template>
  <NModal v-if="dialog.prompt" show transform-origin="center" @update:show="dialog.answer(null)">
    <div class="card prompt" role="dialog" aria-modal="true" aria-labelledby="prompt-title">
      <form class="stack" @submit.prevent="isIncomplete || dialog.answer(name.trim())">
        <h2 id="prompt-title">{{ dialog.prompt.title }}</h2>
        <NInput
          v-if="asksName"
          v-model:value="name"
          placeholder="Name"
          :maxlength="200"
          :input-props="{ 'aria-label': 'Name' }"
          @focus="selectAll"
        />
        <p v-if="dialog.prompt.text" class="muted">{{ dialog.prompt.text }}</p>
        <div class="row">
          <NButton @click="dialog.answer(null)">Cancel</NButton>
          <NButton attr-type="submit" :type="asksName ? 'primary' : 'error'" :disabled="isIncomplete">
            {{ dialog.prompt.action }}
          </NButton>
        </div>
      </form>
    </div>
  </NModal>
</template>

<style scoped>
.prompt {
  width: 420px;
  padding: 18px 20px;
  overflow-wrap: anywhere;
}

h2 {
  font-size: 15px;
}

.row {
  justify-content: flex-end;
}
</style>
