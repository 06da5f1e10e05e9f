<script setup lang="ts">
import { ref } from 'vue';
import { acceptFiles } from '../../api/client.ts';
import { useImporting } from '../../stores/importing.ts';

const importing = useImporting();
/** Enter and leave fire for every element that the pointer crosses, so they are counted. */
const depth = ref(0);

function onFileDrag(type: 'dragenter' | 'dragover' | 'dragleave' | 'drop', listener: (files: File[]) => void): void {
  window.addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    listener([...event.dataTransfer.files]);
  });
}

onFileDrag('dragenter', () => depth.value++);
onFileDrag('dragover', () => (depth.value ||= 1));
onFileDrag('dragleave', () => (depth.value = Math.max(0, depth.value - 1)));
onFileDrag('drop', (files) => {
  depth.value = 0;
  void acceptFiles(files).then(importing.begin);
});
</script>

<template>
  <div v-if="depth > 0" class="veil"><p>Drop market data to import it, or a project to open it</p></div>
</template>

<style scoped>
.veil {
  position: fixed;
  inset: 8px;
  z-index: 20;
  display: grid;
  place-items: center;
  border: 2px dashed var(--accent);
  border-radius: 12px;
  background: var(--accent-wash);
  color: var(--accent);
  font-size: 18px;
  opacity: 0.94;
  pointer-events: none;
}
</style>
