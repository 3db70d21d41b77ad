import { AsyncResource } from 'node:async_hooks';

const MAX_ITEMS = 100;

/** Gathers the items of one turn of the event loop for one call, which gives an outcome for each. */
export function batched<Item, Outcome>(
  work: (items: Item[]) => Promise<Promise<Outcome>[]>,
  canShare: () => boolean,
): (item: Item) => Promise<Outcome> {
  // In the context of start-up, or all of a batch would see its first request's AsyncLocalStorage.
  const detached = AsyncResource.bind(work);
  let open: { items: Item[]; outcomes: Promise<Promise<Outcome>[]> } | undefined;

  return async (item) => {
    if (!canShare()) return (await work([item]))[0] as Promise<Outcome>;
    if (!open || open.items.length === MAX_ITEMS) {
      const items: Item[] = [];
      const outcomes = new Promise(setImmediate).then(() => {
        if (open?.items === items) open = undefined;
        return detached(items);
      });
      open = { items, outcomes };
    }
    const index = open.items.push(item) - 1;
    return (await open.outcomes)[index] as Promise<Outcome>;
  };
}
