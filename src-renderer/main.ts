import { createPinia } from 'pinia';
import { createApp } from 'vue';
import App from './App.vue';
import { useNotices } from './stores/notices.ts';
import './styles.css';

const app = createApp(App).use(createPinia());
// Vue sends the rejections of event handlers here, so an action that fails needs no handler of its own.
app.config.errorHandler = (error) => useNotices().fail(error);
app.mount('#app');
