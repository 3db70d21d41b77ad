import { request as httpRequest } from 'node:http';
import { VirtualAuthenticator } from 'nestjs-passkey/testing';

export const ORIGIN = 'https://acme.example';

export function expectRefusal(response, status, code) {
  expect({ status: response.status, body: response.body }).toMatchObject({
    status,
    body: { statusCode: status, code, error: expect.any(String), message: expect.any(String) },
  });
}

export function bodyOf(response, status = 200) {
  expect({ status: response.status, body: response.body }).toMatchObject({ status });
  return response.body;
}

/** The Cookie header that a browser would send after these answers. */
export function cookiesOf(...responses) {
  const lines = responses.flatMap(({ headers }) => headers['set-cookie'] ?? []);
  return lines
    .map((line) => line.split(';')[0])
    .filter((pair) => !pair.endsWith('='))
    .join('; ');
}

/** A REST client. A path without a leading slash is one of the module's routes. */
export class Client {
  constructor(
    public url,
    public prefix = '/api/passkeys',
    public headers = {},
    /** Without an agent, each request has a connection of its own. */
    public agent = false,
  ) {}

  /** `as` holds a bearer `token`, a `proof`, a `raw` body, and any other headers. */
  send(method, path, body?, { token, proof, raw, ...headers } = {}) {
    const payload = raw ?? (body === undefined ? undefined : JSON.stringify(body));
    const target =
      this.url + (path.startsWith('/') ? path : `${this.prefix}/${path}`.replace(/\/$/, ''));
    const allHeaders = {
      ...(payload !== undefined && {
        'content-type': 'application/json',
        'content-length': Buffer.byteLength(payload),
      }),
      ...(token && { authorization: `Bearer ${token}` }),
      ...(proof && { 'x-passkey-proof': proof }),
      ...this.headers,
      ...headers,
    };
    return new Promise((resolve, reject) => {
      const request = httpRequest(
        target,
        { method, headers: allHeaders, agent: this.agent },
        async (response) => {
          const text = Buffer.concat(await response.toArray()).toString();
          const isJson = response.headers['content-type']?.includes('json');
          resolve({
            status: response.statusCode,
            headers: response.headers,
            body: isJson ? JSON.parse(text) : text,
          });
        },
      );
      request.on('error', reject).end(payload);
    });
  }

  get(path, as?) {
    return this.send('GET', path, undefined, as);
  }

  post(path, body?, as?) {
    return this.send('POST', path, body, as);
  }

  /** The body for `/register`. */
  async create(person, settings?, as = { token: person.jwt }) {
    return person.device.create(bodyOf(await this.post('register/options', {}, as)), settings);
  }

  async register(person, settings?, as = { token: person.jwt }) {
    return bodyOf(await this.post('register', await this.create(person, settings, as), as)).passkey;
  }

  async options(body = {}) {
    return bodyOf(await this.post('verify/options', body));
  }

  /** The body for `/login` or `/verify`. */
  async sign(person, settings?, optionsBody?) {
    return person.device.get(await this.options(optionsBody), settings);
  }

  async login(person, settings?) {
    return bodyOf(await this.post('login', await this.sign(person, settings))).token;
  }

  async prove(person, settings?) {
    return bodyOf(await this.post('verify', await this.sign(person, settings))).proof;
  }

  /** Answers a 403 `passkey_required`, and gives the proof. */
  async answer(refusal, person, settings?) {
    expectRefusal(refusal, 403, 'passkey_required');
    return bodyOf(await this.post('verify', person.device.get(refusal.body.options, settings)))
      .proof;
  }
}

export function newDevice(settings?) {
  return new VirtualAuthenticator(settings);
}

/** Selects one of a device's passkeys. */
export function using(passkey) {
  return { credentialId: Buffer.from(passkey.credential_id, 'base64url') };
}

/** The credential with fields of its response replaced. */
export function withResponse(credential, fields) {
  return { ...credential, response: { ...credential.response, ...fields } };
}

/** The assertion, signed by a key that is not the passkey's. */
export function forge(options, credentialId, settings?) {
  const device = newDevice();
  const id = Buffer.from(credentialId, 'base64url');
  device.create(
    { challenge: '', rp: { id: options.rpId }, user: { id: 'AAAA' } },
    { credentialId: id, algorithm: settings?.algorithm },
  );
  return device.get(options, { credentialId: id, ...settings });
}
