<script setup lang="ts">
import { NButton, NInput } from 'naive-ui';
import { computed, ref, useId } from 'vue';
import { formatCount, formatFixed } from '../../../src-engine/core/wording/numbers.ts';
import { parseTrade, TRADE_HINT } from '../../../src-engine/core/wording/trades.ts';
import { volatilityRatioOf } from '../../../src-engine/presentation/trade.ts';
import type { PortfolioSummary } from '../../../src-engine/tasks/portfolio/portfolio.ts';

/** `applied` is the trade that the summary already includes. */
const { summary, applied } = defineProps<{ summary: PortfolioSummary; applied?: string; busy: boolean }>();
const emit = defineEmits<{ simulate: [trade: string | undefined] }>();
const id = useId();
const text = ref('');
const legs = computed(() => parseTrade(text.value));

const answer = computed(() => {
  if (!legs.value?.length) return TRADE_HINT;
  const ratio = volatilityRatioOf(summary, legs.value);
  if (typeof ratio !== 'number') return `${ratio.join(', ')} is not in the book. Simulate the trade to add it.`;
  const [{ forecast }, risk] = [summary.terms[summary.terms.length - 1], summary.risk[summary.risk.length - 1]];
  const change = (value: number, decimals = 0, unit = '') =>
    `${formatFixed(value, decimals)}${unit} → ${formatFixed(value * ratio, decimals)}${unit}`;
  return (
    `Over ${formatCount(risk.horizon, 'day')}: volatility ${change(forecast, 1, '%')}. With the same tails, ` +
    `${risk.level}% VaR ${change(risk.valueAtRisk)} and ES ${change(risk.expectedShortfall)}.`
  );
});

function simulate(): void {
  if (legs.value?.length) emit('simulate', applied ? `${applied}; ${text.value}` : text.value);
}
</script>

<template>
  <form class="row trade" aria-label="Try a trade" @submit.prevent="busy || simulate()">
    <label :for="id">Try a trade</label>
    <NInput v-model:value="text" size="small" class="box" placeholder="" :input-props="{ id, spellcheck: false }" />
    <NButton size="small" attr-type="submit" :disabled="!legs?.length || busy">Simulate it</NButton>
    <output :for="id" class="grow" :class="{ muted: !legs?.length }">{{ answer }}</output>
    <p v-if="applied" class="applied">
      These figures include the trade “{{ applied }}”.
      <button type="button" class="link" @click="emit('simulate', undefined)">Take it out</button>
    </p>
  </form>
</template>

<style scoped>
.trade {
  margin-bottom: 14px;
  padding: 8px 10px;
  border-radius: 6px;
  background: var(--page);
}

label {
  font-weight: 500;
}

.box {
  width: 200px;
}

.applied {
  flex-basis: 100%;
}
</style>
