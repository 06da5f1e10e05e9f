<script setup lang="ts">
import ViewFrame from '../components/ViewFrame.vue';
import ChainAnalysis from './options/ChainAnalysis.vue';
</script>

<template>
  <ViewFrame view="options"><ChainAnalysis /></ViewFrame>
</template>
