import { AsyncResource } from 'node:async_hooks';

const MAX_BATCH_SIZE = 100;

/**
 * Turns a function that handles a list of items into one that takes a single item. Items that arrive in the
 * same turn of the event loop are handled together.
 *
 * @param handleAll - Returns one promise for each item, in the same order, so that each item can fail on its
 * own.
 * @param canBatch - If it returns false, the caller's item is handled at once, and alone.
 */
export function batched<Item, Outcome>(
  handleAll: (items: Item[]) => Promise<Promise<Outcome>[]>,
  canBatch: () => boolean,
): (item: Item) => Promise<Outcome> {
  // Without this binding, a batch would run with the AsyncLocalStorage of whichever request came first.
  const handleOutsideRequest = AsyncResource.bind(handleAll);
  let openBatch: { items: Item[]; outcomes: Promise<Promise<Outcome>[]> } | undefined;

  return async (item) => {
    if (!canBatch()) return (await handleAll([item]))[0] as Promise<Outcome>;
    if (!openBatch || openBatch.items.length === MAX_BATCH_SIZE) {
      const items: Item[] = [];
      const outcomes = new Promise(setImmediate).then(() => {
        if (openBatch?.items === items) openBatch = undefined;
        return handleOutsideRequest(items);
      });
      openBatch = { items, outcomes };
    }
    const index = openBatch.items.push(item) - 1;
    return (await openBatch.outcomes)[index] as Promise<Outcome>;
  };
}
