const MAX_ITEMS = 100;

/** Gathers the items of one turn of the event loop for one call, which gives an outcome for each. */
export function batched<Item, Outcome>(
  work: (items: Item[]) => Promise<Promise<Outcome>[]>,
): (item: Item) => Promise<Outcome> {
  let open: { items: Item[]; outcomes: Promise<Promise<Outcome>[]> } | undefined;

  return async (item) => {
    if (!open || open.items.length === MAX_ITEMS) {
      const items: Item[] = [];
      const outcomes = new Promise(setImmediate).then(() => {
        if (open?.items === items) open = undefined;
        return work(items);
      });
      open = { items, outcomes };
    }
    const index = open.items.push(item) - 1;
    return (await open.outcomes)[index] as Promise<Outcome>;
  };
}
