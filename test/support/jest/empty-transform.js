/** `environment.js` loads each spec file, so Jest's sandbox gets an empty one. */
export default { process: () => ({ code: '' }) };
