/** Tells the runner where this server listens, and answers its questions about CPU time. */
export function announce(server) {
  process.on('message', () => process.send(process.cpuUsage()));
  process.on('disconnect', () => process.exit());
  process.send({ port: server.address().port });
}

/** Applies decorators, which plain JavaScript has no syntax for. */
export function decorate(target, classDecorators, members = {}) {
  for (const [name, decorators] of Object.entries(members)) {
    const descriptor = Object.getOwnPropertyDescriptor(target.prototype, name);
    for (const decorator of decorators) decorator(target.prototype, name, descriptor);
  }
  for (const decorator of classDecorators) decorator(target);
  return target;
}
