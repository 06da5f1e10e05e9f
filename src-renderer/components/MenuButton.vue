<script setup lang="ts">
import { NButton, NPopover } from 'naive-ui';
import { nextTick, ref, useTemplateRef } from 'vue';
import { neighbourOf } from './arrow-keys.ts';

export interface MenuItem {
  label: string;
  action(): unknown;
}

// Naive UI's own dropdown has no roles and takes no focus, so screen readers pass it by.
defineOptions({ inheritAttrs: false });
defineProps<{ label: string; items: MenuItem[]; compact?: boolean }>();
const isOpen = ref(false);
const trigger = useTemplateRef<{ $el: HTMLElement }>('trigger');
const menu = useTemplateRef<HTMLElement>('menu');
const entries = () => [...(menu.value?.querySelectorAll('button') ?? [])];

async function open(): Promise<void> {
  isOpen.value = true;
  await nextTick();
  entries()[0]?.focus({ preventScroll: true });
}

function close(): void {
  isOpen.value = false;
  trigger.value?.$el.focus();
}

function choose(item: MenuItem): unknown {
  close();
  return item.action();
}

function onKey(event: KeyboardEvent): void {
  if (event.key === 'Escape' || event.key === 'Tab') close();
  else neighbourOf(entries(), event, 'ArrowUp', 'ArrowDown')?.focus();
}
</script>

<template>
  <NPopover
    :show="isOpen"
    trigger="manual"
    placement="bottom-end"
    :show-arrow="false"
    :animated="false"
    style="padding: 4px; border: 1px solid var(--edge)"
    @clickoutside="isOpen = false"
  >
    <template #trigger>
      <NButton
        ref="trigger"
        v-bind="$attrs"
        :size="compact ? 'tiny' : 'small'"
        :quaternary="compact"
        :aria-label="label"
        aria-haspopup="menu"
        :aria-expanded="isOpen"
        @click="isOpen ? close() : open()"
      >
        <svg v-if="compact" viewBox="0 0 12 12" class="dots" aria-hidden="true">
          <path d="M1.5 6h0M6 6h0M10.5 6h0" />
        </svg>
        <template v-else
          >{{ label }}<svg viewBox="0 0 12 12" aria-hidden="true"><path d="m4 5 3 3 3-3" /></svg
        ></template>
      </NButton>
    </template>
    <div ref="menu" role="menu" :aria-label="label" @keydown="onKey">
      <button v-for="item in items" :key="item.label" class="item" role="menuitem" tabindex="-1" @click="choose(item)">
        {{ item.label }}
      </button>
    </div>
  </NPopover>
</template>

<style scoped>
svg {
  width: 12px;
  fill: none;
  stroke: currentColor;
  stroke-linecap: round;
  stroke-width: 1.3;
}

.dots {
  stroke-width: 2.4;
}
</style>
