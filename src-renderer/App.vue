<template>
  <h1>Volscope</h1>
</template>
