<script setup lang="ts">
import { NButton } from 'naive-ui';
import { carryOut } from '../commands.ts';
import ModelForm from '../components/forms/ModelForm.vue';
import TaskOutcome from '../components/results/TaskOutcome.vue';
import ViewFrame from '../components/ViewFrame.vue';
import { useTask } from '../stores/task.ts';

const task = useTask('forecast');
</script>

<template>
  <ViewFrame view="forecast" on-dataset>
    <ModelForm :task="task" action="Forecast" :common="['horizon', 'levels']" />
    <TaskOutcome :task="task" empty-title="No forecast yet">
      Press Forecast. The defaults suit most markets, and give volatility and price with their bands, value at risk and
      expected shortfall.
      <template #actions>
        <NButton size="small" title="Add a file of newer rows, then forecast again" @click="carryOut('append')">
          Append and refresh…
        </NButton>
      </template>
    </TaskOutcome>
  </ViewFrame>
</template>
