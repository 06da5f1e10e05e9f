import { defineStore } from 'pinia';
import { shallowRef } from 'vue';

interface Prompt {
  title: string;
  /** The name of the button that goes ahead. */
  action: string;
  text?: string;
  /** Present if a name is asked for. */
  name?: string;
}

/** The one modal dialog: a name to type, or a deletion to confirm. */
export const useDialog = defineStore('dialog', () => {
  const prompt = shallowRef<Prompt | null>(null);
  let settle: (answer: string | null) => void = () => {};

  function ask(next: Prompt): Promise<string | null> {
    settle(null);
    prompt.value = next;
    return new Promise((resolve) => (settle = resolve));
  }

  function answer(name: string | null): void {
    prompt.value = null;
    settle(name);
  }

  async function confirmDeletions(what: string, text: string): Promise<boolean> {
    return (await ask({ title: `Delete ${what}?`, action: 'Delete', text })) !== null;
  }

  return {
    prompt,
    answer,
    askName: (title: string, action: string, name: string, text?: string) => ask({ title, action, name, text }),
    confirmDeletions,
    confirmDeletion: (name: string, text: string) => confirmDeletions(`“${name}”`, text),
  };
});
