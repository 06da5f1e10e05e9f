import { createPinia } from 'pinia';
import { createApp } from 'vue';
import App from './App.vue';
import { useNotices } from './stores/notices.ts';
import './styles.css';

const app = createApp(App).use(createPinia());
// An action that fails needs no handler of its own: what Vue does not catch arrives as an unhandled rejection.
const { fail } = useNotices();
app.config.errorHandler = fail;
window.addEventListener('unhandledrejection', (event) => {
  event.preventDefault();
  fail(event.reason);
});
app.mount('#app');
