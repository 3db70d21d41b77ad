import { json } from 'node:stream/consumers';

/**
 * Makes each page of the app run `script` before its own. The app serves the script from its own origin, so the
 * pages' Content-Security-Policy stays as strict as it is for users.
 *
 * The script runs in the browser, and can use nothing from outside its own body. Its argument is a function that
 * sends a value to `answer`, which runs in the test, and resolves to the result.
 */
export function addPageScript(nest, name, script, answer) {
  const path = `/${name}.js`;
  const ask = `(value) => fetch('${path}', { method: 'POST', body: JSON.stringify(value), keepalive: true })
    .then((response) => response.json())`;
  const express = nest.getHttpAdapter().getInstance();
  express.get(path, (_request, response) => response.type('js').send(`(${script})(${ask});`));
  express.post(path, async (request, response) => response.json(answer(await json(request))));
  express.use((_request, response, next) => {
    const send = response.send.bind(response);
    const addTag = (html) => html.replace('</title>', `</title><script src="${path}"></script>`);
    response.send = (body) => send(typeof body === 'string' ? addTag(body) : body);
    next();
  });
}
