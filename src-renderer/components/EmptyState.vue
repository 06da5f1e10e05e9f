<script setup lang="ts">
defineProps<{ title: string }>();
</script>

<template>
  <div class="card stack">
    <h2>{{ title }}</h2>
    <p class="muted"><slot /></p>
    <div v-if="$slots.actions" class="row"><slot name="actions" /></div>
  </div>
</template>

<style scoped>
.card {
  align-items: center;
  gap: 8px;
  padding: 56px 24px;
  text-align: center;
}

h2 {
  font-size: 15px;
}

p {
  max-width: 520px;
}

.row {
  margin-top: 6px;
}
</style>
