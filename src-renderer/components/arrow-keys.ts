/** The element that an arrow, Home or End leads to in a ring of tabs or menu items. Other keys are left alone. */
export function neighbourOf<Item extends HTMLElement>(
  items: Item[],
  event: KeyboardEvent,
  back: string,
  forth: string,
): Item | undefined {
  const current = items.findIndex((item) => item === event.target);
  const targets: Record<string, number> = { [back]: current - 1, [forth]: current + 1, Home: 0, End: -1 };
  if (!(event.key in targets)) return undefined;
  event.preventDefault();
  return items.at(targets[event.key] % items.length);
}
